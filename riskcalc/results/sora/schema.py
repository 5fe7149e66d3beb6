"""SORA's results. They are stored, so a new field needs a default."""

from riskcalc.results.frozen import Frozen


class WayDown(Frozen):
    action: str
    sail: str


class OperatingLimits(Frozen):
    """Of step 8: what the containment holds for. None is no limit."""

    adjacent_per_km2: float | None  # the mean density stays under this
    assembly_people: int | None  # no larger outdoor assembly within 1 km of the operational volume


class Sight(Frozen):
    """Over level, open ground, to the far edge of the contingency volume."""

    range_m: float
    farthest_m: float  # from the nearest of the crew; with nobody placed, from the best place
    is_placed: bool
    unseen_share: float | None  # of the contingency volume's ground; None with nobody placed

    @property
    def is_enough(self) -> bool:
        return self.farthest_m <= self.range_m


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
    containment: str | None  # a robustness or "out_of_scope"; None if left open
    ways_down: tuple[WayDown, ...]
    # Model version 1 has neither of these, and its containment may be "not_needed".
    limits: OperatingLimits | None = None  # None unless the containment is a robustness
    sight: Sight | None = None  # None with no outline

    @property
    def is_in_sight(self) -> bool:
        """Whether line of sight is claimed, and was credited."""
        return self.tactical_mitigation == "vlos"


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

    @property
    def objectives_met(self) -> tuple[int, int]:
        """How many are shown, and how many the SAIL needs."""
        needed = [each for each in self.objectives if each.needed != "none"]
        return sum(each.is_met for each in needed), len(needed)
