import math
import os
from contextlib import ExitStack
from pathlib import Path

import pytest
from django.conf import settings
from hypothesis import settings as hypothesis_settings

from accounts.models import User
from config import health
from config.memory import keep_freed_memory
from config.services import programs
from config.services.locks import locked
from config.services.postgres import EmbeddedPostgres
from config.services.processes import wait_until
from config.services.supervisor import Supervisor
from tests.support.homes import copy_database, make_template
from tests.support.people import PASSWORD, logged_in
from tests.support.sites import OWN_COMMAND, throwaway_home

MOST_WORKERS = 6  # each has a PostgreSQL, and often a site

keep_freed_memory()  # as a web process does
hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--require-browser", action="store_true", help="fail if there is no Chromium")
    parser.addoption(
        "--samples",
        type=lambda path: Path(path).resolve(),
        help="a folder of real files from other people",
    )
    parser.addoption("--proofs", action="store_true", help="also run the long proofs")
    parser.addoption("--uasrisk", help="the uasrisk command to run, if not this environment's")


def pytest_xdist_auto_num_workers():
    """One more than the cores, as many tests wait for a server. A given broker cannot be shared."""
    return 0 if settings.REDIS_URL else min(os.cpu_count() + 1, MOST_WORKERS)


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--proofs"):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("proof")])
        items[:] = [item for item in items if not item.get_closest_marker("proof")]


def pytest_itemcollected(item):
    """Let `-m django_db` also select the tests that reach the database through a fixture."""
    if "db" in item.fixturenames and not item.get_closest_marker("django_db"):
        item.add_marker("django_db")


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix, template_home):
    """Start the embedded PostgreSQL before the test database is made, unless another is given."""
    with ExitStack() as stack:
        if not settings.DATABASE_URL:
            copy_database(template_home, settings.HOME.path)
            stack.enter_context(EmbeddedPostgres(settings.HOME).in_use())
        yield


@pytest.fixture(autouse=True)
def _no_progress_reports(monkeypatch):
    """They go by a second connection, to which a test's uncommitted job looks cancelled."""
    monkeypatch.setattr("core.jobs.worker.REPORT_EVERY_S", math.inf)


@pytest.fixture(scope="session")
def broker():
    """The address of a real broker."""
    supervisor = Supervisor(settings.HOME)
    if not settings.REDIS_URL:
        supervisor.start(programs.broker(settings.HOME))
        assert wait_until((settings.HOME.run / "broker.sock").exists, 30)
    assert health.broker().ping()
    yield settings.BROKER_ADDRESS
    supervisor.stop_all()


@pytest.fixture(scope="session")
def uasrisk(request):
    """The command under test."""
    return request.config.getoption("--uasrisk") or OWN_COMMAND


@pytest.fixture
def owner(db):
    return User.objects.create_user("owner@example.org", PASSWORD, organisation="Test Air")


@pytest.fixture
def owner_client(owner):
    return logged_in(owner)


@pytest.fixture
def administrator(db):
    return logged_in(User.objects.create_superuser("admin@example.org", PASSWORD))


@pytest.fixture(scope="session")
def samples(request):
    """Real files, which are not kept here. docs/development.md says what the folder holds."""
    return request.config.getoption("--samples") or pytest.skip("no --samples folder was given")


@pytest.fixture(scope="session")
def template_home(uasrisk, tmp_path_factory, worker_id):
    """Made once for all the workers."""
    own = tmp_path_factory.getbasetemp()
    shared = own if worker_id == "master" else own.parent
    with locked(shared / "template.lock"):
        if not (shared / "template").exists():
            make_template(uasrisk, shared / "template.new").rename(shared / "template")
    return shared / "template"


@pytest.fixture
def home(new_home, template_home):
    """With its database made already, and no demonstration data to come."""
    return copy_database(template_home, new_home)


@pytest.fixture
def new_home(tmp_path):
    """Awkward on purpose: spaces, a comma, and too long for a socket, inside a private folder."""
    with throwaway_home(tmp_path / ("my data, 100% " + "long " * 20 + "é")) as path:
        yield path
