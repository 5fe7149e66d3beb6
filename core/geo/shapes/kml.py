"""Read KML."""

import re
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element

import numpy as np

from core.errors import InputError, quoted
from core.geo.regions import within_180
from core.geo.routes import along_geodesics
from core.geo.shapes.figures import Area, Figure, Line, Marker, add_figures
from core.geo.shapes.shape import MAX_OUTLINES, ShapeFile, TooManyOutlinesError, degrees

Coordinates = list[list[float]]

_LONGEST_STEP_DEG = 5  # in a run of numbers; grouped wrongly, they leap about the globe


def read_kml(root: Element, found: ShapeFile) -> None:
    if links := sum(1 for _ in root.iter("networklink")):
        found.left_out["Links to other files"] += links
    add_figures(_figures(root, found), found)


def coordinates_in(figure: Element) -> Coordinates:
    """Longitude, latitude and perhaps an altitude, for each point."""
    text = re.sub(r" ?, ?", ",", " ".join((figure.findtext("coordinates") or "").split()))
    points = [point.strip(",").split(",") for point in text.split()]
    if not (odd := next((point for point in points if len(point) not in (2, 3)), None)):
        return [[degrees(number) for number in point] for point in points]
    # With decimal commas, 8,55,47,39 would pass for longitude 8 and latitude 55.
    if "." in text and (grouped := _grouped([degrees(n) for point in points for n in point])):
        return grouped
    raise InputError(f"{quoted(','.join(odd))} is not “longitude,latitude” with decimal points.")


def polygons_in(placemark: Element) -> list[list[Coordinates]]:
    if len(placemark.findall(".//linearring")) > MAX_OUTLINES:
        raise TooManyOutlinesError
    polygons, bounding = [], set()
    for polygon in placemark.iter("polygon"):
        outlines = polygon.findall("outerboundaryis/linearring")
        rings = outlines + polygon.findall("innerboundaryis/linearring")
        if len(outlines) != 1:
            raise InputError("A polygon must have exactly one outer boundary.")
        polygons.append([coordinates_in(ring) for ring in rings])
        bounding.update(rings)
    lone_rings = (ring for ring in placemark.iter("linearring") if ring not in bounding)
    return polygons + [[coordinates_in(ring)] for ring in lone_rings]


def _figures(root: Element, found: ShapeFile) -> Iterator[Figure]:
    for placemark in root.iter("placemark"):
        if placemark.find(".//placemark") is not None:
            raise InputError("One placemark lies inside another.")
        name = placemark.findtext("name")
        with found.reading(name):
            polygons = [list(map(along_geodesics, rings)) for rings in polygons_in(placemark)]
            lines = list(_lines(name, placemark))
        if polygons:
            yield Area(name, polygons)
        yield from lines
        if not polygons and not lines:
            yield Marker(partial(_points_in, placemark))


def _lines(name: str | None, placemark: Element) -> Iterator[Line]:
    for line in placemark.iter("linestring"):
        yield _line(name, coordinates_in(line), line)
    track = [[degrees(n) for n in c.text.split()] for c in placemark.iter("coord") if c.text]
    if track:
        yield _line(name, track, placemark)


def _points_in(placemark: Element) -> Coordinates:
    return [each for point in placemark.iter("point") for each in coordinates_in(point)]


def _line(name: str | None, points: Coordinates, holder: Element) -> Line:
    mode = holder.findtext(".//altitudemode", "").strip().lower()
    altitudes_m = [point[2] if len(point) > 2 else None for point in points]
    if mode == "absolute" and any(altitudes_m):
        return Line(name, points, [None] * len(points))
    if mode == "relativetoground" and any(each is not None for each in altitudes_m):
        return Line(name, points, altitudes_m)
    return Line(name, points)


def _grouped(numbers: list[float]) -> Coordinates | None:
    """Numbers joined by commas alone, in the pairs or triples that keep them closest together."""
    ways = [np.reshape(numbers, (-1, size)) for size in (3, 2) if len(numbers) % size == 0]
    ways = [way for way in ways if len(way) > 1 and np.isfinite(way).all()]
    best = min(ways, key=_longest_step_deg, default=None)
    if best is None or _longest_step_deg(best) > _LONGEST_STEP_DEG:
        return None
    grouped: Coordinates = best.tolist()
    return grouped


def _longest_step_deg(points: np.ndarray) -> float:
    return float(np.abs(within_180(np.diff(points[:, :2], axis=0))).max())
