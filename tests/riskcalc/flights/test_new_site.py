"""`uasrisk plan` on a site with no data and no network: rough answers, sane and labelled."""

import json
import re
import socket
import zipfile

import ironcalc
import pytest

from riskcalc.document import parse_document
from riskcalc.document.sora.answers import open_questions, settled
from riskcalc.planning.measuring import measured_document
from riskcalc.results import assess
from tests.riskcalc.exports.test_workbook import exported, of_the_site, rates
from tests.support.documents import changed
from tests.support.flights import CAMERA, field, planned
from tests.support.ground import command

pytestmark = pytest.mark.django_db
# A city centre, a desert and a large airport, as latitude and longitude.
CONTINENTS = {
    "North America": ((40.758, -73.985), (40.9, -113.4), (33.6367, -84.428)),
    "Africa": ((-1.286, 36.82), (23, 10), (-26.139, 28.246)),
    "Asia": ((35.69, 139.7), (20, 51), (25.2528, 55.3644)),
}


@pytest.fixture
def plan(tmp_path, monkeypatch):
    def refuse(*args):
        pytest.fail("It reached for the network.")

    monkeypatch.setattr(socket.socket, "connect", refuse)

    def at(latitude, longitude, *options):
        ends = [[longitude - 0.004, latitude], [longitude + 0.004, latitude]]
        path = tmp_path / "route.geojson"
        path.write_text(json.dumps({"type": "LineString", "coordinates": ends}))
        return command("plan", path, "--aircraft", "Mavic 3 Enterprise", *options)

    return at


@pytest.mark.parametrize("continent", CONTINENTS)
def test_a_city_a_desert_and_an_airport(plan, continent):
    city, desert, airport = results = [
        json.loads(plan(*place, "--json")) for place in CONTINENTS[continent]
    ]
    for result in results:
        assert {"unknown_ground", "rough_traffic"} <= {each["code"] for each in result["warnings"]}
        for rate in (result["judgement"]["ground"], result["judgement"]["air"]):
            assert (rate["is_rough"], rate["verdict"] == "met") == (True, False)
            assert 0 < rate["low"] * 5 < rate["estimate"] < rate["high"] / 5

    def estimates(side):
        return [result["judgement"][side]["estimate"] for result in results]

    assert 5000 < city["areas"][0]["flight"]["people_per_km2"] < 80_000
    assert desert["areas"][0]["flight"]["people_per_km2"] < 10
    # 0.01 crashes an hour, 15% outdoors and 1 to 4 m², among 5,000 to 80,000 people per km².
    in_city, in_desert, _ = estimates("ground")
    assert 7e-6 < in_city < 5e-4
    assert in_desert < 1e-7
    in_city, in_desert, at_airport = estimates("air")
    assert in_desert < in_city < at_airport / 10
    assert 1e-5 < at_airport < 0.1
    assert in_desert < 1e-6
    assert (city["verdict"], airport["verdict"]) == ("missed", "missed")
    assert desert["judgement"]["ground"]["verdict"] == "not_shown"


def test_the_text_calls_both_rough_and_gives_the_remedy(plan):
    text = " ".join(plan(*CONTINENTS["Africa"][0]).split())
    assert "misses both targets, on a rough estimate." in text
    assert len(re.findall(r"A rough estimate, \S+ times the target", text)) == 2
    assert "Get data on the people and the traffic." in text
    assert "fly over fewer people and further from airfields" in text
    assert "show a failure rate" not in text
    assert text.endswith("add --fetch. Traffic takes gigabytes.")
    assert "rough estimate from the towns around" in text
    assert "rough estimate from the airfields around" in text
    assert "Get the data for this flight" in text


def test_what_a_file_left_out_stays_with_the_assessment(tmp_path):
    line = {"type": "LineString", "coordinates": [[10, 23, 500], [10.004, 23, 500]]}
    (tmp_path / "line.geojson").write_text(json.dumps(line))
    saved = tmp_path / "saved.json"
    command("plan", tmp_path / "line.geojson", "--aircraft", "Mini 4", "--save", saved)
    document = parse_document(json.loads(saved.read_text()))
    note = "Elevations were not read: they do not give the height flown."
    assert note in assess(document).areas[0].flight.notes
    assert document.areas[0].outline.describe().endswith(note)


def test_the_best_of_aircraft_in_a_desert_is_met_only_on_the_operators_own_figure():
    document = planned(field(origin=(10, 23)), CAMERA, failure_rate=1e-6)
    ground = assess(document).judgement.ground
    assert (ground.high < ground.target / 100, ground.verdict) == (True, "not_shown")
    own = assess(
        parse_document(changed(document.as_json(), {"conditions.unknown_density": "2 /km2"}))
    )
    assert (own.judgement.ground.verdict, own.judgement.ground.is_rough) == ("met", False)
    assert own.areas[0].flight.people_per_km2 == pytest.approx(3)  # with a visitor
    assert "conditions.unknown_density" not in {each.path for each in own.assumptions}


def test_a_city_has_a_range_that_a_city_could_hold():
    result = assess(planned(field(origin=(2.35, 48.858)), CAMERA | {"fly_away_share": 0}))
    [listed] = (each for each in result.assumptions if each.path == "conditions.unknown_density")
    low, high = (float(end.replace(",", "")) for end in listed.range.split(" to "))
    assert low < 20_000 < high < 500_000  # Paris has 20,000 residents per km²
    assert "rough estimate" in listed.source


@pytest.mark.parametrize("changes", [{}, {"conditions.unknown_density": "50 /km2"}])
def test_the_workbook_agrees_and_says_what_is_rough(tmp_path, changes):
    raw = planned(field(origin=(2.35, 48.858)), CAMERA).as_json()
    document = parse_document(changed(raw, changes))
    (tmp_path / "book.xlsx").write_bytes(exported(document, "xlsx"))
    book = ironcalc.load_from_xlsx(str(tmp_path / "book.xlsx"), "en", "UTC", "en")
    assert rates(book) == of_the_site(document)
    with zipfile.ZipFile(tmp_path / "book.xlsx") as parts:
        words = parts.read("xl/sharedStrings.xml").decode()
    assert ("Rough estimate of residents" in words) == (not changes)


def test_it_gives_no_peak_density_and_no_sora_class():
    raw = planned(field(origin=(2.35, 48.858)), CAMERA | {"max_speed": "20 m/s"}).as_json()
    sky = dict.fromkeys(("airport_environment", "controlled", "transponder_zone"), False)
    raw["areas"][0]["sora"] = {"vlos": False, "airspace": sky | {"urban": True}}
    document = measured_document(raw, None)
    assert open_questions(settled(document, document.areas[0])) == ["max_population_density"]
    assert assess(document).sora is None
