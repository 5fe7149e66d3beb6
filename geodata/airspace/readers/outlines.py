"""Turn published outlines into shapes. Many cross themselves, so they are mended, not refused."""

from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.errors import InputError, quoted
from core.files.json_text import lower_keys
from core.geo.geodesy import circle_around
from core.geo.regions import checked_points
from geodata.airspace.readers.airspace_file import AirspaceFile

_CIRCLE_CORNERS = 128


def enclosed(rings: Any, found: AirspaceFile, has_holes: bool = True) -> list[BaseGeometry]:
    """A later ring is a hole only if it lies within the first. Otherwise it is more of the zone."""
    found.count_corners(sum(map(len, rings)))
    arrays = [checked_points(ring) for ring in rings if len(ring) >= 3]
    if not arrays:
        return []
    for ring in arrays[1:]:
        ring[:, 0] += 360 * np.round((arrays[0][0, 0] - ring[0, 0]) / 360)
    found.crossings.count(arrays)
    shell, *others = (
        shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)
        for ring in arrays
    )
    shapely.prepare(shell)
    is_hole = [has_holes and shell.covers(ring.representative_point()) for ring in others]
    holes = shapely.union_all([ring for ring, hole in zip(others, is_hole, strict=True) if hole])
    more = [ring for ring, hole in zip(others, is_hole, strict=True) if not hole]
    return [(shell - holes) or shell if holes else shell, *more]


def disc(centre: Any, radius_m: Any, found: AirspaceFile) -> list[BaseGeometry]:
    found.count_corners(_CIRCLE_CORNERS)
    return [circle_around(centre, radius_m).shape]


def shapes_of(geometry: Any, found: AirspaceFile, has_holes: bool = True) -> list[BaseGeometry]:
    """Of a GeoJSON geometry, or ED-318's circle. Lines and bare points give none."""
    geometry = lower_keys(geometry or {"type": None})
    match str(geometry["type"]).strip().lower():
        case "polygon":
            return enclosed(geometry["coordinates"], found, has_holes)
        case "multipolygon":
            polygons = geometry["coordinates"]
            return [shape for rings in polygons for shape in enclosed(rings, found, has_holes)]
        case "geometrycollection":
            parts = geometry["geometries"]
            return [shape for part in parts for shape in shapes_of(part, found, has_holes)]
        case "point" if geometry.get("extent"):
            return disc(geometry["coordinates"], lower_keys(geometry["extent"])["radius"], found)
        case "none" | "point" | "multipoint" | "linestring" | "multilinestring":
            return []
        case _:
            raise InputError(f"{quoted(geometry['type'])} is not a type of GeoJSON.")
