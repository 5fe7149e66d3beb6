"""Bring a GIS layer from the reference system that it states to WGS 84."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from core.errors import InputError
from core.geo.reference_systems import system_of_code, system_of_wkt
from core.geo.regions import Points
from core.geo.shapes.figures import Area, Figure, Line, Marker
from core.geo.shapes.shape import ShapeFile

_STRAIGHT_M = 2000  # an edge this short is as straight in degrees as in any projection
_SAVE_AGAIN = "Save the layer again in WGS 84 (EPSG:4326)."


def reference_system(wkt: str, epsg_code: int | None = None) -> CRS:
    try:
        return system_of_code("EPSG", epsg_code) if epsg_code else system_of_wkt(wkt)
    except InputError as error:
        raise InputError(f"{error} {_SAVE_AGAIN}") from None


def in_degrees(figures: Iterable[Figure], system: CRS | None, found: ShapeFile) -> Iterator[Figure]:
    """With no system stated, only what can be longitudes and latitudes is taken."""
    found.count_layer()
    projection = _Projection(system, found)
    for figure in figures:
        if isinstance(figure, Area):
            with found.reading(figure.name):
                polygons = [list(map(projection.undone, rings)) for rings in figure.polygons]
            yield Area(figure.name, polygons)
        elif isinstance(figure, Line):
            with found.reading(figure.name):
                points = projection.undone(figure.points)
            yield Line(figure.name, points.tolist())
        elif isinstance(figure, Marker):
            yield Marker(partial(projection.of_marker, figure))
        else:
            yield figure


class _Projection:
    def __init__(self, system: CRS | None, found: ShapeFile) -> None:
        self._found = found
        self._transformer = _transformer(system, found) if system else None
        is_projected = system is not None and system.is_projected
        self._unit_m = system.axis_info[0].unit_conversion_factor if system and is_projected else 0
        if not system:
            found.notes.append("A layer states no reference system, so WGS 84 was assumed.")

    def of_marker(self, marker: Marker) -> Any:
        points = marker.points()
        return self.undone(points) if len(points) else ()

    def undone(self, raw: Any) -> Points:
        points: Points = np.asarray(raw, dtype=float).reshape(-1, 2)
        if not (np.abs(points) < 1e9).all():
            raise InputError("One of its coordinates is not a number.")
        if not self._transformer:
            if (np.abs(points) > (360, 90)).any():
                raise InputError(
                    "It is not in degrees, and states no projection. A shapefile needs its .prj "
                    "in the same zip."
                )
            return points
        if self._unit_m and len(points) > 1:
            self._found.count_piece()
            line = shapely.LineString(points)
            step = max(_STRAIGHT_M / self._unit_m, line.length / 200)
            points = shapely.get_coordinates(line.segmentize(step)) if line.length else points
            self._found.count_points(len(points) - len(line.coords))
        points = np.column_stack(self._transformer.transform(*points.T))
        if not np.isfinite(points).all():
            raise InputError("It lies outside the projection that the file states.")
        return points


def _transformer(system: CRS, found: ShapeFile) -> Transformer:
    try:
        return Transformer.from_crs(system, "EPSG:4326", always_xy=True, allow_ballpark=False)
    except ProjError:
        found.notes.append(
            "The datum of a layer is not known, so it may lie some hundred metres off. Check it "
            "on the map."
        )
    try:
        return Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except ProjError:
        raise InputError(f"Its reference system cannot be converted. {_SAVE_AGAIN}") from None
