"""The outcome and warnings of bird strikes."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.results.area_run import AreaRun
from riskcalc.results.findings import Finding, if_zero
from riskcalc.results.frozen import Frozen

if TYPE_CHECKING:
    from riskcalc.results.schema import AreaOutcome


class BirdOutcome(Frozen):
    """Per flight hour. The crashes are counted in every figure for the ground."""

    strikes: float
    crashes: float
    failures_with_birds: float  # those crashes and the type's own failure rate


def bird_outcome(run: AreaRun, index: int) -> BirdOutcome | None:
    if not run.area.birds:
        return None
    risk = run.risks[index]
    assert risk.birds
    return BirdOutcome(
        strikes=float(risk.birds.per_hour),
        crashes=float(risk.birds.crashes_per_hour),
        failures_with_birds=float(risk.failures_per_hour),
    )


def about_birds(document: Document, area: Area, outcome: "AreaOutcome") -> Iterator[Finding]:
    if not (birds := area.birds):
        return
    yield from if_zero("birds.density", birds.density, "There are taken to be no birds")
    yield from if_zero("birds.crash_share", birds.crash_share, "No bird strike ends in a crash")
    for entry in area.fleet:
        if document.uas_named(entry.uas).logbook_hours is not None:
            message = (
                f"A failure rate from the logbook of “{entry.uas}” has its bird strikes in it "
                "already, so they may be counted twice. Take those crashes out of the logbook, or "
                "give only the birds beyond those that it has flown among."
            )
            yield Finding("birds_counted_twice", "birds.density", message)
