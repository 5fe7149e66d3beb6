"""Count the people of census units in a region.

A table gives no outlines, so each unit is a disc of its land area around its position, and counts
by the share of that disc inside. The discs leave gaps, which belong to whichever unit is nearest.
The method is this project's own.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from core.geo.regions import METRES_PER_DEGREE, Box, Points, Region, within_180
from geodata.grids.reading import Cells
from geodata.models import GroundPart
from geodata.population.census_units import UNIT, load_units
from geodata.population.lattice import Lattice
from geodata.population.probes import probes
from geodata.population.raw_count import RawCount

_ANGLES = np.linspace(0, 2 * np.pi, 48, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_PROBES = 24  # along a side
_FARTHEST_REACH_DEG = 12


class Census:
    MOST_CELLS = 30_000  # of a lattice that is quick to fill

    def __init__(self, parts: Sequence[GroundPart]) -> None:
        self._tables = [load_units(part.path) for part in parts]

    def find(self, region: Region) -> RawCount:
        units = self._near(region.bounds)
        if not len(units):
            return RawCount()
        shares, densities = _shares(units, region), _densities(units)
        unit_at = _units_at(units, probes(region, _PROBES))
        nearest = unit_at[unit_at >= 0]
        counted = shares > 0
        found = RawCount(
            people=float(units["people"] @ shares),
            peak_per_m2=float(np.max(densities[counted], initial=0)),
            covered_share=len(nearest) / len(unit_at),
        )
        if counted.any():
            homes = float(units["homes"][counted] @ shares[counted])
            found.homes = homes if homes > 0 else None
            # Small units can lie between the probes.
            land_m2 = np.pi * units["radius_m"] ** 2 @ shares
            found.covered_share = max(found.covered_share, min(land_m2 / region.area_m2, 1))
        local = nearest if len(nearest) else np.flatnonzero(counted)
        if len(local):
            found.cell_m = float(np.median(units["radius_m"][local])) * math.sqrt(math.pi)
            found.nearby_per_m2 = float(densities[local].mean())
        return found

    def densities_per_m2(self, view: Box, points: Points) -> Cells:
        units = self._near(view)
        if not len(units):
            return np.full(len(points), np.nan)
        unit_at = _units_at(units, points)
        return np.where(unit_at >= 0, _densities(units)[unit_at], np.nan)

    def on_lattice(self, lattice: Lattice) -> tuple[Cells, Cells]:
        """The people per m² in each cell, and the share of it that has no data."""
        per_m2 = self.densities_per_m2(lattice.region.bounds, lattice.middles())
        per_m2 = per_m2.reshape(lattice.rows, lattice.columns)
        return np.nan_to_num(per_m2), np.isnan(per_m2).astype(float)

    def _near(self, box: Box) -> Any:
        """The units that could reach into a box, with longitudes on the box's side of ±180."""
        pieces = [np.empty(0, UNIT)]
        for table in self._tables:
            ends = (box.south - _FARTHEST_REACH_DEG, box.north + _FARTHEST_REACH_DEG)
            strip = table[slice(*np.searchsorted(table["latitude"], ends))]
            reach_deg = strip["reach_m"] / METRES_PER_DEGREE
            strip = strip[
                (strip["latitude"] > box.south - reach_deg)
                & (strip["latitude"] < box.north + reach_deg)
            ]
            east_deg = within_180(strip["longitude"] - box.centre[1])
            pieces.append(
                strip[np.abs(east_deg) < box.width_deg / 2 + _radii_deg(strip, "reach_m")[:, 0]]
            )
        return np.concatenate(pieces)


def _densities(units: Any) -> Cells:
    densities: Cells = units["people"] / (np.pi * units["radius_m"] ** 2)
    return densities


def _radii_deg(units: Any, field: str) -> Points:
    north_deg = units[field] / METRES_PER_DEGREE
    narrowing = np.maximum(np.cos(np.radians(units["latitude"])), 0.02)
    return np.column_stack([north_deg / narrowing, north_deg])


def _centres(units: Any, turn: int) -> Points:
    return np.column_stack([units["longitude"] + turn, units["latitude"]])


def _turns(units: Any) -> tuple[int, ...]:
    """A unit by the date line is looked for on both sides of it."""
    crosses = np.abs(units["longitude"]) + _radii_deg(units, "reach_m")[:, 0] > 180
    return (0, -360, 360) if crosses.any() else (0,)


def _shares(units: Any, region: Region) -> Cells:
    shape, radii, shares = region.shape, _radii_deg(units, "radius_m"), np.zeros(len(units))
    shapely.prepare(shape)
    for turn in _turns(units):
        centres = _centres(units, turn)
        boxes = shapely.box(*(centres - radii).T, *(centres + radii).T)
        is_inside = shapely.contains(shape, boxes)
        cut = shapely.intersects(shape, boxes) & ~is_inside
        discs = shapely.polygons(centres[cut, np.newaxis] + radii[cut, np.newaxis] * _CIRCLE)
        shares[cut] += shapely.area(shapely.intersection(discs, shape)) / shapely.area(discs)
        shares[is_inside] = 1
    return shares


def _units_at(units: Any, points: Points) -> Any:
    """For each point, the smallest disc over it, or else the nearest, or -1 if none reaches it."""
    tree, reaches = (
        shapely.STRtree(np.asarray(shapely.points(points))),
        _radii_deg(units, "reach_m"),
    )
    unit_at, least = np.full(len(points), -1), np.full(len(points), np.inf)
    for turn in _turns(units):
        centres = _centres(units, turn)
        unit, point = tree.query(shapely.box(*(centres - reaches).T, *(centres + reaches).T))
        of_reach = np.hypot(*((points[point] - centres[unit]) / reaches[unit]).T)
        radius_m = units["radius_m"][unit]
        beyond_m = of_reach * units["reach_m"][unit] - radius_m
        ranks = np.where(of_reach > 1, np.inf, np.where(beyond_m > 0, beyond_m, -1 / radius_m))
        np.minimum.at(least, point, ranks)
        is_least = (ranks == least[point]) & np.isfinite(ranks)
        unit_at[point[is_least]] = unit[is_least]
    return unit_at
