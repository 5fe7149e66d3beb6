"""Density over a grid of cells, below and above flight level 180. A large one is a job."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from airtraffic.density.counting import count_positions
from airtraffic.density.reading import fetch
from airtraffic.density.volume import Volume
from airtraffic.models import DataSet
from airtraffic.records import ALTITUDE_UNIT_FT, MICRO, micro
from airtraffic.snapshots import spans
from core.errors import InputError
from core.geo.regions import Box, Region, area_m2, wrapped
from core.jobs.stages import Json, Stage, Work

PLAN = "traffic.grid"
FL180_FT = 18_000
MOST_CELLS_ACROSS = 80
# More positions than this are too many for a request, and make one part of a job.
POSITIONS_PER_PART = 1_500_000
_CELL_SIZES_DEG = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0)


@dataclass(frozen=True)
class Frame:
    """Rows run north from `south`, and columns east from `west`, past 180 if need be."""

    south: float
    west: float
    cell_deg: float
    rows: int
    columns: int

    @classmethod
    def around(cls, box: Box) -> "Frame":
        longest = max(box.north - box.south, box.width_deg)
        cell = next(size for size in _CELL_SIZES_DEG if longest / size <= MOST_CELLS_ACROSS)
        south, west = (math.floor(round(side / cell, 6)) for side in (box.south, box.west))
        north, east = (
            math.ceil(round(side / cell, 6)) for side in (box.north, box.west + box.width_deg)
        )
        columns = min(east - west, round(360 / cell))
        return cls(round(south * cell, 6), round(west * cell, 6), cell, north - south, columns)

    @property
    def region(self) -> Region:
        width = self.columns * self.cell_deg
        west, east = (self.west, wrapped(self.west + width)) if width < 360 else (-180, 180)
        box = Box(self.south, west, self.south + self.rows * self.cell_deg, east)
        return Region(box.shape, box)

    def strip(self, index: int, strips: int) -> "Frame":
        first, end = (self.rows * i // strips for i in (index, index + 1))
        return replace(self, south=round(self.south + first * self.cell_deg, 6), rows=end - first)

    def cell_shapes(self) -> Any:
        """Inset a little, so that a cell does not count as touching what only borders it."""
        south = self.south + np.arange(self.rows)[:, None] * self.cell_deg
        west = (self.west + np.arange(self.columns) * self.cell_deg + 180 + 1e-7) % 360 - 180
        return shapely.box(
            west, south + 1e-7, west + self.cell_deg - 2e-7, south + self.cell_deg - 1e-7
        )


def grid_parameters(data_set: DataSet, frame: Frame) -> Json:
    positions = count_positions(Volume(data_set.pk, frame.region)).total
    strips = int(np.clip(math.ceil(positions / POSITIONS_PER_PART), 1, frame.rows))
    return {"data_set_id": str(data_set.pk), "frame": vars(frame), "strips": strips}


def _count_strip(work: Work) -> Json:
    data_set = DataSet.objects.defer("cells").filter(pk=work.parameters["data_set_id"]).first()
    if data_set is None:
        raise InputError("The data set has been deleted.")
    frame = Frame(**work.parameters["frame"]).strip(work.index, work.parameters["strips"])
    steps, observed = _observed_steps(data_set, frame)

    cell = micro(frame.cell_deg)
    # Kept to the time just read, in case an import commits in between.
    positions = Volume(data_set.pk, frame.region, steps=observed).positions_sql(
        "latitude", "longitude", "altitude"
    )
    counts = np.zeros((2, frame.rows, frame.columns))
    turn = 360 * MICRO
    for is_high, row, column, count in fetch(f"""
        SELECT altitude >= {FL180_FT // ALTITUDE_UNIT_FT},
            (latitude - ({micro(frame.south)})) / {cell},
            mod(longitude - ({micro(frame.west)}) + {turn}, {turn}) / {cell},
            count(*)
        FROM ({positions}) AS positions GROUP BY 1, 2, 3"""):
        counts[int(is_high), row, column] = count

    areas_km2 = np.array([[area_m2(shape) / 1e6] for shape in frame.cell_shapes()[:, 0]])
    densities = counts / np.where(steps > 0, steps * areas_km2, np.nan)
    return {
        "layers": [
            [[None if math.isnan(d) else float(f"{d:.4g}") for d in row] for row in layer]
            for layer in densities
        ]
    }


def _observed_steps(data_set: DataSet, frame: Frame) -> tuple[NDArray[np.int64], spans.Spans]:
    """Each cell's count of observed steps, 0 outside the data; and all the steps observed."""
    sources, cells = list(data_set.sources.defer("summary")), frame.cell_shapes().ravel()
    covers_cell = np.array([shapely.intersects(source.extent, cells) for source in sources]).T
    kinds, kind_of_cell = np.unique(
        covers_cell.reshape(len(cells), -1), axis=0, return_inverse=True
    )
    lengths = np.array(
        [
            spans.length(spans.union(s.observed for s, on in zip(sources, kind, strict=True) if on))
            for kind in kinds
        ]
    )
    coverage = data_set.coverage
    shapely.prepare(coverage)
    steps = lengths[kind_of_cell.ravel()] * shapely.intersects(coverage, cells)
    return steps.reshape(frame.rows, frame.columns), spans.union(s.observed for s in sources)


def _join_strips(work: Work) -> Json:
    data_set = DataSet.objects.defer("cells").get(pk=work.parameters["data_set_id"])
    below, above = (
        [row for strip in work.results[0] for row in strip["layers"][i]] for i in (0, 1)
    )
    return {
        "dataset": data_set.name,
        "dataset_id": str(data_set.pk),
        "simulated": data_set.is_simulated,
        "source": data_set.origin,
        "licence": data_set.licence,
        "frame": work.parameters["frame"],
        "below_fl180": below,
        "above_fl180": above,
    }


STAGES = (
    Stage("Counting", _count_strip, lambda work: work.parameters["strips"], weight=20),
    Stage("Joining", _join_strips),
)
