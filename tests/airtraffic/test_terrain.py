"""The ground is at sea level west of longitude -121.5, and on a plateau of 3,000 ft east of it."""

import numpy as np
import pytest

from airtraffic.density.clock import chosen_steps, daily_hours
from airtraffic.density.counting import count_positions, lowest_heard_ft
from airtraffic.density.measure import measure
from airtraffic.density.profiles import profiles
from airtraffic.density.query import parse_query
from airtraffic.density.volume import Volume
from airtraffic.models import DataSet
from core.errors import InputError
from core.geo.regions import Box
from geodata.terrain import GroundLevels
from tests.support.ground import box, import_ground, write_grid
from tests.support.sky import NOON, query
from tests.support.traffic import HOUR, density, flight, import_files, write_csv

pytestmark = pytest.mark.django_db
TRIANGLE = {
    "type": "Polygon",
    "coordinates": [[(-122, 36.1), (-121, 36.1), (-121, 36.9), (-121.99, 36.7)]],
}


def plateau(path, columns=100, **profile):
    feet = np.zeros((100, 100))
    feet[:, 50:] = 3000
    return write_grid(path, feet[:, :columns], -122, 37, 0.01, **profile)


@pytest.fixture
def terrain(tmp_path):
    """Four flights of 61 positions: 300 and 3,300 ft above sea level, over each half."""
    flights = [
        report
        for number, (west, feet) in enumerate(
            [(-121.9, 300), (-121.9, 3300), (-121.4, 3300), (-121.4, 6300)]
        )
        for report in flight(f"abc00{number}", feet=feet, at=(36.4, west))
    ]
    import_files(write_csv(tmp_path / "a.csv", flights), observed=HOUR)
    return import_ground(plateau(tmp_path / "a.tif", unit="ft"), subject="elevation").dataset_id


@pytest.mark.parametrize("region", [box(36, -122, 37, -121), TRIANGLE])
@pytest.mark.parametrize(
    ("floor", "ceiling", "flights"),
    [
        ("0 ft", "400 ft", 2),
        ("0 ft", "250 ft", 0),
        ("400 ft", "3200 ft", 0),
        ("3200 ft", "3400 ft", 2),
        ("0 ft", "4000 ft", 4),
    ],
)
def test_the_band_follows_the_ground(terrain, region, floor, ceiling, flights):
    answer = density(
        region, terrain=terrain, min_altitude=floor, max_altitude=ceiling, hours="11-14"
    )
    assert (answer.positions, answer.passes) == (61 * flights, flights)
    assert answer.terrain.startswith("“test”, version 1: 0 to 3,000 ft")


@pytest.mark.parametrize("is_triangle", [False, True])
def test_counts_over_hills_match_a_plain_count(load, is_triangle):
    """Across the date line. A town's blocks lie over few cells, and the country's over many."""
    random, count = np.random.default_rng(6), 20_000
    spread = np.where(np.arange(count) % 4, 0.03, 0.6)
    north, east = np.round(random.normal(0.4, spread, (2, count)), 3) + 0.0004
    feet, times = 25 * random.integers(0, 300, count), NOON + 600 * random.integers(0, 300, count)
    rows = zip(times, np.arange(count), north, (east + 359.5) % 360 - 180, feet, strict=True)
    load(rows, ("time", "id", "lat", "lon", "alt_ft"), snapshot_interval_s=600)
    hills_ft = 5.0 * random.integers(-8, 9, (50, 50)).cumsum(0).cumsum(1) + 1500
    levels = GroundLevels(Box(0, 179.5, 1, -179.5), hills_ft, 0, 0, "")

    is_inside = (np.minimum(north, east) > 0) & (np.maximum(north, east) < 1)
    region = box(0, 179.5, 1, -179.5)
    if is_triangle:
        is_inside &= north + east < 1
        region = {"type": "Polygon", "coordinates": [[(179.5, 0), (180.5, 0), (179.5, 1)]]}
    cells = (np.clip(50 * each, 0, 49).astype(int) for each in (north, east))
    heights_ft = feet - hills_ft[tuple(cells)]
    data_set = DataSet.objects.get()
    asked = parse_query(query(region, hours="7-19", timezone="UTC"))
    observed = data_set.sources.get().observed, 600, asked
    by_day = {"steps": chosen_steps(*observed), "hours": daily_hours(*observed)}
    for band in [(-np.inf, 400), (500, 525), (300, 4000), (2000, np.inf)]:
        is_counted = is_inside & (heights_ft >= band[0]) & (heights_ft < band[1])
        for filters, is_then in [({}, True), (by_day, (times // 3600 - 7) % 24 < 12)]:
            volume = Volume(data_set.pk, asked.place, *band, ground=levels, **filters)
            counts = count_positions(volume)
            listed = volume.fetch(volume.positions_sql("aircraft"))
            assert counts.total == len(listed) == (is_counted & is_then).sum() > 0
    assert lowest_heard_ft(volume, counts.low_ft) == heights_ft[is_inside].min()


def test_the_chart_of_heights_follows_it_too(terrain):
    asked = parse_query(query(terrain=terrain))
    layers = profiles(DataSet.objects.get(), asked, 6000).by_layer
    assert {n * 250: mean for n, mean in enumerate(layers) if mean} == pytest.approx(
        {250: 122 / 360, 3250: 122 / 360}
    )


def test_ground_that_the_model_lacks_is_not_taken_for_sea_level(terrain, tmp_path):
    half = import_ground(
        plateau(tmp_path / "b.tif", 50), name="West", subject="elevation", cells="m"
    ).dataset_id
    with pytest.raises(InputError, match="no elevation for 50% of the region"):
        density(terrain=half, max_altitude="400 ft")
    answer = density(terrain=half, max_altitude="400 ft", ground_elevation="3000 ft")
    assert answer.positions == 122
    assert "with 3,000 ft for the 50% that it lacks" in answer.terrain


def test_a_private_model_is_its_owners_alone(terrain, tmp_path, owner):
    own = import_ground(
        plateau(tmp_path / "b.tif"), subject="elevation", owner=owner, cells="ft"
    ).dataset_id
    asked = parse_query(query(terrain=own, max_altitude="400 ft"))
    assert measure(DataSet.objects.get(), asked, owner).positions == 122
    with pytest.raises(InputError, match="someone else's"):
        measure(DataSet.objects.get(), asked)


@pytest.mark.parametrize(
    ("cells", "reading", "cause"),
    [
        ([[5]], {}, "metres or in feet"),
        ([[14_000]], {"cells": "m"}, "Is it in feet"),
        ([[-32768]], {"cells": "m"}, "None of its cells"),
    ],
)
def test_a_doubtful_model_is_refused(tmp_path, cells, reading, cause):
    with pytest.raises(InputError, match=cause):
        import_ground(
            write_grid(tmp_path / "a.tif", cells, 8, 47, 0.1), subject="elevation", **reading
        )
