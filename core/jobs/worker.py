"""Claim a part of a job and run it."""

import logging
import time
from contextlib import closing
from dataclasses import replace
from typing import Any

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import BooleanField, ExpressionWrapper, F, Q

from core.errors import FieldError, InputError, QuestionError
from core.jobs.control import add_parts, remove_folder, stages_of, work_for
from core.jobs.stages import Json, StartAfreshError
from core.models import Job, JobPart
from core.quotas import within_quota

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 5
REPORT_EVERY_S = 0.5
_LOCK_SPACE = 0x4A4F_4253  # "JOBS"
_LONG_LOCK_SPACE = 0x4C4F_4E47  # "LONG"


class _StoppedError(Exception):
    """The job was cancelled, restarted or failed elsewhere."""


def run_next_part(only: Job | None = None) -> bool:
    """Whether there was a part to run. A command runs its `only` job itself, with no broker."""
    open_parts = JobPart.objects.filter(job__state=Job.State.RUNNING, result__isnull=True)
    open_parts = open_parts.filter(job=only) if only else open_parts
    # Long downloads go last. Of the rest, the job that has had the fewest turns goes first.
    ranked = open_parts.annotate(
        is_long=ExpressionWrapper(Q(job__plan__in=settings.LONG_PLANS), BooleanField())
    ).order_by("is_long", "index", "pk")
    candidates = list(ranked.values_list("pk", "is_long")[:200])
    if not candidates:
        return False
    # The lock and the progress need a connection outside the part's transaction.
    with closing(connection.copy()) as side, side.cursor() as cursor:
        for part_id, is_long in candidates:
            if is_long and not _try_lock(cursor, _LONG_LOCK_SPACE, 0):
                break
            if not _try_lock(cursor, _LOCK_SPACE, part_id % 2**31):
                continue
            if open_parts.filter(pk=part_id).update(attempts=F("attempts") + 1):
                _attempt(part_id, cursor, wakes_workers=only is None)
            # Closing frees the locks only a moment later, when the next part may need one already.
            cursor.execute("SELECT pg_advisory_unlock_all()")
            return True
    return False


def _try_lock(cursor: Any, space: int, key: int) -> bool:
    cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", [space, key])
    return bool(cursor.fetchone()[0])


def _attempt(part_id: int, side_cursor: Any, wakes_workers: bool) -> None:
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
        with within_quota(job.owner if is_last else None):  # which is one transaction
            _finish(part, stages_of(job)[part.stage].run(work), wakes_workers)
    except _StoppedError:
        pass
    except InputError as error:
        _fail(part, str(error), _is_question(error) and part.job.plan.endswith(".import"))
        if isinstance(error, StartAfreshError):
            part.job.parts.all().delete()
    except (OperationalError, InterfaceError):
        raise  # the database is away; the part is tried again when it is back
    except Exception:
        logger.exception("A part of the job %s crashed.", part.job_id)
        _fail(part, "Something went wrong on the server. Its log has the details.")


def _finish(part: JobPart, result: Json, wakes_workers: bool) -> None:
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
        while not add_parts(job, wakes_workers):
            job.stage += 1
    else:
        job.state, job.result = Job.State.DONE, result
        job.parts.all().delete()
        remove_folder(job)
        if job.owner_id:
            transaction.on_commit(lambda: logger.info("Job %s is done.", job.pk))
    job.save()


def _is_question(error: BaseException | None) -> bool:
    """Readers raise an error anew to add its file and row, so those behind it count too."""
    while error and not isinstance(error, FieldError | QuestionError):
        error = error.__context__
    return error is not None


def _fail(part: JobPart, message: str, is_asking: bool = False) -> None:
    running = Job.objects.filter(parts=part.pk, state=Job.State.RUNNING)
    is_of_command = part.job.is_resumable and not part.job.owner_id  # which says why itself
    is_stopped = running.update(state=Job.State.FAILED, message=message, is_asking=is_asking)
    if is_stopped and not is_of_command:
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
