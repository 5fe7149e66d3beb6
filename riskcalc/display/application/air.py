"""Steps 4 to 6: the air risk classes, of locations that share their answers."""

from collections.abc import Iterator
from dataclasses import replace

from riskcalc.display.application.fields import Field, lines, ticked, written
from riskcalc.display.application.locations import (
    BVLOS,
    VLOS,
    WHO_WATCHES,
    WITH_OBSERVERS,
    Location,
)
from riskcalc.display.names import few
from riskcalc.display.sora.findings import about_sight, airfields_near
from riskcalc.document.flight.airspace import FlightZone
from riskcalc.engine.sora.air import CATEGORIES

MOST_ZONES_NAMED = 12
_ARCS = tuple(f"ARC-{arc}" for arc in "abcd")
# The form's boxes, each with the kinds of airspace that tick it.
_KINDS = {
    "Restricted area": ("restricted", "temporary"),
    "Danger area": ("danger",),
    "TMZ": ("tmz",),
    "RMZ": ("rmz",),
    "ATZ": ("atz", "matz"),
    "CTR": ("ctr",),
    "CTA": ("cta", "tma", "airway"),
    "FIZ": ("tiz",),
}
_STRATEGIC = (
    "None",
    VLOS,
    WITH_OBSERVERS,
    "Operational restrictions",
    "Common rules and structures",
)
_TACTICAL = {
    "vlos": "No requirement (VLOS, or BVLOS with AOs)",
    "none": "BVLOS: no requirement (ARC-a)",
    "low": "BVLOS: low (ARC-b)",
    "medium": "BVLOS: medium (ARC-c)",
    "high": "BVLOS: high (ARC-d)",
}


def air_fields(group: list[Location]) -> Iterator[Field]:
    found = group[0].outcome
    yield _airspace(group)
    yield ticked("#4.2", "Initial air risk class", _ARCS, [f"ARC-{found.initial_arc}"])
    categories = sorted({each.outcome.encounter_category for each in group})
    reasons = (f"Encounter category {n}: {CATEGORIES[n].where}." for n in categories)
    yield written(
        "#4.3",
        "Reasoning",
        lines([*reasons, *(airfields_near(each.area) for each in group)]),
        "The categories are from a second-hand copy of SORA’s tables: confirm them against the "
        "annex. Your authority’s map of air risk comes first.",
    )
    yield _strategic(group[0])
    yield ticked("#5.2", "Residual air risk class", _ARCS, [f"ARC-{found.residual_arc}"])
    yield _justification(group)
    label, level = "Tactical mitigation performance requirement", found.tactical_mitigation
    yield ticked("#6", label, _TACTICAL.values(), [_TACTICAL[level]])
    if level == "none":
        yield written("#6.1", "Reasoning", "ARC-a needs no tactical mitigation.")
    else:
        what = "the deconfliction scheme" if level == "vlos" else "how the requirement is met"
        yield written("#6.1", "Reasoning (optional)", remark=f"Describe {what}.")


def _airspace(group: list[Location]) -> Field:
    label, choices = "Airspace", (*"ABCDEFG", *_KINDS)
    records = [each.airspace for each in group if each.airspace]
    if not records:
        remark = "The assessment has no airspace data for this place. Read it from the chart."
        return ticked("#4.1", label, choices, remark=remark)
    zones = [zone for record in records for zone in record.touched]
    chosen = {box for zone in zones for box in _boxes(zone)}
    if any(record.uncontrolled_share for record in records):
        chosen.add("G")
    is_partial = len(records) < len(group) or any(r.unknown_share or r.unlisted for r in records)
    named = (f"{z.name} ({z.label}{'' if z.is_certain else '; perhaps'})" for z in zones)
    remarks = (
        f"Touched: {few(named, MOST_ZONES_NAMED, '; ')}." if zones else "",
        "Some of the airspace is unknown or not listed: complete it." if is_partial else "",
        *(each.described(each.airspace) for each in group if each.airspace),
        "Uncontrolled airspace is taken as class G. Check the current chart.",
    )
    field = ticked("#4.1", label, choices, chosen, lines(remarks))
    return replace(field, is_open=field.is_open or is_partial)


def _boxes(zone: FlightZone) -> Iterator[str]:
    # Publishers put class G where they have none, so a zone's own G shows nothing.
    if zone.airspace_class and zone.airspace_class != "G":
        yield zone.airspace_class
    yield from (box for box, kinds in _KINDS.items() if zone.kind in kinds)


def _strategic(location: Location) -> Field:
    block, how = location.block, location.line_of_sight
    chosen = [how] if how and how != BVLOS else []
    remarks = [WHO_WATCHES] if how is None else []
    if rating := block.local_density_rating:
        remarks.append(f"It claims a local traffic rating of {rating}: tick what that rests on.")
    field = ticked(
        "#5.1",
        "Strategic mitigations",
        _STRATEGIC,
        chosen if chosen or remarks else ["None"],
        " ".join(remarks),
    )
    return replace(field, is_open=bool(remarks))


def _justification(group: list[Location]) -> Field:
    block = group[0].block
    given = [each.block.air_justification for each in group]
    if (block.local_density_rating or block.airspace.atypical) and not all(given):
        remark = "The lower air risk class needs a justification."
        return Field("#5.3", "Reasoning", lines(given), remark=remark, is_open=True)
    answer = lines([*given, *(_sight(each, len(group) > 1) for each in group)])
    return written("#5.3", "Reasoning", answer or "No mitigation is claimed.")


def _sight(location: Location, is_named: bool) -> str:
    if not (location.block.vlos and (found := about_sight(location.block, location.outcome))):
        return "The operator claims line of sight." if location.block.vlos else ""
    verdict, why = found
    credit = "" if location.outcome.is_in_sight else " So line of sight earns no credit."
    return f"{f'{location.name}: ' if is_named else ''}{verdict}. {why}{credit}"
