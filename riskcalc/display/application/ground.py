"""Steps 2 and 3: the ground risk classes, of locations that share their answers."""

from collections.abc import Iterator

from core.quantities.formatting import figure
from riskcalc.display.application.fields import Field, lines, ticked, written
from riskcalc.display.application.locations import Location
from riskcalc.display.sora.findings import is_peak_from_record
from riskcalc.document.sora.answers import peak_per_km2
from riskcalc.document.sora.fields import MITIGATIONS
from riskcalc.engine.sora.ground import CREDITS

OUTSIDE = "None: outside SORA"
# By the row of the table of intrinsic classes.
_BANDS = (
    "Controlled ground area",
    "Sparsely populated: up to 5",
    "Sparsely populated: up to 50",
    "Sparsely populated: up to 500",
    "Populated: up to 5,000",
    "Populated: up to 50,000",
    "Populated: over 50,000",
)
_ASSEMBLIES = "Assemblies of people"


def ground_fields(group: list[Location]) -> Iterator[Field]:
    block, found = group[0].block, group[0].outcome
    band = _ASSEMBLIES if block.ground == "assembly" else _BANDS[found.row]
    label = "Kind of ground, or most people per km² in the footprint"
    yield ticked("#2.1", label, (*_BANDS, _ASSEMBLIES), [band])
    yield written("#2.2", "Intrinsic ground risk class", str(found.igrc or OUTSIDE))
    yield written("#2.3", "Reasoning", lines([*map(_column, group), _density(group)]))
    for name, label in MITIGATIONS.items():
        claimed = getattr(block.mitigations, name)
        levels = (level.title() for level in ("none", *CREDITS[name]))
        remark = "It earned no credit here." if found.credits.get(name) == 0 else ""
        yield ticked("#3.1", label, levels, [claimed.title()], remark)
    yield written("#3.2", "Final ground risk class", str(found.final_grc or OUTSIDE))
    yield _justifications(group)


def _column(location: Location) -> str:
    found = location.outcome
    if found.by_250_g_rule:
        return f"“{found.uas}” comes under the rule for 250 g and 25 m/s."
    by = "size and top speed"
    if location.block.column_by == "critical_area":
        by = f"critical area of {figure(found.critical_area_m2)} m²"
    column = f"the {found.column_m:g} m column" if found.column_m else "no column"
    return f"“{found.uas}” is in {column}, by its {by}."


def _density(group: list[Location]) -> str:
    densest = max(group, key=lambda each: peak_per_km2(each.block))
    block = densest.block
    if block.ground != "by_density":
        return "The kind of ground is as the operator states it."
    where = f", in “{densest.name}”" if len(group) > 1 else ""
    per_km2, record = peak_per_km2(block), block.footprint_record
    typed = "" if is_peak_from_record(block) else ", as the operator typed it"
    peak = f"The highest density is {figure(per_km2)} per km²{where}{typed}."
    return f"{peak} {densest.described(record)}" if record else peak


def _justifications(group: list[Location]) -> Field:
    given = [
        (MITIGATIONS[name], getattr(each.block.mitigations, f"{name}_justification"))
        for name in group[0].outcome.credits
        for each in group
    ]
    if not given:
        return written("#3.3", "Reasoning", "No mitigation is claimed.")
    lacking = lines(f"{label} needs a justification." for label, why in given if not why)
    answer = lines(f"{label}: {why}" for label, why in given if why)
    return Field("#3.3", "Reasoning", answer, remark=lacking, is_open=bool(lacking))
