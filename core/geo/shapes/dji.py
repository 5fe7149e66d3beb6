"""Read DJI's WPML missions, from Pilot 2, FlightHub 2 and Fly.

A KMZ holds waylines.wpml, which is what the aircraft flies, and template.kml, from which that was
made. The template adds the launch, heights above the ground and a survey's outline.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from core.errors import InputError, quoted
from core.geo.geodesy import WGS84
from core.geo.shapes.kml import coordinates_in, polygons_in
from core.geo.shapes.shape import ShapeFile, check_mission_size
from core.geo.shapes.waypoints import HIGHEST_M, HOVERING_NOTE, Position

_HEIGHT_MODES = {"relativetostartpoint", "abovegroundlevel", "realtimefollowsurface"}
_FARTHEST_LAUNCH_M = 50_000  # beyond this, it was left over from another site
_NO_LAUNCH = "They are above sea level, and the mission has no take-off point."


class _Template(NamedTuple):
    """What one folder of a template says of heights."""

    is_above_launch_or_ground: bool = False
    survey_m: float | None = None  # above the ground that is surveyed
    follows_terrain: bool = False
    waypoints_m: dict[str, float | None] = {}  # by their index


def is_wpml(root: Element) -> bool:
    return any(root.find(f".//{tag}") is not None for tag in ("missionconfig", "executeheight"))


def read_wpml(documents: Sequence[Element], found: ShapeFile) -> None:
    """The one or two documents of a mission."""
    for root in documents:
        check_mission_size(len(root.findall("document/folder/placemark")))
    folders = [folder for root in documents for folder in root.findall("document/folder")]
    templates = [folder for folder in folders if _is_template(folder)]
    waylines = [folder for folder in folders if not _is_template(folder) and _waypoints(folder)]
    # The waylines' settings come last, and so win.
    ordered = sorted(documents, key=lambda root: root.find(".//executeheight") is not None)
    settings = Element("settings")
    settings.extend(
        {each.tag: each for root in ordered for each in root.findall(".//missionconfig/*")}.values()
    )
    flown = waylines or [folder for folder in templates if _waypoints(folder)]
    if flown:
        by_id = {_word(folder, "templateid"): _template(folder) for folder in templates}
        _add_flight(flown, by_id, settings, found)
    for folder in templates:
        _add_outlines(folder, found, is_flown=not waylines)


def _is_template(folder: Element) -> bool:
    """Some planners repeat the template's type in the waylines."""
    return folder.find("templatetype") is not None and folder.find(".//executeheight") is None


def _add_flight(
    folders: list[Element], templates: dict[str, _Template], settings: Element, found: ShapeFile
) -> None:
    """Several waylines are flown one after another."""
    transit_m_s = _number(settings, "globaltransitionalspeed")
    launch = _launch(settings, _place(_waypoints(folders[0])[0]))
    positions: list[Position] = []
    for folder in folders:
        template = templates.get(_word(folder, "templateid"), _Template())
        positions += _wayline(folder, template, launch.height_m if launch else None)
        positions[-1] = positions[-1]._replace(speed_m_s=transit_m_s)
        if any(each.text == "0" for each in folder.iter("usestraightline")):
            found.notes.append("Curved legs were taken as straight.")
        if folder.find(".//hovertime") is not None:
            found.notes.append(HOVERING_NOTE)
    is_unknown = any(each.height_m is None for each in positions)
    is_absolute = any(_mode(folder) in ("wgs84", "egm96") for folder in folders)
    if not launch:
        found.notes.append(
            "The mission does not say where it takes off, so the flights to and from it are "
            "left out."
        )
    start, end = _start(positions[0], launch, settings), _end(positions, launch, settings)
    why_unknown = _NO_LAUNCH if is_unknown and is_absolute else ""
    found.add_flight(None, [*start, *positions, *end], why_unknown)


def _wayline(folder: Element, template: _Template, launch_m: float | None) -> list[Position]:
    mode, usual_m_s = _mode(folder), _number(folder, "autoflightspeed")
    positions = []
    for waypoint in _waypoints(folder):
        own_m_s = None if _is_on(waypoint, "useglobalspeed") else _number(waypoint, "waypointspeed")
        height_m = _height_m(waypoint, mode, template, launch_m)
        positions.append(Position(*_place(waypoint), height_m, own_m_s or usual_m_s))
    return positions


def _height_m(
    waypoint: Element, mode: str, template: _Template, launch_m: float | None
) -> float | None:
    """`launch_m` is above the ellipsoid, as are the heights of a wayline in the mode WGS84."""
    flown_m = _number(waypoint, "executeheight")
    asked_m = template.survey_m or template.waypoints_m.get(_word(waypoint, "index"))
    if template.follows_terrain and asked_m is not None:
        return asked_m
    if flown_m is not None and mode in _HEIGHT_MODES:
        return max(flown_m, template.survey_m or -math.inf)  # the site may lie below the launch
    if template.is_above_launch_or_ground and asked_m is not None:
        return asked_m
    ellipsoid_m = flown_m if mode == "wgs84" else _number(waypoint, "ellipsoidheight")
    if ellipsoid_m is None or launch_m is None or mode not in ("wgs84", "egm96"):
        return template.survey_m
    return max(ellipsoid_m - launch_m, template.survey_m or -math.inf)


def _template(folder: Element) -> _Template:
    is_relative = _mode(folder) in _HEIGHT_MODES
    if _word(folder, "templatetype") == "waypoint":
        usual_m = _number(folder, "globalheight")
        heights_m = {
            _word(each, "index"): (
                usual_m if _is_on(each, "useglobalheight") else _number(each, "height")
            )
            for each in _waypoints(folder)
        }
        return _Template(is_relative, None, _mode(folder) == "abovegroundlevel", heights_m)
    above_surface_m = _number(folder, ".//surfacerelativeheight")
    if _is_on(folder, ".//surfacefollowmodeenable") and above_surface_m:
        return _Template(True, above_surface_m, follows_terrain=True)
    stated_m = [_number(folder, ".//globalshootheight")]
    if is_relative:
        stated_m.append(_number(folder, "placemark/height"))
    return _Template(is_relative, max(filter(None, stated_m), default=None))


def _launch(settings: Element, first: tuple[float, float]) -> Position | None:
    """Its height is above the ellipsoid. Unlike a waypoint, it puts latitude first."""
    try:
        latitude, longitude, height_m = map(float, _word(settings, "takeoffrefpoint").split(","))
    except ValueError:
        return None
    if not WGS84.inv(longitude, latitude, *first)[2] <= _FARTHEST_LAUNCH_M:
        return None
    return Position(longitude, latitude, height_m or None)


def _start(first: Position, launch: Position | None, settings: Element) -> list[Position]:
    """It climbs to its safe height, or to the first waypoint's, and then flies level."""
    transit = _at_least(first, _number(settings, "takeoffsecurityheight"))
    transit = transit._replace(speed_m_s=_number(settings, "globaltransitionalspeed"))
    overhead = [] if transit.height_m == first.height_m else [transit]
    if not launch:
        return overhead
    above_launch = transit._replace(longitude=launch.longitude, latitude=launch.latitude)
    return [above_launch._replace(height_m=0), above_launch, *overhead]


def _end(positions: list[Position], launch: Position | None, settings: Element) -> list[Position]:
    last = positions[-1]
    match _word(settings, "finishaction"):
        case "gotofirstwaypoint":
            return [positions[0]]
        case "autoland":
            return [last._replace(height_m=0)]
        case "gohome":
            returning = _at_least(last, _number(settings, "globalrthheight"))
            climb = [] if returning == last else [returning]
            if not launch:
                return climb
            above_launch = launch._replace(height_m=returning.height_m)
            return [*climb, above_launch, launch._replace(height_m=0)]
        case _:
            return []


def _at_least(position: Position, height_m: float | None) -> Position:
    if position.height_m is None or height_m is None:
        return position
    return position._replace(height_m=max(position.height_m, height_m))


def _add_outlines(folder: Element, found: ShapeFile, is_flown: bool) -> None:
    """Without waylines, the outline or a strip's middle line is all that there is to go on."""
    before = len(found.shapes)
    for placemark in folder.findall("placemark"):
        with found.reading("Survey outline"):
            polygons = polygons_in(placemark)
            lines = [coordinates_in(line) for line in placemark.iter("linestring")]
        if polygons:
            found.add_polygons("Survey outline", polygons, is_flown)
        for line in lines if is_flown else []:
            found.add_route("Middle of the strip", line)
    for shape in found.shapes[before:] if is_flown else []:
        height_m = _template(folder).survey_m
        shape.height_m = height_m if height_m and 0 < height_m <= HIGHEST_M else None
        shape.cautions.append(
            "The mission has no waylines, so this is only what it surveys. The aircraft flies "
            "beyond it. Export the whole KMZ from DJI Pilot 2 or FlightHub."
        )
        if shape.height_m is None:
            shape.cautions.append("Its height cannot be known. Give the highest height yourself.")


def _waypoints(folder: Element) -> list[Element]:
    points = [each for each in folder.findall("placemark") if each.find("point") is not None]
    return sorted(points, key=lambda each: _number(each, "index") or 0)


def _place(waypoint: Element) -> tuple[float, float]:
    points = [point for each in waypoint.findall("point") for point in coordinates_in(each)]
    if len(points) != 1:
        raise InputError(f"Waypoint {quoted(_word(waypoint, 'index'))} does not have one place.")
    return points[0][0], points[0][1]


def _mode(folder: Element) -> str:
    return _word(folder, "executeheightmode") or _word(folder, ".//heightmode")


def _word(parent: Element, path: str) -> str:
    return parent.findtext(path, "").strip().lower()


def _is_on(parent: Element, path: str) -> bool:
    return _word(parent, path) in ("1", "true")


def _number(parent: Element, path: str) -> float | None:
    if not (text := _word(parent, path)):
        return None
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise InputError(f"{quoted(text)}, its {path.rpartition('/')[2]}, is no number.") from None
