"""Read a table with a row for each point: a Litchi mission, an Airdata log, or any like them."""

import numpy as np

from core.errors import InputError, quoted
from core.files.archives import Member, NotDataError
from core.files.cells import amounts, decimals, has_decimal_commas, texts
from core.files.columns import (
    Column,
    Headings,
    find_columns,
    naming_the_cell,
    refuse_misshapen_rows,
)
from core.files.tables import Batch, read_table
from core.geo.regions import Points
from core.geo.shapes.angles import points_in
from core.geo.shapes.closed_lines import is_closed
from core.geo.shapes.shape import MAX_POINTS, ShapeFile, TooManyPointsError
from core.geo.shapes.waypoints import HOVERING_NOTE, Numbers, Position
from core.quantities.units import LENGTH, SPEED

_COLUMNS = {
    "latitude": Column("Latitude", ("latitude", "lat", "latitude deg", "lat deg")),
    "longitude": Column(
        "Longitude", ("longitude", "lon", "lng", "long", "longitude deg", "lon deg")
    ),
    "above_ground": Column(
        "Height", ("height above ground at drone location", "height agl", "agl"), dimension=LENGTH
    ),
    "above_launch": Column("Height", ("height above takeoff",), dimension=LENGTH),
    "altitude": Column("Altitude", ("altitude", "height", "alt"), dimension=LENGTH),
    "speed": Column("Speed", ("speed",), dimension=SPEED),
    "litchi": Column("Curve size", ("curvesize", "gimbalmode"), dimension=LENGTH),
}
_HEIGHTS = ("above_ground", "above_launch", "altitude")  # the best first
_MOST_SPELLED_OUT = 20_000  # in a batch; minutes and seconds are slow to read


def read_flight_table(member: Member, found: ShapeFile) -> None:
    """Raises NotDataError unless it has columns for latitude and longitude."""
    rows: list[Numbers] = []
    headings: Headings = {}
    for batch in read_table(member):
        own = find_columns(batch.cells.column_names, _COLUMNS)
        if {"latitude", "longitude"} <= own.keys():
            headings = own
            rows.append(_rows(batch, headings, found))
        elif not rows and member.head[:2] != b"PK":  # a workbook may have other sheets first
            break
        if sum(map(len, rows)) > MAX_POINTS:
            raise TooManyPointsError
    if not rows:
        raise NotDataError("It has no columns for latitude and longitude.")
    _add(np.vstack(rows), headings, found)


def _add(rows: Numbers, headings: Headings, found: ShapeFile) -> None:
    heights = [headings[key] for key in _HEIGHTS if key in headings]
    if not heights and "speed" not in headings:
        found.add_route(None, rows[:, :2].tolist())
    else:
        why_unknown = ""
        if heights and not any(unit for _, unit in heights):
            why_unknown = f"The column {quoted(heights[0][0])} names no unit, such as (m) or (ft)."
        elif heights and len(unread := rows[np.isnan(rows[:, 2]), -1]):
            why_unknown = f"The height in row {unread[0]:,.0f} is not a plain number."
        found.add_flight(None, [Position(*row) for row in rows[:, :-1].tolist()], why_unknown)
    if "above_launch" in headings and ((rows[:, 2] > 0) & (rows[:, 3] == 0)).any():
        found.notes.append(HOVERING_NOTE)
    shape = found.shapes[-1]
    if shape.route and not headings.keys() & {"litchi", "above_launch"}:
        # Bare points are as likely the corners of an area as a route.
        shape.may_be_boundary = not shape.waypoints or is_closed(shape.route)
        if "altitude" in headings and shape.highest_known_m:
            found.notes.append("Its altitudes were taken as heights above the launch.")


def _rows(batch: Batch, headings: Headings, found: ShapeFile) -> Numbers:
    """Longitude, latitude, height, speed and the row's number, with NaN for what is not known."""
    refuse_misshapen_rows(batch)
    points = _points(batch, headings)
    heights_m = np.full(len(points), np.nan)
    for key in reversed(_HEIGHTS):
        better_m = _in_si(batch, headings, key)
        # Without a subscription, Airdata fills its height above the ground with words or zeros.
        if key != "above_ground" or (better_m > 0).any():
            heights_m = np.where(np.isnan(better_m), heights_m, better_m)
    has_fix = points.any(axis=1)
    if not has_fix.all():
        found.left_out["Rows with no position"] += int((~has_fix).sum())
    speeds_m_s = _in_si(batch, headings, "speed")
    return np.column_stack([points, heights_m, speeds_m_s, batch.row_numbers])[has_fix]


def _points(batch: Batch, headings: Headings) -> Points:
    """Zeros where a log has no fix."""
    longitudes, latitudes = (batch.cells[headings[key][0]] for key in ("longitude", "latitude"))
    points = np.column_stack([decimals(longitudes), decimals(latitudes)])
    odd = np.flatnonzero(~(np.abs(points) <= (180, 90)).all(axis=1))
    if len(odd) > _MOST_SPELLED_OUT:
        raise InputError(f"Over {_MOST_SPELLED_OUT:,} of its rows are not in decimal degrees.")
    cells = zip(
        *(texts(each).take(odd).to_pylist() for each in (latitudes, longitudes)), strict=True
    )
    for index, pair in zip(odd, cells, strict=True):
        if not any(pair) and "above_launch" in headings:
            points[index] = 0
            continue
        try:
            points[index] = points_in("; ".join(pair)[:200])[0]
        except InputError as error:
            raise InputError(f"Row {batch.row_numbers[index]:,}: {error}") from None
    return points


def _in_si(batch: Batch, headings: Headings, key: str) -> Numbers:
    heading, unit = headings.get(key, ("", ""))
    dimension = _COLUMNS[key].dimension
    if not (unit and dimension):
        return np.full(batch.cells.num_rows, np.nan)
    commas = has_decimal_commas(batch.cells[headings["latitude"][0]])
    with naming_the_cell(batch, heading):
        numbers = amounts(batch.cells[heading], among_decimal_commas=commas)
    return numbers * dimension.unit(unit).in_si
