"""What a full site holds. This runs inside the site's own shell."""

import json
import tempfile
import uuid
from pathlib import Path

import numpy as np

from accounts.keys import new_key
from accounts.models import User
from accounts.second_factor import turn_on
from airtraffic.demonstration import AIRSPACES
from airtraffic.models import Collector, DataSet, Demonstration, Source
from encounters.importing import store
from geodata.models import GroundData
from riskcalc.document import write_document
from riskcalc.editor.filling import values_of
from riskcalc.examples import examples
from riskcalc.models import ShareLink
from riskcalc.review import trail
from riskcalc.review.record import write_record
from riskcalc.revisions import create_assessment, save_revision
from tests.releases.planned_flight import planned_flight
from tests.support import encounters, ground, traffic
from tests.support.documents import document
from tests.support.forecast import store_forecast
from tests.support.logins import APP_SECRET, app_code
from tests.support.people import PASSWORD

RANGED = {"value": 0.005, "low": 0.001, "high": 0.02}


def create(folder):
    owner = User.objects.create_user("owner@example.org", PASSWORD, organisation="Test Air")
    User.objects.create_superuser("administrator@example.org", PASSWORD)
    for name in AIRSPACES:  # as if deleted, for they are large
        Demonstration.objects.create(region=name)
    with tempfile.TemporaryDirectory() as scratch:
        facts = _data(owner, Path(scratch))
        flight = planned_flight(Path(scratch))
    facts["pages"] |= _assessments(owner, flight, Path(folder))
    facts["key"] = new_key(owner, "Test key")
    (Path(folder) / "site.json").write_text(json.dumps(facts, indent=1, ensure_ascii=False) + "\n")


def _assessments(owner, flight, folder):
    """Pages, each with words that it must have."""
    documents = {slug: example.document for slug, example in examples().items()}
    documents["planned-flight"] = flight
    documents["ranges"] = document(changes={"name": "With a range", "uas.0.failure_rate": RANGED})
    pages = {}
    for slug, each in documents.items():
        revision = create_assessment(owner, each)
        (folder / f"{slug}.assessment.json").write_text(write_document(each))
        pages[revision.get_absolute_url()] = revision.result.fingerprint
        pages[revision.assessment.get_absolute_url()] = each.areas[0].name
    owner.aircraft.create(name="Own wing", typed={"name": "Own wing", "mass": "3"})
    reviewer = User.objects.create_user(
        "reviewer@example.org",
        PASSWORD,
        name="Desk 4",
        organisation="Test Authority",
        is_verified_reviewer=True,
    )
    link = ShareLink.objects.create(revision=revision)
    review = trail.add_as_reviewer(link, reviewer, "changes", "Narrow the range.", "")
    trail.send_revision(review, save_revision(revision.assessment, document(), 1), "Done.")
    trail.add_as_reviewer(review.link, reviewer, "accepted", "", "")
    record = write_record(review, list(review.kept.all()))
    (folder / "review-record.json").write_text(record, "utf-8")
    turn_on(reviewer, APP_SECRET, app_code(APP_SECRET))
    typed = values_of(document()).typed | {"name": "Half typed", "uas.0.failure_rate": "1e"}
    draft = owner.drafts.create(id=uuid.uuid4(), name="Half typed", typed=list(typed.items()))
    return pages | {
        "/plan/": "Own wing",
        link.get_absolute_url(): "With a range",
        review.get_absolute_url(): "Revision 2 accepted",
        f"{review.get_absolute_url()}changes/2/": "Failure rate",
        draft.get_absolute_url(): "Half typed",
    }


def _data(owner, scratch):
    tracks = traffic.write_csv(
        scratch / "f.csv", traffic.flight(), ("now", "hex", "lat", "lon", "alt_baro")
    )
    traffic.import_files(tracks, name="Simulated flight", owner=owner, observed=traffic.HOUR)
    DataSet.objects.update(is_simulated=True)
    live = DataSet.objects.create(name="Paused receiver", step_s=10)
    Collector.objects.create(
        data_set=live,
        source=Source.objects.create(data_set=live),
        service="receiver",
        address="http://127.0.0.1:9/",
        box=traffic.BOX,
        is_paused=True,
    )

    mine = {"owner": owner, "simulated": True}
    ground.import_ground(ground.town_grid(scratch / "town.tif"), name="grid", **mine)
    units = traffic.write_csv(
        scratch / "c.csv", [(36.5, -121.5, 1500, 4)], ("lat", "lon", "population", "area_km2")
    )
    ground.import_ground(units, name="census", **mine)
    hill = ground.write_grid(scratch / "hill.tif", np.full((20, 20), 300), -122, 37, 0.05)
    ground.import_ground(hill, name="terrain", subject="elevation", cells="m", **mine)

    store_forecast(MRY=(9000, 8000, 50_000))
    collection = owner.collections.create(name="Simulated reports")
    store(
        collection,
        list(encounters.read(encounters.write_workbook(scratch / "s.xlsx")).entries.values()),
    )
    report = collection.reports.first()
    collection.reports.filter(pk=report.pk).update(
        corrections={"evasive_action": True}, note="Corrected by phone"
    )
    return {
        "traffic": str(owner.traffic_data.get().pk),
        **{each.name: str(each.pk) for each in GroundData.objects.all()},
        "pages": {
            collection.get_absolute_url(): "of 4 reports",
            f"{collection.get_absolute_url()}reports/{report.pk}/": "Corrected by phone",
            live.get_absolute_url(): "Paused receiver",
        },
    }
