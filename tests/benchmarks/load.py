"""Fifty users at once, during large imports: python -m tests.benchmarks.load [SECONDS [USERS]]

Each has an account, and so limits of their own. By turns they work in the thesis's form and plan a
route in the workspace, on simulated data, with a pause of 1 to 3 seconds after every request. One
in ten also asks for a safer route. The times are set against one user's, in the same run.
"""

import sys
import tempfile
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import rasterio
from affine import Affine

from config.services.processes import wait_until
from tests.benchmarks.load_users import SEATTLE, Operator
from tests.support.sites import OWN_COMMAND, Visitor, run, serving, throwaway_home
from tests.support.sky import many_flights, query

FLIGHTS, STEPS = 20_000, 300


def import_people(home, path):
    """A grid of 100 m, two degrees square."""
    cells = np.random.default_rng(1).lognormal(-2, 2, (2400, 2400))
    placed = Affine(1 / 1200, 0, SEATTLE["west"] - 0.7, 0, -1 / 1200, SEATTLE["north"] + 0.7)
    with rasterio.open(path, "w", "GTiff", 2400, 2400, 1, "EPSG:4326", placed, "float32") as tif:
        tif.write(cells.astype("float32"), 1)
    done = run(OWN_COMMAND, home, "population", "import", path, "--dataset", "Grid", "--simulated")
    assert done.returncode == 0, done.stderr


def keep_importing(importer, content, until):
    """One import after another, and the positions that each then holds."""
    positions = []
    while time.monotonic() < until:
        job = importer.finished(importer.start_import("traffic", content, name=len(positions)), 900)
        url = f"traffic/{job['result']['dataset_id']}/density"
        positions.append(importer.api(url, query())[1]["positions"])
    return positions


def times_ms(log):
    """Of the requests that were served, since a refusal is quick."""
    by_kind = defaultdict(list)
    for kind, status, seconds in log:
        if status == 200:
            by_kind[kind].append(1000 * seconds)
    return by_kind | {"All": [ms for times in by_kind.values() for ms in times]}


def print_times(log, alone):
    print(f"{'':22}{'count':>7}{'median ms':>11}{'95% ms':>9}{'× one user’s 95%':>18}")
    loaded = times_ms(log)
    for kind, own in times_ms(alone).items():
        if times := loaded.get(kind):
            median, slow = np.percentile(times, [50, 95])
            ratio = slow / np.percentile(own, 95)
            print(f"{kind:22}{len(times):7}{median:11.0f}{slow:9.0f}{ratio:18.1f}")


def main(seconds=120, users=50):
    """Fewer users get a smaller import too."""
    flights = FLIGHTS * users // 50
    content = many_flights(flights, STEPS)
    with tempfile.TemporaryDirectory() as folder, throwaway_home(Path(folder) / "home") as home:
        import_people(home, Path(folder) / "ppp.tif")
        with (
            serving(OWN_COMMAND, home) as site,
            site.database() as db,
            ThreadPoolExecutor(users + 1) as pool,
        ):
            importer, idle = (
                Visitor(site).sign_up(),
                "SELECT bool_and(state = 'done') FROM core_job",
            )
            assert wait_until(lambda: db.execute(idle).fetchone()[0], 600)
            first, *others = (Operator(site, number) for number in range(users + 1))
            first.work_alone(1)  # to warm up
            alone, until = first.work_alone(min(users, 5)), time.monotonic() + seconds
            imports = pool.submit(keep_importing, importer, content, until)
            log = [line for lines in pool.map(lambda o: o.work(until), others) for line in lines]
            positions, lost = imports.result(), sum(not o.has_lost_nothing(db) for o in others)
            saves = sum(len(names) for each in others for names in each.saved.values())
    print_times(log, alone)
    failed = Counter((kind, status) for kind, status, _ in alone + log if status != 200)
    refusals = sum(count for (_, status), count in failed.items() if status == 429)
    errors = failed.total() - refusals
    print(f"{errors} errors and {refusals} refusals (429).", dict(failed) or "")
    print(f"{saves} saves, and {lost} users who lost one.")
    print(f"Positions after each import of {len(content) / 1e6:.0f} MB: {positions}")
    return bool(errors or lost or set(positions) != {flights * STEPS})


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
