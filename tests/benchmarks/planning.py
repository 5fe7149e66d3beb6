"""How long a planned flight takes on a running site: python -m tests.benchmarks.planning [SAMPLES]

A wing flies 35 km, over simulated traffic and a simulated grid, or over the real files in the
folder SAMPLES. Each time is a whole request over loopback, set against one for the front page.
"""

import json
import re
import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import rasterio
from affine import Affine
from bs4 import BeautifulSoup

from tests.support.sites import OWN_COMMAND, Visitor, run, serving, throwaway_home
from tests.support.sky import many_flights

ROUTE = [[-121.775, 36.937], [-121.74, 36.88], [-121.755, 36.77], [-121.65, 36.66]]
WING = {"name": "Wing", "kind": "fixed_wing", "mass": "20", "wingspan": "2.5", "mean_speed": "22"}
UNITS = {"mass.unit": "kg", "wingspan.unit": "m", "mean_speed.unit": "m/s"}
PLAN_MS, CHANGE_MS = 2000, 100


def times_ms(request, count):
    times = []
    for _ in range(count + 4):
        start = time.perf_counter()
        status, _ = request()
        times.append(1000 * (time.perf_counter() - start))
        assert status == 200
    return sorted(times[4:])  # the first ones warm the server up


def simulated_files(folder):
    (folder / "traffic.csv").write_bytes(many_flights(300))
    cells = np.random.default_rng(1).lognormal(-2, 2, (4800, 4800)).astype("float32")
    placed = Affine(1 / 1200, 0, -123.7, 0, -1 / 1200, 38.8)
    with rasterio.open(
        folder / "ppp.tif", "w", "GTiff", 4800, 4800, 1, "EPSG:4326", placed, "float32"
    ) as tif:
        tif.write(cells, 1)
    return folder / "traffic.csv", folder / "ppp.tif"


def requests(visitor):
    url = re.search(r'data-calculate-url="(.+?)"', visitor.get("/plan/")[1])[1]
    shape = {"name": "Route", "geometry": {"type": "LineString", "coordinates": ROUTE}}
    drawn = json.loads(visitor.post_json("/plan/change/", {"values": {}, "flights": {0: shape}})[1])
    kept = BeautifulSoup(drawn["regions"]["kept"], "html.parser").select("input")
    values = {
        **{each["name"]: each["value"] for each in kept},
        **{"name": "Route", "target_fatality_rate": "1e-7", "sora_edition": "easa"},
        **{"conditions.hours": "all", "uas.0.failure_rate": "1e-3"},
        **{f"uas.0.{name}": text for name, text in (WING | UNITS).items()},
    }
    plan = {"values": values, "view": "map", "keep": True}
    measured = json.loads(visitor.post_json(url, plan)[1])["measured"]
    assert all(json.loads(measured[f"areas.0.flight.{each}"])["data"] for each in ("ground", "air"))
    change = plan | {"values": values | measured}
    assert "This operation" in visitor.post_json(url, change)[1]
    return {
        "front page": (lambda: visitor.get("/"), 200),
        "plan 35 km": (lambda: visitor.post_json(url, plan), 15),
        "change the failure rate": (lambda: visitor.post_json(url, change), 100),
    }


def main(samples=None):
    with tempfile.TemporaryDirectory() as folder, throwaway_home(Path(folder) / "home") as home:
        files = simulated_files(Path(folder))
        if samples:
            real = "traffic/monterey", "population/tracts2010_pop_area_JOINED.csv.gz"
            files = [Path(samples).resolve() / each for each in real]
        for command, path in zip(("traffic", "population"), files, strict=True):
            assert (
                run(OWN_COMMAND, home, command, "import", path, "--dataset", "Data").returncode == 0
            )
        with serving(OWN_COMMAND, home) as site:
            timed = {name: times_ms(*each) for name, each in requests(Visitor(site)).items()}
    baseline, plan, change = map(statistics.median, timed.values())
    print(f"{'':26}{'median ms':>10}{'95% ms':>10}{'× front page':>14}")
    for name, times in timed.items():
        median, high = statistics.median(times), times[int(0.95 * len(times))]
        print(f"{name:26}{median:10.1f}{high:10.1f}{median / baseline:14.1f}")
    return 0 if plan < PLAN_MS and change < CHANGE_MS else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
