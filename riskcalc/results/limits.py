"""The limits of each UAS type in each area, and of each type over the whole operation."""

from collections.abc import Sequence
from typing import NamedTuple, cast

from riskcalc.document.aircraft import UasType
from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.document.si import area_inputs
from riskcalc.document.specs import Numeric, specs_of
from riskcalc.engine import inputs, logbook
from riskcalc.engine.limits import Response, Responses, meets
from riskcalc.results.area_run import AreaRun
from riskcalc.results.schema import (
    JointLimits,
    Limits,
    LogbookOutcome,
    NoLimit,
    Outcome,
    UasOutcome,
)

Solved = tuple[float | None, NoLimit | None]
_HIGHEST_FAILURE_RATE = cast(Numeric, specs_of(UasType)["failure_rate"]).bounds_si[1]


class Slope(NamedTuple):
    """How the fatalities of one fleet entry rise with its failure rate."""

    uas: str
    flight_hours: float
    per_failure: float


class Densities(NamedTuple):
    """Of an area as it is, per km²."""

    pedestrians: float
    buildings: float
    traffic: float


def member_limits(document: Document, area: Area, uas: UasType, responses: Responses) -> Limits:
    si = area_inputs(document, area)
    return _limits(_densities(si), uas.avoidance, responses, document.target_fatality_rate)


def fleet_limits(run: AreaRun, responses: Sequence[Responses]) -> list[Limits]:
    densities, target = _densities(run.si), run.document.target_fatality_rate
    return [
        _limits(densities, float(member.uas.avoidance), each, target)
        for member, each in zip(run.si.fleet, responses, strict=True)
    ]


def _densities(area: inputs.Area) -> Densities:
    traffic = sum([model.density_per_m2 for model in area.traffic])
    per_m2 = area.pedestrians.density_per_m2, area.buildings.density_per_m2, traffic
    return Densities(*(float(each) * 1e6 for each in per_m2))


def _limits(densities: Densities, avoidance: float, responses: Responses, target: float) -> Limits:
    pedestrians, buildings, traffic = densities
    ground = _highest(responses.ground, target)
    not_avoided, why = _highest(responses.not_avoided, target)
    solved = {
        "failure_rate": _highest_failure_rate(responses.failure_rate, target),
        "pedestrian_density_per_km2": _times(ground, pedestrians),
        "structure_density_per_km2": _times(ground, buildings),
        "traffic_density_per_km2": _times(_highest(responses.traffic, target), traffic),
        "avoidance": (None if not_avoided is None else max(1 - not_avoided, 0), why),
    }
    reasons = {name: reason for name, (_, reason) in solved.items() if reason}
    needs_both = reasons.get("failure_rate") == reasons.get("avoidance") == "unreachable"
    return Limits(
        **{name: value for name, (value, _) in solved.items()},
        reasons=reasons,
        together=_together(avoidance, responses, target) if needs_both else None,
    )


def uas_outcomes(
    document: Document, total: Outcome, slopes: Sequence[Slope]
) -> tuple[UasOutcome, ...]:
    outcomes = []
    for uas in document.uas:
        own = (s.flight_hours * s.per_failure for s in slopes if s.uas == uas.name)
        slope = sum(own) / total.flight_hours
        at_zero = max(total.per_flight_hour.fatalities - slope * uas.failure_rate, 0)
        limit, reason = _highest_failure_rate(
            Response(at_zero, slope), document.target_fatality_rate
        )
        outcomes.append(uas_outcome(uas, limit, reason))
    return tuple(outcomes)


def uas_outcome(uas: UasType, limit: float | None, reason: NoLimit | None) -> UasOutcome:
    return UasOutcome(
        name=uas.name, max_failure_rate=limit, reason=reason, logbook=_logbook(uas, limit)
    )


def _together(avoidance: float, responses: Responses, target: float) -> JointLimits | None:
    failing, meeting = responses.failure_rate, responses.not_avoided
    # What is left with no failures and perfect avoidance: the fleet's own collisions, say.
    share = (target - max(failing.at_zero - meeting.slope * (1 - avoidance), 0)) / 2
    if min(share, failing.slope, meeting.slope) <= 0:
        return None
    return JointLimits(
        failure_rate=share / failing.slope, avoidance=max(1 - share / meeting.slope, 0)
    )


def _highest(response: Response, target: float) -> Solved:
    if not meets(response.at_zero, target):
        return None, "unreachable"
    # An input that changes nothing has had its hazard left out, which is not "any value will do".
    if response.slope <= 0:
        return None, "not_counted"
    return max(response.reaching(target), 0), None


def _highest_failure_rate(response: Response, target: float) -> Solved:
    rate, reason = _highest(response, target)
    return (None, "any") if rate and rate > _HIGHEST_FAILURE_RATE else (rate, reason)


def _times(factor: Solved, density_per_km2: float) -> Solved:
    number, reason = factor
    if number is None:
        return None, reason
    return (number * density_per_km2, None) if density_per_km2 else (None, "not_counted")


def _logbook(uas: UasType, limit: float | None) -> LogbookOutcome | None:
    if uas.logbook_hours is None or uas.logbook_crashes is None:
        return None
    record = int(uas.logbook_crashes), uas.logbook_hours
    return LogbookOutcome(
        estimate=logbook.estimate(*record),
        upper_bound=logbook.upper_bound(*record),
        hours_still_needed=logbook.hours_still_needed(*record, limit) if limit else None,
    )
