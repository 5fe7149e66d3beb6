"""Run the queries of one answer."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import connection, transaction
from psycopg import RawCursor


@contextmanager
def consistent_reads() -> Iterator[None]:
    """Let several queries see the same data, even if an import commits between them."""
    is_outermost = not connection.in_atomic_block
    with transaction.atomic(), connection.cursor() as cursor:
        if is_outermost:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        # The planner cannot tell how many rows an unnest gives, and so it would sort them all,
        # or spend longer compiling than the query takes.
        cursor.execute(
            "SET LOCAL jit = off; SET LOCAL enable_sort = off; SET LOCAL work_mem = '32MB'"
        )
        yield


def fetch(sql: str, parameters: Sequence[bytes] = ()) -> list[tuple[Any, ...]]:
    """Bytes go both ways as they are. Django's own cursor would spell them out as text."""
    connection.ensure_connection()
    with connection.wrap_database_errors, RawCursor(connection.connection) as cursor:
        return cursor.execute(sql.encode(), parameters, binary=True, prepare=False).fetchall()
