"""Read a list of points: pasted, in a text file, or Mission Planner's .poly and .fen."""

import re

from core.errors import InputError
from core.geo.regions import Point
from core.geo.shapes.angles import points_in
from core.geo.shapes.shape import ShapeFile

_MOST_POINTS, _LONGEST_LINE = 20_000, 20_000
_DECIMAL = r"[-+]?\d{1,3}\.\d+"
_GAP = r"[\s,;]+"
# "A:", "WP1" or "Point 2," but not the N of "N 52.3"; or "3." or "3)".
_LABEL = re.compile(
    r"(?![NSEW] ?\d|(?:north|south|east|west) \d)[^\W\d_]+(?: [^\W\d_]+){0,5}"
    r"(?:\d+| \d+(?=[:.)]\s|[\t;]|, ))?[\s:.),;=]+|\d+(?:[.):]\s+|\t(?=.*\t))",
    re.IGNORECASE,
)
_AXIS_WORDS = re.compile(r"lat[a-z]*[\s:=]+([^a-z]+)(?:lon|lng)[a-z]*[\s:=]+", re.IGNORECASE)
_NUMBERED = re.compile(rf"\d+{_GAP}({_DECIMAL}{_GAP}{_DECIMAL})")
_WITH_HEIGHT = re.compile(rf"({_DECIMAL}{_GAP}{_DECIMAL}){_GAP}-?[\d.]+ ?(?:m|ft)?")
_LONGITUDE_FIRST = re.compile(r"\b(lon|lng).*\blat|^\W*x\W+y\b", re.IGNORECASE)
_LIKE_A_POINT = re.compile(
    r"^\W*\d|\d[.,]\d+[\s,;]+-?\d+[.,]\d|(?<![\d.])\d{1,3}\.\d{3}|°|\d[NS]|\b[NS] ?\d"
)
_SAVED_BY_A_PLANNER = re.compile(r"\s*#\s*saved by", re.IGNORECASE)


def has_points(head: str) -> bool:
    """Whether the start of a file has two points or more, and so is meant as such a list."""
    count = 0
    for line in head.splitlines()[:50]:
        try:
            count += len(_points_on(line.strip()[:_LONGEST_LINE], False, ShapeFile()))
        except InputError:
            continue
    return count > 1


def read_point_list(text: str, found: ShapeFile, is_area: bool | None = None) -> None:
    """If it is not said whether it is an area, and the text does not show it, both are offered."""
    points = _points(text, found)
    is_closed = len(points) > 3 and points[-1] in points[:2]
    if is_area is None and (_SAVED_BY_A_PLANNER.match(text) or (is_closed and text[0] == "#")):
        is_area = True
    if not is_area:
        found.add_route(None, points)
        found.shapes[-1].may_be_boundary = is_area is None
    elif is_closed and points[-1] != points[0]:
        found.add_polygons(None, [[points[1:]]])  # a .fen starts with the point to return to
    else:
        found.add_polygons(None, [[points]])


def _points(text: str, found: ShapeFile) -> list[Point]:
    points: list[Point] = []
    longitude_first = False
    for number, line in enumerate(map(str.strip, text.splitlines()), start=1):
        if max(number, len(points)) > _MOST_POINTS:
            raise InputError(f"It has more than {_MOST_POINTS:,} lines or points. Simplify it.")
        if len(line) > _LONGEST_LINE:
            raise InputError(f"Line {number} is too long. Put each point on a line of its own.")
        try:
            if line.strip(',;"\t ') and not line.startswith(("#", "```")):
                points += _points_on(line, longitude_first, found)
        except InputError as error:
            if points or _LIKE_A_POINT.search(line):  # else it is a heading
                raise InputError(f"Line {number}: {error}") from None
        longitude_first |= not points and bool(_LONGITUDE_FIRST.search(line[:200]))
    if not points:
        raise InputError("There is no latitude and longitude in it.")
    return points


def _points_on(line: str, longitude_first: bool, found: ShapeFile) -> list[Point]:
    if named := _AXIS_WORDS.match(line[:200]):
        return points_in(f"{named[1]} {line[named.end() :]}")
    if label := _LABEL.match(line):
        line = line[label.end() :]
    if numbered := _NUMBERED.fullmatch(line):
        line = numbered[1]
    elif with_height := _WITH_HEIGHT.fullmatch(line):
        line = with_height[1]
        found.notes.append("The third number on each line was not read. Give the height yourself.")
    return points_in(line, longitude_first)
