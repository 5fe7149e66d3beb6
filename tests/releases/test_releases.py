"""What each release stored still opens whole. The folders here are never edited."""

import html
import json
import time
from pathlib import Path

import pytest
from django.urls import reverse

from riskcalc.document import read_document
from riskcalc.results import assess
from tests.support.ground import box
from tests.support.logins import APP_SECRET, app_code
from tests.support.people import PASSWORD
from tests.support.sites import Visitor, run, serving
from tests.support.sky import BOX, query

HERE = Path(__file__).parent
BACKUPS = sorted(HERE.glob("*/site.backup"))
FILES = sorted(HERE.glob("*/*.assessment.json"))


def named(path):
    return f"{path.parent.name}/{path.name}"


def test_the_first_release_is_kept():
    assert (named(BACKUPS[0]), len(FILES) >= 7) == ("0.1.0/site.backup", True)


@pytest.mark.parametrize("path", FILES, ids=named)
def test_an_assessment_file_opens_with_every_value(path):
    with path.open("rb") as file:
        document, notes = read_document(file)
    assert (document.as_json(), notes) == (json.loads(path.read_text()), ())
    assert assess(document).total.per_flight_hour.fatalities > 0


def signed_things_hold(site, owner, record):
    """What rests on the site's key: measurements, a review's record and a second factor."""
    [flight] = [a for a in owner.api("assessments")[1]["items"] if a["name"] == "A planned flight"]
    latest = owner.api(f"assessments/{flight['id']}/revisions/{flight['latest_number']}")[1]
    assert {each["status"] for each in latest["result"]["records"]} == {"verified"}
    status, page = owner.upload(record.read_bytes(), "/check/", field="record")
    assert (status, "Narrow the range." in page) == (200, True)
    reviewer = Visitor(site)
    reviewer.submit("/account/login/", username="reviewer@example.org", password=PASSWORD)
    # The next code, in case the backup was made in this very half-minute.
    reviewer.submit(reverse("accounts:login_code"), code=app_code(APP_SECRET, time.time() + 30))
    assert "Test Authority" in reviewer.get("/account/")[1]


@pytest.mark.parametrize("backup", BACKUPS, ids=named)
def test_a_stored_site_opens(uasrisk, home, backup):
    facts = json.loads(backup.with_name("site.json").read_text())
    restored = run(uasrisk, home, "restore", backup)
    assert restored.returncode == 0, restored.stderr
    with serving(uasrisk, home) as site:
        owner = Visitor(site)
        owner.submit("/account/login/", username="owner@example.org", password=PASSWORD)
        owner.key = facts["key"]
        for url, words in facts["pages"].items():
            assert words in html.unescape(owner.get(url)[1]), url
        for assessment in owner.api("assessments")[1]["items"]:
            stored = owner.api(f"assessments/{assessment['id']}/revisions/1")[1]
            checked = owner.submit("/check/", fingerprint=stored["result"]["fingerprint"])[1]
            assert "First saved" in checked
            assert "Do not rely" not in checked
            again = {"base_number": assessment["latest_number"], "document": stored["document"]}
            assert owner.api(f"assessments/{assessment['id']}/revisions", again)[0] == 201

        if (record := backup.with_name("review-record.json")).exists():
            signed_things_hold(site, owner, record)

        def density(**fields):
            return owner.api(f"traffic/{facts['traffic']}/density", query(**fields))[1]

        def people(kind, region):
            return owner.api(f"ground/{facts[kind]}/count", {"region": region})[1]

        assert density()["mean_aircraft"] == pytest.approx(61 / 360)
        # The flight is at 2,000 ft, and the ground at 300 m, or 984 ft.
        assert density(terrain=facts["terrain"], max_altitude="1200 ft")["positions"] == 61
        assert people("grid", box(36.1, -121.9, 36.2, -121.8))["density_per_km2"] == pytest.approx(
            20, rel=0.01
        )
        assert people("census", BOX)["people"] == pytest.approx(1500)
