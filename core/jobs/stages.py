"""The stages of a job, and a way to run them without a worker."""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeAlias

from django.conf import settings
from django.db import transaction

from core.errors import InputError
from core.jobs.forks import run_forked

Json: TypeAlias = dict[str, Any]


class StartAfreshError(InputError):
    """The fault lies in what earlier parts found, so another try must not keep them."""


@dataclass(frozen=True)
class Work:
    """Inputs for one part of a job."""

    parameters: Json
    folder: Path  # shared by the job's parts, and removed when the job is done
    results: list[list[Json]]  # of each part of each earlier stage
    index: int = 0
    # Takes the share done. It raises if the job has been cancelled.
    report: Callable[[float], None] = field(default=lambda share: None)


@dataclass(frozen=True)
class Stage:
    label: str
    run: Callable[[Work], Json]  # in a transaction; it must overwrite any files of an earlier try
    count_parts: Callable[[Work], int] = lambda work: 1  # none skips it, unless it is first or last
    weight: float = 1  # its rough share of the time, for the progress bar

    def given(self, change: Callable[[Work], Work]) -> "Stage":
        """This stage for another plan, whose parameters or results must be changed to suit it."""
        return replace(
            self,
            run=lambda work: self.run(change(work)),
            count_parts=lambda work: self.count_parts(change(work)),
        )


def run_now(stages: Sequence[Stage], parameters: Json, workers: int = 1) -> Json:
    """Run every part from this process, and return the last one's result.

    For several workers, each stage of several parts must change nothing but files.
    """
    with tempfile.TemporaryDirectory(dir=settings.HOME.work) as folder:
        return run_stages(stages, Work(parameters, Path(folder), []), workers).results[-1][-1]


def run_stages(stages: Sequence[Stage], work: Work, workers: int = 1) -> Work:
    """The work with these stages' results added."""
    for stage in stages:
        work = replace(work, results=[*work.results, _run_parts(stage, work, workers)])
    return work


def _run_parts(stage: Stage, work: Work, workers: int) -> list[Json]:
    def run(index: int) -> Json:
        return stage.run(replace(work, index=index))

    count = stage.count_parts(work)
    if workers > 1 and count > 1:
        return run_forked(run, count, workers, work.folder)
    return list(map(transaction.atomic(run), range(count)))
