"""The results in the regulators' own terms. As in schema.py, a new field needs a default."""

from pydantic import BaseModel, ConfigDict, Field


class Frozen(BaseModel):
    model_config = ConfigDict(
        frozen=True, allow_inf_nan=False, serialize_by_alias=True, validate_by_name=True
    )


class Placing(Frozen):
    per_flight_hour: float
    risk: str  # the matrix's cell: a severity and a likelihood, as "1D"
    level: str  # "low", "medium" or "high"


class Mitigated(Frozen):
    before: Placing
    after: Placing


class AirRisk(Mitigated):
    # Per flight hour: encounters, losses of well clear, near collisions and collisions.
    chain_before: tuple[float, float, float, float]
    chain_after: tuple[float, float, float, float]
    required_risk_ratio: float | None  # None if the failure modes alone miss the goal


class ShieldingOutcome(Frozen):
    """A risk that the inputs leave out is None, and has no place on the matrix."""

    shielding_class: str = Field(alias="class")
    level: str
    factor: float
    # These three are of the background, after mitigation.
    hours_between_collisions: float | None
    risk: str
    required_risk_ratio: float | None
    background: AirRisk
    own_traffic: AirRisk | None
    ground: Mitigated | None
    infrastructure: Mitigated | None
    activity_score: float | None


class WayDown(Frozen):
    action: str
    sail: str


class SoraOutcome(Frozen):
    uas: str  # the type that sets the classes; each distance is the largest of any type
    contingency_width_m: float
    contingency_top_m: float
    buffer_m: float
    adjacent_width_m: float
    cell_m: float
    critical_area_m2: float
    column_m: float | None  # the size at the head of its column
    row: int  # 0 for a controlled area, and then the density bands from 1 to 6
    by_250_g_rule: bool
    igrc: int | None
    credits: dict[str, int]
    final_grc: int | None
    encounter_category: int
    initial_arc: str
    residual_arc: str
    tactical_mitigation: str  # "vlos" where a deconfliction scheme takes its place
    sail: str | None
    out_of_scope: str | None  # why there is no SAIL: "aircraft", "assemblies" or "certified"
    containment: str | None  # a robustness, "not_needed" or "out_of_scope"; None if left open
    ways_down: tuple[WayDown, ...]


class ObjectiveOutcome(Frozen):
    number: int
    needed: str  # "none", "low", "medium" or "high"
    shown: str
    is_met: bool


class SoraSummary(Frozen):
    edition: str
    sail: str | None  # the highest of the areas; None if any of them has none
    covers_every_area: bool
    objectives: tuple[ObjectiveOutcome, ...]
