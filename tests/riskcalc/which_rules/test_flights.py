"""From a shape and data to the finding, and to where it shows."""

import numpy as np
import pytest

from riskcalc.display.text import result_as_text
from riskcalc.display.which_rules import finding
from riskcalc.document import DocumentError, parse_document
from riskcalc.document.catalogue import aircraft_named
from riskcalc.document.flight.basis import basis_of
from riskcalc.editor.calculation import calculate
from riskcalc.editor.filling import values_of
from riskcalc.exports import FORMATS, Subject
from riskcalc.results import assess
from tests.support.flights import CAMERA, example, field, import_people, planned, routes
from tests.support.pdfs import pages_of
from tests.support.town import coarse  # noqa: F401

pytestmark = pytest.mark.usefixtures("coarse", "db")
BAVARIA, KENYA, WALES, ALBERTA = (11.1, 48.6), (36.2, -0.5), (-3.7, 52.3), (-111.3, 51.2)
ANSWERS = {"sight": "in_sight", "people": "beyond_30_m", "cargo": "none"}
AIRSPACE_DATA = {
    **dict.fromkeys(("dataset", "dataset_id", "source", "licence"), "Made up"),
    **dict.fromkeys(("dataset_version", "area_km2", "covered_share"), 1),
    "simulated": False,
    "as_of": "2026-12-01",
    "updated": "2026-12-01T00:00Z",
}
CONTROL_ZONE = {
    "name": "Made up",
    "kind": "ctr",
    "floor": {"reference": "ground"},
    "ceiling": {"reference": "unlimited"},
    "share": 0.2,
}


def answering(document, aircraft=None, **answers):
    raw = document.as_json()
    raw["areas"][0]["flight"]["rules"] = answers
    raw["uas"][0] |= aircraft or {}
    return parse_document(raw)


def rules_of(document):
    return assess(document).areas[0].rules


def fits(document):
    return {route.key: route.fit for route in rules_of(document).jurisdictions[0].routes}


def test_an_eu_flight_from_no_answer_to_a_fit():
    document = planned(field(origin=BAVARIA), CAMERA | {"mass": "3.5 kg"}, max_altitude="100 m")
    assert finding(rules_of(document)) == (
        "In Germany, open category A3 may fit, with no SORA: 4 things to confirm."
    )
    assert "rules" not in document.as_json()["areas"][0]["flight"]

    answered = answering(document, {"class_label": "C2"}, **ANSWERS)
    result, line = assess(answered), "In Germany, open category A2 fits, with no SORA."
    assert result.total == assess(document).total
    assert calculate(values_of(answered)).result.areas[0].rules == result.areas[0].rules
    text = " ".join(result_as_text(answered, result).split())
    assert [x for x in (line, "UAS.OPEN.030(1)", "20 December 2026") if x not in text] == []
    pages = pages_of(FORMATS["pdf"].write(Subject(answered, result)))
    assert "A2 fits" in pages[0]
    assert any("UAS.OPEN.030(1)" in page for page in pages)


def test_a_condition_near_its_limit_says_that_it_rests_on_an_estimate():
    # The catalogue estimates this one's span at 3.2 m, and the limit is 3 m.
    document = planned(field(origin=BAVARIA), aircraft_named("Agras T25"))
    text = " ".join(result_as_text(document, assess(document)).split())
    assert "on an estimate in the catalogue). It is 3.2 m." in text


def test_an_assumed_height_is_not_a_fact():
    document = planned(field(origin=BAVARIA), CAMERA | {"class_label": "C2"})
    [route, *_] = rules_of(answering(document, **ANSWERS)).jurisdictions[0].open_routes
    assert route.key == "a2"
    assert [each.settled_by for each in route.that_are("unknown")] == ["areas.0.max_altitude"]


@pytest.mark.parametrize(
    ("origin", "words"),
    [
        (KENYA, "The rules of Kenya are not covered here."),
        (WALES, "air risk class is not the UK's"),
        (ALBERTA, "not covered here. Out of sight, Level 1 Complex (away from people) may fit"),
        ((55.5, -21.15), "In Reunion, open category"),
        ((165.3, -21.3), "The rules of New Caledonia are not covered"),
        ((179.999, -16.8), "The rules of Fiji are not covered"),
        ((-35, 30), "The country is not known."),
    ],
)
def test_the_place_suggests_the_rules(origin, words):
    assert words in finding(rules_of(planned(field(origin=origin), CAMERA)))


def test_the_operator_may_choose_other_rules():
    document = planned(field(origin=KENYA), CAMERA)
    chosen = rules_of(answering(document, jurisdiction="eu"))
    assert finding(chosen).startswith("By EU rules, as you chose, open category")
    with pytest.raises(DocumentError, match=r"rules\.jurisdiction"):
        answering(document, jurisdiction="atlantis")


def test_a_flight_across_a_border_is_judged_on_both_sides():
    rules = rules_of(planned(field(-500, -6000, 500, 6000, origin=(-108, 49)), CAMERA))
    assert {each.key for each in rules.jurisdictions} == {"us", "canada"}
    assert finding(rules).startswith("It crosses a border.")


def test_beside_a_border_nothing_fits_until_the_rules_are_chosen():
    document = planned(field(origin=(-108, 48.98)), CAMERA, max_altitude="50 m")
    answers = ANSWERS | {"airspace": "uncontrolled"}
    assert fits(answering(document, **answers))["part_107"] == "may_fit"
    assert fits(answering(document, **answers, jurisdiction="us"))["part_107"] == "fits"


@pytest.mark.parametrize(
    ("people", "away_m", "category"), [(30, 1500, 3), (120, 900, 3), (120, 700, 4), (9, 0, 1)]
)
def test_part_108_measures_from_the_line_flown(tmp_path, people, away_m, category):
    def per_km2(east, north):  # a LandScan cell at 36.5° north is 6,903 m²
        return np.where((abs(east) < 50) & (abs(north - away_m - 25) < 1), people / 0.006903, 0)

    import_people(tmp_path, per_km2, reach_m=2500)
    document = planned(routes([(-300, 0), (300, 0)]), CAMERA, corridor_width="600 m")
    assert rules_of(document).jurisdictions[0].part_108.category == category


@pytest.mark.parametrize(
    ("per_km2", "grid", "away", "sparse"),
    [
        (lambda east, _: np.where(east > 1450, 900, 3), {}, "met", "met"),
        (lambda east, _: np.where(east > 1200, 900, 20), {}, "not_met", "met"),
        (lambda *_: 39, {}, "not_met", "not_met"),
        # One house, which a square kilometre would smooth away.
        (lambda east, north: np.where(np.hypot(east, north) < 50, 200, 0), {}, *["unknown"] * 2),
        (lambda *_: 3, {"reach_m": 800}, "unknown", "met"),
        (lambda *_: 3, {"cell_m": 2500}, "unknown", "unknown"),
        (None, {}, "unknown", "unknown"),
    ],
)
def test_only_sound_data_settles_canadas_densities(tmp_path, per_km2, grid, away, sparse):
    if per_km2:
        import_people(tmp_path, per_km2, **{"reach_m": 2500} | grid)
    [canada] = rules_of(answering(planned(field(), CAMERA), jurisdiction="canada")).jurisdictions
    assert [route.conditions[1].state for route in canada.routes[1:3]] == [away, sparse]


def test_a_document_without_the_measurement_still_opens():
    raw = planned(field(), CAMERA).as_json()
    del raw["areas"][0]["flight"]["ground"]["surroundings"]
    document = parse_document(raw)
    assert finding(rules_of(document)).startswith("The country is not known.")
    assert fits(answering(document, jurisdiction="us"))["part_107"] == "may_fit"


@pytest.mark.parametrize(
    ("record", "state"),
    [
        ({"uncontrolled_share": 1, "unknown_share": 0}, "met"),
        ({"uncontrolled_share": 0.9, "unknown_share": 0.1}, "unknown"),
        ({"uncontrolled_share": 1, "unknown_share": 0, "proviso": "High ground."}, "unknown"),
        ({"zones": [CONTROL_ZONE]}, "unknown"),
        ({"zones": [CONTROL_ZONE | {"is_certain": True}]}, "not_met"),
    ],
)
def test_the_airspace_data_answers_where_it_is_sure(record, state):
    raw = example({"areas.0.flight.rules": {"jurisdiction": "canada"}}).as_json()
    basis = basis_of(example(), example().areas[0], "airspace")
    raw["areas"][0]["flight"]["airspace"] = {"basis": basis, "data": [AIRSPACE_DATA], **record}
    away = rules_of(parse_document(raw)).jurisdictions[0].routes[1]
    assert [c.state for c in away.conditions if "airspace" in c.requirement] == [state]
