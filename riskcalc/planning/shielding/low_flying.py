"""The recorded flying around some obstacles, as short pieces of track."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from airtraffic.density.counting import SAME_PASS_S
from airtraffic.density.volume import Volume
from airtraffic.records import ALTITUDE_UNIT_FT, MICRO
from core.errors import InputError
from core.geo.geodesy import LocalPlane
from core.geo.regions import Points
from riskcalc.engine.inputs import Array

MOST_POSITIONS = 500_000
_PIECE_M, _MOST_PIECES = 4, 2_000_000


class Pieces(NamedTuple):
    places_m: Points
    altitudes_ft: Array  # as the volume gives them
    steps: Array  # the time spent in each
    passes: NDArray[np.int64]

    def where(self, is_kept: NDArray[np.bool_]) -> "Pieces":
        places_m, altitudes_ft, steps, passes = self
        return Pieces(places_m[is_kept], altitudes_ft[is_kept], steps[is_kept], passes[is_kept])


def pieces_in(volume: Volume, plane: LocalPlane, zone: BaseGeometry, step_s: int) -> Pieces:
    """Those in the zone. Positions one step apart are joined by a straight line."""
    [[size]] = volume.fetch(volume.size_sql())
    if size > MOST_POSITIONS:
        raise InputError(
            f"Over {MOST_POSITIONS:,} low positions lie near these obstacles. Take fewer of them."
        )
    rows = volume.fetch(
        volume.positions_sql("aircraft", "step", "longitude", "latitude", "altitude")
    )
    table = np.array(rows, dtype=np.int64).reshape(-1, 5)
    table = table[np.lexsort((table[:, 1], table[:, 0]))]
    aircraft, steps = table[:, 0], table[:, 1]
    places = np.column_stack(
        [plane.to_metres(table[:, 2:4] / MICRO), table[:, 4] * ALTITUDE_UNIT_FT]
    )
    is_same = np.diff(aircraft, prepend=0) == 0
    gaps = np.diff(steps, prepend=0)
    passes = np.cumsum(~is_same | (gaps * step_s > SAME_PASS_S))
    # Positions with no aircraft id could all be of one aircraft, so they are one pass.
    passes[aircraft < 0] = 0
    starts = np.arange(len(table))
    ends = starts + np.roll(is_same & (gaps == 1), -1)  # a last position stays where it is
    return _cut(places[starts], places[ends], passes, zone)


def _cut(starts: Array, ends: Array, passes: NDArray[np.int64], zone: BaseGeometry) -> Pieces:
    shapely.prepare(zone)
    lengths_m = np.hypot(*(ends - starts)[:, :2].T)
    middles = shapely.points((starts + ends)[:, :2] / 2)
    near = np.flatnonzero(shapely.dwithin(zone, middles, lengths_m / 2 + 1))
    piece_m = max(_PIECE_M, lengths_m[near].sum() / _MOST_PIECES)
    counts = np.maximum(np.ceil(lengths_m[near] / piece_m), 1).astype(int)
    of, cut_in = np.repeat(near, counts), np.repeat(counts, counts)
    along = (np.arange(len(of)) - np.repeat(np.cumsum(counts) - counts, counts) + 0.5) / cut_in
    places = starts[of] + (ends[of] - starts[of]) * along[:, np.newaxis]
    kept = shapely.contains_xy(zone, places[:, 0], places[:, 1])
    return Pieces(places[kept, :2], places[kept, 2], 1 / cut_in[kept], passes[of][kept])
