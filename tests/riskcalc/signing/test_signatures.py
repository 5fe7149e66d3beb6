"""A signature outlasts every honest journey of its record, and no edit."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from riskcalc import signing
from riskcalc.display.charts.area_map import area_map
from riskcalc.display.inputs import inputs_by_heading
from riskcalc.display.report.evidence import evidence
from riskcalc.document import parse_document
from riskcalc.document.stored import stored_document
from riskcalc.examples import examples
from riskcalc.results import Result, assess
from tests.support.documents import at, changed
from tests.support.flights import example
from tests.support.records import standings, statuses

RELEASED = Path(__file__).parents[2] / "releases" / "0.1.0"
AIR = examples()["valley-survey"].document.areas[0].flight.air.signed({"outline": "a"})


def numbers_in(data, path=""):
    if isinstance(data, float) and data:
        yield path[1:]
    elif isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            if "." not in str(key):
                yield from numbers_in(value, f"{path}.{key}")


def test_a_browser_or_the_database_may_respell_it():
    signature = signing.signature_of({"a": [2.0, -0.0, 1e22], "b": "é"})
    assert signing.verifies({"b": "é", "a": [2, 0, 10**22]}, signature)
    assert not signing.verifies({"b": "é", "a": ["2.0", 0, 10**22]}, signature)
    assert not signing.verifies({}, "é")


def test_with_no_key_nothing_verifies(settings):
    settings.SECRET_KEY = ""
    assert not AIR.is_genuine
    assert not AIR.signed().is_genuine


@settings(max_examples=25)
@given(st.sampled_from(list(numbers_in(AIR.model_dump(mode="json")))))
def test_no_figure_can_be_changed(path):
    raw = json.loads(AIR.model_dump_json())
    assert type(AIR).model_validate(raw).is_genuine
    edited = changed(raw, {path: at(raw, path) * (1 + 1e-12)})
    try:
        assert not type(AIR).model_validate(edited).is_genuine
    except ValueError:  # such as a share just over 1
        assert at(raw, path) == 1


def test_the_examples_need_no_key_and_warn_of_no_record():
    for each in examples().values():
        assert {check.status for check in each.result.records} <= {"example"}
    assert statuses(example({"uas.0.failure_rate": 1e-4}))["flight.air"] == "example"


@pytest.mark.parametrize(
    ("path", "value", "record"),
    [
        ("flight.air.band_m", 1e5, "flight.air"),
        ("flight.ground.data.source", "Another census", "flight.ground"),
        ("outline.leg.end_km", 3000 / 1e3, "flight.ground"),
    ],
)
def test_an_edited_example_is_declared(path, value, record):
    assert statuses(example({f"areas.0.{path}": value}))[record] == "unverified"


def test_a_value_of_ones_own_cannot_pass_for_an_assumption():
    entries = example().as_json()["assumed"]["entries"]
    entry = {"path": "uas.0.avoidance", "value": 0.99, "source": "The usual figure"}
    forged = example({"uas.0.avoidance": 0.99, "assumed.entries": [*entries, entry]})
    assert (standings(example(), "avoidance"), standings(forged, "avoidance")) == (
        {"assumed"},
        {"declared"},
    )
    codes = [[each.code for each in assess(x).warnings] for x in (example(), forged)]
    assert [each.count("declared_assumption") for each in codes] == [0, 1]


def test_a_smaller_helicopter_cannot_pass_for_an_assumption():
    path, entries = "conditions.helicopter.frontal_area", example().as_json()["assumed"]["entries"]
    entries = [each | {"value": "6 m2"} if each["path"] == path else each for each in entries]
    forged = example({path: "6 m2", "assumed.entries": entries})
    assert standings(forged, "size of crewed aircraft") == {"declared"}
    assert [w.path for w in assess(forged).warnings if w.code == "declared_assumption"] == [path]


def test_the_map_does_not_credit_a_publisher_with_an_edited_count():
    edited = example({"areas.0.flight.ground.cell_m": 1})
    drawn = area_map(edited, assess(edited))
    assert "(declared, not verified)" in drawn.credits
    assert drawn.subject == "Ground deaths per flight hour, not verified"


def test_the_records_of_the_first_release_are_declared():
    raw = json.loads((RELEASED / "measured-records.assessment.json").read_text())
    assert set(statuses(parse_document(raw)).values()) == {"unverified"}

    then = Result.model_validate_json((RELEASED / "measured-records.result.json").read_text())
    measured, declared, _ = evidence(stored_document(raw), then)
    assert (measured.inputs, "record not verified" in declared.inputs) == ("Nothing.", True)
    listed = str(inputs_by_heading(stored_document(raw), then))
    assert "Declared by the operator, and not verified" in listed
    assert ("Measured" in listed, "Counted from" in listed) == (False, False)
