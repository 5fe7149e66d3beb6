"""IGC files: the flight logs of gliders, paragliders and hang gliders.

The records are those of the FAI's Technical Specification for GNSS Flight Recorders, Appendix A.
"""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, TextIO

import numpy as np
from numpy.typing import NDArray

from airtraffic.classes import AircraftClass
from airtraffic.readers.intake import INVALID_FIX, MISSHAPEN, Intake, Row
from airtraffic.records import (
    CORRECTED,
    GEOMETRIC,
    PRESSURE,
    TRACKED,
    aircraft_number,
)
from core.errors import InputError, quoted
from core.files.archives import Member
from core.files.text import unicode_encoding
from core.files.times import TimeReader
from core.geo.regions import METRES_PER_DEGREE
from core.quantities.units import FOOT_M, SECONDS_PER_DAY

MOST_FIXES = 500_000  # in one flight: over five days, at one a second
MOST_FLIGHTS = 10_000
_MOST_WASTED_LINES = 500_000  # beyond a few for each fix
_LONGEST_LINE = 10_000  # the format allows 99 characters
_PARKED_M, _PARKED_FT, _PARKED_S = 50, 50, 60
_A_RECORD = re.compile(r"A[A-Z0-9]{3}", re.IGNORECASE)
# Who gave it, the subject's code, and its value after any long name.
_H_RECORD = re.compile(r"H[FOPS]([A-Z0-9]{3})(?:[^:]*:)?\s*(.*)")
_DATE = re.compile(r"(?:DATE)?\s*(\d\d)[./-]?(\d\d)[./-]?((?:19|20)\d\d|\d\d)(?!\d)", re.ASCII)
# Time, latitude and longitude in degrees and thousandths of a minute, validity, and the pressure
# and GNSS altitudes in metres. What follows differs from logger to logger.
_B_RECORD = re.compile(
    r"B([01]\d|2[0-3])([0-5]\d)([0-5]\d)(\d\d)([0-5]\d{4}|60000)([NS])(\d{3})([0-5]\d{4}|60000)([EW])"
    r"([AV])([-\d]\d{4})([-\d]\d{4})",
    re.ASCII,
)
_FIX = np.dtype(
    [(name, "f8") for name in ("line", "clock_s", "latitude", "longitude", "pressure_m", "gnss_m")]
)
_ELLIPSOID_ASSUMED = (
    "An IGC file's satellite altitudes were taken to be above the ellipsoid, as the format lays "
    "down. If its logger used sea level, they may be some 50 m out."
)


@dataclass
class _Flight:
    headers: dict[str, str] = field(default_factory=dict)
    midnight_s: float | None = None
    fixes: list[tuple[float, ...]] = field(default_factory=list)


def is_igc(head: str) -> bool:
    records = [line.strip().upper() for line in head.split("\n")]
    if _A_RECORD.match(records[0]) and any(line.startswith("HFDTE") for line in records):
        return True
    return any(map(_B_RECORD.match, records))


def read_igc(member: Member, intake: Intake, times: TimeReader) -> None:
    """Its times are always UTC, so `times` goes unused."""
    intake.formats["IGC flight logs (metres)"] = None
    # Only the pilot's name and comments are not ASCII, so the code page does not matter.
    text = io.TextIOWrapper(member.stream, unicode_encoding(member.head), errors="replace")
    for number, flight in enumerate(_flights(text, member.name, intake)):
        if number == MOST_FLIGHTS:
            raise InputError(f"It holds over {MOST_FLIGHTS:,} flights. Split it up.")
        _add_flight(flight, member.name, intake)


def _flights(text: TextIO, name: str, intake: Intake) -> Iterator[_Flight]:
    """Several, if files were joined end to end."""
    flight, earlier_fixes = _Flight(), 0
    for number, line in enumerate(iter(lambda: text.readline(_LONGEST_LINE), ""), start=1):
        if number > _MOST_WASTED_LINES + 10 * (earlier_fixes + len(flight.fixes)):
            raise InputError(f"Nearly all of its first {number:,} lines hold no valid fix.")
        record = line.strip().lstrip("\ufeff").upper()
        if record.startswith("B"):
            _add_fix(record, number, flight, name, intake)
            continue
        header = _H_RECORD.match(record)
        is_date = header and header[1] == "DTE"
        is_logger = _A_RECORD.match(record)
        if flight.fixes and (is_date or is_logger):
            yield flight
            earlier_fixes += len(flight.fixes)
            # A logger may give the date again after midnight, and nothing else.
            flight = _Flight({} if is_logger else dict(flight.headers))
        if is_logger:
            flight.headers["A"] = record
        elif header and is_date:
            flight.midnight_s = _midnight_s(header[2], number)
        elif header:
            flight.headers[header[1]] = header[2]
    if flight.fixes:
        yield flight


def _midnight_s(text: str, line: int) -> float:
    if date := _DATE.match(text):
        day, month, year = map(int, date.groups())
        if year < 100:
            year += 1900 if year >= 90 else 2000
        with suppress(ValueError):
            return datetime(year, month, day, tzinfo=UTC).timestamp()
    raise InputError(f"On line {line:,}, {quoted(text)} is not a date as DDMMYY.")


def _add_fix(record: str, line: int, flight: _Flight, name: str, intake: Intake) -> None:
    if not (fix := _B_RECORD.match(record)):
        intake.skip(MISSHAPEN, 1, f"{name}, line {line:,}")
        return
    hour, minute, second, *place, validity, pressure_m, gnss_m = fix.groups()
    if validity == "V":  # it may be the last known position, and even its time may be wrong
        intake.skip(INVALID_FIX, 1, f"{name}, line {line:,}")
        return
    if len(flight.fixes) == MOST_FIXES:
        raise InputError(f"A flight in it has over {MOST_FIXES:,} fixes.")
    clock_s = int(hour) * 3600 + int(minute) * 60 + int(second)
    latitude, longitude = _degrees(*place[:3]), _degrees(*place[3:])
    flight.fixes.append((line, clock_s, latitude, longitude, int(pressure_m), int(gnss_m)))


def _degrees(whole: str, thousandths_of_minutes: str, hemisphere: str) -> float:
    size = int(whole) + int(thousandths_of_minutes) / 60_000
    return -size if hemisphere in "SW" else size


def _add_flight(flight: _Flight, name: str, intake: Intake) -> None:
    if flight.midnight_s is None:
        raise InputError("It is an IGC file, but no HFDTE line before its fixes gives their date.")
    fixes = np.array(flight.fixes, _FIX)
    times = flight.midnight_s + _past_midnight(fixes["clock_s"])
    altitude_ft, datum = _altitudes_ft(fixes, flight.headers)
    if datum == GEOMETRIC and not flight.headers.get("ALG", "").startswith("ELL"):
        intake.notes[_ELLIPSOID_ASSUMED] = None
    # Many loggers leave the glider's id blank or at a default, so it cannot tell flights apart.
    who = [flight.headers.get(key) for key in ("A", "GID", "CID")]
    rows = Row(
        time=times,
        aircraft=aircraft_number(f"{who} {times[0]} {flight.fixes[0][2:]}"),
        latitude=fixes["latitude"],
        longitude=fixes["longitude"],
        altitude_ft=altitude_ft,
        is_on_ground=_is_parked(fixes, times, altitude_ft),
        is_stale=False,
        evidence=AircraftClass.GENERAL_AVIATION,
        timing=TRACKED,
        datum=datum,
    )
    intake.add_columns(rows, lambda index: f"{name}, line {fixes['line'][index]:,.0f}")


def _past_midnight(clock_s: NDArray[np.float64]) -> NDArray[np.float64]:
    """The date is the first fix's. A fix may be a little out of order, even across midnight."""
    change_h = np.diff(clock_s, prepend=clock_s[0]) / 3600
    days = np.cumsum((change_h < -12).astype(int) - (change_h > 23))
    return np.asarray(clock_s + days * SECONDS_PER_DAY)


def _altitudes_ft(fixes: Any, headers: dict[str, str]) -> tuple[NDArray[np.float64], int]:
    """Satellite altitudes, which need no correction for the weather, if the logger gives them."""
    gnss_m, pressure_m = fixes["gnss_m"], fixes["pressure_m"]
    has_gnss = gnss_m != 0  # a logger writes zeros for what it lacks
    if not pressure_m.any():
        pressure_m = np.full(len(fixes), np.nan)
    if not has_gnss.any():
        return pressure_m / FOOT_M, CORRECTED if headers.get("ALP") == "MSL" else PRESSURE
    offset_m = np.median((gnss_m - pressure_m)[has_gnss])
    metres = np.where(has_gnss, gnss_m, pressure_m + offset_m)
    return metres / FOOT_M, CORRECTED if headers.get("ALG") in ("GEO", "MSL") else GEOMETRIC


def _is_parked(fixes: Any, times: Any, altitude_ft: NDArray[np.float64]) -> NDArray[np.bool_]:
    """A logger runs before the launch and after the landing: the still ends of its track."""
    waiting = _still_count(fixes, times, altitude_ft)
    landed = _still_count(fixes[::-1], times[::-1], altitude_ft[::-1])
    index = np.arange(len(fixes))
    return np.asarray((index < waiting) | (index >= len(fixes) - landed))


def _still_count(fixes: Any, times: Any, altitude_ft: NDArray[np.float64]) -> int:
    """How many of the first fixes stay in one place, if that is for a minute and then ends."""
    north, east = (fixes[axis] - fixes[axis][0] for axis in ("latitude", "longitude"))
    degrees = np.hypot(north, east * np.cos(np.radians(fixes["latitude"])))
    has_moved = degrees * METRES_PER_DEGREE > _PARKED_M
    count = int(np.argmax(has_moved | (np.abs(altitude_ft - altitude_ft[0]) > _PARKED_FT)))
    return count if count and np.ptp(times[:count]) >= _PARKED_S else 0
