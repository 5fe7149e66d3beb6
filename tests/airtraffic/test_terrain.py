"""The ground is at sea level west of longitude -121.5, and on a plateau of 3,000 ft east of it."""

import numpy as np
import pytest

from airtraffic.density.measure import measure
from airtraffic.density.profiles import profiles
from airtraffic.density.query import parse_query
from airtraffic.models import DataSet
from core.errors import InputError
from tests.support.ground import box, import_ground, write_grid
from tests.support.sky import query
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
