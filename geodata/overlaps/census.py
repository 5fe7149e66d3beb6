"""Compare stored tables of census units, add them up, and take out of one what another has."""

from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from core.geo.regions import METRES_PER_DEGREE
from geodata.importing.request import Converted
from geodata.overlaps.overlap import Overlap
from geodata.population.census_units import load_units

_NEIGHBOURHOOD_UNITS = 3  # along a side


def layout_of(file: Converted) -> Hashable:
    return file.footprint


def compare(first: Converted, second: Converted) -> Overlap:
    (our_places, ours), (their_places, theirs) = map(_people_by_place, (first, second))
    _, at_ours, at_theirs = np.intersect1d(our_places, their_places, return_indices=True)
    return Overlap(
        shared=len(at_ours),
        equal=int(np.isclose(ours[at_ours], theirs[at_theirs]).sum()),
        filled_first=len(ours),
        filled_second=len(theirs),
        filled_both=len(at_ours),
    )


def are_mingled(first: Converted, second: Converted) -> bool:
    """Whether most units of one lie among the other's, as those of two censuses of a place do."""
    side_deg = _NEIGHBOURHOOD_UNITS * max(first.cell_m, second.cell_m) / METRES_PER_DEGREE
    ours, theirs = (_places(load_units(file.path), side_deg) for file in (first, second))
    return bool(max(np.isin(ours, theirs).mean(), np.isin(theirs, ours).mean()) > 0.5)


def write_sum(files: Sequence[Converted], path: Path) -> None:
    """The files have the same units. Homes are not added, as bands of people share them."""
    total = load_units(files[0].path)
    for file in files[1:]:
        units = load_units(file.path)
        total["people"] += units["people"]
        total["homes"] = np.fmax(total["homes"], units["homes"])
    _save(total, path)


def write_rest(file: Converted, other: Converted, path: Path) -> float | None:
    """Write the units that the other lacks, and return their people. None if there are none."""
    units = load_units(file.path)
    rest = units[~np.isin(_places(units), _places(load_units(other.path)))]
    _save(rest, path)
    return float(rest["people"].sum()) if len(rest) else None


def _people_by_place(file: Converted) -> tuple[Any, Any]:
    units = load_units(file.path)
    places, index = np.unique(_places(units), return_inverse=True)
    return places, np.bincount(index, units["people"])


def _places(units: Any, side_deg: float = 1e-5) -> Any:
    """One whole number for each square of that side, which is about a metre by default."""
    north, east = (np.round(units[axis] / side_deg) for axis in ("latitude", "longitude"))
    return north.astype(np.int64) * 10**9 + east.astype(np.int64)


def _save(units: Any, path: Path) -> None:
    with path.open("wb") as file:
        np.save(file, units)
