"""The fields of the impact model, and the engine's inputs from them."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import numpy as np
from pydantic import ValidationInfo, field_validator

from core.errors import InputError
from core.quantities.formatting import figure
from core.quantities.units import ENERGY, Quantity
from riskcalc.document.aircraft import UasType
from riskcalc.document.birds import bird_crashes
from riskcalc.document.ground_fields import ground_density
from riskcalc.document.specs import Group, Measure, Probability, Section
from riskcalc.engine import impact

if TYPE_CHECKING:
    from riskcalc.document.area import Area

COVER_SLACK = 0.011  # shares that were rounded to whole percent


class Cover(Section):
    buildings: Annotated[
        float,
        Probability(
            "Share under buildings",
            "The share of the ground under buildings of reinforced concrete, which shelter best "
            "(40). Count lighter roofs as trees. The four shares add up to 1.",
        ),
    ]
    trees: Annotated[float, Probability("Share under trees", "Under a closed canopy (20).")]
    sparse_trees: Annotated[
        float, Probability("Share under sparse trees", "Among scattered trees (10).")
    ]
    open: Annotated[
        float,
        Probability("Share in the open", "With no shelter (0). If in doubt, put it all here."),
    ]

    @field_validator("open")
    @classmethod
    def _adds_up(cls, share: float, info: ValidationInfo) -> float:
        total = share + sum(info.data.values())
        if len(info.data) == 3 and abs(total - 1) > COVER_SLACK:
            raise InputError(f"The four shares must add up to 1, and they make {figure(total)}.")
        return share


class Impact(Section):
    population_density: Annotated[
        Quantity, ground_density("Population density", "Everyone in the area, indoors or out.")
    ]
    cover: Annotated[Cover, Group("Cover", section=Cover)]
    alpha: Annotated[
        Quantity,
        Measure(
            "Half-lethal energy",
            "The model's α: the impact energy that kills half of those struck, at a sheltering of "
            "6. A higher one lowers the risk. Keep 100 kJ unless you have a reason.",
            dimension=ENERGY,
            offered=("kJ", "J", "ft-lb"),
            possible=("100 J", "1e6 kJ"),
            usual=("100 J", "1000 kJ"),
            initial="100",
        ),
    ] = ENERGY.parse("100 kJ")


def impact_inputs(uas: UasType, area: "Area", block: Impact) -> tuple[impact.Airframe, impact.Zone]:
    assert uas.mass  # an area with this block needs all three of every type that it flies
    assert uas.max_speed
    airframe = impact.Airframe(
        is_rotary=uas.kind == "rotary",
        mass_kg=uas.mass.si,
        max_speed_m_s=uas.max_speed.si,
        radius_m=np.maximum(uas.wingspan.si, uas.length.si),
        failures_per_hour=uas.failure_rate + bird_crashes(uas, area.birds),
    )
    sheltering = impact.sheltering(**vars(block.cover))
    zone = impact.Zone(area.top_height_m, block.population_density.si, sheltering, block.alpha.si)
    if uas.kind == "vtol":  # it may come down either way, so the worse counts
        ways = airframe, replace(airframe, is_rotary=True)
        airframe = max(ways, key=lambda way: np.mean(impact.impact(way, zone).fatalities_per_crash))
    return airframe, zone
