"""`uasrisk route`, and the same in the API."""

import json

import pytest
import shapely

from core.errors import InputError
from core.models import Job
from geodata.shape_files import read_shapes
from tests.support.api import Caller
from tests.support.flights import CAMERA, field, point
from tests.support.ground import command
from tests.support.town import ENDS_M, coarse, import_town

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures(coarse.__name__)]
START, END = ("{1:.6f},{0:.6f}".format(*point(*end)) for end in ENDS_M)
AIRCRAFT = "DJI Matrice 30"


def route(*more, start=START, end=END):
    return command("route", f"--from={start}", f"--to={end}", "--aircraft", AIRCRAFT, *more)


def test_the_command_writes_a_route_that_plan_scores_alike(tmp_path):
    import_town(tmp_path)
    zone, line, mission, saved = (tmp_path / n for n in ("z.json", "r.geojson", "r.plan", "s.json"))
    zone.write_text(json.dumps(field(-500, 0, 500, 3000)[0].figure.as_json()))
    files = "--avoid", zone, "--geojson", line, "--mission", mission, "--save", saved
    answer = json.loads(route(*files, "--json"))
    safer = answer["safer"]["fatalities_per_flight"]
    assert answer["direct"]["length_km"] == 6 < answer["safer"]["length_km"]
    assert safer < answer["direct"]["fatalities_per_flight"] / 3
    assert max(latitude for _, latitude in answer["safer"]["line"]) < 36.501  # south of the zone
    for again in (("plan", line, "--aircraft", AIRCRAFT), ("assess", saved)):
        [area] = json.loads(command(*again, "--json"))["areas"]
        assert area["flight"]["fatalities_per_flight"] == pytest.approx(safer, rel=1e-3)
    assert read_shapes(mission).shapes[0].height_m == 120
    [kept] = json.loads(saved.read_text())["areas"][0]["flight"]["routing"]["avoid"]
    assert shapely.Polygon(kept["polygons"][0][0]).contains(shapely.Point(point(0, 1500)))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"start": "north"}, "--from: .* not a latitude and a longitude"),
        ({"end": "-121.4,36.5"}, "--to: .* latitude first"),
        ({"end": START}, "--to: A route needs at least two different points"),
        ({"end": "46.5,-121.5"}, "--to: The route spans 1,110 km"),
        ({"end": "37.5,-121.5"}, "There is no route. Even the straight line takes"),
    ],
)
def test_the_command_says_what_is_wrong(given, message):
    with pytest.raises(InputError, match=message):
        route(**given)


def test_the_api_finds_a_route_and_writes_it(owner, tmp_path):
    import_town(tmp_path)
    caller, body = Caller(owner), {"from": START, "to": END, "aircraft": CAMERA, "wind": "5 m/s"}
    answer = caller.call("post", "route", body).json()
    assert answer["safer"]["fatalities_per_flight"] < answer["direct"]["fatalities_per_flight"] / 3
    plan = json.loads(caller.call("post", "route/plan", answer["safer"]).json()["text"])
    assert plan["mission"]["items"][0]["frame"] == 10  # MAV_FRAME_GLOBAL_TERRAIN_ALT
    refused = caller.call("post", "route", body | {"via": ["there"]})
    assert (refused.status_code, refused.json()["problems"][0]["path"]) == (422, "via")


def test_the_api_leaves_large_searches_to_the_workers_two_at_a_time(owner):
    caller, body = Caller(owner), {"from": START, "to": "37.5,-121.5", "aircraft": CAMERA}
    assert [caller.call("post", "route", body).status_code for _ in range(3)] == [202, 202, 422]
    assert caller.call("delete", f"jobs/{Job.objects.first().pk}").status_code == 204
    assert caller.call("post", "route", body).status_code == 202
