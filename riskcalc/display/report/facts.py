"""Who flies what, where and when."""

from dataclasses import dataclass

from core.quantities.formatting import distance, figure
from core.wording import capitalised
from geodata.places.towns import name_near
from riskcalc.display.names import few, route_of
from riskcalc.document import Document
from riskcalc.document.aircraft import UasType
from riskcalc.document.area import Area
from riskcalc.document.flight.conditions import ALL_HOURS
from riskcalc.results import Result

MOST_PLACES_NAMED = 8  # each is a search of the gazetteer
_KINDS = {"fixed_wing": "fixed wing", "rotary": "rotorcraft", "vtol": "VTOL"}


@dataclass(frozen=True)
class Fact:
    label: str
    value: str  # blank if it is not stated
    detail: str


def facts(document: Document, result: Result, author: str = "") -> list[Fact]:
    """`author` is the name that the owner's profile gives, and never an email address."""
    prepared = f"Prepared by {author} (self-declared)" if author else ""
    return [
        Fact("Who", document.operator, prepared),
        _what(document),
        Fact("Where", _places(document), _extent(document)),
        Fact("When", document.dates, _times(document, result)),
    ]


def _what(document: Document) -> Fact:
    names = dict.fromkeys(entry.uas for area in document.areas for entry in area.fleet)
    first, *others = flown = [document.uas_named(name) for name in names]
    detail = _aircraft(first)
    if others:
        detail = f"{len(flown)} types, of up to {distance(max(u.wingspan.si for u in flown))} span"
    if (aloft := max(sum(entry.count for entry in area.fleet) for area in document.areas)) > 1:
        detail += f", up to {figure(aloft)} aloft"
    return Fact("What", few(names, 2), detail)


def _aircraft(uas: UasType) -> str:
    traits = (
        _KINDS.get(uas.kind or ""),
        f"{figure(uas.mass.si)} kg" if uas.mass else "",
        f"{distance(uas.wingspan.si)} span",
        f"{figure(uas.mean_speed.si, 2)} m/s",
        "parachute" if uas.parachute else "",
    )
    return capitalised(", ".join(filter(None, traits)))


def _places(document: Document) -> str:
    groups: dict[str, list[Area]] = {}  # a route that is cut into areas is one thing
    for area in document.areas:
        if area.place:
            groups.setdefault(route_of(area.name), []).append(area)
    names = [_place(areas) for areas in list(groups.values())[:MOST_PLACES_NAMED]]
    if len(groups) > len(names):
        return capitalised(f"{names[0]}, and elsewhere")
    return capitalised(few(names, 2, "; "))


def _place(areas: list[Area]) -> str:
    legs = [area.outline.leg for area in areas if area.outline and area.outline.leg]
    if not legs:
        assert areas[0].place
        return _name(*areas[0].place.centre)
    start, end = _name(*legs[0].line[0][::-1]), _name(*legs[-1].line[-1][::-1])
    return start if start == end else f"{start} to {end}"


def _name(latitude: float, longitude: float) -> str:
    return name_near(latitude, longitude) or f"{latitude:.3f}°, {longitude:.3f}°"


def _extent(document: Document) -> str:
    areas = document.areas
    lengths_m = [area.outline.length_m if area.outline else 0 for area in areas]
    size_m2 = sum(
        area.size.si for area, length_m in zip(areas, lengths_m, strict=True) if not length_m
    )
    parts = [f"{distance(sum(lengths_m))} of route"] if any(lengths_m) else []
    if size_m2:
        parts.append(f"{figure(size_m2 / 1e6)} km²")
    top = distance(max(area.max_altitude.si for area in areas))
    above = "above ground" if all(area.flight for area in areas) else "high"
    unplaced = few((f"“{area.name}”" for area in areas if not area.place), 2)
    extent = f"{' and '.join(parts)}, up to {top} {above}"
    if _is_assumed(document, "max_altitude"):
        extent += " (height assumed)"
    return f"{extent}. No outline for {unplaced}" if unplaced else extent


def _times(document: Document, result: Result) -> str:
    hours = result.total.flight_hours
    flown = f"{figure(hours)} flight hour{'' if hours == 1 else 's'}"
    if not document.conditions:
        return flown
    if _is_assumed(document, "flight_hours"):
        if len(document.areas) == 1:
            flown = f"one flight of {figure(hours * 60, 2)} min"
        flown += " (assumed)"
    of_day = "Any hour"
    if document.conditions.hours != ALL_HOURS:
        of_day = "{:0>2}:00 to {:0>2}:00 local time".format(*document.conditions.hours.split("-"))
    return f"{of_day}{' (assumed)' if _is_assumed(document, 'hours') else ''}; {flown}"


def _is_assumed(document: Document, field: str) -> bool:
    return any(path[-1] == field for path in document.assumptions())
