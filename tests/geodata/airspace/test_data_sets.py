import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from accounts.models import User
from core.errors import InputError
from core.geo.regions import Box, parse_region
from core.jobs.worker import run_next_part
from core.quotas import usage
from geodata.airspace import layer
from geodata.airspace.holdings import holdings
from geodata.airspace.lookup import keep_outs, zones_in
from geodata.airspace.models import AirspaceData, StoredZone
from geodata.airspace.openaip_service import is_accepted
from tests.support.airspace import (
    OPENAIR,
    collection,
    ed318_feature,
    faa_feature,
    import_airspace,
    square,
)
from tests.support.api import Caller
from tests.support.ground import box, command, zipped
from tests.support.people import logged_in

pytestmark = pytest.mark.django_db
AROUND = box(51.9, 8.9, 52.7, 9.7)
FIELD = square(52, 9, 52.1, 9.1)


def names(user=None, region=AROUND):
    return [zone.volume.name for zone in zones_in(parse_region(region), user)]


def layer_for(client, **posted):
    return client.post(reverse("geodata:airspace_layer"), AROUND | posted, "application/json")


def test_the_command_imports_lists_and_deletes(tmp_path):
    (text := tmp_path / "a.txt").write_text(OPENAIR)
    (readme := tmp_path / "readme.txt").write_text("Not for navigation.")
    printed = command("airspace", "import", zipped(tmp_path / "a.zip", text, readme), "--dataset=A")
    assert "a.txt: 2 volumes, from OpenAir." in printed
    assert "1 files of other kinds" in printed
    assert names() == ["Made-up range", "Made-up CTR"]
    assert command("airspace", "list") == "A: 2 volumes\n"
    command("airspace", "delete", "--dataset=a")
    assert not StoredZone.objects.exists()


def test_one_broken_file_stops_them_all(tmp_path):
    (tmp_path / "a.txt").write_text(OPENAIR)
    (tmp_path / "b.txt").write_text(OPENAIR.replace("DC 1.5", "DC wide"))
    with pytest.raises(InputError, match=r"b\.txt: Line 16"):
        command("airspace", "import", tmp_path, "--dataset=A")
    assert not AirspaceData.objects.exists()


def test_a_new_edition_replaces_the_old_but_another_place_does_not(tmp_path):
    import_airspace(tmp_path, [faa_feature("Old", FIELD)])
    import_airspace(tmp_path, [faa_feature("New", FIELD)])
    import_airspace(tmp_path, [faa_feature("Next door", square(52, 9.09, 52.1, 9.2))])
    assert names() == ["New", "Next door"]
    assert AirspaceData.objects.get().version == 3


@pytest.mark.parametrize(
    ("content", "covers", "message"),
    [
        ([ed318_feature("A", FIELD)], "51,8,53,10", "--covers: Files of drone zones give no class"),
        ([faa_feature("A", FIELD)], "8,51,10,53", "lies outside the box"),
        ([faa_feature("A", FIELD)], "51,8", "--covers: Give four numbers"),
    ],
)
def test_coverage_is_claimed_only_for_what_can_give_it(tmp_path, content, covers, message):
    (path := tmp_path / "a.json").write_text(json.dumps(content))
    with pytest.raises(InputError, match=message):
        command("airspace", "import", path, "--dataset=A", f"--covers={covers}")


def test_an_upload_is_its_owners_alone(owner, owner_client, client):
    sent = {"name": "Mine", "uploads": SimpleUploadedFile("a.txt", OPENAIR.encode())}
    assert "login" in client.post(reverse("geodata:airspace_upload"), {"name": "Mine"}).url
    form = owner_client.get(reverse("geodata:airspace_upload")).text
    assert all(text in form for text in ('name="name"', 'name="covers"', ">Upload</button>"))
    job_url = owner_client.post(reverse("geodata:airspace_upload"), sent).url
    while run_next_part():
        pass
    assert "2 volumes, from OpenAir" in owner_client.get(job_url).text
    assert "Mine" in owner_client.get(reverse("geodata:airspace")).text
    assert "Mine" not in client.get(reverse("geodata:airspace")).text
    assert layer_for(owner_client, top_m=200).json()["features"]
    assert layer_for(client).json()["features"] == layer_for(client).json()["credits"] == []
    assert [each.is_own for each in holdings(owner)] == [True]
    assert usage(owner)["Airspace"] > 2000

    delete = reverse("geodata:airspace_delete", args=[AirspaceData.objects.get().pk])
    assert logged_in(User.objects.create_user("other@example.org")).post(delete).status_code == 404
    owner_client.post(delete)
    assert names(owner) == []


def test_the_api_imports_and_lists(owner):
    api = Caller(owner)
    sent = {"name": "Mine", "uploads": SimpleUploadedFile("a.txt", OPENAIR.encode())}
    assert api.post("/api/v1/imports/airspace", sent | {"covers": "51 8 53 10"}).status_code == 202
    while run_next_part():
        pass
    assert b'"Mine"' in api.call("get", "airspace").content
    assert holdings(owner)[0].boxes == [Box(51, 8, 53, 10)]


def test_only_an_administrator_accepts_the_licence(owner_client):
    url = reverse("geodata:airspace_openaip")
    admin = User.objects.create_user("admin@example.org", is_administrator=True)
    for visitor in (Client(), owner_client):
        visitor.post(url, {"answer": "accept"})
    assert not is_accepted()
    logged_in(admin).post(url, {"answer": "accept"})
    assert is_accepted()


def test_the_layer_shows_what_is_low_and_presumes_no_coverage(tmp_path, client):
    high = faa_feature("High", FIELD, "C", (100, "FL", "STD"), (195, "FL", "STD"))
    zones = collection(faa_feature("<b>Low", FIELD), faa_feature("P-1", FIELD, "P"), high)
    import_airspace(tmp_path, zones, origin="Made up", licence="CC0")
    answer = layer_for(client).json()
    assert [each["properties"] for each in answer["features"]] == [
        {"name": "<b>Low", "label": "Class D, ground to 2,500 ft", "group": "controlled"},
        {"name": "P-1", "label": "Prohibited area, ground to 2,500 ft", "group": "prohibited"},
    ]
    assert (answer["credits"], answer["is_covered"]) == (["Made up; CC0"], False)
    import_airspace(tmp_path, zones, covers=Box(51, 8, 53, 10))
    assert layer_for(client).json()["is_covered"]
    assert not layer_for(client, east=11).json()["is_covered"]
    assert layer_for(client, north="x").json()["field"] == "north"


def test_a_crowded_layer_keeps_the_gravest_and_says_so(tmp_path, client, monkeypatch):
    monkeypatch.setattr(layer, "MOST_FEATURES", 1)
    import_airspace(tmp_path, [faa_feature("A", FIELD), faa_feature("P-1", FIELD, "P")])
    answer = layer_for(client).json()
    assert [each["properties"]["name"] for each in answer["features"]] == ["P-1"]
    assert answer["is_cut_short"]


def test_finds_a_zone_from_either_side_of_the_date_line(tmp_path):
    import_airspace(tmp_path, [faa_feature("A", square(-17, 179.9, -16.9, -179.9))])
    for west, east in ((179.8, 179.95), (-179.95, -179.8), (179.99, -179.99)):
        assert names(region=box(-17, west, -16, east)) == ["A"]
    assert names(region=box(-17, 0, -16, 1)) == []


def test_a_route_keeps_out_of_what_is_closed_and_in_reach(tmp_path):
    shelf = faa_feature("Shelf", FIELD, "R", (1000, "FT", "SFC"))
    zones = [
        faa_feature("P-1", FIELD, "P"),
        faa_feature("R-1", FIELD, "R"),
        faa_feature("D", FIELD),
    ]
    import_airspace(tmp_path, [*zones, shelf])

    def kept(top_m):
        return [each.name for each in keep_outs(parse_region(AROUND), None, top_m)]

    assert kept(300) == ["P-1 (prohibited area)", "R-1 (restricted area)"]
    assert kept(310)[-1] == "Shelf (restricted area)"  # 1,000 ft is 304.8 m
