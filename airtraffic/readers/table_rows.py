"""Read the batches of a table as reports, by its layout."""

import re
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from airtraffic.classes import evidence
from airtraffic.readers.intake import OFF_THE_EARTH, Row
from airtraffic.readers.layouts import FEET_PER_UNIT, Layout
from airtraffic.records import (
    ANONYMOUS,
    DIRECT,
    NO_AIRCRAFT,
    SNAPPED,
    TRACKED,
    UNSAID,
    aircraft_number,
)
from airtraffic.snapshots.echoes import link_of
from core.errors import InputError
from core.files.cells import CellError, amounts, by_value, decimals, has_decimal_commas, texts
from core.files.tables import Batch
from core.files.times import TimeReader

# OpenSky's tables repeat an aircraft's last position for minutes after it was lost.
OLDEST_POSITION_S = 15
_TRUE = {"true", "t", "yes", "y", "1", "-1", "1.0", "ground", "wahr", "vrai"}


class TableRows:
    def __init__(
        self, layout: Layout, times: TimeReader, *, as_snapshots: bool, flight: int = NO_AIRCRAFT
    ) -> None:
        self.layout, self._times = layout, times
        names_aircraft = bool(layout.columns.keys() & {"aircraft", "callsign"})
        self._timing = TRACKED if names_aircraft and not as_snapshots else SNAPPED
        self.flight = flight  # the one aircraft of a file that is a single flight

    def read(self, batch: Batch) -> Row:
        try:
            return self._read(batch.cells)
        except CellError as error:
            raise InputError(f"In row {batch.row_numbers[error.index]:,}, {error}") from None

    def _read(self, cells: pa.Table) -> Row:
        column = {role: cells[name] for role, name in self.layout.columns.items()}
        if "position" in column:
            column["latitude"], column["longitude"] = _split_position(column["position"])
        time = self._times.read(_date_and_time(column.get("date"), column["time"]))
        commas = has_decimal_commas(column["latitude"])
        feet_per_unit = FEET_PER_UNIT[self.layout.altitude_unit]
        altitude_ft, geometric_ft = (
            _amounts(column.get(role), commas) * feet_per_unit
            for role in ("altitude", "geometric_altitude")
        )
        if np.isnan(altitude_ft).any():
            marked_ft = _marked_geometric(column["altitude"]) * feet_per_unit
            geometric_ft = np.where(np.isnan(marked_ft), geometric_ft, marked_ft)
        return Row(
            time=time,
            aircraft=self._aircraft(column, time),
            latitude=_degrees(column["latitude"]),
            longitude=_degrees(column["longitude"]),
            altitude_ft=altitude_ft,
            is_on_ground=self._on_ground(column, altitude_ft),
            is_stale="position_time" in column
            and time - self._times.read(column["position_time"]) > OLDEST_POSITION_S,
            evidence=_evidence(column),
            timing=self._timing,
            geometric_ft=geometric_ft,
            qnh_hpa=_amounts(column.get("qnh"), commas),
            link=_links(column),
        )

    def _on_ground(self, column: dict[str, Any], altitude_ft: NDArray[np.float64]) -> Any:
        on_ground = (altitude_ft == 0) & self.layout.zero_is_ground
        if "on_ground" in column:
            on_ground |= by_value(column["on_ground"], lambda text: text.lower() in _TRUE, bool)
        if pa.types.is_string(column["altitude"].type):
            on_ground |= pc.equal(pc.utf8_lower(texts(column["altitude"])), "ground").to_numpy()
        return on_ground

    def _aircraft(self, column: dict[str, Any], time: NDArray[np.float64]) -> Any:
        if "aircraft" in column:
            return by_value(column["aircraft"], aircraft_number, np.int32)
        if "callsign" not in column:
            return NO_AIRCRAFT
        # Flightradar24 gives one flight to a file, and leaves the callsign blank in some rows.
        named = by_value(column["callsign"], aircraft_number, np.int32)
        if self.flight == NO_AIRCRAFT and len(named):
            self.flight = int(named.max()) or aircraft_number(
                f"flight at {np.nanmin([*time, 4e9])}"
            )
        return np.where(named == NO_AIRCRAFT, self.flight, named)


def _amounts(column: Any, among_decimal_commas: bool) -> Any:
    if column is None:
        return np.nan
    return amounts(column, among_decimal_commas=among_decimal_commas)


def _marked_geometric(altitude: Any) -> Any:
    """With --gnss, dump1090 and readsb write a height above the ellipsoid as 5650H."""
    if not pa.types.is_string(altitude.type):
        return np.nan
    return by_value(altitude, _number_before_h, np.float64)


def _number_before_h(text: str) -> float:
    marked = re.fullmatch(r"(-?[0-9]{1,6}) ?[Hh]", text)
    return float(marked[1]) if marked else np.nan


def _links(column: dict[str, Any]) -> Any:
    if "aircraft" not in column:
        return UNSAID
    is_made_up = pc.starts_with(texts(column["aircraft"]), "~").to_numpy()
    said: Any = UNSAID
    if "link" in column:
        said = by_value(column["link"], lambda kind: link_of("", kind), np.uint8)
    return np.where(is_made_up & (said != DIRECT), ANONYMOUS, said)


def _degrees(column: Any) -> NDArray[np.float64]:
    """A blank is NaN. An unreadable cell gets an impossible value, so it counts as a fault."""
    degrees = decimals(column)
    if not np.isnan(degrees).any():
        return degrees
    is_blank = pc.is_in(pc.utf8_lower(texts(column)), pa.array(["", "nan", "null", "none"]))
    return np.where(np.isnan(degrees) & ~is_blank.to_numpy(), OFF_THE_EARTH, degrees)


def _split_position(column: Any) -> tuple[Any, Any]:
    parts = pc.extract_regex(texts(column), r"^(?P<latitude>[^,]+),(?P<longitude>[^,]+)$")
    return pc.struct_field(parts, "latitude"), pc.struct_field(parts, "longitude")


def _date_and_time(date: Any, time: Any) -> Any:
    if date is None:
        return time
    is_clock = pc.match_substring_regex(texts(time), r"^\d{1,2}:\d\d")
    day = pc.replace_substring_regex(texts(date), r"[T ]00:00(:00(\.0+)?)?$", "")
    return pc.if_else(is_clock, pc.binary_join_element_wise(day, texts(time), " "), texts(time))


def _evidence(column: dict[str, Any]) -> Any:
    by_type = by_value(column["type"], evidence, np.uint8) if "type" in column else 0
    if "category" not in column:
        return by_type
    return np.maximum(by_type, by_value(column["category"], lambda c: evidence("", c), np.uint8))
