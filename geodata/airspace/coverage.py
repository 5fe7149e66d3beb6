"""Where the site holds all the classed airspace, so that finding none there means something."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from core.geo.regions import Box, Points, within_180, wrapped
from geodata.airspace.models import AirspacePart
from geodata.places.countries import countries_in

# A neighbour's airspace can reach over the border, and the borders themselves are rough. So a
# country's data covers a point only if no other country lies within one or two of these steps.
_STEP_DEG = 0.05


def covered(points: Points, parts: Iterable[AirspacePart]) -> NDArray[np.bool_]:
    longitudes, latitudes = within_180(points[:, 0]), points[:, 1]
    held: list[set[str]] = [set() for _ in points]  # countries held there; "" for all
    for part in parts:
        if part.covers and not part.data_set.is_simulated:
            inside = shapely.intersects_xy(Box(**part.covers).shape, longitudes, latitudes)
            for index in np.flatnonzero(inside):
                held[index].add(part.country)
    steps = np.floor(np.column_stack([latitudes, longitudes]) / _STEP_DEG).astype(int).tolist()
    return np.array([_is_held(own, *step) for own, step in zip(held, steps, strict=True)])


def _is_held(countries: set[str], row: int, column: int) -> bool:
    if not countries or "" in countries:
        return bool(countries)
    around = _countries_around(row, column)
    return bool(around) and around <= countries


@lru_cache(maxsize=4096)
def _countries_around(row: int, column: int) -> frozenset[str]:
    south, north = max((row - 1) * _STEP_DEG, -90), min((row + 2) * _STEP_DEG, 90)
    west, east = wrapped((column - 1) * _STEP_DEG), wrapped((column + 2) * _STEP_DEG)
    return frozenset(countries_in(Box(south, west, north, east)))
