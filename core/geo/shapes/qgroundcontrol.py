"""Read QGroundControl's .plan. It puts latitude before longitude."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from core.errors import InputError, quoted
from core.geo.regions import Point
from core.geo.shapes.curves import lap_around
from core.geo.shapes.fences import Zone, add_fence
from core.geo.shapes.mavlink import (
    ABOVE_GROUND,
    ABOVE_LAUNCH,
    ABOVE_SEA,
    LAND,
    LOITER_TO_ALTITUDE,
    WAYPOINT,
    Item,
    add_mission,
)
from core.geo.shapes.shape import ShapeFile, check_mission_size

Entry = dict[str, Any]

# In this mode it saves altitudes above sea level, and keeps the height that was asked for beside.
_CALCULATED_ABOVE_TERRAIN = 3
_MOST_LAYERS = 1000
_MOST_STRUCTURE_CORNERS = 600  # the work of a lap grows with the square of their number


def read_plan(plan: Entry, found: ShapeFile) -> None:
    entries, home = plan["mission"]["items"], plan["mission"].get("plannedHomePosition")
    check_mission_size(len(entries))
    if sum(len(e["polygon"]) for e in entries if _is_structure_scan(e)) > _MOST_STRUCTURE_CORNERS:
        raise InputError(f"Its structures have more than {_MOST_STRUCTURE_CORNERS} corners.")
    if entries:
        items = (item for entry in entries for item in _items(entry))
        add_mission(_at(home, ABOVE_SEA) if home else None, items, found)
    for entry in entries:
        if entry.get("polygon"):
            name = "Structure" if _is_structure_scan(entry) else "Survey outline"
            found.add_polygons(name, [[_longitude_first(entry["polygon"])]], is_flown=False)
    with found.reading("Geofence"):
        zones = _zones(plan.get("geoFence") or {})
    add_fence(zones, found, is_flown=not entries)
    if rally_points := (plan.get("rallyPoints") or {}).get("points"):
        found.left_out["Rally points"] += len(rally_points)


def _items(entry: Entry) -> Iterator[Item]:
    if entry.get("type") != "ComplexItem":
        is_calculated = entry.get("AltitudeMode") == _CALCULATED_ABOVE_TERRAIN
        yield _simple(entry, entry.get("Altitude") if is_calculated else None)
    elif entry.get("TransectStyleComplexItem", {}).get("Items"):
        yield from _survey(entry["TransectStyleComplexItem"])
    elif "landCoordinate" in entry:
        yield from _landing(entry)
    elif _is_structure_scan(entry):
        yield from _structure_scan(entry)
    else:
        raise InputError(
            f"The path of its {quoted(entry.get('complexItemType'))} pattern is not in the file. "
            "Save the plan again from a current QGroundControl."
        )


def _simple(entry: Entry, above_ground_m: Any) -> Item:
    parameters = tuple(map(_number, entry["params"][:4]))
    latitude, longitude, altitude_m = map(_number, entry.get("coordinate") or entry["params"][4:])
    command, frame = float(entry["command"]), _number(entry.get("frame"))
    if above_ground_m is not None and frame == ABOVE_SEA:
        altitude_m, frame = _number(above_ground_m), ABOVE_GROUND
    return Item(command, latitude, longitude, altitude_m, frame, parameters, entry.get("doJumpId"))


def _survey(transects: Entry) -> Iterator[Item]:
    """Or a corridor scan. Older plans say FollowTerrain."""
    camera = transects.get("CameraCalc", {})
    follows = camera.get("DistanceMode") == _CALCULATED_ABOVE_TERRAIN or transects.get(
        "FollowTerrain"
    )
    for entry in transects["Items"]:
        yield _simple(entry, camera.get("DistanceToSurface") if follows else None)


def _landing(entry: Entry) -> Iterator[Item]:
    is_relative = entry.get("altitudesAreRelative", entry.get("loiterAltitudeRelative", True))
    approach = _at(
        entry.get("landingApproachCoordinate") or entry["loiterCoordinate"],
        ABOVE_LAUNCH if is_relative else ABOVE_SEA,
    )
    if entry.get("useLoiterToAlt", True):
        radius_m = _number(entry.get("loiterRadius"))
        radius_m *= 1 if entry.get("loiterClockwise", True) else -1
        approach = approach._replace(command=LOITER_TO_ALTITUDE, parameters=(0, radius_m, 0, 0))
    yield approach
    yield _at(entry["landCoordinate"], ABOVE_LAUNCH)._replace(command=LAND)


def _is_structure_scan(entry: Entry) -> bool:
    return entry.get("complexItemType") == "StructureScan"


def _structure_scan(entry: Entry) -> Iterator[Item]:
    """A lap for each layer, outside the polygon, which is the structure itself."""
    camera = entry["CameraCalc"]
    lap = lap_around(_longitude_first(entry["polygon"]), camera["DistanceToSurface"]).tolist()
    frame = ABOVE_LAUNCH if entry.get("altitudeRelative", True) else ABOVE_SEA
    entrance = [(lap[:1], entry["EntranceAltitude"])] if "EntranceAltitude" in entry else []
    layers = [(lap, altitude_m) for altitude_m in _layer_altitudes_m(entry)]
    for points, altitude_m in [*entrance, *layers, *entrance]:
        yield from (_at((y, x, altitude_m), frame) for x, y in points)


def _layer_altitudes_m(scan: Entry) -> list[float]:
    if not 1 <= scan["Layers"] <= _MOST_LAYERS:
        raise InputError(f"A structure scan must have from 1 to {_MOST_LAYERS:,} layers.")
    layer_m = _number(scan["CameraCalc"].get("AdjustedFootprintFrontal"))
    layers = range(int(scan["Layers"]))
    if "ScanBottomAlt" not in scan:  # version 2
        return [_number(scan.get("Altitude")) + layer * layer_m for layer in layers]
    if scan.get("StartFromTop"):
        return [scan["StructureHeight"] - (layer + 0.5) * layer_m for layer in layers]
    return [scan["ScanBottomAlt"] + (layer + 0.5) * layer_m for layer in layers]


def _zones(fence: Entry) -> list[Zone]:
    zones = [Zone(True, _longitude_first(fence["polygon"]))] if fence.get("polygon") else []  # v1
    for each in fence.get("polygons", []):
        zones.append(Zone(bool(each.get("inclusion", True)), _longitude_first(each["polygon"])))
    for each in fence.get("circles", []):
        centre, radius_m = _longitude_first([each["circle"]["center"]]), each["circle"]["radius"]
        zones.append(Zone(bool(each.get("inclusion", True)), centre, float(radius_m)))
    return zones


def _at(coordinate: Sequence[Any], frame: int) -> Item:
    latitude, longitude, altitude_m = map(_number, [*coordinate, None][:3])
    return Item(WAYPOINT, latitude, longitude, altitude_m, frame)


def _number(value: Any) -> float:
    return math.nan if value is None else float(value)


def _longitude_first(coordinates: Sequence[Sequence[float]]) -> list[Point]:
    return [(point[1], point[0]) for point in coordinates]
