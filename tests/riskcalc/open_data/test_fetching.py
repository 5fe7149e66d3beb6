"""“Get the data for this flight”, from the workspace, the command and the API."""

import io
import json
from dataclasses import replace
from functools import cache

import pytest
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from core.errors import InputError
from core.geo.regions import parse_region
from core.jobs.worker import run_next_part
from core.models import Job
from geodata.management.downloads import fetch_all
from geodata.population import ghsl
from geodata.sources import limits
from geodata.sources.source import Place
from riskcalc.editor.filling import initial_values
from riskcalc.planning import open_data
from riskcalc.planning.inputs import PlanInputs
from tests.support.api import Caller
from tests.support.flights import CAMERA, WING, field, planned
from tests.support.forms import Tab
from tests.support.ground import box, command
from tests.support.open_data import population_path, terrain_path
from tests.support.people import logged_in
from tests.support.publishers import Reply
from tests.support.town import coarse

pytestmark = pytest.mark.usefixtures(coarse.__name__)
LINE = {"type": "LineString", "coordinates": [[-121.7, 36.5], [-121.69, 36.5]]}
AIRCRAFT = "DJI Mavic 3 Enterprise"


@cache
def form_values():
    tab = Tab(Client(), "/plan/")
    tab.change(flights={0: {"name": "Line", "geometry": LINE}}, aircraft=f"catalogue {AIRCRAFT}")
    return tab.values


class Workspace:
    def __init__(self, client):
        self.client, self.values = client, form_values()

    def post(self, url, **more):
        return self.client.post(url, {"values": self.values, **more}, "application/json")

    def ask(self, route="data_offer", **more):
        answer = self.post(reverse(f"riskcalc:{route}"), **more).json()
        return {each["key"]: each for each in answer["sources"]}

    def states(self, route="data_offer", **more):
        offers = self.ask(route, **more)
        return offers["population"]["state"], offers["terrain"]["state"]


def work():
    while run_next_part():
        pass


def plan(tmp_path, *options):
    (path := tmp_path / "line.geojson").write_text(json.dumps(LINE))
    said, saved = io.StringIO(), tmp_path / "saved.json"
    arguments = [path, "--aircraft", AIRCRAFT, "--save", saved, *options]
    call_command("plan", *map(str, arguments), stdout=io.StringIO(), stderr=said)
    return json.loads(saved.read_text())["areas"][0]["flight"], said.getvalue()


def test_a_guest_gets_the_data_and_one_failure_stops_nothing_else(publisher, client):
    page = Workspace(client)
    offer = page.ask()["population"]
    assert (offer["state"], offer["size"], offer["job"]) == ("available", "about 40 MB", None)
    assert publisher.requests == []

    publisher.next(Reply(status=400), path=terrain_path(36, -123))
    assert page.states("fetch_data") == page.states("fetch_data") == ("running", "running")
    assert Job.objects.count() == 2
    work()
    assert page.states() == ("held", "failed")
    assert "answered 400" in page.ask()["terrain"]["note"]
    assert Workspace(Client()).states() == ("held", "available")

    assert page.post(page.ask()["terrain"]["job"]["retry_url"]).json()["state"] == "running"
    work()
    assert page.states() == ("held", "held")


def test_a_cancelled_job_resumes_without_its_finished_parts(publisher, client, settings):
    settings.DOWNLOAD_CACHE_BYTES = 0
    page = Workspace(client)
    job = page.ask("fetch_data", keys=["terrain"])["terrain"]["job"]
    assert run_next_part()
    assert page.post(job["cancel_url"]).json()["state"] == "cancelled"
    assert page.states() == ("available", "cancelled")
    assert "Resume" in client.get(job["job_url"]).text
    assert page.ask("fetch_data", keys=["terrain"])["terrain"]["job"] == job
    work()
    assert page.states()[1] == "held"
    assert len(publisher.paths) == len(set(publisher.paths)) > 1
    assert "ground from 30 to 30 m" in client.get(job["job_url"]).text


def test_a_tile_that_the_publisher_lacks_is_not_offered_for_ever(publisher, tmp_path):
    plan(tmp_path, "--fetch-only", "population")
    at_sea = parse_region(box(30, -140, 30.1, -139.9))
    place = Place(at_sea, at_sea)
    [offer] = open_data.offers_for(place, kinds=["population"])
    assert fetch_all([offer], place, (said := []).append)
    assert any("Its people are unknown" in line for line in said)
    assert ghsl.SOURCE.need(place).state == "elsewhere"


def test_what_is_off_is_not_started(publisher, client, settings):
    settings.GHSL_URL = ""
    assert Workspace(client).states("fetch_data") == ("off", "running")


def test_bad_requests_are_explained(publisher, client):
    page, url = Workspace(client), reverse("riskcalc:fetch_data")
    assert "“wind” is not one of" in page.post(url, keys=["wind"]).json()["error"]
    assert "Finish the flight" in page.post(url, values={}).json()["error"]
    assert not Job.objects.exists()


def test_a_guests_allowance_outlives_the_cookie(publisher, monkeypatch, owner):
    monkeypatch.setattr(limits, "GUEST_DAILY", replace(limits.GUEST_DAILY, allowed=60))
    assert Workspace(Client()).states("fetch_data") == ("running", "running")
    assert Workspace(Client()).states("fetch_data") == ("needs_account", "needs_account")
    assert Workspace(Client(REMOTE_ADDR="192.0.2.7")).states() == ("available", "available")
    assert Workspace(logged_in(owner)).states() == ("available", "available")


def test_guests_together_cannot_fill_the_disk(publisher, client, settings):
    page = Workspace(client)
    page.ask("fetch_data", keys=["terrain"])
    work()
    settings.GUEST_DOWNLOADS_BYTES = ghsl.USUAL_TILE_BYTES
    assert page.states("fetch_data") == ("needs_account", "held")
    released = {"shapes": [{"name": "Line", "geometry": LINE}], "glide_angle": ["45", "deg"]}
    values = initial_values(PlanInputs, "plan")
    refusal = page.post(reverse("riskcalc:fetch_population"), **released, values=values)
    assert "needs an account" in refusal.json()["error"]


def test_a_large_download_needs_an_account_and_counts(publisher, owner, settings, monkeypatch):
    large = replace(ghsl.SOURCE, is_large=True)
    others = [each for each in open_data.SOURCES if each is not ghsl.SOURCE]
    monkeypatch.setattr(open_data, "SOURCES", [large, *others])
    assert Workspace(Client()).states("fetch_data") == ("needs_account", "running")
    settings.DOWNLOAD_LIMIT_BYTES = 45_000_000
    page = Workspace(logged_in(owner))
    assert page.states("fetch_data") == ("running", "off")
    assert "45 MB a day" in page.ask()["terrain"]["note"]
    owner.is_administrator = True
    owner.save()
    assert page.states("fetch_data") == ("running", "running")


def test_population_is_fetched_out_to_the_reach_of_a_fly_away(publisher):
    # 130 km west of where two tiles meet, by Mollweide's formula.
    shapes = field(origin=(72.0, 22.5))
    tiles = [
        ghsl.SOURCE.need(open_data.place_of(planned(shapes, uas), None)).parameters["tiles"]
        for uas in (CAMERA | {"endurance": "20 min"}, WING | {"endurance": "3 h"})
    ]
    assert tiles[0] == ["R7_C25"]
    assert tiles[1][0] == "R7_C25"
    assert "R7_C26" in tiles[1]
    assert ghsl.tiles_covering(parse_region(shapes[0].figure.as_json())) == ["R7_C25"]


def test_plan_says_the_size_first_and_measures_in_what_arrives(publisher, tmp_path):
    flight, said = plan(tmp_path)
    assert (flight["ground"]["data"], said, publisher.requests) == (None, "", [])
    publisher.files[terrain_path(36, -122)] = Reply(status=500)
    flight, said = plan(tmp_path, "--fetch")
    assert said.startswith("To download: about ")
    assert "Copernicus GLO-90 was not fetched. 127.0.0.1 answered 500" in said
    assert flight["ground"]["data"]["dataset"] == "GHS-POP 2025"
    assert plan(tmp_path, "--fetch-only", "Population")[1].startswith("There is nothing to")
    with pytest.raises(InputError, match="--fetch-only: “wind”"):
        plan(tmp_path, "--fetch-only", "wind")


def test_the_api_offers_and_fetches(publisher, owner):
    caller, body = Caller(owner), {"shape": LINE, "aircraft": AIRCRAFT}

    def population(path, **more):
        listed = caller.call("post", path, body | more).json()["sources"]
        return next(each for each in listed if each["key"] == "population")

    assert (population("plan/data")["size_bytes"], Job.objects.count()) == (40_000_000, 0)
    assert caller.call("post", "plan/fetch", body | {"keys": ["wind"]}).status_code == 422
    job = population("plan/fetch", keys=["population"])["job"]
    work()
    assert caller.call("get", f"jobs/{job}").json()["state"] == "done"
    assert population("plan/data")["state"] == "held"


def test_a_check_makes_one_small_request_of_each_source_that_is_on(publisher, owner):
    def states(listed):
        return {each["key"]: each["state"] for each in listed["sources"] if each["state"] != "off"}

    assert states(json.loads(command("sources", "--json"))) == {"ghs_pop": "on", "glo_90": "on"}
    assert publisher.requests == []
    publisher.files[population_path("R3_C18")] = b"PK\x03\x04" + bytes(100_000)
    publisher.files[terrain_path(46, 7)] = "<html>Log in to this network</html>"
    checked = Caller(owner).call("post", "sources/check").json()
    assert states(checked) == {"ghs_pop": "works", "glo_90": "fails"}
    assert (len(publisher.requests), publisher.sent_bytes) == (2, 8)
    assert "sent something other than its data" in command("sources", "--check")
