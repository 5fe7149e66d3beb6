"""A closed line may be a circuit that is flown, or the boundary of an area. Offer both."""

from typing import Literal

import numpy as np
import shapely

from core.geo.crossings import Crossings
from core.geo.geodesy import WGS84, fit_to_keep
from core.geo.regions import SMALLEST_AREA_M2, Region, region_of
from core.geo.routes import Route
from core.geo.shapes.shape import MAX_NAME_LENGTH, Shape
from core.quantities.formatting import figure

Meaning = Literal["circuit", "boundary"]

_GAP_SHARE = 0.05  # of its extent: a line that is drawn by hand never quite closes
_THINNEST_M = 20  # anything thinner is a flight out and back
_MOST_CROSSING_CORNERS = 100  # the work grows with the square of their number


def is_closed(route: Route) -> bool:
    _, _, gap_m = WGS84.inv(*route.points[0], *route.points[-1])
    _, _, extent_m = WGS84.inv(*route.points.min(axis=0), *route.points.max(axis=0))
    return bool(gap_m <= _GAP_SHARE * extent_m)


def both_meanings(
    shape: Shape, meant: Meaning | None, otherwise: Meaning, crossings: Crossings
) -> list[Shape]:
    """The shape, and then any area inside it. One is flown, with a caution unless it was meant."""
    inside = _inside(shape.route, crossings) if shape.route and shape.may_be_boundary else None
    if not inside:
        return [shape]
    name = f"Inside {shape.name}"[:MAX_NAME_LENGTH].strip()
    area = Shape(name, inside, False, shape.height_m, [*shape.cautions], inside_of=shape.name)
    size = f"{figure(inside.area_m2 / 1e6)} km²"
    if (meant or otherwise) == "boundary":
        shape.is_flown, area.is_flown = False, True
        if not meant:
            area.cautions.append(f"The line may be a circuit, but was taken as a boundary: {size}.")
    elif not meant:
        shape.cautions.append(
            f"The line may be a boundary, but was taken as a route: the {size} inside it is "
            "left out."
        )
    return [shape, area]


def _inside(route: Route, crossings: Crossings) -> Region | None:
    """All that the line encloses, even where it crosses itself."""
    ring = shapely.LineString(np.vstack([route.points, route.points[:1]]))
    tolerance_deg = max(ring.length / 100_000, 1e-6)
    while len(ring.coords) > _MOST_CROSSING_CORNERS and not ring.is_simple:
        ring = shapely.LineString(ring.simplify(tolerance_deg, preserve_topology=False).coords)
        tolerance_deg *= 1.5
    crossings.count([shapely.get_coordinates(ring)])
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all(ring)]))
    if not len(faces):
        return None
    inside = region_of([shapely.coverage_union_all(faces)])
    if inside.area_m2 < SMALLEST_AREA_M2 or inside.breadth_m < _THINNEST_M:
        return None
    return fit_to_keep(inside)
