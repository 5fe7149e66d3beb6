"""Planned flights in the form and the API."""

import pytest

from geodata.models import GroundData
from riskcalc.revisions import create_assessment
from tests.support.api import Caller
from tests.support.documents import changed
from tests.support.flights import CAMERA, field, import_people, planned
from tests.support.forms import Tab, text_of
from tests.support.ground import ROUTE, import_ground, town_grid
from tests.support.town import coarse

pytestmark = pytest.mark.usefixtures(coarse.__name__)
LINE = {"type": "LineString", "coordinates": ROUTE}
GROUND, AIR = "areas.0.flight.ground", "areas.0.flight.air"


@pytest.fixture
def saved(owner, tmp_path):
    import_people(tmp_path, lambda east, north: 100)
    return create_assessment(owner, planned(field(), CAMERA))


def test_only_what_an_edit_outdates_is_measured_again(owner_client, saved):
    tab = Tab(owner_client, saved.assessment.get_absolute_url())
    for edit, measured in (
        ({"uas.0.failure_rate": "1e-4"}, set()),
        ({"uas.0.mass": "9"}, {GROUND}),
        ({"conditions.hours": "all"}, {AIR}),
        ({"areas.0.max_altitude": "60"}, {GROUND, AIR}),
    ):
        answer = tab.type(edit).json()
        assert answer["measured"].keys() == measured
        tab.values |= answer["measured"]
    assert tab.save().status_code == 200
    assert saved.assessment.revisions.first().document.areas[0].flight.ground.basis["uas.mass"] == 9


def test_without_its_data_such_an_edit_says_so_and_can_be_undone(owner_client, saved):
    GroundData.objects.all().delete()
    tab = Tab(owner_client, saved.assessment.get_absolute_url())
    answer = tab.type({"uas.0.mass": "9"}).json()
    [fault] = [each for each in answer["remarks"] if each["level"] == "error"]
    assert (fault["input"], "not on this site" in fault["text"]) == ("uas.0.mass", True)
    assert "No result yet" in answer["parts"]["panel"]
    assert "This operation" in tab.type({"uas.0.mass": "0.9"}).json()["parts"]["panel"]


def test_the_report_lists_assumptions_apart_from_what_was_given(owner_client, saved):
    given, _, _ = text_of(owner_client.get(saved.get_absolute_url())).partition(" Working ")
    before, _, inputs = given.partition("As the operator gave them")
    assert ("Failure rate0.01 per hour" in before, "Failure rate" in inputs) == (True, False)
    assert "Take-off mass" in inputs
    checked = owner_client.post("/check/", {"fingerprint": saved.result.fingerprint})
    assert ("First saved" in text_of(checked), "Do not rely" in text_of(checked)) == (True, False)


def test_the_api_plans_what_compute_then_gives(owner, tmp_path):
    import_ground(town_grid(tmp_path / "town.tif"))
    caller = Caller(owner)
    name = caller.call("get", "aircraft").json()["items"][0]["name"]
    body = {"shape": LINE, "aircraft": name, "failure_rate": 1e-4, "legs": 7, "flight_hours": "12"}
    answer = caller.call("post", "plan", body).json()
    result = answer["result"]
    assert caller.call("post", "compute", answer["document"]).json() == result
    assert (result["total"]["flight_hours"], len(result["areas"][0]["flight"]["legs"])) == (12, 7)
    assert 20 < result["areas"][0]["flight"]["worst_leg"]["start_km"] < 36  # the town
    heavier = changed(answer["document"], {"uas.0.mass": "2 kg"})
    after = caller.call("post", "compute", heavier).json()["total"]["fatalities_by_cause"]
    assert after["buildings"] > 2 * result["total"]["fatalities_by_cause"]["buildings"]


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("aircraft", "Concorde"),
        ("aircraft", {"kind": "rotary"}),
        ("aircraft", CAMERA | {"name": ["x"]}),
        ("shape", {"type": "Point", "coordinates": [0, 0]}),
        ("shape", {"type": "LineString"}),
        ("shape", {"type": "LineString", "coordinates": [[0, 0], [9, 0]]}),
        ("max_altitude", 120),
        ("max_altitude", "0 m"),
        ("flight_hours", -1),
        ("failure_rate", ""),
        ("hours", "25-3"),
        ("wind", "8"),
        ("wind_from", 400),
        ("broadcast_share", 0),
        ("corridor_width", "1 m"),
        ("legs", 2.5),
        ("traffic", "Monterey"),
        ("altitude", "120 m"),
    ],
)
def test_the_api_names_what_is_wrong(owner, field, value):
    response = Caller(owner).call("post", "plan", {"shape": LINE, "aircraft": CAMERA, field: value})
    assert (response.status_code, response.json()["problems"][0]["path"]) == (422, field)
