"""Work in metres on the WGS 84 ellipsoid: circles, margins and rings."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.errors import InputError
from core.geo.regions import MAX_VERTICES, Points, Region, checked_points, region_of, within_180

# Edges this short are as good as straight, both on the ground and in degrees.
STRAIGHT_M = 10_000
LARGEST_RADIUS_M = 2_000_000
_PRECISION_DEG = 1e-6
_NEAREST_TO_A_POLE_DEG = 89


@cache
def _geod() -> Any:
    from pyproj import Geod

    return Geod(ellps="WGS84")


class _Ellipsoid:
    """pyproj's Geod, imported at its first use: that takes as long as importing numpy."""

    def __getattr__(self, name: str) -> Any:
        return getattr(_geod(), name)


WGS84 = _Ellipsoid()


@dataclass(frozen=True)
class LocalPlane:
    """Metres east and north of a point, true to 0.02% within 200 km of it and 1% within 1,500."""

    latitude: float
    longitude: float

    def flatten(self, shape: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shapely.segmentize(shape, 0.1), self.to_metres)

    def restore(self, shape: BaseGeometry) -> BaseGeometry:
        """The longitudes stay near the centre's, even if that takes them past ±180."""
        return shapely.transform(shapely.segmentize(shape, STRAIGHT_M), self.to_degrees)

    def to_metres(self, points: Points) -> Points:
        bearings, _, metres = WGS84.inv(*self._centres(points), *points.T)
        return np.column_stack(
            [metres * np.sin(np.radians(bearings)), metres * np.cos(np.radians(bearings))]
        )

    def to_degrees(self, points: Points) -> Points:
        bearings, metres = np.degrees(np.arctan2(*points.T)), np.hypot(*points.T)
        longitudes, latitudes, _ = WGS84.fwd(*self._centres(points), bearings, metres)
        east_deg = within_180(longitudes - self.longitude)
        if (np.abs(latitudes) > _NEAREST_TO_A_POLE_DEG).any() or (np.abs(east_deg) > 150).any():
            raise InputError("It reaches too near a pole, or too far round the Earth.")
        return np.column_stack([self.longitude + east_deg, latitudes])

    def _centres(self, points: Points) -> tuple[Points, Points]:
        return np.full(len(points), self.longitude), np.full(len(points), self.latitude)


def circle(latitude: float, longitude: float, radius_m: float) -> Region:
    if not 0 < radius_m <= LARGEST_RADIUS_M:
        raise InputError(f"A radius must be above 0, and {LARGEST_RADIUS_M // 1000:,} km at most.")
    disc = shapely.Point(0, 0).buffer(radius_m, quad_segs=32)
    return fit_to_keep(region_of([LocalPlane(latitude, longitude).restore(disc)]))


def circle_around(centre: Any, radius_m: Any) -> Region:
    """From a file's unchecked longitude and latitude."""
    [[longitude, latitude]] = checked_points([centre])
    return circle(latitude, longitude, float(radius_m))


def widened(region: Region, margin_m: float) -> Region:
    """The region, and all that lies within a margin of it."""
    plane = LocalPlane(*region.centre)
    wider = with_margin(plane.flatten(region.shape), margin_m)
    return fit_to_keep(region_of([shapely.make_valid(plane.restore(wider))]))


def with_margin(flat: BaseGeometry, margin_m: float) -> BaseGeometry:
    # Buffering every wiggle of an outline is slow, and they do not show at this distance.
    return flat.simplify(margin_m / 500).buffer(margin_m, quad_segs=12)


def ring_around(region: Region, width_m: float) -> Region:
    return Region(widened(region, width_m).shape - region.shape)


def fit_to_keep(region: Region) -> Region:
    """Rounded to about 10 cm, and smoothed no more than it takes to meet the limit on corners."""
    shape, tolerance_deg = shapely.set_precision(region.shape, _PRECISION_DEG), _PRECISION_DEG
    # Half the limit leaves room for what cutting at the date line or joining others may add.
    while shapely.get_num_coordinates(shape) > MAX_VERTICES / 2:
        tolerance_deg *= 2
        if tolerance_deg > 0.1:
            raise InputError("It has too many separate pieces or holes. Simplify it.")
        shape = shape.simplify(tolerance_deg)
    if shape.is_empty:
        raise InputError("It encloses no ground.")
    return Region(shapely.set_precision(shape, 0), region.box)
