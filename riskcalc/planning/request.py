"""What the ground map sends: its shapes, its inputs as typed, and the data to draw on."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any
from uuid import UUID

from pydantic import BaseModel, Field

from core.errors import InputError
from core.geo.regions import MALFORMED
from core.geo.shapes.geojson import read_geojson
from core.geo.shapes.shape import Shape, ShapeFile
from core.geo.shapes.waypoints import HIGHEST_M, Waypoint, highest_m
from core.wording import tidy_text
from geodata.shape_files import name_uniquely
from riskcalc.display.names import route_of
from riskcalc.document.aircraft import UasType
from riskcalc.document.ground_records import MOST_WAYPOINTS, Leg, StoredWaypoint, Words
from riskcalc.document.parsing import parse_section
from riskcalc.document.specs import Leaf, TypedMeasure, specs_of
from riskcalc.editor.reading import FormReading
from riskcalc.editor.values import FormValues
from riskcalc.planning.inputs import PlanInputs
from riskcalc.planning.plan import MOST_AREAS, Chosen, suggested_width_m

PREFIX = "plan"  # of the names of its inputs
# Waypoints that end within these shares of their route's length were meant to end with it.
_SHORTEST, _LONGEST = 0.97, 1.2


class SentShape(BaseModel):
    name: str
    geometry: dict[str, Any]
    radius: float | None = None
    file: Words = ""
    cautions: list[Words] = Field([], max_length=10)
    notes: list[Words] = Field([], max_length=100)
    leg: Leg | None = None
    height_m: float | None = Field(None, ge=0, le=HIGHEST_M)  # of a survey that has no waypoints
    waypoints: list[StoredWaypoint] = Field([], max_length=MOST_WAYPOINTS)

    def waypoints_on(self, shape: Shape) -> tuple[Waypoint, ...]:
        """Fitted to its route, whose length moved a little when its points were rounded."""
        if not self.waypoints:
            return ()
        along_m = [each[0] for each in self.waypoints]
        length_m = shape.route.length_m if shape.route else 0
        if not length_m or along_m != sorted(along_m) or along_m[-1] > _LONGEST * length_m + 1:
            raise InputError(f"The heights of “{shape.name}” do not fit it. Open its file again.")
        end_m = along_m[-1] if along_m[-1] > _SHORTEST * length_m else length_m
        return tuple(
            Waypoint(length_m * (along / end_m), height_m, speed_m_s)
            for along, height_m, speed_m_s in self.waypoints
        )


def chosen_shapes(shapes: Sequence[SentShape], taken: Sequence[str]) -> list[Chosen]:
    """`taken` are the names of the assessment's other areas."""
    found = ShapeFile()
    for number, sent in enumerate(shapes, start=1):
        try:
            read_geojson(sent.geometry, found, {"name": sent.name, "radius": sent.radius})
        except InputError:
            raise
        except MALFORMED:
            raise InputError("The request arrived damaged.") from None
        if len(found.shapes) != number:
            raise InputError(f"“{tidy_text(sent.name)}” is too small. Zoom in, and draw it again.")
        shape = found.shapes[-1]
        shape.cautions = [tidy_text(caution) for caution in sent.cautions]
        shape.notes = [tidy_text(note) for note in sent.notes]
        shape.waypoints = sent.waypoints_on(shape)
        shape.height_m = sent.height_m or highest_m(shape.waypoints)
    name_uniquely(found.shapes, "Area", set(map(route_of, taken)))
    return [
        Chosen(shape, tidy_text(sent.file), sent.leg)
        for shape, sent in zip(found.shapes, shapes, strict=True)
    ]


class PlanRequest(BaseModel):
    shapes: list[SentShape] = []
    values: dict[str, str] = {}
    glide_angle: tuple[str, str] = ("", "deg")  # of the chosen aircraft, as typed
    taken: list[str] = []  # the names of the assessment's other areas
    population: UUID | None = None
    traffic: UUID | None = None
    terrain: UUID | None = None
    is_final: bool = False
    confirmed: str = ""  # the words about the ground level that the operator has ticked

    @cached_property
    def reading(self) -> FormReading:
        return FormReading(PlanInputs, FormValues(self.values), PREFIX)

    @cached_property
    def inputs(self) -> PlanInputs:
        return parse_section(PlanInputs, self.reading.raw)

    @cached_property
    def chosen(self) -> list[Chosen]:
        if not 0 < len(self.shapes) <= MOST_AREAS:
            raise InputError(f"Tick from 1 to {MOST_AREAS} areas and routes.")
        return chosen_shapes(self.shapes, self.taken)

    @cached_property
    def suggested_width_m(self) -> float | None:
        spec = specs_of(UasType)["glide_angle"]
        assert isinstance(spec, Leaf)
        try:
            glide_angle = spec.parse(TypedMeasure(*self.glide_angle))
        except InputError:  # the calculator says what is wrong with it
            return None
        return suggested_width_m(self.inputs, glide_angle.si)

    @property
    def width_m(self) -> float | None:
        typed = self.inputs.corridor_width
        return typed.si if typed else self.suggested_width_m
