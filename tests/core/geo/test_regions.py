import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod

from core.errors import InputError
from core.geo.regions import Box, parse_region


def box(south, west, north, east):
    return parse_region({"south": south, "west": west, "north": north, "east": east})


def polygon(*rings):
    return parse_region({"type": "Polygon", "coordinates": rings})


def test_the_area_is_that_of_the_ellipsoid():
    # The thesis has 13,901.6 for this box, having passed degrees where radians were wanted.
    assert box(48.1, -118.9, 49, -117).area_m2 == pytest.approx(14_038.65e6, rel=1e-6)
    assert box(-90, -180, 90, 180).area_m2 == pytest.approx(510_065_621.7e6, rel=1e-9)


@given(st.floats(-80, 80), st.floats(-170, 170), st.floats(0.001, 0.05))
def test_a_small_triangle_has_its_geodesic_area(y, x, size):
    corners = [(x, y), (x + size, y), (x, y + size)]
    geodesic, _ = Geod(ellps="WGS84").polygon_area_perimeter(*zip(*corners, strict=True))
    assert polygon(corners).area_m2 == pytest.approx(geodesic, rel=3e-3)


def test_a_hole_is_left_out():
    square = [[0, 0], [2, 0], [2, 1], [0, 1]]
    hole = [[0.5, 0.2], [1, 0.2], [1, 0.4], [0.5, 0.4]]
    expected = box(0, 0, 1, 2).area_m2 - box(0.2, 0.5, 0.4, 1).area_m2
    assert polygon(square, hole).area_m2 == pytest.approx(expected)


@pytest.mark.parametrize("east", [-179, 181])
def test_a_region_can_cross_the_date_line(east):
    crossing = polygon([[179, 10], [east, 10], [east, 11], [179, 11]])
    for region in (crossing, box(10, 179, 11, -179), parse_region(crossing.as_json())):
        assert region.area_m2 == pytest.approx(box(10, 0, 11, 2).area_m2)
        assert region.bounds == Box(10, 179, 11, -179)


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        ({"south": 37, "west": 0, "north": 36, "east": 1}, "North must be greater"),
        ({"south": 36, "west": -121, "north": 37, "east": -122}, "swapped"),
        ({"south": 36, "west": 180, "north": 37, "east": -180}, "differ"),
        ({"south": -122, "west": 36, "north": -121, "east": 37}, "from -90 to 90"),
        ({"south": "nan", "west": 0, "north": 1, "east": 1}, "not a number"),
        ({"south": 0, "west": 0, "north": 1}, "east side is needed"),
        ({"type": "Polygon", "coordinates": [[[0, 0], [1, 1], [1, 0], [0, 1]]]}, "crosses itself"),
        ({"type": "Polygon", "coordinates": [[[5e5, 4e6], [6e5, 4e6], [6e5, 5e6]]]}, "degrees"),
        ({"type": "Polygon", "coordinates": [[[0, 0]] * 5001]}, "corners"),
        ({"type": "Polygon", "coordinates": 3}, "not valid"),
        ({"type": "Point", "coordinates": [0, 0]}, "no polygon"),
    ],
)
def test_a_bad_region_gets_its_cause(raw, message):
    with pytest.raises(InputError, match=message):
        parse_region(raw)


@pytest.mark.filterwarnings("error")
def test_a_vast_coordinate_is_named_as_it_was_given():
    with pytest.raises(InputError, match=r"\(1e308, 1\) is not in degrees"):
        polygon([[1e308, 1], [2, 1], [2, 2]])
