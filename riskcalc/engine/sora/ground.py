"""The ground risk class (GRC): intrinsic, and after mitigation."""

from collections.abc import Mapping
from typing import NamedTuple

_SLACK = 1 + 1e-9  # for a limit that was given in another unit


class Column(NamedTuple):
    size_m: float
    speed_m_s: float
    critical_area_m2: float


# Pages 24 and 91.
COLUMNS = (
    Column(1, 25, 6.5),
    Column(3, 35, 65),
    Column(8, 75, 650),
    Column(20, 120, 6500),
    Column(40, 200, 65_000),
)
# Page 24. Rows 1 to 5 are for fewer people per km² than these, and row 6 for more.
DENSITY_LIMITS_PER_KM2 = (5, 50, 500, 5000, 50_000)
CONTROLLED, ASSEMBLIES = 0, 6
_INTRINSIC = (
    (1, 1, 2, 3, 3),
    (2, 3, 4, 5, 6),
    (3, 4, 5, 6, 7),
    (4, 5, 6, 7, 8),
    (5, 6, 7, 8, 9),
    (6, 7, 8, 9, 10),
    (7, 8, None, None, None),
)
LIGHT_KG, LIGHT_M_S = 0.25, 25
# Page 29: the classes that each takes off, by its robustness.
CREDITS = {
    "m1a": {"low": 1, "medium": 2},
    "m1b": {"medium": 1, "high": 2},
    "m1c": {"low": 1},
    "m2": {"medium": 1, "high": 2},
}
# Page 28: the side of a map's cells, up to each height of the operational volume in feet.
_CELLS_M = {500: 200, 1000: 400, 2500: 1000, 5000: 2000, 10_000: 4000, 20_000: 5000, 60_000: 10_000}


def column_for(size_m: float, speed_m_s: float) -> int | None:
    """The smallest that covers both. None is beyond the table."""
    fits = (size_m <= c.size_m * _SLACK and speed_m_s <= c.speed_m_s * _SLACK for c in COLUMNS)
    return next((index for index, does in enumerate(fits) if does), None)


def column_for_area(critical_area_m2: float) -> int | None:
    return next((i for i, c in enumerate(COLUMNS) if critical_area_m2 <= c.critical_area_m2), None)


def row_for(people_per_km2: float) -> int:
    """Exactly 50,000 is in no published band, and takes the higher."""
    return 1 + sum(people_per_km2 * _SLACK >= limit for limit in DENSITY_LIMITS_PER_KM2)


def is_light(mass_kg: float, speed_m_s: float) -> bool:
    return mass_kg <= LIGHT_KG * _SLACK and speed_m_s <= LIGHT_M_S * _SLACK


def intrinsic_grc(row: int, column: int) -> int | None:
    return _INTRINSIC[row][column]


def are_exclusive(mitigations: Mapping[str, str]) -> bool:
    return mitigations.get("m1a") == "medium" and mitigations.get("m1b") in CREDITS["m1b"]


def credits_for(mitigations: Mapping[str, str], row: int) -> dict[str, int]:
    """Nobody at an assembly is sheltered."""
    return {
        name: 0 if name == "m1a" and row == ASSEMBLIES else by_level[mitigations[name]]
        for name, by_level in CREDITS.items()
        if mitigations.get(name) in by_level
    }


def final_grc(intrinsic: int, column: int, credit: int) -> int:
    """Page 30 floors M1 alone and page 84 floors all mitigations. That is more cautious."""
    return max(intrinsic - credit, min(intrinsic_grc(CONTROLLED, column) or 1, intrinsic))


def cell_side_m(top_m: float) -> float:
    sides = (side for feet, side in _CELLS_M.items() if top_m <= feet * 0.3048 * _SLACK)
    return next(sides, max(_CELLS_M.values()))
