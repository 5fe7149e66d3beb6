"""From a route to its application, in one command."""

import json

import pytest

from core.errors import FieldError, InputError
from riskcalc.display.application.form import application_form
from riskcalc.document import parse_document
from riskcalc.planning.sora_option import sora_block
from riskcalc.results import assess
from tests.support.airspace import import_airspace, openaip_record, square
from tests.support.applications import answers, files_in, opened, text_of
from tests.support.flights import CAMERA, import_people, point
from tests.support.ground import command
from tests.support.town import coarse

pytestmark = pytest.mark.usefixtures(coarse.__name__)
SORA = "urban=no,vlos=yes,assemblies=up_to_400k,pilot=36.5,-121.5"


@pytest.fixture
def plan(db, tmp_path):
    route, aircraft, out = (tmp_path / name for name in ("route.geojson", "uas.json", "out.zip"))
    line = [point(-20, 0), point(20, 0)]
    route.write_text(json.dumps({"type": "LineString", "coordinates": line}))
    aircraft.write_text(json.dumps(CAMERA | {"wingspan": "0.9 m"}))

    def run(*options):
        command("plan", route, "--aircraft", aircraft, "--application", out, *options)
        return files_in(out.read_bytes())

    return run


def test_the_data_fills_the_form_and_what_is_assumed_or_simulated_says_so(plan, tmp_path):
    import_people(tmp_path, lambda east, north: 300, cell_m=200, reach_m=8000, simulated=True)
    zones = [openaip_record("Made-up CTR", square(36.4, -121.6, 36.6, -121.4))]
    import_airspace(tmp_path, zones)
    files = plan("--sora", SORA, "--population", "People")
    word = opened(files)
    assert "☒ Sparsely populated: up to 500" in answers(word, "#2.1")[0]
    [airspace] = answers(word, "#4.1")
    assert [box.split()[0] for box in airspace.split("☒")[1:]] == ["D", "CTR"]
    assert "☒ ARC-d" in answers(word, "#4.2")[0]
    assert "☒ VLOS" in answers(word, "2.4")[0]
    assert "☒ Yes" in answers(word, "#8.2")[0]
    assert answers(word, "#1.1")[1] == "Remote pilot at 36.50000°, -121.50000°."
    assert b"remote pilot" in files["volumes.kml"]
    assert answers(word, "#1.3")[0] == "120.0 m (assumed)"
    assert answers(word, "3.6")[0].startswith("20.0 m/s (38.9 kt) (assumed)")
    assert "Simulated population" in text_of(word.sections[0].header._element)
    assert "must not be filed" in text_of(word.element.body)
    assert "not verif" not in text_of(word.element.body)

    assert "for the EU’s rules, which do not apply" in text_of(word.element.body)

    edited = json.loads(files["assessment.json"])
    edited["areas"][0]["flight"]["rules"] = {"cargo": "drops"}
    edited["areas"][0]["flight"]["sora_data"]["people"]["peak_per_km2"] = 3
    document = parse_document(edited)
    form = application_form(document, assess(document))
    assert any("could not verify" in caution for caution in form.cautions)
    [reasoning] = [f.answer for each in form.sections for f in each.fields if f.number == "#2.3"]
    assert "Declared by the operator, and not verified" in reasoning
    ticks = {f.number: [b.label for b in f.boxes if b.is_ticked] for f in form.sections[1].fields}
    assert (ticks["2.5"], ticks["2.6"]) == (["No"], ["Yes"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "--application: It needs --sora"),
        (("--sora", "urban=perhaps"), "--sora: urban: "),
        (("--sora", "urban=no"), r"no answer to: .*\(max_population_density\).*\(vlos\)"),
    ],
)
def test_what_is_lacking_is_named(plan, options, message):
    with pytest.raises(InputError, match=message):
        plan(*options)


def test_a_value_may_hold_commas():
    typed = "M1A=low, m1a-justification=Farms, and no crowds,observers=1,2; 3,4,speed=8 m/s"
    assert sora_block(typed) == {
        "airspace": {},
        "mitigations": {"m1a": "low", "m1a_justification": "Farms, and no crowds"},
        "crew": {"observers": [{"latitude": 1, "longitude": 2}, {"latitude": 3, "longitude": 4}]},
        "volume": {"speed": "8 m/s"},
    }


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("urbn=no", "Did you mean urban"),
        ("urban", "one value"),
        ("urban=yes,urban=no", "one value"),
        ("confirmed=x", "not one of"),
        ("pilot=here", "pilot: "),
        ("pilot=1,2;3,4", "room for 1"),
        ("x" * 20_001, "at most"),
    ],
)
def test_bad_answers_are_refused(typed, message):
    with pytest.raises(FieldError, match=message):
        sora_block(typed)
