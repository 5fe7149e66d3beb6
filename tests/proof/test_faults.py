"""Each service is killed in turn, as kill -9 would, during imports, downloads and searches."""

import threading
from contextlib import contextmanager, suppress
from http.client import HTTPException
from itertools import count

import numpy as np
import psycopg
import pytest
import rasterio

from config.home import Home
from config.services.processes import wait_until
from tests.support import heatmaps, open_data
from tests.support.documents import raw_document
from tests.support.ground import write_grid
from tests.support.publishers import Fault, Gate, publishing
from tests.support.sites import PATIENCE_S, Visitor, serving
from tests.support.sky import many_flights, query

pytestmark = pytest.mark.proof

SERVICES = {
    "PostgreSQL": "postgres",
    "broker": "valkey-server",
    "worker": "--concurrency",
    "web server": "gunicorn",
}
FLIGHTS, STEPS = 1500, 300
AIRCRAFT = "DJI Matrice 350 RTK"
# A job waits here when it reports its progress, or at the latest before it commits its result.
HOLD_JOBS = """
    CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NEW; END';
    CREATE TRIGGER hold BEFORE UPDATE OF progress ON core_jobpart
        FOR EACH ROW EXECUTE FUNCTION hold()
"""
IS_HELD = "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"


def kill(site, name):
    """Returns when the site has come back. With no name, it is left undisturbed."""
    if name:
        before = site.output.count(f"{name} ended")
        site.kill(SERVICES[name])
        has_noticed = wait_until(lambda: site.output.count(f"{name} ended") > before, PATIENCE_S)
        assert has_noticed, site.output
        assert wait_until(site.is_healthy, PATIENCE_S), site.output


def done(user, job_id):
    job = user.finished(job_id)
    assert job["state"] == "done", (job["message"], user.site.output)
    return job["result"]


def rows(site, sql):
    with site.database() as db:
        return db.execute(sql).fetchall()


def assert_nothing_is_half_done(site):
    home = Home(site.home)
    assert rows(site, "SELECT DISTINCT state FROM core_job") == [("done",)]
    assert rows(site, "SELECT id FROM core_jobpart") == []
    parts = rows(site, "SELECT id::text FROM core_groundpart")
    assert {path.name for path in home.ground.iterdir()} == {name for (name,) in parts}
    assert not list(home.cache.glob("*.begun"))
    assert wait_until(lambda: not list(home.work.iterdir()), PATIENCE_S)


@contextmanager
def saving(users):
    """Yields the saves that have been acknowledged, to which the users go on adding."""
    acknowledged, stop = [], threading.Event()

    def keep_saving(user):
        for number in count():
            with suppress(OSError, HTTPException):
                status, saved = user.api(
                    "assessments", raw_document(changes={"name": f"Save {number}"})
                )
                if status == 201:
                    acknowledged.append((saved["assessment_id"], f"Save {number}"))
            if stop.wait(0.2):
                return

    threads = [threading.Thread(target=keep_saving, args=[user]) for user in users]
    for thread in threads:
        thread.start()
    try:
        yield acknowledged
    finally:
        stop.set()
        for thread in threads:
            thread.join()


def kill_during_an_import(site, importer, name, acknowledged):
    job_id = importer.start_import("traffic", many_flights(FLIGHTS, STEPS), name=name)
    assert wait_until(lambda: importer.job(job_id)["percent"] > 0, PATIENCE_S)
    kill(site, name)
    so_far = len(acknowledged)
    assert wait_until(lambda: len(acknowledged) > so_far + 3, PATIENCE_S), site.output
    return done(importer, job_id)


def test_no_acknowledged_save_is_lost_and_every_import_finishes(uasrisk, home):
    with serving(uasrisk, home) as site:
        importer, *users = (Visitor(site).sign_up(f"{n}@example.org") for n in range(4))
        with saving(users) as acknowledged:
            for name in SERVICES:
                result = kill_during_an_import(site, importer, name, acknowledged)
                density = importer.api(f"traffic/{result['dataset_id']}/density", query())[1]
                assert density["positions"] == FLIGHTS * STEPS
        with site.database() as db:
            stored = db.execute(
                "SELECT assessment_id::text, document_json->>'name' FROM riskcalc_revision"
            ).fetchall()
            assessments = db.execute("SELECT count(*) FROM riskcalc_assessment").fetchone()[0]
    assert set(acknowledged) <= set(stored)
    assert assessments == len(stored)  # none is half saved
    print(f"{len(acknowledged)} saves were acknowledged, and {len(stored)} are stored.")


def kill_during_a_download(user, name, server, path, kind, longitude):
    """The publisher holds its reply for `path` half way through, until the site is back."""
    line = {"type": "LineString", "coordinates": [[longitude, 36.5], [longitude + 0.01, 36.5]]}
    server.next(Fault(gate=(gate := Gate())), path=path)
    try:
        offers = user.api("plan/fetch", {"shape": line, "aircraft": AIRCRAFT, "keys": [kind]})[1]
        [job_id] = (each["job"] for each in offers["sources"] if each["key"] == kind)
        assert gate.reached.wait(PATIENCE_S), offers
        kill(user.site, name)
    finally:
        gate.opened.set()
    return done(user, job_id)


def test_a_download_of_terrain_stores_each_tile_whole_and_once(uasrisk, home):
    """The whole site shares what it has downloaded, so each turn is in another place."""
    hills = np.random.default_rng(1).integers(100, 120, (1200, 1200))
    wests = dict(zip([None, *SERVICES], count(-121, 3)))
    with publishing() as server, serving(uasrisk, home, UASRISK_TERRAIN_URL=server.url) as site:
        open_data.serve_terrain(server, [(36, west) for west in wests.values()], hills)
        user = Visitor(site).sign_up()
        for name, west in wests.items():
            path = open_data.terrain_path(36, west)
            kill_during_a_download(user, name, server, path, "terrain", west + 0.5)
        assert_nothing_is_half_done(site)
        stored = rows(site, "SELECT name FROM core_groundpart")
    assert sorted(stored) == sorted((open_data.terrain_name(36, west),) for west in wests.values())
    for path in Home(home).ground.iterdir():
        with rasterio.open(path) as tile:
            assert (tile.read(1) == hills).all()


def test_a_download_of_traffic_counts_the_same_positions(uasrisk, home):
    """Its data set is the user's own, so each turn is another user's."""
    with publishing() as server:
        heatmaps.publish_sky(server, 36.5, -121.5, days=2)
        later_day = f"v{heatmaps.days_ago(1):%Y.%m.%d}"
        addresses = {f"UASRISK_{name}": server.url for name in heatmaps.SETTINGS}
        with serving(uasrisk, home, **addresses) as site:
            found = {}
            for number, name in enumerate([None, *SERVICES]):
                user = Visitor(site).sign_up(f"{number}@example.org")
                server.next(*[None] * 10, path=later_day)  # so that some of it has been read
                result = kill_during_a_download(user, name, server, later_day, "traffic", -121.5)
                density = user.api(f"traffic/{result.pop('dataset_id')}/density", query())[1]
                found[name] = result, density["positions"], user.api("traffic")[1]["count"]
            assert_nothing_is_half_done(site)
    assert found[None][1] > 0
    assert found == dict.fromkeys(found, (*found[None][:2], 1))


def kill_during_a_search(user, name):
    asked = {"from": "36.5,-121.75", "to": "36.5,-121.25", "aircraft": "DeltaQuad Evo"}
    with suppress(psycopg.OperationalError), user.site.database() as db:
        db.execute("SELECT pg_advisory_lock(1)")
        status, job = user.api("route", asked)
        assert status == 202, job
        assert wait_until(lambda: db.execute(IS_HELD).fetchone()[0], PATIENCE_S)
        kill(user.site, name)
    return done(user, job["id"])


def test_a_search_finds_the_same_route(uasrisk, home, tmp_path):
    people = np.full((100, 100), 5)
    people[48:52, 48:52] = 8000
    town = write_grid(tmp_path / "town", people, -122, 37, 0.01, unit="people per km2").read_bytes()
    with serving(uasrisk, home) as site:
        user = Visitor(site).sign_up()
        done(user, user.start_import("ground", town, name="Made-up town", holds="population:"))
        with site.database() as db:
            db.execute(HOLD_JOBS)
        found = {name: kill_during_a_search(user, name) for name in [None, *SERVICES]}
        assert_nothing_is_half_done(site)
        assert user.api("jobs")[1]["count"] == 1 + len(found)
    assert found[None]["is_safer"]
    assert found == dict.fromkeys(found, found[None])
