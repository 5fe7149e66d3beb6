"""What is known of a flight, as far as the rules ask. In SI, but for densities."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple


class Span(NamedTuple):
    """The true value lies between these."""

    low: float
    high: float


UNKNOWN = Span(0, math.inf)


@dataclass(frozen=True)
class Residents:
    """The highest density near the flight, per km², from population data."""

    within_150_m: Span = UNKNOWN
    under: Span = UNKNOWN  # out to a buffer as wide as the flight is high
    within_1_km: Span = UNKNOWN  # of that buffer
    within_half_mile: Span = UNKNOWN
    within_mile: Span = UNKNOWN
    shows_streets: bool = False  # its cells are small enough to tell a village from its fields


@dataclass(frozen=True)
class Facts:
    """An answer of None was not given. Their words are those of `document/which_rules.py`."""

    mass_kg: Span = UNKNOWN
    size_m: Span = UNKNOWN
    top_speed_m_s: Span = UNKNOWN
    speed_m_s: Span = UNKNOWN  # as planned
    energy_j: Span = UNKNOWN  # from cruising to the worst of a fall and top speed
    is_fixed_wing: bool = False
    height_m: Span = UNKNOWN
    latitude_deg: float = 0
    radius_m: Span = UNKNOWN  # of the smallest circle around the flight
    sight_m: float = math.inf  # how far the aircraft can be seen, as SORA has it
    residents: Residents | None = None
    airport_m: Span = UNKNOWN  # to the nearest large or medium airport
    airfield_m: Span = UNKNOWN  # to the nearest of any kind
    mapped_airspace: Literal["controlled", "uncontrolled"] | None = None
    mapped_zone: Literal["prohibited", "restricted"] | None = None
    is_by_border: bool = False  # so near other rules that the built-in borders cannot tell
    is_over_town: bool = False  # as answered for SORA
    class_label: str | None = None
    faa_category: str | None = None
    canada_declaration: str | None = None
    sight: str | None = None
    people: str | None = None
    cargo: str | None = None
    site: str | None = None
    airspace: str | None = None
