"""The SQL that selects a data set's positions in a volume of airspace and time.

Only whole numbers, and coordinates made from them, are written into it.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

import numpy as np
import shapely
from django.db import connection, transaction

from airtraffic.records import ALTITUDE_UNIT_FT, MICRO, micro
from airtraffic.snapshots.spans import Spans
from core.regions import Region

_ARRAYS = {
    "altitude": "altitudes",
    "latitude": "latitudes",
    "longitude": "longitudes",
    "step": "steps",
    "aircraft": "aircraft",
}
_SMALLINT = 32_000


@contextmanager
def one_view_of_the_data() -> Iterator[None]:
    """Let several queries see the same data, even if an import commits between them."""
    is_outermost = not connection.in_atomic_block
    with transaction.atomic(), connection.cursor() as cursor:
        if is_outermost:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        cursor.execute("SET LOCAL jit = off")  # compiling takes longer than these queries do
        yield


def fetch(sql: str) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(sql)
        return list(cursor.fetchall())


@dataclass(frozen=True)
class Volume:
    """A box includes its south and west sides, and a band its floor, but neither the other end."""

    data_set_id: UUID
    region: Region
    floor_ft: float = -math.inf
    ceiling_ft: float = math.inf
    steps: Spans | None = None  # None for every step that has positions
    sample: int = 1

    def counts_sql(self) -> str:
        """For each class: the positions, and the lowest of their altitudes."""
        if self.steps is not None:
            unpacked, rolled_up = self.positions_sql("altitude"), ""
        else:
            unpacked = self._unpacked(["altitude"], on_edge=True)
            rolled_up = f"""
                SELECT aircraft_class, sum(last - first + 1), min(altitudes[first])
                FROM ({self._blocks(on_edge=False)}) AS blocks WHERE last >= first GROUP BY 1
                UNION ALL"""
        return f"{rolled_up} SELECT aircraft_class, count(*), min(altitude) FROM ({unpacked}) AS p GROUP BY 1"

    def positions_sql(self, *columns: str) -> str:
        """One row for each position, with its class and these columns."""
        parts = (self._unpacked(columns, on_edge=on_edge) for on_edge in (False, True))
        return " UNION ALL ".join(parts)

    def _unpacked(self, columns: Sequence[str], *, on_edge: bool) -> str:
        needed, conditions = dict.fromkeys(columns), ["true"]
        if on_edge:
            needed |= dict.fromkeys(("latitude", "longitude"))
            conditions.append(self._holds_point)
        if self.steps is not None:
            needed["step"] = None
            bounds = ",".join(map(str, self.steps.ravel().tolist()))
            conditions.append(f"mod(width_bucket(step, '{{{bounds}}}'::int[]), 2) = 1")
        # Several unnests in one select list run in step, and far faster than in a FROM clause.
        unnests = ", ".join(f"unnest({_ARRAYS[name]}[first:last]) AS {name}" for name in needed)
        return f"""
            SELECT aircraft_class, {", ".join(columns)} FROM (
                SELECT aircraft_class, {unnests}
                FROM ({self._blocks(on_edge=on_edge)}) AS blocks WHERE last >= first
            ) AS unpacked WHERE {" AND ".join(conditions)}"""

    def _blocks(self, *, on_edge: bool) -> str:
        """With the slice of each that is in the band. OFFSET 0 has that worked out only once."""
        first, last = (
            f"width_bucket(({_below(feet)})::smallint, altitudes)"
            for feet in (self.floor_ft, self.ceiling_ft)
        )
        inner, edge = self._block_conditions
        in_time = "true"
        if self.steps is not None:
            start, end = (self.steps[0, 0], self.steps[-1, 1]) if len(self.steps) else (0, 0)
            in_time = f"last_step >= {start} AND first_step < {end}"
        return f"""
            SELECT *, {first} + 1 AS first, {last} AS last FROM airtraffic_block
            WHERE {self._of_this_set} AND ({edge if on_edge else inner}) AND {in_time} OFFSET 0"""

    @property
    def _of_this_set(self) -> str:
        return f"data_set_id = '{UUID(str(self.data_set_id))}' AND sample = {int(self.sample)}"

    @cached_property
    def _boxes(self) -> list[tuple[int, ...]]:
        halves = self.region.bounds.halves
        return [tuple(micro(side) for side in (h.south, h.north, h.west, h.east)) for h in halves]

    def _for_any_box(self, condition: str) -> str:
        return "(" + " OR ".join(f"({condition.format(*sides)})" for sides in self._boxes) + ")"

    @cached_property
    def _block_conditions(self) -> tuple[str, str]:
        """For the blocks wholly inside the region, and for those that its edge cuts."""
        touches = self._for_any_box("north >= {} AND south < {} AND east >= {} AND west < {}")
        if self.region.box:
            within = self._for_any_box("south >= {} AND north < {} AND west >= {} AND east < {}")
            return within, f"{touches} AND NOT {within}"
        rows = fetch(
            f"SELECT id, west, south, east, north FROM airtraffic_block WHERE {self._of_this_set} AND {touches}"
        )
        ids, *sides = np.array(rows, dtype=np.int64).reshape(-1, 5).T
        boxes = shapely.box(
            *((side + pad) / MICRO for side, pad in zip(sides, (-1, -1, 1, 1), strict=True))
        )
        shapely.prepare(self.region.shape)
        is_inner = shapely.contains(self.region.shape, boxes)
        is_edge = shapely.intersects(self.region.shape, boxes) & ~is_inner
        return _among(ids[is_inner]), _among(ids[is_edge])

    @cached_property
    def _holds_point(self) -> str:
        in_box = self._for_any_box(
            "latitude >= {} AND latitude < {} AND longitude >= {} AND longitude < {}"
        )
        if self.region.box:
            return in_box
        polygons = (
            " AND NOT ".join(map(_in_ring, (polygon.exterior, *polygon.interiors)))
            for polygon in shapely.get_parts(self.region.shape)
        )
        return f"{in_box} AND ({' OR '.join(f'({polygon})' for polygon in polygons)})"


def _below(feet: float) -> int:
    """The highest stored altitude that is below this one."""
    return math.ceil(np.clip(feet / ALTITUDE_UNIT_FT, -_SMALLINT, _SMALLINT)) - 1


def _among(ids: Any) -> str:
    return f"id = ANY('{{{','.join(map(str, ids.tolist()))}}}'::bigint[])"


def _in_ring(ring: Any) -> str:
    corners = ",".join(f"({micro(x)},{micro(y)})" for x, y in ring.coords)
    return f"(point(longitude, latitude) <@ '({corners})'::polygon)"
