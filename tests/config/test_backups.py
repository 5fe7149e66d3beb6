import json
import zipfile
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from config.home import Home
from config.services.postgres import EmbeddedPostgres
from config.services.processes import wait_until
from tests.releases.full_site import fill
from tests.support.people import PASSWORD
from tests.support.sites import PATIENCE_S, Visitor, run, serving, throwaway_home

TABLES = "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"
DIGEST = "SELECT md5(string_agg(t::text, '' ORDER BY t::text)) FROM {} t"


def contents(home):
    """Every table that PostgreSQL lists, but the one that a migration dates, and the files."""
    with EmbeddedPostgres(Home(home)).in_use(), psycopg.connect(Home(home).database_address) as db:
        names = {name for (name,) in db.execute(TABLES)} - {"django_migrations"}
        tables = {name: db.execute(DIGEST.format(name)).fetchone()[0] for name in names}
    return tables | {
        path.name: path.read_bytes() for path in (home / "secret_key", *(home / "ground").iterdir())
    }


@pytest.fixture(scope="module")
def original(uasrisk, tmp_path_factory):
    """A full site's data folder, and its backup."""
    folder = tmp_path_factory.mktemp("original")
    with throwaway_home(folder / "home") as home:
        fill(home, folder)
        assert run(uasrisk, home, "backup", folder / "a backup").returncode == 0
        yield home, folder / "a backup"


def test_everything_comes_back(uasrisk, original, home):
    source, backup = original
    assert json.loads(run(uasrisk, home, "restore", backup, "--json").stdout)["version"]
    before = contents(source)
    assert contents(home) == before
    assert sum(map(bool, before.values())) > 20
    assert backup.stat().st_mode & 0o077 == 0


def test_neither_command_overwrites_by_accident(uasrisk, original):
    source, backup = original
    for command in ("backup", "restore"):
        refused = run(uasrisk, source, command, backup)
        assert (refused.returncode, len(refused.stderr.splitlines())) == (1, 1)
        assert "--overwrite" in refused.stderr


def rewritten(backup, path, name, change):
    with zipfile.ZipFile(backup) as old, zipfile.ZipFile(path, "w") as new:
        for each in old.namelist():
            new.writestr(each, change(old.read(each)) if each == name else old.read(each))
    return path


def test_a_bad_backup_changes_nothing(uasrisk, original, tmp_path):
    source, backup = original
    before = contents(source)
    (tmp_path / "cut").write_bytes(backup.read_bytes()[:-500])
    bad = {
        tmp_path / "cut": "is damaged",
        tmp_path / "missing": "No such file",
        rewritten(
            backup, tmp_path / "orphans", "tables/accounts_user", lambda _: b""
        ): "nothing was changed",
        rewritten(
            backup,
            tmp_path / "later",
            "manifest.json",
            lambda text: text.replace(b"0003_reviews", b"9999_later"),
        ): "later version",
    }
    for path, cause in bad.items():
        refused = run(uasrisk, source, "restore", path, "--overwrite")
        assert (refused.returncode, len(refused.stderr.splitlines())) == (1, 1), refused.stderr
        assert cause in refused.stderr
    assert contents(source) == before


def test_a_running_site_is_backed_up_and_put_back(uasrisk, home, tmp_path):
    def can_log_in(email):
        return (
            "Log out"
            in Visitor(site).submit("/account/login/", username=email, password=PASSWORD)[1]
        )

    with serving(uasrisk, home) as site:
        Visitor(site).sign_up("before@example.org")
        assert run(uasrisk, home, "backup", tmp_path / "b").returncode == 0
        Visitor(site).sign_up("after@example.org")
        restored = run(uasrisk, home, "restore", tmp_path / "b", "--overwrite")
        assert restored.returncode == 0, restored.stderr
        assert (can_log_in("before@example.org"), can_log_in("after@example.org")) == (True, False)


@pytest.mark.proof
def test_a_restore_waits_for_a_transaction_without_deadlocking_with_it(uasrisk, original, home):
    with (
        serving(uasrisk, home) as site,
        site.database() as busy,
        site.database() as db,
        ThreadPoolExecutor() as pool,
    ):
        with busy.transaction():
            busy.execute("SELECT FROM riskcalc_sharelink")  # among the last that a restore locks
            restoring = pool.submit(run, uasrisk, home, "restore", original[1])
            # It stores the grids' files just before it locks.
            grids = [home / "ground" / each.name for each in (original[0] / "ground").iterdir()]
            assert wait_until(lambda: all(each.exists() for each in grids), PATIENCE_S)
            busy.execute("SELECT pg_sleep(2)")
            busy.execute("SELECT FROM accounts_user")  # among the first
        assert restoring.result().returncode == 0, restoring.result().stderr
        assert db.execute("SELECT count(*) FROM accounts_user").fetchone() == (3,)
