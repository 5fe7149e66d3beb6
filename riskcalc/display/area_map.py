"""A plain map of an assessment's areas, coloured by their risk. It needs no script and no tiles."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.airports import landmarks_in
from core.formatting import distance, figure
from core.geodesy import LocalPlane
from core.regions import METRES_PER_DEGREE, Box, Points, bounds_of, wrapped
from riskcalc.display.colours import risk_colour
from riskcalc.display.names import together
from riskcalc.document import Document
from riskcalc.results import Result

WIDTH, MOST_HEIGHT, MARGIN = 640, 400, 34
MOST_LABELS = 30
AIRPORTS_ACROSS = 6


@dataclass(frozen=True)
class Patch:
    number: int  # of the area, from 1
    name: str
    title: str
    colour: str
    outline: str  # the paths are SVG's
    track: str
    ring: str
    label_at: tuple[float, float] | None


@dataclass(frozen=True)
class AreaMap:
    width: int
    height: int
    patches: list[Patch]
    scale_length: float
    scale_label: str
    centre: str
    airports: list[tuple[str, float, float]]  # as landmarks: each code, and its place
    left_out: str  # the areas that have no outline


def area_map(document: Document, result: Result) -> AreaMap | None:
    placed = {index: area.place for index, area in enumerate(document.areas) if area.place}
    if not placed:
        return None
    whole = shapely.GeometryCollection(
        [part for place in placed.values() for part in shapely.get_parts(place.shape)]
    )
    latitude, longitude = bounds_of(whole).centre
    plane = LocalPlane(latitude, longitude)
    flat = {index: plane.flatten(place.shape) for index, place in placed.items()}
    rings = {
        index: _ring(flat[index], link.ring_width.si)
        for index in placed
        if (link := document.areas[index].lost_link)
    }
    west, south, east, north = shapely.total_bounds([*flat.values(), *rings.values()])
    scale = min((WIDTH - 2 * MARGIN) / (east - west), (MOST_HEIGHT - 2 * MARGIN) / (north - south))
    height = max(round((north - south) * scale) + 2 * MARGIN, 150)
    middle = np.array([west + east, south + north]) / 2

    def on_page(shape: BaseGeometry) -> BaseGeometry:
        moved = shapely.transform(
            shape, lambda xy: (xy - middle) * (scale, -scale) + (WIDTH / 2, height / 2)
        )
        return moved.simplify(0.2)

    patches = []
    for index, shape in flat.items():
        area, rate = document.areas[index], result.areas[index].per_flight_hour.fatalities
        leg, outline = area.outline and area.outline.leg, on_page(shape)
        track = on_page(plane.flatten(shapely.LineString(leg.line))) if leg else None
        spot = track.interpolate(0.5, normalized=True) if track else outline.representative_point()
        patches.append(
            Patch(
                number=index + 1,
                name=area.name,
                title=f"{area.name}: {figure(rate)} fatalities per flight hour",
                colour=risk_colour(rate),
                outline=_path(outline.boundary),
                track=_path(track) if track else "",
                ring=_path(on_page(rings[index]).boundary) if index in rings else "",
                label_at=(round(spot.x, 1), round(spot.y, 1))
                if 1 < len(flat) <= MOST_LABELS
                else None,
            )
        )
    scale_m = round_step(WIDTH / 5 / scale)
    others = [area.name for index, area in enumerate(document.areas) if index not in placed]
    centre = f"{latitude:.3f}°, {longitude:.3f}°"
    in_view = (np.array([WIDTH, height]) / 2 - MARGIN) / scale
    marks = [(code, on_page(point)) for code, point in _airports(plane, middle, in_view)]
    return AreaMap(
        width=WIDTH,
        height=height,
        patches=patches,
        scale_length=round(scale_m * scale, 1),
        scale_label=distance(scale_m),
        centre=centre,
        airports=[(code, round(p.centroid.x, 1), round(p.centroid.y, 1)) for code, p in marks],
        left_out=together(others) if others else "",
    )


def round_step(most: float) -> float:
    """The largest of 1, 2, 5, 10, 20 and so on that is no more than this."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most * 1.000001)


def _airports(
    plane: LocalPlane, middle: Points, reach_m: Points
) -> Iterator[tuple[str, BaseGeometry]]:
    """A few of those that lie within this reach of the middle, to the east and to the north."""
    north_deg = float(reach_m[1]) / METRES_PER_DEGREE
    east_deg = min(
        float(reach_m[0]) / METRES_PER_DEGREE / math.cos(math.radians(plane.latitude)), 89
    )
    sides = (wrapped(plane.longitude + side * east_deg) for side in (-1, 1))
    view = Box(plane.latitude - north_deg, next(sides), plane.latitude + north_deg, next(sides))
    for airport in landmarks_in(view, AIRPORTS_ACROSS):
        [place] = plane.to_metres(np.array([[airport.longitude, airport.latitude]]))
        if (np.abs(place - middle) < reach_m).all():
            yield airport.code, shapely.Point(place)


def _ring(shape: BaseGeometry, width_m: float) -> BaseGeometry:
    return shape.simplify(width_m / 100).buffer(width_m)


def _path(lines: BaseGeometry) -> str:
    return "".join(
        "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in line.coords)
        for line in shapely.get_parts(lines)
    )
