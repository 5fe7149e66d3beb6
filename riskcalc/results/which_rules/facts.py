"""From a planned flight to the facts that the rules ask for. What was assumed is not a fact."""

import math
from typing import Literal

from riskcalc.document.area import Area
from riskcalc.document.flight.airspace import AirspaceRecord
from riskcalc.document.flight.records import GroundRecord
from riskcalc.document.flight.surroundings import AIRFIELD_SEARCH_M, Peak
from riskcalc.document.ranges import extremes
from riskcalc.document.schema import Document
from riskcalc.document.specs import Path
from riskcalc.engine.which_rules.facts import UNKNOWN, Facts, Residents, Span
from riskcalc.engine.which_rules.jurisdictions import jurisdiction_of
from riskcalc.results.sora.sight import shortest_sight_m

FINE_CELL_M = 250  # up to this, data shows where the streets are
COARSE_CELL_M = 1100  # beyond this, a cell's mean can hide a square kilometre of village
_ALL = 0.999


def facts_of(document: Document, area: Area) -> Facts:
    assert area.flight
    assert area.outline
    uas, route, answers = document.flown_in(area), area.outline.leg, area.flight.rules
    ground, _ = area.flight.measured
    assumed = document.assumptions()

    def given(path: Path, value: object) -> Span:
        return UNKNOWN if value is None or path in assumed else Span(*extremes(value))

    mass, span, length, top_speed, speed = (
        given(("uas", document.uas.index(uas), field), getattr(uas, field))
        for field in ("mass", "wingspan", "length", "max_speed", "mean_speed")
    )
    height = given(("areas", document.areas.index(area), "max_altitude"), area.max_altitude)
    waypoints = route.waypoints if route else ()
    speeds = [each for *_, each in waypoints if each]
    if speeds:  # the mean speed stands only for those that the mission does not give
        speed = _at_least(Span(0, 0) if len(speeds) == len(waypoints) else speed, max(speeds))
    falls_j = [each.energy_j for mode, each in ground.modes.items() if mode != "fly_away"]
    fastest_m_s = max(extremes(each)[1] for each in (uas.mean_speed, uas.max_speed) if each)
    around, is_unwatched = ground.surroundings, area.sora and area.sora.vlos is False
    return Facts(
        mass_kg=mass,
        size_m=span if length == UNKNOWN else Span(*map(max, span, length)),
        top_speed_m_s=top_speed,
        speed_m_s=speed,
        energy_j=Span(mass.low * speed.low**2 / 2, max(mass.high * fastest_m_s**2 / 2, *falls_j)),
        is_fixed_wing=uas.kind == "fixed_wing",
        height_m=_at_least(height, route.highest_m if route else 0),
        latitude_deg=area.outline.place.centre[0],
        radius_m=Span(around.radius_m, around.radius_m) if around else UNKNOWN,
        sight_m=shortest_sight_m([uas]),
        residents=_residents(ground),
        airport_m=_distance(around.airport_m) if around else UNKNOWN,
        airfield_m=_distance(around.airfield_m) if around else UNKNOWN,
        mapped_airspace=_mapped_airspace(area.flight.airspace),
        mapped_zone=_mapped_zone(area.flight.airspace),
        is_by_border=bool(
            around
            and not answers.jurisdiction
            and {*map(jurisdiction_of, around.neighbours)}
            - {*map(jurisdiction_of, around.countries)}
        ),
        is_over_town=bool(area.sora and area.sora.airspace.urban),
        class_label=uas.class_label,
        faa_category=uas.faa_category,
        canada_declaration=uas.canada_declaration,
        sight=answers.sight or ("beyond" if is_unwatched else None),
        **answers.model_dump(exclude={"jurisdiction", "sight"}),
    )


def _at_least(span: Span, least: float) -> Span:
    return Span(max(span.low, least), max(span.high, least))


def _distance(metres: float | None) -> Span:
    return Span(AIRFIELD_SEARCH_M, math.inf) if metres is None else Span(metres, metres)


def _residents(ground: GroundRecord) -> Residents | None:
    """Data that is coarse, partial or simulated can rule a route out, but never in."""
    if not (ground.data and ground.surroundings and ground.surroundings.peaks):
        return None
    is_sound = ground.cell_m <= COARSE_CELL_M and not ground.data.simulated
    is_fine = 0 < ground.cell_m <= FINE_CELL_M

    def span(reach: str, peak: Peak) -> Span:
        # Part 108 counts heads in a cell. The other rules name no cell, so one house settles none.
        low = peak.per_km2 if "mile" in reach else peak.smoothed_per_km2
        can_tell = is_sound and peak.is_complete and (is_fine or "mile" not in reach)
        return Span(low, peak.per_km2 if can_tell else math.inf)

    spans = {reach: span(reach, peak) for reach, peak in ground.surroundings.peaks.items()}
    return Residents(**spans, shows_streets=is_fine)


def _mapped_airspace(record: AirspaceRecord | None) -> Literal["controlled", "uncontrolled"] | None:
    if not (record and record.data):
        return None
    if any(zone.is_controlled and zone.is_certain for zone in record.touched):
        return "controlled"
    is_in_doubt = record.proviso or any(each.simulated for each in record.data)
    is_clear = record.uncontrolled_share > _ALL and not any(z.is_controlled for z in record.touched)
    return "uncontrolled" if is_clear and not is_in_doubt else None


def _mapped_zone(record: AirspaceRecord | None) -> Literal["prohibited", "restricted"] | None:
    status = record and record.status
    return status if status in ("prohibited", "restricted") else None
