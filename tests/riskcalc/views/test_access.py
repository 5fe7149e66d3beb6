"""Every route, tried as every kind of visitor. A route that is not listed here fails the test."""

import uuid

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from accounts.models import User
from airtraffic.density import grid
from airtraffic.encounters import importing
from airtraffic.encounters.models import Collection
from airtraffic.importing import stages
from airtraffic.importing.order import ImportOrder
from airtraffic.models import Collector, DataSet, Source
from core.jobs.stages import run_now
from core.models import GroundData, Job
from riskcalc.editor.filling import values_of
from riskcalc.models import Assessment, Draft, Revision, ShareLink
from riskcalc.population import ghsl
from riskcalc.revisions import create_assessment
from tests.support.documents import document
from tests.support.people import PASSWORD, logged_in
from tests.support.traffic import BOX, query

SECRET = "Secret operation"
# The routes of one owner's things, and the method that works on each.
OWNER_ONLY = {
    "riskcalc:edit": "get",
    "riskcalc:history": "get",
    "riskcalc:revision": "get",
    "riskcalc:edit_revision": "get",
    "riskcalc:export": "get",
    "riskcalc:export_areas": "get",
    "riskcalc:export_sora": "get",
    "riskcalc:export_report": "get",
    "riskcalc:compare": "get",
    "riskcalc:job": "get",
    "riskcalc:share": "get",
    "riskcalc:draft": "get",
    "riskcalc:duplicate": "post",
    "riskcalc:delete": "post",
    "riskcalc:restore": "post",
    "riskcalc:revoke": "post",
    "riskcalc:discard": "post",
    "riskcalc:recalculate": "post",
    "riskcalc:save": "post",
    "riskcalc:recompute": "post",
    "airtraffic:job": "get",
    "accounts:job_status": "get",
    "airtraffic:large_grid": "get",
    "accounts:cancel_job": "post",
    "accounts:retry_job": "post",
    "accounts:discard_job": "post",
}
# Those of a private data set, or of an upload, which only an account can own.
DATA_OWNER_ONLY = {
    "airtraffic:data_set": "get",
    "airtraffic:edit": "get",
    "airtraffic:small_grid": "get",
    "airtraffic:columns": "get",
    "airtraffic:density": "post",
    "airtraffic:charts": "post",
    "airtraffic:grid": "post",
    "airtraffic:rebuild": "post",
    "riskcalc:apply_traffic": "post",
    "airtraffic:delete": "post",
    "riskcalc:population_layer": "post",
    "riskcalc:plan": "post",
    "riskcalc:count_footprint": "post",
    "riskcalc:export_plan": "post",
    "riskcalc:delete_ground": "post",
    **{
        f"encounters:{name}": "get"
        for name in ("dashboard", "export", "report", "table", "new_report", "manage", "job")
    },
    "encounters:share": "post",
    "encounters:delete": "post",
}
BY_LINK = {
    "riskcalc:shared",
    "riskcalc:shared_export",
    "riskcalc:shared_areas",
    "riskcalc:shared_report",
    "riskcalc:shared_sora",
    *(f"encounters:shared{end}" for end in ("", "_export", "_report", "_table")),
}
ADMINISTRATOR_ONLY = {
    "accounts:users": "get",
    "accounts:reset_link": "post",
    "airtraffic:new_collector": "get",
}
COLLECTOR = "airtraffic:collector"  # needs both an administrator and the right to the data set
USER_ONLY = {
    "accounts:profile",
    "accounts:delete",
    "accounts:change_password",
    "airtraffic:upload",
    "riskcalc:upload_ground",
    "encounters:upload",
}
OPEN = {
    "healthz",
    *(f"encounters:{name}" for name in ("data_sets", "create", "nearby")),
    *(
        f"accounts:{name}"
        for name in ("signup", "setup", "login", "logout", "request_reset", "reset")
    ),
    *(
        f"riskcalc:{name}"
        for name in ("home", "examples", "example", "guide", "resources", "methods")
    ),
    *(f"riskcalc:{name}" for name in ("list", "new", "import", "trash", "aid")),
    *(
        f"riskcalc:{name}"
        for name in ("data_sets", "population_choices", "read_shapes", "fetch_population")
    ),
    *(f"airtraffic:{name}" for name in ("map", "choices", "airports", "place", "data_sets")),
}
OUTSIDERS = ["stranger", "guest", "link holder", "other user", "administrator"]


def routes(resolver=None, prefix="", inherited=()):
    """The parameters of every route, by its name."""
    found = {}
    for entry in (resolver or get_resolver()).url_patterns:
        parameters = (*inherited, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            found |= routes(entry, f"{entry.namespace}:" if entry.namespace else prefix, parameters)
        else:
            found[f"{prefix}{entry.name}"] = parameters
    return found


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
            owner, document(changes={"name": SECRET})
        ).assessment.latest
        self.link = ShareLink.objects.create(revision=self.revision)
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
        if role in ("other user", "administrator"):
            is_administrator = role == "administrator"
            return logged_in(
                User.objects.create_user(
                    "b@example.org", PASSWORD, is_administrator=is_administrator
                )
            )
        client = Client()
        if role == "link holder":
            assert client.get(self.link.get_absolute_url()).status_code == 200
        return client

    def request(self, client, method, route, body=None, **overrides):
        arguments = {
            "assessment_id": self.revision.assessment_id,
            "draft_id": self.draft.pk,
            "data_set_id": self.data_set.pk,
            "job_id": {"riskcalc:job": self.download, "encounters:job": self.reading}.get(
                route, self.job
            ).pk,
            "ground_id": self.ground.pk,
            "kind": "csv" if route.endswith(("_report", "export")) else "kml",
            "number": 1,
            "link_id": self.link.pk,
            "token": self.link.token,
            "user_id": self.owner.pk,
            "uidb64": "MQ",
            "slug": "border-patrol",
            "name": "airports" if route.endswith("table") else "glide",
            "collection_id": self.collection.pk,
            "report_id": self.report.pk,
        } | overrides
        url = reverse(route, kwargs={name: arguments[name] for name in routes()[route]})
        if method == "get":
            key = f"{arguments['assessment_id']}.1"
            return client.get(url, {"before": key, "after": key} if "compare" in route else None)
        submission = {
            "values": values_of(document("sora")).typed,
            "areas": ["areas.0"],
            "assessment": str(self.revision.assessment_id),
            "base_number": 1,
            "keep": True,
            "query": query(),
            "data_set": str(self.data_set.pk),
            "population": str(self.ground.pk),
        }
        return client.post(url, submission | (body or {}), content_type="application/json")

    def snapshot(self):
        return [
            list(Assessment.objects.filter(owner=self.owner).values()),
            list(Revision.objects.filter(assessment__owner=self.owner).values()),
            list(Draft.objects.filter(owner=self.owner).values()),
            list(ShareLink.objects.values()),
            list(DataSet.objects.values()),
            list(Collector.objects.values()),
            list(GroundData.objects.values()),
            list(Job.objects.values()),
            list(Collection.objects.filter(owner=self.owner).values()),
            list(self.collection.reports.values()),
        ]


@pytest.fixture(params=["user", "guest"])
def world(request, owner):
    return World(owner if request.param == "user" else User.objects.create_guest())


def test_every_route_is_classified():
    assert set(routes()) == {
        *OWNER_ONLY,
        *BY_LINK,
        *ADMINISTRATOR_ONLY,
        *USER_ONLY,
        *OPEN,
        *DATA_OWNER_ONLY,
        COLLECTOR,
    }


@pytest.mark.parametrize(("route", "method"), OWNER_ONLY.items())
def test_the_owner_gets_in(world, route, method):
    response = world.request(world.client("owner"), method, route)
    assert response.status_code in (200, 302)
    assert "login" not in response.get("Location", "")


@pytest.mark.parametrize("role", OUTSIDERS)
def test_nobody_else_sees_or_changes_anything(world, role):
    client, before = world.client(role), world.snapshot()
    for route, method in OWNER_ONLY.items():
        assert world.request(client, method, route).status_code == 404, route
    for route in sorted(routes().keys() - BY_LINK, key=lambda route: route == "accounts:logout"):
        for method in ("get", "post"):
            response = world.request(client, method, route)
            assert SECRET not in response.text, route
            assert route == "healthz" or response.status_code < 500, route
    assert world.snapshot() == before


@pytest.mark.parametrize("role", ["owner", *OUTSIDERS])
def test_a_private_data_set_is_its_owners_alone(owner, role):
    world = World(owner)
    order = ImportOrder(inputs=[], name=SECRET).model_dump(mode="json")
    world.job = Job.objects.create(owner=owner, plan=stages.PLAN, parameters=order)
    client = world.client(role)
    for route, method in (DATA_OWNER_ONLY | {COLLECTOR: "get"}).items():
        response = world.request(client, method, route)
        is_refused = response.status_code == 404 or "login" in response.get("Location", "")
        assert is_refused == (role != "owner" or route == COLLECTOR), route


@pytest.mark.parametrize("role", OUTSIDERS)
def test_own_ids_cannot_be_mixed_with_another_persons(world, role):
    client, before = world.client(role), world.snapshot()
    for route in ("riskcalc:recalculate", "riskcalc:save"):
        assert world.request(client, "post", route, draft_id=uuid.uuid4()).status_code == 404
    alone = {"assessment": None}
    assert world.request(client, "post", "riskcalc:recalculate", alone).status_code == 404
    own = world.request(client, "post", "riskcalc:save", alone).json()["url"].split("/")[2]
    assert world.request(client, "post", "riskcalc:revoke", assessment_id=own).status_code == 404
    assert world.snapshot() == before


@pytest.mark.parametrize("role", ["owner", *OUTSIDERS])
def test_a_link_reads_for_anyone_and_writes_for_nobody(world, role):
    client = world.client(role)
    for route in BY_LINK:
        assert world.request(client, "get", route).status_code == 200
        assert world.request(client, "post", route).status_code == 405
        assert world.request(client, "get", route, token=world.link.token[:-1]).status_code == 404


@pytest.mark.parametrize("role", OUTSIDERS)
def test_account_routes_need_the_right_account(owner, role):
    world = World(owner)
    client = world.client(role)
    has_account = role in ("other user", "administrator")
    for route in USER_ONLY:
        assert world.request(client, "get", route).status_code == (200 if has_account else 302)
    expected = {"administrator": 200, "other user": 404}.get(role, 302)
    for route, method in ADMINISTRATOR_ONLY.items():
        assert world.request(client, method, route).status_code == expected


def test_changes_need_a_post_with_the_csrf_token(world):
    client, before = world.client("owner"), world.snapshot()
    client.handler.enforce_csrf_checks = True
    for route in (route for route, method in OWNER_ONLY.items() if method == "post"):
        assert world.request(client, "get", route).status_code == 405, route
        assert world.request(client, "post", route).status_code == 403, route
    assert world.snapshot() == before


def test_private_pages_are_never_cached(world):
    client = world.client("owner")
    pages = [route for route, method in OWNER_ONLY.items() if method == "get"]
    for route in (*pages, *BY_LINK, "riskcalc:list", "riskcalc:trash"):
        assert "no-store" in world.request(client, "get", route)["Cache-Control"], route
