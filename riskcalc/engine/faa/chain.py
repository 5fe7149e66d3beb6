"""From an encounter, through a loss of well clear and a near collision, to a collision."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from riskcalc.engine.midair import SECONDS_PER_HOUR

WELL_CLEAR_RADIUS_M = 609.6  # 2,000 ft
WELL_CLEAR_DEPTH_M = 152.4  # 250 ft above and below
ALERT_S = 75  # an encounter starts this long before well clear could be lost
NMAC_PER_VIOLATION, MAC_PER_NMAC = 0.1, 0.01
BACKGROUND_PER_M2_HOUR = 1.084794e-3 / 1609.344**2
BACKGROUND_SPEED_M_S = 120 * 1852 / 3600


@dataclass(frozen=True)
class Exposure:
    """Per flight hour, with no shielding and nothing avoided."""

    encounters: float
    violations: float  # of well clear

    @property
    def collisions(self) -> float:
        return self.violations * NMAC_PER_VIOLATION * MAC_PER_NMAC


@dataclass(frozen=True)
class Intruder:
    density_per_m2: float
    speed_m_s: float


@dataclass(frozen=True)
class Mode:
    """The nominal state, or one failure."""

    share: float  # of the time
    shielding_factor: float
    risk_ratios: tuple[float, float, float]  # of the three steps, in order


def background() -> Exposure:
    """Section 4.3.2.3: a density times an area, with no allowance for what an intruder sweeps."""
    inner_m2 = math.pi * WELL_CLEAR_RADIUS_M**2
    outer_m2 = math.pi * _encounter_radius_m(BACKGROUND_SPEED_M_S) ** 2
    return Exposure(
        BACKGROUND_PER_M2_HOUR * (outer_m2 - inner_m2), BACKGROUND_PER_M2_HOUR * inner_m2
    )


def from_traffic(intruders: Sequence[Intruder], own_speed_m_s: float, band_m: float) -> Exposure:
    """The aircraft that the same circles sweep up as they move through the traffic."""
    encounters = violations = 0.0
    for each in intruders:
        flux = each.density_per_m2 * math.hypot(own_speed_m_s, each.speed_m_s) * SECONDS_PER_HOUR
        encounters += flux * 2 * _encounter_radius_m(each.speed_m_s)
        violations += flux * 2 * WELL_CLEAR_RADIUS_M * min(WELL_CLEAR_DEPTH_M / band_m, 1)
    return Exposure(encounters, violations)


def mitigated(exposure: Exposure, modes: Sequence[Mode]) -> tuple[float, float, float]:
    """Equations 5 and 18: violations, near collisions and collisions per flight hour.

    The report does not know which step shielding acts on, so it is credited to the last alone.
    """
    unmitigated = exposure.violations, exposure.violations * NMAC_PER_VIOLATION, exposure.collisions
    shares = (
        sum(mode.share * mode.risk_ratios[0] for mode in modes),
        sum(mode.share * math.prod(mode.risk_ratios[:2]) for mode in modes),
        sum(_collision_share(mode) for mode in modes),
    )
    violations, nmacs, collisions = map(math.prod, zip(unmitigated, shares, strict=True))
    return violations, nmacs, collisions


def required_risk_ratio(exposure: Exposure, modes: Sequence[Mode], goal: float) -> float | None:
    """Table 18: the net ratio that the first, nominal mode needs. None if the others miss alone."""
    nominal, *failures = modes
    free = goal / exposure.collisions - sum(map(_collision_share, failures))
    unavoided = nominal.share * nominal.shielding_factor
    if free <= 0:
        return None
    return 1 if free >= unavoided else free / unavoided


def _collision_share(mode: Mode) -> float:
    return mode.share * mode.shielding_factor * math.prod(mode.risk_ratios)


def _encounter_radius_m(speed_m_s: float) -> float:
    return WELL_CLEAR_RADIUS_M + ALERT_S * speed_m_s
