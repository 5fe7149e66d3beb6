"""A query on a data set. It is plain data, and is kept with any figure taken from it."""

import re
from collections.abc import Callable
from datetime import date
from functools import cached_property, lru_cache
from typing import Any
from uuid import UUID

from pydantic import BaseModel, ConfigDict

from core.errors import FieldError, InputError, quoted
from core.geo.regions import Region, parse_region
from core.quantities.formatting import MONTHS, in_full
from core.quantities.numbers import parse_number
from core.quantities.units import FOOT_M, LENGTH
from geodata.timezones import parse_zone, zone_at

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_LOWEST_M, _HIGHEST_M = -500, 30_000


class TrafficQuery(BaseModel):
    """Build one with `parse_query`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    region: dict[str, Any]
    min_altitude: str
    max_altitude: str
    # With either of these, the altitudes are above ground. With both, the elevation holds where
    # the elevation model has no data.
    ground_elevation: str | None = None
    terrain: UUID | None = None
    hours: tuple[int, int] | None = None  # from, and up to; overnight if the first is the later
    weekdays: tuple[int, ...] = ()  # Monday is 1; none means all
    months: tuple[int, ...] = ()
    first_date: date | None = None
    last_date: date | None = None
    timezone: str = "UTC"
    broadcast_share: float = 1

    @cached_property
    def place(self) -> Region:
        return parse_region(self.region)

    @property
    def elevation_ft(self) -> float | None:
        return None if self.ground_elevation is None else _feet(self.ground_elevation)

    @property
    def ground_ft(self) -> float | None:
        """On the scale of `band_ft`, if the altitudes are above ground."""
        return 0 if self.terrain else self.elevation_ft

    @property
    def band_ft(self) -> tuple[float, float]:
        """Above the terrain if there is one, and otherwise above sea level."""
        ground = self.ground_ft or 0
        return _feet(self.min_altitude) + ground, _feet(self.max_altitude) + ground

    @property
    def starts_at_surface(self) -> bool:
        return _feet(self.min_altitude) <= 0

    @property
    def has_time_filter(self) -> bool:
        return bool(self.hours) or self.has_day_filter

    @property
    def has_day_filter(self) -> bool:
        return bool(self.weekdays or self.months or self.first_date or self.last_date)

    def takes_in(self, place: Region) -> bool:
        """All but a sliver of it."""
        return bool((place.shape & self.place.shape).area >= 0.95 * place.shape.area)

    def takes_hour(self, hour: int) -> bool:
        start, end = self.hours or (0, 24)
        return start <= hour < end if start < end else not end <= hour < start

    def describe_band(self) -> str:
        level = "the terrain" if self.terrain else "sea level"
        if self.ground_elevation and not self.terrain:
            level = f"ground, whose elevation is taken as {self.ground_elevation}"
        return f"{self.min_altitude} to {self.max_altitude} above {level}"

    def describe_times(self) -> str:
        parts = [
            "{:02}:00 to {:02}:00".format(*self.hours) if self.hours else "",
            ", ".join(WEEKDAYS[day - 1].title() for day in self.weekdays),
            ", ".join(MONTHS[month - 1].title() for month in self.months),
            f"from {self.first_date}" if self.first_date else "",
            f"up to {self.last_date}" if self.last_date else "",
        ]
        return f"{'; '.join(filter(None, parts))} ({self.timezone})" if any(parts) else "All times"


def parse_query(raw: dict[str, Any]) -> TrafficQuery:
    """Read a query from text as typed, or from its own JSON. Raises FieldError."""
    if unknown := raw.keys() - TrafficQuery.model_fields.keys():
        raise FieldError("region", f"A query has no field {quoted(min(unknown))}.")

    def field(name: str, parse: Callable[[Any], Any], default: Any = None) -> Any:
        try:
            return default if raw.get(name) in (None, "", []) else parse(raw[name])
        except FieldError:
            raise
        except InputError as error:
            raise FieldError(name, str(error)) from None

    fields = {
        "region": field("region", parse_region),
        "min_altitude": field("min_altitude", _altitude),
        "max_altitude": field("max_altitude", _altitude),
    }
    for name, value in fields.items():
        if value is None:
            raise FieldError(name, "This is needed.")
    query = TrafficQuery(
        **{**fields, "region": fields["region"].as_json()},
        ground_elevation=field("ground_elevation", _altitude),
        terrain=field("terrain", _identifier),
        hours=field("hours", parse_hours),
        weekdays=field("weekdays", lambda text: _choices(text, WEEKDAYS), ()),
        months=field("months", lambda text: _choices(text, MONTHS), ()),
        first_date=field("first_date", _date),
        last_date=field("last_date", _date),
        timezone=field("timezone", lambda text: parse_zone(str(text)))
        or zone_at(*fields["region"].centre),
        broadcast_share=field("broadcast_share", _share, 1),
    )
    if query.band_ft[1] - query.band_ft[0] < 25:
        raise FieldError("max_altitude", "This must be at least 25 ft above the lowest altitude.")
    if query.first_date and query.last_date and query.last_date < query.first_date:
        raise FieldError("last_date", "This must not be before the first date.")
    return query


@lru_cache(maxsize=64)
def _feet(altitude: str) -> float:
    return round(LENGTH.parse(altitude).si / FOOT_M, 3)


def _altitude(raw: Any) -> str:
    altitude = LENGTH.parse(str(raw))
    if not _LOWEST_M <= altitude.si <= _HIGHEST_M:
        raise InputError(f"Enter an altitude from {_LOWEST_M} m to {in_full(_HIGHEST_M)} m.")
    return str(altitude)


def _identifier(raw: Any) -> UUID:
    try:
        return UUID(str(raw))
    except ValueError:
        raise InputError("This is not the id of an elevation model.") from None


def _as_text(raw: Any, separator: str) -> str:
    return separator.join(map(str, raw)) if isinstance(raw, list | tuple) else str(raw)


def parse_hours(raw: Any) -> tuple[int, int] | None:
    match = re.fullmatch(r"(\d\d?)(?::00)? ?[-–] ?(\d\d?)(?::00)?", _as_text(raw, "-").strip())
    start, end = map(int, match.groups()) if match else (0, 0)
    if (start, end) == (0, 24):
        return None
    if start % 24 == end % 24 or max(start, end) > 24:
        raise InputError("Give two different whole hours from 0 to 24, such as 8-18 or 22-6.")
    return start % 24, end or 24


def _choices(raw: Any, names: tuple[str, ...]) -> tuple[int, ...]:
    """Names or numbers, singly or in ranges: "mon-fri", "11-2", "sat,sun"."""

    def number(word: str) -> int:
        word = word.strip().lower()
        if word[:3] in names:
            return names.index(word[:3]) + 1
        if word in map(str, range(1, len(names) + 1)):
            return int(word)
        raise InputError(
            f"{quoted(word)} is not one of {names[0]} to {names[-1]}, or 1 to {len(names)}."
        )

    chosen: set[int] = set()
    for item in _as_text(raw, ",").split(","):
        first, _, last = item.partition("-")
        start, count = number(first), (number(last or first) - number(first)) % len(names) + 1
        chosen |= {(start - 1 + offset) % len(names) + 1 for offset in range(count)}
    return () if len(chosen) == len(names) else tuple(sorted(chosen))


def _date(raw: Any) -> date:
    try:
        return date.fromisoformat(str(raw).strip())
    except ValueError:
        raise InputError(f"{quoted(raw)} is not a date such as 2025-06-01.") from None


def _share(raw: Any) -> float:
    text = str(raw).strip()
    share = parse_number(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    if not 0.01 <= share <= 1:
        raise InputError("Enter a share from 0.01 to 1.")
    return share
