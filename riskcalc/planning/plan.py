"""Turn the shapes chosen on the ground map into areas of the thesis's form."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from core.errors import FieldError
from core.geo.geodesy import ring_around
from core.geo.routes import WIDEST_M, Route
from core.geo.shapes.shape import Shape
from core.quantities.formatting import rounded
from geodata.population.answer import Population
from geodata.population.counting import Counter
from riskcalc import traffic
from riskcalc.display.names import leg_name
from riskcalc.document.ground_records import Leg, Outline, PopulationRecord
from riskcalc.engine.ground import glide_run_m
from riskcalc.planning import people
from riskcalc.planning.area_traffic import Traffic, TrafficSource, traffic_over
from riskcalc.planning.inputs import PlanInputs
from riskcalc.planning.legs import leg_ends_m

MOST_LEGS = 12
MOST_AREAS = 60
MOST_LEGS_IN_ALL = 50  # with four transient models each, as many as an assessment holds
NARROWEST_SUGGESTED_M = 100


@dataclass(frozen=True)
class Chosen:
    shape: Shape
    file: str = ""
    leg: Leg | None = None  # if it is the outline of a leg that was made before

    @property
    def origin(self) -> dict[str, Any]:
        """The fields of an outline that say where it came from."""
        return {"file": self.file, "cautions": self.shape.cautions, "notes": self.shape.notes}


@dataclass(frozen=True)
class Count:
    measured: Population
    record: PopulationRecord | None


@dataclass(frozen=True)
class PlannedArea:
    name: str
    outline: Outline
    share_of_hours: float
    count: Count | None  # None with no population data
    ring: Count | None
    traffic: Traffic | None

    @property
    def area_km2(self) -> float:
        return self.outline.place.area_m2 / 1e6

    @property
    def warnings(self) -> list[str]:
        return [
            *self.outline.cautions,
            *(self.count.measured.warnings if self.count else ()),
            *(f"In the ring: {w}" for w in (self.ring.measured.warnings if self.ring else ())),
            *(f"Traffic: {w}" for w in (self.traffic.warnings if self.traffic else ())),
        ]

    def fields(self, inputs: PlanInputs) -> dict[str, Any]:
        """The area's fields in a document, but for its name and fleet. None stands for a blank."""
        fields: dict[str, Any] = {
            "size": traffic.quantity(self.area_km2, "km2"),
            "min_altitude": str(inputs.min_altitude),
            "max_altitude": str(inputs.max_altitude),
            "outline": self.outline.model_dump(mode="json"),
        }
        if self.count:
            fields |= people.area_fields(self.count.record, inputs)
        if inputs.ring_width:
            fields["lost_link"] = {
                "rate": inputs.lost_link_rate,
                "reliability": inputs.reliability,
                "ring_width": str(inputs.ring_width),
                **(people.ring_fields(self.ring.record) if self.ring else {}),
            }
        if self.traffic:
            record = self.traffic.record
            fields["traffic_record"] = record and record.model_dump(mode="json")
        return fields


def suggested_width_m(inputs: PlanInputs, glide_angle_rad: float) -> float:
    """The glide to either side from the top of the band, rounded up to two figures."""
    height_m = max(inputs.max_altitude.si, inputs.max_altitude.si - inputs.min_altitude.si)
    width_m = rounded(
        max(2 * float(glide_run_m(height_m, glide_angle_rad)), NARROWEST_SUGGESTED_M), 4
    )
    step_m = 10 ** (math.floor(math.log10(width_m)) - 1)
    return float(min(math.ceil(width_m / step_m) * step_m, WIDEST_M))


def plan(
    chosen: Sequence[Chosen],
    inputs: PlanInputs,
    width_m: float | None,
    counter: Counter | None,
    source: TrafficSource | None,
) -> list[PlannedArea]:
    def counted(outline: Outline, ring_m: float = 0) -> Count | None:
        if counter is None:
            return None
        measured = counter.count(ring_around(outline.place, ring_m) if ring_m else outline.place)
        record = people.population_record(measured, inputs)
        made_for = outline.identity | ({"ring_m": ring_m} if ring_m else {})
        return Count(measured, record and record.signed(made_for))

    most_legs = min(MOST_LEGS_IN_ALL // len(chosen), MOST_LEGS) if inputs.legs == "split" else 1
    return [
        PlannedArea(
            name,
            outline,
            share / len(chosen),
            counted(outline),
            counted(outline, inputs.ring_width.si) if inputs.ring_width else None,
            traffic_over(outline.place, source, inputs) if source else None,
        )
        for each in chosen
        for name, outline, share in _pieces(each, width_m, counter, most_legs)
    ]


def _pieces(
    chosen: Chosen, width_m: float | None, counter: Counter | None, most_legs: int
) -> Iterator[tuple[str, Outline, float]]:
    """The shape's legs, each with its name and its share of the hours."""
    shape, about = chosen.shape, chosen.origin
    if not isinstance(route := shape.figure, Route):
        yield shape.name, Outline.of(route, leg=chosen.leg, **about), 1
        return
    if width_m is None:
        raise FieldError(
            "corridor_width",
            "Type a width, or give the aircraft a glide angle so that one can be suggested.",
        )
    ends = (
        leg_ends_m(route, width_m, counter, most_legs)
        if counter and most_legs > 1
        else [0, route.length_m]
    )
    for number, (start_m, end_m) in enumerate(pairwise(ends), start=1):
        line = route.between(start_m, end_m).as_json()["coordinates"]
        leg = Leg(
            route=shape.name,
            start_km=start_m / 1000,
            end_km=end_m / 1000,
            width_m=width_m,
            line=line,
        )
        outline = Outline.of(route.corridor(width_m, start_m, end_m), leg=leg, **about)
        name = leg_name(shape.name, number) if len(ends) > 2 else shape.name
        yield name, outline, (end_m - start_m) / route.length_m
