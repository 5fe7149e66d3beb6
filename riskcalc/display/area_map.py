"""A plain map of an assessment's areas, coloured by their risk. It needs no script and no tiles."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.formatting import distance, figure
from core.geodesy import LocalPlane
from core.regions import bounds_of
from riskcalc.display.colours import risk_colour
from riskcalc.display.names import together
from riskcalc.document import Document
from riskcalc.results import Result

WIDTH, MOST_HEIGHT, MARGIN = 640, 400, 34
MOST_LABELS = 30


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
    return AreaMap(
        WIDTH,
        height,
        patches,
        round(scale_m * scale, 1),
        distance(scale_m),
        centre,
        together(others) if others else "",
    )


def round_step(most: float) -> float:
    """The largest of 1, 2, 5, 10, 20 and so on that is no more than this."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most * 1.000001)


def _ring(shape: BaseGeometry, width_m: float) -> BaseGeometry:
    return shape.simplify(width_m / 100).buffer(width_m)


def _path(lines: BaseGeometry) -> str:
    return "".join(
        "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in line.coords)
        for line in shapely.get_parts(lines)
    )
