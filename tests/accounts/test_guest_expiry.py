from datetime import timedelta

import pytest
from django.utils import timezone

from accounts.models import User
from accounts.tasks import expire_guests
from config.clock import CHORES
from riskcalc.models import Assessment
from tests.support.forms import Tab


def last_seen(days_ago):
    User.objects.update(last_seen=timezone.now() - timedelta(days=days_ago))


@pytest.fixture
def guest_client(client, owner_client):
    for each in (client, owner_client):
        Tab(each, "/examples/border-patrol/").save()
    return client


@pytest.mark.parametrize(("days", "left"), [(89, 2), (92, 1)])
def test_only_an_abandoned_guest_is_erased(guest_client, owner, days, left):
    last_seen(days)
    expire_guests()
    assert (User.objects.count(), Assessment.objects.count(), owner.assessments.count()) == (
        left,
        left,
        1,
    )
    assert expire_guests.name in {chore.task for chore in CHORES}


def test_a_visit_renews_the_guest_and_the_cookie(guest_client):
    last_seen(89)
    assert guest_client.get("/assessments/").cookies["sessionid"]["max-age"] == 90 * 86_400
    assert timezone.now() - User.objects.get(email=None).last_seen < timedelta(days=1)
