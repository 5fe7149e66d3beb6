"""Look for a safer route than a flight's own, and measure both alike."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from accounts.models import User
from core.errors import FieldError, InputError
from core.geo.regions import MALFORMED, Points, checked_points
from core.quantities.formatting import distance, rounded
from core.wording import capitalised
from riskcalc.document import Document
from riskcalc.document.flight.routing import MOST_FIXED_POINTS
from riskcalc.planning.risk_map.total import MappedFlight
from riskcalc.planning.routing import answer
from riskcalc.planning.routing.answer import Comparison, DirectComparison, ScoredRoute
from riskcalc.planning.routing.problem import NoRouteError, Problem, checked_width_m
from riskcalc.planning.routing.scoring import scored
from riskcalc.planning.routing.zones import Zone

LARGE_M, MANY_FIXED_POINTS = 40_000, 8  # beyond either, a request is left to a worker
WORTH_IT = 0.98  # of the risk of the operator's own: a smaller gain is within the sampling error


@dataclass(frozen=True, eq=False)
class RouteRequest:
    """Build one with `route_request`."""

    document: Document
    index: int  # of the flight among its areas
    via: Points
    avoid: Sequence[Zone]
    is_large: bool


def route_request(
    document: Document, index: int, via: Sequence[Any], avoid: Sequence[Zone]
) -> RouteRequest:
    """`via` are longitudes and latitudes, in the order in which they are flown."""
    outline = document.areas[index].outline
    if not (outline and outline.leg):
        raise FieldError("area", "This flight covers an area. Draw a route to find a safer one.")
    if not document.flown_in(document.areas[index]).mean_speed.si:
        raise InputError("Give the aircraft a speed above 0.")
    points = fixed_points(via)
    wide_m = checked_width_m(outline.leg.track, points)
    is_large = wide_m > LARGE_M or len(points) > MANY_FIXED_POINTS
    return RouteRequest(document, index, points, avoid, is_large)


def fixed_points(via: Sequence[Any]) -> Points:
    if len(via) > MOST_FIXED_POINTS:
        raise FieldError("via", f"Give {MOST_FIXED_POINTS} fixed points at most.")
    try:
        return checked_points(via) if len(via) else np.empty((0, 2))
    except InputError as error:
        raise FieldError("via", str(error)) from None
    except MALFORMED:
        raise FieldError("via", "Give each point as a longitude and a latitude.") from None


def compare(
    asked: RouteRequest,
    user: User | None,
    report: Callable[[float], None] = lambda share: None,
    own_name: str = "Your route",
) -> Comparison:
    """`report` takes the share done."""
    own = scored(asked.document, asked.index, user)
    report(0.1)
    flight = MappedFlight.of(own.document, own.area, user)
    problem = Problem(flight, own.leg, asked.via, asked.avoid)
    fault, as_it_is = problem.own_fault(), ScoredRoute.of(own)
    try:
        found = problem.solve(lambda share: report(0.1 + 0.8 * share))
    except NoRouteError as error:
        summary = f"There is no {'' if fault else 'other '}route. {error}"
        return Comparison(own=as_it_is, is_possible=not fault, summary=summary)
    report(0.9)
    other = scored(own.document, asked.index, user, found.route)
    is_safer = other.fatalities_per_flight < WORTH_IT * own.fatalities_per_flight
    notes = list(answer.about_search(problem, found))
    if not (is_safer or fault):
        summary = (
            f"No safer route was found within {distance(rounded(found.margin_m, 2))} to either "
            f"side and the aircraft’s range.{answer.resting_on(own)}"
        )
        return Comparison(own=as_it_is, summary=summary, notes=notes)
    trade = answer.trade(own, other)
    summary = (
        f"{own_name} {fault}. The best route that is allowed has {trade}." if fault else f"{trade}."
    )
    return Comparison(
        own=as_it_is,
        safer=ScoredRoute.of(other),
        is_safer=is_safer,
        summary=capitalised(summary) + answer.resting_on(own, other),
        notes=[*answer.about_route(problem, found, own, other), *notes],
    )


def compare_with_direct(
    asked: RouteRequest, user: User | None, report: Callable[[float], None] = lambda share: None
) -> DirectComparison:
    """For a flight that is the straight line through the points. Raises NoRouteError."""
    found = compare(asked, user, report, "The direct line")
    if not found.is_possible:
        raise NoRouteError(found.summary)
    return DirectComparison(
        direct=found.own,
        safer=found.safer or found.own,
        is_safer=found.is_safer,
        summary=found.summary,
        notes=found.notes,
    )
