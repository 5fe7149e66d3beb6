"""Queries and planning in much traffic: python -m tests.benchmarks.traffic [MILLIONS ...]

Needs "scripts/setup serve test benchmark". Traffic, hills and people are simulated. Each time is
that of a whole answer, and is the median of several, taken in turn with those it is set against.
"""

import os
import subprocess
import sys
import time
from functools import partial

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"

import django
import numpy as np
import pytest
from scipy.ndimage import zoom

django.setup()

from django.conf import settings
from django.db import connection

from airtraffic.density.lookup import ground_of
from airtraffic.density.measure import measure
from airtraffic.density.query import parse_query
from airtraffic.models import DataSet
from airtraffic.records import ALTITUDE_UNIT_FT, inside, micro
from airtraffic.storage.blocks import block_ids, read_blocks
from config.services.database import running_database
from core.geo.routes import Route
from core.geo.shapes.shape import Shape
from riskcalc.document.flight.records import Sources
from riskcalc.planning.measuring import measured_document
from riskcalc.planning.options import PlanOptions, planned_document
from riskcalc.results import assess
from tests.benchmarks import duckdb_rival
from tests.benchmarks.reports import write_csv
from tests.support.ground import import_ground, write_grid
from tests.support.sites import OWN_COMMAND

# South, west, north and east, off any round grid; then the band in feet.
BOXES = {
    "small": ((47.337, -122.463, 47.561, -122.148), (0, 3000)),
    "medium": ((46.213, -123.371, 48.187, -120.629), (500, 10_000)),
    "large": ((43.131, -124.217, 48.673, -113.409), (0, 40_000)),
}
# Both pass the busiest airport, on a diagonal, which takes the most ground.
ROUTES = {
    "35 km": [(-122.40, 47.56), (-122.07, 47.34)],
    "350 km": [(-122.40, 47.56), (-119.16, 45.35)],
}
WING = {"kind": "fixed_wing", "mass": "20 kg", "wingspan": "2.5 m", "mean_speed": "22 m/s"}
REPEATS = 9
CELLS_PER_DEGREE = 1200  # as in the terrain and the population that the site downloads


def import_ground_data(folder):
    """Hills of up to about 1,500 m under all the traffic, and people around the routes."""
    random = np.random.default_rng(1)
    metres = np.full((7 * CELLS_PER_DEGREE, 14 * CELLS_PER_DEGREE), 300, "float32")
    for per_degree, height_m in ((1, 300), (4, 150), (16, 70), (60, 25)):
        knots = random.normal(0, height_m, (7 * per_degree, 14 * per_degree)).astype("float32")
        metres += zoom(knots, CELLS_PER_DEGREE // per_degree, order=1)
    hills = write_grid(folder / "dem.tif", np.maximum(metres, 1), -125, 49, 1 / CELLS_PER_DEGREE)
    people = random.lognormal(-2, 2, (5 * CELLS_PER_DEGREE, 7 * CELLS_PER_DEGREE))
    people = write_grid(folder / "ppp.tif", people, -124.5, 49, 1 / CELLS_PER_DEGREE)
    return Sources(
        terrain=import_ground(hills, name="Hills", subject="elevation", cells="m").dataset_id,
        population=import_ground(people, name="People").dataset_id,
    )


def import_traffic(folder, millions):
    write_csv(folder / "reports.csv", millions * 1e6)
    command = [OWN_COMMAND, "traffic", "import", folder / "reports.csv", "--dataset", f"{millions}"]
    subprocess.run(command, check=True, capture_output=True)
    with connection.cursor() as cursor:  # or PostgreSQL would do it by itself, while being timed
        cursor.execute("VACUUM ANALYZE")
        cursor.execute("CHECKPOINT")
    return DataSet.objects.get(name=f"{millions}")


def in_turn(runs, repeats=REPEATS):
    """Each run returns its times. Gives the medians of each, in ms, without a first round."""
    rounds = [[run() for run in runs] for _ in range(repeats + 1)][1:]
    return [1000 * np.median(times, axis=0) for times in zip(*rounds, strict=True)]


def answer_times(data_set, raw, reads=None):
    """The whole answer, its reads, and the count alone."""
    spent_s = []
    with duckdb_rival.timed_reads(spent_s, reads):
        start = time.perf_counter()
        measure(data_set, parse_query(raw))
        return time.perf_counter() - start, sum(spent_s), spent_s[0]


def plain_count(positions, query):
    """The traffic is of one summer, in zones that are then 7 hours behind UTC."""
    chosen = positions.compress(inside(positions, query.place.box))
    feet = chosen["altitude"].astype(int) * ALTITUDE_UNIT_FT
    if ground := ground_of(query, None):
        box, (rows, columns) = ground.box, ground.feet.shape
        north = chosen["latitude"].astype(int) - micro(box.south)
        east = chosen["longitude"].astype(int) - micro(box.west)
        row = north * rows // (micro(box.north - box.south) + 1)
        column = east * columns // (micro(box.width_deg) + 1)
        feet -= ALTITUDE_UNIT_FT * np.round(ground.feet[row, column] / ALTITUDE_UNIT_FT).astype(int)
    floor, ceiling = query.band_ft
    start, end = query.hours or (0, 24)
    hours = (chosen["step"] // 360 - 7) % 24
    return np.sum(
        (feet >= (floor or -np.inf)) & (feet < ceiling) & (hours >= start) & (hours < end)
    )


def compare(data_set, positions, parquets, terrain, name):
    box, band = BOXES[name]
    raw = {
        "region": dict(zip(("south", "west", "north", "east"), box, strict=True)),
        "min_altitude": f"{band[0]} ft",
        "max_altitude": f"{band[1]} ft",
        "timezone": "America/Los_Angeles",
    }
    queries = [raw, raw | {"hours": "8-18"}, raw | {"terrain": terrain}]
    for query in map(parse_query, [*queries, queries[1] | queries[2]]):
        assert measure(data_set, query).positions == plain_count(positions, query)

    answer = partial(measure, data_set, parse_query(raw))
    sample, ours = duckdb_rival.sample_for_speeds(answer), answer()
    rivals = [duckdb_rival.Rival(path, sample).reads for path in parquets]
    for reads in rivals:
        with duckdb_rival.timed_reads([], reads):
            theirs = answer()
        assert theirs.model_copy(update={"estimate": ours.estimate}) == ours
        assert theirs.estimate.speeds_m_s == pytest.approx(ours.estimate.speeds_m_s)
        assert theirs.planning_range == pytest.approx(ours.planning_range)

    plain, by_hours, by_terrain, *ducks = in_turn(
        [partial(answer_times, data_set, each) for each in queries]
        + [partial(answer_times, data_set, raw, reads) for reads in rivals]
    )
    whole, reads, count = np.min(ducks, axis=0) / plain
    hours, above = by_hours[0] / plain[0], by_terrain[0] / plain[0]
    ratios = "".join(f"{ratio:12.1f}" for ratio in (whole, reads, count, hours, above))
    print(f"{name:8}{ours.positions:12,}{plain[0]:12.0f}{ratios}", flush=True)
    return whole >= (5 if name == "large" else 1) and hours <= 2 and above <= 3


def plan_time(sources, route):
    """What `uasrisk plan` does once it has started: by day, and above the terrain."""
    start = time.perf_counter()
    shape, measured = Shape("Route", Route(np.array(route))), partial(measured_document, user=None)
    document = planned_document([shape], "", WING, PlanOptions(), sources, measured)
    assess(document)
    assert not document.areas[0].flight.air.estimate.rough_share
    return time.perf_counter() - start


def compare_plans(data_sets, ground):
    sources = [ground.model_copy(update={"traffic": each.pk}) for each in data_sets]
    runs = [partial(plan_time, each, route) for each in sources for route in ROUTES.values()]
    times = np.reshape(in_turn(runs, 5), (-1, len(ROUTES)))
    print(f"\n{'Planning':20}{'35 km, ms':>12}{'× the first':>12}{'350 km, ms':>12}{'× 35 km':>12}")
    for data_set, (short, long) in zip(data_sets, times, strict=True):
        figures = f"{short:12.0f}{short / times[0, 0]:12.1f}{long:12.0f}{long / short:12.1f}"
        print(f"{data_set.position_count:20,}{figures}")
    return times[-1, 0] <= 2 * times[0, 0] and (times[:, 1] <= 10 * times[:, 0]).all()


def main(millions):
    folder, holds, data_sets = settings.HOME.work, True, []
    with running_database():
        ground = import_ground_data(folder)
        for size in millions:
            data_sets.append(data_set := import_traffic(folder, size))
            positions = np.concatenate(list(read_blocks(block_ids(data_set))))
            parquets = duckdb_rival.write_parquet(positions, folder)
            print(f"\n{len(positions):,} positions{'× DuckDB’s speed':>42}{'× its own time':>29}")
            columns = "inside", "ms", "whole", "reads", "count", "8-18 h", "terrain"
            print(" " * 8 + "".join(f"{column:>12}" for column in columns))
            for name in BOXES:
                holds &= compare(data_set, positions, parquets, ground.terrain, name)
        holds &= compare_plans(data_sets, ground)
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main([float(size) for size in sys.argv[1:]] or [3, 30]))
