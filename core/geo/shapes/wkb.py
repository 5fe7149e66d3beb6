"""Read well-known binary geometry. GEOS would follow its nesting until the stack overflows."""

import struct
from typing import Any

import numpy as np

from core.errors import InputError
from core.geo.regions import Points
from core.geo.shapes.figures import Area, Figure, Line, Marker

_POINT, _LINE, _POLYGON, _MULTIPOLYGON = 1, 2, 3, 6
_COLLECTIONS = {4, 5, _MULTIPOLYGON, 7}
_MAX_DEPTH, _MOST_PARTS = 8, 20_000


def figures_in(data: bytes, name: Any) -> list[Figure]:
    """Raises ValueError or struct.error if it is damaged."""
    return _Reader(data, name).figures(depth=0)


class _Reader:
    def __init__(self, data: bytes, name: Any) -> None:
        self._data, self._name, self._offset = data, name, 0
        self._parts = 0

    def figures(self, depth: int) -> list[Figure]:
        if depth > _MAX_DEPTH:
            raise InputError(f"A geometry is nested more than {_MAX_DEPTH} levels deep.")
        self._count_part()
        order = "<" if self._next("B") else ">"
        # The thousands say whether each point also has a z, an m or both.
        extras, kind = divmod(self._next(f"{order}I"), 1000)
        width = (2, 3, 3, 4)[extras]
        if kind == _POINT:
            return [Marker(self._points(order, width, 1).tolist)]
        count = self._next(f"{order}I")
        if kind == _LINE:
            return [Line(self._name, self._points(order, width, count))]
        if kind == _POLYGON:
            return [Area(self._name, [[self._ring(order, width) for _ in range(count)]])]
        if kind not in _COLLECTIONS:
            raise InputError(
                "It has curves or surfaces. Save the layer as plain polygons or lines."
            )
        parts = [figure for _ in range(count) for figure in self.figures(depth + 1)]
        if kind == _MULTIPOLYGON and parts:
            areas = [part for part in parts if isinstance(part, Area)]
            return [Area(self._name, [rings for area in areas for rings in area.polygons])]
        return parts

    def _count_part(self) -> None:
        self._parts += 1
        if self._parts > _MOST_PARTS:
            raise InputError(f"A geometry has more than {_MOST_PARTS:,} parts. Simplify it.")

    def _ring(self, order: str, width: int) -> Points:
        self._count_part()
        return self._points(order, width, self._next(f"{order}I"))

    def _next(self, form: str) -> int:
        [number] = struct.unpack_from(form, self._data, self._offset)
        self._offset += struct.calcsize(form)
        return int(number)

    def _points(self, order: str, width: int, count: int) -> Points:
        if not count:
            raise ValueError
        numbers = np.frombuffer(self._data, f"{order}f8", width * count, self._offset)
        self._offset += numbers.nbytes
        return numbers.reshape(count, width)[:, :2].astype(float)
