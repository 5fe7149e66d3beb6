"""The conditions shared by an assessment's planned flights. A blank here is assumed."""

from dataclasses import dataclass
from typing import Annotated, Any

from airtraffic.density.query import parse_hours
from core.quantities.units import ANGLE, AREA, DENSITY, SPEED, Quantity
from riskcalc.document.specs import Group, Measure, Number, Probability, Section, Text

ALL_HOURS = "all"
HEAVIEST_SMALL_DRONE_KG = 25.0


@dataclass(frozen=True, kw_only=True)
class Hours(Text):
    """Whole hours of local time, as "7-19", or "all"."""

    def read(self, raw: Any, among_decimal_commas: bool) -> str:
        text = super().read(raw, among_decimal_commas)
        hours = None if text.lower() == ALL_HOURS else parse_hours(text)
        return "{}-{}".format(*hours) if hours else ALL_HOURS


def _people(label: str, help: str, optional: bool = False) -> Measure:
    return Measure(
        label,
        help,
        dimension=DENSITY,
        offered=("/km2", "/mi2"),
        possible=("0.001 /km2", "1e6 /km2"),
        optional=optional,
    )


def _target(label: str, help: str) -> Number:
    return Number(label, help, low=1e-15, high=1, suffix="per hour", exact=True)


class CrewedClass(Section):
    frontal_area: Annotated[
        Quantity,
        Measure(
            "Frontal area",
            "Of a typical one, seen from straight ahead.",
            dimension=AREA,
            offered=("m2", "ft2"),
            possible=("1 m2", "5000 m2"),
            usual=("5 m2", "600 m2"),
        ),
    ]
    occupants: Annotated[
        float, Number("People on board", "The average, crew included.", low=1, high=1000)
    ]
    fatal_share: Annotated[
        float,
        Probability(
            "Share killed in a collision",
            f"With a drone of {HEAVIEST_SMALL_DRONE_KG:g} kg or less. A heavier one is taken to "
            "kill all on board.",
            low=0.01,
        ),
    ]


class Conditions(Section):
    hours: Annotated[
        str,
        Hours(
            "Time of day",
            "The local hours in which you fly, such as 7-19 or 22-6, or “all”. Traffic is "
            "measured in these hours.",
        ),
    ]
    wind: Annotated[
        Quantity,
        Measure(
            "Wind",
            "The strongest wind that you fly in. It carries a falling aircraft, and adds to the "
            "energy of its impact.",
            dimension=SPEED,
            offered=("m/s", "kt", "km/h", "mph"),
            possible=("0 m/s", "60 m/s"),
        ),
    ]
    wind_from: Annotated[
        Quantity | None,
        Measure(
            "Wind from",
            "Where it blows from, clockwise from north: 270 is a west wind. Give it only if you "
            "will not fly in any other.",
            dimension=ANGLE,
            offered=("deg",),
            possible=("0 deg", "360 deg"),
            optional=True,
            exact=True,
        ),
    ] = None
    broadcast_share: Annotated[
        float,
        Probability(
            "Share of traffic that broadcasts",
            "Aircraft that do not broadcast their position are not in recorded traffic, so it is "
            "scaled up for them. Down low, many do not.",
            low=0.01,
        ),
    ]
    share_outdoors: Annotated[
        float,
        Probability(
            "Share of people outdoors",
            "While you fly. Raise it for a beach, a market or a harvest.",
            low=0.001,
        ),
    ]
    people_per_resident: Annotated[
        float,
        Number(
            "People there for each resident",
            "Population data counts people where they sleep. By day a business district holds "
            "more, and a suburb fewer.",
            low=0.01,
            high=1000,
        ),
    ]
    visitors: Annotated[
        Quantity,
        _people(
            "Visitors",
            "People on roads, paths and fields, whom no population data counts. They are added "
            "everywhere, so that no ground is empty.",
        ),
    ]
    unknown_density: Annotated[
        Quantity | None,
        _people(
            "People where there is no data",
            "For ground outside the population data, or in cells that it leaves blank. It "
            "replaces the rough estimate from the towns around. Give a low figure only if you "
            "know it to be water or empty land.",
            optional=True,
        ),
    ] = None
    sheltering: Annotated[
        float,
        Number(
            "Sheltering indoors",
            "On the scale of Zhang et al. (2018): 40 for solid buildings, 20 for a light roof "
            "and 0 for none.",
            high=40,
        ),
    ]
    ground_target: Annotated[
        float,
        _target("Target on the ground", "The deaths on the ground per flight hour to stay under."),
    ]
    air_target: Annotated[
        float,
        _target(
            "Target in the air",
            "The collisions with crewed aircraft per flight hour to stay under. SORA asks for "
            "1e-9 where air traffic control separates them.",
        ),
    ]
    helicopter: Annotated[
        CrewedClass, Group("Helicopters", section=CrewedClass, names_its_fields=True)
    ]
    general_aviation: Annotated[
        CrewedClass, Group("Light aeroplanes", section=CrewedClass, names_its_fields=True)
    ]
    regional: Annotated[
        CrewedClass, Group("Regional and business jets", section=CrewedClass, names_its_fields=True)
    ]
    commercial: Annotated[
        CrewedClass, Group("Airliners", section=CrewedClass, names_its_fields=True)
    ]
