"""Turn a user's table of census units into a stored array of them, in order of latitude."""

import hashlib
from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely

from core.errors import FieldError, InputError, quoted
from core.files import cells
from core.files.columns import naming_the_cell
from core.files.tables import Batch
from core.geo.regions import METRES_PER_DEGREE, Box, checked_points, within_180
from geodata.grids.scattered import lattice_of, write_cells
from geodata.importing.request import Converted
from geodata.importing.task import Task
from geodata.models import GroundData
from geodata.population.cell_units import CELLS, PER_M2
from geodata.population.census_columns import area_unit_m2, columns_of
from geodata.population.census_units import UNIT
from geodata.population.grid_import import convert_scratch_grid
from geodata.population.table_rows import LeftOut, counts_in

MAX_UNITS = 2_000_000
# A unit is a disc of its land area, but its true outline may reach this many radii from its centre.
REACH = 2.5
# Units on a square lattice have the area of a disc whose radius is this share of their spacing.
_RADIUS_PER_SPACING = 0.564  # 1 / √π
_LARGEST_RADIUS_M = 500_000
_AXES = ("latitude", "longitude")


def convert_census(task: Task, batches: Iterable[Batch], unit: str) -> Converted:
    """`unit` is that of the column of people. Densities with no areas must be a grid's."""
    left_out, pieces, has_areas = LeftOut(), [], False
    for batch in batches:
        columns = columns_of(batch.cells.column_names, task.reading.columns)
        rows = _rows(batch, columns, task)
        has_areas |= "area" in columns
        if unit in PER_M2 and has_areas:
            rows["people"] *= np.pi * rows["radius_m"] ** 2 / PER_M2[unit]
        pieces.append(rows[left_out.usable(batch, _is_placed(rows), rows["people"])])
        if sum(map(len, pieces)) > MAX_UNITS:
            raise InputError(f"It has more than {MAX_UNITS:,} units. Import it in parts.")
        task.report(0.5)
    units = np.concatenate(pieces)
    left_out.check(len(units))
    farthest = units[[np.abs(units[axis]).argmax() for axis in _AXES]]
    checked_points(np.column_stack([farthest["longitude"], farthest["latitude"]]))
    is_grid = unit in PER_M2 and not has_areas
    converted = _as_grid(task, units, unit) if is_grid else _as_units(task, units, unit)
    converted.skipped.absorb(left_out.skipped)
    converted.cautions += left_out.cautions(task.member.name, float(units["people"].sum()))
    return converted


def _is_placed(rows: Any) -> Any:
    is_placed = ~np.isnan(rows["latitude"] + rows["longitude"])
    is_placed &= (rows["latitude"] != 0) | (rows["longitude"] != 0)
    # One row alone off the Earth is a slip, or a last row that adds up every column.
    is_off = (np.abs(rows["latitude"]) > 90) | (np.abs(rows["longitude"]) > 360)
    return is_placed & (~is_off | (is_off.sum() > 1))


def _as_grid(task: Task, units: Any, unit: str) -> Converted:
    if not (lattice := lattice_of(units["longitude"], units["latitude"])):
        raise FieldError(
            "cells",
            f"{CELLS[unit]} need an area, but it has no column of land areas, and its positions "
            "are not those of a regular grid.",
        )
    rows, columns, transform = lattice
    write_cells(task.scratch_grid, rows, columns, units["people"], transform, "EPSG:4326")
    task.used_options.discard("column homes")
    return convert_scratch_grid(task, unit)


def _as_units(task: Task, units: Any, unit: str) -> Converted:
    units["longitude"] = within_180(units["longitude"])
    units = units[np.lexsort((units["longitude"], units["latitude"]))]
    estimated = _estimate_sizes(units)
    with task.path.open("wb") as file:
        np.save(file, units)
    people = float(units["people"].sum())
    summary = f"{people:,.0f} people in {len(units):,} units"
    if estimated:
        summary += f" ({estimated:,} sized by their spacing)"
    if unit in PER_M2:
        summary += f", read as {CELLS[unit].lower()}"
    return Converted(
        path=str(task.path),
        name=task.member.name,
        kind=GroundData.Kind.CENSUS,
        bounds=_bounds(units),
        footprint=hashlib.sha256(
            np.round([units["latitude"], units["longitude"]], 5).tobytes()
        ).hexdigest(),
        cell_m=float(np.median(units["radius_m"]) * np.sqrt(np.pi)),
        people=people,
        summary=summary,
    )


def _rows(batch: Batch, columns: dict[str, str], task: Task) -> Any:
    rows = np.full(batch.cells.num_rows, np.nan, UNIT)
    has_commas = any(cells.has_decimal_commas(batch.cells[columns[a]]) for a in _AXES)
    for role, name in columns.items():
        task.used_options.add(f"column {role}")
        if role in _AXES:
            rows[role] = cells.decimals(batch.cells[name])
        elif role == "area":
            with naming_the_cell(batch, name):
                areas = cells.amounts(batch.cells[name], among_decimal_commas=has_commas)
            areas *= area_unit_m2(name, task.reading.area_unit)
            rows["radius_m"] = np.sqrt(np.where(areas > 0, areas, np.nan) / np.pi)
            task.used_options.add("area_unit")
        else:
            rows[role] = counts_in(batch, name, task, has_commas=has_commas)
    if (rows["radius_m"] > 4 * _LARGEST_RADIUS_M).any():
        raise InputError(
            f"{quoted(columns['area'])} has areas as large as a continent. Check its unit."
        )
    return rows


def _estimate_sizes(units: Any) -> int:
    """Size units with no land area by the distance to their nearest neighbour. Return how many."""
    lacking = np.flatnonzero(np.isnan(units["radius_m"]))
    units["reach_m"] = REACH * units["radius_m"]
    if not len(lacking):
        return 0
    # On Mercator's projection, the nearest neighbour is the nearest on the ground too.
    latitudes = np.radians(np.clip(units["latitude"], -89, 89))
    points = shapely.points(units["longitude"], np.degrees(np.arcsinh(np.tan(latitudes))))
    (asked, _), degrees = shapely.STRtree(points).query_nearest(
        points[lacking], exclusive=True, all_matches=False, return_distance=True
    )
    if len(asked) < len(lacking):
        raise InputError("It gives one position only, and no land area, so it has no density.")
    spacing_m = degrees * METRES_PER_DEGREE * np.cos(latitudes[lacking])
    # Two centres can all but coincide, as those of a tract and of one that surrounds it do.
    spacing_m = np.maximum(spacing_m, max(np.median(spacing_m) / 10, 10))
    units["radius_m"][lacking] = np.minimum(_RADIUS_PER_SPACING * spacing_m, _LARGEST_RADIUS_M)
    # Centres of population crowd together in towns, so their units reach further than they seem to.
    units["reach_m"][lacking] = np.minimum(2 * REACH * units["radius_m"][lacking], 150_000)
    return len(lacking)


def _bounds(units: Any) -> Box:
    margin = min(float(np.median(units["reach_m"])) / METRES_PER_DEGREE, 5)
    spans = [(float(units[axis].min()), float(units[axis].max())) for axis in _AXES]
    (south, north), (west, east) = ((low - margin, high + margin) for low, high in spans)
    return Box(max(south, -90), max(west, -180), min(north, 90), min(east, 180))
