"""The result of an assessment. Its JSON is a public interface and is stored with each revision.

Stored results must open in every later release, so a new field needs a default.
"""

from pydantic import BaseModel, ConfigDict


class _Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Figures(_Frozen):
    transient_collisions: float
    fleet_collisions: float
    pedestrian_strikes: float
    building_strikes: float
    fatalities: float
    insurance_cost: float


class FatalitiesByCause(_Frozen):
    """Fatalities per flight hour, by where the victims are."""

    aircraft: float
    pedestrians: float
    buildings: float


class Outcome(_Frozen):
    flight_hours: float
    per_flight_hour: Figures
    expected: Figures  # over all the flight hours
    fatalities_by_cause: FatalitiesByCause


class FleetOutcome(Outcome):
    uas: str


class AreaOutcome(Outcome):
    name: str
    fleet: tuple[FleetOutcome, ...]
    simulated: bool = False  # some of its traffic is


class Doubt(_Frozen):
    """A warning about an input that is possible, but makes the result less trustworthy."""

    code: str
    path: str  # of the input in the document, such as "areas.0.max_altitude"
    subject: str
    message: str
    understates: bool  # the input drops a hazard or all but, so the true risk may be far higher


class Result(_Frozen):
    name: str
    model_version: str
    total: Outcome
    areas: tuple[AreaOutcome, ...]
    warnings: tuple[Doubt, ...]
    simulated: bool = False
