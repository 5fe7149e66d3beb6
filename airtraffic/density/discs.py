"""Sums over nested discs round each of many points.

Positions are gathered in cells that are fixed on the Earth, so the sums at a point do not depend
on what other points are asked about. A disc is a stack of strips, each a run of cells in one row.
"""

import math

import numpy as np
from numpy.typing import NDArray

from airtraffic.density.point_context import KM_PER_DEGREE, Array
from airtraffic.records import MICRO, Records
from core.geo.regions import Points, within_180

RADII_KM = np.array([32.0, 16, 8, 4, 2, 1])
_ROW_DEG, _COLUMN_DEG = 0.0025, 0.0005
_COLUMNS = round(360 / _COLUMN_DEG)
_SAMPLES_IN_RING = 32
_POINTS_AT_ONCE = 500


class Discs:
    def __init__(self, points: Points, positions: Records) -> None:
        self._points = points
        # Columns are counted from the far side of the Earth, so the date line is no edge.
        self._first_column = round((points[0, 0] - 180) / _COLUMN_DEG)
        rows = positions["latitude"].astype(np.int64) // round(_ROW_DEG * MICRO)
        columns = positions["longitude"].astype(np.int64) // round(_COLUMN_DEG * MICRO)
        keys = rows * _COLUMNS + (columns - self._first_column) % _COLUMNS
        self._cells, self._cell_of = np.unique(keys, return_inverse=True)
        self._strips = [self._strips_of(radius_km) for radius_km in RADII_KM]

    def sum(self, weights: NDArray[np.generic]) -> Array:
        """Sum the positions' weights in each disc: a row per radius, and a column per point."""
        by_cell = np.bincount(self._cell_of, weights.astype(float), len(self._cells))
        running = np.append(0, np.cumsum(by_cell))
        return np.array([(running[end] - running[start]).sum(1) for start, end in self._strips])

    def _strips_of(self, radius_km: float) -> NDArray[np.int32]:
        """For each point and row, the first occupied cell in the disc and the one past the last."""
        batches = np.array_split(self._points, math.ceil(len(self._points) / _POINTS_AT_ONCE))
        return np.concatenate([self._ends(batch, radius_km) for batch in batches], axis=1)

    def _ends(self, points: Points, radius_km: float) -> NDArray[np.int32]:
        longitude, latitude = points[:, :1], points[:, 1:]
        reach = math.ceil(radius_km / KM_PER_DEGREE / _ROW_DEG)
        rows = np.floor(latitude / _ROW_DEG).astype(np.int64) + np.arange(-reach, reach + 1)
        north_km = ((rows + 0.5) * _ROW_DEG - latitude) * KM_PER_DEGREE
        half_km = np.sqrt(np.maximum(radius_km**2 - north_km**2, 0))
        half = half_km / km_per_degree_east(latitude) / _COLUMN_DEG
        middle = (longitude / _COLUMN_DEG - self._first_column) % _COLUMNS
        columns = np.clip(np.rint([middle - half, middle + half]), 0, _COLUMNS).astype(np.int64)
        return np.searchsorted(self._cells, rows * _COLUMNS + columns).astype(np.int32)


def km_per_degree_east(latitude: Array) -> Array:
    return np.asarray(KM_PER_DEGREE * np.maximum(np.cos(np.radians(latitude)), 0.01))


def samples_round(points: Points) -> Points:
    """Places spread evenly over each ring between two discs, to integrate over with `integrals`."""
    order = np.arange(_SAMPLES_IN_RING)
    outer, inner = RADII_KM[:, None], np.append(RADII_KM[1:], 0)[:, None]
    km = np.sqrt(inner**2 + (outer**2 - inner**2) * (order + 0.5) / _SAMPLES_IN_RING)
    # Bearings a golden angle apart never line up with an edge of the data.
    bearings = order * math.pi * (3 - math.sqrt(5)) + np.arange(len(RADII_KM))[:, None]
    longitude, latitude = points[:, 0, None, None], points[:, 1, None, None]
    longitudes = longitude + km * np.sin(bearings) / km_per_degree_east(latitude)
    latitudes = np.clip(latitude + km * np.cos(bearings) / KM_PER_DEGREE, -90, 90)
    return np.column_stack([within_180(longitudes.ravel()), latitudes.ravel()])


def integrals(values: Array) -> Array:
    """Integrate values at `samples_round` over each disc, in km². Shaped as `Discs.sum`."""
    ring_km2 = -np.diff(math.pi * RADII_KM**2, append=0)
    by_ring = values.reshape(-1, len(RADII_KM), _SAMPLES_IN_RING).mean(axis=2) * ring_km2
    return np.cumsum(by_ring.T[::-1], axis=0)[::-1]
