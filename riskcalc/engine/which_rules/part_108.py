"""The FAA's proposed Part 108 (90 FR 38212). Its text was not read: all of this is indicative."""

import math
from typing import NamedTuple

from riskcalc.engine.which_rules.checks import no_nearer_than
from riskcalc.engine.which_rules.conditions import Condition, Scale, at_most
from riskcalc.engine.which_rules.facts import Facts, Residents
from riskcalc.engine.which_rules.part_107 import (
    FEET,
    FOOT_M,
    POUND_KG,
    POUNDS,
    within_87_knots,
)

MILE_M = 1609.344


class Category(NamedTuple):
    number: int
    people: int  # in a LandScan cell
    where: str  # a field of Residents
    adds: str


CATEGORIES = (
    Category(2, 10, "within_mile", "a command link outside unlicensed spectrum"),
    Category(3, 25, "within_mile", "strategic deconfliction"),
    Category(4, 100, "within_half_mile", "a certificate in place of a permit"),
    Category(5, 2500, "within_half_mile", "detection of aircraft that do not broadcast"),
)
# Each permit's heaviest aircraft in pounds, and its highest category.
PERMITS = {
    "package delivery": (55, 3),
    "agriculture": (1320, 1),
    "aerial survey": (110, 3),
    "civic interest": (110, 3),
    "training": (1320, 1),
    "demonstration": (110, 2),
    "flight test": (1320, 1),
    "recreation": (55, 3),
}


def cell_km2(latitude_deg: float) -> float:
    """The area of a LandScan USA cell, of 3 arc-seconds, on the WGS 84 ellipsoid."""
    latitude, squashing = math.radians(latitude_deg), 0.00669438  # eccentricity squared
    side_km = 6378.137 * math.radians(3 / 3600)
    stretch = (1 - squashing) / (1 - squashing * math.sin(latitude) ** 2) ** 2
    return side_km**2 * math.cos(latitude) * stretch


def category_range(residents: Residents, latitude_deg: float) -> tuple[int, int]:
    """The lowest and the highest that the data allows. The highest match anywhere wins."""
    km2 = cell_km2(latitude_deg) * (1 + 1e-9)
    low, high = (
        max(
            (c.number for c in CATEGORIES if getattr(residents, c.where)[end] * km2 >= c.people),
            default=1,
        )
        for end in (0, 1)
    )
    return low, high


def requirements(category: int) -> list[str]:
    return [each.adds for each in CATEGORIES if each.number <= category]


def permits(category: int, mass_kg: float) -> list[str]:
    return [
        name
        for name, (pounds, highest) in PERMITS.items()
        if category <= highest and mass_kg <= pounds * POUND_KG
    ]


def conditions(facts: Facts) -> list[Condition]:
    span = at_most(facts.size_m, 25 * FOOT_M, Scale("ft", "wingspan", FOOT_M))
    limits = (
        (
            "At most 400 ft above the ground",
            "§ 108.175",
            at_most(facts.height_m, 400 * FOOT_M, FEET),
        ),
        ("At most 1,320 lb", "", at_most(facts.mass_kg, 1320 * POUND_KG, POUNDS)),
        ("A span of at most 25 ft", "", span),
        ("At most 87 kt", "", within_87_knots(facts)),
        ("Never over a crowd", "§ 108.185", no_nearer_than(facts, "lingering")),
    )
    return [Condition(*each, is_indicative=True) for each in limits]
