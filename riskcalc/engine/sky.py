"""Whom a UA can meet in the air: the crewed traffic, and the rest of its fleet.

The other aircraft are lined up along a last axis, to treat them all in one step.
"""

import operator
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from riskcalc.engine import midair
from riskcalc.engine.inputs import Area, Array, Traffic, Uas, Value


class Collisions(NamedTuple):
    """With crewed aircraft, and the deaths that they bring."""

    per_hour: Value
    fatalities_per_hour: Value


class Sky:
    """Some crewed traffic. Areas that have the same can share what was worked out for each type."""

    def __init__(self, traffic: Sequence[Traffic]) -> None:
        self._traffic = traffic
        self._density_per_m2 = stack(model.density_per_m2 for model in traffic)
        self._frontal_m2 = stack(model.frontal_area_m2 for model in traffic)
        self._speed_m_s = stack(model.speed_m_s for model in traffic)
        self._avoidance = stack(model.avoidance for model in traffic)
        self._occupants = stack(model.occupants for model in traffic)
        # By id, as arrays cannot be hashed. Each type is held, so that its id stays its own.
        self._met: dict[int, tuple[Uas, Value, Value]] = {}

    def is_over(self, area: Area) -> bool:
        """Whether the area has the very same models."""
        traffic = area.traffic
        return len(traffic) == len(self._traffic) and all(map(operator.is_, traffic, self._traffic))

    def encounters(self, area: Area) -> list[midair.Encounter]:
        """Of each member of the area's fleet, with every term."""
        density_per_m3 = self._density_per_m3(area)
        return [self._encounter(member.uas, density_per_m3) for member in area.fleet]

    def collisions(self, area: Area) -> list[Collisions]:
        """The sums of those encounters, without working out again the terms that a type has."""
        density_per_m3, found = self._density_per_m3(area), []
        for uas in (member.uas for member in area.fleet):
            if id(uas) not in self._met:
                encounter = self._encounter(uas, density_per_m3)
                self._met[id(uas)] = uas, encounter.swept_m3_per_hour, encounter.share_not_avoided
            _, swept_m3, not_avoided = self._met[id(uas)]
            found.append(self.sums(midair.collisions(density_per_m3, swept_m3, not_avoided)))
        return found

    def sums(self, by_model: Value) -> Collisions:
        """A collision is taken to kill everyone aboard."""
        return Collisions(total(by_model), total(by_model * self._occupants))

    def _density_per_m3(self, area: Area) -> Array:
        return self._density_per_m2 * _against(area.shielding_factor / area.band_m)

    def _encounter(self, uas: Uas, density_per_m3: Array) -> midair.Encounter:
        return midair.Encounter(
            density_per_m3,
            midair.cross_section_m2(_against(uas.frontal_area_m2), self._frontal_m2),
            midair.relative_speed_m_s(_against(uas.speed_m_s), self._speed_m_s),
            midair.share_not_avoided(_against(uas.avoidance), self._avoidance),
        )


def fleet_encounters(area: Area, types: Iterable[tuple[Uas, Array]]) -> list[midair.Encounter]:
    """Of each type with the area's fleet. Beside a type is a 1 at its own place in the fleet."""
    counts = stack(member.count for member in area.fleet)
    frontal_m2 = stack(member.uas.frontal_area_m2 for member in area.fleet)
    speed_m_s = stack(member.uas.speed_m_s for member in area.fleet)
    avoidance = stack(member.uas.fleet_avoidance for member in area.fleet)
    volume_m3 = _against(area.size_m2 * area.band_m)
    return [
        midair.Encounter(
            midair.other_aircraft(counts, is_own_type) / volume_m3,
            midair.cross_section_m2(_against(uas.frontal_area_m2), frontal_m2),
            midair.relative_speed_m_s(_against(uas.speed_m_s), speed_m_s),
            # One system separates the pair, and it is taken to be the weaker of the two.
            1 - np.minimum(_against(uas.fleet_avoidance), avoidance),
        )
        for uas, is_own_type in types
    ]


def rows(values: Iterable[Value]) -> Array:
    """Line values up along a new first axis."""
    listed = list(values)
    try:
        return np.array(listed, dtype=np.float64)
    except ValueError:  # they differ in shape, which is far slower
        return np.array(np.broadcast_arrays(*listed), dtype=np.float64)


def stack(values: Iterable[Value]) -> Array:
    """Line values up along a new last axis."""
    lined_up = rows(values)
    return np.ascontiguousarray(lined_up.transpose(*range(1, lined_up.ndim), 0))


def total(stacked: Value) -> Value:
    """The sum over a stack."""
    summed: Value = np.add.reduce(stacked, axis=-1)
    return summed


def _against(value: Value) -> Array:
    """Shape one value so that it pairs with each entry of a stack."""
    return np.asarray(value, dtype=np.float64)[..., np.newaxis]
