"""Turn the shapes that the operator chose into planned flights, as a document's areas."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from core.errors import InputError
from core.geo.geodesy import WGS84
from core.geo.routes import parse_route
from core.geo.shapes.shape import Shape
from core.geo.shapes.waypoints import Waypoint
from core.quantities.formatting import distance, rounded
from riskcalc.document.flight.assumptions import USUAL_TOP_M
from riskcalc.document.flight.conflicts import MOST_FLIGHTS
from riskcalc.document.ground_records import (
    MOST_WAYPOINTS,
    Leg,
    Outline,
    StoredWaypoint,
)
from riskcalc.planning.plan import Chosen
from riskcalc.traffic import quantity

USUAL_CORRIDOR_M = 100
TOUCHING_M = 5


def flight_areas(flights: Sequence[Chosen], width_m: float | None) -> list[dict[str, Any]]:
    """An area for each `joined` shape: its name, size and outline, but no heights or fleet."""
    if len(flights) > MOST_FLIGHTS:
        raise InputError(
            f"There are {len(flights)} areas and routes, and the limit is {MOST_FLIGHTS}."
        )
    outlines = [(each.shape.name, _outline(each, width_m or USUAL_CORRIDOR_M)) for each in flights]
    return [
        {
            "name": name,
            "size": quantity(outline.place.area_m2 / 1e6, "km2"),
            "outline": outline.model_dump(mode="json"),
        }
        for name, outline in outlines
    ]


def joined(chosen: Sequence[Chosen]) -> list[Chosen]:
    """A route that starts where the one before it ends is the same flight, in the same wind."""
    flights: list[Chosen] = []
    for each in chosen:
        before, route = flights[-1].shape if flights else None, each.shape.route
        if (
            not (before and before.route and route)
            or WGS84.inv(*before.route.points[-1], *route.points[0])[2] > TOUCHING_M
        ):
            flights.append(each)
        else:
            flights[-1] = replace(flights[-1], shape=_one_after_the_other(before, each.shape))
    return flights


def _one_after_the_other(first: Shape, second: Shape) -> Shape:
    assert first.route
    assert second.route
    joint_m, heights_m = first.route.length_m, (first.height_m, second.height_m)
    waypoints = (
        *(first.waypoints or [Waypoint(joint_m, first.height_m, None)]),
        *(
            each._replace(along_m=joint_m + each.along_m)
            for each in second.waypoints or [Waypoint(0, second.height_m, None)]
        ),
    )
    return replace(
        first,
        figure=parse_route(np.vstack([first.route.points, second.route.points[1:]])),
        height_m=None if None in heights_m else max(each or 0 for each in heights_m),
        cautions=list(dict.fromkeys([*first.cautions, *second.cautions])),
        notes=list(dict.fromkeys([*first.notes, *second.notes])),
        waypoints=waypoints if any(each.height_m or each.speed_m_s for each in waypoints) else (),
    )


def _stored(waypoints: Sequence[Waypoint]) -> list[StoredWaypoint]:
    if len(waypoints) > MOST_WAYPOINTS:
        raise InputError(f"A flight can have {MOST_WAYPOINTS:,} waypoints at most. Split it.")
    return [
        (
            round(along_m, 1),
            height_m and round(height_m, 1),
            speed_m_s and rounded(speed_m_s, 4),
        )
        for along_m, height_m, speed_m_s in waypoints
    ]


def mission_top(shape: Shape) -> str | None:
    """If some of a mission's heights are unknown, the others can only raise the usual limit."""
    known_m = shape.highest_known_m or 0
    return f"{known_m:.1f} m" if known_m >= (USUAL_TOP_M if shape.height_m is None else 1) else None


def above_the_top(mission_m: float, top_m: float) -> list[str]:
    """A caution for a shape with no waypoints, of which the document knows no height."""
    if mission_m <= top_m + 1:
        return []
    return [f"The mission climbs to {distance(mission_m)}. Raise the highest altitude to that."]


def _outline(chosen: Chosen, width_m: float) -> Outline:
    shape, about = chosen.shape, chosen.origin
    if not (route := shape.route):
        return Outline.of(shape.region(width_m), leg=chosen.leg, **about)
    leg = Leg(
        route=shape.name,
        start_km=0,
        end_km=route.length_m / 1000,
        width_m=width_m,
        line=route.as_json()["coordinates"],
        waypoints=_stored(shape.waypoints),
    )
    return Outline.of(route.corridor(width_m), leg=leg, **about)
