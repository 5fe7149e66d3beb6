"""The operator's own claims behind a target that is met: what a regulator asks evidence for."""

from collections.abc import Iterator

from core.quantities.formatting import figure, in_full, short_figure
from core.wording import with_and
from riskcalc.display.names import few
from riskcalc.document import Document
from riskcalc.document.aircraft import UasType
from riskcalc.document.flight.assumptions import CONDITIONS, UNPROVEN_FAILURE_RATE
from riskcalc.results import Result


def claims(document: Document, result: Result) -> str:
    """Blank if no target of a planned flight is met, or if it is met with nothing claimed."""
    if not (judged := result.judgement):
        return ""
    found: list[str] = []
    flown = [document.uas_named(entry.uas) for area in document.areas for entry in area.fleet]
    if judged.ground.verdict == "met":
        found += _looser_target("ground_target", judged.ground.target, "on the ground")
        found.append(few(filter(None, map(_reliability, flown)), 2, " or "))
        if any(uas.parachute for uas in flown):
            found.append("a parachute")
    if judged.air.verdict == "met":
        found += _looser_target("air_target", judged.air.target, "in the air")
        avoided = max(uas.avoidance for uas in flown)
        if avoided and judged.min_avoidance.whole_range:
            found.append(f"avoiding {in_full(round(100 * avoided, 10))}% of collisions")
    if not any(found):
        return ""
    return f"“Met” rests on the operator’s word for {with_and(filter(None, found))}."


def _looser_target(field: str, target: float, where: str) -> Iterator[str]:
    usual = float(CONDITIONS[field].value)
    if target > usual:
        yield f"a target of {short_figure(target)} {where} (SORA’s is {short_figure(usual)})"


def _reliability(uas: UasType) -> str:
    if uas.failure_rate >= float(UNPROVEN_FAILURE_RATE.value):
        return ""
    logbook = (
        f"a logbook of {figure(uas.logbook_hours)} hours" if uas.logbook_hours else "no logbook"
    )
    return f"a failure rate of {short_figure(uas.failure_rate)} an hour ({logbook})"
