import random
from uuid import uuid4

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.models import User
from core.jobs import control
from core.jobs.worker import run_next_part
from core.models import Job
from core.quotas import BLOCK_BYTES, QuotaError, quota_bytes, usage
from encounters.models import Collection
from geodata.models import GroundData
from riskcalc.models import Assessment, Draft, OwnAircraft
from riskcalc.revisions import create_assessment
from tests.support.api import Caller
from tests.support.documents import document, raw_document
from tests.support.encounters import ROWS, narrative, write_workbook
from tests.support.forms import Tab, soup, text_of
from tests.support.ground import import_ground, write_grid
from tests.support.traffic import flight, import_files, write_csv


def test_each_kind_of_data_counts_for_its_owner_alone(owner, tmp_path):
    other = User.objects.create_user("b@example.org")
    create_assessment(owner, document())
    import_files(
        write_csv(tmp_path / "f.csv", flight()), owner=owner, columns={}, altitude_unit="ft"
    )
    noise = np.random.default_rng(1).uniform(1, 9, (200, 200))
    import_ground(
        write_grid(tmp_path / "g.tif", noise, -122, 37, 0.005), owner=owner, cells="people"
    )
    used = usage(owner)
    assert 1000 < used["Assessments and drafts"] < 20_000
    assert used["Air traffic"] == 61 * 20
    assert used["Ground data"] == GroundData.objects.get().parts.get().path.stat().st_size
    assert set(usage(other).values()) == {0}


def test_a_guest_has_less_room_and_an_administrator_no_limit(owner):
    users = (User.objects.create_guest(), owner, User.objects.create_superuser("a@example.org"))
    assert [quota_bytes(user) for user in users] == [100e6, 5e9, None]


def test_when_it_is_full_nothing_is_added_and_nothing_typed_is_lost(owner, owner_client, settings):
    assessment = create_assessment(owner, document()).assessment
    tab = Tab(owner_client, assessment.get_absolute_url())
    tab.type({"name": "Begun"})
    settings.QUOTA_BYTES = 1000
    assert "no room for this in your 1 kB" in tab.save().json()["error"]
    tab.type({"name": "Still kept"})
    assert owner.drafts.get().name == "Still kept"
    assert owner_client.post(f"{assessment.get_absolute_url()}duplicate/").status_code == 413
    assert Caller(owner).call("post", "assessments", raw_document()).status_code == 413
    upload = owner_client.post(
        "/traffic/data/upload/", {"uploads": SimpleUploadedFile("f", b"x"), "name": "Typed"}
    )
    assert "no room" in text_of(upload)
    assert soup(upload).find(id="id_name")["value"] == "Typed"
    assert (Assessment.objects.get().latest_number, Job.objects.count()) == (1, 0)

    for step in ("delete", "erase"):
        owner_client.post(f"{assessment.get_absolute_url()}{step}/")
    settings.QUOTA_BYTES = 10_000
    assert Tab(owner_client, "/examples/border-patrol/").save().status_code == 200


@pytest.mark.django_db(transaction=True)
def test_an_import_that_outgrows_the_room_fails_whole(
    owner, owner_client, settings, tmp_path, broker
):
    rows = [(*ROWS[0][:3], narrative(feet=str(feet))) for feet in range(1000, 1500)]
    content = write_workbook(tmp_path / "s.xlsx", rows).read_bytes()
    settings.QUOTA_BYTES = 3 * len(content)
    owner_client.post(
        "/encounters/upload/", {"uploads": SimpleUploadedFile("s.xlsx", content), "name": "Mine"}
    )
    run_next_part()
    job = Job.objects.get()
    assert (job.state, "no room" in job.message, owner.collections.count()) == ("failed", True, 0)


def noise(size_bytes):
    """Text that PostgreSQL cannot compress."""
    return random.Random(size_bytes).randbytes(size_bytes // 2).hex()


def test_a_guest_cannot_pass_the_quota_by_growing_small_drafts(db, client, settings):
    settings.QUOTA_BYTES = 100_000
    tabs = [Tab(client, "/examples/border-patrol/") for _ in range(4)]
    assert all("draft_url" in tab.type({"name": "Small"}).json() for tab in tabs)

    answers = [tab.type({"name": "Grown", "unused": noise(50_000)}).json() for tab in tabs]
    assert sorted(draft.name for draft in Draft.objects.all()) == ["Grown"] + ["Small"] * 3
    assert sum(usage(User.objects.get()).values()) <= 100_000
    assert "no room" in answers[1]["not_kept"]["reason"]
    assert "draft_url" not in answers[1]
    assert answers[1]["parts"]["brief"] == answers[0]["parts"]["brief"]

    assert "draft_url" in tabs[0].type({"unused": ""}).json()
    assert "draft_url" in tabs[1].type({}).json()


def test_a_draft_can_shrink_even_if_that_is_not_enough(owner, owner_client, settings):
    tab = Tab(owner_client, "/examples/border-patrol/")
    tab.type({"unused": noise(90_000)})
    settings.QUOTA_BYTES = 1000
    assert "draft_url" in tab.type({"unused": noise(50_000)}).json()
    assert "not_kept" in tab.type({"unused": noise(70_000)}).json()


def test_the_smallest_draft_counts_as_a_block(owner):
    owner.drafts.create(pk=uuid4(), typed=[])
    assert sum(usage(owner).values()) == BLOCK_BYTES


def test_a_keystroke_does_not_add_up_all_that_is_stored(owner_client, settings):
    tab = Tab(owner_client, "/examples/border-patrol/")
    tab.type({"name": "Begun"})
    settings.STORAGE_METERS = {"Fails if it is read": "no.such.meter"}
    assert "draft_url" in tab.type({"name": "Begun, and typed on"}).json()


def test_a_save_that_would_cross_the_quota_is_undone(owner, owner_client, settings):
    assessment = create_assessment(owner, document()).assessment
    settings.QUOTA_BYTES = sum(usage(owner).values()) + 100
    assert "no room" in Tab(owner_client, assessment.get_absolute_url()).save().json()["error"]
    assert owner_client.post(f"{assessment.get_absolute_url()}duplicate/").status_code == 413
    assert Caller(owner).call("post", "assessments", raw_document()).status_code == 413
    assert Assessment.objects.get().revisions.count() == 1


def test_kept_aircraft_and_the_results_of_jobs_count(owner):
    OwnAircraft.objects.create(owner=owner, name="Mine", typed={"notes": noise(10_000)})
    Job.objects.create(owner=owner, parameters={}, result={"grid": noise(30_000)}, state="done")
    assert sum(usage(owner).values()) == pytest.approx(40_000, abs=200)


def test_a_job_that_does_not_fit_is_not_started_and_leaves_no_files(owner, settings):
    settings.QUOTA_BYTES = 20_000
    job = Job(owner=owner, plan="route.safer", parameters={"document": noise(30_000)})
    job.folder.mkdir(parents=True)
    with pytest.raises(QuotaError):
        control.start(job)
    assert (Job.objects.count(), job.folder.exists()) == (0, False)


def test_a_table_cannot_grow_past_the_quota(owner, owner_client, settings):
    collection = Collection.objects.create(owner=owner, name="Mine")
    rows = "".join(f"X{number:03},{10 + number}\n" for number in range(500))
    table = SimpleUploadedFile("t.csv", f"airport,operations per day\n{rows}".encode())
    url = f"{collection.get_absolute_url()}tables/airports/"
    job = owner_client.post(url, {"import": "", "uploads": table})["Location"]
    settings.QUOTA_BYTES = 100
    run_next_part()
    assert "It failed." in soup(owner_client.get(job)).select_one(".alert").text
    typed = {"save": "", "airport": "X1", "operations": "400"}
    assert "Nothing was changed" in owner_client.post(url, typed, follow=True).text
    assert Collection.objects.get().assumptions == collection.assumptions
