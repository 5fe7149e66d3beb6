"""What a volume of airspace is, whichever publisher describes it."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from pydantic import BaseModel, ConfigDict, Field
from shapely.geometry.base import BaseGeometry

from core.wording import capitalised
from geodata.airspace.limits import Limit, Span

AirspaceClass: TypeAlias = Literal["A", "B", "C", "D", "E", "F", "G"]
Group: TypeAlias = Literal["prohibited", "restricted", "controlled", "other"]
GROUPS: tuple[Group, ...] = ("prohibited", "restricted", "controlled", "other")  # gravest first
CONTROLLED_CLASSES = ("A", "B", "C", "D", "E")
LONGEST_NAME, LONGEST_TIMES = 120, 200

# Each kind's words, and its group unless a class says otherwise. Documents store the keys.
KINDS: dict[str, tuple[str, Group]] = {
    "prohibited": ("prohibited area", "prohibited"),
    "restricted": ("restricted area", "restricted"),
    "temporary": ("temporary restriction", "restricted"),
    "reserved": ("reserved or segregated area", "restricted"),
    "security": ("national security area", "restricted"),
    "uas_prohibited": ("zone closed to drones", "prohibited"),
    "uas_authorisation": ("zone where drones need authorisation", "restricted"),
    "uas_conditional": ("zone with conditions for drones", "restricted"),
    "uas_unstated": ("zone with an unstated rule for drones", "restricted"),
    "u_space": ("U-space airspace", "restricted"),
    "uas_open": ("zone with no restriction on drones", "other"),
    "ctr": ("control zone", "controlled"),
    "tma": ("terminal control area", "controlled"),
    "cta": ("control area", "controlled"),
    "airway": ("airway", "controlled"),
    "atz": ("aerodrome traffic zone", "other"),
    "matz": ("military aerodrome traffic zone", "other"),
    "htz": ("helicopter traffic zone", "other"),
    "tiz": ("traffic information zone", "other"),
    "tmz": ("transponder mandatory zone", "other"),
    "mode_c": ("Mode C veil", "other"),
    "rmz": ("radio mandatory zone", "other"),
    "danger": ("danger area", "other"),
    "warning": ("warning area", "other"),
    "alert": ("alert area", "other"),
    "military": ("military training area", "other"),
    "sport": ("area for gliding or air sports", "other"),
    "protected": ("protected area", "other"),
    "information": ("flight information region or sector", "other"),
    "other": ("airspace", "other"),
}


class Volume(BaseModel):
    """A volume's name, class and heights. A `Zone` adds its outline."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    name: str = Field(max_length=LONGEST_NAME)
    airspace_class: AirspaceClass | None = None  # None if it has none, or none is stated
    kind: str = Field("other", pattern=f"^({'|'.join(KINDS)})$")
    floor: Limit
    ceiling: Limit
    times: str = Field("", max_length=LONGEST_TIMES)  # when it is active, as published

    @property
    def group(self) -> Group:
        _, group = KINDS[self.kind]
        if group in ("prohibited", "restricted"):
            return group
        return "controlled" if self.is_controlled else "other"

    @property
    def is_controlled(self) -> bool:
        """Publishers put class G where they have none, so a control zone counts in any case."""
        if self.airspace_class and self.kind != "ctr":
            return self.airspace_class in CONTROLLED_CLASSES
        return KINDS[self.kind][1] == "controlled"

    @property
    def what(self) -> str:
        """Such as "Class D control zone"."""
        words, group = KINDS[self.kind]
        if self.airspace_class and group not in ("prohibited", "restricted"):
            return f"Class {self.airspace_class}" + ("" if self.kind == "other" else f" {words}")
        return capitalised(words)

    @property
    def heights(self) -> str:
        return f"{self.floor} to {self.ceiling}"

    @property
    def label(self) -> str:
        return f"{self.what}, {self.heights}"

    @property
    def needs_ground_level(self) -> bool:
        return self.floor.needs_ground_level or self.ceiling.needs_ground_level

    def may_hold(self, band: Span, ground: Span) -> Any:
        """Whether a band of heights above the ground can reach it, as far as anything is known."""
        floor, ceiling = self._above_ground(ground)
        return (floor.low <= band.high) & (band.low <= ceiling.high)

    def surely_holds(self, band: Span, ground: Span) -> Any:
        floor, ceiling = self._above_ground(ground)
        return (floor.high <= band.high) & (band.low <= ceiling.low)

    def _above_ground(self, ground: Span) -> tuple[Span, Span]:
        floor, ceiling = self.floor.above_ground(ground), self.ceiling.above_ground(ground)
        if self.floor.is_surface:  # so that a ground level set too high cannot bury it
            ceiling = Span(*np.maximum(ceiling, 0))
        return floor, ceiling


@dataclass(frozen=True)
class Zone:
    volume: Volume
    shape: BaseGeometry  # in degrees, and split at the date line
