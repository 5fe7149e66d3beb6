"""Turn a column of times, however they are written, into seconds since 1970. NaN if unreadable."""

from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from core.errors import quoted
from core.files.cells import CellError, by_value, decimals, texts
from core.quantities.formatting import MONTHS

DATE_ORDERS = {"ymd": "year, month, day", "dmy": "day, month, year", "mdy": "month, day, year"}
_WRITTEN = (
    r"^\[?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(?P<a>\d{1,4}|[a-z]{3,9})(?P<mark>[-/. ])(?P<b>\d{1,2}|[a-z]{3,9})[-/., ]+(?P<c>\d{1,4})"
    r"(?:[t ,]+(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r" ?(?P<half>[ap]m)? ?(?P<offset>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?)?\]?$"
)
_TICKS_PER_SECOND = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}
_SPREADSHEET_DAYS = (20_000, 80_000)  # 1954 to 2119, counted from 1900
_SPREADSHEET_DAY_OF_1970 = 25_569


class TimeReader:
    """Reads the batches of one file, and remembers what they showed of its way of writing."""

    def __init__(self, zone: str = "UTC", date_order: str | None = None) -> None:
        self._zone, self.date_order = zone, date_order
        self.used_zone = False  # whether any time had none of its own

    def read(self, column: Any) -> NDArray[np.float64]:
        if pa.types.is_timestamp(column.type):
            ticks = column.cast(pa.int64()).cast(pa.float64(), safe=False)
            seconds = decimals(ticks) / _TICKS_PER_SECOND[column.type.unit]
            return seconds if column.type.tz else self._from_local(seconds)
        seconds = self._from_numbers(decimals(column))
        if (is_text := np.isnan(seconds)).any():
            try:
                seconds[is_text] = self._from_text(texts(column).filter(pa.array(is_text)))
            except CellError as error:
                raise CellError(int(np.flatnonzero(is_text)[error.index]), str(error)) from None
        return seconds

    def read_days(self, column: Any) -> NDArray[np.float64]:
        """Days since 1970, of dates as they are written, with or without a time."""
        written = texts(column)
        compact = pc.replace_substring_regex(written, r"^((?:19|20)\d\d)(\d\d)(\d\d)$", r"\1-\2-\3")
        found = pc.extract_regex(pc.utf8_lower(compact), _WRITTEN)
        days = self._days({f.name: pc.struct_field(found, f.name) for f in found.type}, written)
        serial = np.floor(decimals(compact))
        is_serial = (serial > _SPREADSHEET_DAYS[0]) & (serial < _SPREADSHEET_DAYS[1])
        return np.where(is_serial, serial - _SPREADSHEET_DAY_OF_1970, days)

    def _from_numbers(self, numbers: NDArray[np.float64]) -> NDArray[np.float64]:
        """Unix time in any of its units, or a spreadsheet's days."""
        scale = np.select([numbers > 1e17, numbers > 1e14, numbers > 1e11], [1e9, 1e6, 1e3], 1.0)
        seconds: NDArray[np.float64] = numbers / scale
        is_days = (numbers > _SPREADSHEET_DAYS[0]) & (numbers < _SPREADSHEET_DAYS[1])
        local = np.round((numbers[is_days] - _SPREADSHEET_DAY_OF_1970) * 86_400, 2)
        seconds[is_days] = self._from_local(local)
        return seconds

    def _from_text(self, column: Any) -> NDArray[np.float64]:
        with suppress(pa.ArrowInvalid):  # ISO 8601 with an offset, the usual case, is quick
            return self.read(column.cast(pa.timestamp("us", "UTC")))
        found = pc.extract_regex(pc.utf8_lower(column), _WRITTEN)
        part = {f.name: pc.struct_field(found, f.name) for f in found.type}
        hour, minute = decimals(part["hour"]), decimals(part["minute"])
        half = by_value(part["half"], {"am": 0, "pm": 12, "": np.nan}.get, np.float64)
        hour = np.where(np.isnan(half), hour, hour % 12 + half)
        clock = hour * 3600 + minute * 60 + np.nan_to_num(decimals(part["second"]))
        local = self._days(part, column) * 86_400 + np.where(
            (hour < 24) & (minute < 60), clock, np.nan
        )

        offset = by_value(part["offset"], _offset_s, np.float64)
        seconds: NDArray[np.float64] = local - offset
        seconds[np.isnan(offset)] = self._from_local(local[np.isnan(offset)])
        return seconds

    def _days(self, part: dict[str, Any], column: Any) -> NDArray[np.float64]:
        a, b, c = (by_value(part[name], _number_or_month, np.float64) for name in "abc")
        a_is_name, b_is_name = (by_value(part[name], str.isalpha, bool) for name in "ab")
        has_points = by_value(part["mark"], lambda mark: mark == ".", bool)
        year_last = c > 999
        known = [a > 999, a_is_name, year_last & (b_is_name | has_points)]
        order = np.select(known, ["ymd", "mdy", "dmy"], "")
        if (is_open := (order == "") & ~np.isnan(a + b + c)).any():
            self.date_order = self.date_order or _shown_order(a, b, is_open & year_last)
            if not self.date_order:
                index = int(np.argmax(is_open))
                raise CellError(
                    index,
                    f"the date in {quoted(column[index].as_py())} can be read in more than one "
                    "order. Say which order the day, month and year are in.",
                )
            order[is_open] = self.date_order
        orders = [order == "ymd", order == "dmy", order == "mdy"]
        year, month, day = (np.select(orders, s, np.nan) for s in ((a, c, c), (b, b, a), (c, a, b)))
        return _days_since_1970(np.where(year < 100, year + 2000, year), month, day)

    def _from_local(self, local: NDArray[np.float64]) -> NDArray[np.float64]:
        is_time = np.abs(local) < 1e11
        self.used_zone |= bool(is_time.any())
        whole = np.floor(np.where(is_time, local, 0)).astype(np.int64)
        clock = pa.array(whole).cast(pa.timestamp("s"))
        # The hour that clocks repeat in autumn is taken as its first occurrence.
        zoned = pc.assume_timezone(clock, self._zone, ambiguous="earliest", nonexistent="latest")
        return np.where(is_time, zoned.cast(pa.int64()).to_numpy() + (local - whole), np.nan)


def _shown_order(
    a: NDArray[np.float64], b: NDArray[np.float64], rows: NDArray[np.bool_]
) -> str | None:
    day_first, month_first = (a[rows] > 12).any(), (b[rows] > 12).any()
    if day_first == month_first:
        return None
    return "dmy" if day_first else "mdy"


def _days_since_1970(year: Any, month: Any, day: Any) -> NDArray[np.float64]:
    is_date = (month >= 1) & (month <= 12) & (day >= 1) & (year > 0)
    months = np.where(is_date, (year - 1970) * 12 + month - 1, 0).astype(np.int64)
    first, following = ((months + n).astype("M8[M]").astype("M8[D]").astype(int) for n in (0, 1))
    return np.where(is_date & (day <= following - first), first + day - 1, np.nan)


def _number_or_month(text: str) -> float:
    if text[:3] in MONTHS:
        return MONTHS.index(text[:3]) + 1
    return float(text) if text.isdecimal() else np.nan


def _offset_s(text: str) -> float:
    if not text or text[0] not in "+-":
        return 0.0 if text else np.nan
    digits = text[1:].replace(":", "")
    sign = -1 if text[0] == "-" else 1
    return sign * (int(digits[:2]) * 3600 + int(digits[2:] or 0) * 60)
