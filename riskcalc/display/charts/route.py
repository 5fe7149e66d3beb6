"""The chart of risk against distance along a route."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from core.quantities.formatting import figure, percent, power_of_ten
from riskcalc.display.charts.colours import MOSTLY_UNKNOWN, NOT_COUNTED, flight_colour, risk_colour
from riskcalc.display.charts.svg import (
    GRID,
    INK,
    Svg,
    across,
    element,
    joined,
    label,
    level,
    round_step,
    upright,
)
from riskcalc.document import Document
from riskcalc.results import Result
from riskcalc.results.flight.schema import FlightOutcome, Judgement

MOST_DECADES = 8
MOST_PROFILES = 4  # in the body of a report; its appendix has the rest
AIR_COLOUR = "#7db4f0"
NARROWEST_NUMBERED_PERCENT = 2.5
LEVEL_WITHIN = 1.1  # a profile whose highest leg is within this factor of its lowest has no peak
_ROUGH = " A rough estimate."
_EDGE = {"stroke": INK, "stroke_opacity": 0.5, "stroke_width": 0.7}


class Stretch(NamedTuple):
    start_km: float
    end_km: float
    rate: float
    colour: str
    name: str = ""
    number: int = 0  # of its area, from 1, if it is one


@dataclass(frozen=True)
class RouteChart:
    title: str
    finding: str
    svg: Svg  # distance runs evenly from its left edge to its right
    length_km: float
    area: int  # the index of its area, or of the first of them


def route_charts(document: Document, result: Result) -> list[RouteChart]:
    """Two for each planned route, and one for each route that is cut into areas."""
    charts, routes = list[RouteChart](), defaultdict(list)
    for index, (area, outcome) in enumerate(zip(document.areas, result.areas, strict=True)):
        if outcome.flight and result.judgement:
            charts += _of_flight(index, area.name, outcome.flight, result.judgement)
        elif area.outline and (leg := area.outline.leg):
            rate = outcome.per_flight_hour.fatalities
            stretch = Stretch(
                leg.start_km, leg.end_km, rate, risk_colour(rate), area.name, index + 1
            )
            routes[leg.route].append(stretch)
    target = result.judgement.ground.target if result.judgement else result.target_fatality_rate
    return charts + [
        _chart(legs[0].number - 1, f"Risk along {name}", legs, "fatalities", target, digits=3)
        for name, legs in routes.items()
        if len(legs) > 1
    ]


def _of_flight(
    area: int, name: str, flight: FlightOutcome, judged: Judgement
) -> Iterator[RouteChart]:
    if len(flight.legs) < 2:
        return
    ground, air, is_greyed = [], [], False
    for leg in flight.legs:
        colour = flight_colour(leg.ground_fatalities, leg.unknown_share)
        is_greyed |= colour == NOT_COUNTED and leg.unknown_share > MOSTLY_UNKNOWN
        ground.append(Stretch(leg.start_km, leg.end_km, leg.ground_fatalities, colour))
        air.append(Stretch(leg.start_km, leg.end_km, leg.collisions, AIR_COLOUR))
    title, note = f"On the ground, along {name}", _ROUGH if judged.ground.is_rough else ""
    if is_greyed:
        note += f" Grey: over {percent(MOSTLY_UNKNOWN)} of the ground has no data."
    yield _chart(area, title, ground, "deaths", judged.ground.target, note=note)
    title, note = f"In the air, along {name}", _ROUGH if judged.air.is_rough else ""
    yield _chart(area, title, air, "collisions", judged.air.target, note=note)


def _chart(
    area: int,
    title: str,
    legs: list[Stretch],
    what: str,
    target: float,
    digits: int = 2,
    note: str = "",
) -> RouteChart:
    length_km = max(leg.end_km for leg in legs)
    exponents = [math.log10(rate) for rate in (*(leg.rate for leg in legs), target) if rate]
    highest = math.floor(max(exponents)) + 1
    lowest = max(math.floor(min(exponents) - 0.2), highest - MOST_DECADES)

    def top(rate: float) -> float:
        share = (highest - math.log10(rate)) / (highest - lowest) if rate else 1
        return round(min(100 * share, 99), 2)

    def where(leg: Stretch) -> str:
        return f"km {figure(leg.start_km)} to {figure(leg.end_km)}"

    def column(leg: Stretch) -> Iterator[Svg]:
        about = f"{leg.name or where(leg)}: {figure(leg.rate, digits)} {what} per flight hour"
        left, width = (
            round(100 * km / length_km, 2) for km in (leg.start_km, leg.end_km - leg.start_km)
        )
        y, height = f"{top(leg.rate)}%", f"{100 - top(leg.rate):.2f}%"
        ends = {"data_start_km": round(leg.start_km, 3), "data_end_km": round(leg.end_km, 3)}
        look = {"class_": "leg", "y": y, "height": height, **_EDGE}
        yield across(left, width, leg.colour, element("title", about), **look, **ends)
        if leg.number and width > NARROWEST_NUMBERED_PERCENT:
            yield label(str(leg.number), x=f"{left + width / 2:.2f}%", y=y, dy=-4)

    worst = max(legs, key=lambda leg: leg.rate)
    is_level = worst.rate <= LEVEL_WITHIN * min(leg.rate for leg in legs)
    place = "Much the same all along" if is_level else f"Highest from {where(worst)}"
    finding = f"{place}, at {figure(worst.rate, digits)} {what} per flight hour."
    parts = (
        *_decades(lowest, highest),
        *(part for leg in legs for part in column(leg)),
        level(f"{top(target)}%", INK, stroke_dasharray="5 4"),
        label("Target", "start", x="100%", y=f"{top(target)}%", dx=4, dy=4),
        *_distances(length_km),
    )
    return RouteChart(title, finding + note, joined(parts), round(length_km, 3), area)


def _decades(lowest: int, highest: int) -> Iterator[Svg]:
    for exponent in range(lowest, highest + 1):
        y = f"{100 * (highest - exponent) / (highest - lowest):.2f}%"
        yield level(y, GRID)
        yield label(power_of_ten(exponent), "end", y=y, dx=-6, dy=4)


def _distances(length_km: float) -> Iterator[Svg]:
    step_km = round_step(length_km / 3)
    for count in range(int(0.97 * length_km / step_km) + 1):
        left = round(100 * step_km * count / length_km, 2)
        yield upright(left, "100%", "103%", INK)
        yield label(f"{figure(step_km * count)} km", x=f"{left}%", y="100%", dy=18)
