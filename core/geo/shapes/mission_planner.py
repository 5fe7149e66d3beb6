"""Read Mission Planner's .waypoints: a mission, a fence or both. Row 0 is home."""

import re
from collections.abc import Iterator
from itertools import islice

from core.errors import InputError
from core.geo.shapes.fences import Zone, add_fence
from core.geo.shapes.mavlink import ABOVE_SEA, WAYPOINT, Item, add_mission
from core.geo.shapes.shape import MAX_MISSION_ITEMS, ShapeFile, check_mission_size, degrees

_FENCE_RETURN, _RALLY_POINT = 5000, 5100
# For each command of a fence, whether it keeps the aircraft in.
_CORNERS, _CIRCLES = {5001: True, 5002: False}, {5003: True, 5004: False}
_FENCE = {*_CORNERS, *_CIRCLES}
_MOST_LINE_ENDS = 4 * MAX_MISSION_ITEMS


def read_waypoints(text: str, found: ShapeFile) -> None:
    items = list(islice(_items(text), MAX_MISSION_ITEMS + 1))
    check_mission_size(len(items))
    home = items.pop(0) if items and _is_home(items[0]) else None
    fence = [item for item in items if item.command in _FENCE]
    flown = [item for item in items if item.command not in {*_FENCE, _FENCE_RETURN, _RALLY_POINT}]
    # One lone waypoint beside a fence is its home row, in another frame.
    if is_mission := len(flown) > (0 if home or not fence else 1):
        add_mission(home, flown, found)
    add_fence(list(_zones(iter(fence))), found, is_flown=not is_mission)
    if rally_points := sum(item.command == _RALLY_POINT for item in items):
        found.left_out["Rally points"] += rally_points


def _is_home(item: Item) -> bool:
    return (item.number, item.command, item.frame) == (0, WAYPOINT, ABOVE_SEA)


def _items(text: str) -> Iterator[Item]:
    if text.count("\n") + text.count("\r") > _MOST_LINE_ENDS:
        raise InputError(
            f"It has far more lines than the {MAX_MISSION_ITEMS:,} items of a mission."
        )
    for row, line in enumerate(text.splitlines(), start=1):
        cells = _cells(line)
        if not cells or cells[0].upper().startswith(("QGC", "#")):
            continue
        try:
            if len(cells) != 12:
                raise InputError(f"It has {len(cells)} values, and a mission item has 12.")
            number, _, frame, command, *parameters, y, x, up_m = map(degrees, cells[:11])
        except InputError as error:
            raise InputError(f"Line {row}: {error}") from None
        yield Item(command, y, x, up_m, frame, tuple(parameters), number)


def _cells(line: str) -> list[str]:
    """Tabs are the rule. A spreadsheet may have put other separators, or decimal commas."""
    line = line.replace('"', "").strip(" \t;,")
    separator = r"[\s;]+" if re.search(r"[\t;]|\d \d", line) else r"[\s,]+"
    return re.split(separator, line) if line else []


def _zones(items: Iterator[Item]) -> Iterator[Zone]:
    """The first parameter is a circle's radius, or how many corners a polygon has."""
    for first in items:
        size = first.parameters[0]
        if first.command in _CIRCLES:
            yield Zone(_CIRCLES[int(first.command)], [(first.longitude, first.latitude)], size)
            continue
        corners = [first, *islice(items, int(size) - 1 if 1 <= size < 1e6 else 0)]
        if len(corners) != size or any(each.command != first.command for each in corners):
            raise InputError(
                f"The fence that starts at item {first.number:g} does not have the {size:g} "
                "corners that it states."
            )
        yield Zone(_CORNERS[int(first.command)], [(c.longitude, c.latitude) for c in corners])
