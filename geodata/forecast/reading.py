"""Read the forecast's tables. Its operations have a row for each airport and fiscal year."""

import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError, quoted
from core.files.archives import Member, NotDataError
from core.files.cells import by_value
from core.files.columns import Cell, Column, Headings, count, find_exactly, flag, number, read_rows
from core.files.tables import Batch
from core.files.tally import Tally
from geodata.forecast.operations import MOST_A_YEAR, RENAMED_CODES, Operations

_UNREADABLE = -1.0
_MOST_AIRPORTS = 20_000  # it lists about 3,300
# The other workbooks of the published zip. Each takes seconds just to open.
_UNUSED = re.compile(r"(?i)(?:^|/)(?:enplanements|basedaircraft|tracon)\w*\.xlsx?$")


class _CodeColumn(Column):
    def value(self, cell: Cell) -> str | None:
        """Here "UNK" is Unalakleet, and not an unknown."""
        code = "UNK" if cell.text == "UNK" else (super().value(cell) or "").upper()
        if not re.fullmatch("[A-Z0-9]{0,7}", code):
            raise InputError(f"{quoted(cell.text)} is not an airport’s code.")
        return RENAMED_CODES.get(code, code) or None


_CODE = _CodeColumn("Airport", ("locid", "airport", "airport code", "facility", "code", "arpt id"))
_WHICH = {
    "airport": _CODE,
    "scenario": number("Scenario", ("scenario",), 0, 99),  # 0 is what was counted
    "year": number("Year", ("ayear",), 1900, 2200),
}
# Itinerant and local flights. Overflights, in `tot_overs`, do not use the airport.
_OTHER = ("itn_ga", "itn_mil", "loc_ga", "loc_mil")
_COUNTS = {
    name: count(name, (name.replace("_", " "),), MOST_A_YEAR)
    for name in ("itn_ac", "itn_at", *_OTHER)
}
_TOWERS = {"airport": _CODE, "has_tower": flag("Tower", ("atct flag",))}


def is_unused_workbook(member: Member) -> bool:
    return not member.is_named and bool(_UNUSED.search(member.name))


def has_years(batch: Batch) -> bool:
    """Whether it is one of the forecast's tables by airport and year."""
    return find_exactly(batch.cells.column_names, _WHICH).keys() == _WHICH.keys()


def read_operations(
    batch: Batch, file_name: str, skipped: Tally
) -> Iterator[tuple[int, str, Operations]]:
    """Each airport's last counted year in a batch that `has_years`, with its row and FAA code."""
    columns = _WHICH | _COUNTS
    found = find_exactly(batch.cells.column_names, columns)
    if "tracon" in file_name.rpartition("/")[2].lower():
        raise NotDataError("It holds the operations of approach controls, and not of airports.")
    if missing := [quoted(name) for name in _COUNTS if name not in found]:
        error = InputError if len(missing) < len(_COUNTS) else NotDataError
        raise error(f"The forecast’s operations need the columns {', '.join(missing)}.")
    latest = _latest(batch, found, file_name, skipped)
    if latest.cells.num_rows > _MOST_AIRPORTS:
        raise InputError(f"It has over {_MOST_AIRPORTS:,} rows for its airports’ last years.")
    for row_number, row in read_rows(latest, columns, found):
        where = f"{file_name}, row {row_number:,}"
        if row.keys() != columns.keys():
            skipped.add("rows that lack a value", 1, where)
            continue
        other = sum(row[name] for name in _OTHER)
        operations = Operations(int(row["year"]), row["itn_ac"], row["itn_at"], other)
        if operations.total:
            yield row_number, row["airport"], operations
        else:
            skipped.add("airports with no operations counted", 1, where)


def read_towers(batch: Batch) -> dict[str, bool]:
    """Nothing, unless the batch is of the forecast's list of airports."""
    found = find_exactly(batch.cells.column_names, _TOWERS)
    if found.keys() != _TOWERS.keys():
        return {}
    rows = (row for _, row in read_rows(batch, _TOWERS, found))
    return {row["airport"]: row["has_tower"] for row in rows if row.keys() == _TOWERS.keys()}


def _latest(batch: Batch, found: Headings, file_name: str, skipped: Tally) -> Batch:
    """Leaves out the forecasts and the earlier years, 98 rows in 100, by whole columns.

    A row that cannot be judged stays, for `read_rows` to say what is wrong with it.
    """
    codes = by_value(batch.cells[found["airport"][0]], str.upper, object)
    scenarios, years = (_numbers(batch, found, key) for key in ("scenario", "year"))
    is_sound = (codes != "") & (scenarios != _UNREADABLE) & (years != _UNREADABLE)
    is_forecast, is_counted = is_sound & (scenarios > 0), is_sound & (scenarios == 0)
    numbers = {code: index for index, code in enumerate(set(codes))}
    airports, last_years = np.array([numbers[code] for code in codes], int), np.zeros(len(numbers))
    np.maximum.at(last_years, airports[is_counted], years[is_counted])
    is_earlier = is_counted & (years < last_years[airports])
    for reason, is_left_out in (("forecasts", is_forecast), ("earlier years", is_earlier)):
        if len(rows := batch.row_numbers[is_left_out]):
            skipped.add(f"rows of {reason}", len(rows), f"{file_name}, row {rows[0]:,}")
    return batch.where(~(is_forecast | is_earlier))


def _numbers(batch: Batch, found: Headings, key: str) -> NDArray[np.float64]:
    def read(text: str) -> float:
        with suppress(InputError):
            if (value := _WHICH[key].value(Cell(text))) is not None:
                return float(value)
        return _UNREADABLE

    return by_value(batch.cells[found[key][0]], read, np.float64)
