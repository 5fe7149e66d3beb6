"""Count the people of stored grids in a region. A cell that its edge cuts counts by its share."""

import math
from collections.abc import Iterator, Sequence
from contextlib import ExitStack

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.errors import InputError
from core.geo.geodesy import WGS84
from core.geo.regions import Box, Points, Region
from geodata.grids.reading import Cells, Grid, Window, open_grid
from geodata.grids.shares import cell_shares
from geodata.models import GroundPart
from geodata.population.lattice import Lattice
from geodata.population.probes import probes
from geodata.population.raw_count import RawCount
from geodata.population.resampling import resampled
from geodata.population.smoothing import window_sums

MAX_CELLS = 300_000_000
_CHUNK = 512
_PROBES = 100  # along a side
_ALL_KNOWN = 0.999  # of a cell, allowing for rounding
_MOST_SMOOTHED = 1000  # cells along a side; less smoothing errs high


class Grids:
    """Each file is opened when it is first needed, and stays open for the next region."""

    MOST_CELLS = 1_000_000  # of a lattice that is quick to fill

    def __init__(self, parts: Sequence[GroundPart], stack: ExitStack) -> None:
        self._parts = [(part, Box(**part.bounds).shape) for part in parts]
        self._stack = stack
        self._open: dict[GroundPart, Grid] = {}

    def find(self, region: Region) -> RawCount:
        found, covered_m2, known_m2 = RawCount(), 0.0, 0.0
        for grid in self._touching(region.shape):
            outline = grid.outline_of(region)
            if outline.area > MAX_CELLS:
                raise InputError(
                    f"The region takes in more than {MAX_CELLS:,} cells. Use a coarser grid."
                )
            for window, inside in _chunks(grid, outline):
                people, areas_m2 = grid.read(window), grid.cell_areas_m2(window)
                shares = cell_shares(inside, window)
                is_known = (shares > 0) & ~np.isnan(people)
                covered_m2 += float(np.sum(shares * areas_m2))
                known_m2 += float(np.sum(shares * areas_m2, where=is_known))
                found.people += float(np.sum(people * shares, where=is_known))
                peak = np.max(people / areas_m2, where=is_known, initial=0)
                found.peak_per_m2 = max(found.peak_per_m2, float(peak))
                found.cell_m = max(found.cell_m, math.sqrt(areas_m2.flat[0]))
        found.covered_share = min(covered_m2 / region.area_m2, self._most_covered(region))
        found.nodata_share = max(found.covered_share - known_m2 / region.area_m2, 0)
        return found

    def smoothed_peak_per_m2(self, region: Region, side_m: float) -> float | None:
        """The peak density of squares centred on the region's cells. None if no cell is finer."""
        around = list(self._touching(region.shape))
        peaks = [
            _smoothed_peak(grid, window, inside, side_m, [g for g in around if g is not grid])
            for grid in around
            for window, inside in _chunks(grid, grid.outline_of(region))
        ]
        is_finer = any(grid.cell_m < side_m for grid in around)
        return max(peaks) if peaks and is_finer else None

    def densities_per_m2(self, view: Box, points: Points) -> Cells:
        densities = np.full(len(points), np.nan)
        for grid in self._touching(view.shape):
            densities = np.fmax(densities, grid.sample(points, per_m2=True))
        return densities

    def on_lattice(self, lattice: Lattice) -> tuple[Cells, Cells]:
        """The people per m² in each cell, and the share of it that has no data."""
        per_m2, known = layers = np.zeros((2, lattice.rows, lattice.columns))
        for grid in self._touching(lattice.region.shape):
            # A grid of the whole world has a piece on each side of the date line.
            for piece in shapely.get_parts(grid.outline_of(lattice.region).buffer(1)):
                if (inside := piece & shapely.box(0, 0, grid.columns, grid.rows)).area:
                    layers += resampled(grid, _around(inside), lattice)
        return per_m2, np.where(known > _ALL_KNOWN, 0, 1 - known)

    def _most_covered(self, region: Region) -> float:
        """A cap on the covered share, as ground that two grids overlap on would count twice."""
        grids = list(self._touching(region.shape))
        if len(grids) < 2:
            return 1
        points = probes(region, _PROBES)
        layers = np.sum([grid.covers(points) for grid in grids], axis=0)
        return float((layers > 0).mean()) if (layers > 1).any() else 1

    def _touching(self, shape: BaseGeometry) -> Iterator[Grid]:
        for part, box in self._parts:
            if shapely.dwithin(box, shape, 0.01):
                if part not in self._open:
                    self._open[part] = self._stack.enter_context(open_grid(part.path))
                yield self._open[part]


def _smoothed_peak(
    grid: Grid, window: Window, inside: BaseGeometry, side_m: float, others: list[Grid]
) -> float:
    (top, bottom), (left, right) = window
    longitudes, latitudes = grid.to_degrees(left + np.array([0, 1]), top + np.zeros(2))
    wide_m = float(np.nan_to_num(WGS84.line_length(longitudes, latitudes), nan=grid.cell_m))
    high_m = float(grid.cell_areas_m2(window).mean()) / wide_m
    rows, columns = (min(max(side_m / each, 1), _MOST_SMOOTHED) for each in (high_m, wide_m))
    above, before = max(top - math.ceil(rows / 2), 0), max(left - math.ceil(columns / 2), 0)
    padded = (
        (above, min(bottom + math.ceil(rows / 2), grid.rows)),
        (before, min(right + math.ceil(columns / 2), grid.columns)),
    )
    cells_m2 = grid.cell_areas_m2(padded)
    people, areas_m2 = (
        window_sums(cells, rows, columns)
        for cells in (_with_neighbours(grid, padded, cells_m2, others), cells_m2)
    )
    densities = (people / areas_m2)[top - above : bottom - above, left - before : right - before]
    return float(np.max(densities, where=cell_shares(inside, window) > 0, initial=0))


def _with_neighbours(grid: Grid, window: Window, cells_m2: Cells, others: list[Grid]) -> Cells:
    """The people in each cell. Beyond a border they are in the next country's file."""
    people, ((top, _), (left, _)) = grid.read(window), window
    for other in others:
        rows, columns = blank = np.nonzero(np.isnan(people))
        middles = np.column_stack(grid.to_degrees(left + columns + 0.5, top + rows + 0.5))
        people[blank] = other.sample(middles, per_m2=True) * cells_m2[blank]
    return np.nan_to_num(people)


def _chunks(grid: Grid, outline: BaseGeometry) -> Iterator[tuple[Window, BaseGeometry]]:
    """Only the windows that an outline touches, each with the piece of it that lies there."""
    if not outline.area:
        return
    shapely.prepare(outline)
    for (top, bottom), (left, right) in grid.windows(_CHUNK, _CHUNK, _around(outline)):
        chunk = shapely.box(left, top, right, bottom)
        if outline.intersects(chunk):
            inside = chunk if outline.contains(chunk) else outline & chunk
            if inside.area:
                yield _around(inside), inside


def _around(outline: BaseGeometry) -> Window:
    left, top, right, bottom = outline.bounds
    return (math.floor(top), math.ceil(bottom)), (math.floor(left), math.ceil(right))
