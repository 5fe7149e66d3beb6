"""Estimate the crewed traffic along a planned flight."""

import numpy as np

from accounts.models import User
from airtraffic.density.field import estimate_traffic
from airtraffic.density.point_context import context_of
from airtraffic.density.query import TrafficQuery, parse_query
from airtraffic.density.rough import forecast_for
from airtraffic.models import DataSet
from core.data_sets import Measurement, is_upload, named, provenance_of
from core.geo.geodesy import LocalPlane
from core.quantities.units import KNOT_M_S
from geodata.airports import suggest_ground
from geodata.models import GroundData
from riskcalc.document.area import Area
from riskcalc.document.flight.basis import basis_of
from riskcalc.document.flight.conditions import ALL_HOURS
from riskcalc.document.flight.records import AirRecord
from riskcalc.document.schema import Document
from riskcalc.planning.track import count_legs, track_of
from riskcalc.traffic import SLOWEST_KT

# Reported altitudes are too rough to count a thinner band by.
THINNEST_BAND_M = 120
POINT_EVERY_M, FEWEST_POINTS, MOST_POINTS = 250, 60, 2000


def traffic_query(document: Document, area: Area, terrain: GroundData | None) -> TrafficQuery:
    """The flight's place, band and hours."""
    assert area.flight
    assert area.outline
    floor_m, top_m = _band_m(area)
    hours = document.planned.hours
    return parse_query(
        {
            "region": area.outline.place.as_json(),
            "min_altitude": f"{floor_m} m",
            "max_altitude": f"{top_m} m",
            "ground_elevation": str(area.flight.ground_elevation or f"{_ground_ft(area)} ft"),
            "terrain": terrain and terrain.pk,
            "hours": None if hours == ALL_HOURS else hours,
        }
    )


def measure_air(
    document: Document,
    area: Area,
    data_set: DataSet | None,
    terrain: GroundData | None,
    user: User | None,
) -> AirRecord:
    assert area.flight
    assert area.outline
    place, given = area.outline.place, area.flight.ground_elevation
    query, (floor_m, top_m) = traffic_query(document, area, terrain), _band_m(area)
    estimate = estimate_traffic(data_set, query, _points_by_leg(area), user)
    speeds_m_s = {key: max(own, SLOWEST_KT * KNOT_M_S) for key, own in estimate.speeds_m_s.items()}
    data = None
    if data_set and estimate.rough_share < 1:
        sizes = {"area_km2": place.area_m2 / 1e6, "covered_share": 1 - estimate.rough_share}
        data = Measurement(**provenance_of(data_set), **sizes)
    ground = (
        f"the terrain of {named(terrain)}"
        if terrain
        else f"the ground ({query.ground_elevation} above sea level)"
    )
    times = query.describe_times() if query.hours else "all hours"
    return AirRecord(
        basis=basis_of(document, area, "air"),
        data=data,
        estimate=estimate.model_copy(update={"speeds_m_s": speeds_m_s}),
        band_m=top_m - floor_m,
        volume=f"{floor_m} to {top_m} m above {ground}, {times}",
        assumed_ground_ft=_ground_ft(area) if data and not (given or terrain) else None,
        is_terrain_upload=bool(terrain and is_upload(terrain)),
    )


def newer_forecast(document: Document, area: Area) -> str:
    """The site's forecast in words, if the flight's rough traffic would now use it and did not."""
    air = area.flight.air if area.flight else None
    if not (air and air.estimate.rough_share):
        return ""
    context = context_of(np.concatenate(_points_by_leg(area)), traffic_query(document, area, None))
    forecast = str(forecast_for(context) or "")
    return "" if forecast == air.estimate.forecast else forecast


def _band_m(area: Area) -> tuple[int, int]:
    top_m = max(area.max_altitude.si, THINNEST_BAND_M)
    return round(min(area.min_altitude.si, top_m - THINNEST_BAND_M)), round(top_m)


def _ground_ft(area: Area) -> int:
    assert area.outline
    suggestion = suggest_ground(*area.outline.place.centre)
    return suggestion.elevation_ft if suggestion else 0  # far from any airfield lies the sea


def _points_by_leg(area: Area) -> list[np.ndarray]:
    assert area.outline
    plane, legs = LocalPlane(*area.outline.place.centre), count_legs(area)
    wanted = max(
        area.outline.length_m / POINT_EVERY_M, area.outline.place.area_m2 / POINT_EVERY_M**2 / 4
    )
    count = int(np.ceil(np.clip(wanted, FEWEST_POINTS, MOST_POINTS) / legs)) * legs
    track = track_of(area.outline, plane, count)
    return np.split(plane.to_degrees(np.column_stack([track.east_m, track.north_m])), legs)
