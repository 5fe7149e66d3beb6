"""Run the engine on a document."""

import hashlib
import json
from typing import Any

from riskcalc.document.area import Area
from riskcalc.document.framework_inputs import claimed_factor
from riskcalc.document.schema import Document
from riskcalc.document.si import area_inputs
from riskcalc.engine import MODEL_VERSION
from riskcalc.engine.limits import area_responses, meets
from riskcalc.engine.operation import Rates, area_risks, mean_rates
from riskcalc.results.changes import best_changes
from riskcalc.results.doubts import find_doubts
from riskcalc.results.faa import shielding_outcome
from riskcalc.results.further import collision_limits, further_outcomes
from riskcalc.results.ground_doubts import has_simulated_population
from riskcalc.results.limits import Slope, member_limits, uas_outcomes
from riskcalc.results.schema import (
    AreaOutcome,
    FatalitiesByCause,
    Figures,
    FleetOutcome,
    Outcome,
    Result,
)
from riskcalc.results.sensitivity import swings
from riskcalc.results.sora import sora_outcome, sora_summary
from riskcalc.results.traffic_doubts import is_simulated
from riskcalc.results.trials import total_rates
from riskcalc.results.uncertainty import uncertainty


def assess(document: Document) -> Result:
    areas, rates, slopes = zip(
        *(_assess_area(document, area) for area in document.areas), strict=True
    )
    hours = [area.flight_hours for area in areas]
    total = Outcome(**_outcome(document, mean_rates(rates, hours), sum(hours)))
    return Result(
        name=document.name,
        model_version=MODEL_VERSION,
        total=total,
        fingerprint=fingerprint(document),
        uas=uas_outcomes(document, total, [slope for each in slopes for slope in each]),
        uncertainty=uncertainty(document),
        sensitivity=swings(document),
        changes=best_changes(document, total, areas),
        areas=areas,
        unshielded_fatalities=_unshielded_fatalities(document),
        sora=sora_summary(document, [area.sora for area in areas]),
        warnings=tuple(find_doubts(document, areas)),
        target_fatality_rate=document.target_fatality_rate,
        simulated_inputs=tuple(dict.fromkeys(name for a in areas for name in a.simulated_inputs)),
        simulated=any(area.simulated for area in areas),
    )


def fingerprint(document: Document, model_version: str = MODEL_VERSION) -> str:
    """The same for the same inputs and mathematics, wherever they are computed."""
    text = json.dumps([model_version, document.as_json()], sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _unshielded_fatalities(document: Document) -> float | None:
    if all(claimed_factor(area) == 1 for area in document.areas):
        return None
    areas = tuple(area.model_copy(update={"shielding": None}) for area in document.areas)
    return float(total_rates(document.model_copy(update={"areas": areas})).fatalities)


def _assess_area(document: Document, area: Area) -> tuple[AreaOutcome, Rates, list[Slope]]:
    si = area_inputs(document, area)
    risks, hours = area_risks(si), [entry.flight_hours for entry in area.fleet]
    responses = area_responses(si)
    fleet = tuple(
        FleetOutcome(
            uas=entry.uas,
            limits=member_limits(document, area, document.uas_named(entry.uas), responses[index]),
            **_outcome(document, risk.rates, entry.flight_hours),
            **further_outcomes(document, area, si, index, risk),
        )
        for index, (entry, risk) in enumerate(zip(area.fleet, risks, strict=True))
    )
    mean = mean_rates([risk.rates for risk in risks], hours)
    is_made_up = {
        "traffic": is_simulated(area, document.traffic_in(area)),
        "population": has_simulated_population(area),
    }
    outcome = AreaOutcome(
        name=area.name,
        fleet=fleet,
        collision_limits=collision_limits(area),
        shielding=shielding_outcome(document, area, fleet),
        sora=sora_outcome(document, area),
        simulated=any(is_made_up.values()),
        simulated_inputs=tuple(name for name, is_so in is_made_up.items() if is_so),
        **_outcome(document, mean, sum(hours)),
    )
    slopes = [
        Slope(entry.uas, entry.flight_hours, response.failure_rate.slope)
        for entry, response in zip(area.fleet, responses, strict=True)
    ]
    return outcome, mean, slopes


def _outcome(document: Document, rates: Rates, flight_hours: float) -> dict[str, Any]:
    per_hour = {
        "transient_collisions": float(rates.transient_collisions),
        "fleet_collisions": float(rates.fleet_collisions),
        "pedestrian_strikes": float(rates.pedestrian_strikes),
        "building_strikes": float(rates.building_strikes),
        "fatalities": float(rates.fatalities),
        "insurance_cost": float(rates.fatalities) * document.liability_per_fatality,
    }
    ratio = per_hour["fatalities"] / document.target_fatality_rate or None
    return {
        "meets_target": ratio and meets(per_hour["fatalities"], document.target_fatality_rate),
        "target_ratio": ratio,
        "flight_hours": flight_hours,
        "per_flight_hour": Figures(**per_hour),
        "expected": Figures(**{name: rate * flight_hours for name, rate in per_hour.items()}),
        "fatalities_by_cause": FatalitiesByCause(
            aircraft=float(rates.aircraft_fatalities),
            pedestrians=float(rates.pedestrian_fatalities),
            buildings=float(rates.building_fatalities),
        ),
    }
