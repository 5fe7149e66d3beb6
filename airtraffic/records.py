"""The two kinds of record that traffic passes through, as numpy arrays."""

import zlib
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from airtraffic.snapshots import spans
from core.geo.regions import Box, Points

Records: TypeAlias = NDArray[Any]

MICRO = 1_000_000  # coordinates are whole microdegrees, so that every method counts alike
METRES_PER_MICRODEGREE = 0.111195  # of latitude
ALTITUDE_UNIT_FT = 5  # so that a stored altitude fits in two bytes; ADS-B resolves 25 ft

# One report, as read. Its altitude is NaN on the ground.
REPORT = np.dtype(
    [
        ("time", "f8"),
        ("aircraft", "i4"),
        ("latitude", "i4"),
        ("longitude", "i4"),
        ("altitude_ft", "f4"),
        ("evidence", "u1"),
        ("timing", "u1"),
        ("datum", "u1"),
        ("speed_kt", "f2"),  # NaN unless the class is to be inferred from it
    ]
)
# What a report's altitude is measured from: standard pressure, the ellipsoid or the sea.
PRESSURE, GEOMETRIC, CORRECTED = range(3)
# A report's timing: a point on a track, an answer to a poll, or a row in a table of snapshots.
TRACKED, POLLED, SNAPPED = range(3)
# How a report was heard. A ground station relays what radar or another link sees (TIS-B, ADS-R),
# under the aircraft's own ICAO address or, anonymously, under a number that it makes up.
UNSAID, DIRECT, RELAYED, ANONYMOUS = range(4)

# One aircraft at one step.
POSITION = np.dtype(
    [
        ("step", "i4"),
        ("aircraft", "i4"),
        ("latitude", "i4"),
        ("longitude", "i4"),
        ("altitude", "i2"),
        ("aircraft_class", "u1"),
    ]
)
NO_AIRCRAFT = 0


def joined(arrays: Sequence[Records]) -> Records:
    """As plain bytes, since numpy would copy a field at a time, which takes ten times as long.

    For the same reason, `take` and `compress` are used on many records in place of indexing.
    """
    as_bytes = [np.ascontiguousarray(array).view(np.uint8) for array in arrays]
    return np.concatenate(as_bytes).view(arrays[0].dtype)


def aircraft_number(name: str) -> int:
    """A positive number for an address or other name. Negative ones are for unnamed aircraft."""
    name = name.strip().lower()
    if len(name) <= 6 and name.strip("0123456789abcdef") == "":
        return int(name, 16) + 1 if name else NO_AIRCRAFT
    return 2**25 + zlib.crc32(name.encode(errors="replace")) % (2**31 - 2**25)


def aircraft_hashes(aircraft: NDArray[np.int32]) -> NDArray[np.uint32]:
    """Evenly spread bits, for sharing aircraft out and for sampling them."""
    mixed = aircraft.astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(0xBF58476D1CE4E5B9)
    return np.asarray(mixed >> np.uint64(32), dtype=np.uint32)


def identities(positions: Records) -> NDArray[np.int64]:
    """Equal for two positions of one aircraft at one step."""
    keys: NDArray[np.int64] = (positions["aircraft"].astype(np.int64) << 32) + positions["step"]
    return keys


def aircraft_seconds(reports: Records) -> NDArray[np.int64]:
    """Keys that sort reports by aircraft, and then by whole second."""
    keys = (reports["aircraft"].astype(np.int64) << 32) + reports["time"].astype(np.int64)
    return np.asarray(keys)


def near_in_time(
    reports: Records, is_chosen: NDArray[np.bool_], within_s: int, bridge_s: int = 0
) -> NDArray[np.bool_]:
    """Which reports are near a chosen one of the same aircraft, or in a short gap between two."""
    keys = aircraft_seconds(reports)
    chosen = spans.from_points(keys[is_chosen], bridge_s) + np.array([-within_s, within_s])
    return spans.contains(spans.union([chosen]), keys)


def places_of(records: Records) -> Points:
    return np.asarray(np.column_stack([records["longitude"], records["latitude"]]) / MICRO)


def micro(degrees: float) -> int:
    return round(degrees * MICRO)


def inside(records: Records, box: Box, margin_deg: float = 0) -> NDArray[np.bool_]:
    latitude, margin = records["latitude"], micro(margin_deg)
    from_west = (records["longitude"].astype(np.int64) - micro(box.west) + margin) % (360 * MICRO)
    is_inside: NDArray[np.bool_] = (
        (latitude >= micro(box.south) - margin)
        & (latitude < micro(box.north) + margin)
        & (from_west < micro(box.width_deg) + 2 * margin)
    )
    return is_inside
