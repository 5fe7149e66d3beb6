"""A planned flight's measurements, as copied into the document with their provenance."""

from typing import Annotated, Literal, Self, TypeAlias, get_args
from uuid import UUID

from pydantic import BaseModel, ConfigDict, Field, model_validator

from airtraffic.density.smoothed import TrafficEstimate
from core.data_sets import Measurement
from core.quantities.formatting import distance, figure, percent, rounded_up
from geodata.places import CREDIT as TOWNS_CREDIT
from riskcalc.document.flight.people_picture import PeoplePicture
from riskcalc.document.flight.surroundings import Surroundings
from riskcalc.document.ground_records import Words
from riskcalc.document.provenance import Provenance, Signed

MOST_LEGS = 200
Mode: TypeAlias = Literal["ballistic", "glide", "parachute", "fly_away"]
MODES: tuple[Mode, ...] = get_args(Mode)
Amount: TypeAlias = Annotated[float, Field(ge=0, le=1e12)]
Share: TypeAlias = Annotated[float, Field(ge=0, le=1)]
# Struck; killed if all were outdoors; killed if all were indoors.
Harms: TypeAlias = tuple[Amount, Amount, Amount]
# The inputs that a measurement holds for, in SI, by where they are: "uas.mass".
Basis: TypeAlias = dict[Words, float | Words | None]


class Sources(Provenance):
    """The ids of data sets. One that is left out is the best that covers the flight."""

    population: UUID | None = None
    traffic: UUID | None = None
    terrain: UUID | None = None

    def describe(self) -> str:
        return ""  # each measurement names its own


class ModeRecord(BaseModel):
    """What one crash of this kind exposes, as a mean over each leg."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    wind_from_deg: float = Field(ge=0, le=360)
    holds_heading: bool
    energy_j: Amount
    reach_m: Amount
    slowed_share: Share = 0  # under a parachute that has opened in time
    everywhere_m2: Harms
    residents: tuple[Harms, ...] = Field(min_length=1, max_length=MOST_LEGS)
    unknown_m2: tuple[Harms, ...]
    unknown_share: tuple[Share, ...]
    rough: tuple[Harms, ...]  # the residents of the ground with no data, by the rough estimate


class GroundRecord(Signed):
    about = "people"
    verb = "Counted"

    basis: Basis
    data: Measurement | None  # None with no population data
    cell_m: Amount = 0  # of the data's cells or units there
    modes: dict[Mode, ModeRecord] = Field(min_length=2)
    is_glide_worse: bool = False  # than a fall
    cautions: tuple[Words, ...] = ()
    # Of the flight's time, for each leg. Without them, all legs take equally long.
    time_shares: tuple[Annotated[float, Field(gt=0, le=1)], ...] = Field(
        (), exclude_if=lambda shares: not shares
    )
    picture: PeoplePicture | None = Field(None, exclude_if=lambda picture: picture is None)
    surroundings: Surroundings | None = Field(None, exclude_if=lambda around: around is None)

    @property
    def legs(self) -> int:
        return len(next(iter(self.modes.values())).residents)

    @model_validator(mode="after")
    def _has_every_leg(self) -> Self:
        lists = (
            x
            for m in self.modes.values()
            for x in (m.residents, m.unknown_m2, m.unknown_share, m.rough)
        )
        has_every_share = len(self.time_shares) in (0, self.legs)
        if not has_every_share or any(len(each) != self.legs for each in lists):
            raise ValueError("A leg is missing.")
        return self

    def describe(self) -> str:
        if not self.data:
            return (
                "No population data covers this flight. Unless a density is given, its people are "
                f"a rough estimate from the towns in {TOWNS_CREDIT}."
            )
        near_m = max(each.reach_m for mode, each in self.modes.items() if mode != "fly_away")
        away_m = max(each.reach_m for each in self.modes.values())
        near, away = (distance(rounded_up(metres, 2)) for metres in (near_m, away_m))
        return (
            f"{'Simulated population from' if self.data.simulated else 'From'} "
            f"{self.data.citation}, where the aircraft comes down: within {near} of the flight, or "
            f"{away} after a fly-away."
        )


class AirRecord(Signed):
    about = "air traffic"
    verb = "Estimated"

    basis: Basis
    data: Measurement | None  # None with no recorded traffic
    estimate: TrafficEstimate
    band_m: float = Field(
        ge=1, le=1e5
    )  # the depth that was measured, which may be over the flight's
    volume: Words  # its band and hours, in words
    assumed_ground_ft: float | None = None
    is_terrain_upload: bool = Field(False, exclude_if=lambda is_upload: not is_upload)

    @model_validator(mode="after")
    def _has_traffic(self) -> Self:
        if not self.estimate.density_per_km2:
            raise ValueError("No sky is empty.")
        return self

    def describe(self) -> str:
        estimate, density = self.estimate, self.estimate.density_per_km2
        source = "A rough estimate from the airfields around and their size"
        if self.data:
            source = (
                f"{'Simulated traffic from' if self.data.simulated else 'From'} "
                f"{self.data.citation}, over {figure(estimate.observed_hours)} observed hours"
            )
            if estimate.rough_share:
                source += f", and roughly for {percent(estimate.rough_share)} of the flight"
        if estimate.forecast:
            source += f", with {estimate.forecast}"
        ends = (figure(density * end, 2) for end in (estimate.low_factor, estimate.high_factor))
        return (
            f"{source}: {figure(density, 2)} aircraft per km² that broadcast "
            f"({' to '.join(ends)}), at {self.volume}."
        )
