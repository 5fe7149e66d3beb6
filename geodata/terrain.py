"""The ground level that an elevation model gives over a region."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from django.db.models import QuerySet

from core.data_sets import named
from core.errors import FieldError
from core.geo.regions import METRES_PER_DEGREE, Box, Points, Region
from core.quantities.formatting import distance, percent
from core.quantities.units import FOOT_M
from geodata.grids.reading import Cells, open_grid
from geodata.models import GroundData, GroundPart

_MOST_SAMPLES = 200  # along a side
# Voids and the very edge of a model are bridged, up to this share of a region.
_MOST_BRIDGED = 0.02
_ROUNDING_DEG = 1e-6  # of the bounds of two tiles that meet


@dataclass(frozen=True, eq=False)
class GroundLevels:
    """Elevations over a box, in rows from the south and columns from the west."""

    box: Box
    feet: Cells
    lowest_ft: float  # within the region itself
    highest_ft: float
    description: str

    def feet_at(self, points: Points) -> Cells:
        """Of points in the box."""
        box, shape = self.box, np.array(self.feet.shape)
        north, east = points[:, 1] - box.south, (points[:, 0] - box.west) % 360
        shares = np.column_stack([north / (box.north - box.south), east / box.width_deg])
        rows, columns = np.clip((shares * shape).astype(int), 0, shape - 1).T
        feet: Cells = self.feet[rows, columns]
        return feet


def elevation_models(user: Any) -> QuerySet[GroundData]:
    return GroundData.objects.visible_to(user).filter(kind=GroundData.Kind.ELEVATION)


def model_covering(region: Region, user: Any) -> GroundData | None:
    """The finest real one that reaches over all of it."""
    finest_m = {}
    for model in elevation_models(user).filter(is_simulated=False).prefetch_related("parts"):
        boxes = ((part, Box(**part.bounds).shape) for part in model.parts.all())
        near = {part: box for part, box in boxes if box.intersects(region.shape)}
        if shapely.union_all([*near.values()]).buffer(_ROUNDING_DEG).covers(region.shape):
            finest_m[model] = min(part.cell_m for part in near)
    return min(finest_m, key=finest_m.__getitem__, default=None)


def ground_levels(model: GroundData, region: Region, otherwise_ft: float | None) -> GroundLevels:
    """`otherwise_ft` holds where the model has no data. Without it, that is an error."""
    box, parts = region.bounds, list(model.parts.all())
    height_m = (box.north - box.south) * METRES_PER_DEGREE
    width_m = box.width_deg * METRES_PER_DEGREE * math.cos(math.radians(box.centre[0]))
    step_m = max(min(part.cell_m for part in parts), max(height_m, width_m) / _MOST_SAMPLES)
    rows, columns = (math.ceil(metres / step_m) for metres in (height_m, width_m))
    points = box.lattice(rows, columns)
    metres, cautions = _sampled(parts, points, step_m)
    feet = metres / FOOT_M
    inside = (
        np.ones(len(points), bool) if region.box else shapely.contains_xy(region.shape, *points.T)
    )
    if not inside.any():  # a sliver can slip between the samples
        inside = np.ones(len(points), bool)
    missing = float(np.isnan(feet[inside]).mean())
    if otherwise_ft is None and missing > _MOST_BRIDGED:
        raise FieldError(
            "ground_elevation",
            f"“{model}” has no elevation for {percent(missing)} of the region. Give one for that.",
        )
    feet[np.isnan(feet)] = np.nanmax(feet[inside]) if otherwise_ft is None else otherwise_ft
    low, high = float(feet[inside].min()), float(feet[inside].max())
    description = (
        f"{named(model)}{' (simulated)' if model.is_simulated else ''}, version {model.version}: "
        f"{low:,.0f} to {high:,.0f} ft, sampled every {distance(step_m)}"
    )
    if missing > _MOST_BRIDGED:
        description += f", with {otherwise_ft:,.0f} ft for the {percent(missing)} that it lacks"
    description = ". ".join([description, *(text.removesuffix(".") for text in cautions)])
    return GroundLevels(box, feet.reshape(rows, columns), low, high, description)


def elevations_m(model: GroundData, points: Points) -> Cells:
    """Above the sea, and NaN where the model has none."""
    return _sampled(model.parts.all(), points)[0]


def _sampled(
    parts: Iterable[GroundPart], points: Points, spacing_m: float = 0
) -> tuple[Cells, list[str]]:
    """Points that lie far apart are read from an overview whose cells are no wider than that."""
    metres, cautions = np.full(len(points), np.nan), []
    for part in parts:  # where they overlap, the later one counts
        box = Box(**part.bounds)
        east_deg = (points[:, 0] - box.west + _ROUNDING_DEG) % 360
        is_on = np.abs(points[:, 1] - box.centre[0]) <= (box.north - box.south) / 2 + _ROUNDING_DEG
        is_on &= east_deg <= box.width_deg + 2 * _ROUNDING_DEG
        if is_on.any():
            with open_grid(part.path) as grid:
                found = grid.sample(points[is_on], cells_apart=spacing_m / part.cell_m)
            metres[is_on] = np.where(np.isnan(found), metres[is_on], found)
            if (found == 0).any():  # a model's only caution is that its zeros may be voids
                cautions += part.cautions
    return metres, cautions


def version_described(description: str) -> int:
    """The model's version, which a saved measurement has only in the words above."""
    versions = re.findall(r", version (\d{1,9}): ", description)
    return int(versions[-1]) if versions else 0
