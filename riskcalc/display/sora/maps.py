"""SORA's volumes on the ground, in the customary colours: as maps, and as shapes to export."""

from collections.abc import Iterator
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from core.errors import InputError
from core.geo.geodesy import widened, with_margin
from core.geo.regions import Region
from core.geo.shapes.writing import Drawing
from riskcalc.display.charts.map_frame import Frame, plane_around
from riskcalc.display.charts.map_labels import Labels
from riskcalc.display.charts.map_landmarks import landmark_layers
from riskcalc.display.charts.map_layers import Layer, swatch
from riskcalc.display.charts.map_sheet import AreaMap, map_sheet, patch
from riskcalc.display.charts.svg import element, joined
from riskcalc.display.names import together
from riskcalc.document import Document
from riskcalc.document.sora.crew import Position
from riskcalc.document.sora.inputs import Distances
from riskcalc.results import Result
from riskcalc.results.sora.schema import SoraOutcome

ZONES = {
    "Flight geography": "#3fb950",
    "Contingency volume": "#ffdd33",
    "Ground risk buffer": "#e5484d",
    "Adjacent area": "#b9d3f0",
}
CREW_COLOUR = "#1b62b0"


class Ring(NamedTuple):
    """The ground of one zone, without that of the zones within it."""

    zone: str
    width_m: float  # as SORA states it, and 0 for the flight geography
    shape: BaseGeometry


def rings_around(place: Region, far: SoraOutcome | Distances) -> Iterator[Ring]:
    widths_m = 0, far.contingency_width_m, far.buffer_m, far.adjacent_width_m
    inner: BaseGeometry = shapely.Polygon()
    for zone, width_m, margin_m in zip(ZONES, widths_m, _margins_m(far), strict=True):
        try:
            outer = widened(place, margin_m).shape if margin_m else place.shape
        except InputError:  # one that reaches over a pole cannot be drawn
            continue
        if (shape := outer - inner).area:
            yield Ring(zone, width_m, shape)
        inner = outer


def sora_maps(document: Document, result: Result) -> list[AreaMap]:
    """One of the footprint, and a wider one with the adjacent area."""
    if not (areas := list(_placed(document, result))):
        return []
    plane = plane_around([place for _, place, _ in areas])
    by_area = [
        [with_margin(plane.flatten(place.shape), margin_m) for margin_m in _margins_m(found)]
        for _, place, found in areas
    ]
    shapes = [shapely.union_all(alike) for alike in zip(*by_area, strict=True)]
    zones = list(zip(ZONES, ZONES.values(), shapes, strict=True))
    others = [area.name for area in document.areas if area.sora and not area.place]
    maps = []
    for subject, shown in (("The footprint", zones[:-1]), ("Around it", zones)):
        frame = Frame(plane, [shape for *_, shape in shown], narrowest_m=0)
        patches = (
            patch(name, colour, frame.path(s.boundary)) for name, colour, s in reversed(shown)
        )
        volumes = Layer(
            joined(patches), symbols=[swatch(name, colour) for name, colour, _ in shown]
        )
        labels = Labels(frame.on_page(shapes[0]))
        crew = _crew_layer(document, frame, labels) if shown is not zones else Layer()
        layers = volumes, *landmark_layers(frame, labels), crew
        left_out = together(others) if others else ""
        maps.append(map_sheet(frame, subject, layers, labels, left_out))
    return maps


def sora_drawings(document: Document, result: Result) -> list[Drawing]:
    drawings = []
    for name, place, found in _placed(document, result):
        facts = found.model_dump(
            include={
                "contingency_width_m",
                "contingency_top_m",
                "buffer_m",
                "adjacent_width_m",
                "sail",
            }
        )
        facts |= {"edition": document.sora_edition, "simulated": result.simulated}
        drawings += [
            Drawing(f"{name}: {ring.zone.lower()}", Region(ring.shape), ZONES[ring.zone], facts)
            for ring in rings_around(place, found)
        ]
    return drawings + [
        Drawing(f"{name}: {who.lower()}", shapely.Point(at.longitude, at.latitude), CREW_COLOUR)
        for name, who, at in _crew(document)
    ]


def _crew(document: Document) -> Iterator[tuple[str, str, Position]]:
    for area in document.areas:
        if area.sora and area.sora.crew:
            yield from ((area.name, who, at) for who, at in area.sora.crew.named.items())


def _crew_layer(document: Document, frame: Frame, labels: Labels) -> Layer:
    dots = []
    for _, who, at in _crew(document):
        [[x, y]] = frame.pixels_of_degrees([(at.longitude, at.latitude)]).tolist()
        labels.keep_clear((x, y))
        labels.add(who, (x, y), font_weight=650)
        dots.append(element("circle", cx=x, cy=y, r=5, fill=CREW_COLOUR, stroke="#fff"))
    return Layer(joined(dots))


def _placed(document: Document, result: Result) -> Iterator[tuple[str, Region, SoraOutcome]]:
    for area, outcome in zip(document.areas, result.areas, strict=True):
        if area.place and outcome.sora:
            yield area.name, area.place, outcome.sora


def _margins_m(found: SoraOutcome | Distances) -> tuple[float, ...]:
    """The distance from the flight geography to each zone's outer edge."""
    volume_m = found.contingency_width_m
    return 0, volume_m, volume_m + found.buffer_m, volume_m + found.adjacent_width_m
