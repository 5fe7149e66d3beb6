"""Solve for the inputs that just meet a target.

Waggoner (2010) proposes this in section 6.2; the method is this project's. Fatalities are linear in
the failure rate, in each density and in the avoidance, so two trials fix each line exactly. All the
trials run through the engine as one array.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from riskcalc.engine.inputs import Area, Array, FleetMember, Targets, Uas, Value
from riskcalc.engine.operation import fleet_rates

_TRIALS = 8  # two for each line
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Response:
    """Fatalities per flight hour = at_zero + slope × the input."""

    at_zero: float
    slope: float

    def reaching(self, target: float) -> float:
        """The input at which the fatalities per flight hour equal the target."""
        return (target - self.at_zero) / self.slope


@dataclass(frozen=True)
class Responses:
    """How the fatalities of one UAS type in one area respond to each input."""

    failure_rate: Response
    ground: Response  # to a factor on the densities of pedestrians and buildings
    traffic: Response  # to a factor on the density of every model
    not_avoided: Response  # to 1 − the avoidance


def meets(fatalities_per_hour: float, target: float) -> bool:
    """Whether the rate is at or below the target, allowing for rounding error."""
    return fatalities_per_hour <= target * (1 + _ROUNDING)


def area_responses(area: Area) -> list[Responses]:
    """The responses of each member of the area's fleet. Inputs must be scalars, not arrays."""
    return next(fleet_responses([area]))


def fleet_responses(areas: Sequence[Area]) -> Iterator[list[Responses]]:
    """As `area_responses`, for each of many areas."""
    tried = cache(_tried_uas)  # a type stays one object, which is how its terms are shared
    ground, traffic = _trying(1, 1), _trying(2, 1)
    trials = (
        replace(
            area,
            fleet=[FleetMember(tried(m.uas), m.count, m.flight_hours) for m in area.fleet],
            pedestrians=_denser(area.pedestrians, ground),
            buildings=_denser(area.buildings, ground),
            shielding_factor=area.shielding_factor * traffic,  # which scales every model's density
        )
        for area in areas
    )
    for rates in fleet_rates(trials):
        pairs = np.reshape(rates.fatalities, (-1, _TRIALS // 2, 2)).tolist()
        yield [Responses(*[Response(zero, one - zero) for zero, one in each]) for each in pairs]


def _trying(line: int, otherwise: Value) -> Array:
    values = np.full(_TRIALS, otherwise, dtype=float)
    values[2 * line : 2 * line + 2] = 0, 1
    return values


def _tried_uas(uas: Uas) -> Uas:
    return replace(
        uas,
        failures_per_hour=_trying(0, uas.failures_per_hour),
        avoidance=1 - _trying(3, 1 - uas.avoidance),
    )


def _denser(targets: Targets, factor: Array) -> Targets:
    return replace(targets, density_per_m2=targets.density_per_m2 * factor)
