"""Records of where figures came from. They are in the document, so computing needs no data."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal, Self, TypeAlias

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator

from airtraffic.density.answer import Density
from airtraffic.density.query import TrafficQuery, parse_query
from airtraffic.density.smoothed import ClassKey as ClassKey
from core.data_sets import Measurement
from core.errors import InputError
from core.files.json_text import parse_json
from core.quantities.formatting import figure, in_full, percent
from riskcalc.document.specs import Leaf
from riskcalc.signing import signature_of, verifies

OriginKind = Literal["measured", "simulated", "estimated"]
_Short: TypeAlias = Annotated[str, Field(max_length=64)]
MadeFor: TypeAlias = dict[_Short, float | _Short]
MAX_RECORD_CHARS = 300_000
_STORED = object()


class Provenance(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def describe(self) -> str:
        raise NotImplementedError


class Signed(Provenance):
    """A record of a measurement, which the site signs as it makes it.

    `describe` begins with "From", and claims nothing: only a result knows whether it verified.
    """

    about: ClassVar[str]  # what was measured, in the words of the report
    verb: ClassVar[str] = "Measured"
    moves_risk: ClassVar[bool] = True

    # What it holds for, beyond what its other fields say: as a rule, an outline's `identity`.
    made_for: MadeFor = Field({}, max_length=10, exclude_if=lambda made_for: not made_for)
    signature: _Short = Field("", exclude_if=lambda signature: not signature)

    def signed(self, made_for: MadeFor | None = None) -> Self:
        """Only for figures that the site has just worked out. Never for a record that was sent."""
        fields = self.model_dump(mode="json") | {"made_for": made_for or {}}
        record = self.model_validate(fields)  # as it will be when it is read again
        return record.model_copy(update={"signature": signature_of(record._content())})

    @property
    def is_genuine(self) -> bool:
        return bool(self.signature) and verifies(self._content(), self.signature)

    @property
    def drawn_from(self) -> list[Measurement]:
        """Its data sets."""
        found = []
        for _, value in self:
            for each in value if isinstance(value, tuple) else [value]:
                if isinstance(each, Measurement):
                    found.append(each)
                elif isinstance(each, Signed):
                    found += each.drawn_from
        return found

    @property
    def is_from_upload(self) -> bool:
        return any(each.is_upload for each in self.drawn_from)

    @property
    def is_operators(self) -> bool:
        """Whether it says itself that it rests on the operator's own figures, and on no data."""
        return False

    def _content(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude={"signature"})


def is_stored(info: ValidationInfo) -> bool:
    """Whether the record is from a saved revision, which was checked by the rules of its day."""
    return info.context is _STORED


class Movements(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    per_year: float
    stay_hours: float
    share_in_band: float


class QuietHours(BaseModel):
    """The same question, asked of the quietest hours alone."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    hours: tuple[int, int]
    density_per_km2: float = Field(gt=0, le=1e6)


class TrafficRecord(Signed):
    """A measurement from a data set, or else an estimate from airport movements."""

    about = "air traffic"

    query: TrafficQuery
    measured: Density | None = None
    movements: Movements | None = None
    density_per_km2: float = Field(gt=0)  # as applied
    basis: str
    uses_upper_bound: bool = False  # by the user's choice
    mix: dict[ClassKey, float]
    is_own_mix: bool = False
    quietest: QuietHours | None = None
    # Of each class in the mix. A field that release 0.1.0 lacked is left out of the dump while it
    # is unset, so that an assessment of that time keeps its fingerprint.
    speeds_m_s: dict[ClassKey, float] = Field({}, exclude_if=lambda speeds: not speeds)

    @field_validator("query", mode="before")
    @classmethod
    def _checked(cls, raw: Any, info: ValidationInfo) -> Any:
        return parse_query(raw) if isinstance(raw, dict) and not is_stored(info) else raw

    @property
    def is_simulated(self) -> bool:
        return bool(self.measured and self.measured.simulated)

    @property
    def is_operators(self) -> bool:
        return self.measured is None

    @property
    def kind(self) -> OriginKind:
        if self.measured is None:
            return "estimated"
        return "simulated" if self.is_simulated else "measured"

    def describe(self) -> str:
        query = self.query
        where = f"{query.place}; {query.describe_band()}"
        applied = f"{figure(self.density_per_km2)} aircraft per km², {self.basis}"
        if self.is_own_mix:
            applied += ", in a mix of classes set by the operator"
        if not (measured := self.measured):
            moves = self.movements or Movements(per_year=0, stay_hours=0, share_in_band=0)
            return (
                f"Estimated, not measured, for {where}: {in_full(moves.per_year)} airport "
                f"movements a year, each staying {in_full(moves.stay_hours)} h, with "
                f"{percent(moves.share_in_band)} of that in the band. Applied: {applied}."
            )
        if measured.has_inferred_classes and not self.is_own_mix:
            applied += ", in a mix of classes inferred from speed and height"
        if ends := measured.planning_range:
            applied += f". The estimate ranges from {figure(ends[0])} to {figure(ends[1])}"
        low, high = measured.density_interval
        about = "About " if measured.passes_estimated else ""
        lead = "Simulated traffic from" if measured.simulated else "From"
        where += f", which is {measured.terrain}" if measured.terrain else ""
        return (
            f"{lead} {measured.citation}, for {where}. "
            f"{query.describe_times()}. {about}{measured.passes:,} "
            f"passes in {figure(measured.observed_hours)} observed hours give "
            f"{figure(measured.density_per_km2 or 0)} per km² (95% interval {figure(low)} to "
            f"{figure(high or 0)}), taking {percent(query.broadcast_share)} of aircraft to "
            f"broadcast their position. Applied: {applied}."
        )


class ModelOrigin(Provenance):
    """On the model itself, so that it stays marked wherever it is applied."""

    kind: OriginKind
    dataset: str = ""
    aircraft_class: ClassKey
    density_per_km2: float
    speed_m_s: float | None = Field(None, exclude_if=lambda speed: speed is None)

    def describe(self) -> str:
        if self.kind == "measured":  # which only its area's record can bear out
            return f"From the map: {figure(self.density_per_km2)} per km²."
        source = f"“{self.dataset}”" if self.dataset else "airport movements"
        return f"{self.kind.title()}: {figure(self.density_per_km2)} per km², from {source}."


def is_as_applied(value: float, applied: float) -> bool:
    """Allowing for the rounding that comes with a change of unit."""
    return math.isclose(value, applied, rel_tol=1e-4, abs_tol=1e-30)


@dataclass(frozen=True, kw_only=True)
class Record(Leaf):
    """A field that the map fills in, and nobody types. The form carries it as JSON."""

    kind = "record"
    model: type[Provenance]

    def read(self, raw: Any, among_decimal_commas: bool) -> Provenance | None:
        if raw is None or raw == "":
            return None
        try:
            record = self.model.model_validate(parse_json(raw) if isinstance(raw, str) else raw)
            text = record.model_dump_json()
        except ValueError:
            text = ""
        if not 0 < len(text) <= MAX_RECORD_CHARS or "\\u0000" in text:
            raise InputError("This record is damaged. Forget it, or take it from the map again.")
        return record

    def load(self, stored: Any) -> Provenance:
        return self.model.model_validate(stored, context=_STORED)

    def write(self, value: Provenance | None) -> Any:
        return value and value.model_dump(mode="json")

    def show(self, value: Provenance | None) -> str:
        return value.describe() if value else ""
