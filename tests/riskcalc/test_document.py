import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from riskcalc.document import DocumentError, parse_document, read_document, write_document
from riskcalc.document.problems import dotted
from riskcalc.document.specs import Measure, Number, leaves_of
from riskcalc.results import assess
from tests.support.documents import (
    CASE_NAMES,
    REMOVE,
    document,
    problems,
    raw_document,
    sized_document,
)

NUMERIC = {
    dotted(path): spec
    for path, spec, _ in leaves_of(document())
    if isinstance(spec, Number | Measure) and path != ("target_fatality_rate",)  # it has a default
}


def read(text):
    return read_document(io.BytesIO(text.encode()))[0]


@pytest.mark.parametrize("path", NUMERIC)
def test_no_number_may_be_missing_blank_or_nonsense(path):
    for value in (REMOVE, None, "", " ", "many", True, [], float("nan"), "-1e6", "-1e6 m"):
        assert list(problems(raw_document(changes={path: value}))) == [path], value


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("uas.0.avoidance", 90, "from 0 to 1"),
        ("uas.0.glide_angle", "0 deg", "from 0.1 deg to 90 deg"),
        ("uas.0.mean_speed", 54, "unit is missing"),
        ("uas.0.wingspan", "3 kt", "not a unit of length"),
        ("areas.0.max_altitude", "0 ft", "above the lowest"),
        ("areas.0.max_altitude", "400 km", "to 30 km"),
        ("areas.0.size", "0 km2", "from 1 m²"),
        ("areas.0.fleet", [], "At least one"),
        ("areas.0.fleet.0.flight_hours", 0, "from 0.001"),
        ("areas.0.fleet.0.uas", "Kite", "No UAS type is named “Kite”"),
        ("areas.0.structures", REMOVE, "needed"),
        ("areas.0.structures", 0, "must be an object"),
        ("transient_aircraft", REMOVE, "needed"),
        ("transient_aircraft.0.areas", ["Colvile"], "No area is named “Colvile”"),
        ("transient_aircraft.0.areas", [], "applies to no area"),
        ("transient_aircraft.0.areas", "Colville", "must be a list"),
        ("transient_aircraft.0.area", ["Colville"], "Did you mean “areas”"),
        ("format", 3, "newer version"),
        ("name", "x" * 201, "at most 200"),
    ],
)
def test_an_impossible_value_is_an_error_at_its_field(path, value, message):
    found = problems(raw_document(changes={path: value}))
    assert list(found) == [path]
    assert message in found[path]


def test_all_problems_show_at_once():
    changes = {"uas.0.length": "", "areas.1.name": "Colville"}
    assert set(problems(raw_document(changes=changes))) == {
        "uas.0.length",
        "areas.0.name",
        "areas.1.name",
        "transient_aircraft.0.areas",
    }


def test_a_type_may_be_listed_only_once_in_an_area():
    changes = {"areas.0.fleet.1.uas": "ScanEagle"}
    assert "twice" in problems(raw_document("mixed-fleet", changes))["areas.0.fleet.1.uas"]


def test_the_message_names_the_place_in_words_and_by_path():
    with pytest.raises(DocumentError) as caught:
        document(changes={"areas.1.structures.height": "tall"})
    assert str(caught.value).startswith(
        "Area “Southeast Washington”, Building height (areas.1.structures.height): “tall” is not"
    )


def test_thousands_become_ambiguous_once_a_decimal_comma_is_used():
    path = "areas.0.structures.density"
    assert document(changes={path: "1,270 /mi2"}).areas[0].structures.density.number == 1270
    for text in ("1,270 /mi2", "1.270 /mi2"):
        found = problems(raw_document(changes={path: text, "uas.0.length": "1,5 m"}))
        assert "two ways" in found[path]


@pytest.mark.parametrize(
    ("sizes", "path"),
    [((201, 1, 1), "areas"), ((1, 201, 1), "transient_aircraft"), ((1, 1, 21), "uas")],
)
def test_lists_have_limits(sizes, path):
    assert "the limit is" in problems(sized_document(*sizes))[path]


def test_a_document_at_every_limit_is_assessed():
    result = assess(parse_document(sized_document(200, 200, 20, types_per_area=20)))
    # Two hundred times the Colville figure of the wildfire case.
    assert result.total.per_flight_hour.transient_collisions == pytest.approx(200 * 4.626416e-9)


@pytest.mark.parametrize("name", CASE_NAMES)
def test_a_written_document_reads_back_equal(name):
    assert read(write_document(document(name))) == document(name)


def test_a_file_edited_by_hand_gives_the_same_document():
    changes = {
        "uas.0.mean_speed": " 54 Knots",
        "uas.0.length": "1,5m",
        "uas.0.fleet_avoidance": "90 %",
    }
    text = json.dumps(raw_document(changes=changes)).replace('"wingspan"', '"Wingspan "')
    assert read(f"\n\n{text}\r\n") == document()


@pytest.mark.parametrize("text", ["[]", "3", '{"type": "FeatureCollection"}', '{"document": 1}'])
def test_other_json_is_said_not_to_be_an_assessment(text):
    with pytest.raises(InputError, match="not an assessment"):
        read(text)


def test_text_is_made_fit_to_store_and_print():
    assert document(changes={"name": " a\0b\x1b[2J\n\ud800 "}).name == "a b [2J"


@given(st.data())
def test_the_extremes_of_every_range_still_give_finite_results(data):
    def ends(spec):
        return spec.possible if isinstance(spec, Measure) else (spec.low, spec.high)

    changes = {
        path: data.draw(st.sampled_from(ends(spec)))
        for path, spec in NUMERIC.items()
        if "altitude" not in path
    }
    fatalities = assess(document(changes=changes)).total.expected.fatalities
    assert 0 <= fatalities < float("inf")


ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.text(max_size=8),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["name", "uas"]), inner)
    ),
    max_leaves=4,
)
STRUCTURE = ["format", "name", "uas", "areas", "areas.0.fleet", "transient_aircraft.0.areas"]


@given(st.sampled_from([*STRUCTURE, *NUMERIC]), ANY_JSON)
def test_any_value_anywhere_gives_a_result_or_a_one_line_message(path, value):
    try:
        outcome = assess(read(json.dumps(raw_document(changes={path: value})))).name
    except InputError as error:
        outcome = str(error)
    assert len(outcome.splitlines()) == 1
