"""Check and count the rows of every format, and pass the good ones on as reports."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from airtraffic.altitudes.offsets import Offsets
from airtraffic.classes import BY_MOTION
from airtraffic.records import (
    GEOMETRIC,
    MICRO,
    NO_AIRCRAFT,
    PRESSURE,
    REPORT,
    SNAPPED,
    TRACKED,
    UNSAID,
    Records,
    inside,
)
from airtraffic.snapshots import spans
from airtraffic.snapshots.echoes import Links
from airtraffic.snapshots.schedule import LONGEST_SILENCE_S, Times
from core.files.tally import Tally
from core.geo.regions import Box

EARLIEST_S, LATEST_S = 631_152_000, 4_102_444_800  # 1990 and 2100
# Pressure altitude goes below zero on a fine day, and by the Dead Sea on any day.
LOWEST_FT, HIGHEST_FT = -2500, 100_000
OFF_THE_EARTH = 999.0  # stands for unreadable degrees, which are a fault as a blank is not
# A track is cut to the box only after resampling, which needs the reports just outside it.
BOX_MARGIN_DEG = 1.0
_BUFFERED_ROWS = 100_000

BAD_TIME = "with no readable time"
MISSHAPEN = "with the wrong number of cells or fields"
BAD_POSITION = "with an impossible or unreadable position"
NO_ALTITUDE = "with no readable altitude"
BAD_ALTITUDE = "with an impossible altitude"
UNNAMED = "that name no aircraft"
INVALID_FIX = "that the logger marks as not a valid fix"
NOT_TRAFFIC = "files that are not traffic data"

ONLY_OWN_FLIGHTS = (
    "An import holds logs of single flights, which say nothing of the other aircraft that were "
    "there. Unless other recordings cover the same time, the density is too low."
)


class Row(NamedTuple):
    """One report with NaN for what it lacks, or whole columns of them."""

    time: Any
    aircraft: Any
    latitude: Any
    longitude: Any
    altitude_ft: Any
    is_on_ground: Any
    is_stale: Any
    evidence: Any
    timing: Any
    geometric_ft: Any = math.nan  # above the ellipsoid; it stands in for a missing altitude
    qnh_hpa: Any = math.nan
    datum: Any = PRESSURE  # of altitude_ft
    link: Any = UNSAID
    speed_kt: Any = math.nan


@dataclass
class Intake:
    emit: Callable[[Records], None]
    keep: Box | None = None

    def __post_init__(self) -> None:
        self.tally = Tally()
        self.notes: dict[str, None] = {}  # dicts, as sets that keep their order
        self.formats: dict[str, None] = {}
        self.cautions: dict[str, None] = {}  # why the density may be too low
        self.row_count = self.report_count = 0
        self.offsets = Offsets()
        self.links = Links()
        self._tracked = self._recorded = spans.from_bounds([])
        self._polls: list[float] = []
        self._snapshots = np.empty(0)
        self._rows: list[Row] = []
        self._places: list[tuple[str, int]] = []

    def add_poll(self, time: float) -> None:
        if EARLIEST_S <= time < LATEST_S:
            self._polls.append(time)

    def add_recorded(self, seconds: spans.Spans) -> None:
        """For a file that says just when its recorder was running."""
        self._recorded = spans.union([self._recorded, seconds])

    def add_row(self, row: Row, file_name: str, line: int) -> None:
        self._rows.append(row)
        self._places.append((file_name, line))
        if len(self._rows) >= _BUFFERED_ROWS:
            self._flush()

    def add_misshapen(self, count: int, first: str) -> None:
        self.skip(MISSHAPEN, count, first)

    def skip(self, reason: str, count: int, first: str) -> None:
        self.row_count += count
        self.tally.add(reason, count, first)

    def add_columns(self, rows: Row, place: Callable[[int], str]) -> None:
        rows = Row(*np.broadcast_arrays(*rows))
        is_geometric = np.isnan(rows.altitude_ft)
        rows = rows._replace(
            altitude_ft=np.where(is_geometric, rows.geometric_ft, rows.altitude_ft)
        )
        self.row_count += len(rows.time)
        has_time = (rows.time >= EARLIEST_S) & (rows.time < LATEST_S)
        shows_time = has_time & (rows.evidence != BY_MOTION)  # a heatmap states its own
        self._note_times(rows.time[shows_time], rows.timing[shows_time])

        is_left = np.ones(len(has_time), bool)
        for reason, is_faulty in self._faults(rows, has_time):
            if (is_skipped := is_left & is_faulty).any():
                self.tally.add(reason, np.sum(is_skipped), place(int(np.argmax(is_skipped))))
                is_left &= ~is_faulty
        if not is_left.all():
            rows = Row(*(column[is_left] for column in rows))
        reports = _reports(rows)
        reports["datum"] = np.where(is_geometric[is_left], GEOMETRIC, rows.datum)
        is_near = np.ones(len(reports), bool)
        if self.keep:
            is_near = inside(reports, self.keep, BOX_MARGIN_DEG)
            self.tally.add("far outside the box to keep", np.sum(~is_near))
            reports = reports.compress(is_near)
        self.links.learn(reports["aircraft"], rows.link[is_near])
        self.offsets.learn(reports, rows.geometric_ft[is_near], rows.qnh_hpa[is_near])
        self.tally.add("on the ground", np.sum(np.isnan(reports["altitude_ft"])))
        self.report_count += len(reports)
        self.emit(reports)

    def finish(self) -> Times:
        self._flush()
        return Times(self._tracked, np.unique(self._polls), self._snapshots, self._recorded)

    def _flush(self) -> None:
        rows, places, self._rows, self._places = self._rows, self._places, [], []
        if rows:
            columns = Row(*map(np.array, zip(*rows, strict=True)))
            self.add_columns(columns, lambda index: "{}, line {:,}".format(*places[index]))

    def _note_times(self, times: NDArray[np.float64], timing: NDArray[np.uint8]) -> None:
        """Even a row that is skipped, or is far away, shows that the recorder was running."""
        heard = spans.from_points(np.floor(times[timing == TRACKED]))
        self._tracked = spans.union([self._tracked, heard], bridge=LONGEST_SILENCE_S)
        if (timing == SNAPPED).any():
            self._snapshots = np.union1d(self._snapshots, np.round(times[timing == SNAPPED]))

    @staticmethod
    def _faults(rows: Row, has_time: NDArray[np.bool_]) -> list[tuple[str, Any]]:
        is_airborne = ~rows.is_on_ground
        is_on_earth = (
            (np.abs(rows.latitude) <= 90) & (rows.longitude >= -180) & (rows.longitude <= 360)
        )
        is_at_zero = (rows.latitude == 0) & (rows.longitude == 0)  # a receiver's word for "no fix"
        is_possible = (rows.altitude_ft >= LOWEST_FT) & (rows.altitude_ft <= HIGHEST_FT)
        return [
            (BAD_TIME, ~has_time),
            ("with no position", np.isnan(rows.latitude + rows.longitude)),
            (BAD_POSITION, ~is_on_earth | is_at_zero),
            ("with a stale position", rows.is_stale),
            (NO_ALTITUDE, is_airborne & np.isnan(rows.altitude_ft)),
            (BAD_ALTITUDE, is_airborne & ~is_possible),
            (UNNAMED, (rows.aircraft == NO_AIRCRAFT) & (rows.timing == TRACKED)),
        ]


def _reports(rows: Row) -> Records:
    reports = np.empty(len(rows.time), REPORT)
    for name in ("time", "aircraft", "evidence", "timing", "speed_kt"):
        reports[name] = getattr(rows, name)
    reports["latitude"] = np.rint(rows.latitude * MICRO)
    reports["longitude"] = (np.rint(rows.longitude * MICRO) + 180 * MICRO) % (
        360 * MICRO
    ) - 180 * MICRO
    reports["altitude_ft"] = np.where(rows.is_on_ground, np.nan, rows.altitude_ft)
    # An unnamed aircraft is known by where it is, so that reading it twice still counts it once.
    unnamed = reports.compress(reports["aircraft"] == NO_AIRCRAFT)
    place = unnamed["latitude"] * np.int64(1_000_003) + unnamed["longitude"] * np.int64(7919)
    place += np.nan_to_num(unnamed["altitude_ft"]).astype(np.int64)
    reports["aircraft"][reports["aircraft"] == NO_AIRCRAFT] = -1 - place % (2**31 - 1)
    return reports
