"""The bounds are wide, and come from censuses and atlases."""

import numpy as np
import pytest

from core.geo.geodesy import LocalPlane
from core.geo.regions import Box
from geodata.places import towns
from geodata.places.land import land_share
from geodata.population.filling import filled, people_on
from geodata.population.lattice import Lattice
from geodata.population.rough import rough_per_km2, rough_per_m2


def square(latitude, longitude, side_m=1000, across=1):
    plane = LocalPlane(latitude, longitude)
    return Lattice(plane, -side_m / 2, -side_m / 2, side_m / across, across, across)


def per_km2(*place, **size):
    return rough_per_m2(square(*place, **size)).mean() * 1e6


@pytest.mark.parametrize(
    ("latitude", "longitude", "least", "most"),
    [
        pytest.param(40.758, -73.985, 10_000, 90_000, id="Manhattan"),
        pytest.param(48.858, 2.35, 15_000, 35_000, id="Paris, whose districts are listed too"),
        pytest.param(30.05, 31.24, 10_000, 90_000, id="Cairo"),
        pytest.param(30.85, 31.1, 400, 5000, id="fields in the Nile delta"),
        pytest.param(25, 27, 0.1, 3, id="the same country's desert"),
        pytest.param(42.3, -94.1, 1, 20, id="a farm in Iowa"),
        pytest.param(36.618, -121.917, 700, 7000, id="Pacific Grove, off the coarse coast"),
        pytest.param(24.555, -81.78, 700, 7000, id="Key West"),
        pytest.param(-16.8, 180, 2, 100, id="Taveuni, on the date line"),
        pytest.param(36.78, -122.05, 0.1, 0.11, id="the middle of Monterey Bay"),
        pytest.param(0, -30, 0.1, 0.11, id="mid-ocean"),
        pytest.param(-90, 0, 0.1, 0.11, id="the South Pole"),
    ],
)
def test_it_is_of_the_right_order(latitude, longitude, least, most):
    assert least * 0.999 <= per_km2(latitude, longitude) <= most


def test_no_town_is_at_sea():
    latitudes, longitudes, _ = towns.columns()
    assert land_share(latitudes, longitudes).min() == pytest.approx(1)


def test_a_lone_town_keeps_its_people():
    [alice_springs] = towns.towns_in(Box(-24, 133.5, -23.5, 134.2), 1)
    place = alice_springs.latitude, alice_springs.longitude
    around = sum(towns.columns().people[towns.indices_within(*place, 100)[0]])
    # The halo adds a quarter, and a little of the people who live in no town.
    assert 1.25 < per_km2(*place, side_m=200_000, across=100) * 200**2 / around < 1.7


def test_the_size_of_the_cells_does_not_change_the_people():
    latitudes, longitudes, _ = towns.columns()
    for index in np.random.default_rng(2).integers(len(latitudes), size=10):
        place = latitudes[index], longitudes[index]
        coarse, fine = (per_km2(*place, side_m=40_000, across=across) for across in (40, 200))
        assert coarse == pytest.approx(fine, rel=0.03)


@pytest.mark.parametrize("longitude", [-121.655, 179.99])
def test_the_map_shows_what_a_flight_uses(longitude):
    latitude, half_deg = (36.678 if longitude < 0 else -16.8), 0.1
    wide_deg = half_deg / np.cos(np.radians(latitude))
    east = (longitude + wide_deg + 180) % 360 - 180
    view = Box(latitude - half_deg, longitude - wide_deg, latitude + half_deg, east)
    painted = rough_per_km2(view, np.linspace(view.south, view.north, 45), 44)
    flown = rough_per_m2(square(latitude, longitude, 22_230, 44)) * 1e6
    assert np.median(np.abs(painted / flown - 1)) < 0.02


def test_only_ground_with_no_data_is_filled():
    lattice = square(36.678, -121.655, across=2)
    rough = rough_per_m2(lattice)
    assert people_on(lattice, None).per_m2() == pytest.approx(rough)
    people = filled(lattice, np.array([[0, 1e-3], [5e-4, 0]]), np.array([[0, 0], [0.5, 1]]))
    assert people.per_m2().ravel() == pytest.approx([0, 1e-3, 5e-4 + rough[1, 0] / 2, rough[1, 1]])
    assert people.per_m2(2e-6).ravel() == pytest.approx([0, 1e-3, 5.01e-4, 2e-6])
