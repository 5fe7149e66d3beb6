"""One of everything, and a request to any route about it."""

import uuid

from django.test import Client
from django.urls import reverse

from accounts.keys import new_key
from accounts.models import User
from airtraffic.density import grid
from airtraffic.models import Collector, DataSet, Source
from core.jobs.stages import run_now
from core.models import Job
from encounters import importing
from encounters.models import Collection
from geodata.airspace.models import AirspaceData
from geodata.models import GroundData
from geodata.population import ghsl
from riskcalc.editor.filling import values_of
from riskcalc.models import Assessment, Draft, Revision, ShareLink
from riskcalc.planning.routing import job as routing_job
from riskcalc.review import trail
from riskcalc.revisions import create_assessment, save_revision
from tests.access.rules import routes
from tests.support.api import Caller
from tests.support.documents import document
from tests.support.people import logged_in
from tests.support.sky import BOX, query

SECRET = "Secret operation"
FORM = values_of(document("sora")).typed


def as_guest(guest):
    client = Client()
    session = client.session
    session["guest"] = guest.pk
    session.save()
    return client


class World:
    """An owner, who may be a guest, with one of everything."""

    def __init__(self, owner):
        self.owner = owner
        self.revision = create_assessment(
            owner, document("sora", {"name": SECRET})
        ).assessment.latest
        self.link = ShareLink.objects.create(revision=self.revision)
        self.reviewer = User.objects.create_user(f"reviewer{owner.pk}@example.org")
        self.review = trail.add_as_reviewer(
            self.link, self.reviewer, "changes", f"Said in review of {SECRET}", ""
        )
        trail.send_revision(
            self.review, save_revision(self.revision.assessment, self.revision.document, 1), ""
        )
        new_key(owner, SECRET)
        self.key_id = owner.keys.get().pk
        self.draft = Draft.objects.create(
            id=uuid.uuid4(), owner=owner, name=SECRET, typed=[["name", SECRET]]
        )
        self.data_set = DataSet.objects.create(owner=owner, name=SECRET, step_s=10)
        source = Source.objects.create(data_set=self.data_set)
        Collector.objects.create(data_set=self.data_set, source=source, box=BOX, address=SECRET)
        parameters = grid.grid_parameters(self.data_set, grid.Frame(36, -122, 1, 1, 1))
        result = run_now(grid.STAGES, parameters)
        self.job = Job.objects.create(
            owner=owner,
            plan=grid.PLAN,
            title=SECRET,
            parameters=parameters,
            state="failed",
            result=result,
        )
        self.ground = GroundData.objects.create(owner=owner, name=SECRET, kind="grid")
        self.terrain = GroundData.objects.create(owner=owner, name=f"{SECRET} 2", kind="elevation")
        self.download = Job.objects.create(
            owner=owner, plan=ghsl.PLAN, title=SECRET, parameters={}, state="failed"
        )
        self.airspace = AirspaceData.objects.create(owner=owner, name=SECRET)
        self.search = Job.objects.create(
            owner=owner, plan=routing_job.PLAN, title=SECRET, parameters={}, result={"s": SECRET}
        )
        self.collection = Collection.objects.create(owner=owner, name=SECRET, token=self.link.token)
        self.report = self.collection.reports.create(narrative=SECRET)
        self.reading = Job.objects.create(
            owner=owner, plan=importing.PLAN, title=SECRET, parameters={}, state="failed"
        )

    def client(self, role):
        if role == "owner":
            return as_guest(self.owner) if self.owner.is_guest else logged_in(self.owner)
        if role == "guest":
            return as_guest(User.objects.create_guest())
        if role == "reviewer":
            return logged_in(self.reviewer)
        if role == "owner's key":
            return Caller(self.owner)
        if role == "reviewer's key":
            return Caller(self.reviewer)
        if role.startswith(("other", "administrator")):
            user = User.objects.create_user(
                "b@example.org",
                is_administrator=role.startswith("administrator"),
                is_verified_reviewer=role == "other reviewer",
            )
            return Caller(user, checks_csrf=False) if role.endswith("key") else logged_in(user)
        client = Client()
        if role == "link holder":
            assert client.get(self.link.get_absolute_url()).status_code == 200
        return client

    def request(self, client, method, route, body=None, **overrides):
        jobs = {
            "geodata:job": self.download,
            "encounters:job": self.reading,
            "riskcalc:safer_route_result": self.search,
        }
        arguments = {
            "assessment_id": self.revision.assessment_id,
            "draft_id": self.draft.pk,
            "data_set_id": self.data_set.pk,
            "job_id": jobs.get(route, self.job).pk,
            "airspace_id": self.airspace.pk,
            "ground_id": self.ground.pk,
            "kind": "csv" if route.endswith(("_report", "export")) else "kml",
            "number": 1,
            "what": "areas",
            "link_id": self.link.pk,
            "token": self.link.token,
            "user_id": self.owner.pk,
            "uidb64": "MQ",
            "slug": "border-patrol",
            "name": "airports" if route.endswith("table") else "glide",
            "collection_id": self.collection.pk,
            "review_id": self.review.pk,
            "key_id": self.key_id,
            "report_id": self.report.pk,
        } | overrides
        url = reverse(route, kwargs={name: arguments[name] for name in routes()[route]})
        if method == "get":
            key = f"{arguments['assessment_id']}.1"
            return client.get(url, {"before": key, "after": key} if "compare" in route else None)
        submission = {
            "values": FORM,
            "areas": ["areas.0"],
            "assessment": str(self.revision.assessment_id),
            "base_number": 2,
            "keep": True,
            "query": query(),
            "data_set": str(self.data_set.pk),
            "population": str(self.ground.pk),
        }
        return getattr(client, method)(
            url, submission | (body or {}), content_type="application/json"
        )

    def snapshot(self):
        return [
            list(Assessment.objects.filter(owner=self.owner).values()),
            list(Revision.objects.filter(assessment__owner=self.owner).values()),
            list(Draft.objects.filter(owner=self.owner).values()),
            list(ShareLink.objects.values()),
            list(self.review.entries.values()),
            list(self.review.kept.values()),
            list(self.owner.keys.values("digest")),
            list(DataSet.objects.values()),
            list(Collector.objects.values()),
            list(GroundData.objects.values()),
            list(AirspaceData.objects.values()),
            list(Job.objects.values()),
            list(Collection.objects.filter(owner=self.owner).values()),
            list(self.collection.reports.values()),
        ]
