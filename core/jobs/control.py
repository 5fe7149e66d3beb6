"""Starting, cancelling and following a job."""

import logging
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from celery import current_app
from django.conf import settings
from django.db import transaction
from django.db.models import Avg
from django.utils import timezone
from django.utils.module_loading import import_string
from kombu.exceptions import OperationalError as BrokerError

from core.errors import InputError
from core.jobs.stages import Json, Stage, Work
from core.models import Job, JobPart
from core.quotas import QuotaError, check_written

logger = logging.getLogger(__name__)

KEPT_FOR = timedelta(days=7)
MOST_WAKE_UPS = 32


@dataclass(frozen=True)
class Progress:
    label: str
    percent: int


class UnknownPlanError(InputError):
    def __init__(self, plan: str) -> None:
        super().__init__(
            f"This version of UAS Risk has no job of the kind “{plan}”. "
            "Another version may have made it."
        )


def stages_of(job: Job) -> Sequence[Stage]:
    if job.plan not in settings.JOB_PLANS:
        raise UnknownPlanError(job.plan)
    path, _ = settings.JOB_PLANS[job.plan]
    stages: Sequence[Stage] = import_string(path)
    return stages


def work_for(job: Job) -> Work:
    results: list[list[Json]] = [[] for _ in range(job.stage)]
    for part in job.parts.filter(stage__lt=job.stage):
        results[part.stage].append(part.result or {})
    return Work(job.parameters, job.folder, results)


@transaction.atomic
def start(job: Job, parameters: Json | None = None, wakes_workers: bool = True) -> bool:
    """Run a job, unless it is running or done. This is also how to retry.

    A download goes on from where it stopped. Any other job starts from its first stage.
    """
    stored = Job.objects.select_for_update().filter(pk=job.pk).first()
    if stored and stored.state in (Job.State.RUNNING, Job.State.DONE):
        return False
    job.state, job.message, job.is_asking = Job.State.RUNNING, "", False
    if stored and parameters is None and _can_resume(stored):
        job.stage = stored.stage
        job.save()
        count = job.parts.filter(result__isnull=True).update(attempts=0)
        if wakes_workers:
            _wake_workers_later(count)
        return True
    job.parameters, job.stage = job.parameters if parameters is None else parameters, 0
    if stored and parameters is None:
        job.save()
    else:
        store(job)
    job.parts.all().delete()
    try:
        add_parts(job, wakes_workers)
    except UnknownPlanError as error:
        job.state, job.message = Job.State.FAILED, str(error)
        job.save()
        return False
    if job.owner_id:  # the site's own jobs would clutter the log of its first start
        logger.info("Job %s of user %s is queued: %s.", job.pk, job.owner_id, job.plan)
    return True


@transaction.atomic
def store(job: Job) -> None:
    """Save it, if its owner has room for it and its uploads."""
    is_new = job._state.adding
    job.save()
    try:
        if job.owner:
            check_written(job.owner)
    except QuotaError:
        if is_new:
            shutil.rmtree(job.folder, ignore_errors=True)
        raise


def add_parts(job: Job, wakes_workers: bool = True) -> int:
    count = stages_of(job)[job.stage].count_parts(work_for(job))
    JobPart.objects.bulk_create(JobPart(job=job, stage=job.stage, index=i) for i in range(count))
    if wakes_workers:
        _wake_workers_later(count)
    return count


def cancel(job: Job) -> None:
    unfinished = (Job.State.WAITING, Job.State.RUNNING)
    Job.objects.filter(pk=job.pk, state__in=unfinished).update(state=Job.State.CANCELLED)


def remove_folder(instance: Job, **_: object) -> None:
    folder = instance.folder
    transaction.on_commit(lambda: shutil.rmtree(folder, ignore_errors=True))


def progress_of(job: Job) -> Progress:
    try:
        stages = stages_of(job)
    except UnknownPlanError as error:
        return Progress(str(error), 0)
    share = job.parts.filter(stage=job.stage).aggregate(share=Avg("progress"))["share"] or 0
    done = sum(stage.weight for stage in stages[: job.stage]) + share * stages[job.stage].weight
    has_begun = job.stage or job.parts.filter(attempts__gt=0).exists()
    label = stages[job.stage].label if has_begun else "Waiting for a worker"
    return Progress(label, round(100 * done / sum(stage.weight for stage in stages)))


def forget_old_jobs() -> None:
    """Delete old jobs, their uploads, and any scratch folder that a killed command left."""
    cutoff = timezone.now() - KEPT_FOR
    Job.objects.filter(created__lt=cutoff).exclude(state=Job.State.RUNNING).delete()
    live = {
        str(pk) for pk in Job.objects.exclude(state=Job.State.DONE).values_list("pk", flat=True)
    }
    for path in settings.HOME.work.iterdir():
        if path.name not in live and path.stat().st_mtime < cutoff.timestamp():
            shutil.rmtree(path) if path.is_dir() else path.unlink()


def _can_resume(job: Job) -> bool:
    """A restore brings back a job's parts, but not their files."""
    has_more = job.parts.filter(result__isnull=True).exists()
    return job.is_resumable and has_more and job.folder.is_dir()


def _wake_workers_later(count: int) -> None:
    transaction.on_commit(lambda: _wake_workers(min(count, MOST_WAKE_UPS)))


def _wake_workers(count: int) -> None:
    try:
        for _ in range(count):
            current_app.send_task("core.tasks.work", retry=False)
    except BrokerError:
        logger.warning("The broker is down. The job will start when it is back.")
