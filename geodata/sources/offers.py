"""What the sources can give one visitor for one place, and starting all that they can."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

from core.errors import InputError
from core.models import Job
from core.quantities.formatting import file_size, rounded
from geodata.sources import fetching
from geodata.sources.limits import LimitError, NeedsAccountError, check
from geodata.sources.source import Need, Place, Source

# Of two sources of one kind, the one whose state comes first here is shown.
State = Literal[
    "running", "failed", "cancelled", "available", "needs_account", "held", "off", "elsewhere"
]
_STOPPED: dict[str, State] = {Job.State.FAILED: "failed", Job.State.CANCELLED: "cancelled"}


@dataclass(frozen=True)
class Offer:
    source: Source
    need: Need
    state: State
    note: str
    job: Job | None = None

    @property
    def can_start(self) -> bool:
        return self.state in ("available", "failed", "cancelled")

    @property
    def size_bytes(self) -> int:
        return self.need.size_bytes if self.need.state == "available" else 0

    @property
    def size(self) -> str:
        return size_in_words(self.size_bytes)


def size_in_words(size_bytes: int) -> str:
    return f"about {file_size(rounded(size_bytes, 2))}" if size_bytes else ""


def offer_of(source: Source, place: Place, address: str = "") -> Offer:
    """Needs no network. `address` is the visitor's, and a command has none."""
    try:
        need = source.need(place)
    except InputError as error:
        need = Need("elsewhere", str(error))
    offer = Offer(source, need, need.state, need.note)
    if need.state != "available":
        return offer
    if reason := source.off_because:
        return replace(offer, state="off", note=reason)
    is_stranger = place.user is None and bool(address)  # the jobs with no owner are not theirs
    if not is_stranger and (job := fetching.unfinished_job(source, need, place.user)):
        return _with_job(offer, job)
    try:
        check(source, need, place.user, address)
    except LimitError as error:
        return _refused(offer, error)
    return offer


def taken_up(offer: Offer, place: Place, address: str = "") -> Offer:
    """Start its download. A refusal is returned, not raised, so that other sources go ahead."""
    if not offer.can_start:
        return offer
    try:
        return _with_job(offer, fetching.start(offer.source, offer.need, place.user, address))
    except InputError as error:
        return _refused(offer, error)


def one_of_each_kind(offers: Sequence[Offer]) -> list[Offer]:
    return [
        min(
            (offer for offer in offers if offer.source.kind == kind),
            key=lambda offer: get_args(State).index(offer.state),
        )
        for kind in dict.fromkeys(offer.source.kind for offer in offers)
    ]


def _with_job(offer: Offer, job: Job) -> Offer:
    state = _STOPPED.get(job.state, "running")
    return replace(offer, state=state, note=job.message or offer.need.note, job=job)


def _refused(offer: Offer, error: InputError) -> Offer:
    state: State = "needs_account" if isinstance(error, NeedsAccountError) else "off"
    return replace(offer, state=state, note=str(error))
