"""The outcome of one planned flight: by mode of descent, and along its route."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.quantities.formatting import distance, figure
from core.quantities.units import SECONDS_PER_HOUR
from riskcalc.document.area import Area
from riskcalc.document.flight.inputs import descents_of
from riskcalc.document.flight.records import MODES, GroundRecord
from riskcalc.document.schema import Document
from riskcalc.engine import inputs
from riskcalc.engine.operation import MemberRisk, area_risks
from riskcalc.results.flight.airspace import airspace_outcome
from riskcalc.results.flight.schema import FlightOutcome, LegOutcome, ModeOutcome

COARSE_CELL_M = 500


def flight_outcome(
    document: Document, area: Area, si: inputs.Area, risk: MemberRisk
) -> FlightOutcome | None:
    if not (area.flight and area.outline and si.descents):
        return None
    (ground, air), descents = area.flight.measured, si.descents.modes
    modes = tuple(
        ModeOutcome(
            mode=mode,
            share=float(descents[mode].share),
            wind_from_deg=record.wind_from_deg,
            holds_heading=record.holds_heading,
            energy_j=record.energy_j,
            critical_area_m2=record.everywhere_m2[0],
            reach_m=record.reach_m,
            unknown_share=float(descents[mode].exposure.unknown_share),
            strikes=float(risk.modes[mode].strikes_outdoors),
            fatalities=float(risk.modes[mode].deaths),
        )
        for mode in MODES
        if (record := ground.modes.get(mode))
    )
    struck = sum(each.share * risk.modes[each.mode].per_crash.struck for each in modes)
    swept_m2 = sum(each.share * each.critical_area_m2 for each in modes)
    legs = tuple(_legs(document, area, si)) if area.outline.leg else ()
    route, speed_m_s = area.outline.leg, document.flown_in(area).mean_speed.si
    hours = route.duration_s(speed_m_s) / SECONDS_PER_HOUR if route and speed_m_s else 0
    return FlightOutcome(
        modes=modes,
        unknown_share=float(_unknown_share(si.descents)),
        people_per_km2=float(struck / swept_m2 * 1e6) if swept_m2 else 0,
        legs=legs,
        worst_leg=max(legs, key=lambda leg: leg.ground_fatalities, default=None),
        fatalities_per_flight=float(risk.rates.fatalities) * hours if hours else None,
        airspace=airspace_outcome(area.flight.airspace),
        notes=(*area.outline.notes, *_about_mission(area), *_notes(ground), *air.estimate.notes),
    )


def _legs(document: Document, area: Area, si: inputs.Area) -> Iterator[LegOutcome]:
    """The rates of every leg, from one run of the engine on arrays."""
    assert area.flight
    assert area.outline
    estimate, traffic = area.flight.measured[1].estimate, list(si.traffic)
    for index, (key, mean) in enumerate(estimate.by_class.items()):
        shares = np.array([part.get(key, 0) for part in estimate.parts]) / (mean or 1)
        traffic[index] = replace(
            traffic[index], density_per_m2=traffic[index].density_per_m2 * shares
        )
    descents = descents_of(document, area, by_leg=True)
    [risk] = area_risks(replace(si, traffic=traffic, descents=descents))
    figures = (
        risk.rates.ground_fatalities,
        risk.rates.transient_collisions,
        _unknown_share(descents),
    )
    leg_km = area.outline.length_m / 1000 / len(estimate.parts)
    for number, (ground, air, unknown) in enumerate(np.array(figures).T.tolist()):
        yield LegOutcome(
            start_km=number * leg_km,
            end_km=(number + 1) * leg_km,
            ground_fatalities=ground,
            collisions=air,
            unknown_share=unknown,
        )


def _unknown_share(descents: inputs.Descents) -> inputs.Value:
    return sum(each.share * each.exposure.unknown_share for each in descents.modes.values())


def _about_mission(area: Area) -> Iterator[str]:
    if not (area.outline and (route := area.outline.leg) and route.waypoints):
        return
    note = (
        "A descent starts from the mission's own height and speed, over flat ground. Hovering is "
        "not counted."
    )
    lift_m = area.max_altitude.si - route.highest_m
    if any(height_m is None for _, height_m, _ in route.waypoints):
        note += " Where it gives no height, it starts from the highest altitude."
    elif lift_m >= 1:
        note += f" All are raised by {distance(lift_m)}, to reach the highest altitude."
    yield note


def _notes(ground: GroundRecord) -> Iterator[str]:
    if ground.cell_m > COARSE_CELL_M:
        yield (
            f"The population data's cells or units are about {distance(ground.cell_m)} across, and "
            "people are taken to be spread evenly in each. A finer grid would tell a field from "
            "the village beside it."
        )
    if chute := ground.modes.get("parachute"):
        yield (
            f"Under its parachute the aircraft lands with {figure(chute.energy_j, 2)} J, the wind "
            f"included, against {figure(ground.modes['ballistic'].energy_j, 2)} J in a fall. "
            "With no tested chance of death, any impact above 34 J counts as fatal in the open, so "
            "a parachute that drifts in at a slant can score worse than a fall."
        )
