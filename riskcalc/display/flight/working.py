"""The working of a planned flight: its measured traffic, and its risk on the ground."""

from core.quantities.formatting import in_full
from riskcalc.display.flight.summary import MODE_LABELS
from riskcalc.display.steps import Line, Step, shown
from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.engine.inputs import Descent, Descents, People
from riskcalc.engine.operation import MemberRisk

_HARMS = ("struck", "killed if outdoors", "killed if indoors")


def traffic_step(document: Document, area: Area) -> Step:
    assert area.flight
    _, air = area.flight.measured
    scale = (
        f"× {shown(area.band_m, 'm')} ÷ {shown(air.band_m, 'm')} "
        f"÷ {in_full(document.planned.broadcast_share)}"
    )
    lines = [
        Line(model.name, f"{shown(per_km2, '/km²')} {scale}", shown(model.density.si * 1e6, "/km²"))
        for model, per_km2 in zip(
            document.traffic_in(area), air.estimate.by_class.values(), strict=False
        )
    ]
    equation = "estimated density × the flight's band ÷ the band measured ÷ share that broadcasts"
    return Step("Traffic density", equation, lines)


def descent_steps(descents: Descents, failures_per_hour: float, risk: MemberRisk) -> list[Step]:
    return [
        _crashes(descents, failures_per_hour, risk),
        _per_crash(descents, risk),
        _per_hour(descents.people, risk),
    ]


def _crashes(descents: Descents, failures_per_hour: float, risk: MemberRisk) -> Step:
    collisions = shown(risk.rates.transient_collisions + risk.rates.fleet_collisions)
    lines = []
    for mode, descent in descents.modes.items():
        numbers = f"{in_full(failures_per_hour)} × {shown(descent.share)}"
        if mode == "ballistic":
            numbers += f" + {collisions}"
        lines.append(Line(MODE_LABELS[mode], numbers, shown(risk.modes[mode].crashes)))
    equation = "failure rate × the mode's share, and a fall for each collision"
    return Step("Crashes per flight hour", equation, lines)


def _per_crash(descents: Descents, risk: MemberRisk) -> Step:
    lines = [
        Line(f"{MODE_LABELS[mode]}: {harm}", _terms(descent, descents.people, index), shown(people))
        for mode, descent in descents.modes.items()
        for index, (harm, people) in enumerate(zip(_HARMS, risk.modes[mode].per_crash, strict=True))
    ]
    unknown = "area struck where there is no data × people there"
    if descents.people.rough_factor:
        unknown = "residents struck where there is no data (a rough estimate) × people per resident"
    equation = (
        f"residents struck × people per resident + area struck × visitors + {unknown}. Residents "
        "and area are means over all the landings. For those killed, each landing is weighted by "
        "the chance of death at its energy"
    )
    return Step("People in one crash", equation, lines, "Zhang 5, 6; SORA Annex F")


def _terms(descent: Descent, people: People, index: int) -> str:
    exposure = descent.exposure
    terms = (
        f"{shown(exposure.residents[index])} × {shown(people.per_resident)} + "
        f"{shown(exposure.everywhere_m2[index], 'm²')} × {shown(people.visitors_per_m2, '/m²')} + "
    )
    if people.rough_factor:
        terms += f"{shown(exposure.rough[index])} × {shown(people.per_resident)}"
    else:
        terms += (
            f"{shown(exposure.unknown_m2[index], 'm²')} × {shown(people.unknown_per_m2, '/m²')}"
        )
    if descent.lethality is None or index == 0:
        return terms
    tested = f"struck × {shown(descent.lethality)}, as tested"
    return tested if index == 1 else f"the lower of {tested}, and {terms}"


def _per_hour(people: People, risk: MemberRisk) -> Step:
    outdoors, indoors, rates = people.share_outdoors, 1 - people.share_outdoors, risk.rates
    sums = (
        ("Strikes outdoors", outdoors, 0, rates.pedestrian_strikes),
        ("Strikes on roofs", indoors, 0, rates.building_strikes),
        ("Deaths outdoors", outdoors, 1, rates.pedestrian_fatalities),
        ("Deaths indoors", indoors, 2, rates.building_fatalities),
    )
    lines = []
    for label, share, index, rate in sums:
        terms = (f"{shown(m.crashes)} × {shown(m.per_crash[index])}" for m in risk.modes.values())
        lines.append(Line(label, f"{shown(share)} × ({' + '.join(terms)})", shown(rate)))
    equation = "share of people there × Σ (crashes × people in one crash)"
    return Step("On the ground, per flight hour", equation, lines)
