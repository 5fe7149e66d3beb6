"""Count the people in a region, and say how far the count can be trusted."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from django.db.models import QuerySet

from core.data_sets import provenance_of
from core.geo.regions import Region
from core.quantities.formatting import distance, percent, rounded
from geodata.models import GroundData
from geodata.population.answer import COARSE, SIMULATED, Population
from geodata.population.census_count import Census
from geodata.population.grid_count import Grids
from geodata.population.raw_count import RawCount

FULLY_COVERED = 0.99
NOTABLE_NODATA = 0.03
# A region is small against the data if it is fewer than this many cells or units broad.
FEWEST_ACROSS = {GroundData.Kind.GRID: 2, GroundData.Kind.CENSUS: 3}
WHOLLY_OUTSIDE = (
    "The region lies wholly outside the data, so its people are unknown. That is not zero."
)
ALL_NODATA = (
    "The grid has no data anywhere in the region. That may mean water or empty land, or another "
    "country, so its people are unknown."
)


def population_data(user: Any) -> QuerySet[GroundData]:
    return GroundData.objects.visible_to(user).exclude(kind=GroundData.Kind.ELEVATION)


def count(data_set: GroundData, region: Region) -> Population:
    with opened(data_set) as counter:
        return counter.count(region)


@contextmanager
def opened(data_set: GroundData) -> Iterator["Counter"]:
    """For counting in many regions, one after another."""
    with ExitStack() as stack:
        yield Counter(data_set, stack)


class Counter:
    def __init__(self, data_set: GroundData, stack: ExitStack) -> None:
        self.data_set, parts = data_set, list(data_set.parts.all())
        self._is_grid = data_set.kind == GroundData.Kind.GRID
        self.source = Grids(parts, stack) if self._is_grid else Census(parts)
        self.cautions = [warning for part in parts for warning in part.all_cautions]

    def count(self, region: Region) -> Population:
        found, data_set = self.source.find(region), self.data_set
        answer = Population(
            **provenance_of(data_set),
            area_km2=region.area_m2 / 1e6,
            covered_share=found.covered_share,
            nodata_share=found.nodata_share,
            warnings=[SIMULATED] if data_set.is_simulated else [],
        )
        if not found.people and found.covered_share - found.nodata_share < 1e-3:
            reason = ALL_NODATA if found.nodata_share > 1e-3 else WHOLLY_OUTSIDE
            return answer.model_copy(update={"warnings": [*answer.warnings, reason]})
        is_small = region.breadth_m < FEWEST_ACROSS[GroundData.Kind(data_set.kind)] * found.cell_m
        # Between the discs that stand for census units, a count alone would find nobody.
        people = found.people or found.nearby_per_m2 * region.area_m2 * found.covered_share
        planning_per_m2, reason = _planning_density(found, people, region.area_m2, is_small)
        warnings = [*self._data_warnings(found, people, is_small), *self.cautions]
        figures = {
            "people": people,
            "homes": found.homes,
            "density_per_km2": people / answer.area_km2,
            "peak_density_per_km2": max(found.peak_per_m2, found.nearby_per_m2) * 1e6,
            "planning_density_per_km2": planning_per_m2 * 1e6,
            "planning_reason": reason,
            "may_understate": bool(warnings),
            "warnings": answer.warnings + warnings,
        }
        return answer.model_copy(update=figures)

    def smoothed_peak_per_km2(self, region: Region, side_m: float) -> float | None:
        """None where the data cannot be smoothed to that size."""
        if not isinstance(self.source, Grids):
            return None
        per_m2 = self.source.smoothed_peak_per_m2(region, side_m)
        return per_m2 and per_m2 * 1e6

    def _data_warnings(self, found: RawCount, people: float, is_small: bool) -> Iterator[str]:
        if found.covered_share < FULLY_COVERED:
            yield (
                f"The region lies partly outside the data, which covers "
                f"{percent(found.covered_share)} of it. People in the rest were not counted."
            )
        if found.nodata_share > NOTABLE_NODATA:
            yield (
                "Cells with no data were taken as empty. That is right for water and for land "
                "without buildings, but not for another country."
            )
        if is_small:
            yield (
                f"{COARSE}: its {'cells' if self._is_grid else 'units'} are about "
                f"{distance(rounded(found.cell_m, 2))} across, so the true density may be far "
                "higher or lower."
            )
        if people < 1:
            yield "The data has nobody living here. It does not count visitors, workers or roads."


def _planning_density(
    found: RawCount, people: float, area_m2: float, is_small: bool
) -> tuple[float, str]:
    """The most cautious of the readings that the data allows. This project's own rule."""
    readings = [
        (people / area_m2, "the mean density"),
        (1 / area_m2, "one person, as it has fewer"),
    ]
    if 0 < found.covered_share < FULLY_COVERED:
        covered_m2 = area_m2 * found.covered_share
        readings.append((people / covered_m2, "the density of the part that the data covers"))
    if is_small:
        readings.append((found.nearby_per_m2, "the density of the nearest census units"))
    return max(readings, key=lambda reading: reading[0])
