"""Read a small table of named columns row by row, finding each column by its heading."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, TypeAlias

from core.errors import InputError, quoted
from core.files.cells import CellError, texts
from core.files.tables import Batch
from core.quantities.numbers import (
    POINT_OR_THOUSANDS,
    PointOrThousandsError,
    has_decimal_comma,
    parse_number,
    with_leading_minus,
)
from core.quantities.units import Dimension

# For each column that a table has: its heading, and any unit that the heading gives.
Headings: TypeAlias = dict[str, tuple[str, str]]

_UNKNOWN = {"", "-", "?", "n/a", "na", "unk", "unkn", "unknown", "not reported"}
_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "x"), True) | dict.fromkeys(
    ("no", "n", "false", "0"), False
)
_LIKENESS = 0.85  # of a misspelt heading


@dataclass(frozen=True)
class Cell:
    text: str
    unit: str = ""  # that its heading names
    among_decimal_commas: bool = False


@dataclass(frozen=True)
class Column:
    label: str
    headings: tuple[str, ...]  # in lower case, the best first
    read: Callable[[Cell], Any] = lambda cell: cell.text
    dimension: Dimension | None = None

    def value(self, cell: Cell) -> Any:
        return None if cell.text.lower() in _UNKNOWN else self.read(cell)


def measure(
    label: str, headings: tuple[str, ...], dimension: Dimension, unit: str, low: float, high: float
) -> Column:
    """A column of quantities in `unit`. A cell or its heading may name another to convert from."""

    def read(cell: Cell) -> float:
        text = with_leading_minus(cell.text)
        if not re.search("[a-df-z]", text.lower()):
            text = f"{text} {cell.unit or unit}"
        in_si = dimension.parse(text, among_decimal_commas=cell.among_decimal_commas).si
        return _within(round(in_si / dimension.unit(unit).in_si, 6), low, high)

    return Column(label, headings, read, dimension)


def number(label: str, headings: tuple[str, ...], low: float, high: float) -> Column:
    def read(cell: Cell) -> float:
        text = with_leading_minus(cell.text)
        return _within(
            parse_number(text, among_decimal_commas=cell.among_decimal_commas), low, high
        )

    return Column(label, headings, read)


def count(label: str, headings: tuple[str, ...], most: float) -> Column:
    """A column of counts, where a point may well mark thousands."""
    plain = number(label, headings, 0, most)

    def read(cell: Cell) -> Any:
        if re.fullmatch(POINT_OR_THOUSANDS, cell.text):
            raise PointOrThousandsError(cell.text)
        return plain.read(cell)

    return Column(label, headings, read)


def word(label: str, headings: tuple[str, ...], words: Mapping[str, Any]) -> Column:
    by_key = {name.casefold(): value for name, value in words.items()}

    def read(cell: Cell) -> Any:
        if (key := cell.text.casefold()) not in by_key:
            raise InputError(f"{quoted(cell.text)} is not one of: {', '.join(words)}.")
        return by_key[key]

    return Column(label, headings, read)


def flag(label: str, headings: tuple[str, ...]) -> Column:
    return word(label, headings, _FLAGS)


def find_columns(names: Sequence[str], columns: Mapping[str, Column]) -> Headings:
    found: Headings = {}
    for is_exact in (True, False):
        for key, column in columns.items():
            if key in found:
                continue
            taken = {name for name, _ in found.values()}
            free = {
                _without_unit(name, column): name for name in reversed(names) if name not in taken
            }
            units = dict(free.keys())
            for heading in column.headings:
                if close := get_close_matches(heading, units, 1, 1 if is_exact else _LIKENESS):
                    found[key] = free[close[0], units[close[0]]], units[close[0]]
                    break
    return found


def find_exactly(names: Sequence[str], columns: Mapping[str, Column]) -> Headings:
    """With no allowance for misspelling, by which "local operations" would pass for the total."""
    return {
        key: (name, unit)
        for key, (name, unit) in find_columns(names, columns).items()
        if " ".join(re.findall(r"[^\W_]+", name.lower())) in columns[key].headings
    }


def read_rows(
    batch: Batch, columns: Mapping[str, Column], found: Headings
) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each row's number, and those of its values that are known."""
    refuse_misshapen_rows(batch)
    cells = {key: texts(batch.cells[name]).to_pylist() for key, (name, _) in found.items()}
    commas = any(
        len(text) < 20 and has_decimal_comma(with_leading_minus(text))
        for each in cells.values()
        for text in each
    )
    for index, row_number in enumerate(batch.row_numbers.tolist()):
        values = {}
        for key, (name, unit) in found.items():
            try:
                values[key] = columns[key].value(Cell(cells[key][index], unit, commas))
            except InputError as error:
                raise InputError(f"Row {row_number:,}, column {quoted(name)}: {error}") from None
        yield row_number, {key: value for key, value in values.items() if value is not None}


def refuse_misshapen_rows(batch: Batch) -> None:
    if batch.misshapen_rows:
        raise InputError(f"Row {batch.misshapen_rows[0]:,} has too many or too few cells.")


@contextmanager
def naming_the_cell(batch: Batch, heading: str) -> Iterator[None]:
    """Say where a cell is that stops the reading of a whole column."""
    try:
        yield
    except CellError as error:
        row_number = batch.row_numbers[error.index]
        raise InputError(f"Row {row_number:,}, column {quoted(heading)}: {error}") from None


def _without_unit(name: str, column: Column) -> tuple[str, str]:
    *words, last = re.findall(r"[^\W_]+(?:/[a-z]+)?", name.lower()) or [""]
    if column.dimension and words:
        try:
            return " ".join(words).removesuffix(" in"), column.dimension.unit(last).symbol
        except InputError:
            # A unit that is not understood must not pass for a misspelling.
            if (
                " ".join(words) in column.headings
                and " ".join([*words, last]) not in column.headings
            ):
                return "", ""
    return " ".join([*words, last]), ""


def _within(value: float, low: float, high: float) -> float:
    if not low <= value <= high:
        raise InputError(f"Enter a value from {low:,g} to {high:,.0f}.")
    return value
