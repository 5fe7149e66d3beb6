"""The map of an operation: its risk, over people, towns, airfields and airspace.

It needs no script, no tiles and no database.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry
from shapely.ops import substring

from core.geo.geodesy import LocalPlane, with_margin
from core.quantities.formatting import figure
from riskcalc.display.charts.colours import (
    NOT_COUNTED,
    RISK_BOUNDS,
    RISK_COLOURS,
    flight_colour,
    risk_colour,
)
from riskcalc.display.charts.map_airspace import airspace_layer
from riskcalc.display.charts.map_frame import Frame, plane_around
from riskcalc.display.charts.map_labels import Labels
from riskcalc.display.charts.map_landmarks import landmark_layers
from riskcalc.display.charts.map_layers import Layer, ramp, swatch
from riskcalc.display.charts.map_people import people_layer
from riskcalc.display.charts.map_sheet import AreaMap, map_sheet, patch
from riskcalc.display.charts.svg import INK, MUTED, Svg, element, haloed, joined
from riskcalc.display.names import together
from riskcalc.display.records import doubtful_records
from riskcalc.document import Document
from riskcalc.document.area import Area
from riskcalc.document.flight.airspace import AirspaceRecord
from riskcalc.document.flight.records import GroundRecord
from riskcalc.results import Result
from riskcalc.results.schema import AreaOutcome

MOST_NUMBERED = 30
ROUTE_PX, SMALLEST_RADIUS_PX = 7, 9
_RING = {"stroke": MUTED, "stroke_dasharray": "5 4"}


class Placed(NamedTuple):
    """An area that has a place. Its shapes are in the plane's metres."""

    number: int  # from 1
    area: Area
    outcome: AreaOutcome
    shape: BaseGeometry
    track: shapely.LineString | None
    ring: BaseGeometry | None  # where a lost link ends

    @property
    def is_planned_route(self) -> bool:
        return bool(self.track and self.outcome.flight)


def area_map(document: Document, result: Result) -> AreaMap | None:
    if not (places := [area.place for area in document.areas if area.place]):
        return None
    plane = plane_around(places)
    placed = list(_placed(document, result, plane))
    frame = Frame(plane, [each.ring or each.shape for each in placed])
    flown = frame.on_page(shapely.GeometryCollection([each.shape for each in placed]))
    tracks = (frame.on_page(each.track) for each in placed if each.track and each.outcome.flight)
    labels = Labels(
        flown, [track.simplify(1).buffer(ROUTE_PX / 2, quad_segs=1) for track in tracks]
    )
    flights = [area.flight for area in document.areas if area.flight]
    subject = f"{'Ground deaths' if result.judgement else 'Fatalities'} per flight hour"
    if result.judgement and result.judgement.ground.is_rough:
        subject += ", rough estimate"
    declared = {each.about for each in doubtful_records(document, result)}
    if GroundRecord.about in declared:
        subject += ", not verified"
    # In the order in which they get room for their names.
    marks = _marks(frame, labels, placed)
    landmarks = landmark_layers(frame, labels)
    airspace = airspace_layer(frame, labels, [flight.airspace for flight in flights])
    people = people_layer(frame, [flight.ground for flight in flights if flight.ground])
    airspace = _declared(airspace) if AirspaceRecord.about in declared else airspace
    people = _declared(people) if GroundRecord.about in declared else people
    risk = _risk_layer(frame, placed, subject, bool(result.judgement))
    others = [area.name for area in document.areas if not area.place]
    layers = people, airspace, risk, *landmarks, marks
    drawn = map_sheet(frame, subject, layers, labels, together(others) if others else "")
    is_numbered = 1 < len(placed) <= MOST_NUMBERED
    return replace(drawn, key=[(p.number, p.area.name) for p in placed] if is_numbered else [])


def _declared(layer: Layer) -> Layer:
    return replace(layer, credits=[f"{each} (declared, not verified)" for each in layer.credits])


def _placed(document: Document, result: Result, plane: LocalPlane) -> Iterator[Placed]:
    for number, (area, outcome) in enumerate(zip(document.areas, result.areas, strict=True), 1):
        if area.place:
            shape, leg = plane.flatten(area.place.shape), area.outline and area.outline.leg
            track = shapely.LineString(plane.to_metres(leg.track.points)) if leg else None
            ring = with_margin(shape, area.lost_link.ring_width.si) if area.lost_link else None
            yield Placed(number, area, outcome, shape, track, ring)


def _risk_layer(frame: Frame, placed: list[Placed], subject: str, is_ground_only: bool) -> Layer:
    parts, symbols = list[Svg](), []
    for each in placed:
        if each.ring:
            outline = frame.path(each.ring.boundary)
            parts.append(element("path", class_="ring", d=outline, fill="none", **_RING))
        if each.is_planned_route:
            parts += _route(frame, each)
        else:
            parts += _area(frame, each, subject, is_ground_only)
    svg = joined(parts)
    if any(each.ring for each in placed):
        symbols.append(swatch("Where a fly-away comes down", "none", **_RING))
    if f'fill="{NOT_COUNTED}"' in svg:
        symbols.append(swatch("Too little data to call it low", NOT_COUNTED, stroke=INK))
    return Layer(svg, [ramp(subject, RISK_COLOURS, RISK_BOUNDS)], symbols)


def _area(frame: Frame, placed: Placed, subject: str, is_ground_only: bool) -> Iterator[Svg]:
    outcome = placed.outcome
    causes, rate, digits = outcome.fatalities_by_cause, outcome.per_flight_hour.fatalities, 3
    if is_ground_only:  # the air has a target and a chart of its own
        rate, digits = causes.pedestrians + causes.buildings, 2
    flight = outcome.flight
    colour = flight_colour(rate, flight.unknown_share) if flight else risk_colour(rate)
    title = f"{placed.area.name}: {figure(rate, digits)} {subject.lower()}"
    shape = placed.shape
    if shapely.minimum_bounding_radius(shape) < (least_m := SMALLEST_RADIUS_PX * frame.pixel_m):
        shape = shape.centroid.buffer(least_m)  # or its colour could not be seen
    yield patch(title, colour, frame.path(shape.boundary), data_area=placed.number)
    if placed.track:
        look = {"fill": "none", "stroke": INK, "stroke_opacity": 0.45, "stroke_width": 0.8}
        yield element("path", class_="track", d=frame.path(placed.track), **look)


def _route(frame: Frame, placed: Placed) -> Iterator[Svg]:
    """A planned route, wide enough to see, with each leg in the colour of its risk."""
    track, flight = placed.track, placed.outcome.flight
    assert track
    assert flight
    casing = {"stroke_width": ROUTE_PX + 2.5, "stroke_linejoin": "round", "stroke_linecap": "round"}
    yield element("path", d=frame.path(track), fill="none", stroke=INK, **casing)
    plain = shapely.LineString(track.simplify(frame.pixel_m / 5).coords)
    for count, leg in enumerate(flight.legs):
        start, end = count / len(flight.legs), (count + 1) / len(flight.legs)
        strip = substring(plain, start, end, normalized=True).buffer(
            frame.pixel_m * (ROUTE_PX - 1) / 2, quad_segs=3, cap_style="flat"
        )
        colour = flight_colour(leg.ground_fatalities, leg.unknown_share)
        where = f"{placed.area.name}, km {figure(leg.start_km)} to {figure(leg.end_km)}"
        yield patch(
            f"{where}: {figure(leg.ground_fatalities, 2)} deaths on the ground an hour",
            colour,
            frame.path(strip.boundary),
            data_area=None if count else placed.number,
            stroke=colour,
            stroke_width=1,
            fill_opacity=1,
        )


def _marks(frame: Frame, labels: Labels, placed: list[Placed]) -> Layer:
    """The number of each area, and where each planned route starts."""
    if len(placed) > MOST_NUMBERED:
        return Layer()
    parts = []
    for each in placed:
        if each.track and each.is_planned_route:
            x, y = spot = frame.spot(shapely.Point(each.track.coords[0]))
            parts.append(
                element("circle", cx=x, cy=y, r=5, fill="#fff", stroke=INK, stroke_width=2.5)
            )
            labels.add(
                f"{each.number} Start" if len(placed) > 1 else "Start", spot, font_weight=700
            )
            labels.keep_clear(spot)
        elif len(placed) > 1:
            middle = each.track.interpolate(0.5, normalized=True) if each.track else None
            x, y = spot = frame.spot(middle or each.shape.representative_point())
            look = {"class_": "number", "dy": "0.35em", "font_weight": 700}
            parts.append(haloed(str(each.number), "middle", x=x, y=y, **look))
            labels.keep_clear(spot)
    return Layer(joined(parts))
