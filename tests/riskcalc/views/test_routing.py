"""The safer route in the workspace: at once, as a job, and as files."""

import pytest
import shapely
from django.test import Client
from django.urls import reverse

from core.jobs.worker import run_next_part
from core.models import Job
from geodata.shape_files import read_shapes
from riskcalc.planning.routing import safer
from tests.riskcalc.views.test_layers import ask
from tests.support.flights import CAMERA, field, planned, point, routes
from tests.support.town import ENDS_M, ROUTE, coarse, import_town

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures(coarse.__name__)]


def test_a_guest_gets_a_route_round_the_town_and_a_zone(client, tmp_path):
    import_town(tmp_path)
    north = field(-500, 0, 500, 3000)[0].figure.as_json()
    answer = ask(client, "safer_route", planned(routes(ENDS_M), CAMERA), avoid=[north]).json()
    assert answer["safer"]["fatalities_per_flight"] < answer["own"]["fatalities_per_flight"] / 3
    assert not shapely.LineString(answer["safer"]["line"]).intersects(shapely.geometry.shape(north))
    assert "less risk for" in answer["summary"]


@pytest.mark.django_db(transaction=True)
def test_a_large_search_is_a_job_that_only_its_owner_sees(client, tmp_path, monkeypatch, broker):
    monkeypatch.setattr(safer, "LARGE_M", 1000)
    import_town(tmp_path)
    urls = ask(client, "safer_route", planned(routes(ENDS_M), CAMERA), via=[point(0, 2000)]).json()
    assert client.get(urls["result_url"]).status_code == 409
    assert run_next_part()
    assert client.get(urls["status_url"]).json()["state"] == "done"
    assert client.get(urls["result_url"]).json()["is_safer"]
    assert Client().get(urls["result_url"]).status_code == 404
    assert client.post(urls["discard_url"], {}, content_type="application/json").status_code == 200
    assert not Job.objects.exists()


@pytest.mark.parametrize(
    ("shapes", "sent", "at_fault"),
    [
        (field(), {}, "area"),
        (routes(ENDS_M), {"via": [[36.5, -121.5]]}, "via"),
        (routes(ENDS_M), {"via": ["there"]}, "via"),
        (routes(ENDS_M), {"avoid": [{"type": "Polygon"}]}, "avoid"),
        (routes(ENDS_M), {"avoid": [{"type": "Point", "coordinates": [1, 2]}]}, "avoid"),
    ],
)
def test_bad_input_is_named(client, shapes, sent, at_fault):
    assert ask(client, "safer_route", planned(shapes, CAMERA), **sent).json()["field"] == at_fault


@pytest.mark.parametrize("kind", ["geojson", "kml", "plan"])
def test_each_file_reads_back(client, tmp_path, kind):
    body = {"line": ROUTE["coordinates"], "height_m": 80, "speed_m_s": 12, "name": "<b>Mine"}
    url = reverse("riskcalc:export_route", args=[kind])
    path = tmp_path / f"route.{kind}"
    path.write_text(client.post(url, body, content_type="application/json").json()["text"])
    [shape] = read_shapes(path).shapes
    assert shape.route.length_m == pytest.approx(6000, abs=0.5)
    if kind == "plan":
        assert (shape.height_m, shape.waypoints[-2].speed_m_s) == (80, 12)
    else:
        assert shape.name == "<b>Mine"
