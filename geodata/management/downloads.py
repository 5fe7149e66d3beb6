"""Download in a command's own process, and tell the terminal how it goes."""

from collections.abc import Callable, Sequence
from typing import Any

from core.errors import InputError
from core.jobs.control import Progress
from core.jobs.following import run_to_end
from core.models import Job
from geodata.management.ground import GroundCommand
from geodata.sources import fetching
from geodata.sources.offers import Offer, size_in_words, taken_up
from geodata.sources.source import Need, Place, Source

Say = Callable[[str], object]
_STEP_PERCENT = 10


def fetch_all(offers: Sequence[Offer], place: Place, say: Say) -> bool:
    """Whether anything arrived. The sizes are said first, and a failure stops only its source."""
    wanted = [offer for offer in offers if offer.can_start or offer.state == "running"]
    total = size_in_words(sum(offer.size_bytes for offer in wanted))
    say(f"To download: {total or 'a little'}." if wanted else "There is nothing to download.")
    for offer in offers:
        if offer in wanted:
            lead, note = offer.size or "a little", offer.need.note
        else:
            lead, note = "held" if offer.state == "held" else "not fetched", offer.note
        say(f"  {offer.source.title}: {lead}. {note}".rstrip())
    arrived = [_fetch(taken_up(offer, place), say) for offer in wanted]
    return any(arrived)


def fetch_into_ground(
    command: GroundCommand, options: dict[str, Any], source: Source, need: Need
) -> None:
    if need.state != "available":
        command.report(options, {"dataset": source.title}, f"“{source.title}” has this already.")
        return
    job = fetching.start(source, need, None)
    command.stderr.write(f"To download: {size_in_words(need.size_bytes)}.")
    follow(job, command.stderr.write)
    if not job.result:
        raise InputError(job.message or "It was cancelled.")
    command.report_import(options, job.result)


def follow(job: Job, say: Say) -> None:
    said_percent = 0

    def on_progress(progress: Progress) -> None:
        nonlocal said_percent
        if progress.percent >= said_percent + _STEP_PERCENT:
            said_percent = progress.percent
            say(f"  {progress.label}: {progress.percent}%")

    run_to_end(job, on_progress)


def _fetch(offer: Offer, say: Say) -> bool:
    title, job = offer.source.title, offer.job
    if job is None:
        say(f"{title} was not fetched. {offer.note}")
        return False
    say(f"Fetching {title}.")
    follow(job, say)
    if job.state != Job.State.DONE:
        say(f"{title} was not fetched. {job.message or 'It was cancelled.'}")
        return False
    for warning in (job.result or {}).get("warnings", ()):
        say(f"  {warning}")
    say("  Done.")
    return True
