"""Correct pressure altitudes by offsets that are pooled by place, time and layer.

Only some aircraft give an altimeter setting or a geometric altitude. Each of them has a vote on
the offset where it flies, and the median of the votes nearby is applied to every aircraft there.
The pooling is this project's own method.
"""

import itertools
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from airtraffic.altitudes.geoid import geoid_ft
from airtraffic.records import CORRECTED, GEOMETRIC, MICRO, PRESSURE, Records, joined, places_of

STANDARD_HPA = 1013.25
# A setting this near the standard one may never have been set. ADS-B gives it in steps of 0.8.
_LIKE_STANDARD_HPA = 0.6
_LOWEST_HPA, _HIGHEST_HPA = 920, 1070
LARGEST_OFFSET_FT = 2000
# Above this all fly by pressure altitude, the drone too.
FLIGHT_LEVELS_FT = 18_000
# Warm air stretches the scale, so a geometric offset holds only near its own altitude.
_CELL_DEG, _SLOT_S, _LAYER_FT = 0.5, 3600, 2000
_ROWS, _COLUMNS, _LAYERS = round(180 / _CELL_DEG) + 3, round(360 / _CELL_DEG), 16
_ALL_LAYERS = _LAYERS - 1  # where the votes of altimeter settings go
_MOST_LOOSE_POOLS = 1_000_000
_KEYS_AT_ONCE = 20_000

_POOL = np.dtype([("key", "i8"), ("offset_ft", "f4"), ("votes", "f4")])


class Offsets:
    def __init__(self) -> None:
        self._pools = [np.empty(0, _POOL)]
        self._loose_count = 0

    def learn(self, reports: Records, geometric_ft: Any, qnh_hpa: Any) -> None:
        is_low = _is_correctable(reports)
        is_set = is_low & (qnh_hpa >= _LOWEST_HPA) & (qnh_hpa <= _HIGHEST_HPA)
        is_set &= np.abs(qnh_hpa - STANDARD_HPA) > _LIKE_STANDARD_HPA
        self._add(reports.compress(is_set), _ALL_LAYERS, qnh_offset_ft(qnh_hpa[is_set]))

        has_both = is_low & np.isfinite(geometric_ft)
        both = reports.compress(has_both)
        offsets_ft = geometric_ft[has_both] - geoid_ft(places_of(both)) - both["altitude_ft"]
        is_likely = np.abs(offsets_ft) <= LARGEST_OFFSET_FT
        likely = both.compress(is_likely)
        self._add(likely, _layers(likely), offsets_ft[is_likely])

    def corrected(self, reports: Records) -> Records:
        """A copy with altitudes above sea level where an offset is known, marked CORRECTED."""
        reports = joined([reports])
        offsets_ft = np.full(len(reports), np.nan)
        is_geometric = reports["datum"] == GEOMETRIC
        offsets_ft[is_geometric] = -geoid_ft(places_of(reports.compress(is_geometric)))
        if len(pools := self._merged()):
            is_low = _is_correctable(reports)
            low = reports.compress(is_low)
            keys, key_of = np.unique(_keys(low, _layers(low)), return_inverse=True)
            batches = np.array_split(keys, len(keys) // _KEYS_AT_ONCE + 1)
            offsets_ft[is_low] = np.concatenate([_nearby(pools, each) for each in batches])[key_of]
        reports["altitude_ft"] += np.nan_to_num(offsets_ft)
        reports["datum"][np.isfinite(offsets_ft)] = CORRECTED
        return reports

    def save(self, path: Path) -> None:
        np.save(path, self._merged())

    @classmethod
    def load(cls, paths: Iterable[Path]) -> "Offsets":
        offsets = cls()
        offsets._pools += [np.load(path) for path in paths]
        return offsets

    def _add(self, reports: Records, layers: Any, offsets_ft: Any) -> None:
        """An aircraft has one vote in a pool, however often it reports."""
        keys = _keys(reports, layers)
        voters = np.unique(keys, return_inverse=True)[1] * 2**32 + reports["aircraft"]
        _, voter_of, counts = np.unique(voters, return_inverse=True, return_counts=True)
        self._pools.append(_medians(keys, offsets_ft, 1 / counts[voter_of]))
        self._loose_count += len(self._pools[-1])
        if self._loose_count > _MOST_LOOSE_POOLS:
            self._merged()

    def _merged(self) -> Records:
        pools = np.concatenate(self._pools)
        self._pools = [_medians(pools["key"], pools["offset_ft"], pools["votes"])]
        self._loose_count = 0
        return self._pools[0]


def qnh_offset_ft(qnh_hpa: Any) -> NDArray[np.float64]:
    """What this altimeter setting adds to a pressure altitude.

    It is the standard atmosphere's formula for pressure altitude, with the sign reversed.
    """
    return np.asarray(145_366 * ((qnh_hpa / STANDARD_HPA) ** 0.190284 - 1))


def corrected_share(reports: Records) -> float:
    """The share of airborne reports below the flight levels whose altitude was corrected."""
    datums = reports["datum"][reports["altitude_ft"] < FLIGHT_LEVELS_FT]
    return float(np.mean(datums == CORRECTED)) if len(datums) else 0.0


def _is_correctable(reports: Records) -> NDArray[np.bool_]:
    return np.asarray((reports["datum"] == PRESSURE) & (reports["altitude_ft"] < FLIGHT_LEVELS_FT))


def _layers(reports: Records) -> NDArray[np.int64]:
    """Each report's layer, numbered from 1 so that every layer has one below it."""
    return np.asarray(np.maximum(reports["altitude_ft"], 0) // _LAYER_FT + 1, dtype=np.int64)


def _keys(reports: Records, layers: Any) -> NDArray[np.int64]:
    cell = round(_CELL_DEG * MICRO)
    slots = (reports["time"] // _SLOT_S).astype(np.int64)
    rows = (reports["latitude"] + 90 * MICRO) // cell + 1
    return _key(slots, rows, reports["longitude"] // cell, layers)


def _key(slot: Any, row: Any, column: Any, layer: Any) -> NDArray[np.int64]:
    return np.asarray(((slot * _ROWS + row) * _COLUMNS + column % _COLUMNS) * _LAYERS + layer)


def _nearby(pools: Records, keys: NDArray[np.int64]) -> NDArray[np.float64]:
    """For each of some sorted keys, the median of its own pool and those that adjoin it, or NaN."""
    rest, layer = np.divmod(keys, _LAYERS)
    rest, column = np.divmod(rest, _COLUMNS)
    slot, row = np.divmod(rest, _ROWS)
    wanted = np.column_stack(
        [
            _key(slot + later, row + north, column + east, each)
            for later, north, east in itertools.product((-1, 0, 1), repeat=3)
            for each in (layer - 1, layer, layer + 1, _ALL_LAYERS)
        ]
    )
    found = pools[np.minimum(np.searchsorted(pools["key"], wanted), len(pools) - 1)]
    is_found = found["key"] == wanted
    medians = _medians(
        np.nonzero(is_found)[0], found["offset_ft"][is_found], found["votes"][is_found]
    )
    offsets_ft = np.full(len(keys), np.nan)
    offsets_ft[medians["key"]] = medians["offset_ft"]
    return offsets_ft


def _medians(keys: Any, offsets_ft: Any, votes: Any) -> Records:
    """A pool for each key, in order. A tie goes to the lower, which keeps traffic in a low band."""
    order = np.lexsort((offsets_ft, keys))
    distinct, starts = np.unique(keys[order], return_index=True)
    running = np.append(0, np.cumsum(votes[order], dtype=float))
    totals = np.diff(running[starts], append=running[-1])
    pools = np.empty(len(distinct), _POOL)
    pools["key"], pools["votes"] = distinct, totals
    middles = np.searchsorted(running, running[starts] + totals * 0.4999) - 1
    pools["offset_ft"] = offsets_ft[order][middles]
    return pools
