"""Measure a route exactly as a planned flight is measured."""

from dataclasses import dataclass
from typing import Any

from accounts.models import User
from core.errors import InputError
from core.geo.routes import Route
from core.geo.shapes.shape import Shape
from riskcalc.document import Document, DocumentError
from riskcalc.document.area import Area
from riskcalc.document.ground_records import Leg
from riskcalc.document.si import area_inputs
from riskcalc.engine.operation import area_risks
from riskcalc.planning.flights import flight_areas
from riskcalc.planning.measuring import measured_document
from riskcalc.planning.plan import Chosen
from riskcalc.results.flight.outcome import flight_outcome

NOTABLE_SHARE = 0.1


@dataclass(frozen=True)
class Score:
    document: Document
    area: Area
    leg: Leg
    fatalities_per_flight: float
    air_share: float  # of those deaths, that are in crewed aircraft
    rough: frozenset[str]  # "people" and "traffic", if a notable part is a rough estimate
    is_simulated: bool


def scored(document: Document, index: int, user: User | None, route: Route | None = None) -> Score:
    """The flight at this index, or another route in its place.

    Both are measured afresh, so that a data set that has changed since cannot favour either.
    """
    raw = document.as_json()
    raw["areas"][index] = _unmeasured(raw["areas"][index], document.areas[index], route)
    try:
        document = measured_document(raw, user)
    except DocumentError as error:
        raise InputError(error.problems[0].message) from None
    area = document.areas[index]
    [risk] = area_risks(si := area_inputs(document, area))
    outcome = flight_outcome(document, area, si, risk)
    assert outcome
    assert area.flight
    assert area.outline
    assert area.outline.leg
    (ground, air), rates = area.flight.measured, risk.rates
    air_share = float(rates.aircraft_fatalities / rates.fatalities) if rates.fatalities else 0
    rough_shares = {
        "people": 0 if document.planned.unknown_density else outcome.unknown_share,
        "traffic": air.estimate.rough_share * air_share,
    }
    return Score(
        document,
        area,
        area.outline.leg,
        outcome.fatalities_per_flight or 0,
        air_share,
        frozenset(what for what, share in rough_shares.items() if share > NOTABLE_SHARE),
        any(record.data.simulated for record in (ground, air) if record.data),
    )


def _unmeasured(raw: dict[str, Any], area: Area, route: Route | None) -> dict[str, Any]:
    flight = raw["flight"] | {"ground": None, "air": None}
    if not (route and area.outline and area.outline.leg):
        return raw | {"flight": flight}
    [moved] = flight_areas([Chosen(Shape(area.name, route))], area.outline.leg.width_m)
    # What was claimed for the operator's own route does not hold for another.
    return raw | moved | {"flight": flight, "sora": None, "shielding": None}
