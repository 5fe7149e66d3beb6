"""Time zones, by name or by place."""

from bisect import bisect_left
from datetime import datetime, timedelta
from functools import cache
from itertools import pairwise
from zoneinfo import ZoneInfo, available_timezones

from core.errors import InputError, quoted
from core.quantities.units import SECONDS_PER_DAY


@cache
def zone_names() -> dict[str, str]:
    """Every IANA name, by its spelling in lower case."""
    return {name.lower(): name for name in sorted(available_timezones() - {"localtime", "Factory"})}


def parse_zone(text: str) -> str:
    try:
        return zone_names()[text.strip().lower().replace(" ", "_")]
    except KeyError:
        raise InputError(
            f"{quoted(text)} is not a time zone. Use a name such as America/Los_Angeles or UTC."
        ) from None


def zone_at(latitude: float, longitude: float) -> str:
    from tzfpy import get_tz  # its map of the world takes a moment and some memory to load

    return zone_names().get(get_tz(longitude, latitude).lower(), "UTC")


def utc_offset_s(zone: str, time_s: int) -> int:
    offset = datetime.fromtimestamp(time_s, ZoneInfo(zone)).utcoffset() or timedelta()
    return int(offset.total_seconds())


def clock_changes(zone: str, first_s: int, last_s: int) -> list[int]:
    """The times after the first, and up to the last, at which the zone's offset changes."""
    days = [*range(first_s, last_s, int(SECONDS_PER_DAY)), last_s]
    offsets = [utc_offset_s(zone, day) for day in days]
    return [
        _change_after(zone, start, end)
        for (start, before), (end, after) in pairwise(zip(days, offsets, strict=True))
        if before != after
    ]


def _change_after(zone: str, start_s: int, end_s: int) -> int:
    before = utc_offset_s(zone, start_s)
    seconds = range(start_s, end_s + 1)
    return seconds[bisect_left(seconds, True, key=lambda s: utc_offset_s(zone, s) != before)]
