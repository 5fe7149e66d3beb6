"""Claim a part of a job and run it."""

import logging
import time
from contextlib import closing
from dataclasses import replace
from typing import Any

from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F

from core.errors import InputError
from core.jobs.control import add_parts, remove_folder, stages_of, work_for
from core.jobs.stages import Json
from core.models import Job, JobPart
from core.quotas import within_quota

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 5
REPORT_EVERY_S = 0.5
_LOCK_SPACE = 0x4A4F_4253  # "JOBS"


class _StoppedError(Exception):
    """The job was cancelled, restarted or failed elsewhere."""


def run_next_part() -> bool:
    """Whether there was a part to run."""
    open_parts = JobPart.objects.filter(job__state=Job.State.RUNNING, result__isnull=True)
    # A job that has had the fewest turns goes first, so that a long one cannot hold up the rest.
    candidates = list(open_parts.order_by("index", "pk").values_list("pk", flat=True)[:200])
    if not candidates:
        return False
    # The lock and the progress need a connection outside the part's transaction.
    with closing(connection.copy()) as side, side.cursor() as cursor:
        for part_id in candidates:
            cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", [_LOCK_SPACE, part_id % 2**31])
            if not cursor.fetchone()[0]:
                continue
            if open_parts.filter(pk=part_id).update(attempts=F("attempts") + 1):
                _attempt(part_id, cursor)
            return True
    return False


def _attempt(part_id: int, side_cursor: Any) -> None:
    part = JobPart.objects.select_related("job").filter(pk=part_id).first()
    if part is None:
        return
    try:
        if part.attempts > MAX_ATTEMPTS:
            raise InputError(
                f"It was interrupted {MAX_ATTEMPTS} times. Is the server out of memory?"
            )
        job = part.job
        job.folder.mkdir(exist_ok=True)
        work = replace(work_for(job), index=part.index, report=_Reporter(part, side_cursor))
        is_last = part.stage + 1 == len(stages_of(job))
        with transaction.atomic(), within_quota(job.owner if is_last else None):
            _finish(part, stages_of(job)[part.stage].run(work))
    except _StoppedError:
        pass
    except InputError as error:
        _fail(part, str(error))
    except (OperationalError, InterfaceError):
        raise  # the database is away; the part is tried again when it is back
    except Exception:
        logger.exception("A part of the job %s crashed.", part.job_id)
        _fail(part, "Something went wrong on the server. Its log has the details.")


def _finish(part: JobPart, result: Json) -> None:
    job = Job.objects.select_for_update().filter(pk=part.job_id, state=Job.State.RUNNING).first()
    unfinished = JobPart.objects.filter(job=part.job_id, result__isnull=True)
    if job is None or not unfinished.filter(pk=part.pk, stage=part.stage).update(
        result=result, progress=1
    ):
        raise _StoppedError
    if unfinished.exists():
        return
    if job.stage + 1 < len(stages_of(job)):
        job.stage += 1
        add_parts(job)
    else:
        job.state, job.result = Job.State.DONE, result
        job.parts.all().delete()
        remove_folder(job)
        if job.owner_id:
            transaction.on_commit(lambda: logger.info("Job %s is done.", job.pk))
    job.save()


def _fail(part: JobPart, message: str) -> None:
    running = Job.objects.filter(parts=part.pk, state=Job.State.RUNNING)
    if running.update(state=Job.State.FAILED, message=message):
        logger.info("Job %s failed. Its page says why.", part.job_id)


class _Reporter:
    def __init__(self, part: JobPart, side_cursor: Any) -> None:
        self._part, self._cursor = part, side_cursor
        self._last = time.monotonic()

    def __call__(self, share: float) -> None:
        if time.monotonic() - self._last < REPORT_EVERY_S:
            return
        self._last = time.monotonic()
        self._cursor.execute(
            "UPDATE core_jobpart SET progress = %s FROM core_job "
            "WHERE core_jobpart.id = %s AND core_job.id = job_id AND state = 'running'",
            [min(share, 1.0), self._part.pk],
        )
        if not self._cursor.rowcount:
            raise _StoppedError
