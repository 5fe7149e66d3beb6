"""SORA, in words and tables: each step, and why it came out so."""

from collections.abc import Iterator

from core.quantities.formatting import distance, figure
from core.quantities.units import FOOT_M
from riskcalc.display.rule_sets import AreaFinding, RuleSet, coverage, warnings_about
from riskcalc.display.sora.findings import (
    OUT_OF_SCOPE,
    about_sight,
    airfields_near,
    airspace_pieces,
    doubtful_areas,
    is_peak_from_record,
    operating_limits,
)
from riskcalc.display.sora.legs import whole_routes
from riskcalc.display.tables import Table
from riskcalc.document import Document
from riskcalc.document.area import Area
from riskcalc.document.sora.answers import is_confirmed, peak_per_km2, settled
from riskcalc.document.sora.fields import BUFFERS, EDITIONS, MITIGATIONS, Sora
from riskcalc.document.sora.inputs import airframe, is_alone
from riskcalc.document.sora.objectives import objective_fields
from riskcalc.engine.sora import air, ground
from riskcalc.engine.sora.sail import OBJECTIVES
from riskcalc.results import Result
from riskcalc.results.schema import AreaOutcome
from riskcalc.results.sora.schema import SoraOutcome, SoraSummary

_CONTAINMENT = {
    None: ("Left open", "It needs the mean density around the area, and the crowds within 1 km."),
    "not_needed": ("Not needed", "The ground risk buffer takes in all of the adjacent area."),
    "out_of_scope": (
        "Out of scope",
        "No containment is enough for this aircraft and SAIL, with so many people nearby.",
    ),
}
# From the explanatory note to ED Decision 2025/018/R.
_DESIGN_APPROVAL = {
    "IV": "a design verification report on the aircraft",
    "V": "a type certificate for the aircraft",
    "VI": "a type certificate for the aircraft",
}
_CONFIRM = "† From a second-hand copy of SORA’s tables: confirm it against the annex."

ABOUT = (
    "SORA takes each area as the flight geography, and the top of its band as a height above the "
    "ground."
)


def rule_set(document: Document, result: Result, with_maps: bool) -> RuleSet | None:
    if not (summary := result.sora):
        return None
    doubtful = doubtful_areas(document, result)
    areas = [
        AreaFinding(
            area.name,
            _finding(found),
            [
                Table(
                    "The steps",
                    ("", "Result", "Why"),
                    list(_steps(document, area, outcome, found, index in doubtful)),
                    _CONFIRM,
                    is_prose=True,
                ),
                *_airspace(area, found),
                *_ways_down(found),
            ],
            warnings_about(result, index, "sora"),
        )
        for index, (area, outcome) in enumerate(zip(document.areas, result.areas, strict=True))
        if area.sora and (found := outcome.sora)
    ]
    is_uncontained = any(a.sora and a.sora.containment == "out_of_scope" for a in result.areas)
    level = f"SAIL {summary.sail}" if summary.sail else "Out of scope"
    but = ", but its containment is out of scope" if is_uncontained else ""
    if not all(map(is_confirmed, (area for area in document.areas if area.sora))):
        but += ", not yet confirmed"
    second_hand = "†" if summary.edition == "jarus" else ""
    maps = []
    if with_maps:  # a terminal has none, and they bring the world's towns and airfields
        from riskcalc.display.sora.maps import sora_maps

        maps = sora_maps(document, result)
    return RuleSet(
        key="sora",
        title="SORA 2.5",
        finding=f"{level}{coverage(len(areas), result)}{but}.",
        is_alarming=is_uncontained or not summary.sail,
        caveat=(
            f"By the edition of {EDITIONS[summary.edition]}{second_hand}. "
            "This is a proposal: your authority decides every class, and its own maps of "
            "population and air risk come first."
        ),
        areas=[*whole_routes(document, result), *areas],
        checklist=_objectives(document, summary),
        maps=maps,
    )


def _finding(found: SoraOutcome) -> str:
    if found.out_of_scope:
        return f"Out of scope. {OUT_OF_SCOPE[found.out_of_scope]}"
    return (
        f"SAIL {found.sail}, from ground risk class {found.final_grc} and ARC-{found.residual_arc}."
    )


def _steps(
    document: Document, area: Area, outcome: AreaOutcome, found: SoraOutcome, is_doubtful: bool
) -> Iterator[tuple[str, ...]]:
    block = settled(document, area)
    assert block.buffer_method
    top_ft = figure(found.contingency_top_m / FOOT_M)
    yield (
        "Contingency volume",
        f"{distance(found.contingency_width_m)} out, {distance(found.contingency_top_m)} high",
        "The room that the aircraft needs to stop or turn back, once it leaves the flight "
        f"geography. Its top is {top_ft} ft above the ground.",
    )
    yield (
        "Ground risk buffer",
        distance(found.buffer_m),
        f"{BUFFERS[block.buffer_method]}, from the top of the contingency volume.",
    )
    yield (
        "Adjacent area",
        distance(found.adjacent_width_m),
        "Three minutes’ flight at top speed, but at least 5 km and at most 35 km.",
    )
    yield (
        "Intrinsic ground risk class",
        str(found.igrc or "None"),
        _why_intrinsic(document, block, found, is_doubtful) + _about_size(document, area, found),
    )
    if found.igrc:
        yield "Final ground risk class", str(found.final_grc), _why_final(block, found)
    where = air.CATEGORIES[found.encounter_category].where
    yield (
        "Initial air risk class",
        f"ARC-{found.initial_arc}",
        f"Encounter category {found.encounter_category}: {where}.† {airfields_near(area)}".strip(),
    )
    if sight := about_sight(block, found):
        yield "Line of sight", sight[0], f"{sight[1]} {block.crew.describe() if block.crew else ''}"
    yield "Residual air risk class", f"ARC-{found.residual_arc}", _why_residual(block, found)
    yield "Traffic, as evidence", *_traffic(area, outcome)
    yield "Tactical mitigation", *_tactical(found)
    yield "SAIL", found.sail or "Out of scope", _why_sail(document, found)
    if found.sail:
        yield "Containment", *_containment(block, found)
    if found.limits:
        yield "Operating limits", "To be kept", "\n".join(operating_limits(found))


def _why_intrinsic(document: Document, block: Sora, found: SoraOutcome, is_doubtful: bool) -> str:
    size_m, top_m_s, _ = airframe(document.uas_named(found.uas))
    if found.by_250_g_rule:
        return f"“{found.uas}” weighs 250 g or less, and is no faster than 25 m/s."
    aircraft = f"“{found.uas}”, at {figure(size_m)} m and {figure(top_m_s)} m/s,"
    if block.column_by == "critical_area":
        aircraft = f"“{found.uas}”, with a critical area† of {figure(found.critical_area_m2)} m²,"
    column = f"is in the {found.column_m:g} m column" if found.column_m else "is in no column"
    if found.row in (ground.CONTROLLED, ground.ASSEMBLIES):
        return (
            f"{aircraft} {column}, over "
            f"{'an assembly of people' if found.row else 'a controlled ground area'}."
        )
    peak, limit = peak_per_km2(block), ground.DENSITY_LIMITS_PER_KM2[found.row - 1]
    how = "typed in"
    if is_peak_from_record(block):
        how = "declared, and not verified" if is_doubtful else "counted"
    return (
        f"{aircraft} {column}. The highest density ({how}) is {figure(peak)} per km², in the band "
        f"under {limit:,}. At this height, SORA asks for a map with cells of "
        f"{distance(found.cell_m)}."
    )


def _about_size(document: Document, area: Area, found: SoraOutcome) -> str:
    uas = document.uas_named(found.uas)
    size_m, top_m_s, mass_kg = airframe(uas)
    if found.by_250_g_rule:
        return ""
    if ground.is_light(mass_kg, top_m_s) and not is_alone(area):
        return " The 250 g rule is for a single aircraft."
    if uas.kind == "rotary" and size_m * 2**0.5 > (found.column_m or 0):
        return " A multicopter’s size is the diagonal between blade tips, not its width."
    return ""


def _airspace(area: Area, found: SoraOutcome) -> list[Table]:
    if not (area.sora and area.flight and (data := area.flight.sora_data)):
        return []
    pieces = airspace_pieces(data, found.contingency_top_m, area.sora.airspace.urban)
    holds = "The highest class holds.†" if data.airspace.data else "The operator’s answers hold."
    note = f"{data.airspace.describe()} {holds}"
    title, heads = "The airspace of the operational volume", ("", "What", "Suggested")
    return [Table(title, heads, [*pieces], note, is_prose=True)]


def _why_final(block: Sora, found: SoraOutcome) -> str:
    claims = [
        f"{MITIGATIONS[name]}, {getattr(block.mitigations, name)}: −{credit}. "
        + (getattr(block.mitigations, f"{name}_justification") or "No justification is given.")
        for name, credit in found.credits.items()
    ]
    if (found.igrc or 0) - sum(found.credits.values()) < (found.final_grc or 0):
        claims.append(
            "It cannot fall below the class of a controlled ground area. That floor is applied "
            "after M2 too, which is the cautious reading."
        )
    return "\n".join(claims) or "No mitigation is claimed."


def _why_residual(block: Sora, found: SoraOutcome) -> str:
    claims = []
    if found.is_in_sight:
        claims.append("flight in line of sight")
    if rating := block.local_density_rating:
        claims.append(f"a local traffic rating of {rating}†")
    if found.residual_arc != found.initial_arc:
        why = f"Lowered by {' or '.join(claims)}"
        why += ", whichever gives more." if len(claims) > 1 else "."
        if found.initial_arc == "d":
            why += " From ARC-d, that may need air traffic control’s agreement."
    else:
        why = (
            "No claim lowers it. Only atypical or segregated airspace gives ARC-a."
            if claims
            else "Line of sight is claimed, but does not reach all of it."
            if block.vlos
            else "No reduction is claimed."
        )
    return f"{why} {block.air_justification}".strip()


def _traffic(area: Area, outcome: AreaOutcome) -> tuple[str, str]:
    if not (collisions := outcome.per_flight_hour.transient_collisions):
        return "None given", "That does not show that there is none."
    record = area.traffic_record
    source = (
        f"the {record.kind} {figure(record.density_per_km2)} aircraft per km²"
        if record
        else "the traffic around the flight"
        if area.flight
        else "the traffic that was typed in"
    )
    return (
        f"{figure(collisions, 2 if area.flight else 3)} collisions an hour",
        f"This assessment’s figure, from {source}. SORA aims at 10⁻⁷, or 10⁻⁹ under air traffic "
        "control. It can support a claim, but is no official class.",
    )


def _tactical(found: SoraOutcome) -> tuple[str, str]:
    if found.tactical_mitigation == "vlos":
        return (
            "Line of sight",
            "A written deconfliction scheme takes the place of a performance level.",
        )
    ratio = air.TACTICAL[found.residual_arc][1]
    return (
        found.tactical_mitigation.title(),
        f"A risk ratio of {ratio} at most:† detecting and avoiding other aircraft must prevent "
        f"{1 - ratio:.0%} of collisions."
        if ratio
        else "ARC-a needs none.",
    )


def _why_sail(document: Document, found: SoraOutcome) -> str:
    if found.out_of_scope:
        return OUT_OF_SCOPE[found.out_of_scope]
    why = "From the final ground risk class and the residual air risk class."
    if document.sora_edition == "easa" and found.sail in _DESIGN_APPROVAL:
        why += f" At this SAIL, EASA asks for {_DESIGN_APPROVAL[found.sail]}."
    return why


def _containment(block: Sora, found: SoraOutcome) -> tuple[str, str]:
    if found.containment in _CONTAINMENT:
        return _CONTAINMENT[found.containment]
    mark = "†" if found.column_m == 1 or block.adjacent_sheltered else ""
    rate = "10,000" if found.containment == "high" else "1,000"
    around = (
        "The ground risk buffer takes in all of the adjacent area. "
        if found.buffer_m >= found.adjacent_width_m
        else f"For {figure(block.adjacent_density.si * 1e6)} people per km² around it, the crowds "
        "nearby, the aircraft and the SAIL. "
        if block.adjacent_density
        else "The aircraft is under 250 g. "
    )
    demand = f"It must leave the operational volume less than once in {rate} flight hours."
    return str(found.containment).title(), f"{around}{demand}{mark}"


def _ways_down(found: SoraOutcome) -> list[Table]:
    rows: list[tuple[str, ...]] = [(way.action, f"SAIL {way.sail}") for way in found.ways_down]
    note = "A new claim needs evidence, and a lower SAIL can need more containment."
    return [Table("What would lower the SAIL", ("", "Gives"), rows, note)] if rows else []


def _objectives(document: Document, summary: SoraSummary) -> Table | None:
    rows: list[tuple[str, ...]] = [
        (
            f"{each.number:02} {OBJECTIVES[each.number][0]}",
            "Not required" if each.needed == "none" else each.needed.title(),
            ""
            if each.needed == each.shown == "none"
            else f"Yes: {each.shown}"
            if each.is_met
            else "Open"
            if each.shown == "none"
            else f"Open: only {each.shown}",
            getattr(document.sora_objectives, objective_fields(each.number)[1], ""),
        )
        for each in summary.objectives
    ]
    met, needed = summary.objectives_met
    note = (
        f"{met} of the {needed} that SAIL {summary.sail} needs are shown, by the operator’s own "
        "account."
    )
    title, heads = "Operational safety objectives", ("", "Needed", "Shown", "Notes")
    return Table(title, heads, rows, note, is_prose=True) if rows else None
