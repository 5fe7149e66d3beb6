"""Routes, and the corridors along them. Between its points a route takes the shortest way."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from core.errors import InputError
from core.geo.crossings import MOST_CROSSINGS, Crossings
from core.geo.geodesy import STRAIGHT_M, WGS84, LocalPlane, fit_to_keep
from core.geo.regions import (
    MAX_VERTICES,
    METRES_PER_DEGREE,
    Points,
    Region,
    checked_points,
    region_of,
)

NARROWEST_M, WIDEST_M = 10, 400_000
SHORTEST_M, LONGEST_M = 1, 20_000_000
# A corridor is made in stretches this long, each on a plane of its own.
_STRETCH_M = 200_000
# A line is thinned in runs of so many points, as the work can grow with the square of their number.
_RUN_POINTS = 100


@dataclass(frozen=True, eq=False)
class Route:
    """Build one with `parse_route`. Its longitudes run on past ±180 at the date line."""

    points: Points

    @cached_property
    def distances_m(self) -> NDArray[np.float64]:
        """Of each point, from the start."""
        return np.concatenate([[0], np.cumsum(WGS84.line_lengths(*self.points.T))])

    @property
    def length_m(self) -> float:
        return float(self.distances_m[-1])

    def between(self, start_m: float, end_m: float) -> "Route":
        inner = self.points[(self.distances_m > start_m) & (self.distances_m < end_m)]
        return Route(np.vstack([self._at([start_m]), inner, self._at([end_m])]))

    def with_points_every(self, step_m: float) -> "Route":
        """Extra points along long legs, so that they are drawn where they are flown."""
        if (legs_m := np.diff(self.distances_m)).max() <= step_m:
            return Route(self.points[np.append(legs_m > 0, True)])
        steps = [
            np.linspace(start, end, math.ceil((end - start) / step_m), endpoint=False)
            for start, end in pairwise(self.distances_m)
        ]
        return Route(np.vstack([self._at(np.concatenate(steps)), self.points[-1:]]))

    def corridor(self, width_m: float, start_m: float = 0, end_m: float = math.inf) -> Region:
        """All within half the width of the route. A part of it ends square where it is cut."""
        end_m = min(end_m, self.length_m)
        _refuse_if_tangled(self.between(start_m, end_m).points, width_m / METRES_PER_DEGREE)
        cuts = np.linspace(start_m, end_m, math.ceil((end_m - start_m) / _STRETCH_M) + 1)
        # Stretches overlap a little, so that no crack opens between their planes.
        spans = [
            (max(start - STRAIGHT_M, start_m), min(end + STRAIGHT_M, end_m))
            for start, end in pairwise(cuts)
        ]
        strips = [
            self.between(start, end)._strip(width_m, (start == 0, end == self.length_m))
            for start, end in spans
        ]
        return fit_to_keep(region_of(strips))

    def as_json(self) -> dict[str, Any]:
        return {"type": "LineString", "coordinates": self.points.round(6).tolist()}

    def _at(self, distances_m: Any) -> Points:
        index = np.searchsorted(self.distances_m, distances_m, side="right") - 1
        index = np.minimum(index, len(self.points) - 2)
        before, after = self.points[index].T, self.points[index + 1].T
        bearings, _, _ = WGS84.inv(*before, *after)
        beyond_m = distances_m - self.distances_m[index]
        longitudes, latitudes, _ = WGS84.fwd(before[0], before[1], bearings, beyond_m)
        longitudes += 360 * np.round((before[0] - longitudes) / 360)
        # The route's own points stay exact, or an outline would no longer close.
        return np.where(beyond_m == 0, before, [longitudes, latitudes]).T

    def _strip(self, width_m: float, round_ends: tuple[bool, bool]) -> BaseGeometry:
        [[longitude, latitude]] = self._at([self.length_m / 2])
        plane = LocalPlane(latitude, longitude)
        line = shapely.LineString(plane.to_metres(self.points)).simplify(width_m / 200)
        corners = shapely.get_coordinates(line)
        # Piece by piece: buffering a whole line with square ends drops ground at tight turns.
        pieces: Any = shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1))
        joints: Any = shapely.points(
            corners[0 if round_ends[0] else 1 : None if round_ends[1] else -1]
        )
        parts = [
            *shapely.buffer(pieces, width_m / 2, cap_style="flat"),
            *shapely.buffer(joints, width_m / 2, quad_segs=12),
        ]
        return shapely.make_valid(plane.restore(shapely.union_all(parts)))


def parse_route(raw: Any) -> Route:
    return route_through(raw)[0]


def route_through(raw: Any) -> tuple[Route, NDArray[np.float64]]:
    """The route, and how far along it each point lies, even one that was thinned away."""
    given = Route(checked_points(raw))
    if len(given.points) < 2 or given.length_m < SHORTEST_M:
        raise InputError("A route needs at least two different points.")
    kept = _thinned(given.points)
    route = Route(given.points[kept])
    if route.length_m > LONGEST_M:
        raise InputError(f"The route is longer than the limit of {LONGEST_M // 1000:,} km.")
    along_m = np.interp(given.distances_m, given.distances_m[kept], route.distances_m)
    return route.with_points_every(5 * STRAIGHT_M), along_m


def along_geodesics(ring: Any) -> Points:
    """An outline whose edges take the shortest way, as one whose edges are straight in degrees."""
    points = checked_points(ring)
    if len(np.unique(points, axis=0)) < 3:
        return points
    closed = Route(checked_points([*points, points[0]]))
    return closed.with_points_every(max(2000, closed.length_m / 1000)).points


def checked_width_m(width_m: float) -> float:
    if not NARROWEST_M <= width_m <= WIDEST_M:
        raise InputError(f"Enter a width from {NARROWEST_M} m to {WIDEST_M // 1000} km.")
    return width_m


def _refuse_if_tangled(points: Points, width_deg: float) -> None:
    """Crossings cost little where a corridor is too wide to leave many gaps between its legs."""
    if np.prod(np.ptp(points, axis=0)) / width_deg**2 > MOST_CROSSINGS:
        Crossings().count([points])


def _thinned(points: Points) -> NDArray[np.int64]:
    """Which points to keep. A recorded track has far more than its shape needs."""
    numbered = np.column_stack([points, np.arange(len(points))])  # simplifying carries z along
    kept, tolerance_deg = numbered, 1e-6
    while len(kept) > MAX_VERTICES / 2:
        runs = [kept[n : n + _RUN_POINTS + 1] for n in range(0, len(kept) - 1, _RUN_POINTS)]
        thinner = shapely.MultiLineString(runs).simplify(tolerance_deg, preserve_topology=False)
        if thinner.length < shapely.LineString(points).length / 2:
            raise InputError("The route doubles back too often to follow. Give an area around it.")
        numbers = shapely.get_coordinates(thinner, include_z=True)[:, 2]
        kept, tolerance_deg = numbered[np.unique(numbers).astype(np.int64)], 2 * tolerance_deg
    return kept[:, 2].astype(np.int64)
