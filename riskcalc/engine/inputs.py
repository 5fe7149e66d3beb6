"""What the engine computes from. The values are taken to be valid: the document checks them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Value: TypeAlias = float | Array


@dataclass(frozen=True)
class Uas:
    speed_m_s: Value
    frontal_area_m2: Value
    wingspan_m: Value
    length_m: Value
    glide_angle_rad: Value
    failures_per_hour: Value
    avoidance: Value
    fleet_avoidance: Value


@dataclass(frozen=True)
class FleetMember:
    """The aircraft of one UAS type in one area."""

    uas: Uas
    count: Value
    flight_hours: Value


@dataclass(frozen=True)
class Traffic:
    """One class of crewed aircraft, counted within the area's altitude band."""

    density_per_m2: Value
    speed_m_s: Value
    frontal_area_m2: Value
    occupants: Value
    avoidance: Value


@dataclass(frozen=True)
class Targets:
    """Things on the ground that a crash can strike: people or buildings."""

    density_per_m2: Value
    width_m: Value
    height_m: Value
    fatalities_per_strike: Value


@dataclass(frozen=True)
class Body:
    """Something that shelters people, and is not square: a ship, a vehicle, a school."""

    length_m: Value
    width_m: Value
    height_m: Value
    fatalities_per_strike: Value


@dataclass(frozen=True)
class Scattered:
    body: Body
    density_per_m2: Value


@dataclass(frozen=True)
class Site:
    body: Body
    offset_m: Value  # of its middle, from the track
    passes: Value  # over the whole operation


@dataclass(frozen=True)
class Track:
    error_m: Value  # one standard deviation
    losses_per_hour: Value  # failures that take the aircraft off the track
    height_m: Value
    sites: Sequence[Site]


@dataclass(frozen=True)
class LostLink:
    losses_per_hour: Value
    reliability: Value  # of the procedure that follows
    pedestrians: Targets  # in the ring around the area
    buildings: Targets


@dataclass(frozen=True)
class Area:
    size_m2: Value
    band_m: Value
    fleet: Sequence[FleetMember]
    traffic: Sequence[Traffic]
    pedestrians: Targets
    buildings: Targets
    scattered: Sequence[Scattered] = ()
    track: Track | None = None
    lost_link: LostLink | None = None
    shielding_factor: Value = 1  # the share of the traffic that comes so near to an object
