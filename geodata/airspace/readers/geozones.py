"""Read Europe's geographical zones for drones, in EUROCAE ED-269 and ED-318. They have no class."""

from typing import Any

from core.files.json_text import lower_keys
from core.geo.shapes import ed269
from core.geo.shapes.geojson import name_in
from geodata.airspace.limits import Limit
from geodata.airspace.readers.airspace_file import AirspaceFile
from geodata.airspace.readers.heights import limit_of
from geodata.airspace.readers.outlines import disc, enclosed, shapes_of

FORMATS = ED_269, ED_318 = ("ED-269", "ED-318")
_KINDS = {
    "PROHIBITED": "uas_prohibited",
    "REQ_AUTHORISATION": "uas_authorisation",
    "REQ_AUTHORIZATION": "uas_authorisation",
    "CONDITIONAL": "uas_conditional",
    "USPACE": "u_space",
    "NO_RESTRICTION": "uas_open",
}


def is_ed269(fields: dict[str, Any], geometry: Any) -> bool:
    return ed269.is_zone({"geometry": geometry})


def read_ed269(fields: dict[str, Any], geometry: Any, found: AirspaceFile) -> None:
    for volume in ed269.volumes_of({"geometry": geometry}) or [None]:
        shapes, projection = [], volume and volume["horizontalProjection"]
        if projection and ed269.is_circle(volume):
            shapes = disc(projection["center"], projection["radius"], found)
            if ed269.is_in_feet(volume) and ed269.RADIUS_NOTE not in found.notes:
                found.notes.append(ed269.RADIUS_NOTE)
        elif projection:
            shapes = enclosed(projection["coordinates"], found)
        layer = lower_keys(volume or {})
        limits = _limits(layer, layer.get("uomdimensions"), "limit", "verticalreference")
        kind = _kind(fields.get("restriction"))
        found.add(name_in(fields), shapes, limits, kind, times=_times(fields.get("applicability")))


def is_ed318(fields: dict[str, Any], geometry: Any) -> bool:
    has_layer = isinstance(geometry, dict) and "layer" in geometry
    return has_layer or str(fields.get("type")).strip().upper() in _KINDS


def read_ed318(fields: dict[str, Any], geometry: Any, found: AirspaceFile) -> None:
    """A zone of several layers is a collection of geometries, each with its own."""
    whole = lower_keys(geometry or {})
    for part in whole.get("geometries") or [whole]:
        layer = lower_keys(lower_keys(part).get("layer") or whole.get("layer") or {})
        found.add(
            name_in(fields),
            shapes_of(part, found),
            _limits(layer, layer.get("uom") or "m", "", "reference"),
            _kind(fields.get("type")),
            times=_times(fields.get("limitedapplicability")),
        )


def _limits(layer: dict[str, Any], unit: Any, value: str, reference: str) -> tuple[Limit, Limit]:
    """`value` and `reference` are how their keys end."""
    floor, ceiling = (
        limit_of(layer.get(side + value), unit, layer.get(side + reference))
        for side in ("lower", "upper")
    )
    return floor, ceiling


def _kind(restriction: Any) -> str:
    return _KINDS.get(str(restriction).strip().upper(), "uas_unstated")


def _times(periods: Any) -> str:
    said = []
    for period in periods if isinstance(periods, list) else [periods]:
        if not isinstance(period, dict) or str(period.get("permanent")).upper() == "YES":
            return ""
        ends = {"from": period.get("startDateTime"), "until": period.get("endDateTime")}
        words = [f"{word} {str(time)[:10]}" for word, time in ends.items() if time]
        if period.get("schedule") or period.get("dailyPeriod"):
            words.append("at set hours")
        said.append(" ".join(words))
    return ", ".join(filter(None, said))
