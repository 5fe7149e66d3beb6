"""Rows that are costly to make, and so are shared by the tests of a module."""

from contextlib import contextmanager

from django.db import transaction


@contextmanager
def shared_rows(request, make):
    """For a fixture of module scope: yields what `make` returns, and then undoes what it stored.

    Each test's own changes are still undone after it, so none of them may be transactional.
    """
    request.getfixturevalue("django_db_setup")
    blocker, atomic = request.getfixturevalue("django_db_blocker"), transaction.atomic()
    with blocker.unblock():
        atomic.__enter__()
    try:
        with blocker.unblock():
            made = make()
        yield made
    finally:
        with blocker.unblock():
            transaction.set_rollback(True)
            atomic.__exit__(None, None, None)
