"""Midair collisions, with aircraft moving at random like the molecules of a gas (section 3.1)."""

from dataclasses import dataclass

import numpy as np

from riskcalc.engine.inputs import Value

SECONDS_PER_HOUR = 3600.0


@dataclass(frozen=True)
class Encounter:
    """A collision rate for one UA, with the terms that lead to it."""

    density_per_m3: Value
    cross_section_m2: Value
    relative_speed_m_s: Value
    share_not_avoided: Value

    @property
    def collisions_per_hour(self) -> Value:
        """Equation 3.7: the aircraft in the volume swept each hour, less those avoided."""
        swept_m3 = self.cross_section_m2 * self.relative_speed_m_s * SECONDS_PER_HOUR
        return self.density_per_m3 * swept_m3 * self.share_not_avoided


def cross_section_m2(frontal_a_m2: Value, frontal_b_m2: Value) -> Value:
    """Equation 3.3: each frontal area is taken as a disc, and discs that touch collide."""
    root_sum_m: Value = np.sqrt(frontal_a_m2) + np.sqrt(frontal_b_m2)
    return root_sum_m**2


def relative_speed_m_s(speed_a_m_s: Value, speed_b_m_s: Value) -> Value:
    """Equation 3.6: the root mean square over all headings."""
    return np.hypot(speed_a_m_s, speed_b_m_s)


def share_not_avoided(avoidance_a: Value, avoidance_b: Value) -> Value:
    """Two aircraft collide only if both fail to avoid it."""
    return (1 - avoidance_a) * (1 - avoidance_b)


def fleet_collisions_per_hour(encounter: Encounter) -> Value:
    """Equation 3.8: halved, or each collision would count once for each aircraft in it."""
    return encounter.collisions_per_hour / 2


def other_aircraft(count: Value, is_own_type: Value) -> Value:
    """How many of a type one UA can meet. The thesis lets it meet itself; here it cannot."""
    return np.maximum(count - is_own_type, 0.0)
