"""The paths of orbits, arcs and laps of a structure, as points of longitude and latitude."""

import math

import numpy as np
import shapely

from core.errors import InputError
from core.geo.geodesy import LARGEST_RADIUS_M, LocalPlane
from core.geo.regions import Point, Points, checked_points, polygon_of

_STEP_RAD = math.radians(5)  # its chord strays by 0.1% of the radius
_LONGEST_MITRE = 10  # times the stand-off, at a very sharp corner


def orbit(centre: Point, radius_m: float, turns: float, coming_from: Point) -> Points:
    """Joined at its nearest point. It runs clockwise, unless the radius is negative."""
    plane = _plane_at(centre)
    [[east_m, north_m]] = plane.to_metres(checked_points([coming_from]))
    sweep_rad = math.copysign(2 * math.pi * turns, radius_m)
    return plane.to_degrees(_swept(abs(radius_m), math.atan2(east_m, north_m), sweep_rad))


def arc(start: Point, end: Point, angle_deg: float) -> Points:
    """From start to end, turning through the angle: clockwise, unless it is negative."""
    if not abs(angle_deg) < 360:
        raise InputError("An arc must turn through less than 360 degrees.")
    if abs(angle_deg) < 1:
        return np.array([start, end])
    plane, sweep_rad = _plane_at(start), math.radians(angle_deg)
    [chord] = plane.to_metres(checked_points([end]))
    to_the_right = np.array([chord[1], -chord[0]])
    centre = chord / 2 + to_the_right / (2 * math.tan(sweep_rad / 2))
    bearing_rad = math.atan2(-centre[0], -centre[1])
    return plane.to_degrees(centre + _swept(math.hypot(*centre), bearing_rad, sweep_rad))


def lap_around(outline: list[Point], stand_off_m: float) -> Points:
    """A closed lap with square corners, from the one nearest to the outline's first."""
    if not 0 <= stand_off_m <= 10_000:
        raise InputError("A structure scan's distance from the structure must be from 0 to 10 km.")
    plane = _plane_at(outline[0])
    structure = shapely.transform(polygon_of([outline]), plane.to_metres)
    around = structure.buffer(stand_off_m, join_style="mitre", mitre_limit=_LONGEST_MITRE)
    corners = shapely.get_coordinates(around.exterior)[:-1]
    corners = np.roll(corners, -np.argmin(np.hypot(*corners.T)), axis=0)
    return plane.to_degrees(np.vstack([corners, corners[:1]]))


def _plane_at(point: Point) -> LocalPlane:
    [[longitude, latitude]] = checked_points([point])
    return LocalPlane(latitude, longitude)


def _swept(radius_m: float, bearing_rad: float, sweep_rad: float) -> Points:
    """Metres east and north of the centre."""
    if not radius_m <= LARGEST_RADIUS_M:
        raise InputError(f"A turn has a radius of over {LARGEST_RADIUS_M // 1000:,} km.")
    bearings = bearing_rad + np.linspace(0, sweep_rad, math.ceil(abs(sweep_rad) / _STEP_RAD) + 1)
    return np.column_stack([radius_m * np.sin(bearings), radius_m * np.cos(bearings)])
