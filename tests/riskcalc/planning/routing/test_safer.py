"""Safer routes over made-up ground."""

import numpy as np
import pytest
import shapely

from core.geo.geodesy import LocalPlane
from core.geo.shapes.shape import ShapeFile
from geodata.population.lattice import Lattice
from riskcalc.document import parse_document
from riskcalc.planning.risk_map.surface import Surface, middles_m
from riskcalc.planning.risk_map.unknown import least_where_unknown
from riskcalc.planning.routing.safer import compare, route_request
from riskcalc.planning.routing.zones import zones_of
from tests.support.airspace import collection, ed318_feature, import_airspace
from tests.support.flights import (
    CAMERA,
    HEAVY,
    ORIGIN,
    field,
    import_people,
    planned,
    point,
    result_of,
    routes,
)
from tests.support.ground import box
from tests.support.town import ENDS_M, TOWN_RADIUS_M, coarse, import_town, town_per_km2
from tests.support.traffic import HOUR, flight, import_files, write_csv

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures(coarse.__name__)]
PLANE = LocalPlane(*ORIGIN[::-1])


def found(aircraft=HEAVY, line=ENDS_M, via=(), avoid=(), **options):
    document = planned(routes(line), aircraft, **options)
    return compare(route_request(document, 0, [point(*p) for p in via], zones_of(avoid)), None)


def in_metres(route):
    return shapely.LineString(PLANE.to_metres(np.array(route.line)))


def test_it_goes_round_the_town_and_is_scored_as_plan_scores_it(tmp_path):
    import_town(tmp_path)
    answer = found()
    assert in_metres(answer.safer).distance(shapely.Point(0, 0)) > TOWN_RADIUS_M + 50
    assert len(answer.safer.line) <= 10
    for route in (answer.own, answer.safer):
        (again := ShapeFile()).add_route("Again", route.line)
        flight = result_of(again.shapes, HEAVY).areas[0].flight
        assert route.fatalities_per_flight == pytest.approx(flight.fatalities_per_flight, rel=1e-4)
    assert answer.is_safer


def test_it_passes_downwind_of_the_town_under_a_parachute(tmp_path):
    import_town(tmp_path)
    chute = {"parachute": {"reliability": 1, "delay": 0.5, "sink": "3 m/s"}}
    answer = found(HEAVY | chute, wind="8 m/s", wind_from=0)
    assert in_metres(answer.safer).centroid.y < 0


def test_over_even_ground_none_is_offered(tmp_path):
    import_people(tmp_path, lambda east, north: 3000, cell_m=200, reach_m=30_000)
    answer = found()
    assert (answer.safer, answer.is_possible) == (None, True)
    assert answer.summary.startswith("No safer route was found")


def test_a_forced_detour_is_not_called_safer(tmp_path):
    import_people(tmp_path, lambda east, north: 3000, cell_m=200, reach_m=30_000)
    answer = found(avoid=field(-100, -2000, 100, 2000))
    assert in_metres(answer.safer).distance(shapely.box(-100, -2000, 100, 2000)) > 45
    assert not answer.is_safer
    assert "enters “Field”" in answer.summary
    assert "more risk" in answer.summary
    assert "more risk on the ground, and" in answer.notes[0]


def test_ground_with_no_data_is_not_preferred_unless_it_is_declared_empty(tmp_path):
    def suburb_and_gap(east, north):
        return np.where(north > 300, -1, np.maximum(town_per_km2(east, north), 1000))

    import_people(tmp_path, suburb_and_gap, cell_m=100, reach_m=12_000)
    answer = found()
    assert in_metres(answer.safer).bounds[3] < 300
    assert any("avoided ground" in note for note in answer.notes)
    raw = planned(routes(ENDS_M), HEAVY).as_json()
    raw["conditions"]["unknown_density"] = "1 /km2"
    answer = compare(route_request(parse_document(raw), 0, [], []), None)
    assert in_metres(answer.safer).bounds[3] > 300


def test_it_goes_round_an_airport_where_nobody_lives(tmp_path):
    import_people(tmp_path, lambda east, north: 0, cell_m=1000, reach_m=50_000)
    [salinas_m] = PLANE.to_metres(np.array([(-121.6063, 36.6628)]))
    answer = found(CAMERA, line=salinas_m + np.array(ENDS_M) * 1.3)
    assert in_metres(answer.safer).distance(shapely.Point(salinas_m)) > 1000
    assert "rough estimate of the traffic" in answer.summary


def test_it_does_not_leave_a_busy_sky_for_one_that_was_never_observed(tmp_path):
    passes = [
        report
        for number in range(60)
        for report in flight(f"a{number:05}", feet=200, at=(36.4 + 0.003 * number, -121.65))
    ]
    observed = {"observed": HOUR, "keep": box(36, -122, 36.505, -121)}
    import_files(write_csv(tmp_path / "sky.csv", passes), **observed)
    answer = found(CAMERA, hours="all", ground_elevation="0 m")
    assert "The search avoided sky that the traffic data does not cover." in answer.notes
    assert in_metres(answer.safer or answer.own).bounds[3] < 600


def test_it_keeps_out_of_a_prohibited_zone_but_may_pass_under_one(tmp_path):
    low, high = (field(west, -900, west + 500, 900)[0].figure.as_json() for west in (-1500, 1000))
    zones = (
        ed318_feature("Low", low),
        ed318_feature("High", high, lower=(500, "AGL"), upper=(900, "AGL")),
    )
    import_airspace(tmp_path, collection(*zones))
    answer = found()
    assert answer.summary.startswith("Your route enters Low (")
    # Half the corridor, and at 20 m/s a contingency volume of 7 + 20 + 20² / (2 × 9.81) m.
    assert in_metres(answer.safer).distance(shapely.box(-1500, -900, -1000, 900)) > 45 + 47
    assert "High" not in " ".join([answer.summary, *answer.notes])


def test_a_restricted_zone_on_the_own_route_stays_open_and_is_named(tmp_path):
    wall = field(-100, -9000, 100, 9000)[0].figure.as_json()
    import_airspace(tmp_path, collection(ed318_feature("Wall", wall, "REQ_AUTHORIZATION")))
    assert any(note.startswith("It needs permission for Wall") for note in found().notes)


def test_beside_an_unmeasured_stretch_estimates_stand_as_they_are():
    lattice = Lattice(PLANE, 0, 0, 100, rows=2, columns=4)
    unknown = Surface(lattice, np.array([[0.0, 0, 1, 1], [1, 1, 1, 1]]))
    measured = np.array([[3.0, 7, 0, 0], [0, 0, 0, 0]])
    least = least_where_unknown(measured, unknown, middles_m(lattice)[:4])
    assert least.tolist() == [[0, 0, 0, 0], [7, 7, 0, 0]]


def test_it_passes_the_fixed_points_and_keeps_a_reserve(tmp_path):
    import_town(tmp_path)
    answer = found(CAMERA | {"endurance": "13 min"}, via=[(-2000, -300)])
    assert in_metres(answer.safer).distance(shapely.Point(-2000, -300)) < 1
    assert 6.1 < answer.safer.length_km <= 0.8 * 13 * 0.6


def test_a_zone_may_eat_into_the_reserve_and_then_it_says_so():
    answer = found(CAMERA | {"endurance": "13 min"}, avoid=field(-50, -2000, 50, 2000))
    assert any("less than the usual reserve" in note for note in answer.notes)


def test_with_no_data_it_says_that_all_is_rough():
    assert "rough estimate of the people" in found().summary


def test_a_wall_wider_than_the_usual_search_is_gone_round():
    assert found(avoid=field(-50, -6000, 50, 6000)).safer.length_km == pytest.approx(13.6, rel=0.1)


def _ring():
    (ring := ShapeFile()).add_route("Ring", [point(*p) for p in _AROUND_THE_END])
    return ring.shapes


_AROUND_THE_END = [(2500, -500), (3500, -500), (3500, 500), (2500, 500), (2500, -500)]


@pytest.mark.parametrize(
    ("asked", "reason"),
    [
        ({"avoid": field(2900, -100, 3100, 100)}, "The end lies in “Field”"),
        ({"avoid": _ring()}, "The zones close every way from the start to the end"),
        ({"aircraft": CAMERA | {"endurance": "5 min"}}, "Even the straight line takes 10 min"),
        (
            {"aircraft": CAMERA | {"endurance": "11 min"}, "avoid": field(-50, -2000, 50, 2000)},
            "The quickest way round the zones takes 12.",
        ),
        ({"wind": "25 m/s", "wind_from": 90}, "cannot make its way there in a wind of 25 m/s"),
        ({"line": [(0, 0), (900, 0), (0, 900), (0, 0)]}, "ends where it starts"),
    ],
)
def test_no_route_is_explained(asked, reason):
    answer = found(**asked)
    assert answer.safer is None
    assert reason in answer.summary
