"""Square cells on a local plane, onto which population data is resampled."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from core.geo.geodesy import LocalPlane
from core.geo.regions import Points, Region, region_of, within_180

FINEST_M = 5.0


@dataclass(frozen=True)
class Lattice:
    """Its rows run from the south."""

    plane: LocalPlane
    west_m: float
    south_m: float
    cell_m: float
    rows: int
    columns: int

    @classmethod
    def over(
        cls, plane: LocalPlane, bounds_m: tuple[float, float, float, float], most_cells: int
    ) -> "Lattice":
        west, south, east, north = bounds_m
        cell_m = max(math.sqrt((east - west) * (north - south) / most_cells), FINEST_M)
        rows, columns = (math.ceil(side / cell_m) for side in (north - south, east - west))
        return cls(plane, west, south, cell_m, rows, columns)

    @cached_property
    def region(self) -> Region:
        east, north = (
            self.west_m + self.columns * self.cell_m,
            self.south_m + self.rows * self.cell_m,
        )
        return region_of([self.plane.restore(shapely.box(self.west_m, self.south_m, east, north))])

    def middles(self) -> Points:
        """In degrees, row by row."""
        east_m = self.west_m + (np.arange(self.columns) + 0.5) * self.cell_m
        north_m = self.south_m + (np.arange(self.rows) + 0.5) * self.cell_m
        points = self.plane.to_degrees(np.reshape(np.meshgrid(east_m, north_m), (2, -1)).T)
        points[:, 0] = within_180(points[:, 0])
        return points
