"""Run the engine on a document."""

from typing import Any

from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.document.si import area_inputs
from riskcalc.engine import MODEL_VERSION
from riskcalc.engine.operation import Rates, area_risks, mean_rates
from riskcalc.results.doubts import find_doubts
from riskcalc.results.schema import (
    AreaOutcome,
    FatalitiesByCause,
    Figures,
    FleetOutcome,
    Outcome,
    Result,
)
from riskcalc.results.traffic_doubts import is_simulated


def assess(document: Document) -> Result:
    areas, rates = zip(*(_assess_area(document, area) for area in document.areas), strict=True)
    hours = [area.flight_hours for area in areas]
    return Result(
        name=document.name,
        model_version=MODEL_VERSION,
        total=Outcome(**_outcome(document, mean_rates(rates, hours), sum(hours))),
        areas=areas,
        warnings=tuple(find_doubts(document)),
        simulated=any(area.simulated for area in areas),
    )


def _assess_area(document: Document, area: Area) -> tuple[AreaOutcome, Rates]:
    by_type = [risk.rates for risk in area_risks(area_inputs(document, area))]
    hours = [entry.flight_hours for entry in area.fleet]
    fleet = tuple(
        FleetOutcome(uas=entry.uas, **_outcome(document, rates, entry.flight_hours))
        for entry, rates in zip(area.fleet, by_type, strict=True)
    )
    mean = mean_rates(by_type, hours)
    simulated = is_simulated(area, document.traffic_in(area))
    outcome = _outcome(document, mean, sum(hours))
    return AreaOutcome(name=area.name, fleet=fleet, simulated=simulated, **outcome), mean


def _outcome(document: Document, rates: Rates, flight_hours: float) -> dict[str, Any]:
    per_hour = {
        "transient_collisions": float(rates.transient_collisions),
        "fleet_collisions": float(rates.fleet_collisions),
        "pedestrian_strikes": float(rates.pedestrian_strikes),
        "building_strikes": float(rates.building_strikes),
        "fatalities": float(rates.fatalities),
        "insurance_cost": float(rates.fatalities) * document.liability_per_fatality,
    }
    return {
        "flight_hours": flight_hours,
        "per_flight_hour": Figures(**per_hour),
        "expected": Figures(**{name: rate * flight_hours for name, rate in per_hour.items()}),
        "fatalities_by_cause": FatalitiesByCause(
            aircraft=float(rates.aircraft_fatalities),
            pedestrians=float(rates.pedestrian_fatalities),
            buildings=float(rates.building_fatalities),
        ),
    }
