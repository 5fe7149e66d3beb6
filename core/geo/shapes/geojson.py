"""Read GeoJSON. A point with a radius is a circle, as map editors and ED-318 write them."""

import re
from collections.abc import Iterator
from typing import Any

from core.errors import InputError, quoted
from core.files.json_text import lower_keys
from core.geo.shapes.figures import Area, Circle, Figure, Line, Marker, add_figures
from core.geo.shapes.shape import ShapeFile

# WGS 84, and the datums that are within a metre or two of it.
_IN_DEGREES = re.compile(r"(CRS:?84|\b(4326|4979|4269|4258|4283|7844))$", re.IGNORECASE)


def read_geojson(node: Any, found: ShapeFile, properties: dict[str, Any] | None = None) -> None:
    add_figures(_figures(node, properties or {}), found)


def name_in(properties: dict[str, Any]) -> Any:
    name = properties.get("name") or properties.get("title") or properties.get("identifier")
    if isinstance(name, list) and isinstance(name[0], dict):  # ED-318 has one for each language
        english = (each for each in name if str(each.get("lang")).lower().startswith("en"))
        return next(english, name[0]).get("text")
    return name


def _figures(node: Any, properties: dict[str, Any]) -> Iterator[Figure]:
    node = lower_keys(node)
    check_reference_system(node)
    match str(node["type"]).lower():
        case "featurecollection" | "geometrycollection":
            for child in node.get("features") or node.get("geometries") or []:
                yield from _figures(child, properties)
        case "feature" if node.get("geometry"):
            yield from _figures(node["geometry"], lower_keys(node.get("properties") or {}))
        case _:
            yield from _geometry(node, properties)


def _geometry(node: dict[str, Any], properties: dict[str, Any]) -> list[Figure]:
    name = name_in(properties)
    coordinates: Any = node.get("coordinates")
    match str(node["type"]).lower():
        case "polygon":
            return [Area(name, [coordinates])]
        case "multipolygon":
            return [Area(name, coordinates)]
        case "linestring":
            return [Line(name, coordinates)]
        case "multilinestring":
            return [Line(name, line) for line in coordinates]
        case "point" if isinstance(node.get("extent"), dict):
            return [Circle(name, coordinates, lower_keys(node["extent"]).get("radius"))]
        case "point" if isinstance(properties.get("radius"), int | float):
            return [Circle(name, coordinates, properties["radius"])]
        case "point":
            return [Marker(lambda: [coordinates])]
        case "multipoint" | "feature":
            return [Marker(lambda: coordinates or ())]
        case _:
            raise InputError(f"{quoted(node['type'])} is not a type of GeoJSON.")


def check_reference_system(node: dict[str, Any]) -> None:
    system = (node.get("crs") or {}).get("properties", {}).get("name")
    if system and not _IN_DEGREES.search(system):
        raise InputError(
            f"It is in {quoted(system)}, which is projected or on another datum. Save it again in "
            "WGS 84 longitude and latitude (EPSG:4326)."
        )
