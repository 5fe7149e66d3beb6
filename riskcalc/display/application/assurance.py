"""Steps 7 to 9: the SAIL, containment and the safety objectives."""

from collections.abc import Iterator

from core.quantities.formatting import figure
from riskcalc.display.application.fields import (
    BLANK,
    Field,
    Section,
    lines,
    metres,
    ticked,
    written,
)
from riskcalc.display.application.locations import Location
from riskcalc.display.sora.findings import operating_limits
from riskcalc.display.tables import Table
from riskcalc.document import Document
from riskcalc.document.provenance import is_as_applied
from riskcalc.document.sora.fields import Sora
from riskcalc.document.sora.objectives import objective_fields
from riskcalc.engine.sora.sail import NUMERALS, OBJECTIVES
from riskcalc.results.sora.schema import ObjectiveOutcome, SoraSummary

_LEVELS = ("Low", "Medium", "High", "Tethered")
# Only a result of model version 1 can say "not_needed".
_LEVEL_OF = {"not_needed": "Low", "low": "Low", "medium": "Medium", "high": "High"}
_WITHOUT_A_LEVEL = {
    None: "It needs the mean density in the adjacent area, and the crowds within 1 km.",
    "out_of_scope": "No containment is enough at this SAIL, with so many people nearby.",
}
_CROWDS = {"up_to_400k": "Of 40,000 to 400,000 people.", "more": "Of over 400,000 people."}


def assurance_fields(group: list[Location]) -> Iterator[Field]:
    sail = group[0].outcome.sail
    sails = (f"SAIL {numeral}" for numeral in NUMERALS)
    remark = "" if sail else "SORA gives this operation no SAIL."
    yield ticked("#7.1", "Specific assurance and integrity level", sails, [f"SAIL {sail}"], remark)
    yield _containment(group[0])
    yield _assemblies(group[0])
    yield written("#8.3", "Reasoning", lines(_adjacent_area(group)))
    yield _limits(group)


def containment_level(location: Location) -> str:
    """One of the form's, which has no "none", or blank."""
    needed = location.outcome.containment
    return _LEVEL_OF.get(needed or "", "")


def step_9(document: Document, summary: SoraSummary) -> Section:
    title, label = (
        "4. SORA, step 9: operational safety objectives",
        "Objectives and their robustness",
    )
    if not (table := objectives_table(document, summary)):
        return Section(title, [written("#9.1", label, remark="With no SAIL, SORA sets none.")])
    met, needed = summary.objectives_met
    field = Field(
        "#9.1",
        label,
        f"Those of SAIL {summary.sail}, in the table below.",
        remark=f"{met} of the {needed} needed are shown, by the operator’s own account.",
        is_open=met < needed,
    )
    return Section(title, [field], table=table)


def objectives_table(document: Document, summary: SoraSummary) -> Table | None:
    rows: list[tuple[str, ...]] = [
        (
            f"OSO {each.number:02} {OBJECTIVES[each.number][0]}",
            "Not required" if each.needed == "none" else each.needed.title(),
            _shown(each),
            getattr(document.sora_objectives, objective_fields(each.number)[1], ""),
        )
        for each in summary.objectives
    ]
    columns = ("Objective", "Needed", "Shown", "Evidence")
    return Table("Safety objectives", columns, rows, "", is_prose=True) if rows else None


def _shown(objective: ObjectiveOutcome) -> str:
    if objective.shown == "none":
        return "" if objective.is_met else BLANK
    return objective.shown.title() + ("" if objective.is_met else ": too low")


def _containment(location: Location) -> Field:
    found = location.outcome
    remark = _WITHOUT_A_LEVEL.get(found.containment, "") if found.sail else "It needs a SAIL."
    if found.containment == "not_needed":
        remark = "The buffer takes in all of the adjacent area. Low is the least that the form has."
    return ticked("#8.1", "Containment", _LEVELS, [containment_level(location)], remark)


def _assemblies(location: Location) -> Field:
    label = "Assembly of people within 1 km of the operational volume"
    crowds = location.block.assemblies
    if location.block.ground == "assembly":
        return ticked("#8.2", label, ("No", "Yes"), ["Yes"], "The flight is over one.")
    if crowds in _CROWDS:
        return ticked("#8.2", label, ("No", "Yes"), ["Yes"], _CROWDS[crowds])
    remark = "The assessment says only that there is none of 40,000 people or more."
    return ticked("#8.2", label, ("No", "Yes"), remark=remark if crowds else "")


def _limits(group: list[Location]) -> Field:
    """The form has no box for them, but step 8 requires them to be stated (page 38)."""
    limits = lines(limit for each in group for limit in operating_limits(each.outcome))
    if group[0].outcome.limits:
        return written("#8.3", "Operating limits", limits)
    remark = "Add the limits on the mean density in the adjacent area, and on assemblies."
    return Field("#8.3", "Operating limits", limits, remark=remark, is_open=True)


def _adjacent_area(group: list[Location]) -> Iterator[str]:
    widest = max(group, key=lambda each: each.outcome.adjacent_width_m)
    yield (
        f"The adjacent area reaches {metres(widest.outcome.adjacent_width_m)} from the operational "
        f"volume, which is {metres(widest.beyond_buffer_m)} from the edge of the buffer."
    )
    if densities := [e.block.adjacent_density.si * 1e6 for e in group if e.block.adjacent_density]:
        at_most = "at most " if len(group) > 1 else ""
        is_typed = any(_is_mean_typed(each.block) for each in group)
        typed = ", as the operator typed it" if is_typed else ""
        yield f"Its mean density is {at_most}{figure(max(densities))} people per km²{typed}."
    if any(each.block.adjacent_sheltered for each in group):
        yield "The people there are taken to be sheltered."


def _is_mean_typed(block: Sora) -> bool:
    counted = block.footprint_record.adjacent if block.footprint_record else None
    per_km2 = (counted.planning_density_per_km2 if counted else None) or 0
    return bool(
        block.adjacent_density and not is_as_applied(block.adjacent_density.si * 1e6, per_km2)
    )
