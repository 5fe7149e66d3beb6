"""Midair collisions, with aircraft moving at random like the molecules of a gas.

From Waggoner (2010), section 3.1.
"""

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
    def swept_m3_per_hour(self) -> Value:
        """The air within which another aircraft would be hit."""
        return self.cross_section_m2 * self.relative_speed_m_s * SECONDS_PER_HOUR

    @property
    def collisions_per_hour(self) -> Value:
        """For one UA."""
        return collisions(self.density_per_m3, self.swept_m3_per_hour, self.share_not_avoided)


def collisions(density_per_m3: Value, swept_m3: Value, not_avoided: Value) -> Value:
    """Aircraft swept up, less those avoided: Waggoner (2010), equation 3.7."""
    return density_per_m3 * swept_m3 * not_avoided


def cross_section_m2(frontal_a_m2: Value, frontal_b_m2: Value) -> Value:
    """The collision area, with each frontal area taken as a disc: Waggoner (2010), equation 3.3."""
    root_sum_m: Value = np.sqrt(frontal_a_m2) + np.sqrt(frontal_b_m2)
    return root_sum_m**2


def relative_speed_m_s(speed_a_m_s: Value, speed_b_m_s: Value) -> Value:
    """The root mean square relative speed over all headings: Waggoner (2010), equation 3.6."""
    return np.hypot(speed_a_m_s, speed_b_m_s)


def share_not_avoided(avoidance_a: Value, avoidance_b: Value) -> Value:
    """The chance that both aircraft fail to avoid a collision: Waggoner (2010), equation 3.7."""
    return (1 - avoidance_a) * (1 - avoidance_b)


def fleet_collisions_per_hour(encounter: Encounter) -> Value:
    """Collisions within a fleet, halved so that each counts once: Waggoner (2010), equation 3.8."""
    return encounter.collisions_per_hour / 2


def other_aircraft(count: Value, is_own_type: Value) -> Value:
    """How many aircraft of a type one UA can meet, not counting itself.

    This is the project's correction to Waggoner (2010), equation 3.8, which counts the whole fleet.
    """
    return np.maximum(count - is_own_type, 0.0)
