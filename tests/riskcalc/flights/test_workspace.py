"""The workspace, by the requests that its page sends."""

import json

import pytest
from django.test import Client
from shapely.geometry import shape

from core.geo.regions import Region
from riskcalc.editor.filling import new_values
from riskcalc.examples import examples
from riskcalc.models import Assessment, OwnAircraft
from tests.support.flights import field, import_people
from tests.support.forms import Tab, soup
from tests.support.shapes import INPUTS
from tests.support.town import coarse

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures(coarse.__name__)]

MAVIC = "catalogue DJI Mavic 3 Enterprise"
OWN = {"name": "Kite", "kind": "vtol", "mass": "12", "wingspan": "3", "max_speed": "28"}
SALINAS, MONTEREY = [-121.655, 36.677], [-121.894, 36.600]


def line(*points, name="Route"):
    return {"name": name, "geometry": {"type": "LineString", "coordinates": points}}


@pytest.fixture
def tab(client):
    tab = Tab(client, "/plan/")
    tab.change(flights={0: line(SALINAS, MONTEREY)}, aircraft=MAVIC)
    return tab


def saved(tab):
    assert tab.save().status_code == 200
    return Assessment.objects.first().latest.document


def test_each_empty_state_says_what_to_do_next(client):
    tab = Tab(client, "/plan/")
    assert "Where do you fly?" in tab.calculate().json()["parts"]["panel"]
    tab.change(flights={0: line(SALINAS, MONTEREY)})
    assert "choose your aircraft" in tab.calculate().json()["parts"]["panel"]
    tab.change(aircraft="other")
    assert "Take-off mass" in tab.calculate().json()["parts"]["panel"]
    assert tab.save().status_code == 422


def test_the_assumptions_come_with_their_inputs_the_weightiest_first(tab):
    assumed = tab.calculate().json()["assumed"]
    by_input = {each["input"]: each for each in assumed}
    assert by_input["uas.0.failure_rate"]["text"] == "0.01"
    assert by_input["areas.0.max_altitude"]["si"] == 120
    assert list(by_input).index("uas.0.failure_rate") < list(by_input).index(
        "conditions.sheltering"
    )
    assert {name for name in by_input if not tab.steps.find(id=f"id-{name}")} == {
        "liability_per_fatality"  # which bears on neither target
    }
    after = tab.type({"uas.0.failure_rate": "1e-4"}).json()["assumed"]
    assert "uas.0.failure_rate" not in [each["input"] for each in after]


def test_the_name_follows_the_place_until_one_is_typed(tab):
    assert tab.values["name"] == "Salinas to Monterey"
    tab.change(flights={0: line(MONTEREY, SALINAS)})
    assert tab.values["name"] == "Monterey to Salinas"
    tab.values["name"] = "Tuesday's survey"
    tab.change(flights={0: line(SALINAS, MONTEREY)})
    assert tab.values["name"] == "Tuesday's survey"


def test_a_moved_flight_keeps_its_inputs_and_is_measured_again(tab):
    tab.values |= tab.type({"areas.0.max_altitude": "60"}).json()["measured"]
    tab.change(flights={0: line(SALINAS, [-121.6, 36.677]), 1: line(MONTEREY, [-121.8, 36.6])})
    first, second = saved(tab).areas
    assert (first.max_altitude.si, second.max_altitude.si) == (60, 120)
    assert (first.name, second.name) == ("Route", "Route 2")
    # 0.055 degrees of longitude at 36.677 degrees.
    assert first.outline.length_m == pytest.approx(4916, rel=1e-3)


def test_a_missions_height_and_waypoints_come_with_it(client):
    with (INPUTS / "dji-waypoint-a.kmz").open("rb") as file:
        [mission] = client.post("/ground/read/?joined", {"file": file}).json()["shapes"]
    tab = Tab(client, "/plan/")
    answer = tab.change(flights={0: mission}, aircraft=MAVIC).json()
    assert answer["summaries"] == {"0": "Route of 2.72 km, up to 95 m high"}
    [area] = saved(tab).areas
    assert area.max_altitude.si == 95
    assert [height for _, height, _ in area.outline.leg.waypoints] == [40, 60, 95, 80, 50]


def test_another_aircraft_inherits_no_evidence(tab):
    chute = {"reliability": "0.9", "delay": "1", "sink": "4", "sink.unit": "m/s"}
    tab.values |= {f"uas.0.parachute.{name}": text for name, text in chute.items()}
    tab.values |= {"uas.0.failure_rate": "1e-5", "uas.0.avoidance": "0.5"}
    tab.change(aircraft="catalogue DJI Mini 4 Pro")
    [uas] = saved(tab).uas
    assert (uas.mass.si, uas.failure_rate, uas.parachute) == (0.249, 0.01, None)
    assert uas.avoidance == 0.5  # which is the operation's


def test_an_own_aircraft_is_kept_for_its_owner_alone(tab, client):
    tab.change(aircraft="other")
    assert "Wingspan: This is needed." in tab.change(own_aircraft="keep").json()["error"]
    tab.values |= {f"uas.0.{name}": text for name, text in OWN.items()}
    for rate in ("1e-3", "1e-4"):
        tab.values["uas.0.failure_rate"] = rate
        tab.change(own_aircraft="keep")
    assert OwnAircraft.objects.count() == 1

    later, stranger = Tab(client, "/plan/"), Tab(Client(), "/plan/")
    later.change(aircraft="own Kite")
    assert (later.values["uas.0.mass"], later.values["uas.0.failure_rate"]) == ("12", "1e-4")
    assert "Kite" not in stranger.form.text
    assert stranger.change(aircraft="own Kite").status_code == 404
    stranger.values["uas.0.name"] = "Kite"
    stranger.change(own_aircraft="forget")
    assert OwnAircraft.objects.exists()
    later.change(own_aircraft="forget")
    assert not OwnAircraft.objects.exists()


@pytest.mark.parametrize("slug", examples())
@pytest.mark.parametrize("view", ["map", "form"])
def test_either_editor_carries_the_whole_document(client, slug, view):
    tab = Tab(client, f"/examples/{slug}/?view={view}")
    if view == "map":
        tab.change()
    assert saved(tab).as_json() == examples()[slug].document.as_json()


def test_a_document_reopens_in_the_editor_that_it_was_left_in(tab, client):
    draft = tab.type({}).json()["draft_url"]
    in_form = Tab(client, f"{draft}?view=form")
    assert (Tab(client, draft).view, in_form.view) == ("map", "form")
    assert Tab(client, in_form.save().json()["url"]).view == "form"
    assert Tab(client, Assessment.objects.get().get_absolute_url()).view == "map"
    assert Tab(client, "/examples/border-patrol/").view == "form"


def test_the_first_flight_replaces_the_blank_rows_of_a_new_form(client):
    tab = Tab(client, "/plan/")
    tab.values = dict(new_values().typed)
    tab.change(flights={1: line(SALINAS, MONTEREY)}, aircraft=MAVIC)
    document = saved(tab)
    assert ([area.name for area in document.areas], document.transient_aircraft) == (["Route"], ())


def test_a_flight_can_be_added_to_typed_areas(client):
    tab = Tab(client, "/examples/border-patrol/?view=map")
    tab.change(flights={1: line(SALINAS, MONTEREY)})
    assert tab.values["areas.0.name"] == examples()["border-patrol"].document.areas[0].name
    assert tab.change(flights={0: line(SALINAS, MONTEREY)}).status_code == 400


@pytest.mark.parametrize(
    ("flights", "cause"),
    [
        ({0: line(SALINAS, SALINAS)}, "two different points"),
        ({0: {"name": "x", "geometry": {"type": "LineString"}}}, "cannot be read"),
        ({"a.b": None}, "damaged"),
        (dict.fromkeys(range(21)), "20 flights at most"),
    ],
)
def test_a_change_that_cannot_be_made_says_why(tab, flights, cause):
    assert cause in tab.change(flights=flights).json()["error"]


def test_nobody_measures_in_someone_elses_data(owner, client, tmp_path):
    private = import_people(tmp_path, lambda east, north: 100, owner=owner)
    tab = Tab(client, "/plan/")
    area = {"name": "Field", "geometry": field()[0].figure.as_json()}
    tab.change(flights={0: area}, aircraft=MAVIC)
    assert not tab.steps.select(f"option[value='{private}']")
    assert json.loads(tab.calculate().json()["measured"]["areas.0.flight.ground"])["data"] is None
    named = tab.type({"areas.0.flight.sources": json.dumps({"population": str(private)})}).json()
    assert ("not on this site" in named["parts"]["panel"], named["measured"]) == (True, {})


def test_soras_volumes_are_drawn_with_its_usual_allowances(client):
    tab = Tab(client, "/plan/")
    circle = {"name": "C", "geometry": {"type": "Point", "coordinates": SALINAS}, "radius": 500}
    tab.change(flights={0: circle}, aircraft="other")
    tab.values |= {
        f"uas.0.{n}": t for n, t in (OWN | {"kind": "rotary", "max_speed": "10"}).items()
    }
    [flight] = client.post("/plan/volumes/", {"values": tab.values}, "application/json").json()[
        "flights"
    ]
    # By hand: 7 m of errors, 10 m in the reaction, and 10² / (2 g tan 45°) to stop.
    ring = Region(shape(flight["zones"][1]["geometry"]))
    assert ring.area_m2 == pytest.approx(3.14159 * (522.1**2 - 500**2), rel=0.02)
    assert "usual allowances" in flight["note"]


def test_names_stay_text(tab, client):
    tab.change(flights={1: line(SALINAS, MONTEREY, name="</script><b>x"), 0: None})
    page = soup(client.get(tab.type({}).json()["draft_url"]))
    assert json.loads(page.find(id="first-shapes").text)[1]["name"] == "</script><b>x"
    assert "</script><b>x" in page.find(id="flight-choice").text
