"""A planned flight as a document: what is assumed, and what outdates its measurements."""

import copy
import io
import json

import pytest

from core.errors import InputError
from riskcalc.document import read_document, write_document
from riskcalc.document.catalogue import aircraft_named, catalogue
from riskcalc.document.flight.assumptions import CONDITIONS, Rule
from riskcalc.document.parsing import parse_unmeasured
from riskcalc.document.problems import dotted
from riskcalc.editor.calculation import calculate
from riskcalc.editor.filling import values_of
from riskcalc.results import assess
from tests.support.documents import REMOVE, changed, problems, raw_document
from tests.support.flights import example

FOUR_FIGURES = {
    "name": "Own",
    "kind": "vtol",
    "mass": "12 kg",
    "wingspan": "3 m",
    "max_speed": "28 m/s",
}


def flying(aircraft):
    """The example's route, with nothing else given."""
    area = {key: example().as_json()["areas"][0][key] for key in ("name", "size", "outline")}
    area |= {"fleet": [{"uas": aircraft["name"]}], "flight": {}}
    return {
        "format": 2,
        "name": "Bare",
        "uas": [aircraft],
        "areas": [area],
        "transient_aircraft": [],
    }


def test_four_figures_are_enough_and_all_else_is_listed():
    raw = flying(FOUR_FIGURES)
    before, document = copy.deepcopy(raw), parse_unmeasured(raw)
    assumed = {dotted(path): spec.show(v) for path, (_, spec, v) in document.assumptions().items()}
    assert raw == before
    assert (
        assumed.items()
        >= {
            "uas.0.failure_rate": "0.01 per hour",
            "uas.0.mean_speed": "21 m/s",
            "uas.0.avoidance": "0",
            "areas.0.max_altitude": "120 m",
            "conditions.hours": "7-19",
            "conditions.wind": "12 m/s",
            "conditions.broadcast_share": "0.5",
        }.items()
    )
    assert not {f"uas.0.{field}" for field in FOUR_FIGURES} & assumed.keys()
    assert document.areas[0].fleet[0].flight_hours == pytest.approx(33_560 / 21 / 3600, rel=0.01)


@pytest.mark.parametrize(
    ("field", "blank"),
    [
        ("kind", {"kind"}),
        ("mass", {"mass"}),
        ("wingspan", {"wingspan"}),
        ("max_speed", {"mean_speed"}),
    ],
)
def test_none_of_the_four_is_assumed(field, blank):
    raw = changed(flying(dict(FOUR_FIGURES)), {f"uas.0.{field}": REMOVE})
    assert problems(raw, parse_unmeasured).keys() == {f"uas.0.{each}" for each in blank}


def test_a_logbook_gives_the_failure_rate():
    logged = FOUR_FIGURES | {"logbook_hours": 4000, "logbook_crashes": 2}
    assert parse_unmeasured(flying(logged)).uas[0].failure_rate == 5e-4


def test_an_area_of_the_thesis_assumes_nothing():
    raw = raw_document(
        changes={"format": 2, "uas.0.failure_rate": REMOVE, "areas.0.pedestrians": REMOVE}
    )
    assert problems(raw).keys() == {"uas.0.failure_rate", "areas.0.pedestrians"}


def test_a_saved_flight_keeps_what_was_assumed_then(monkeypatch):
    text, before = write_document(example()), assess(example())
    monkeypatch.setitem(CONDITIONS, "share_outdoors", Rule(0.3, "A later release", (0.2, 0.6)))
    after = assess(read_document(io.BytesIO(text.encode()))[0])
    # The value can no longer be told from one of the operator's own, and is listed as that.
    told = {"warnings", "inputs"}
    assert after.model_dump(exclude=told) == before.model_dump(exclude=told)


def test_the_form_gives_back_the_same_flight_with_its_assumptions_blank():
    values = values_of(example())
    again = calculate(values)
    assert (values.get("conditions.wind"), values.get("uas.0.failure_rate")) == ("", "0.001")
    assert (again.document, again.measured) == (example(), {})


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("uas.0.mass", "20 kg"),
        ("uas.0.kind", "rotary"),
        ("uas.0.glide_angle", "45 deg"),
        ("areas.0.max_altitude", "300 m"),
        ("areas.0.flight.ground_elevation", "2000 ft"),
        ("conditions.wind", "2 m/s"),
        ("conditions.hours", "22-6"),
    ],
)
def test_an_edit_that_outdates_a_measurement_gives_no_result(path, value):
    found = problems(changed(example().as_json(), {path: value}))
    assert "changed after the measurement" in found[path]


def test_a_moved_route_outdates_it_but_another_unit_does_not():
    raw = example().as_json()
    raw["areas"][0]["outline"]["leg"]["line"][1][0] += 0.01
    assert list(problems(raw)) == ["areas.0.outline"]
    assert example({"areas.0.max_altitude": "393.701 ft"}).areas[0].max_altitude.unit.symbol == "ft"


@pytest.mark.parametrize(
    ("path", "value", "at"),
    [
        ("format", 1, "format"),
        ("areas.0.flight.ground", REMOVE, "areas.0.flight.ground"),
        ("areas.0.flight.ground.modes.glide", REMOVE, "areas.0.flight.ground"),
        ("areas.0.flight.ground.modes.glide.residents", [[0, 0, -1]], "areas.0.flight.ground"),
        ("areas.0.flight.air.estimate.speeds_m_s", {}, "areas.0.flight.air"),
        ("areas.0.outline", REMOVE, "areas.0.name"),
        ("areas.0.min_altitude", "-10 m", "areas.0.min_altitude"),
        (
            "areas.0.pedestrians",
            {"density": "1 /km2", "fatality_rate": 1},
            "areas.0.pedestrians.density",
        ),
        ("conditions.hours", "dawn", "conditions.hours"),
        ("conditions.visitors", "0 /km2", "conditions.visitors"),
        ("conditions", [], "conditions"),
        ("assumed", {"entries": 1}, "assumed"),
        (
            "uas.0.parachute",
            {"reliability": 1, "delay": 1, "sink": "4 m/s", "lethality": 0.1},
            "uas.0.parachute.evidence",
        ),
    ],
)
def test_what_does_not_fit_is_refused_at_its_field(path, value, at):
    assert list(problems(changed(example().as_json(), {path: value}))) == [at]


def test_every_aircraft_in_the_catalogue_can_be_flown_and_names_its_source():
    types = [parse_unmeasured(flying(dict(each.values))).uas[0] for each in catalogue()]
    masses = [uas.mass.si for uas in types]
    assert (len(types) >= 20, min(masses), max(masses) > 90) == (True, 0.249, True)
    assert {uas.kind for uas in types} == {"rotary", "fixed_wing", "vtol"}
    assert all(len(uas.source) > 20 and uas.mean_speed.si <= uas.max_speed.si for uas in types)
    assert "failure_rate" not in json.dumps([each.values for each in catalogue()])


def test_the_catalogue_takes_any_spelling_that_names_one_aircraft():
    assert aircraft_named("dji-mini4pro") == aircraft_named("Mini 4") == catalogue()[0].values
    for name, hint in (
        ("Agras", "T25” or “DJI Agras T40"),
        ("DJI Mimi 4 Pro", "Mini 4"),
        ("", "no one"),
    ):
        with pytest.raises(InputError, match=hint):
            aircraft_named(name)
