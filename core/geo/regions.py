"""Boxes and polygons on the Earth. Their edges are straight in longitude and latitude."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from core.errors import FieldError, InputError
from core.geo.crossings import Crossings
from core.quantities.numbers import parse_number, write_number

SIDES = ("south", "west", "north", "east")
MAX_VERTICES = 5000
SMALLEST_AREA_M2 = 100.0
METRES_PER_DEGREE = 111_195  # of latitude, near enough
# The exceptions that reading malformed data can raise.
MALFORMED = (LookupError, TypeError, ValueError, AttributeError, shapely.errors.GEOSException)

Point: TypeAlias = tuple[float, float]  # longitude, then latitude
Points: TypeAlias = NDArray[np.float64]  # a row of longitude and latitude for each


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

    def lattice(self, rows: int, columns: int) -> Points:
        """The middles of equal cells, row by row from the south-west."""
        latitudes = self.south + (np.arange(rows) + 0.5) * (self.north - self.south) / rows
        longitudes = self.west + (np.arange(columns) + 0.5) * self.width_deg / columns
        lattice = np.meshgrid(within_180(longitudes), latitudes)
        return np.column_stack([axis.ravel() for axis in lattice])

    def __str__(self) -> str:
        south, west, north, east = (write_number(round(getattr(self, s), 6)) for s in SIDES)
        return f"latitude {south} to {north}, longitude {west} to {east}"


@dataclass(frozen=True)
class Region:
    shape: BaseGeometry  # split at the date line, so that longitudes stay within ±180
    box: Box | None = None  # if the region is exactly a box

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
        return math.hypot(box.north - box.south, width_deg) * METRES_PER_DEGREE

    @property
    def breadth_m(self) -> float:
        """4 × area ÷ perimeter: a square's side, a circle's diameter, twice a strip's width."""
        narrowing = math.cos(math.radians(self.centre[0]))
        outline_deg = shapely.transform(self.shape, lambda xy: xy * (narrowing, 1)).length
        return 4 * self.area_m2 / (outline_deg * METRES_PER_DEGREE)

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


def within_180(degrees: Any) -> Any:
    """Longitudes, or differences between them, from -180 up to 180. Takes a number or an array."""
    return (degrees + 180) % 360 - 180


def wrapped(longitude: float) -> float:
    """As `within_180`, but one in range stays exact, and 180 stays the eastern edge of a box."""
    return longitude if abs(longitude) <= 180 else within_180(longitude)


def parse_region(raw: Any) -> Region:
    """Read the four sides of a box, or GeoJSON with polygons in it."""
    if not isinstance(raw, dict):
        raise InputError("A region is the four sides of a box, or GeoJSON.")
    if "type" in raw:
        region = _polygons(raw)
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


def region_of(shapes: Sequence[BaseGeometry]) -> Region:
    """Join shapes whose longitudes may run on past ±180."""
    whole = shapely.union_all(shapes)
    if abs(whole.bounds[0]) <= 180 and abs(whole.bounds[2]) <= 180:
        return Region(whole)
    world = shapely.box(-180, -90, 180, 90)
    pieces = shapely.get_parts([translate(whole, turn) & world for turn in (-360, 0, 360)])
    return Region(shapely.union_all([piece for piece in pieces if piece.area > 0]))


def checked_points(raw: Any) -> Points:
    """Longitudes and latitudes. A step from 179 to -179 takes the short way, and ends at 181."""
    points = np.array([point[:2] for point in raw], dtype=float).reshape(len(raw), 2)
    if not np.isfinite(points).all():
        raise InputError("One of its coordinates is not a number.")
    # A map that has been panned round the world gives longitudes of up to 540.
    if len(outside := points[(np.abs(points) > (540, 90)).any(axis=1)]):
        x, y = (write_number(round(number, 6)) for number in outside[0].tolist())
        if (np.abs(points) <= (90, 180)).all():
            raise InputError(
                f"It has a latitude of {y}, which cannot be. Longitude and latitude are probably "
                "swapped."
            )
        raise InputError(
            f"The point ({x}, {y}) is not in degrees. These look like projected coordinates: "
            "save the file again in WGS 84 longitude and latitude (EPSG:4326)."
        )
    points[:, 0] = np.unwrap(points[:, 0], period=360)
    return points


def polygon_of(rings: Sequence[Any], crossings: Crossings | None = None) -> BaseGeometry:
    """From its outline, and then its holes. `crossings` is the count of the file that it is in."""
    arrays = [checked_points(ring) for ring in rings]
    if not arrays or any(len(np.unique(ring, axis=0)) < 3 for ring in arrays):
        raise InputError("The outline has fewer than three corners, so it encloses nothing.")
    for ring in arrays[1:]:
        ring[:, 0] += 360 * np.round((arrays[0][0, 0] - ring[0, 0]) / 360)
    if crossings:
        crossings.count(arrays)
    polygon = shapely.Polygon(arrays[0], arrays[1:])
    if polygon.is_valid:
        return polygon
    reason, _, place = shapely.is_valid_reason(polygon).rstrip("]").partition("[")
    longitude, latitude = map(float, place.split()[:2])
    fault = "crosses itself" if "intersection" in reason else "has a hole out of place"
    raise InputError(
        f"The outline {fault} near latitude {latitude:.5f}, longitude {wrapped(longitude):.5f}. "
        "Redraw it there."
    )


def joined_polygons(outlines: Sequence[Any], crossings: Crossings) -> Region:
    """Each polygon is its outline, and then its holes."""
    polygons = [polygon_of(rings, crossings) for rings in outlines]
    crossings.count_among(polygons)
    return region_of(polygons)


def _polygons(geojson: dict[str, Any]) -> Region:
    try:
        outlines = _outlines(geojson)
        if sum(len(ring) for rings in outlines for ring in rings) > MAX_VERTICES:
            raise InputError(f"The region has more than {MAX_VERTICES:,} corners. Simplify it.")
        polygons = [polygon_of(rings) for rings in outlines]
    except InputError:
        raise
    except MALFORMED:
        raise InputError("This is not valid GeoJSON.") from None
    if not polygons:
        raise InputError("There is no polygon in the GeoJSON.")
    Crossings().count_among(polygons)
    return region_of(polygons)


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


@cache
def _equal_area() -> Any:
    from pyproj import Proj  # slow to import

    return Proj(proj="cea", ellps="WGS84")
