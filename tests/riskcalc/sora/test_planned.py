"""A planned flight's SORA, from made-up data."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from core.geo.regions import Box
from core.geo.shapes.waypoints import Waypoint
from core.geo.shapes.writing import as_kml
from riskcalc.display.methods import rule_sets
from riskcalc.display.sora.maps import sora_drawings
from riskcalc.display.sora.panel import panels
from riskcalc.document import DocumentError, parse_document
from riskcalc.document.sora.answers import is_confirmed, settled
from riskcalc.document.stored import stored_document
from riskcalc.editor.calculation import calculate
from riskcalc.editor.filling import values_of
from riskcalc.editor.workspace.steps import steps_of
from riskcalc.planning.measuring import measured_document
from riskcalc.results import assess
from riskcalc.results.sora.outcome import distances
from tests.riskcalc.sora.support import AREA, SORA, UAS, sora_of
from tests.support.airspace import faa_feature, import_airspace
from tests.support.documents import REMOVE, changed
from tests.support.flights import CAMERA, NO_FLY_AWAYS, import_people, planned, point, routes

pytestmark = pytest.mark.django_db
# At 100 m, it has EASA's worked volumes: 22.1 m out and 113.1 m high. No airfield is within 5 km.
AIRCRAFT = CAMERA | NO_FLY_AWAYS | {"max_speed": "10 m/s"}
ANSWERED = {"airspace": {"urban": False}, "vlos": False, "assemblies": "under_40k"}
COVERS = Box(36, -122, 37, -121)


def edited(document, changes):
    return measured_document(changed(document.as_json(), changes), None)


def begun(sora=ANSWERED):
    flight = planned(routes([(-500, 0), (500, 0)]), AIRCRAFT, max_altitude="100 m")
    return edited(flight, {SORA: sora})


def panel_of(document):
    return panels(document, assess(document))[0]


def strip(south_m, north_m):
    corners = [(-900, south_m), (900, south_m), (900, north_m), (-900, north_m), (-900, south_m)]
    return {"type": "Polygon", "coordinates": [[point(*each) for each in corners]]}


@pytest.fixture
def people(tmp_path):
    """20 per km², but 2,000 in a town that starts 400 m north of the route."""

    def per_km2(east, north):
        return np.where((north > 400) & (north < 1400) & (abs(east) < 500), 2000, 20)

    import_people(tmp_path, per_km2, cell_m=100, reach_m=7000)


@pytest.fixture
def open_sky(tmp_path):
    import_airspace(tmp_path, [faa_feature("Far off", strip(3000, 4000))], covers=COVERS)


def test_with_no_data_nothing_is_guessed_and_the_risk_still_shows():
    document = begun()
    result = assess(document)
    assert (result.sora, result.areas[0].sora) == (None, None)
    assert result.judgement.ground.estimate > 0
    panel = panel_of(document)
    asked = {name for name, field in panel.for_scripts["fields"].items() if field.get("why")}
    assert asked == {*panel.for_scripts["fields"]} - {"buffer_method"}
    assert [piece.arc for piece in panel.pieces] == ["Unknown"]

    answers = dict.fromkeys(("airport_environment", "controlled", "transponder_zone"), False)
    typed = {f"{SORA}.airspace.{name}": answer for name, answer in answers.items()}
    assert sora_of(edited(document, typed))[0] is None
    found, _ = sora_of(edited(document, typed | {f"{SORA}.max_population_density": "40 /km2"}))
    assert (found.sail, found.containment) == ("II", None)


def test_the_data_gives_the_densities_and_the_air_class(people, open_sky):
    document = begun()
    data, (found, warnings) = document.areas[0].flight.sora_data, sora_of(document)
    assert data.peak_per_km2 == pytest.approx(20, rel=0.01)
    # The town's 1 km², in a ring of 90.8 km².
    assert data.adjacent_per_km2 == pytest.approx(20 + 1980 / 90.8, rel=0.02)
    assert (found.igrc, found.initial_arc, found.sail, found.containment) == (3, "b", "II", "low")
    assert [*warnings] == ["unconfirmed"]
    assert parse_document(document.as_json()) == calculate(values_of(document)).document == document


def test_a_town_is_never_inferred(people, open_sky):
    document = begun(ANSWERED | {"airspace": {}})
    assert (sora_of(document)[0], panel_of(document).pieces[0].arc) == (None, "ARC-b or ARC-c")


def test_it_follows_an_edit_and_the_confirmation_lapses(people, open_sky):
    document = begun()
    document = edited(document, {f"{SORA}.confirmed": panel_of(document).key})
    assert sora_of(edited(document, {f"{UAS}.failure_rate": 1e-3}))[1] == {}
    stored = stored_document(json.loads(json.dumps(document.as_json(), sort_keys=True)))
    assert is_confirmed(stored.areas[0])
    higher = edited(document, {f"{AREA}.max_altitude": "600 m"})  # its buffer reaches the town
    found, warnings = sora_of(higher)
    assert (found.igrc, found.initial_arc) == (5, "c")
    assert "have changed" in warnings["unconfirmed"]
    assert "not yet confirmed" in rule_sets(higher, assess(higher))[-1].finding
    with pytest.raises(DocumentError, match="sora_data"):
        parse_document(changed(document.as_json(), {f"{UAS}.max_speed": "20 m/s"}))
    assert edited(document, {SORA: REMOVE}).areas[0].flight.sora_data is None


@pytest.mark.parametrize(
    ("zones", "arcs"),
    [
        # The corridor ends 50 m out and 100 m up, and the contingency volume 72 m and 113 m.
        ([faa_feature("Beside", strip(60, 900))], ["d"]),
        ([faa_feature("Beside", strip(80, 900))], ["b"]),
        ([faa_feature("Above", strip(-900, 900), "E", (350, "FT", "SFC"))], ["c"]),
        ([faa_feature("Around", strip(-900, 900), "E")], ["c"]),
        (
            [
                faa_feature("Above", strip(-900, -20), "C", (350, "FT", "SFC")),
                faa_feature("Beside", strip(60, 900)),
            ],
            ["d", "c"],
        ),
    ],
)
def test_the_highest_piece_of_the_operational_volume_wins(people, tmp_path, zones, arcs):
    import_airspace(tmp_path, zones, covers=COVERS)
    document = edited(begun(), {f"{AREA}.flight.ground_elevation": "0 m"})
    assert [piece.arc for piece in panel_of(document).pieces] == [f"ARC-{arc}" for arc in arcs]
    assert sora_of(document)[0].initial_arc == arcs[0]


def test_overruling_the_data_downward_is_warned_of(people, tmp_path):
    import_airspace(tmp_path, [faa_feature("Around", strip(-900, 900))], covers=COVERS)
    document = begun()
    for change in ({"airspace.controlled": False}, {"max_population_density": "4 /km2"}):
        changes = {f"{SORA}.{name}": value for name, value in change.items()}
        assert "edited_by_hand" in sora_of(edited(document, changes))[1]


def test_a_closed_zone_in_the_margin_is_warned_of(people, tmp_path):
    import_airspace(tmp_path, [faa_feature("P-1", strip(60, 900), "P")], covers=COVERS)
    assert "P-1" in sora_of(begun())[1]["closed_airspace"]


def test_a_crowd_that_was_told_of_elsewhere_is_not_passed_over(people, open_sky):
    document = edited(begun(), {f"{AREA}.flight.rules": {"people": "crowd"}})
    assert "over a crowd" in sora_of(document)[1]["contradicted"]


@pytest.mark.parametrize(
    ("sight", "tactical"), [("in_sight", "vlos"), ("observers", "vlos"), ("within_1_km", "low")]
)
def test_the_rules_question_on_sight_answers_sora_too(people, open_sky, sight, tactical):
    unasked = {"airspace": {"urban": False}, "assemblies": "under_40k"}
    document = edited(planned(routes([(-20, 0), (20, 0)]), AIRCRAFT), {SORA: unasked})
    assert panel_of(document).why == "It needs 1 more answer from you."
    answered = edited(document, {f"{AREA}.flight.rules": {"sight": sight}})
    assert sora_of(answered)[0].tactical_mitigation == tactical
    shown = steps_of(values_of(answered), "0").shown
    names = [each.name.rpartition(".")[2] for part in shown.values() for each in part]
    assert (names.count("sight"), names.count("vlos")) == (1, 0)


def test_out_of_sight_for_sora_is_out_of_sight_for_the_rules():
    [rules] = assess(begun()).areas[0].rules.jurisdictions
    assert rules.lightest == "waiver"


def test_a_density_that_was_not_verified_is_not_called_counted(people, open_sky):
    def why(document):
        [area] = rule_sets(document, assess(document))[-1].areas
        return next(row[2] for row in area.tables[0].rows if row[0].startswith("Intrinsic"))

    document = begun()
    assert "(counted)" in why(document)
    lowered = changed(document.as_json(), {f"{AREA}.flight.sora_data.people.peak_per_km2": 3})
    assert "(declared, and not verified)" in why(parse_document(lowered))


def test_no_town_over_a_dense_one_is_warned_of(tmp_path, open_sky):
    import_people(tmp_path, lambda east, north: 3000, cell_m=100, reach_m=1500)
    assert "3,000 people per km² beside" in sora_of(begun())[1]["contradicted"]


def test_a_typed_peak_below_the_flights_own_average_is_warned_of(open_sky):
    document = begun(ANSWERED | {"max_population_density": "4 /km2"})
    assert "low_peak" in sora_of(edited(document, {"conditions.unknown_density": "400 /km2"}))[1]
    assert "low_peak" not in sora_of(edited(document, {"conditions.unknown_density": "4 /km2"}))[1]


def test_a_footprint_partly_outside_the_data_has_no_peak(tmp_path, open_sky):
    import_people(tmp_path, lambda east, north: 20, reach_m=600)
    reason = panel_of(begun()).for_scripts["fields"]["max_population_density"]["why"]
    assert reason.startswith("The data covers only")


def test_the_aircrafts_parachute_sets_the_buffer(people, open_sky):
    chute = {"reliability": 0.9, "delay": 2, "sink": "4 m/s"}
    document = edited(begun(), {f"{UAS}.parachute": chute, "conditions.wind": "8 m/s"})
    assert sora_of(document)[0].buffer_m == pytest.approx(10 * 2 + 8 * 113.1 / 4, abs=0.05)


def test_the_kml_has_the_crew_beside_the_volumes(people, open_sky):
    crew = {
        "pilot": {"latitude": 36.5, "longitude": -121.5},
        "observers": [{"latitude": 36.501, "longitude": -121.504}],
    }
    document = begun(ANSWERED | {"crew": crew})
    kml = ElementTree.fromstring(as_kml("SORA", sora_drawings(document, assess(document))))
    marks = {m.findtext("{*}name").split(": ")[1]: m for m in kml.iterfind(".//{*}Placemark")}
    assert [
        marks[who].findtext("{*}Point/{*}coordinates") for who in ("remote pilot", "observer 1")
    ] == ["-121.500000,36.500000", "-121.504000,36.501000"]
    # KML writes opacity, blue, green and red.
    zones = "flight geography", "contingency volume", "ground risk buffer"
    colours = [marks[zone].findtext(".//{*}PolyStyle/{*}color") for zone in zones]
    assert colours == ["6650b93f", "6633ddff", "664d48e5"]
    with pytest.raises(DocumentError, match=r"sora\.crew"):
        edited(document, {f"{SORA}.crew.pilot.latitude": 91})


def test_the_volumes_take_a_missions_own_height_and_speed_over_lower_typed_ones():
    [route] = routes([(-500, 0), (500, 0)])
    mission = replace(route, height_m=100, waypoints=(Waypoint(0, 100, 10), Waypoint(1000, 40, 5)))
    flight = planned([mission], AIRCRAFT, max_altitude="50 m")
    slow = edited(flight, {SORA: ANSWERED | {"volume": {"speed": "3 m/s"}}})
    [area] = slow.areas
    far = distances(slow.uas, area, settled(slow, area))
    assert (far.contingency_width_m, far.contingency_top_m) == pytest.approx((22.1, 113.1), abs=0.1)
