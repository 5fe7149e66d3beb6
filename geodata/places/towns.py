"""The world's towns and villages, from GeoNames: those in a box, and the name of a place."""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.geo.regions import METRES_PER_DEGREE, Box
from geodata.places import CREDIT as CREDIT
from geodata.places import extract

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

KM_PER_DEGREE = METRES_PER_DEGREE / 1000
NEAR_KM = 100  # a town farther off gives a place no name
_SMALLEST_RADIUS_KM = 0.75


@dataclass(frozen=True)
class Town:
    name: str
    latitude: float
    longitude: float
    population: int  # 0 where it is not known
    country: str  # ISO 3166 code


class Columns(NamedTuple):
    """Every town, the most populous first. So a town's index is its rank."""

    latitudes: Floats
    longitudes: Floats
    people: Floats


@cache
def columns() -> Columns:
    latitudes, longitudes = extract.array("towns", "positions") / extract.STEPS_PER_DEGREE
    return Columns(latitudes, longitudes, extract.array("towns", "people").astype(float))


@cache
def own_people() -> Floats:
    """Of each town, without those who are listed again in its districts."""
    in_districts: Floats = extract.array("towns", "in_districts").astype(float)
    return columns().people - in_districts


def town(index: int) -> Town:
    latitude, longitude, people = (float(column[index]) for column in columns())
    name = extract.lines("towns", "names")[index]
    return Town(name, latitude, longitude, int(people), region_of_town(index)[:2])


def region_of_town(index: int) -> str:
    """Such as "US-CA", or only the country's code where the extract names no states."""
    return extract.lines("towns", "region_codes")[int(region_numbers()[index])]


@cache
def region_numbers() -> NDArray[np.uint16]:
    return extract.array("towns", "regions")


def radius_km(people: Floats) -> Floats:
    """Of a town's built-up area, roughly: 2,000 people per km², and denser above 100,000."""
    per_km2 = 2000 * np.cbrt(np.maximum(people / 100_000, 1))
    radius: Floats = np.maximum(np.sqrt(people / (math.pi * per_km2)), _SMALLEST_RADIUS_KM)
    return radius


def indices_in(box: Box) -> Indices:
    latitudes, longitudes, _ = columns()
    in_band = np.flatnonzero((latitudes >= box.south) & (latitudes <= box.north))
    return in_band[(longitudes[in_band] - box.west) % 360 <= box.width_deg]


def indices_within(latitude: float, longitude: float, reach_km: float) -> tuple[Indices, Floats]:
    """With their distances in km, on a sphere."""
    latitudes, longitudes, _ = columns()
    in_band = np.flatnonzero(np.abs(latitudes - latitude) <= reach_km / KM_PER_DEGREE)
    here, there = math.radians(latitude), np.radians(latitudes[in_band])
    across = np.sin(np.radians(longitudes[in_band] - longitude) / 2) ** 2
    haversine = np.sin((there - here) / 2) ** 2 + math.cos(here) * np.cos(there) * across
    km = np.degrees(2 * np.arcsin(np.sqrt(np.minimum(haversine, 1)))) * KM_PER_DEGREE
    return in_band[km <= reach_km], km[km <= reach_km]


def towns_in(box: Box, most: int) -> list[Town]:
    """For a map: the most populous first, and thinned so that they do not crowd one corner."""
    inside = indices_in(box)
    if 0 < most < len(inside):
        latitudes, longitudes, _ = columns()
        square_deg = math.sqrt(box.width_deg * (box.north - box.south) / (4 * most))
        size_deg = 2.0 ** round(math.log2(max(square_deg, 1e-4)))  # steady while a map is panned
        squares = latitudes[inside] // size_deg * 1e7 + longitudes[inside] // size_deg
        inside = inside[np.sort(np.unique(squares, return_index=True)[1])]
    return [town(index) for index in inside[:most]]


def name_near(latitude: float, longitude: float) -> str | None:
    """Such as "Salinas" within the town, "near Salinas" outside it, and None far from any."""
    found, km = indices_within(latitude, longitude, NEAR_KM)
    if not len(found):
        return None
    radii_km = radius_km(columns().people[found])
    # A city names the ground around it before a hamlet that is a little nearer does.
    is_inside = km <= radii_km
    remoteness = np.where(is_inside, (km + 0.5) / radii_km, 2 + km / np.sqrt(radii_km))
    best = int(np.argmin(remoteness))
    name = town(found[best]).name
    return name if is_inside[best] else f"near {name}"
