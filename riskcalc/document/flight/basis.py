"""The inputs that a planned flight's measurements depend on, and whether they still hold."""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

from core.quantities.units import Quantity
from riskcalc.document.area import Area
from riskcalc.document.flight.records import Basis
from riskcalc.document.provenance import is_as_applied
from riskcalc.document.schema import Document
from riskcalc.document.sora.inputs import planned_distances
from riskcalc.document.specs import Path

_OF_BOTH = ("area.outline", "area.max_altitude", "area.flight.legs")
DEPENDS_ON = {
    "ground": (
        *_OF_BOTH,
        "area.flight.sources.population",
        "uas.kind",
        "uas.mass",
        "uas.wingspan",
        "uas.frontal_area",
        "uas.drag_coefficient",
        "uas.mean_speed",
        "uas.glide_angle",
        "uas.endurance",
        "uas.parachute.delay",
        "uas.parachute.sink",
        "conditions.wind",
        "conditions.wind_from",
        "conditions.sheltering",
    ),
    "air": (
        *_OF_BOTH,
        "area.min_altitude",
        "area.flight.ground_elevation",
        "area.flight.sources.traffic",
        "area.flight.sources.terrain",
        "conditions.hours",
    ),
    "airspace": (
        "area.outline",
        "area.max_altitude",
        "area.min_altitude",
        "area.flight.ground_elevation",
        "area.flight.sources.terrain",
    ),
}
_OPTIONAL = ("airspace",)  # without it, the result says that it is unknown


def basis_of(document: Document, area: Area, measurement: str) -> Basis:
    """`measurement` is a key of DEPENDS_ON."""
    return {name: _plain(_value(document, area, name)) for name in DEPENDS_ON[measurement]}


def outdated(document: Document) -> Iterator[tuple[int, str, Path]]:
    """Each measurement that is missing or no longer holds: its area, its name and the cause."""
    for index, area in enumerate(document.areas):
        for measurement in DEPENDS_ON if area.flight else ():
            if not (record := getattr(area.flight, measurement)):
                if measurement not in _OPTIONAL:
                    yield index, measurement, ("areas", index, "flight", measurement)
                continue
            now = basis_of(document, area, measurement)
            if changed := [name for name in now if not _is_same(now[name], record.basis.get(name))]:
                yield index, measurement, path_of(document, index, changed[0])


def sora_basis(document: Document, area: Area) -> Basis:
    """SORA's volumes, and the data that the flight itself was measured in."""
    assert area.flight
    ground, airspace = area.flight.ground, area.flight.airspace
    people, zones = ground and ground.data, airspace.data if airspace else ()
    far = planned_distances(document, area)
    basis = {
        "outline": _value(document, area, "area.outline"),
        **far._asdict(),
        "ground_elevation": area.flight.ground_elevation,
        "terrain": _value(document, area, "area.flight.sources.terrain"),
        "population": people and f"{people.dataset_id} {people.dataset_version}",
        "airspace": zones and f"{len(zones)} {max(each.updated.timestamp() for each in zones)}",
    }
    return {name: _plain(value or None) for name, value in basis.items()}


def has_current_sora_data(document: Document, area: Area) -> bool:
    if not (area.sora and area.flight and (record := area.flight.sora_data)):
        return False
    now = sora_basis(document, area)
    return all(_is_same(now[name], record.basis.get(name)) for name in now)


def path_of(document: Document, index: int, name: str) -> Path:
    """Where an input of a basis is in the document, for the area at this index."""
    whose, *fields = name.split(".")
    if whose == "uas":
        return "uas", document.uas.index(document.flown_in(document.areas[index])), *fields
    if "sources" in fields:
        return "areas", index, "flight", "sources"
    return ("areas", index, *fields) if whose == "area" else (whose, *fields)


def _value(document: Document, area: Area, name: str) -> Any:
    whose, *fields = name.split(".")
    value: Any = {"area": area, "uas": document.flown_in(area), "conditions": document.conditions}[
        whose
    ]
    for field in fields:
        value = None if value is None else getattr(value, field)
    if name == "area.outline":
        shape = [value.polygons, value.leg and value.leg.line]
        if value.leg and value.leg.waypoints:
            shape.append(value.leg.waypoints)
        return hashlib.sha256(json.dumps(shape).encode()).hexdigest()[:16]
    return value


def _plain(value: Any) -> float | str | None:
    if isinstance(value, Quantity):
        return value.si
    return value if value is None else float(value) if isinstance(value, float) else str(value)


def _is_same(now: Any, then: Any) -> bool:
    are_numbers = isinstance(now, float) and isinstance(then, float)
    return is_as_applied(now, then) if are_numbers else bool(now == then)
