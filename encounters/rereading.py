"""Bring a stored report up to today's rules. A migration calls this whenever they change.

Migration 0002 passes it reports as 0001 made them, so it may use no field that was added later,
and no method of the model. A test holds it to that.
"""

from typing import Any

from encounters.aircraft_types import designator
from encounters.facts import SEPARATIONS
from encounters.narrative import read_narrative
from encounters.states import state_name

REREAD_FIELDS = ["state", "clues", "facts", "corrections"]


def reread(report: Any) -> None:
    """Read its narrative again. What a column gave, and what the analyst decided, both stand."""
    before = report.facts
    was_read = {name: value for name, value, *_ in report.clues}
    given = {name: value for name, value in before.items() if was_read.get(name) != value}
    if "aircraft" in given:
        given["aircraft"] = designator(given["aircraft"])
    report.state, report.clues = state_name(report.state), read_narrative(report.narrative)
    report.facts = {clue.field: clue.value for clue in report.clues} | given
    # The largest separation decides the row, so a new one could overrule a corrected one.
    if not report.corrections.keys().isdisjoint(SEPARATIONS):
        moved = [name for name in SEPARATIONS if report.facts.get(name) != before.get(name)]
        report.corrections = {name: before.get(name) for name in moved} | report.corrections
