"""Make up plausible flights around real airports. The rates are invented, not measured."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np
from numpy.random import Generator

from airtraffic.classes import AircraftClass
from airtraffic.readers.intake import Row
from airtraffic.records import TRACKED
from core.geo.regions import Box
from geodata.airports import Airfield, airport, airports_in

FIRST_DAY = datetime(2025, 6, 2, tzinfo=UTC)
_KM_PER_DEGREE = 111.195
# How busy each local hour is.
_AIRLINE_HOURS = np.array(
    [2, 1, 1, 1, 2, 5, 9, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 9, 8, 7, 5, 3]
)
_PRIVATE_HOURS = np.array(
    [1, 1, 1, 1, 1, 3, 12, 30, 55, 75, 85, 85, 80, 80, 80, 75, 70, 60, 45, 30, 15, 6, 3, 2]
)


@dataclass(frozen=True)
class Airspace:
    name: str
    box: Box
    utc_offset_h: int
    airline_flights: dict[str, int]  # a day, in and out, by airport
    overflights: int
    private_flights: int

    def midnight_s(self, day: int) -> float:
        return FIRST_DAY.timestamp() + day * 86_400 - self.utc_offset_h * 3600


NORTHWEST = Airspace(
    "US Northwest",
    Box(42, -125, 49, -111),
    -7,
    {
        "KSEA": 220,
        "KPDX": 100,
        "KBOI": 36,
        "KGEG": 32,
        "KEUG": 12,
        "KMSO": 10,
        "KPSC": 8,
        "KMFR": 8,
    },
    overflights=60,
    private_flights=420,
)
GEORGIA = Airspace(
    "Georgia",
    Box(30.4, -85.6, 35, -80.8),
    -4,
    {"KATL": 380, "KSAV": 26, "KAGS": 8, "KCSG": 4, "KABY": 4},
    overflights=90,
    private_flights=260,
)


def simulate_day(airspace: Airspace, day: int, seed: int = 2010, report_every_s: float = 20) -> Row:
    """The reports of all the flights that begin on one day, the same for the same arguments."""
    random = np.random.default_rng([seed, day])
    midnight_s = airspace.midnight_s(day)
    flights = []
    for number, (kind, speed_km_s, path) in enumerate(_paths(airspace, random)):
        weights = _PRIVATE_HOURS if kind == AircraftClass.GENERAL_AVIATION else _AIRLINE_HOURS
        start_s = (
            midnight_s + (random.choice(24, p=weights / weights.sum()) + random.random()) * 3600
        )
        east_km = np.diff(path[:, 1]) * math.cos(math.radians(path[0, 0])) * _KM_PER_DEGREE
        km = np.append(0, np.cumsum(np.hypot(np.diff(path[:, 0]) * _KM_PER_DEGREE, east_km)))
        seconds = np.arange(0, km[-1] / speed_km_s, report_every_s)
        latitude, longitude, feet = (np.interp(seconds * speed_km_s, km, axis) for axis in path.T)
        aircraft = (day * 5000 + number) % 2**24 + 1
        row = Row(
            start_s + seconds, aircraft, latitude, longitude, feet, False, False, kind, TRACKED
        )
        flights.append(np.broadcast_arrays(*row))
    return Row(*map(np.concatenate, zip(*flights, strict=True)))


def _paths(
    airspace: Airspace, random: Generator
) -> Iterator[tuple[AircraftClass, float, np.ndarray]]:
    """Each flight's class, speed and waypoints of latitude, longitude and altitude."""
    for code, count in airspace.airline_flights.items():
        routes = np.random.default_rng(list(code.encode())).uniform(0, 2 * math.pi, 9)
        for _ in range(count):
            kind = (
                AircraftClass.COMMERCIAL
                if random.random() < 0.35 + count / 700
                else AircraftClass.REGIONAL
            )
            path = _departure(airport(code), random.choice(routes) + random.normal(0, 0.05), random)
            yield kind, 0.19, path[:: random.choice([1, -1])]
    box = airspace.box
    for _ in range(airspace.overflights):
        level_ft = 1000 * random.integers(30, 42)
        ends = [
            (random.uniform(box.south, box.north), side, level_ft) for side in (box.west, box.east)
        ]
        yield AircraftClass.COMMERCIAL, 0.23, np.array(ends)

    fields = airports_in(box)
    weights = np.array([8 if field.iata else 1 for field in fields])
    for index in random.choice(len(fields), airspace.private_flights, p=weights / weights.sum()):
        make = _circuits if random.random() < 0.3 else _trip
        yield AircraftClass.GENERAL_AVIATION, 0.055, make(fields[index], random)


def _from(field: Airfield, points: list[tuple[float, float, float]]) -> np.ndarray:
    """Waypoints from distances in km, bearings in radians and heights in feet."""
    km, bearing, height_ft = np.array(points).T
    east_deg = km * np.sin(bearing) / _KM_PER_DEGREE / math.cos(math.radians(field.latitude))
    north_deg = km * np.cos(bearing) / _KM_PER_DEGREE
    return np.column_stack(
        [
            field.latitude + north_deg,
            field.longitude + east_deg,
            field.elevation_ft + height_ft,
        ]
    )


def _departure(field: Airfield, bearing: float, random: Generator) -> np.ndarray:
    runway = 0 if math.cos(bearing) > 0 else math.pi
    cruise_ft = 1000 * int(random.integers(26, 38))
    return _from(
        field,
        [(0, 0, 0), (12, runway, 2500), (170, bearing, cruise_ft), (420, bearing, cruise_ft)],
    )


def _trip(field: Airfield, random: Generator) -> np.ndarray:
    bearing, km, height_ft = (
        random.uniform(0, 2 * math.pi),
        random.uniform(25, 130),
        random.uniform(800, 5500),
    )
    path = _from(
        field,
        [
            (0, 0, 0),
            (height_ft / 350, bearing, height_ft),
            (km, bearing + random.normal(0, 0.15), height_ft),
        ],
    )
    return path[:: random.choice([1, -1])]


def _circuits(field: Airfield, random: Generator) -> np.ndarray:
    runway = field.latitude * 1000 % math.pi
    lap = [
        (0, 0, 20),
        (2.5, runway, 600),
        (3, runway - 0.6, 1000),
        (3, runway - 2.5, 900),
        (2.5, runway - math.pi, 450),
    ]
    return _from(field, [*lap * random.integers(2, 8), lap[0]])
