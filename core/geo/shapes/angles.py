"""Read latitudes and longitudes as people write them, with or without minutes and seconds."""

import re
import unicodedata
from itertools import pairwise
from typing import NamedTuple

from core.errors import InputError, quoted
from core.geo.regions import Point

_NUMBER = r"\d{1,9}(?:\.\d{1,20})?"
_MARKED = rf"{_NUMBER} ?°(?: ?{_NUMBER} ?'(?: ?{_NUMBER}(?: ?\"|(?= ?[NSEW])))?)?"
_PARTS = rf"{_NUMBER}(?:(?: ?[°'] ?|[ :-]){_NUMBER}){{0,2}}(?: ?[°'\"])?"
# Each way of writing an angle. A line must keep to one of them.
_STYLES = [
    re.compile(rf"(?P<size>{_PARTS}) ?(?P<side>[NSEW])"),
    re.compile(rf"(?P<side>[NSEW]) ?(?P<size>{_PARTS})"),
    re.compile(rf"(?<![\d.])(?P<side>[-+]?)(?P<size>{_MARKED}|{_NUMBER})"),
]
_BETWEEN = re.compile(r"(?:[\s,;/|()\[\]\"]|TO)*")
_DASH = re.compile(r"(?<=[EW])-|(?<=[NSEW]) -(?= |$)|-(?= ?[NS])")  # that cannot be a minus sign
_GRID_FROM = 1000  # two numbers above this are metres or feet
_FARTHEST_DEG = 5  # between points on one line
_LOOKALIKES = str.maketrans("º˚\u2032’\u2018\u00b4`″”“−–—", "°°'''''\"\"\"---")
_SIDE_IN_FULL = re.compile(r"\b(?:(N)ORTH|(S)OUTH|(E)AST|(W)EST)\b")


class _Angle(NamedTuple):
    degrees: float
    axis: str  # "latitude" or "longitude"; blank if no letter says
    unmarked_parts: int  # 0 if it has a degree sign


def points_in(text: str, longitude_first: bool = False) -> list[Point]:
    """The points on one line. Letters say which angle is which; without them, their order does."""
    angles = _angles(text)
    pairs = list(zip(angles[::2], angles[1::2], strict=False))
    if not angles or len(angles) % 2 or not _are_points(pairs):
        raise InputError(f"{quoted(text.strip())} is not a latitude and a longitude.")
    points = []
    for first, second in pairs:
        is_swapped = first.axis == "longitude" or (longitude_first and not first.axis)
        longitude, latitude = (first, second) if is_swapped else (second, first)
        if min(abs(first.degrees), abs(second.degrees)) > _GRID_FROM:
            raise InputError(
                f"{quoted(text.strip())} is not in degrees. Give latitude and longitude, or for a "
                "grid such as UTM, open a zipped shapefile or a GeoPackage."
            )
        if abs(latitude.degrees) > 90 or abs(longitude.degrees) > 180:
            raise InputError(
                f"{quoted(text.strip())} is not on the Earth. Give degrees, latitude first."
            )
        points.append((longitude.degrees, latitude.degrees))
    return points


def _are_points(pairs: list[tuple[_Angle, _Angle]]) -> bool:
    for first, second in pairs:
        # In "1 52.3N 9.4E", the 1 is no part of the latitude.
        if first.unmarked_parts != second.unmarked_parts or first.axis == second.axis != "":
            return False
    # More bare numbers on a line may be minutes and seconds, or a height and a speed.
    return all(
        a.axis or abs(a.degrees - b.degrees) < _FARTHEST_DEG
        for before, after in pairwise(pairs)
        for a, b in zip(before, after, strict=True)
    )


def _angles(text: str) -> list[_Angle]:
    plain = _plain(text)
    for style in _STYLES:
        if _BETWEEN.fullmatch(style.sub(" ", plain).rstrip(". ")):
            return [_angle(each["size"], each["side"]) for each in style.finditer(plain)]
    return []


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).upper().replace("''", '"')
    text = _SIDE_IN_FULL.sub(lambda side: side[0][0], re.sub(" +", " ", text.strip()))
    text = _DASH.sub(" ", text)
    # Where something else parts the numbers, and none has a point, a comma is a decimal mark.
    if not re.search(r"\d\.\d", text) and not re.fullmatch(r"[-+\d,]+", text):
        return re.sub(r"(?<=\d),(?=\d)", ".", text)
    return text


def _angle(size: str, side: str) -> _Angle:
    axis = {"N": "latitude", "S": "latitude", "E": "longitude", "W": "longitude"}.get(side, "")
    parts = re.findall(_NUMBER, size)
    if axis and len(parts) == 1:
        parts = _unpacked(parts[0], 2 if axis == "latitude" else 3)
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        raise InputError(f"{quoted(size)} is not degrees, minutes and seconds.")
    degrees = sum(float(part) / 60**place for place, part in enumerate(parts))
    sign = -1 if side in ("S", "W", "-") else 1
    return _Angle(sign * degrees, axis, 0 if "°" in size else len(parts))


def _unpacked(number: str, degree_digits: int) -> list[str]:
    """A NOTAM runs them together, as in 521836N 0092512E."""
    whole, point, fraction = number.partition(".")
    if len(whole) - degree_digits not in (2, 4):
        return [number]
    parts = [whole[:degree_digits], *re.findall("..", whole[degree_digits:])]
    return [*parts[:-1], parts[-1] + point + fraction]
