"""Read OpenAir: WinPilot's format of 1998, and Naviter's version 2 with its types in `AY`."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from shapely.geometry.base import BaseGeometry

from core.errors import InputError, quoted
from core.geo.geodesy import LARGEST_RADIUS_M, WGS84
from core.geo.regions import Point
from core.geo.routes import along_geodesics, checked_width_m, parse_route
from core.geo.shapes.angles import points_in
from core.quantities.units import NAUTICAL_MILE_M
from geodata.airspace.limits import UNKNOWN, Limit
from geodata.airspace.readers.airspace_file import MOST_CORNERS, AirspaceFile, naming
from geodata.airspace.readers.heights import parse_limit
from geodata.airspace.readers.outlines import disc, enclosed
from geodata.airspace.readers.types import class_of, kind_of

_STARTS_A_RECORD = re.compile(r"(?:^|[\r\n])[ \t]*AC[ \t]+\S", re.IGNORECASE)
_DRAWS = re.compile(r"[\r\n][ \t]*(?:D[PABCY]|V|A[NLH])[ \t]", re.IGNORECASE)
_COMMAND = re.compile(r"(A[A-Z]|D[A-Z]|S[A-Z]|T[A-Z]|V)(?![A-Z])\s*(.*)", re.IGNORECASE)
# The format's own way of writing a point, where 60 seconds turn up, and nothing need part the two.
_ANGLE = r"(\d{1,3}):(\d{1,2}(?:\.\d+)?)(?::(\d{1,2}(?:\.\d+)?))? ?"
_POINT = re.compile(rf"{_ANGLE}([NS])[ ,]*{_ANGLE}([EW])[ ,]*")
_TERRAIN = ("TC", "TO")  # these start a coast or a road, which is drawn but is no airspace
_STEP_DEG = 2  # its chord strays by 0.015% of the radius
_LONGEST_LINE = 1000

Line = tuple[int, str, str]  # its number, its command and the rest


def is_openair(text: str) -> bool:
    return bool(_STARTS_A_RECORD.search(text) and _DRAWS.search(text))


def read_openair(text: str, found: AirspaceFile) -> None:
    found.format = "OpenAir"
    if max(text.count("\n"), text.count("\r")) > MOST_CORNERS:
        raise InputError(f"The file has over {MOST_CORNERS:,} lines. Import a part of it.")
    for record in _records(text):
        _read_record(record, found)


def _lines(text: str) -> Iterator[Line]:
    """A line that is no command is a remark, unless it looks like a point that has lost its own."""
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), start=1):
        plain = " ".join(line.partition("*")[0].split()).strip("\x1a\ufeff")[:_LONGEST_LINE]
        if match := _COMMAND.fullmatch(plain):
            yield number, match[1].upper(), match[2]
        elif _POINT.search(plain.upper()) and not plain.startswith(("#", ";", "//")):
            raise InputError(f"Line {number:,}: {quoted(plain)} is no command of OpenAir.")


def _records(text: str) -> Iterator[list[Line]]:
    record, seen = list[Line](), set[str]()
    for line in _lines(text):
        _, command, _ = line
        is_over = any(each[0] == "D" for each in seen) and (
            command in _TERRAIN or (command in ("AY", "AN") and command in seen)
        )
        if record and (command == "AC" or is_over):
            yield record
            record, seen = [], set()
        record.append(line)
        seen.add(command)
    yield record


def _read_record(record: list[Line], found: AirspaceFile) -> None:
    said = defaultdict[str, list[str]](list)
    for _, command, rest in record:
        said[command].append(rest)
    first_line = record[0][0]
    if "AC" not in said and "AY" not in said:
        if said.keys().isdisjoint(_TERRAIN) and any(command[0] == "D" for command in said):
            raise InputError(f"Line {first_line:,}: An airspace must start with an AC line.")
        return
    pen = _Pen(found)
    for number, command, rest in record:
        with naming(f"Line {number:,}"):
            pen.follow(command, rest.partition(";")[0].strip().upper())
    kinds = [kind for code in said["AY"] + said["AC"] if (kind := kind_of(code)) != "other"]
    with naming(f"Line {first_line:,}"):
        found.add(
            "".join(said["AN"][:1]),
            pen.finish(),
            (_limit(said["AL"]), _limit(said["AH"])),
            next((kind for kind in ("prohibited", "restricted", *kinds) if kind in kinds), "other"),
            class_of("".join(said["AC"])),
            ", ".join(each.partition(";")[0].strip() for each in said["AA"]),
        )


def _limit(texts: list[str]) -> Limit:
    limits = {parse_limit(text.partition(";")[0]) for text in texts}
    return limits.pop() if len(limits) == 1 else UNKNOWN


@dataclass
class _Pen:
    """Follows the commands that draw one airspace."""

    found: AirspaceFile
    centre: Point | None = None
    is_clockwise: bool = True
    width_m: float = 0
    ring: list[Point] = field(default_factory=list)
    airway: list[Point] = field(default_factory=list)
    shapes: list[BaseGeometry] = field(default_factory=list)

    def follow(self, command: str, rest: str) -> None:
        match command:
            case "V":
                self._assign(*(part.strip() for part in rest.partition("=")[::2]))
            case "DP":
                self.ring += _points(rest, 1)
            case "DY":
                self.airway += _points(rest, 1)
            case "DC":
                [radius_nm] = _numbers(rest, 1)
                self.shapes += disc(self._centre(), radius_nm * NAUTICAL_MILE_M, self.found)
            case "DE":  # an ellipse, outside the standard: its sizes may be radii or diameters
                radius_m = max(_numbers(rest, 3)[:2]) * NAUTICAL_MILE_M
                self.shapes += disc(self._centre(), radius_m, self.found)
                self.found.cautions.add("with an ellipse, as a circle that is sure to hold it")
            case "DA":
                radius_nm, start_deg, end_deg = _numbers(rest, 3)
                self._arc(start_deg, end_deg, *[radius_nm * NAUTICAL_MILE_M] * 2)
            case "DB":
                start, end = (WGS84.inv(*self._centre(), *point) for point in _points(rest, 2))
                self._arc(start[0], end[0], start[2], end[2])
            case _ if command[0] == "D":
                raise InputError(f"{command} is no command of OpenAir.")

    def finish(self) -> list[BaseGeometry]:
        if self.ring:
            self.shapes += enclosed([along_geodesics(self.ring)], self.found)
        if self.airway:
            if not self.width_m:
                raise InputError("An airway needs its width, as V W=.")
            self.found.count_corners(100 * len(self.airway))
            self.shapes.append(parse_route(self.airway).corridor(self.width_m).shape)
        return self.shapes

    def _assign(self, name: str, value: str) -> None:
        if name == "X":
            [self.centre] = _points(value, 1)
        elif name == "W":
            self.width_m = checked_width_m(_numbers(value, 1)[0] * NAUTICAL_MILE_M)
        elif name == "D" and value in ("+", "-", "−", "–"):
            self.is_clockwise = value == "+"
        elif name not in ("Z", "T"):  # which are about display
            raise InputError("V must set the centre X, the direction D to + or -, or the width W.")

    def _centre(self) -> Point:
        if self.centre is None:
            raise InputError("An arc or a circle needs its centre first, as V X=.")
        return self.centre

    def _arc(self, start_deg: float, end_deg: float, start_m: float, end_m: float) -> None:
        """Its two ends seldom lie equally far from the centre, so the radius moves between them."""
        if not 0 < max(start_m, end_m) <= LARGEST_RADIUS_M:
            raise InputError(f"An arc needs a radius, of {LARGEST_RADIUS_M // 1000:,} km at most.")
        sign = 1 if self.is_clockwise else -1
        sweep_deg = (sign * (end_deg - start_deg)) % 360 or 360
        shares = np.linspace(0, 1, math.ceil(sweep_deg / _STEP_DEG) + 1)
        self.found.count_corners(len(shares))
        longitudes, latitudes, _ = WGS84.fwd(
            *(np.full(len(shares), degrees) for degrees in self._centre()),
            start_deg + sign * sweep_deg * shares,
            start_m + (end_m - start_m) * shares,
        )
        self.ring += zip(longitudes, latitudes, strict=True)


def _points(text: str, count: int) -> list[Point]:
    if _POINT.sub("", text):
        points = points_in(text)
    else:
        points = [
            (_degrees(parts[4:], 180), _degrees(parts[:4], 90)) for parts in _POINT.findall(text)
        ]
    if len(points) != count:
        raise InputError(f"{quoted(text)} is not {'one point' if count == 1 else 'two points'}.")
    return points


def _degrees(parts: tuple[str, ...], most: int) -> float:
    whole, minutes, seconds = (float(part or 0) for part in parts[:3])
    degrees = whole + minutes / 60 + seconds / 3600
    if max(minutes, seconds) > 60 or degrees > most:
        raise InputError(f"{quoted(':'.join(filter(None, parts[:3])))} is not on the Earth.")
    return -degrees if parts[3] in "SW" else degrees


def _numbers(text: str, count: int) -> list[float]:
    plain = text.replace("NM", "").strip()
    parts = [plain.replace(",", ".")] if count == 1 else re.split(r" ?, ?| ", plain)
    if len(parts) != count or not all(re.fullmatch(r"-?(\d{1,6}\.?\d*|\.\d+)", p) for p in parts):
        wanted = "a distance in nautical miles" if count == 1 else "a radius and two bearings"
        raise InputError(f"{quoted(text)} is not {wanted}.")
    return [float(part) for part in parts]
