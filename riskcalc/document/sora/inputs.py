"""From a document to the engine's inputs for SORA."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from riskcalc.document.aircraft import UasType
from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.document.sora.answers import peak_per_km2, settled
from riskcalc.document.sora.fields import Airspace, Sora
from riskcalc.engine.ground import glide_run_m
from riskcalc.engine.sora import air, containment, critical_area, ground, volumes
from riskcalc.engine.sora.classes import Case


class Distances(NamedTuple):
    contingency_width_m: float
    contingency_top_m: float
    buffer_m: float
    adjacent_width_m: float


def distances(types: Sequence[UasType], area: Area, block: Sora) -> Distances:
    assert block.buffer_method
    flights = [flight(uas, area, block) for uas in types]
    return Distances(
        max(map(volumes.contingency_width_m, flights)),
        max(map(volumes.contingency_top_m, flights)),
        max(volumes.buffer_m(each, block.buffer_method) for each in flights),
        containment.adjacent_width_m(max(airframe(uas)[1] for uas in types)),
    )


def planned_block(document: Document, area: Area) -> Sora:
    """A planned flight's answers, or SORA's usual allowances if it has no SORA yet."""
    usual = area if area.sora else area.model_copy(update={"sora": Sora(airspace=Airspace())})
    return settled(document, usual)


def planned_distances(document: Document, area: Area) -> Distances:
    return distances([document.flown_in(area)], area, planned_block(document, area))


def airframe(uas: UasType) -> tuple[float, float, float]:
    """Its size in m, top speed in m/s and mass in kg."""
    assert uas.mass  # an area with SORA needs both of every type that it flies
    assert uas.max_speed
    return (
        max(uas.wingspan.si, uas.length.si),
        max(uas.max_speed.si, uas.mean_speed.si),
        uas.mass.si,
    )


def flight(uas: UasType, area: Area, block: Sora) -> volumes.Flight:
    (size_m, top_m_s, _), given, is_rotary = airframe(uas), block.volume, uas.kind == "rotary"
    leg, parachute = area.outline.leg if area.outline else None, None
    if given.opening_time is not None and given.descent_speed and given.wind_speed:
        parachute = volumes.Parachute(
            given.opening_time, given.descent_speed.si, given.wind_speed.si
        )
    return volumes.Flight(
        is_rotary=is_rotary,
        size_m=size_m,
        speed_m_s=max(given.speed.si if given.speed else top_m_s, slowest_m_s(uas, area)),
        height_m=max(float(area.top_height_m), leg.highest_m if leg else 0),
        glide_ratio=float(glide_run_m(1, uas.glide_angle.si)),
        position_error_m=math.fsum(
            e.si for e in (given.gnss_error, given.holding_error, given.map_error)
        ),
        altimetry_error_m=volumes.ALTIMETRY_ERROR_M[given.altimetry],
        reaction_s=given.reaction_time,
        tilt_rad=(given.pitch if is_rotary else given.roll).si,
        parachute=parachute,
        stops_by_parachute=given.stops_by_parachute,
    )


def slowest_m_s(uas: UasType, area: Area) -> float:
    """The least that the volumes are worked out for, whatever is typed.

    Annex A's floor for a wing is 1.25 times its stall speed. That is not known here, so its mean
    speed stands in. A mission's own speeds count too.
    """
    waypoints = area.outline.leg.waypoints if area.outline and area.outline.leg else ()
    on_the_wing = 0 if uas.kind == "rotary" else uas.mean_speed.si
    return max(volumes.SLOWEST_M_S, on_the_wing, *(speed or 0 for *_, speed in waypoints))


def critical_area_m2(uas: UasType, area: Area) -> float:
    size_m, top_m_s, mass_kg = airframe(uas)
    fall = mass_kg, uas.frontal_area.si
    gliding_m2 = critical_area.gliding_m2(size_m, top_m_s, mass_kg)
    if uas.kind != "rotary":
        return gliding_m2
    falling_m2 = critical_area.falling_m2(size_m, *fall)
    if critical_area.falls_steeply(top_m_s, area.min_altitude.si, *fall):
        return falling_m2
    return max(gliding_m2, falling_m2)  # it still falls steeply from a hover


def is_alone(area: Area) -> bool:
    """The 250 g rule is for a single aircraft: EASA, page 24."""
    return math.fsum(entry.count for entry in area.fleet) <= 1


def sora_case(uas: UasType, area: Area, block: Sora, edition: str, top_m: float) -> Case:
    size_m, top_m_s, mass_kg = airframe(uas)
    column = ground.column_for(size_m, top_m_s)
    if block.column_by == "critical_area":
        column = ground.column_for_area(critical_area_m2(uas, area))
    rows = {"controlled": ground.CONTROLLED, "assembly": ground.ASSEMBLIES}
    return Case(
        edition=edition,
        column=column,
        is_light=ground.is_light(mass_kg, top_m_s) and is_alone(area),
        row=rows.get(block.ground, ground.row_for(peak_per_km2(block))),
        mitigations={name: getattr(block.mitigations, name) for name in ground.CREDITS},
        airspace=air.Airspace(area.min_altitude.si, top_m, **vars(block.airspace)),
        is_vlos=bool(block.vlos),
        local_rating=int(block.local_density_rating) if block.local_density_rating else None,
    )
