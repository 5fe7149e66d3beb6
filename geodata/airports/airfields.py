"""Airfields one by one, for maps, search and sentences."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from core.geo.regions import METRES_PER_DEGREE, Box, within_180
from geodata.airports.columns import KINDS, Kind, table, texts

CREDIT = "Airfields: OurAirports (public domain) and airportsdata (MIT)"


class Runway(NamedTuple):
    name: str  # such as 10R/28L
    ends: tuple[tuple[float, float], ...]  # two, each as longitude and latitude
    is_paved: bool
    is_surveyed: bool  # otherwise laid through the middle of the field, by its number and length


@dataclass(frozen=True)
class Airfield:
    code: str  # ICAO's or else a national one. Many strips and heliports have none.
    name: str
    latitude: float
    longitude: float
    elevation_ft: float  # its nearest neighbour's, where the lists give none
    iata: str
    local_code: str  # in the US, the FAA's
    town: str
    country: str  # ISO 3166, two letters
    kind: Kind
    is_scheduled: bool  # has airline service
    runways: tuple[Runway, ...]


def airfield_at(row: int) -> Airfield:
    """The airfield in a row of `table()` and `texts()`."""
    listed = table()
    longitude, latitude = listed.points[row].tolist()
    words = ("code", "name", "iata", "local_code", "town", "country")
    code, name, iata, local_code, town, country = (texts(column)[row] for column in words)
    return Airfield(
        code=code,
        name=name,
        latitude=latitude,
        longitude=longitude,
        elevation_ft=float(listed.elevation_ft[row]),
        iata=iata,
        local_code=local_code,
        town=town,
        country=country,
        kind=KINDS[listed.kind[row]],
        is_scheduled=bool(listed.is_scheduled[row]),
        runways=tuple(map(_runway_at, listed.runways_of(row))),
    )


def airfields_in(box: Box, most: int | None = None) -> list[Airfield]:
    """Of every kind, the largest first."""
    listed = table()
    rows = listed.rows_in(box)
    return _at(rows[np.lexsort((~listed.is_scheduled[rows], listed.kind[rows]))][:most])


def airports_in(box: Box) -> list[Airfield]:
    """Only those with a registered code, which leaves out heliports and most strips abroad."""
    rows = table().rows_in(box)
    return _at(rows[table().is_registered[rows]])


def airport(code: str) -> Airfield:
    return airfield_at(_registered_rows()[code])


def landmarks_in(box: Box, across: int) -> list[Airfield]:
    """Airports thinned out for a map: the largest in each square."""
    size_deg = 2 ** round(math.log2(box.width_deg / across))  # steady while the map is panned
    listed = table()
    rows = listed.rows_in(box)
    rows = rows[listed.is_registered[rows]]
    rows = rows[np.lexsort((~listed.is_scheduled[rows], listed.kind[rows]))]
    _, largest = np.unique(listed.points[rows] // size_deg, axis=0, return_index=True)
    return _at(rows[np.sort(largest)])


def nearest_airports(latitude: float, longitude: float, count: int) -> list[tuple[Airfield, float]]:
    """Those with a registered code, with their rough distances in km, the nearest first."""
    rows = np.flatnonzero(table().is_registered)
    longitudes, latitudes = table().points[rows].T
    east_deg = within_180(longitudes - longitude) * math.cos(math.radians(latitude))
    km = np.hypot(latitudes - latitude, east_deg) * METRES_PER_DEGREE / 1000
    return [(airfield_at(rows[index]), float(km[index])) for index in np.argsort(km)[:count]]


def _at(rows: Iterable[int]) -> list[Airfield]:
    return [airfield_at(row) for row in rows]


def _runway_at(row: int) -> Runway:
    listed = table()
    return Runway(
        texts("runway_name")[row],
        tuple(map(tuple, listed.runway_ends[row].tolist())),
        bool(listed.runway_is_paved[row]),
        bool(listed.runway_is_surveyed[row]),
    )


@cache
def _registered_rows() -> dict[str, int]:
    return {texts("code")[row]: row for row in np.flatnonzero(table().is_registered).tolist()}
