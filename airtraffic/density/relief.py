"""The ground under a position, and its lowest and highest under a block, as SQL.

The levels go to PostgreSQL as two strings of bytes, $1 and $2, which it need not parse.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from airtraffic.records import ALTITUDE_UNIT_FT, micro
from geodata.terrain import GroundLevels

# A block takes the extremes of the smallest of these squares of cells that holds it.
_SQUARES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)
_TURN = micro(360)


class Relief:
    """Levels are in the units of a stored altitude."""

    def __init__(self, ground: GroundLevels) -> None:
        levels = np.round(ground.feet / ALTITUDE_UNIT_FT).astype(np.int16)
        self._box, (self._rows, self._columns) = ground.box, levels.shape
        self._lowest = int(levels.min())
        above_lowest = levels - self._lowest
        self.parameters = _extremes(above_lowest, np.minimum), _extremes(above_lowest, np.maximum)

    def level(self, cell: str) -> str:
        """Of a position's cell, or the lowest of a block's square."""
        return self._looked_up("$1", cell)

    def highest(self, square: str) -> str:
        return self._looked_up("$2", square)

    @property
    def cell(self) -> str:
        """A position's. One outside the box gets a cell on its edge."""
        column = self._column(self._east_of_box("longitude"))
        return f"({self._row('latitude')} * {self._columns} + {column})::int"

    @property
    def square(self) -> str:
        """A block's. The last stands for the whole box."""
        west = self._east_of_box("west")
        east = f"{west} + east - west"
        row, column = self._row("south"), self._column(west)
        span = f"greatest({self._row('north')} - {row}, {self._column(east)} - {column})"
        size = f"width_bucket({span}, ARRAY{list(_SQUARES)}::bigint[])"
        whole = len(_SQUARES) * self._rows * self._columns
        corner = f"({size} * {self._rows} + {row}) * {self._columns} + {column}"
        return f"CASE WHEN {east} < {_TURN} THEN least({corner}, {whole})::int ELSE {whole} END"

    def _looked_up(self, table: str, index: str) -> str:
        high, low = (f"get_byte({table}, 2 * {index} + {byte})" for byte in (0, 1))
        return f"(256 * {high} + {low} + ({self._lowest}))"

    def _east_of_box(self, longitude: str) -> str:
        return f"mod({longitude} + ({_TURN - micro(self._box.west)}), {_TURN})"

    def _row(self, latitude: str) -> str:
        north = f"greatest({latitude} - ({micro(self._box.south)}), 0)"
        return _part_of(north, micro(self._box.north - self._box.south), self._rows)

    def _column(self, east: str) -> str:
        return _part_of(east, micro(self._box.width_deg), self._columns)


# An answer takes several queries, all on the same ground.
relief_of = lru_cache(maxsize=1)(Relief)


def _part_of(distance: str, length: int, parts: int) -> str:
    return f"least(({distance}) * {parts}::bigint / {length + 1}, {parts - 1})"


def _extremes(levels: Any, extreme: Callable[[Any, Any], Any]) -> bytes:
    """For each size of square, its extreme by its south-west cell; and then that of all."""
    tables = [levels]
    for more in np.diff(_SQUARES):
        table = tables[-1].copy()
        table[:-more] = extreme(table[:-more], table[more:])
        table[:, :-more] = extreme(table[:, :-more], table[:, more:])
        tables.append(table)
    return np.append(tables, extreme(levels.min(), levels.max())).astype(">u2").tobytes()
