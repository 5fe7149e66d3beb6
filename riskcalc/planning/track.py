"""Points along a planned flight, or over its area, that each stand for the same time."""

import numpy as np
import shapely

from core.geo.geodesy import LocalPlane
from riskcalc.document.area import Area
from riskcalc.document.ground_records import Leg, Outline
from riskcalc.engine.footprint import Track

USUAL_LEG_M, FEWEST_LEGS, MOST_USUAL_LEGS = 500, 10, 60
_SHORTEST_USUAL_LEG_M = 100
_STEPS = np.sqrt([[5.0], [7.0]])  # irrational, so that any number of points spreads evenly


def count_legs(area: Area) -> int:
    """An area is one leg."""
    assert area.flight
    assert area.outline
    if not (length_m := area.outline.length_m):
        return 1
    usual = np.clip(length_m / USUAL_LEG_M, FEWEST_LEGS, MOST_USUAL_LEGS)
    return int(area.flight.legs or max(min(usual, length_m / _SHORTEST_USUAL_LEG_M), 1))


def track_of(outline: Outline, plane: LocalPlane, count: int) -> Track:
    """A route is flown on its line, however wide its corridor is drawn."""
    shares = (np.arange(count) + 0.5) / count
    if not outline.leg:
        return _over(shapely.make_valid(plane.flatten(outline.place.shape)), shares)
    return along(outline.leg, plane, shares)


def along(leg: Leg, plane: LocalPlane, shares: np.ndarray) -> Track:
    """The points at these shares of the route's length."""
    corners = plane.to_metres(leg.track.with_points_every(5000).points)
    steps = np.diff(corners, axis=0)
    along_m = np.concatenate([[0], np.cumsum(np.hypot(*steps.T))])
    east_m, north_m = (np.interp(shares * along_m[-1], along_m, axis) for axis in corners.T)
    step = np.searchsorted(along_m, shares * along_m[-1], side="right") - 1
    step = np.minimum(step, len(steps) - 1)
    return Track(east_m, north_m, np.arctan2(*steps.T)[step])


def _over(flat: shapely.Geometry, shares: np.ndarray) -> Track:
    polygons = [part for part in shapely.get_parts(shapely.get_parts(flat)) if part.area]
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(polygons))
    areas = np.cumsum(shapely.area(triangles))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)
    first, second, third, _ = corners[np.searchsorted(areas, shares * areas[-1])].transpose(1, 2, 0)
    outward, across = np.arange(len(shares)) * _STEPS % 1
    reach = np.sqrt(outward)  # which spreads them evenly over a triangle
    east_m, north_m = first + reach * (second - first + across * (third - second))
    return Track(east_m, north_m, None)
