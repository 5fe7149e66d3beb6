"""Measure the people and the airspace of a planned flight's SORA volumes."""

import shapely

from accounts.models import User
from core.geo.geodesy import LocalPlane, widened
from core.geo.regions import Region
from core.quantities.formatting import distance, rounded_down
from core.quantities.units import LENGTH
from geodata.airports import airfields_in
from geodata.models import GroundData
from geodata.population.counting import opened
from riskcalc.display.names import few
from riskcalc.document.area import Area
from riskcalc.document.flight.airspace import FlightZone
from riskcalc.document.flight.basis import sora_basis
from riskcalc.document.ground_records import Outline
from riskcalc.document.schema import Document
from riskcalc.document.sora.answers import settled
from riskcalc.document.sora.data import AIRFIELD_WITHIN_M, SoraData, is_at_airport
from riskcalc.document.sora.inputs import Distances, distances
from riskcalc.planning.footprint import footprint_record
from riskcalc.planning.zones.touching import measure_airspace

MOST_AIRFIELDS_NAMED = 3


def measure_sora_data(
    document: Document,
    area: Area,
    population: GroundData | None,
    terrain: GroundData | None,
    user: User | None,
) -> SoraData:
    types, block, people = [document.flown_in(area)], settled(document, area), None
    if population:
        with opened(population) as counter:
            people = footprint_record(types, area.model_copy(update={"sora": block}), counter)
    volume = _operational_volume(area, distances(types, area, block))
    airspace = measure_airspace(document, volume, terrain, user)
    zones = tuple(zone.model_copy(update={"polygons": ()}) for zone in airspace.touched)
    assert volume.place
    return SoraData(
        basis=sora_basis(document, area),
        people=people,
        airspace=airspace.model_copy(update={"zones": zones}),
        is_airport_in_b_to_d=_is_airport_in_b_to_d(airspace.touched),
        airfield=_airfields_near(volume.place),
    ).signed()


def _operational_volume(area: Area, far: Distances) -> Area:
    """The flight, grown to its contingency volume."""
    assert area.outline
    leg, margin_m = area.outline.leg, far.contingency_width_m
    # Annex A's volume is a prism, so a mission's lower waypoints do not lower its top.
    wider = leg and leg.model_copy(update={"width_m": leg.width_m + 2 * margin_m, "waypoints": ()})
    grown = {
        "outline": Outline.of(widened(area.outline.place, margin_m)).model_copy(
            update={"leg": wider}
        ),
        "min_altitude": LENGTH.parse("0 m"),
        "max_altitude": LENGTH.parse(f"{far.contingency_top_m:.2f} m"),
    }
    return area.model_copy(update=grown)


def _is_airport_in_b_to_d(zones: list[FlightZone]) -> bool:
    """A zone with no class stated, or no outline kept, is taken at its worst."""
    higher = [zone for zone in zones if zone.is_controlled and zone.airspace_class != "E"]
    return any(
        not (airport.polygons and zone.polygons) or shapely.intersects(airport.shape, zone.shape)
        for airport in filter(is_at_airport, zones)
        for zone in higher
    )


def _airfields_near(volume: Region) -> str:
    """More than the nearest, so that a hospital's helipad does not hide an airport."""
    plane = LocalPlane(*volume.centre)
    flat, around = plane.flatten(volume.shape), widened(volume, AIRFIELD_WITHIN_M)
    found = sorted(
        (flat.distance(plane.flatten(shapely.Point(each.longitude, each.latitude))), each.name)
        for each in airfields_in(around.bounds)
    )
    named = [
        f"{name} ({distance(rounded_down(metres, 2)) if metres >= 1 else 'inside it'})"
        for metres, name in found
        if metres <= AIRFIELD_WITHIN_M
    ]
    return f"Near the operational volume: {few(named, MOST_AIRFIELDS_NAMED)}." if named else ""
