"""The data sets that a flight is measured in: those chosen, or the best real ones that cover it."""

from typing import TypeVar
from uuid import UUID

import shapely
from django.db.models import Model, QuerySet
from shapely.geometry.base import BaseGeometry

from accounts.models import User
from airtraffic.density.coverage import coverage_of
from airtraffic.models import DataSet
from airtraffic.snapshots import spans
from core.errors import InputError
from core.geo.regions import Box, Region
from geodata.models import GroundData
from geodata.population.counting import opened, population_data
from geodata.terrain import elevation_models, model_covering

ModelT = TypeVar("ModelT", bound=Model)


def population_for(place: Region, chosen: UUID | None, user: User | None) -> GroundData | None:
    """The one that covers the most of it, and of those the finest."""
    if chosen:
        return _at_hand(population_data(user), chosen, "population data")
    ranked = {}
    for data_set in _touching(population_data(user), place):
        with opened(data_set) as counter:
            found = counter.source.find(place)
        if found.covered_share:
            ranked[data_set] = round(found.covered_share, 1), -found.cell_m
    return max(ranked, key=ranked.__getitem__, default=None)


def traffic_for(place: Region, chosen: UUID | None, user: User | None) -> DataSet | None:
    """The one that covers the most of it, and of those the one observed for longest."""
    data_sets = DataSet.objects.visible_to(user).defer("cells")
    if chosen:
        return _at_hand(data_sets, chosen, "recorded traffic")
    ranked = {}
    for data_set in data_sets.filter(is_simulated=False):
        if (coverage := coverage_of(data_set, place)).covered_share:
            seconds = spans.length(coverage.observed) * data_set.step_s
            ranked[data_set] = round(coverage.covered_share, 1), seconds
    return max(ranked, key=ranked.__getitem__, default=None)


def terrain_for(place: Region, chosen: UUID | None, user: User | None) -> GroundData | None:
    """The finest that reaches over all of it."""
    if chosen:
        return _at_hand(elevation_models(user), chosen, "elevation model")
    return model_covering(place, user)


def _at_hand(data_sets: QuerySet[ModelT], chosen: UUID, what: str) -> ModelT:
    if found := data_sets.filter(pk=chosen).first():
        return found
    raise InputError(
        f"The flight has to be measured again, but its {what} is not on this site. Undo this "
        "change, or choose other data in the workspace."
    )


def _touching(data_sets: QuerySet[GroundData], place: Region) -> list[GroundData]:
    real = data_sets.filter(is_simulated=False).prefetch_related("parts")
    return [each for each in real if shapely.dwithin(_extent(each), place.shape, 0.1)]


def _extent(data_set: GroundData) -> BaseGeometry:
    return shapely.union_all([Box(**part.bounds).shape for part in data_set.parts.all()])
