"""What a search for a safer route keeps to, as saved with its flight. It moves no figure."""

from typing import Annotated, TypeAlias

from pydantic import BaseModel, ConfigDict, Field

from core.geo.shapes.shape import MAX_SHAPES
from core.wording import with_and
from riskcalc.document.ground_records import Line, Words
from riskcalc.document.provenance import Provenance
from riskcalc.document.sora.crew import Position

MOST_FIXED_POINTS = 50
_MOST_NAMED = 10
_Ring: TypeAlias = Annotated[Line, Field(min_length=4)]
_Polygon: TypeAlias = Annotated[tuple[_Ring, ...], Field(min_length=1)]


class AvoidedZone(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    name: Words
    polygons: tuple[_Polygon, ...] = Field(min_length=1)  # as in a GeoJSON MultiPolygon


class Routing(Provenance):
    avoid: tuple[AvoidedZone, ...] = Field((), max_length=MAX_SHAPES)
    via: tuple[Position, ...] = Field((), max_length=MOST_FIXED_POINTS)

    def describe(self) -> str:
        names = [f"“{zone.name}”" for zone in self.avoid[:_MOST_NAMED]]
        if more := len(self.avoid) - len(names):
            names.append(f"{more} more")
        sentences = (
            f"Zones to avoid: {with_and(names)}." if names else "",
            f"Points to pass: {'; '.join(map(str, self.via))}." if self.via else "",
            "Only a search for a safer route keeps to these.",
        )
        return " ".join(filter(None, sentences))
