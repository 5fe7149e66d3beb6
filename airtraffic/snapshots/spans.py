"""Sets of whole numbers, such as observed steps, as sorted rows of [start, end)."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Spans: TypeAlias = NDArray[np.int64]


def from_bounds(bounds: Any) -> Spans:
    return np.array(bounds, dtype=np.int64).reshape(-1, 2)


def from_points(points: Any, bridge: int = 0) -> Spans:
    points = np.unique(points).astype(np.int64)
    return union([np.column_stack([points, points + 1])], bridge)


def union(sets: Iterable[Spans], bridge: int = 0) -> Spans:
    """Gaps no longer than `bridge` are filled."""
    spans = np.concatenate([from_bounds([]), *sets])
    spans = spans[spans[:, 0] < spans[:, 1]]
    if not len(spans):
        return spans
    spans = spans[np.argsort(spans[:, 0])]
    ends = np.maximum.accumulate(spans[:, 1])
    is_first = np.append(True, spans[1:, 0] > ends[:-1] + bridge)
    return np.column_stack([spans[is_first, 0], ends[np.append(is_first[1:], True)]])


def intersection(a: Spans, b: Spans) -> Spans:
    edges = np.unique(np.concatenate([a.ravel(), b.ravel()]))
    pieces = np.column_stack([edges[:-1], edges[1:]])
    return union([pieces[contains(a, pieces[:, 0]) & contains(b, pieces[:, 0])]])


def contains(spans: Spans, points: Any) -> NDArray[np.bool_]:
    return np.asarray(np.searchsorted(spans.ravel(), points, side="right") % 2 == 1)


def length(spans: Spans) -> int:
    return int((spans[:, 1] - spans[:, 0]).sum())


def members(spans: Spans) -> NDArray[np.int64]:
    counts = spans[:, 1] - spans[:, 0]
    firsts: NDArray[np.int64] = np.repeat(spans[:, 0] - (np.cumsum(counts) - counts), counts)
    return firsts + np.arange(counts.sum())
