"""The chart of risk against distance along a route. Places in it are percentages."""

import math
from collections import defaultdict
from dataclasses import dataclass

from core.formatting import figure, power_of_ten
from riskcalc.display.colours import risk_colour
from riskcalc.display.map_frame import round_step
from riskcalc.document import Document
from riskcalc.document.ground_records import Leg
from riskcalc.results import Result
from riskcalc.results.schema import AreaOutcome

MOST_DECADES = 8


@dataclass(frozen=True)
class Column:
    number: int  # of the area, from 1
    title: str
    colour: str
    left: float
    width: float
    top: float

    @property
    def height(self) -> float:
        return round(100 - self.top, 2)

    @property
    def middle(self) -> float:
        return round(self.left + self.width / 2, 2)


@dataclass(frozen=True)
class RouteChart:
    route: str
    finding: str
    columns: list[Column]
    levels: list[tuple[float, str]]
    distances: list[tuple[float, str]]
    target_top: float


def route_charts(document: Document, result: Result) -> list[RouteChart]:
    """One for each route that has more than one leg."""
    routes = defaultdict(list)
    for number, (area, outcome) in enumerate(
        zip(document.areas, result.areas, strict=True), start=1
    ):
        if area.outline and (leg := area.outline.leg):
            routes[leg.route].append((number, leg, outcome))
    target = result.target_fatality_rate
    return [_chart(name, legs, target) for name, legs in routes.items() if len(legs) > 1]


def _chart(route: str, legs: list[tuple[int, Leg, AreaOutcome]], target: float) -> RouteChart:
    length_km = max(leg.end_km for _, leg, _ in legs)
    rates = [outcome.per_flight_hour.fatalities for *_, outcome in legs]
    exponents = [math.log10(rate) for rate in (*rates, target) if rate]
    highest = math.floor(max(exponents)) + 1
    lowest = max(math.floor(min(exponents) - 0.2), highest - MOST_DECADES)

    def top(rate: float) -> float:
        share = (highest - math.log10(rate)) / (highest - lowest) if rate else 1
        return round(min(100 * share, 99), 2)

    columns = [
        Column(
            number,
            f"{outcome.name}: {figure(rate)} fatalities per flight hour",
            risk_colour(rate),
            round(100 * leg.start_km / length_km, 2),
            round(100 * (leg.end_km - leg.start_km) / length_km, 2),
            top(rate),
        )
        for (number, leg, outcome), rate in zip(legs, rates, strict=True)
    ]
    step_km = round_step(length_km / 3)
    marks_km = [step_km * count for count in range(int(0.97 * length_km / step_km) + 1)]
    _, worst, outcome = legs[rates.index(max(rates))]
    return RouteChart(
        route,
        f"Highest from km {figure(worst.start_km)} to {figure(worst.end_km)}, at "
        f"{figure(outcome.per_flight_hour.fatalities)} fatalities per flight hour.",
        columns,
        [
            (round(100 * (highest - e) / (highest - lowest), 2), power_of_ten(e))
            for e in range(lowest, highest + 1)
        ],
        [(round(100 * km / length_km, 2), f"{figure(km)} km") for km in marks_km],
        top(target),
    )
