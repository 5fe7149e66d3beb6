import pytest

from config.celery import app
from config.clock import CHORES, HOUR_S, claim_chores
from config.health import broker as broker_client
from core.models import Job

pytestmark = pytest.mark.django_db

NOON_S = 490_000 * HOUR_S


@pytest.fixture(autouse=True)
def _no_turns_taken(broker):
    for key in broker_client().keys("uasrisk:clock:*"):
        broker_client().delete(key)


def claimed(since_s, now_s):
    return {chore.task for chore in claim_chores(NOON_S + since_s, NOON_S + now_s)}


def test_every_chore_names_a_task():
    app.loader.import_default_modules()
    assert {chore.task for chore in CHORES} <= set(app.tasks)


def test_an_idle_site_runs_nothing_between_the_hours():
    assert claimed(1, HOUR_S - 1) == set()


def test_a_job_whose_message_was_lost_is_looked_for_every_five_seconds():
    Job.objects.create(plan="traffic.rebuild", parameters={}, state=Job.State.RUNNING)
    assert [claimed(at_s, at_s + 2) for at_s in (2, 4, 6)] == [set(), {"core.tasks.work"}, set()]


def test_only_one_of_two_workers_tidies_up_on_the_hour():
    assert "core.tasks.forget_expired" in claimed(-1, 1)
    assert claimed(-0.5, 1.5) == set()
