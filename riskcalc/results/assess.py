"""Run the engine on a document."""

import hashlib
import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from riskcalc.document.faa.inputs import claimed_factor
from riskcalc.document.schema import Document
from riskcalc.document.si import operation_inputs
from riskcalc.engine import MODEL_VERSION
from riskcalc.engine.limits import Responses, fleet_responses, meets
from riskcalc.engine.operation import Rates, fleet_mean, fleet_rates, mean_rates
from riskcalc.results.area_run import AreaRun
from riskcalc.results.changes import best_changes
from riskcalc.results.flight.assumptions import assumptions
from riskcalc.results.flight.judgement import judgement, overall
from riskcalc.results.flight.misstated import misstated_warnings
from riskcalc.results.flight.samples import samples_of
from riskcalc.results.ground_warnings import has_simulated_population
from riskcalc.results.inputs import inputs_of
from riskcalc.results.limits import Slope, fleet_limits, uas_outcome, uas_outcomes
from riskcalc.results.losses import total_loss
from riskcalc.results.methods import area_fields, member_fields
from riskcalc.results.records import check_records, record_warnings
from riskcalc.results.schema import (
    AreaOutcome,
    FatalitiesByCause,
    Figures,
    FleetOutcome,
    Outcome,
    Result,
)
from riskcalc.results.sensitivity import swings
from riskcalc.results.sora.outcome import sora_summary
from riskcalc.results.standing import RecordCheck
from riskcalc.results.sweeps import numeric_inputs, total_rates
from riskcalc.results.traffic_warnings import is_simulated
from riskcalc.results.uncertainty import uncertainty
from riskcalc.results.warnings import find_warnings

_MEETS_TARGET = {"met": True, "missed": False, "not_shown": None}


def assess(
    document: Document, held: tuple[RecordCheck, ...] = (), *, with_swings: bool = True
) -> Result:
    """`held` is what a saved revision found of its records, in place of today's check.

    The swings are the slowest part, and a result that is only for the screen may do without.
    """
    inputs = list(operation_inputs(document))
    # The limits are for the one target of all fatalities, which planned flights do not have.
    responses = [[] for _ in inputs] if document.conditions else list(fleet_responses(inputs))
    runs = (AreaRun(document, area, si) for area, si in zip(document.areas, inputs, strict=True))
    areas, rates = zip(*map(_assess_area, runs, fleet_rates(inputs), responses), strict=True)
    hours = [area.flight_hours for area in areas]
    mean = mean_rates(rates, hours)
    total = Outcome(**_outcome(document, mean, sum(hours)))
    warnings = find_warnings(document, areas)
    records = held or check_records(document, warnings)
    warnings = [
        *record_warnings(document, records, warnings),
        *misstated_warnings(document),
        *warnings,
    ]
    result = Result(
        name=document.name,
        model_version=MODEL_VERSION,
        total=total,
        fingerprint=fingerprint(document),
        areas=areas,
        unshielded_fatalities=_unshielded_fatalities(document),
        sora=sora_summary(document, [area.sora for area in areas]),
        losses=total_loss(areas),
        warnings=tuple(sorted(warnings, key=lambda warning: not warning.understates)),
        records=records,
        target_fatality_rate=document.target_fatality_rate,
        simulated_inputs=tuple(dict.fromkeys(name for a in areas for name in a.simulated_inputs)),
        simulated=any(area.simulated for area in areas),
    )
    result = result.model_copy(update={"inputs": inputs_of(document, result)})
    if document.conditions:
        return _against_two_targets(document, result, mean)
    slopes = [
        Slope(entry.uas, entry.flight_hours, response.failure_rate.slope)
        for area, own in zip(document.areas, responses, strict=True)
        for entry, response in zip(area.fleet, own, strict=True)
    ]
    numbers = numeric_inputs(document)
    return result.model_copy(
        update={
            "uas": uas_outcomes(document, total, slopes),
            "uncertainty": uncertainty(document, numbers),
            "sensitivity": swings(document, numbers) if with_swings else (),
            "changes": best_changes(document, total, areas, numbers),
        }
    )


def fingerprint(document: Document, model_version: str = MODEL_VERSION) -> str:
    """The same for the same inputs and mathematics, wherever they are computed."""
    text = json.dumps([model_version, document.as_json()], sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _against_two_targets(document: Document, result: Result, best: Rates) -> Result:
    judged, ranges = judgement(document, best, samples_of(document), result.warnings)
    verdict, limit = overall(judged), judged.max_failure_rate.estimate
    return result.model_copy(
        update={
            "total": result.total.model_copy(update={"meets_target": _MEETS_TARGET[verdict]}),
            "uas": tuple(
                uas_outcome(uas, limit, None if limit else "unreachable") for uas in document.uas
            ),
            "uncertainty": ranges,
            "verdict": verdict,
            "judgement": judged,
            "assumptions": assumptions(document, result.areas),
        }
    )


def _unshielded_fatalities(document: Document) -> float | None:
    if all(claimed_factor(area) == 1 for area in document.areas):
        return None
    areas = tuple(area.model_copy(update={"shielding": None}) for area in document.areas)
    return float(total_rates(document.model_copy(update={"areas": areas})).fatalities)


def _assess_area(
    run: AreaRun, by_member: Rates, responses: Sequence[Responses]
) -> tuple[AreaOutcome, Rates]:
    document, area = run.document, run.area
    rates = [Rates(*row) for row in np.hstack(list(vars(by_member).values())).tolist()]
    limits = fleet_limits(run, responses) if responses else [None] * len(rates)
    fleet = tuple(
        FleetOutcome(
            uas=entry.uas,
            limits=limits[index],
            **_outcome(document, rates[index], entry.flight_hours),
            **member_fields(run, index),
        )
        for index, entry in enumerate(area.fleet)
    )
    hours = [entry.flight_hours for entry in area.fleet]
    mean = Rates(*(each.item() for each in vars(fleet_mean(by_member, hours)).values()))
    ground, air = (each.data for each in area.flight.measured) if area.flight else (None, None)
    is_made_up = {
        "traffic": is_simulated(area, document.traffic_in(area))
        or bool(air and air.simulated)
        or bool(area.shielding and area.shielding.has_simulated_factor),
        "population": has_simulated_population(area) or bool(ground and ground.simulated),
    }
    outcome = AreaOutcome(
        name=area.name,
        fleet=fleet,
        **area_fields(run, fleet),
        simulated=any(is_made_up.values()),
        simulated_inputs=tuple(name for name, is_so in is_made_up.items() if is_so),
        **_outcome(document, mean, sum(hours)),
    )
    return outcome, mean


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
    is_met = ratio and meets(per_hour["fatalities"], document.target_fatality_rate)
    if targets := document.conditions:
        ground = rates.ground_fatalities / targets.ground_target
        ratio = float(max(ground, rates.transient_collisions / targets.air_target))
        is_met = None if meets(ratio, 1) else False  # only the whole operation has a range
    return {
        "meets_target": is_met,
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
