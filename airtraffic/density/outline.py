"""Whether a block or a position lies in a region, as SQL."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any
from uuid import UUID

import numpy as np
import shapely

from airtraffic.density.reading import fetch
from airtraffic.records import MICRO, micro
from core.geo.regions import Region

_SIDES = {"latitude": ("south", "north"), "longitude": ("west", "east")}
BOTH_AXES = tuple(_SIDES)


class Outline:
    """A box includes its south and west sides, but not the other two."""

    def __init__(self, data_set_id: UUID, sample: int, region: Region) -> None:
        self._own = f"data_set_id = '{UUID(str(data_set_id))}' AND sample = {int(sample)}"
        self._region, box = region, region.bounds
        self._ranges = {
            "latitude": [(micro(box.south), micro(box.north))],
            "longitude": [(micro(half.west), micro(half.east)) for half in box.halves],
        }

    @property
    def touches_block(self) -> str:
        return self._near if self._region.box else _among(self._polygon_blocks[0])

    @cached_property
    def holds_block(self) -> str:
        if self._region.box:
            return f"({self._within('latitude')} AND {self._within('longitude')})"
        return _among(self._polygon_blocks[1])

    @property
    def cuts(self) -> list[tuple[str, tuple[str, ...]]]:
        """Conditions on a block, each with the axes to test if it is the first that holds."""
        # Most blocks on a box's edge are cut by one side only.
        by_one = [(self._within(BOTH_AXES[1 - i]), (axis,)) for i, axis in enumerate(BOTH_AXES)]
        return [(self.holds_block, ()), *(by_one if self._region.box else []), ("true", BOTH_AXES)]

    def holds_position(self, axes: Sequence[str]) -> list[str]:
        conditions = [self._in_range(axis, axis, axis) for axis in axes]
        return [*conditions, self._in_polygons] if axes and not self._region.box else conditions

    def _in_range(self, axis: str, not_below: str, below: str) -> str:
        tests = (f"{not_below} >= {low} AND {below} < {high}" for low, high in self._ranges[axis])
        return f"({' OR '.join(tests)})"

    def _within(self, axis: str) -> str:
        return self._in_range(axis, *_SIDES[axis])

    @property
    def _near(self) -> str:
        """The data set's blocks that touch the box around the region."""
        touching = (self._in_range(axis, high, low) for axis, (low, high) in _SIDES.items())
        return " AND ".join([self._own, *touching])

    @cached_property
    def _polygon_blocks(self) -> tuple[Any, Any]:
        """The ids of the blocks that touch the polygons, and of those wholly inside."""
        rows = fetch(
            f"SELECT id, west, south, east, north FROM airtraffic_block WHERE {self._near}"
        )
        table = np.array(rows, dtype=np.int64).reshape(-1, 5)
        west, south, east, north = ((table[:, 1:] + (-1, -1, 1, 1)) / MICRO).T
        boxes, shape = shapely.box(west, south, east, north), self._region.shape
        shapely.prepare(shape)
        return table[shapely.intersects(shape, boxes), 0], table[shapely.contains(shape, boxes), 0]

    @cached_property
    def _in_polygons(self) -> str:
        polygons = (
            " AND NOT ".join(map(_in_ring, (polygon.exterior, *polygon.interiors)))
            for polygon in shapely.get_parts(self._region.shape)
        )
        return f"({' OR '.join(polygons)})"


def array_of(numbers: Any, kind: str = "int") -> str:
    return f"'{{{','.join(map(str, np.ravel(numbers).tolist()))}}}'::{kind}[]"


def _among(ids: Any) -> str:
    return f"(id = ANY({array_of(ids, 'bigint')}))"


def _in_ring(ring: Any) -> str:
    corners = ",".join(f"({micro(x)},{micro(y)})" for x, y in ring.coords)
    return f"(point(longitude, latitude) <@ '({corners})'::polygon)"
