"""A planned flight's records, on the site and in `uasrisk assess`."""

import json
import os
import subprocess

import pytest

from airtraffic.models import DataSet
from riskcalc.display.application.form import application_form
from riskcalc.display.flight.airspace import airspace_view
from riskcalc.document import parse_document, write_document
from riskcalc.document.ground_records import Outline
from riskcalc.examples import examples
from riskcalc.planning.footprint import SORA_STAND_INS
from riskcalc.planning.measuring import measured_document
from riskcalc.planning.shielding.factors import shielding_fields
from riskcalc.planning.shielding.obstacles import read_obstacles
from riskcalc.planning.shielding.tracks import parse_heights, study_tracks
from riskcalc.results import assess
from tests.support.airspace import collection, faa_feature, import_airspace, square
from tests.support.documents import changed
from tests.support.flights import CAMERA, ORIGIN, example, field, import_people, planned
from tests.support.records import check_page, imported, measured_again, statuses
from tests.support.shielding import keeping_away, write_line, write_passes
from tests.support.town import coarse
from tests.support.traffic import import_files

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures(coarse.__name__)]
GROUND = "areas.0.flight.ground"


@pytest.fixture
def flight(tmp_path):
    import_people(tmp_path, lambda east, north: 100)
    return planned(field(), CAMERA)


def test_a_flight_cannot_be_given_another_aircraft_or_height(flight, owner_client):
    assert statuses(flight) == {"flight.ground": "verified", "flight.air": "verified"}
    raw = changed(flight.as_json(), {"uas.0.mass": "20 kg", "areas.0.max_altitude": "300 m"})
    for name in ("ground", "air"):
        basis = raw["areas"][0]["flight"][name]["basis"]
        basis |= {"area.max_altitude": 300} | ({"uas.mass": 20} if name == "ground" else {})
    revision = imported(owner_client, raw)
    assert set(statuses(revision.document).values()) == {"unverified"}
    assert check_page(owner_client, revision)[0] == ["alert-warning"]

    again = measured_again(owner_client, revision)
    assert check_page(owner_client, again)[0] == ["alert-success"]
    honest = changed(flight.as_json(), {"uas.0.mass": "20 kg", "areas.0.max_altitude": "300 m"})
    assert again.result.total == assess(measured_document(honest, None)).total
    assert again.result.total != revision.result.total


def test_airspace_that_was_edited_away_is_not_called_clear(tmp_path):
    longitude, latitude = ORIGIN
    zone = square(latitude - 1, longitude - 1, latitude + 1, longitude + 1)
    import_airspace(tmp_path, collection(faa_feature("Range", zone, "P")))
    raw = planned(field(), CAMERA).as_json()
    raw["areas"][0]["flight"]["airspace"] |= {"zones": [], "unknown_share": 0}
    cleared = parse_document(raw)
    headline = airspace_view(cleared, assess(cleared)).headline
    assert headline.startswith("As the operator declares, and not verified: The data shows no")


def test_the_application_says_that_soras_count_is_declared(flight):
    raw = changed(flight.as_json(), {"uas.0.max_speed": "15 m/s"})
    raw["areas"][0]["sora"] = SORA_STAND_INS | {"max_population_density": None}
    counted = measured_document(raw, None)
    assert statuses(counted)["flight.sora_data"] == "verified"
    peak = "areas.0.flight.sora_data.people.peak_per_km2"
    lowered = parse_document(changed(counted.as_json(), {peak: 1}))
    cautions = application_form(lowered, assess(lowered)).cautions
    assert any("Declared, not measured here" in each for each in cautions)


def test_a_declared_record_cannot_meet_a_target_but_can_miss_one():
    safe = {"uas.0.failure_rate": 1e-5, "uas.0.avoidance": 0.9}
    safe |= {"conditions.ground_target": 1e-3, "conditions.air_target": 1e-3}
    renamed = {f"{GROUND}.data.dataset": "Mine"}
    true, declared = assess(example(safe)), assess(example(safe | renamed))
    assert (true.judgement.ground.verdict, declared.verdict) == ("met", "not_shown")
    assert declared.judgement.ground.verdict == "not_shown"
    assert true.total.per_flight_hour == declared.total.per_flight_hour
    assert assess(example(renamed | {"conditions.air_target": 1e-12})).verdict == "missed"


def test_the_command_verifies_only_with_the_sites_key(flight, uasrisk, tmp_path):
    (file := tmp_path / "flight.json").write_text(write_document(flight))

    def assessed(**more):
        command = [uasrisk, "assess", file, "--json"]
        return json.loads(subprocess.check_output(command, env=os.environ | more))

    here, elsewhere = assessed(), assessed(UASRISK_HOME=str(tmp_path / "none"))
    assert here == assess(flight).model_dump(mode="json")
    assert {each["status"] for each in elsewhere["records"]} == {"unverified"}
    for key in ("total", "uncertainty", "fingerprint"):
        assert elsewhere[key] == here[key]
    assert not (tmp_path / "none").exists()


def test_a_factor_from_tracks_holds_only_at_its_obstacles(tmp_path):
    import_files(write_passes(tmp_path, keeping_away(200)))
    obstacles = read_obstacles(write_line(tmp_path), "line")
    study = study_tracks(DataSet.objects.get(), obstacles, parse_heights("100 ft", "0 m"))
    raw = examples()["power-line"].document.as_json()
    raw["areas"][0]["shielding"] |= shielding_fields(study.factors[-1])

    def status(origin, **edits):
        outline = Outline.of(field(origin=origin)[0].figure).model_dump(mode="json")
        moved = parse_document(changed(raw, {"areas.0.outline": outline, **edits}))
        return statuses(moved)["shielding.factor_record"]

    at_the_line = study.factors[-1].near.place.centre[::-1]
    assert (status(at_the_line), status((8, 47))) == ("verified", "changed")
    lowered = {
        f"areas.0.shielding.{name}": 0.001 for name in ("own_factor", "factor_record.factor")
    }
    assert status(at_the_line, **lowered) == "unverified"
