"""Read a file of lines or obstacles, and lay them out in metres."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.errors import InputError
from core.files.archives import Unpacker, list_inputs
from core.geo.crossings import Crossings
from core.geo.geodesy import LocalPlane, fit_to_keep
from core.geo.regions import MALFORMED, Region, checked_points, region_of
from core.geo.shapes.formats import MAX_FILE_BYTES, TOO_LARGE, read_members
from core.geo.shapes.shape import ShapeFile
from core.quantities.formatting import distance
from core.wording import count_of
from geodata.shape_files import MAX_UNPACKED_BYTES

WIDEST_M, MOST_CORNERS = 200_000, 5000


@dataclass(frozen=True)
class Obstacles:
    name: str  # of the file
    summary: str
    plane: LocalPlane
    flat: BaseGeometry
    solid: BaseGeometry  # the outlines alone. Nothing flies in them, so they count for nothing.
    notes: tuple[str, ...]

    def within(self, distance_m: float) -> BaseGeometry:
        parts = shapely.buffer(shapely.get_parts(self.flat), distance_m, quad_segs=8)
        return shapely.union_all(parts) - self.solid

    def surroundings(self, distance_m: float) -> Region:
        rough = shapely.buffer(shapely.get_parts(self.flat), distance_m, quad_segs=3)
        outline = shapely.union_all(rough).simplify(distance_m / 20)
        return fit_to_keep(region_of([shapely.make_valid(self.plane.restore(outline))]))


def read_obstacles(path: Path, name: str) -> Obstacles:
    if path.is_dir():
        raise InputError(f"{name}: This is a folder. Name one file.")
    [file], found = list_inputs([path]), ShapeFile()
    try:
        if file.size > MAX_FILE_BYTES:
            raise InputError(TOO_LARGE)
        read_members(Unpacker(MAX_UNPACKED_BYTES).members(file), found)
        return _laid_out(found, name)
    except InputError as error:
        raise InputError(f"{name}: {str(error).removeprefix(f'{path.name}: ')}") from None


def _laid_out(found: ShapeFile, name: str) -> Obstacles:
    routes = [shape.route for shape in found.shapes if shape.route]
    outlines = [shape.figure.shape for shape in found.shapes if isinstance(shape.figure, Region)]
    points = _points(found)
    figures = [*(shapely.LineString(route.points) for route in routes), *outlines, *points]
    if not figures:
        raise InputError(" ".join(["There is no line or obstacle in it.", *found.all_notes]))
    corners = shapely.get_coordinates(figures)
    plane = LocalPlane(latitude=corners[0, 1], longitude=corners[0, 0])
    if np.hypot(*np.ptp(plane.to_metres(corners), axis=0)) > WIDEST_M:
        raise InputError(f"Its obstacles span more than {WIDEST_M // 1000} km. Split it.")
    flat = shapely.simplify(shapely.transform(figures, plane.to_metres), 0.5)
    if shapely.get_num_coordinates(flat).sum() > MOST_CORNERS:
        raise InputError(f"It has more than {MOST_CORNERS:,} corners and points. Simplify it.")
    Crossings().count(map(shapely.get_coordinates, flat))
    solid = shapely.union_all(shapely.make_valid(flat[shapely.get_dimensions(flat) == 2]))
    length = distance(sum(route.length_m for route in routes))
    kinds = (
        (routes, f"{length} of line"),
        (outlines, count_of(len(outlines), "outline")),
        (points, count_of(len(points), "point")),
    )
    summary = ", ".join(words for some, words in kinds if some)
    return Obstacles(
        name, summary, plane, shapely.GeometryCollection(list(flat)), solid, tuple(found.all_notes)
    )


def _points(found: ShapeFile) -> list[BaseGeometry]:
    """Markers are left out of a flight, but here they are towers and poles."""
    try:
        placed = [points for read in found.markers[: MOST_CORNERS + 1] if len(points := read())]
        if sum(map(len, placed)) > MOST_CORNERS:
            raise InputError(f"It has more than {MOST_CORNERS:,} points. Split it.")
        found.left_out -= Counter(Points=len(placed))
        return [shapely.Point(point) for points in placed for point in checked_points(points)]
    except InputError:
        raise
    except MALFORMED:
        raise InputError("A point’s coordinates are missing or cannot be read.") from None
