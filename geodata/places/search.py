"""Search the built-in towns, countries and airfields by name or code, or read coordinates.

A match scores the logarithm of its population, or the like for an airfield, and more the closer it
is to what was typed.
"""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from core.errors import InputError
from core.geo.regions import within_180, wrapped
from core.geo.shapes.angles import points_in
from core.quantities.formatting import rounded
from geodata import airports
from geodata.places import extract, towns
from geodata.places.countries import region_names
from geodata.places.folding import folded
from geodata.places.name_index import NameIndex

LONGEST_QUERY, MOST_RESULTS = 100, 8
_MOST_WORDS = 8
_FEW_ROWS, _MANY_ROWS = 40, 2000  # tried for a piece of text: alone, and with more to match
# How a name holds what was typed, and the points for that in its own name and in another.
_FITS = (("|{}|", 2.0, 0.8), ("|{} ", 1.2, -1.2), ("|{}", 0.3, -1.5), (" {}", -0.7, -3.0))
_AIRFIELDS = {  # their words, points and zoom
    "large": ("Airport", 6.0, 13),
    "medium": ("Airport", 4.7, 14),
    "small": ("Airfield", 3.2, 15),
    "heliport": ("Heliport", 2.4, 16),
    "seaplane": ("Seaplane base", 2.4, 15),
    "balloonport": ("Balloon site", 2.4, 15),
}
_ANY_AIRFIELD = {"airport", "airfield", "aerodrome"}
_SAME_WORDS = ({"st", "saint", "sankt"}, {"ste", "sainte"}, {"ft", "fort"}, {"mt", "mount"})
_OTHER_COUNTRY_NAMES = {
    "AE": "uae",
    "AT": "osterreich",
    "BR": "brasil",
    "CH": "schweiz|suisse",
    "CZ": "czech republic",
    "DE": "deutschland",
    "ES": "espana",
    "GB": "uk|great britain",
    "IT": "italia",
    "NL": "netherlands|holland",
    "TR": "turkiye",
    "US": "usa|united states of america",
}


@dataclass(frozen=True)
class Hit:
    name: str
    detail: str
    latitude: float
    longitude: float
    zoom: int  # of a web map that shows it well


Match = tuple[float, Callable[[int], Hit], int]  # its score, and what makes a hit of its row


def search(query: str) -> list[Hit]:
    """The best first."""
    if len(query) > LONGEST_QUERY:
        raise InputError(f"Search for {LONGEST_QUERY} characters at most.")
    if hit := _coordinates(query):
        return [hit]
    # What follows a comma may be a county or a province that is not known here.
    return _named(query) or (_named(query.partition(",")[0]) if "," in query else [])


def _named(query: str) -> list[Hit]:
    words = folded(re.sub(r"[\s|]+", " ", query)).split()[:_MOST_WORDS]
    if not words:
        return []
    matches = [*_airfields_by_code(words, query.isupper()), *_regions(" ".join(words))]
    for spelling in _spellings(words):
        matches += [*_towns(spelling), *_airfields(spelling)]
    matches.sort(key=lambda match: -match[0])
    best = list(dict.fromkeys((make, row) for _, make, row in matches))[:MOST_RESULTS]
    return [make(row) for make, row in best]


def _spellings(words: list[str]) -> list[list[str]]:
    for index, word in enumerate(words[:-1]):
        for same in _SAME_WORDS:
            if word in same:
                return [[*words[:index], other, *words[index + 1 :]] for other in sorted(same)]
    return [words]


def _coordinates(query: str) -> Hit | None:
    try:
        [(longitude, latitude)] = points_in(query)
    except (InputError, ValueError):
        if re.fullmatch(r"\s*[-+]?\d+\.\d+[\s,;]+[-+]?\d+\.\d+\s*", query):
            raise  # they are surely coordinates, so say what is wrong with them
        return None
    sides = ("S" if latitude < 0 else "N"), ("W" if longitude < 0 else "E")
    name = f"{abs(latitude):.5f}° {sides[0]}, {abs(longitude):.5f}° {sides[1]}"
    near = towns.name_near(latitude, longitude)
    return Hit(name, f"Coordinates · {near}" if near else "Coordinates", latitude, longitude, 15)


def _towns(words: list[str]) -> Iterator[Match]:
    """The last words may name a state or a country."""
    people, regions = towns.columns().people, towns.region_numbers()
    codes = extract.lines("towns", "region_codes")
    for length in range(len(words), 0, -1):
        name, where = " ".join(words[:length]), words[length:]
        fitting = [_region_points(where, code) for code in codes]
        if all(points is None for points in fitting):
            continue
        for pattern, *points_in_each in _FITS:
            for index, points in zip(_town_indices(), points_in_each, strict=True):
                for row in index.rows_with(
                    pattern.format(name), _MANY_ROWS if where else _FEW_ROWS
                ):
                    if (more := fitting[regions[row]]) is not None:
                        yield math.log10(people[row] + 100) + points + more, _town_hit, row


def _region_points(words: list[str], code: str) -> float | None:
    """None unless each word begins one of the region's. A whole word counts for more."""
    known = _region_words().get(code, set())
    if known.issuperset(words):
        return 0
    return -2 if all(any(each.startswith(word) for each in known) for word in words) else None


def _town_hit(row: int) -> Hit:
    town = towns.town(row)
    parts = [_place_in_words(towns.region_of_town(row))]
    if town.population:
        parts.append(f"{rounded(town.population, 2):,.0f} people")
    if city := _city_beside(row):
        parts.append(f"near {city}")
    zoom = 11 if town.population > 1e6 else 12 if town.population > 1e5 else 13
    return Hit(town.name, " · ".join(parts), town.latitude, town.longitude, zoom)


def _city_beside(row: int) -> str | None:
    """One that tells a small town from others of its name."""
    latitudes, longitudes, people = towns.columns()
    found, km = towns.indices_within(latitudes[row], longitudes[row], 60)
    pull = np.where(
        people[found] > max(10 * people[row], 20_000), people[found] / (km + 10) ** 2, 0
    )
    return towns.town(found[np.argmax(pull)]).name if pull.any() and people[row] < 50_000 else None


def _regions(name: str) -> Iterator[Match]:
    for pattern, points in (("|{}|", 0.5), ("|{}", -2.5)):
        for row in _region_index().rows_with(pattern.format(name), _FEW_ROWS):
            if people := towns.columns().people[_towns_of_region(row)].sum():
                yield math.log10(people) + points, _region_hit, row


def _towns_of_region(row: int) -> towns.Indices:
    codes = extract.lines("towns", "region_codes")
    is_within = np.array([codes[row] in (code, code[:2]) for code in codes])
    return np.flatnonzero(is_within[towns.region_numbers()])


def _region_hit(row: int) -> Hit:
    code, inside = extract.lines("towns", "region_codes")[row], _towns_of_region(row)
    latitudes, longitudes, _ = (column[inside] for column in towns.columns())
    longitudes = longitudes[0] + within_180(longitudes - longitudes[0])
    (south, north), (west, east) = np.percentile([latitudes, longitudes], [2, 98], axis=1).T
    zoom = int(np.clip(math.log2(500 / max(east - west, 1.5 * (north - south), 0.1)), 3, 11))
    detail = region_names()[code[:2]] if "-" in code else "Country"
    latitude, longitude = float(south + north) / 2, wrapped(float(west + east) / 2)
    return Hit(region_names()[code], detail, round(latitude, 3), round(longitude, 3), zoom)


def _airfields_by_code(words: list[str], is_in_capitals: bool) -> Iterator[Match]:
    code, *rest = words
    if _ANY_AIRFIELD.issuperset(rest):
        # The FAA's own codes of three letters are less known than IATA's.
        for index, points in zip(_code_indices(), (2.2, 1.2), strict=True):
            for row in index.rows_with(f"|{code}|", _FEW_ROWS):
                yield _airfield_points(row) + points + 4 * is_in_capitals, _airfield_hit, row


def _airfields(words: list[str]) -> Iterator[Match]:
    """Each word must begin one in its name, its town, its state or its country."""
    wanted = [word for word in words if word not in _ANY_AIRFIELD]
    if not wanted:
        return
    index, rows = _airfield_index()
    most = _FEW_ROWS * (10 if wanted[1:] else 1)
    for found in index.rows_with(f" {wanted[0]}", most):
        row, line = rows[found], index.line(found).replace("|", " ")
        others = [word for word in wanted if f" {word}" not in line]
        if (points := _region_points(others, _region_of_airfield(row, others))) is not None:
            points -= 0.8 * any(f" {word} " not in line for word in wanted if word not in others)
            points += 3 * (len(wanted) < len(words))
            yield _airfield_points(row) + points, _airfield_hit, row


def _region_of_airfield(row: int, words: list[str]) -> str:
    """Its country, or the nearest town's state where the words may name one."""
    country = airports.texts("country")[row]
    if not any(_names_a_state(country, word) for word in words):
        return country
    longitude, latitude = airports.table().points[row]
    found, km = towns.indices_within(latitude, longitude, 50)
    return towns.region_of_town(found[np.argmin(km)]) if len(found) else country


@lru_cache(maxsize=1024)
def _names_a_state(country: str, word: str) -> bool:
    known = _region_words()
    states = (known[code] - known[country] for code in known if code.startswith(f"{country}-"))
    return any(word in state for state in states)


def _airfield_points(row: int) -> float:
    listed = airports.table()
    points: float = _AIRFIELDS[airports.KINDS[listed.kind[row]]][1] + 0.4 * listed.is_scheduled[row]
    return points


def _airfield_hit(row: int) -> Hit:
    field = airports.airfield_at(row)
    kind, _, zoom = _AIRFIELDS[field.kind]
    codes = " / ".join(dict.fromkeys(filter(None, (field.code or field.local_code, field.iata))))
    where = ", ".join(filter(None, (field.town, region_names().get(field.country))))
    detail = " · ".join(filter(None, (kind, codes, where)))
    return Hit(field.name, detail, field.latitude, field.longitude, zoom)


def _place_in_words(code: str) -> str:
    return ", ".join(region_names()[each] for each in dict.fromkeys((code, code[:2])))


@cache
def _town_indices() -> tuple[NameIndex, NameIndex]:
    """By their own names, and by others."""
    own, others = (extract.text("towns", name) for name in ("names", "other_names"))
    return NameIndex(folded(own)), NameIndex(others)


@cache
def _region_index() -> NameIndex:
    lines = (
        f"{name}|{_OTHER_COUNTRY_NAMES.get(code, '')}" for code, name in region_names().items()
    )
    return NameIndex(folded("\n".join(lines)))


@cache
def _region_words() -> dict[str, set[str]]:
    def words(code: str) -> set[str]:
        text = f"{code} {_place_in_words(code)} {_OTHER_COUNTRY_NAMES.get(code[:2], '')}"
        return set(folded(text.replace("|", " ")).split())

    return {code: words(code) for code in region_names()}


@cache
def _code_indices() -> tuple[NameIndex, NameIndex]:
    """By ICAO's and IATA's codes, and by national ones."""
    both = map("|".join, zip(airports.texts("code"), airports.texts("iata"), strict=True))
    well_known, local = (folded("\n".join(each)) for each in (both, airports.texts("local_code")))
    return NameIndex(well_known), NameIndex(local)


@cache
def _airfield_index() -> tuple[NameIndex, list[int]]:
    """The largest first, with the row of each in the airfields' table."""
    listed, names, homes = airports.table(), airports.texts("name"), airports.texts("town")
    rows = np.lexsort((~listed.is_scheduled, listed.kind)).tolist()
    return NameIndex(folded("\n".join(f"| {names[row]} {homes[row]}" for row in rows))), rows
