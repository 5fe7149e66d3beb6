"""One SORA for a route that the thesis's form has cut into legs, each an area of its own."""

from collections.abc import Iterator

from riskcalc.display.names import route_of
from riskcalc.display.rule_sets import AreaFinding
from riskcalc.display.tables import Table
from riskcalc.document import Document
from riskcalc.engine.sora.sail import NUMERALS
from riskcalc.results import Result
from riskcalc.results.sora.schema import SoraOutcome

Legs = dict[str, SoraOutcome | None]  # by their names


def whole_routes(document: Document, result: Result) -> Iterator[AreaFinding]:
    routes: dict[str, Legs] = {}
    for area, outcome in zip(document.areas, result.areas, strict=True):
        if area.outline and area.outline.leg and not area.flight:
            routes.setdefault(route_of(area.name), {})[area.name] = outcome.sora
    for route, legs in routes.items():
        if len(legs) > 1 and any(legs.values()):
            yield AreaFinding(f"{route}, as a whole", _finding(legs), [_by_leg(legs)], [])


def _finding(legs: Legs) -> str:
    """In SORA's table, the worst of the two classes gives the same SAIL as the worst leg."""
    found = [each for each in legs.values() if each]
    if any(each.out_of_scope for each in found):
        return "Out of scope, as one of its legs is."
    if len(found) < len(legs):
        return f"No SAIL yet: only {len(found)} of its {len(legs)} legs have a SORA."
    sail = max((each.sail or "" for each in found), key=NUMERALS.index)
    grc, arc = max(each.final_grc or 0 for each in found), max(each.residual_arc for each in found)
    return f"SAIL {sail}, from ground risk class {grc} and ARC-{arc}, the highest of its legs."


def _by_leg(legs: Legs) -> Table:
    rows: list[tuple[str, ...]] = [
        (name, str(found.final_grc or "None"), f"ARC-{found.residual_arc}", found.sail or "None")
        if found
        else (name, "", "", "No SORA")
        for name, found in legs.items()
    ]
    note = "Each leg’s steps, and its containment, follow."
    return Table("By leg", ("", "Ground risk class", "Air risk class", "SAIL"), rows, note)
