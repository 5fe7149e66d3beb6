"""Read a GeoTIFF grid in any projection, a window at a time."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import Transformer
from pyproj.exceptions import ProjError
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from core.errors import InputError
from core.geo.geodesy import WGS84
from core.geo.regions import Box, Points, Region, within_180, wrapped

Cells: TypeAlias = NDArray[np.float64]
Window: TypeAlias = tuple[tuple[int, int], tuple[int, int]]  # rows, then columns: from and up to

# GDAL must read this one file, as a TIFF, and nothing that lies beside it or that it points to.
_GDAL = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_CACHEMAX": 256_000_000,
}
_MOST_CELLS_SAMPLED = 1500  # along a side
_AREA_LATTICE_M = 50_000


@contextmanager
def confined_gdal() -> Iterator[None]:
    """Confine GDAL to the one file, and turn its errors into the user's."""
    import rasterio  # slow to load, and most processes never need it

    try:
        with rasterio.Env(**_GDAL), warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            yield
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError, ProjError, UnicodeError):
        raise InputError("The GeoTIFF is damaged, cut short or missing.") from None


@contextmanager
def open_raster(path: Path) -> Iterator[Any]:
    import rasterio

    with confined_gdal(), rasterio.open(path, driver="GTiff") as raster:
        yield raster


@contextmanager
def open_grid(path: Path) -> Iterator["Grid"]:
    with open_raster(path) as raster:
        yield Grid(raster)


class Grid:
    """Positions in it are in cells: a column and a row, from the first cell's outer corner."""

    def __init__(self, raster: Any, crs: Any = None) -> None:
        """`crs` is for a file that states none."""
        self.crs = raster.crs or crs
        if not self.crs or raster.transform.is_identity or raster.transform.is_degenerate:
            raise InputError("The TIFF does not say where on Earth it lies. Save it as a GeoTIFF.")
        self.raster = raster
        self.rows, self.columns = map(int, raster.shape)
        self._projection = _projection(self.crs.to_wkt())

    def read(self, window: Window, shape: tuple[int, int] | None = None) -> Cells:
        """Read a window of a stored grid. A cell with no data is NaN."""
        cells: Cells = self.raster.read(1, window=window, out_shape=shape, out_dtype="float64")
        return cells

    def windows(self, rows: int, columns: int, within: Window | None = None) -> Iterator[Window]:
        (top, bottom), (left, right) = within or ((0, self.rows), (0, self.columns))
        for row in range(top, bottom, rows):
            for column in range(left, right, columns):
                yield (row, min(row + rows, bottom)), (column, min(column + columns, right))

    def to_cells(self, points: Points) -> Points:
        """A point that the projection cannot place comes out as NaN."""
        with np.errstate(invalid="ignore"):
            cells = np.column_stack(~self.raster.transform @ self._projection.transform(*points.T))
        return np.where(np.isfinite(cells), cells, np.nan)

    def to_degrees(self, columns: Any, rows: Any) -> tuple[Cells, Cells]:
        """Longitudes and latitudes, which are NaN off the edge of the world."""
        x, y = self.raster.transform @ (columns, rows)
        degrees = np.array(self._projection.transform(x, y, direction="INVERSE"))
        degrees[:, ~(np.isfinite(degrees[0]) & (np.abs(degrees[1]) <= 90.001))] = np.nan
        return degrees[0], degrees[1]

    @cached_property
    def bounds(self) -> Box:
        edges = (np.linspace(0, size, 201) for size in (self.columns, self.rows))
        longitudes, latitudes = self.to_degrees(*np.meshgrid(*edges))
        if np.isnan(latitudes).all():
            raise InputError("Its cells do not lie on the Earth. Is its projection right?")
        south, north = np.nanmin(latitudes), np.nanmax(latitudes)
        middle = longitudes[100, 100] if np.isfinite(longitudes[100, 100]) else 0
        east_deg = within_180(longitudes - middle)
        west, east = np.nanmin(east_deg), np.nanmax(east_deg)
        sides = (-180, 180) if east - west > 340 else map(wrapped, (middle + west, middle + east))
        west, east = (round(float(side), 7) for side in sides)
        return Box(round(max(float(south), -90), 7), west, round(min(float(north), 90), 7), east)

    @cached_property
    def cell_m(self) -> float:
        """The side of a typical cell."""
        places = (np.linspace(0.1, 0.9, 5) * (size - 1) for size in (self.columns, self.rows))
        areas = self._areas_at(*np.meshgrid(*places))
        if not (areas > 0).any():
            raise InputError("Its cells do not lie on the Earth. Is its projection right?")
        return math.sqrt(np.nanmedian(areas))

    def outline_of(self, region: Region | Box) -> BaseGeometry:
        """The part of a region that is on the grid, in cells."""
        # Only what is near is projected: a projection can fold or tear far from its own ground.
        margin_deg = 0.02 * max(self.bounds.width_deg, self.bounds.north - self.bounds.south)
        near = region.shape & self.bounds.shape.buffer(margin_deg, join_style="mitre")
        fine = shapely.segmentize(near, max(near.length / 2000, 0.002))
        frame, pieces = shapely.box(0, 0, self.columns, self.rows), []
        for turn in self._turns:
            for polygon in shapely.get_parts(translate(fine, turn)):
                if (
                    polygon.area
                    and np.isfinite(self.to_cells(shapely.get_coordinates(polygon))).all()
                ):
                    pieces.append(
                        shapely.make_valid(shapely.transform(polygon, self.to_cells)) & frame
                    )
        return shapely.union_all(pieces)

    def cell_areas_m2(self, window: Window) -> Cells:
        """Areas on the ellipsoid. They change slowly, so they are interpolated from a lattice."""
        step = min(max(_AREA_LATTICE_M / self.cell_m, 1), 256)
        rows, columns = (
            np.linspace(start, end - 1, math.ceil((end - 1 - start) / step) + 1)
            for start, end in window
        )
        lattice = np.nan_to_num(self._areas_at(*np.meshgrid(columns, rows)), nan=self.cell_m**2)
        (top, bottom), (left, right) = window
        return _stretched(_stretched(lattice.T, right - left).T, bottom - top)

    def sample(self, points: Points, *, per_m2: bool = False, cells_apart: float = 1) -> Cells:
        """The value at each point, or NaN. Over a wide view it is the mean of nearby cells."""
        values = np.full(len(points), np.nan)
        overview = max((f for f in self.raster.overviews(1) if f <= cells_apart), default=1)
        for cells, inside in self._placed(points):
            if inside.any():
                values[inside] = self._values_at(cells[inside].astype(np.int64), per_m2, overview)
        return values

    def covers(self, points: Points) -> NDArray[np.bool_]:
        """Whether each point is in a cell, with data or without."""
        is_covered = np.zeros(len(points), bool)
        for _, inside in self._placed(points):
            is_covered |= inside
        return is_covered

    def _placed(self, points: Points) -> Iterator[tuple[Points, Any]]:
        """For each turn of the globe, the points in cells, and which of them are on the grid."""
        for turn in self._turns:
            cells = self.to_cells(points + np.array([turn, 0]))
            yield cells, ((cells >= 0) & (cells < (self.columns, self.rows))).all(axis=1)

    def _values_at(self, cells: NDArray[np.int64], per_m2: bool, overview: int) -> Cells:
        left, top = (cells.min(axis=0) // overview * overview).tolist()
        ends = (cells.max(axis=0) // overview + 1) * overview
        right, bottom = np.minimum(ends, (self.columns, self.rows)).tolist()
        size = np.array([right - left, bottom - top])
        read = np.minimum(-(-size // overview), _MOST_CELLS_SAMPLED)
        values = self.read(((top, bottom), (left, right)), (int(read[1]), int(read[0])))
        columns, rows = ((cells - (left, top)) * read // size).T
        found: Cells = values[rows, columns]
        return found / self._areas_at(*cells.T) if per_m2 else found

    @property
    def _turns(self) -> tuple[int, ...]:
        """A grid in degrees may run from 0 to 360, or on past the date line."""
        left, right = (
            (self.raster.transform @ (0, 0))[0],
            (self.raster.transform @ (self.columns, self.rows))[0],
        )
        runs_on = self.crs.is_geographic and max(abs(left), abs(right)) > 180
        return (0, -360, 360) if runs_on else (0,)

    def _areas_at(self, columns: Any, rows: Any) -> Cells:
        """Cell areas, from the ground distance of a small step along each side."""
        longitude, latitude = self.to_degrees(columns + 0.5, rows + 0.5)
        steps = []
        for along, down in ((0.01, 0), (0, 0.01)):
            moved = self.to_degrees(columns + 0.5 + along, rows + 0.5 + down)
            bearing, _, metres = WGS84.inv(longitude, latitude, *moved)
            steps.append((np.radians(bearing), 100 * metres))
        (first, width_m), (second, height_m) = steps
        areas: Cells = width_m * height_m * np.abs(np.sin(first - second))
        return areas


def _stretched(lattice: Cells, rows: int) -> Cells:
    places = np.linspace(0, len(lattice) - 1, rows)
    below, share = places.astype(int), (places % 1)[:, np.newaxis]
    above = np.minimum(below + 1, len(lattice) - 1)
    stretched: Cells = lattice[below] * (1 - share) + lattice[above] * share
    return stretched


@lru_cache(maxsize=32)
def _projection(wkt: str) -> Transformer:
    return Transformer.from_crs("EPSG:4326", wkt, always_xy=True)
