"""Every route, tried as every kind of visitor."""

import copy
import uuid

import pytest

from accounts.models import User
from airtraffic.importing import stages
from airtraffic.importing.request import TrafficImportRequest
from core.models import Job
from tests.access.rules import (
    ADMINISTRATOR_ONLY,
    ANY_KEY,
    BY_LINK,
    COLLECTOR,
    DATA_OWNER_ONLY,
    IN_REVIEW,
    KEY_AND_LINK,
    KEY_IN_REVIEW,
    KEY_OWNER_ONLY,
    OPEN,
    OWNER_ONLY,
    REVIEWER_ONLY,
    USER_ONLY,
    WRITING_BY_LINK,
    routes,
)
from tests.access.world import SECRET, World
from tests.support.databases import shared_rows
from tests.support.people import PASSWORD

WITH_ACCOUNTS = ["other user", "administrator", "other reviewer"]
OUTSIDERS = [
    "stranger",
    "guest",
    "link holder",
    *WITH_ACCOUNTS,
    "other user's key",
    "administrator's key",
]

EITHER_OWNER = pytest.mark.parametrize("world", ["user", "guest"], indirect=True)


def each_owner_against(roles):
    """A guest's things have the same checks as a user's, so most pairs are left to --proofs."""
    pairs = [("user", role) for role in roles] + [
        pytest.param(
            "guest", role, marks=() if role in ("stranger", "guest") else pytest.mark.proof
        )
        for role in roles
    ]
    return pytest.mark.parametrize(("world", "role"), pairs, indirect=["world"])


@pytest.fixture(scope="module")
def worlds(request):
    def make():
        user = User.objects.create_user("owner@example.org", PASSWORD, organisation="Test Air")
        return {"user": World(user), "guest": World(User.objects.create_guest())}

    with shared_rows(request, make) as made:
        yield made


@pytest.fixture
def world(request, db, worlds):
    return copy.deepcopy(worlds[getattr(request, "param", "user")])


def test_every_route_is_classified():
    assert set(routes()) == {
        *OWNER_ONLY,
        *BY_LINK,
        *ADMINISTRATOR_ONLY,
        *USER_ONLY,
        *OPEN,
        *DATA_OWNER_ONLY,
        COLLECTOR,
        *IN_REVIEW,
        REVIEWER_ONLY,
        *KEY_IN_REVIEW,
        *KEY_AND_LINK,
        *WRITING_BY_LINK,
        *KEY_OWNER_ONLY,
        *ANY_KEY,
    }


@pytest.mark.parametrize(("route", "method"), OWNER_ONLY.items())
@EITHER_OWNER
def test_the_owner_gets_in(world, route, method):
    if route == "riskcalc:erase":
        world.request(world.client("owner"), "post", "riskcalc:delete")
    response = world.request(world.client("owner"), method, route)
    assert response.status_code in (200, 302)
    assert "login" not in response.get("Location", "")


@each_owner_against(OUTSIDERS)
def test_nobody_else_sees_or_changes_anything(world, role):
    client, before = world.client(role), world.snapshot()
    for route, method in OWNER_ONLY.items():
        assert world.request(client, method, route).status_code == 404, route
    for route in sorted(
        routes().keys() - BY_LINK - WRITING_BY_LINK.keys() - KEY_AND_LINK.keys(),
        key=lambda route: route == "accounts:logout",
    ):
        for method in ("get", "post", "delete"):
            response = world.request(client, method, route)
            assert SECRET not in response.text, route
            assert route == "healthz" or response.status_code < 500, route
    assert world.snapshot() == before


@pytest.mark.parametrize("role", ["owner", *OUTSIDERS])
def test_a_private_data_set_is_its_owners_alone(world, role):
    order = TrafficImportRequest(inputs=[], name=SECRET).model_dump(mode="json")
    world.job = Job.objects.create(owner=world.owner, plan=stages.PLAN, parameters=order)
    client = world.client(role)
    for route, method in (DATA_OWNER_ONLY | {COLLECTOR: "get"}).items():
        response = world.request(client, method, route)
        is_refused = response.status_code == 404 or "login" in response.get("Location", "")
        assert is_refused == (role != "owner" or route == COLLECTOR), route


@pytest.mark.parametrize("role", OUTSIDERS)
@EITHER_OWNER
def test_own_ids_cannot_be_mixed_with_another_persons(world, role):
    client, before = world.client(role), world.snapshot()
    for route in ("riskcalc:recalculate", "riskcalc:save"):
        assert world.request(client, "post", route, draft_id=uuid.uuid4()).status_code == 404
    alone = {"assessment": None}
    assert world.request(client, "post", "riskcalc:recalculate", alone).status_code == 404
    own = world.request(client, "post", "riskcalc:save", alone).json()["url"].split("/")[2]
    assert world.request(client, "post", "riskcalc:revoke", assessment_id=own).status_code == 404
    assert world.snapshot() == before


@each_owner_against(["owner", *OUTSIDERS])
def test_a_link_reads_for_anyone_and_writes_for_nobody(world, role):
    client = world.client(role)
    for route in BY_LINK:
        assert world.request(client, "get", route).status_code == 200
        assert world.request(client, "post", route).status_code == 405
        assert world.request(client, "get", route, token=world.link.token[:-1]).status_code == 404


@pytest.mark.parametrize("role", OUTSIDERS)
def test_account_routes_need_the_right_account(world, role):
    client = world.client(role)
    has_account = role in WITH_ACCOUNTS
    for route in USER_ONLY:
        assert world.request(client, "get", route).status_code == (200 if has_account else 302)
    expected = 200 if role == "administrator" else 404 if has_account else 302
    for route, method in ADMINISTRATOR_ONLY.items():
        response = world.request(client, method, route)
        is_done = response.status_code == 302 and "login" not in response["Location"]
        assert (200 if is_done else response.status_code) == expected, route


@EITHER_OWNER
def test_changes_need_a_post_with_the_csrf_token(world):
    client, before = world.client("owner"), world.snapshot()
    client.handler.enforce_csrf_checks = True
    for route in (route for route, method in OWNER_ONLY.items() if method == "post"):
        assert world.request(client, "get", route).status_code == 405, route
        assert world.request(client, "post", route).status_code == 403, route
    assert world.snapshot() == before


@EITHER_OWNER
def test_private_pages_are_never_cached(world):
    client = world.client("owner")
    pages = [route for route, method in OWNER_ONLY.items() if method == "get"]
    for route in (*pages, *BY_LINK, "riskcalc:list", "riskcalc:trash"):
        assert "no-store" in world.request(client, "get", route)["Cache-Control"], route


@pytest.mark.parametrize("role", ["owner", "reviewer", *OUTSIDERS])
def test_a_review_is_for_its_two_sides_alone(world, role):
    client = world.client(role)
    expected = 200 if role in ("owner", "reviewer") else 404 if role in WITH_ACCOUNTS else 302
    for route in IN_REVIEW:
        number = 2 if route.endswith("changes") else 1
        assert world.request(client, "get", route, number=number).status_code == expected, route
    world.request(client, "post", REVIEWER_ONLY)
    assert world.review.kept.exists() == (role != "reviewer")


@pytest.mark.parametrize("role", ["owner's key", "reviewer's key", "reviewer", *OUTSIDERS[-2:]])
def test_a_key_opens_its_own_reviews_and_the_links_that_it_is_given(world, role):
    client, has_key = world.client(role), role.endswith("key")
    expected = 401 if not has_key else 404 if role in OUTSIDERS else 200
    for route in KEY_IN_REVIEW:
        assert world.request(client, "get", route).status_code == expected, route
    for route, method in KEY_AND_LINK.items():
        let_in = 200 if method == "get" else 403 if role == "owner's key" else 422
        assert world.request(client, method, route).status_code == (let_in if has_key else 401)
        wrong = world.request(client, method, route, token="x")
        assert wrong.status_code == (404 if has_key else 401)


def test_a_reviewer_gains_none_of_the_owners_routes(world):
    client, before = world.client("reviewer"), world.snapshot()
    for route, method in (OWNER_ONLY | DATA_OWNER_ONLY | {"riskcalc:review": "post"}).items():
        assert world.request(client, method, route).status_code == 404, route
    assert world.snapshot() == before


@pytest.mark.parametrize("role", OUTSIDERS)
def test_reviewing_needs_an_account_and_copying_only_the_link(world, role):
    client = world.client(role)
    review = world.request(client, "get", "riskcalc:review_by_link")
    assert review.status_code == (200 if role in WITH_ACCOUNTS else 302)
    assert "Said in review" not in review.text
    assert world.request(client, "post", "riskcalc:private_copy", token="x").status_code == 404


@pytest.mark.parametrize("role", ["owner", "owner's key", *OUTSIDERS])
def test_the_api_takes_a_key_and_never_a_cookie(world, role):
    client = world.client(role)
    for route, method in (ANY_KEY | KEY_OWNER_ONLY).items():
        status = world.request(client, method, route).status_code
        if not role.endswith("key"):
            assert status == 401, route
        elif route in KEY_OWNER_ONLY and role != "owner's key":
            assert status == 404, route
        else:
            assert status in (200, 204, 422), route
