"""The changes that take more than typing: another aircraft, and other shapes."""

from collections.abc import Mapping

from riskcalc.document import Document
from riskcalc.editor.filling import initial_values
from riskcalc.editor.values import FormValues, join
from riskcalc.editor.workspace.rows import flight_keys, has_only_flights, keys_in

Typed = Mapping[str, str]
UNTITLED = initial_values(Document)["name"]
# How it is flown, which stays when the aircraft is changed.
OF_THE_OPERATION = ("avoidance", "fleet_avoidance")
_SHAPE = ("size", "size.unit", "outline")
# A row with none of these is still as a new form began it. `isUnused` in calculator/presets.js
# lists the same fields of a traffic model.
_SIGNS_OF_USE = {
    "areas": ("size", "outline", "pedestrians.density", "structures.density"),
    "transient_aircraft": ("density", "mean_speed", "frontal_area", "occupants", "source"),
}


def blank_workspace() -> FormValues:
    kept = ("name", "target_fatality_rate", "sora_edition")
    return FormValues({name: initial_values(Document)[name] for name in kept})


def with_aircraft(values: FormValues, key: str, aircraft: Typed) -> FormValues:
    """Nothing of the one before stays: its failure rate and parachute were its own."""
    prefix = f"uas.{key}"
    kept = {n: t for n, t in values.under(prefix).items() if n.split(".")[0] in OF_THE_OPERATION}
    taken = {values.get(f"uas.{other}.name") for other in keys_in(values, "uas") if other != key}
    name = aircraft["name"]
    while name in taken:
        name += " (2)"
    own = _prefixed(prefix, {**aircraft, **kept, "name": name})
    # In place, since the order of the inputs is that of the rows.
    others = {n: t for n, t in values.typed.items() if n in own or not n.startswith(f"{prefix}.")}
    return FormValues(others | own)


def with_flights(values: FormValues, flights: Mapping[str, Typed | None], uas: str) -> FormValues:
    """Exactly these flights, by their keys. None keeps the shape that one has."""
    known = flight_keys(values)
    values = values.without(*(f"areas.{key}" for key in known if key not in flights))
    typed = dict(values.typed)
    for key, area in flights.items():
        if area is None:
            continue
        if key in known:
            fields = {name: area[name] for name in _SHAPE}
        else:
            fields = {"max_altitude.unit": "m", **area, "fleet.0.uas": uas, "flight.sources": ""}
        typed |= _prefixed(f"areas.{key}", fields)
    if not flight_keys(values := FormValues(typed)):
        return values
    values = _without_unused(values, "areas")
    return _without_unused(values, "transient_aircraft") if has_only_flights(values) else values


def _without_unused(values: FormValues, rows: str) -> FormValues:
    prefixes = (f"{rows}.{key}" for key in keys_in(values, rows))
    return values.without(
        *(p for p in prefixes if not any(values.get(join(p, f)) for f in _SIGNS_OF_USE[rows]))
    )


def _prefixed(prefix: str, typed: Typed) -> dict[str, str]:
    return {join(prefix, name): text for name, text in typed.items()}
