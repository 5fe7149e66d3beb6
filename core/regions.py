"""Boxes and polygons on the Earth. Their edges are straight in longitude and latitude."""

import json
import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
import shapely
from pyproj import Proj
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from core.errors import FieldError, InputError
from core.numbers import parse_number, write_number

SIDES = ("south", "west", "north", "east")
MAX_VERTICES = 5000
SMALLEST_AREA_M2 = 100.0


@dataclass(frozen=True)
class Box:
    """West lies east of east in a box across the date line."""

    south: float
    west: float
    north: float
    east: float

    @property
    def halves(self) -> list["Box"]:
        """The box itself, or its parts on either side of the date line."""
        if self.west < self.east:
            return [self]
        sides = ((self.west, 180.0), (-180.0, self.east))
        return [Box(self.south, west, self.north, east) for west, east in sides if west < east]

    @property
    def width_deg(self) -> float:
        return sum(half.east - half.west for half in self.halves)

    @property
    def centre(self) -> tuple[float, float]:
        """Latitude and longitude."""
        return (self.south + self.north) / 2, wrapped(self.west + self.width_deg / 2)

    @property
    def shape(self) -> BaseGeometry:
        return shapely.union_all(
            [shapely.box(h.west, h.south, h.east, h.north) for h in self.halves]
        )

    def __str__(self) -> str:
        south, west, north, east = (write_number(round(getattr(self, s), 6)) for s in SIDES)
        return f"latitude {south} to {north}, longitude {west} to {east}"


@dataclass(frozen=True)
class Region:
    shape: BaseGeometry  # split at the date line, so that longitudes stay within ±180
    box: Box | None = None  # if that is all it is

    @cached_property
    def area_m2(self) -> float:
        return area_m2(self.shape)

    @cached_property
    def bounds(self) -> Box:
        return self.box or bounds_of(self.shape)

    @property
    def centre(self) -> tuple[float, float]:
        return self.bounds.centre

    @property
    def diagonal_m(self) -> float:
        box = self.bounds
        width_deg = box.width_deg * math.cos(math.radians(self.centre[0]))
        return math.hypot(box.north - box.south, width_deg) * 111_195

    def as_json(self) -> dict[str, Any]:
        if self.box:
            return {side: getattr(self.box, side) for side in SIDES}
        return dict(json.loads(shapely.to_geojson(self.shape)))

    def __str__(self) -> str:
        return str(self.box) if self.box else f"a polygon within {self.bounds}"


def area_m2(shape: BaseGeometry) -> float:
    """The exact area on the WGS 84 ellipsoid, by way of an equal-area projection."""
    if shape.is_empty:
        return 0.0
    # Sloping edges bend in the projection, so they are cut short first.
    fine = shapely.segmentize(shape, max(shape.length / 2000, 1e-4))
    return shapely.transform(fine, lambda xy: np.column_stack(_equal_area()(*xy.T))).area


def bounds_of(shape: BaseGeometry) -> Box:
    """The narrowest box around a shape, across the date line if that is narrower."""
    _, south, _, north = shape.bounds
    spans = shapely.bounds(shapely.get_parts(shape))[:, [0, 2]]
    spans = spans[np.argsort(spans[:, 0])]
    easts = np.maximum.accumulate(spans[:, 1])
    gaps = np.append(spans[1:, 0], spans[0, 0] + 360) - easts
    widest = len(gaps) - 1 - int(np.argmax(gaps[::-1]))
    return Box(south, float(spans[(widest + 1) % len(spans), 0]), north, float(easts[widest]))


def wrapped(longitude: float) -> float:
    return longitude if abs(longitude) <= 180 else (longitude + 180) % 360 - 180


def parse_region(raw: Any) -> Region:
    """Read the four sides of a box, or GeoJSON with polygons in it."""
    if not isinstance(raw, dict):
        raise InputError("A region is the four sides of a box, or GeoJSON.")
    if "type" in raw:
        region = Region(_polygons(raw))
    else:
        box = parse_box(raw)
        region = Region(box.shape, box)
    if region.area_m2 < SMALLEST_AREA_M2:
        raise InputError(f"The region is smaller than {SMALLEST_AREA_M2:g} m².")
    return region


def parse_box(raw: dict[str, Any]) -> Box:
    south, west, north, east = (_degrees(side, raw.get(side)) for side in SIDES)
    if north <= south:
        raise FieldError("north", "North must be greater than south.")
    box = Box(south, west, north, east)
    if west == east or not box.halves:
        raise FieldError("east", "East must differ from west.")
    # Sides given the wrong way round would spread the traffic over most of the globe.
    if west > east and box.width_deg > 180:
        raise FieldError("east", "East must lie east of west. Are the two swapped?")
    return box


def _degrees(side: str, raw: Any) -> float:
    limit = 90 if side in ("south", "north") else 180
    if raw is None or raw == "":
        raise FieldError(side, f"The {side} side is needed.")
    try:
        number = parse_number(str(raw).replace(",", "."))
    except InputError as error:
        raise FieldError(side, str(error)) from None
    if abs(number) > limit:
        raise FieldError(side, f"The {side} side must be from -{limit} to {limit} degrees.")
    return number


def _polygons(geojson: dict[str, Any]) -> BaseGeometry:
    try:
        outlines = _outlines(geojson)
        if sum(len(ring) for rings in outlines for ring in rings) > MAX_VERTICES:
            raise InputError(f"The region has more than {MAX_VERTICES:,} corners. Simplify it.")
        polygons = [_polygon(rings) for rings in outlines]
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, shapely.errors.GEOSException):
        raise InputError("This is not valid GeoJSON.") from None
    if not polygons:
        raise InputError("There is no polygon in the GeoJSON.")
    whole = shapely.union_all(polygons)
    world = shapely.box(-180, -90, 180, 90)
    pieces = shapely.get_parts([translate(whole, turn) & world for turn in (-360, 0, 360)])
    return shapely.union_all([piece for piece in pieces if piece.area > 0])


def _outlines(node: dict[str, Any]) -> list[Any]:
    match node["type"]:
        case "FeatureCollection" | "GeometryCollection":
            children = node.get("features") or node.get("geometries") or []
            return [outline for child in children for outline in _outlines(child)]
        case "Feature":
            return _outlines(node["geometry"]) if node["geometry"] else []
        case "Polygon":
            return [node["coordinates"]]
        case "MultiPolygon":
            return list(node["coordinates"])
        case _:
            return []


def _polygon(rings: list[Any]) -> BaseGeometry:
    arrays = [np.array([point[:2] for point in ring], dtype=float) for ring in rings]
    for ring in arrays:
        if not (np.abs(ring) <= (540, 90)).all():
            raise InputError("The corners must be in degrees, with longitude before latitude.")
        # An edge takes the short way round, so a jump from 179 to -179 crosses the date line.
        ring[:, 0] = np.unwrap(ring[:, 0], period=360)
        ring[:, 0] += 360 * np.round((arrays[0][0, 0] - ring[0, 0]) / 360)
    polygon = shapely.Polygon(arrays[0], arrays[1:])
    if not polygon.is_valid:
        raise InputError("The outline crosses itself, or encloses nothing. Redraw it.")
    return polygon


@cache
def _equal_area() -> Proj:
    return Proj(proj="cea", ellps="WGS84")
