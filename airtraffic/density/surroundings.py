"""Read the positions round some points, in bounded time and memory."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from airtraffic.density.discs import RADII_KM, km_per_degree_east
from airtraffic.density.point_context import KM_PER_DEGREE, Array
from airtraffic.density.volume import Volume
from airtraffic.models import DataSet
from airtraffic.records import ALTITUDE_UNIT_FT, Records, places_of
from airtraffic.storage.blocks import positions_in
from airtraffic.storage.packing import SAMPLES
from core.geo.regions import Points, Region, region_of
from core.quantities.units import FOOT_M
from geodata.models import GroundData
from geodata.terrain import elevations_m

MOST_POSITIONS = 1_000_000  # above this, a sample of the aircraft stands for the rest
_TILE_DEG = 0.1
_REACH_KM = RADII_KM[0] + 3  # so that a position at the edge still has the one after it


@dataclass(frozen=True)
class Ground:
    """What heights are measured from: an elevation model, or else sea level."""

    model: GroundData | None = None
    otherwise_ft: float | None = None

    def feet_at(self, points: Points) -> Array:
        """NaN where the model lacks the ground, and no elevation was given for that."""
        if self.model is None or not len(points):
            return np.zeros(len(points))
        feet = elevations_m(self.model, points) / FOOT_M
        return feet if self.otherwise_ft is None else np.nan_to_num(feet, nan=self.otherwise_ft)

    def heights_ft(self, positions: Records) -> Array:
        altitudes_ft: Array = positions["altitude"] * float(ALTITUDE_UNIT_FT)
        return altitudes_ft - self.feet_at(places_of(positions))


@dataclass(frozen=True)
class Surroundings:
    positions: Records  # at any time, observed or not
    heights_ft: Array  # on the scale of the query's band; NaN over unknown ground
    sample: int  # they are those of one aircraft in so many

    def below(self, height_ft: float) -> "Surroundings":
        is_kept = self.heights_ft < height_ft
        return Surroundings(self.positions.compress(is_kept), self.heights_ft[is_kept], self.sample)


def read_surroundings(
    data_set: DataSet, points: Points, ground: Ground, altitudes_ft: tuple[float, float]
) -> Surroundings:
    """All within the widest disc of a point and between two altitudes, and some further off."""
    volume = Volume(data_set.pk, _region_round(points), *altitudes_ft)
    positions, sample = read_sample(volume, MOST_POSITIONS)
    return Surroundings(positions, ground.heights_ft(positions), sample)


def read_sample(volume: Volume, most_positions: int) -> tuple[Records, int]:
    """The band's positions in the blocks that touch the region, from the fullest copy that fits."""
    # From the sparsest copy up, since even counting the full one is slow where it is far too large.
    chosen, size = replace(volume, sample=SAMPLES[-1]), 0
    for sample in reversed(SAMPLES[:-1]):
        if size * chosen.sample / sample > 1.5 * most_positions:
            break
        fuller = replace(volume, sample=sample)
        [[size]] = fuller.fetch(fuller.size_sql())
        if size > most_positions:
            break
        chosen = fuller
    return positions_in(chosen.fetch(chosen.slices_sql())), chosen.sample


def _region_round(points: Points) -> Region:
    longitude, latitude = (np.unique(np.floor(points / _TILE_DEG), axis=0).T + 0.5) * _TILE_DEG
    north_deg = _TILE_DEG / 2 + _REACH_KM / KM_PER_DEGREE
    east_deg = _TILE_DEG / 2 + _REACH_KM / km_per_degree_east(np.abs(latitude) + _TILE_DEG / 2)
    south, north = np.maximum(latitude - north_deg, -90), np.minimum(latitude + north_deg, 90)
    return region_of(list(shapely.box(longitude - east_deg, south, longitude + east_deg, north)))
