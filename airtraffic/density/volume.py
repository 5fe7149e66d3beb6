"""The SQL that selects a data set's positions in a volume of airspace and time.

Only whole numbers, and coordinates made from them, are written into it. A block's positions are in
order of altitude, so those that may be in the band are a slice, from `first` to `last`. Those from
`sure_first` to `sure_last` are in it whatever the ground under each.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from airtraffic.density.clock import DailyHours
from airtraffic.density.outline import BOTH_AXES, Outline, array_of
from airtraffic.density.reading import fetch
from airtraffic.density.relief import relief_of
from airtraffic.records import ALTITUDE_UNIT_FT
from airtraffic.snapshots.spans import Spans
from airtraffic.storage.blocks import ARRAY_COLUMNS
from airtraffic.storage.time_of_day import chosen_sql
from core.geo.regions import Region
from geodata.terrain import GroundLevels

_SMALLINT = 32_000
_WHOLE, _SURE = ("first", "last"), ("sure_first", "sure_last")
_UNSURE = ("first", "sure_first - 1"), ("sure_last + 1", "last")


@dataclass(frozen=True)
class Volume:
    """A band includes its floor, but not its ceiling."""

    data_set_id: UUID
    region: Region
    floor_ft: float = -math.inf
    ceiling_ft: float = math.inf
    steps: Spans | None = None  # None for every step that has positions
    sample: int = 1
    ground: GroundLevels | None = None  # if given, every altitude is a height above it
    hours: DailyHours | None = None  # if `steps` are these and no more, which is quicker to count

    def fetch(self, sql: str) -> list[tuple[Any, ...]]:
        """Run a query that is built on this volume's SQL."""
        return fetch(sql, relief_of(self.ground).parameters if self.ground else ())

    def counts_sql(self) -> str:
        """By class: its positions, the size of its slices, and a height at or above its lowest."""
        whens = (f"WHEN {cut} THEN {self._sure_count(axes)}" for cut, axes in self._outline.cuts)
        counts = [f"CASE {' '.join(whens)} END"]
        if self.ground:
            counts += map(self._unsure_count, _UNSURE)
        lowest = "altitudes[1] - lowest" if self.ground else "altitudes[1]"
        return f"""
            SELECT aircraft_class, sum({" + ".join(counts)}), sum(last - first + 1),
                min({lowest}) FILTER (WHERE {self._outline.holds_block})
            FROM ({self._blocks}) AS blocks GROUP BY 1"""

    def positions_sql(self, *columns: str) -> str:
        """One row for each position, with these columns."""
        is_inner = self._outline.holds_block
        has_height = bool(self.ground) and "altitude" in columns
        if self.ground and not has_height:
            is_inner = f"({is_inner} AND sure_first = first AND sure_last = last)"
        blocks = f"FROM ({self._blocks}) AS blocks WHERE last >= first AND"
        inner = self._unpacked(columns, _WHOLE, (), has_height, f"{blocks} {is_inner}")
        cut = self._unpacked(
            columns, _WHOLE, BOTH_AXES, bool(self.ground), f"{blocks} NOT {is_inner}"
        )
        return f"{inner} UNION ALL {cut}"

    def size_sql(self) -> str:
        """How many positions `slices_sql` gives."""
        return f"SELECT coalesce(sum(last - first + 1), 0) FROM ({self._blocks}) AS blocks"

    def slices_sql(self) -> str:
        """Each block that touches the region, cut to the band but not to the region or times."""
        arrays = ", ".join(f"array_send({name}[first:last])" for name in ARRAY_COLUMNS.values())
        return f"SELECT aircraft_class, {arrays} FROM ({self._blocks}) AS b WHERE last >= first"

    def _sure_count(self, axes: Sequence[str]) -> str:
        first, last = ends = _SURE if self.ground else _WHOLE
        if not axes and self.steps is None:
            return f"{last} - {first} + 1"
        whens = [f"WHEN {last} < {first} THEN 0"]
        if not axes and self.hours:
            whens += [
                f"WHEN {condition} THEN bit_count(substring({bits}, {first}, {last} - {first} + 1))"
                for condition, bits in _by_the_hour(self.hours)
            ]
        return f"CASE {' '.join(whens)} ELSE ({self._unpacked(['count(*)'], ends, axes)}) END"

    def _unsure_count(self, ends: tuple[str, str]) -> str:
        inner, cut = (self._unpacked(["count(*)"], ends, axes, True) for axes in ((), BOTH_AXES))
        return f"""CASE WHEN {ends[1]} < {ends[0]} THEN 0
            WHEN {self._outline.holds_block} THEN ({inner}) ELSE ({cut}) END"""

    def _unpacked(
        self,
        selected: Sequence[str],
        ends: tuple[str, str],
        axes: Sequence[str],
        by_height: bool = False,
        blocks: str = "",
    ) -> str:
        """A slice of only the arrays that are needed, tested along these axes and by time."""
        needed = {name for name in (*selected, *axes) if name in ARRAY_COLUMNS}
        conditions = self._outline.holds_position(axes)
        if self.steps is not None:
            needed.add("step")
            conditions.append(f"mod(width_bucket(step, {array_of(self.steps)}), 2) = 1")
        if by_height:
            needed |= {"altitude", *BOTH_AXES}
            band = array_of([_below(self.floor_ft) + 1, _below(self.ceiling_ft) + 1])
            conditions.append(f"width_bucket(altitude, {band}) = 1")
        # Several unnests in one select list run in step, and far faster than in a FROM clause.
        unnests = (f"unnest({ARRAY_COLUMNS[n]}[{':'.join(ends)}]) AS {n}" for n in sorted(needed))
        rows = f"SELECT {', '.join(unnests)} {blocks}"
        if self.ground and by_height:
            relief, others = relief_of(self.ground), ", ".join(sorted(needed - {"altitude"}))
            height = f"altitude - {relief.level('cell')} AS altitude"
            rows = f"SELECT {others}, {height} FROM ({_with(rows, cell=relief.cell)}) AS placed"
        return f"""
            SELECT {", ".join(selected)} FROM ({rows}) AS unpacked
            WHERE {" AND ".join(conditions) or "true"}"""

    @cached_property
    def _outline(self) -> Outline:
        return Outline(self.data_set_id, self.sample, self.region)

    @cached_property
    def _blocks(self) -> str:
        """The blocks that touch the volume, each with the ends of its slices."""
        conditions = [self._outline.touches_block]
        if self.steps is not None:
            start, end = (self.steps[0, 0], self.steps[-1, 1]) if len(self.steps) else (0, 0)
            conditions.append(f"last_step >= {start} AND first_step < {end}")
        blocks = f"SELECT * FROM airtraffic_block WHERE {' AND '.join(conditions)}"
        if not self.ground:
            return _with(blocks, first=self._first("0"), last=self._last("0"))
        relief = relief_of(self.ground)
        blocks = _with(blocks, square=relief.square)
        blocks = _with(blocks, lowest=relief.level("square"), highest=relief.highest("square"))
        blocks = _with(blocks, first=self._first("lowest"), last=self._last("highest"))
        blocks = _with(blocks, sure_first=f"least({self._first('highest')}, last + 1)")
        return _with(blocks, sure_last=f"greatest({self._last('lowest')}, sure_first - 1)")

    def _first(self, ground: str) -> str:
        return f"{_count_below(self.floor_ft, ground)} + 1" if self.floor_ft > -math.inf else "1"

    def _last(self, ground: str) -> str:
        return _count_below(self.ceiling_ft, ground)


def _by_the_hour(hours: DailyHours) -> list[tuple[str, str]]:
    """For each setting of the clocks, whether a block lies within it, and its positions then."""
    changes = array_of(hours.changes)
    first, last = (f"width_bucket({end}_step, {changes})" for end in ("first", "last"))
    periods: dict[str, list[int]] = {}
    for period, is_chosen in enumerate(hours.slots):
        periods.setdefault(chosen_sql(is_chosen), []).append(period)
    return [
        (f"slot_bits IS NOT NULL AND {first} = {last} AND {first} = ANY({array_of(its)})", bits)
        for bits, its in periods.items()
    ]


def _with(rows: str, **columns: str) -> str:
    """OFFSET keeps the planner from working a column out again for each use of it."""
    added = ", ".join(f"{value} AS {name}" for name, value in columns.items())
    return f"SELECT *, {added} FROM ({rows}) AS rows OFFSET 0"


def _count_below(feet: float, ground: str) -> str:
    altitude = f"greatest(least({_below(feet)} + {ground}, {_SMALLINT}), {-_SMALLINT})"
    return f"width_bucket({altitude}::smallint, altitudes)"


def _below(feet: float) -> int:
    """The highest stored altitude that is below this one."""
    return math.ceil(max(-_SMALLINT, min(feet / ALTITUDE_UNIT_FT, _SMALLINT))) - 1
