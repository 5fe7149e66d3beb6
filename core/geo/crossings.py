"""Bound how often edges cross, before they are joined, mended or widened.

That work takes time and memory for each crossing, and a few thousand corners can make millions.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from core.errors import InputError

MOST_CROSSINGS = 50_000
# Pairs of edges whose boxes meet. Even those that do not cross must be compared.
_MOST_NEAR_PAIRS = 4_000_000
# So much is free, or a large file of sound outlines would reach the limits.
_USUAL_PAIRS_PER_EDGE, _USUAL_EDGES_PER_CROSSING = 10, 10
_FEW_EDGES = 16

Coordinates = NDArray[np.float64]


class TangledError(InputError):
    def __init__(self) -> None:
        super().__init__("Its edges cross or crowd one another too often to follow. Simplify it.")


@dataclass
class Crossings:
    """A running count, such as that of one file."""

    crossings: int = 0
    near_pairs: int = 0

    def count(self, lines: Iterable[Coordinates]) -> None:
        """Among all the edges of these lines or rings. Raises once there are too many."""
        pieces = [np.stack([line[:-1], line[1:]], axis=1) for line in lines]
        if sum(map(len, pieces)) <= _FEW_EDGES:
            return
        edges = np.concatenate(pieces)
        tree = shapely.STRtree(np.asarray(shapely.linestrings(edges)))
        self.near_pairs -= _USUAL_PAIRS_PER_EDGE * len(edges)
        self.crossings -= len(edges) // _USUAL_EDGES_PER_CROSSING
        step = max(_MOST_NEAR_PAIRS // 4 // len(edges), 8)  # any one edge may be near them all
        for start in range(0, len(edges), step):
            ones, others = tree.query(tree.geometries[start : start + step])
            self.near_pairs += len(ones)
            if self.near_pairs > _MOST_NEAR_PAIRS:
                raise TangledError
            is_later = others > start + ones + 1
            if is_later.any():
                a, b = edges[start + ones[is_later]], edges[others[is_later]]
                self.crossings += int((_straddles(a, b) & _straddles(b, a)).sum())
            if self.crossings > MOST_CROSSINGS:
                raise TangledError

    def count_among(self, polygons: Sequence[shapely.Geometry]) -> None:
        """Before sound polygons are joined. One alone has no crossings."""
        if len(polygons) > 1:
            rings = shapely.get_rings(shapely.get_parts(polygons))
            self.count(map(shapely.get_coordinates, rings))


def _straddles(edges: Coordinates, others: Coordinates) -> NDArray[np.bool_]:
    """Whether the ends of each other edge lie on opposite sides of the edge's line."""
    along, to_ends = edges[:, 1:] - edges[:, :1], others - edges[:, :1]
    sides = along[..., 0] * to_ends[..., 1] - along[..., 1] * to_ends[..., 0]
    return np.asarray(sides[:, 0] * sides[:, 1] < 0)
