"""Read EUROCAE ED-269's geographical zones. Their successor, ED-318, is GeoJSON."""

from typing import Any

from core.geo.geodesy import circle_around
from core.geo.regions import Region, polygon_of, region_of
from core.geo.shapes.geojson import name_in
from core.geo.shapes.shape import ShapeFile

RADIUS_NOTE = (
    "A circle's radius was taken in metres, though its zone's heights are in feet. Check its size."
)


def zones_in(data: Any) -> list[Any]:
    """Empty unless it is ED-269. Publishers list the zones under several keys, or under none."""
    if isinstance(data, dict):
        lists = (value for key, value in data.items() if key.lower() in ("features", "uaszonelist"))
        data = next(lists, [data])
    return data if isinstance(data, list) and any(map(is_zone, data)) else []


def read_zones(zones: list[Any], found: ShapeFile) -> None:
    for zone in zones:
        if not is_zone(zone):  # such as the file's title
            found.left_out["Entries with no geometry"] += 1
            continue
        name, volumes = name_in(zone), volumes_of(zone)
        with found.reading(name):
            found.count_points(sum(map(_corner_count, volumes)))
            found.count_outlines(sum(map(_ring_count, volumes)))
            parts = [_ground(volume["horizontalProjection"], found).shape for volume in volumes]
            found.crossings.count_among(parts)
            found.add_region(name, region_of(parts))
        if any(is_circle(volume) and is_in_feet(volume) for volume in volumes):
            found.notes.append(RADIUS_NOTE)


def volumes_of(zone: dict[str, Any]) -> list[Any]:
    geometry = zone.get("geometry")
    return geometry if isinstance(geometry, list) else [geometry]


def is_zone(zone: Any) -> bool:
    return isinstance(zone, dict) and any(
        isinstance(volume, dict) and "horizontalProjection" in volume for volume in volumes_of(zone)
    )


def is_circle(volume: dict[str, Any]) -> bool:
    return str(volume["horizontalProjection"]["type"]).lower() == "circle"


def is_in_feet(volume: dict[str, Any]) -> bool:
    return str(volume.get("uomDimensions")).upper() == "FT"


def _corner_count(volume: dict[str, Any]) -> int:
    if is_circle(volume):
        return 128  # as it is drawn
    return sum(map(len, volume["horizontalProjection"]["coordinates"]))


def _ring_count(volume: dict[str, Any]) -> int:
    return 1 if is_circle(volume) else len(volume["horizontalProjection"]["coordinates"])


def _ground(projection: dict[str, Any], found: ShapeFile) -> Region:
    if str(projection["type"]).lower() != "circle":
        return region_of([polygon_of(projection["coordinates"], found.crossings)])
    return circle_around(projection["center"], projection["radius"])
