"""An autopilot's geofence: the ground inside it, less that which it excludes."""

from collections.abc import Sequence
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from core.errors import InputError
from core.geo.geodesy import circle_around
from core.geo.regions import Point, Region, polygon_of, region_of
from core.geo.shapes.shape import MAX_SHAPES, ShapeFile

NAME = "Geofence"


class Zone(NamedTuple):
    includes: bool
    points: Sequence[Point]  # its corners, or its centre
    radius_m: float | None = None


def add_fence(zones: Sequence[Zone], found: ShapeFile, is_flown: bool) -> None:
    with found.reading(NAME):
        if len(zones) > MAX_SHAPES:
            raise InputError(f"It has more than {MAX_SHAPES} zones.")
        found.count_points(sum(len(zone.points) for zone in zones))
        inside = [_ground(zone, found) for zone in zones if zone.includes]
        outside = [_ground(zone, found) for zone in zones if not zone.includes]
        found.crossings.count_among(inside + outside)
        if inside:
            fence = shapely.union_all(inside) - shapely.union_all(outside)
            found.add_region(NAME, Region(fence), is_flown)
        elif outside:
            found.left_out["Zones that the fence only keeps out of"] += len(outside)


def _ground(zone: Zone, found: ShapeFile) -> BaseGeometry:
    if zone.radius_m is None:
        return region_of([polygon_of([zone.points], found.crossings)]).shape
    [centre] = zone.points
    return circle_around(centre, zone.radius_m).shape
