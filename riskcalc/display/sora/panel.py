"""A planned flight's SORA in brief, for the workspace: what was found, and what is still asked."""

from dataclasses import dataclass
from typing import Any

from core.quantities.formatting import distance, figure, percent
from riskcalc.display.rule_sets import warnings_about
from riskcalc.display.sora.findings import (
    OUT_OF_SCOPE,
    Piece,
    about_sight,
    airspace_pieces,
    operating_limits,
)
from riskcalc.document import Document
from riskcalc.document.area import Area
from riskcalc.document.sora.answers import answer_to, is_confirmed, open_questions, settled
from riskcalc.document.sora.data import SoraData
from riskcalc.document.sora.fields import BUFFERS, Airspace, Sora
from riskcalc.document.sora.inputs import planned_distances
from riskcalc.engine.sora import air
from riskcalc.engine.sora.containment import OUT_OF_SCOPE as UNCONTAINED
from riskcalc.results import Result
from riskcalc.results.sora.schema import SoraOutcome
from riskcalc.results.sora.sight import shortest_sight_m

MOST_WARNINGS_OPEN = 3
_GET_DATA = "Get the data for this flight, or type the density: a rough estimate cannot give it."
_NO_AIRSPACE = "No airspace data covers all of the operational volume. Check the chart."


@dataclass(frozen=True)
class Panel:
    index: int  # of its area
    name: str
    found: SoraOutcome | None
    headline: str
    why: str
    facts: list[tuple[str, str]]
    pieces: list[Piece]
    limits: list[str]
    warnings: list[str]
    folded_warnings: list[str]
    key: str  # to confirm it with
    is_answered: bool
    is_confirmed: bool
    was_confirmed: bool
    for_scripts: dict[str, Any]


def panels(document: Document, result: Result) -> list[Panel]:
    return [
        _panel(document, result, index, data)
        for index, area in enumerate(document.areas)
        if area.sora and area.flight and (data := area.flight.sora_data)
    ]


def _panel(document: Document, result: Result, index: int, data: SoraData) -> Panel:
    area, found = document.areas[index], result.areas[index].sora
    block, uas = settled(document, area), document.flown_in(area)
    far = planned_distances(document, area)
    top = f"{distance(far.contingency_top_m)} high"
    if far.contingency_top_m >= air.LOW_LEVEL_M:
        top += ", over 500\N{NO-BREAK SPACE}ft"
    facts = [
        ("Contingency", f"{distance(far.contingency_width_m)} out, {top}"),
        ("Buffer", f"{distance(far.buffer_m)}, {BUFFERS[block.buffer_method or ''].lower()}"),
        ("Footprint", _people(block, "max_population_density", "at most", area)),
        ("Around it", _people(block, "adjacent_density", "on average", area)),
    ]
    if found and (sight := about_sight(block, found)):
        facts.append(("Sight", sight[0]))
    if found and (ratio := air.TACTICAL[found.residual_arc][1]) and not found.is_in_sight:
        level = found.tactical_mitigation.title()
        facts.append(("Avoidance", f"{level}: it must prevent {1 - ratio:.0%} of collisions"))
    told = {"sora_unfinished", "unconfirmed"}  # by the panel itself
    kept = tuple(each for each in result.warnings if each.code not in told)
    warnings = warnings_about(result.model_copy(update={"warnings": kept}), index, "sora")
    return Panel(
        index,
        area.name,
        found,
        *_headline(found, block),
        facts=facts,
        pieces=airspace_pieces(data, far.contingency_top_m, block.airspace.urban),
        limits=operating_limits(found) if found and found.sail else [],
        warnings=warnings[:MOST_WARNINGS_OPEN],
        folded_warnings=warnings[MOST_WARNINGS_OPEN:],
        key=data.key,
        is_answered=bool(found and found.sail and found.containment),
        is_confirmed=is_confirmed(area),
        was_confirmed=bool(block.confirmed),
        for_scripts={"sight_m": shortest_sight_m([uas]), "fields": _fields(document, area, data)},
    )


def _headline(found: SoraOutcome | None, block: Sora) -> tuple[str, str]:
    if not found:
        count = len(open_questions(block))
        return "No SAIL yet", f"It needs {count} more answer{'s' if count > 1 else ''} from you."
    if found.out_of_scope:
        return "Out of scope", OUT_OF_SCOPE[found.out_of_scope]
    before = f" (down from {found.igrc})" if found.igrc != found.final_grc else ""
    classes = f"Ground risk class {found.final_grc}{before}, ARC-{found.residual_arc}."
    if found.containment == UNCONTAINED:
        return f"SAIL {found.sail}, out of scope", f"{classes} No containment is enough here."
    if found.containment:
        return f"SAIL {found.sail}", f"{classes} {found.containment.title()} containment."
    lacking = "the density around it" if block.adjacent_density is None else "the crowds nearby"
    return f"SAIL {found.sail}", f"{classes} For its containment, give {lacking}."


def _people(block: Sora, field: str, how: str, area: Area) -> str:
    if (density := getattr(block, field)) is None:
        return "Unknown"
    typed = "" if getattr(area.sora, field) is None else ", as typed"
    return f"{figure(density.si * 1e6, 3)} per km² {how}{typed}"


def _fields(document: Document, area: Area, data: SoraData) -> dict[str, dict[str, Any]]:
    """For each input that may stay blank: what stands in for it, or else why it is asked."""
    assert area.sora
    blank = Sora(airspace=Airspace(), volume=area.sora.volume)
    block = settled(document, area.model_copy(update={"sora": blank}))
    far = planned_distances(document, area)
    partly = data.people and percent(data.people.footprint.covered_share)
    airfield = f"{data.airfield} Your authority says how far their environment reaches."
    reasons = {
        "max_population_density": f"The data covers only {partly} of the footprint. {_GET_DATA}"
        if partly
        else _GET_DATA,
        "adjacent_density": "" if far.buffer_m >= far.adjacent_width_m else _GET_DATA,
        "airspace.airport_environment": airfield if data.airfield else _NO_AIRSPACE,
        "airspace.controlled": _NO_AIRSPACE,
        "airspace.transponder_zone": _NO_AIRSPACE,
        "buffer_method": "",
    }
    return {name: _stand_in(answer_to(block, name), why) for name, why in reasons.items()}


def _stand_in(value: Any, why: str) -> dict[str, Any]:
    if value is None:
        return {"why": why}
    if isinstance(value, bool):
        return {"text": f"From the data: {'yes' if value else 'no'}"}
    return (
        {"text": f"For this aircraft: {BUFFERS[value].lower()}"}
        if isinstance(value, str)
        else {"si": value.si}
    )
