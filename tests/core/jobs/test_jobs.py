import os
import signal
import time
from datetime import timedelta

import pytest
from django.conf import settings
from django.db import connection
from django.utils import timezone

from core.errors import InputError
from core.jobs import control, worker
from core.jobs.stages import Stage, run_now
from core.jobs.worker import run_next_part
from core.models import Job, RateCount

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("broker")]


def square(work):
    return {"square": work.index**2}


def record_sum(work):
    total = sum(part["square"] for part in work.results[0])
    RateCount.objects.create(key="sum", count=total, expires=timezone.now())
    match work.parameters.get("then"):
        case "refuse":
            raise InputError("Bad row.")
        case "crash":
            raise ZeroDivisionError
        case "be cancelled":
            with connection.copy().cursor() as cursor:
                cursor.execute("UPDATE core_job SET state = 'cancelled'")
                cursor.db.close()
        case "die":
            raise KeyboardInterrupt
    return {"sum": total}


STAGES = (Stage("Squaring", square, lambda work: 4, weight=4), Stage("Adding", record_sum))


@pytest.fixture(autouse=True)
def _plan(settings):
    settings.JOB_PLANS = {"squares": (f"{__name__}.STAGES", "")}


def started(**parameters):
    job = Job(plan="squares", parameters=parameters)
    control.start(job)
    return job


def finished(job):
    while run_next_part():
        pass
    job.refresh_from_db()
    return job


def test_a_job_runs_its_stages_in_order_and_shows_progress():
    job = started()
    assert control.progress_of(job).label == "Waiting for a worker"
    run_next_part()
    assert control.progress_of(job) == control.Progress("Squaring", 20)
    assert finished(job).result == {"sum": 14}
    assert not job.folder.exists()
    assert not control.start(job)


def test_the_same_stages_run_on_the_spot():
    assert run_now(STAGES, {}) == {"sum": 14}


def test_a_stage_with_no_parts_is_passed_over(monkeypatch):
    idle = Stage("Idling", square, lambda work: 0)
    monkeypatch.setitem(globals(), "STAGES", (STAGES[0], idle, idle, STAGES[1]))
    assert finished(started()).result == {"sum": 14}


def test_on_the_spot_a_killed_worker_s_part_runs_again():
    command = os.getpid()

    def square_or_die(work):
        if work.index == 2 and os.getpid() != command:
            os.kill(os.getpid(), signal.SIGKILL)
        assert (os.getpid() == command) == (work.index == 2)
        return square(work)

    stages = (Stage("Squaring", square_or_die, lambda work: 4), STAGES[1])
    assert run_now(stages, {}, workers=2) == {"sum": 14}


def test_on_the_spot_the_earliest_part_s_error_is_raised():
    def refuse(work):
        time.sleep(0.1 if work.index == 0 else 0)
        raise InputError(f"Part {work.index}.")

    with pytest.raises(InputError, match="Part 0"):
        run_now([Stage("Refusing", refuse, lambda work: 4)], {}, workers=3)


@pytest.mark.parametrize(
    ("then", "state", "message"),
    [
        ("refuse", "failed", "Bad row."),
        ("crash", "failed", "went wrong"),
        ("be cancelled", "cancelled", ""),
    ],
)
def test_a_job_that_does_not_finish_changes_nothing_and_can_be_retried(then, state, message):
    job = finished(started(then=then))
    assert (job.state, RateCount.objects.count()) == (state, 0)
    assert message in job.message
    control.start(job, {})
    assert (finished(job).state, RateCount.objects.get().count) == ("done", 14)


def test_a_part_that_keeps_killing_its_worker_fails_in_the_end():
    job = started(then="die")
    for _ in range(worker.MAX_ATTEMPTS):
        with pytest.raises(KeyboardInterrupt):
            finished(job)
    assert "interrupted 5 times" in finished(job).message
    assert not RateCount.objects.exists()


def test_old_jobs_and_their_uploads_are_forgotten():
    old, running = finished(started(then="refuse")), started()
    long_ago = timezone.now() - timedelta(days=8)
    Job.objects.update(created=long_ago)
    running.folder.mkdir()
    for job in (old, running):
        os.utime(job.folder, (long_ago.timestamp(),) * 2)
    control.forget_old_jobs()
    assert list(Job.objects.all()) == [running]
    assert {old.folder, running.folder} & set(settings.HOME.work.iterdir()) == {running.folder}
