"""Fly a list of MAVLink commands, as QGroundControl and Mission Planner save them.

The numbers are those of MAV_CMD and MAV_FRAME in MAVLink's common.xml.
"""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.errors import InputError
from core.geo.regions import Point
from core.geo.shapes.curves import arc, orbit
from core.geo.shapes.shape import MAX_POINTS, ShapeFile, TooManyPointsError
from core.geo.shapes.waypoints import HOVERING_NOTE, Position
from core.quantities.formatting import distance

WAYPOINT, LOITER_TURNS, RETURN_TO_LAUNCH, LAND, LOITER_TO_ALTITUDE = 16, 18, 20, 21, 31
ORBIT, FIGURE_EIGHT, ARC, SPLINE, ALTITUDE_WAIT = 34, 35, 36, 82, 83
JUMP, CHANGE_SPEED, CHANGE_ALTITUDE, REPOSITION, JUMP_TO_TAG = 177, 178, 186, 192, 601
LOITER_FOR_EVER, LOITER_FOR_A_TIME, DELAY = 17, 19, 93
_TAKE_OFFS, _LANDINGS = {22, 84}, {LAND, 85}
_CLIMBS = {30, 113}  # these have an altitude and no place
# Which parameter holds the radius, of each command that circles.
_RADIUS_AT = {
    LOITER_FOR_EVER: 2,
    LOITER_TURNS: 2,
    LOITER_FOR_A_TIME: 2,
    LOITER_TO_ALTITUDE: 1,
    ORBIT: 0,
    FIGURE_EIGHT: 0,
}
# Other commands, such as a camera's point of interest, have a place that is not flown to.
_DESTINATIONS = {WAYPOINT, ARC, SPLINE, 94, REPOSITION, *_RADIUS_AT, *_TAKE_OFFS, *_LANDINGS}

ABOVE_SEA, ABOVE_LAUNCH, ABOVE_GROUND = 0, 3, 10
_SEA_LEVEL_FRAMES = {ABOVE_SEA, 5}
_HEIGHT_FRAMES = {ABOVE_LAUNCH, 6, ABOVE_GROUND, 11}
_LOCAL_FRAMES = {1, 4, 7, 8, 9, 12, 20, 21}

_SMALL_LOITER_M = 100  # a rotorcraft hovers there instead, and a wing stays close by
_MOST_TURNS = 10


class Item(NamedTuple):
    """A blank is NaN, as in MAVLink."""

    command: float
    latitude: float
    longitude: float
    altitude_m: float
    frame: float
    parameters: tuple[float, ...] = (0, 0, 0, 0)
    number: float | None = None  # by which a jump names it

    @property
    def waits(self) -> bool:
        is_timed = self.command in (WAYPOINT, SPLINE, LOITER_FOR_A_TIME, DELAY)
        return self.command == LOITER_FOR_EVER or (is_timed and self.parameters[0] > 0)

    @property
    def point(self) -> Point | None:
        """Blanks, or two zeros, mean "where the aircraft is"."""
        if self.frame in _LOCAL_FRAMES:
            raise InputError("A waypoint is in metres from the launch, and not in degrees.")
        if math.isnan(self.latitude) or not (self.latitude or self.longitude):
            return None
        return self.longitude, self.latitude


def add_mission(home: Item | None, items: Iterable[Item], found: ShapeFile) -> None:
    flight = _Flight(home, found)
    for item in items:
        flight.obey(item)
        if item.waits:
            found.notes.append(HOVERING_NOTE)
        if len(flight.arrivals) > MAX_POINTS:
            raise TooManyPointsError
    found.add_flight(None, flight.positions(), flight.why_unknown)


class _Flight:
    def __init__(self, home: Item | None, found: ShapeFile) -> None:
        self.found = found
        self.arrivals: list[Position] = []  # each with the speed on the way to it
        self.why_unknown = ""
        self._height_m: float | None = 0
        self._speed_m_s: float | None = None
        self._early_heights_m: list[float | None] = []  # reached before any place is known
        self._reached: dict[float | None, int] = {}  # how many arrivals came before each item
        self._launch_m: float | None = None  # above sea level
        if home and home.point:
            self._go(home.point, 0)
            # A ground station that has no terrain data writes 0.
            if home.altitude_m and math.isfinite(home.altitude_m):
                self._launch_m = home.altitude_m

    def positions(self) -> list[Position]:
        leaving = [a._replace(speed_m_s=b.speed_m_s) for a, b in pairwise(self.arrivals)]
        return leaving + [last._replace(speed_m_s=None) for last in self.arrivals[-1:]]

    def obey(self, item: Item) -> None:
        self._reached[item.number] = len(self.arrivals)
        first, second = item.parameters[:2]
        if item.command in _LANDINGS:
            self._land(item.point)
        elif item.command in _DESTINATIONS:
            self._fly_to(item)
        elif item.command == RETURN_TO_LAUNCH:
            self._land(self.arrivals[0][:2] if self.arrivals else None)
            self.found.notes.append(
                "The return to launch was taken at the last height. The autopilot may climb for it."
            )
        elif item.command in _CLIMBS:
            self._go(None, self._height_of(item.altitude_m, item.frame))
        elif item.command == CHANGE_ALTITUDE:
            self._go(None, self._height_of(first, second))
        elif item.command == ALTITUDE_WAIT:
            self._go(None, self._height_of(first, ABOVE_SEA))
        elif item.command == CHANGE_SPEED:
            self._change_speed(kind=first, speed_m_s=second)
        elif item.command in (JUMP, JUMP_TO_TAG):
            self._jump(self._reached.get(first) if item.command == JUMP else None)
        else:
            self.found.left_out["Mission items that do not move the aircraft"] += 1

    @property
    def _here(self) -> Point | None:
        return self.arrivals[-1][:2] if self.arrivals else None

    def _go(self, point: Point | None, height_m: float | None) -> None:
        """To a point, or else straight up or down."""
        self._height_m = height_m
        self._early_heights_m.append(height_m)
        if point := point or self._here:
            self.arrivals += [Position(*point, h, self._speed_m_s) for h in self._early_heights_m]
            self._early_heights_m = []

    def _fly_to(self, item: Item) -> None:
        height_m = self._height_of(item.altitude_m, item.frame)
        if self._here and (item.command in _TAKE_OFFS or self._height_m == 0):
            self._go(None, height_m)  # it climbs before it sets off
            if item.point in (None, self._here) and item.command not in _RADIUS_AT:
                return
        if item.command == SPLINE:
            self.found.notes.append("Curved legs were taken as straight.")
        if item.command == ARC and item.point and self._here:
            self._arc(self._here, item.point, item.parameters[0], height_m)
        elif item.command in _RADIUS_AT and (centre := item.point or self._here):
            self._circle(item, centre, height_m)
        else:
            self._go(item.point, height_m)

    def _arc(self, start: Point, end: Point, angle_deg: float, height_m: float | None) -> None:
        self.found.count_piece()
        points, before_m = arc(start, end, np.nan_to_num(angle_deg)), self._height_m
        for share, point in zip(np.linspace(0, 1, len(points))[1:-1], points[1:-1], strict=True):
            if before_m is None or height_m is None:
                self._go(tuple(point), None)
            else:
                self._go(tuple(point), before_m + share * (height_m - before_m))
        self._go(end, height_m)

    def _circle(self, item: Item, centre: Point, height_m: float | None) -> None:
        radius_m = item.parameters[_RADIUS_AT[int(item.command)]]
        always_circles = item.command in (LOITER_TURNS, ORBIT, FIGURE_EIGHT)
        # ArduPilot takes a radius of ±1 for a direction alone.
        if not abs(radius_m) > (1 if always_circles else _SMALL_LOITER_M):
            self._go(centre, height_m)
            if always_circles:
                self.found.notes.append("An orbit has no radius, so only its centre was taken.")
            return
        if item.command == FIGURE_EIGHT:
            self.found.notes.append("A figure of eight was taken as the circle around it.")
        entry, *rest = orbit(centre, radius_m, self._turns(item), self._here or centre).tolist()
        self._go(tuple(entry), height_m)
        cruise_m_s = self._speed_m_s
        if item.command == ORBIT and item.parameters[1] > 0:
            self._speed_m_s = item.parameters[1]
        for point in rest:
            self._go(tuple(point), height_m)
        self._speed_m_s = cruise_m_s

    def _turns(self, item: Item) -> float:
        """At least one, since where a part of a turn lies depends on the approach."""
        asked = {LOITER_TURNS: item.parameters[0], ORBIT: item.parameters[3] / (2 * math.pi)}
        turns = asked.get(int(item.command), 1)
        if turns > _MOST_TURNS:
            self.found.notes.append(f"An orbit was taken to be flown {_MOST_TURNS} times.")
        return min(turns, _MOST_TURNS) if turns > 1 else 1

    def _land(self, point: Point | None) -> None:
        """It keeps its height until it is overhead."""
        if point:
            self._go(point, self._height_m)
        self._go(None, 0)

    def _change_speed(self, kind: float, speed_m_s: float) -> None:
        """Kinds 2 and 3 are rates of climb and descent. A speed of -2 restores the default."""
        if kind not in (2, 3) and (speed_m_s > 0 or speed_m_s == -2):
            self._speed_m_s = speed_m_s if speed_m_s > 0 else None

    def _jump(self, start: int | None) -> None:
        if start is None:
            self.found.notes.append("A jump in the mission was not followed. Check the route.")
        else:
            self.arrivals += self.arrivals[start:]
            self.found.notes.append("A loop in the mission was taken to be flown twice.")

    def _height_of(self, altitude_m: float, frame: float) -> float | None:
        if altitude_m == 0:  # to ArduPilot, the height that it has
            return self._height_m or None
        if math.isnan(altitude_m) or frame not in _HEIGHT_FRAMES | _SEA_LEVEL_FRAMES:
            return None
        if frame in _HEIGHT_FRAMES:
            return altitude_m
        if self._launch_m is None:
            self.why_unknown = "They are above sea level, and the launch has no elevation."
            return None
        self.found.notes.append(
            f"Heights above sea level were measured from the launch, at {distance(self._launch_m)}."
            " Over lower ground the aircraft is higher."
        )
        return altitude_m - self._launch_m
