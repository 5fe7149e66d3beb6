"""readsb's heatmap files: where every aircraft was in each slice of a half-hour.

The layout is that of `handleHeatmap` in readsb's globe_index.c: records of 16 bytes. An index of
the slices comes first. Then each slice has a record with its time, and its positions and callsigns.
"""

from dataclasses import dataclass
from io import BufferedIOBase
from typing import IO

import numpy as np
from numpy.typing import NDArray

from airtraffic.classes import BY_MOTION
from airtraffic.readers.intake import EARLIEST_S, LATEST_S, Intake, Row
from airtraffic.records import MICRO, TRACKED, Records, aircraft_number
from airtraffic.snapshots import spans
from airtraffic.snapshots.echoes import link_of
from core.errors import InputError

FORMAT = "readsb heatmaps"
MOST_BYTES = 250_000_000  # unpacked. The whole world's busiest half-hour takes about a fifth.

_RECORD = np.dtype(
    [
        ("address", "<u4"),
        ("latitude", "<i4"),
        ("longitude", "<i4"),
        ("altitude", "<i2"),
        ("speed", "<i2"),
    ]
)
_SLICE = np.dtype(
    [("mark", "<u4"), ("high_ms", "<u4"), ("low_ms", "<u4"), ("interval_ms", "<u2"), ("", "<u2")]
)
_TIMED_RECORD = np.dtype([("time", "<f8"), *_RECORD.descr])

_SLICE_MARK = 0x0E7F7C9D
_CALLSIGN_LATITUDE = 2**30
_NOT_ICAO = 2**24
_ON_GROUND, _NO_ALTITUDE, _ALTITUDE_UNIT_FT = -123, -124, 25
# readsb's names for the numbers in the top five bits of an address.
_SOURCES = {
    **dict.fromkeys((0, 1, 8), "adsb"),
    **{2: "adsr_icao", 3: "tisb_icao", 4: "adsc", 5: "mlat"},
    **{9: "adsr_other", 10: "tisb_trackfile", 11: "tisb_other"},
}
# Where a busy file has a slice this much emptier than its fullest, the network was down.
_BUSY_POSITIONS, _OUTAGE_SHARE = 200, 0.1
_ROWS_AT_ONCE = 200_000


@dataclass(frozen=True)
class Heatmap:
    recorded: spans.Spans  # in seconds since 1970
    positions: Records  # of the type _TIMED_RECORD


def is_heatmap(head: bytes) -> bool:
    """The index's first entry points just past the index, at a slice. Early files have no index."""
    addresses = np.frombuffer(head, _RECORD, len(head) // _RECORD.itemsize)["address"]
    if not len(addresses):
        return False
    first_slice = addresses[0] if addresses[0] < len(addresses) else 0
    return bool(addresses[first_slice] == _SLICE_MARK)


def decode(stream: IO[bytes] | BufferedIOBase) -> Heatmap:
    content = stream.read(MOST_BYTES + 1)
    if len(content) > MOST_BYTES:
        raise InputError(f"The heatmap unpacks to more than {MOST_BYTES / 1e6:.0f} MB.")
    if not is_heatmap(content):
        raise InputError("It is not a heatmap.")
    records = np.frombuffer(content, _RECORD, len(content) // _RECORD.itemsize)
    is_slice = records["address"] == _SLICE_MARK
    starts = np.flatnonzero(is_slice)
    index = records["address"][: starts[0]]
    if len(content) % _RECORD.itemsize or not np.isin(index, starts).all():
        raise InputError("The heatmap is damaged or cut short.")
    times, ends = _slice_times(records[starts].view(_SLICE))

    slice_of = np.cumsum(is_slice) - 1
    is_position = (slice_of >= 0) & ~is_slice & (records["latitude"] < _CALLSIGN_LATITUDE)
    slice_of = slice_of[is_position]
    positions = np.empty(len(slice_of), _TIMED_RECORD)
    positions["time"] = times[slice_of]
    for name in _RECORD.names or ():
        positions[name] = records[name][is_position]

    counts = np.bincount(slice_of, minlength=len(starts))
    is_running = (counts.max() < _BUSY_POSITIONS) | (counts >= _OUTAGE_SHARE * counts.max())
    recorded = spans.from_bounds(np.ceil(np.column_stack([times, ends])[is_running]))
    return Heatmap(spans.union([recorded]), positions)


def _slice_times(slices: Records) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """When each slice starts and ends."""
    times = (slices["high_ms"] * 2.0**32 + slices["low_ms"]) / 1000
    gaps_s = np.diff(times)
    if times.min() < EARLIEST_S or times.max() >= LATEST_S or (gaps_s <= 0).any():
        raise InputError("The heatmap is damaged: its times are impossible or out of order.")
    intervals_s = slices["interval_ms"] / 1000
    # Early files leave the interval out.
    return times, times + np.where(intervals_s > 0, intervals_s, min(gaps_s, default=1))


def add_heatmap(heatmap: Heatmap, name: str, intake: Intake) -> None:
    intake.formats[FORMAT] = None
    intake.add_recorded(heatmap.recorded)
    for start in range(0, len(heatmap.positions), _ROWS_AT_ONCE):
        rows = _rows(heatmap.positions[start : start + _ROWS_AT_ONCE])
        intake.add_columns(rows, lambda index: name)


def _rows(positions: Records) -> Row:
    addresses, address_of = np.unique(positions["address"], return_inverse=True)
    aircraft, links = np.array([_identify(each) for each in addresses.tolist()])[address_of].T
    altitude, speed = positions["altitude"], positions["speed"]
    has_altitude = (altitude != _ON_GROUND) & (altitude != _NO_ALTITUDE)
    return Row(
        time=positions["time"],
        aircraft=aircraft,
        latitude=positions["latitude"] / MICRO,
        longitude=positions["longitude"] / MICRO,
        altitude_ft=np.where(has_altitude, altitude * float(_ALTITUDE_UNIT_FT), np.nan),
        is_on_ground=altitude == _ON_GROUND,
        is_stale=False,
        evidence=BY_MOTION,
        timing=TRACKED,
        link=links,
        speed_kt=np.where(speed >= 0, speed / 10, np.nan),
    )


def _identify(address: int) -> tuple[int, int]:
    """The aircraft and its link, by way of the name that readsb's other formats give it."""
    name = f"{'~' if address & _NOT_ICAO else ''}{address % _NOT_ICAO:06x}"
    return aircraft_number(name), link_of(name, _SOURCES.get(address >> 27, ""))
