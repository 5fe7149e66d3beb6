"""The straight line through typed points, which the command and the API start from."""

from collections.abc import Sequence

import shapely

from core.errors import FieldError, InputError, quoted
from core.geo.geodesy import widened
from core.geo.regions import Point, Region, region_of
from core.geo.routes import Route, parse_route
from core.geo.shapes.angles import points_in
from riskcalc.planning.routing.problem import checked_width_m, usual_margin_m
from riskcalc.planning.routing.safer import fixed_points

NAME = "Direct line"


def direct_line(start: str, via: Sequence[str], end: str) -> tuple[Route, list[Point]]:
    """From texts such as "36.9,-121.7". Also the fixed points, as longitudes and latitudes."""
    between = [_point("via", text) for text in via]
    points = [_point("from", start), *between, _point("to", end)]
    fixed = fixed_points(between)
    try:
        route = parse_route(points)
        checked_width_m(route, fixed)
    except InputError as error:
        raise FieldError("to", str(error)) from None
    return route, between


def searched_around(route: Route) -> Region:
    """The ground that a search for a safer route usually covers."""
    hull = shapely.LineString(route.points).convex_hull.buffer(1e-3)
    return widened(region_of([hull]), usual_margin_m(checked_width_m(route, fixed_points([]))))


def _point(field: str, text: str) -> Point:
    try:
        points = points_in(text[:200])
    except InputError as error:
        raise FieldError(field, str(error)) from None
    if len(points) > 1:
        raise FieldError(field, f"{quoted(text)} is more than one point.")
    return points[0]
