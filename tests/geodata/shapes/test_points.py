"""Tables of points, and coordinates as people type them."""

import random

import pytest

from core.errors import InputError
from core.geo.shapes.angles import points_in
from geodata.shape_files import pasted_shapes
from tests.support.shapes import FIELD, LINE, heights, km2, metres, zipped


def table(header, *cells, points=LINE):
    rows = (",".join(map(str, (y, x, *more))) for (x, y), *more in zip(points, *cells, strict=True))
    return "\n".join([header, *rows])


LITCHI = "latitude,longitude,altitude(ft),curvesize(ft),speed(m/s),poi_altitude(ft)"
MISSION = table(LITCHI, (100, 400, 200), (0, 0, 0), (0, 7.5, 0), (900, 900, 900))
AIRDATA = (
    "latitude,longitude,height_above_takeoff(meters),"
    "height_above_ground_at_drone_location(meters),altitude_above_seaLevel(meters),speed(km/h)"
)


@pytest.mark.parametrize(
    "content",
    [
        MISSION,
        MISSION.replace(",", ";").replace(".", ",").encode("utf-16"),
        zipped({"readme.txt": "Flown 2 times.", "mission.csv": MISSION}),
    ],
    ids=range(3),
)
def test_a_litchi_mission_has_its_units_and_speeds(read, content):
    [shape] = read(content).shapes
    assert shape.route.length_m == pytest.approx(metres(LINE))
    assert heights(shape) == pytest.approx([30.48, 121.92, 60.96])
    assert [each.speed_m_s for each in shape.waypoints] == [None, 7.5, None]  # 0 is "cruising"


@pytest.mark.parametrize(
    ("above_ground", "right"),
    [((0, 150, 20), [0, 150, 20]), (["Subscribe"] * 3, [0, 90, 30]), ((0, 0, 0), [0, 90, 30])],
)
def test_a_log_gives_its_height_above_the_ground_if_it_has_that(read, above_ground, right):
    [shape] = read(table(AIRDATA, (-1.5, 90, 30), above_ground, [500] * 3, [36] * 3)).shapes
    assert (heights(shape), shape.waypoints[0].speed_m_s) == (right, pytest.approx(10))


@pytest.mark.parametrize(
    ("content", "caution"),
    [
        (MISSION.replace("400", ""), "at least 61 m. The height in row 3 is not"),
        (table("lat,lon,altitude", (100, 400, 200)), "names no unit"),
    ],
)
def test_a_height_is_not_guessed(read, content, caution):
    [shape] = read(content).shapes
    assert shape.height_m is None
    assert caution in shape.cautions[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (MISSION.replace("47.35", "north"), "Row 3: “north; 8.6” is not a latitude"),
        (MISSION.replace("47.35", ""), "Row 3: "),
        (MISSION.replace("47.35", "147.35"), "Row 3: “147.35; 8.6” is not on the Earth"),
        ("47.3 8.5\n47.4 8.6\n465000 5247000", "Line 3: “465000 5247000” is not in degrees"),
        (MISSION + "\n47.5,8.7", "Row 5 has too many or too few"),
        ("47.3 8.5\n47.4 8.6\n47.5 8.x", "Line 3: "),
        ("Gate?,47.2,8.5\n47.3 8.5\n47.4 8.6", "Line 1: "),
        ("site\n1\n 8.5 47.3\n 8.6 47.3\n 8.6 47.4\nEND\nEND", "Line 2: "),  # Osmosis's .poly
    ],
)
def test_a_bad_row_is_named(refusal, content, cause):
    assert cause in refusal(content)


@pytest.mark.parametrize(
    "line",
    [
        "-33.51, -70.42",
        "−33.51\t−70.42",
        "-33,51; -70,42",
        "-33,51, -70,42",
        "(-33.51,-70.42)",
        "33.51S 70.42W",
        "33.51° South, 70.42° West",
        "S33.51 W070.42",
        "70.42 w, 33.51 s",
        "33°30'36\"S 70°25'12\"W",
        "33º 30’ 36,0” S, 70º 25’ 12,0” W",
        "33°30'36''S/70°25'12''W",
        "-33°30'36\", -70°25'12\"",
        "33 30 36 S 70 25 12 W",
        "33-30-36.00S 070-25-12.00W",
        "33:30:36S 70:25:12W",
        "S 33° 30.600' W 070° 25.200'",
        "333036S 0702512W",
        "333036.0S0702512.0W -",
        "3330.6S 07025.2W",
        "WP1 -33.51 -70.42",
        "Point 12: 33.51S 70.42W",
        "E: -33.51, -70.42",
        "3. -33.51, -70.42",
        "3, -33.51, -70.42",
        "3\t33.51S\t70.42W",
        "-33.51, -70.42, 120",
        "Lat: -33.51, Long: -70.42",
    ],
)
def test_each_spelling_is_the_same_point(line):
    [shape] = pasted_shapes(f"Site 4, 02.06.2025\n-33.6, -70.5\n\n{line}\n", is_area=False).shapes
    assert shape.route.points[-1] == pytest.approx((-70.42, -33.51))


@pytest.mark.parametrize(
    "line",
    [
        "33.51",
        "33.51S 70.42S",
        "33.51S 70.42O",  # east in German, and west in Spanish
        "-33.51S 70.42W",
        "1 33.51S 70.42W",
        "33°61'S 70°25'W",
        "33 30 36 70 25 12",
        "33,51,70,42",
        "-33.51, -70.42, 120, 8",
        "-33.51, -70.42, 50.5, 8.2",
        "- 33.51, - 70.42",
        "-33.51N 70.42W",
        "-121.5, 36.5",
        "465000, 5247000",
    ],
)
def test_what_could_be_misread_is_refused(line):
    with pytest.raises(InputError, match=r"^Line 2: "):
        pasted_shapes(f"-33.6, -70.5\n{line}", is_area=False)


def test_degrees_minutes_and_seconds_read_back():
    chance = random.Random(1)
    for _ in range(200):
        north, east = chance.randrange(-89 * 3600, 89 * 3600), chance.randrange(-647_999, 648_000)
        form = chance.choice(["{}°{}'{}\"{}", "{} {} {} {}", "{3}{0}° {1}' {2}\"", "{}:{}:{}{}"])
        parts = (
            form.format(abs(s) // 3600, abs(s) // 60 % 60, abs(s) % 60, sides[s < 0])
            for s, sides in ((north, "NS"), (east, "EW"))
        )
        assert points_in(" ".join(parts)) == [pytest.approx((east / 3600, north / 3600))]


def lines(points, form="{y} {x}"):
    return "\n".join(form.format(x=x, y=y) for x, y in points)


@pytest.mark.parametrize(
    "content",
    [
        lines(FIELD[:-1]),
        "lon lat\n" + lines(FIELD[:-1], "{x} {y}"),
        "Longitude,Latitude\n" + lines(FIELD[:-1], "{x},{y}"),
        "Corner,Lat,Lon\n" + lines(FIELD[:-1], "a,{y}N,{x}E"),
        lines(FIELD[:-1], "{y}N {x}E").replace("\n", " - "),
    ],
)
def test_a_list_in_a_file_is_offered_as_a_route_and_as_an_area(read, content):
    route, area = read(content).shapes
    assert route.route.length_m == pytest.approx(metres(FIELD[:-1]))
    assert area.figure.area_m2 / 1e6 == pytest.approx(km2(FIELD), rel=1e-3)
    assert "left out" in route.cautions[0]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.poly", lines(FIELD[:-1])),
        ("a.txt", "#saved by Mission Planner 1.3.80\n" + lines(FIELD)),
        ("a.fen", "#saved by APM Planner 1.3.80\n" + lines([(8.55, 47.35), *FIELD])),
    ],
)
def test_an_outline_of_mission_planner_is_an_area(read, name, content):
    [area] = read(content, name).shapes
    assert area.figure.area_m2 / 1e6 == pytest.approx(km2(FIELD), rel=1e-3)
