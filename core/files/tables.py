"""Read a table from CSV, a workbook or Parquet, in batches, however it was saved."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from numpy.typing import NDArray

from core.errors import InputError
from core.files.archives import HEAD_BYTES, Member, NotDataError
from core.files.chunks import CHUNK_ROWS, Chunk, chunks_of, unclosed_quote, whole_lines
from core.files.packed_tables import parquet_tables, sheets_of
from core.files.text import count_lines, head_text, text_stream
from core.files.workbook_process import as_text

BATCH_ROWS = 100_000
MAX_COLUMNS = 1000
_BATCH_CELLS = 5_000_000
_MOST_WASTED_ROWS = 2_000_000  # a spreadsheet may write out all its million empty ones
_LINES_EXAMINED = 60
_SEPARATORS = "\t;,|"
_STARTS_AS_NUMBER = re.compile(r"[-+(]?[0-9][0-9.,:/ TZ+-]*\)?")
_FILLER = re.compile(r"(Column ?\d+)?")
# A row that a program printed as a list: [1748858400, abc123, 39.5]
_LISTED_ROW = re.compile(r"^ *\[([^][\n]*)\],? *$", re.MULTILINE)
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Batch:
    """Some rows of a table. In a table with no header, the columns are named "1", "2" and so on."""

    cells: pa.Table
    row_numbers: NDArray[np.int64]  # as an editor or a spreadsheet shows them
    misshapen_rows: list[int] = field(default_factory=list)  # left out: too few or too many cells
    notes: tuple[str, ...] = ()  # what has been assumed of the file so far, for the user to check

    def where(self, is_kept: NDArray[np.bool_]) -> "Batch":
        return replace(
            self, cells=self.cells.filter(is_kept), row_numbers=self.row_numbers[is_kept]
        )


class _Dialect(NamedTuple):
    separator: str
    lines_above_data: int
    names: list[str]


def read_table(
    member: Member,
    scratch: Path | None = None,
    set_aside: Callable[[Chunk], bool] = lambda chunk: False,
) -> Iterator[Batch]:
    """`set_aside` is offered a large CSV file's later chunks, and says if it has taken one."""
    if member.head.startswith(b"PAR1"):
        return _parquet(member, scratch)
    if member.head.startswith(_WORKBOOK_MARKS):
        return _workbook(member, scratch)
    return _delimited(member, set_aside)


def batches_of(names: list[str], rows: Iterable[tuple[int, Sequence[Any]]]) -> Iterator[Batch]:
    """Batches from numbered rows of Python values."""
    rows, names = iter(rows), [as_text(name) for name in names]
    while some := list(islice(rows, min(BATCH_ROWS, _BATCH_CELLS // max(len(names), 1)))):
        columns = [[as_text(cells[index]) for _, cells in some] for index in range(len(names))]
        cells = pa.table([pa.array(column, pa.string()) for column in columns], names=names)
        yield _without_empty_rows(cells, np.array([number for number, _ in some]), [])


def _find_header(rows: Sequence[Sequence[str]]) -> tuple[int, list[str]]:
    """How many rows come before the data, and the columns' names. A title may stand above them."""
    rows = [_without_filler(row) for row in rows]
    filled = [sum(bool(cell.strip()) for cell in row) for row in rows]
    if max(filled, default=0) < 2:
        raise NotDataError("It is not a table.")
    typical = np.median([count for count in filled if count > 1])
    start = next(index for index, count in enumerate(filled) if count > max(1, typical * 0.6))
    for index in range(start + 1, len(rows)):  # a title may have a comma or two in it
        if any(_STARTS_AS_NUMBER.fullmatch(cell.strip()) for cell in rows[index]):
            break
        start = index if filled[start] < filled[index] >= typical else start
    cells = [" ".join(cell.split()) for cell in rows[start]]
    if len(cells) > MAX_COLUMNS:
        raise NotDataError(f"It has more than {MAX_COLUMNS:,} columns.")
    if sum(bool(_STARTS_AS_NUMBER.fullmatch(cell)) for cell in cells) > 1:
        return start, [str(number) for number in range(1, len(cells) + 1)]
    names: list[str] = []
    for number, cell in enumerate(cells, start=1):
        names.append(cell if cell and cell not in names else f"{cell} (column {number})".strip())
    return start + 1, names


def _without_filler(row: Sequence[str]) -> Sequence[str]:
    """Excel can stretch a table to its last column, and head the empty ones "Column1" and so on."""
    end = len(row)
    while len(row) > MAX_COLUMNS and end and _FILLER.fullmatch(row[end - 1].strip()):
        end -= 1
    return row[:end]


def _delimited(member: Member, set_aside: Callable[[Chunk], bool]) -> Iterator[Batch]:
    head = head_text(member.head)
    if "\0" in head:
        raise NotDataError("It is not text, a workbook or Parquet.")
    are_lists = _rows_are_lists(head)
    dialect = _dialect(_without_brackets(head) if are_lists else head)

    notes: list[str] = []
    texts = whole_lines(text_stream(member.head, member.stream, notes.append))
    if are_lists:
        texts = map(_without_brackets, texts)
    first = next(texts, "").lstrip("\ufeff")
    if not member.head.isascii():  # only now is its code page known
        dialect = _dialect(first[:HEAD_BYTES])
    separator, skipped, names = dialect
    first = "".join(first.split("\n", skipped)[skipped:])
    chunks = chunks_of(chain([first], texts), skipped + 1, separator, names)
    yield from _parsed(chunks, notes, set_aside)


def _parsed(
    chunks: Iterable[Chunk], notes: list[str], set_aside: Callable[[Chunk], bool]
) -> Iterator[Batch]:
    kept, noted = 0, 0
    for chunk in chunks:
        # Rows that may be wasted are parsed here, to be counted.
        seems_sound = kept > chunk.first_row / 2 and chunk.row_count < CHUNK_ROWS
        if seems_sound and set_aside(chunk):
            kept += chunk.row_count
            if len(notes) == noted:
                continue
            chunk = chunk._replace(data=b"\n", row_count=1)  # an empty batch, to bear the note
        batch = parse_chunk(chunk)
        kept, noted = kept + batch.cells.num_rows, len(notes)
        if chunk.first_row + chunk.row_count > _MOST_WASTED_ROWS + 100 * kept:
            raise InputError(
                "Nearly all of its millions of lines are empty or do not fit the header."
            )
        yield replace(batch, notes=tuple(notes))


def _rows_are_lists(head: str) -> bool:
    lines = [line for line in head.split("\n")[:_LINES_EXAMINED] if line.strip()]
    return sum(bool(_LISTED_ROW.match(line)) for line in lines) > len(lines) / 2


def _without_brackets(lines: str) -> str:
    return _LISTED_ROW.sub(lambda row: row[1].replace(', "', ',"'), lines)


def _dialect(head: str) -> _Dialect:
    lines = head.split("\n")[:_LINES_EXAMINED]
    splits = {
        mark: [next(csv.reader([line], delimiter=mark)) for line in lines] for mark in _SEPARATORS
    }
    separator = max(splits, key=lambda mark: _regularity(splits[mark]))
    skipped, names = _find_header(splits[separator])
    # Some programs end each row, or only the header, with a separator.
    widths = Counter(len(row) for row in splits[separator][skipped:] if len(row) > 1)
    width = widths.most_common(1)[0][0] if widths else len(names)
    if abs(width - len(names)) == 1 or names[0] == "1":
        names = [*names, *(str(number) for number in range(len(names) + 1, width + 1))][:width]
    return _Dialect(separator, skipped, names)


def _regularity(rows: list[list[str]]) -> tuple[int, bool]:
    """How many lines a separator splits alike. A comma loses a tie: it may be a decimal mark."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    width, count = widths.most_common(1)[0] if widths else (0, 0)
    return count if width > 2 else 0, width > 1


def parse_chunk(chunk: Chunk) -> Batch:
    data, first_row, row_count, separator, names = chunk
    left_out: dict[int, str] = {}

    def leave_out(row: Any) -> str:
        left_out[row.number - 1] = row.text
        return "skip"

    try:
        cells = pyarrow.csv.read_csv(
            pa.BufferReader(data),
            pyarrow.csv.ReadOptions(
                column_names=names, use_threads=False, block_size=len(data) + 1
            ),
            pyarrow.csv.ParseOptions(
                delimiter=separator, ignore_empty_lines=False, invalid_row_handler=leave_out
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        raise InputError(f"The table is damaged at or after row {first_row:,}.") from None
    numbers = first_row + np.delete(np.arange(row_count), list(left_out))
    if count_lines(data) > row_count:
        texts = {first_row + index: text for index, text in left_out.items()}
        for column in cells.columns:
            found = np.flatnonzero(pc.match_substring(column, "\n").to_numpy())
            texts |= {int(numbers[index]): column[index].as_py() for index in found}
        _refuse_swallowed_rows(texts, separator, len(names))
    misshapen = [
        first_row + index for index, text in left_out.items() if text.strip(f" {separator}")
    ]
    return _without_empty_rows(cells, numbers, misshapen)


def _refuse_swallowed_rows(texts: dict[int, str], separator: str, width: int) -> None:
    """A stray quotation mark takes the rows after it for the rest of one cell."""
    for number, text in sorted(texts.items()):
        if any(line.count(separator) == width - 1 for line in text.split("\n")[1:]):
            raise unclosed_quote(number)


def _without_empty_rows(cells: pa.Table, numbers: NDArray[np.int64], misshapen: list[int]) -> Batch:
    is_empty = np.ones(cells.num_rows, dtype=bool)
    for column in cells.columns:
        is_empty &= pc.equal(pc.utf8_trim_whitespace(column), "").to_numpy()
        if not is_empty.any():
            return Batch(cells, numbers, misshapen)
    return Batch(cells.filter(pa.array(~is_empty)), numbers[~is_empty], misshapen)


def _workbook(member: Member, scratch: Path | None) -> Iterator[Batch]:
    """Every sheet that holds a table."""
    tables = 0
    with member.seekable(scratch) as file:
        for rows in sheets_of(file):
            top = list(islice(rows, _LINES_EXAMINED))
            width = max(map(len, top), default=0)
            try:
                skipped, names = _find_header([row + [""] * (width - len(row)) for row in top])
            except NotDataError:
                continue
            tables += 1
            padded = (row + [""] * (len(names) - len(row)) for row in chain(top, rows))
            yield from batches_of(names, islice(enumerate(padded, start=1), skipped, None))
    if not tables:
        raise NotDataError("No sheet of the workbook holds a table.")


def _parquet(member: Member, scratch: Path | None) -> Iterator[Batch]:
    first_row = 1
    try:
        with member.seekable(scratch) as file:
            for cells in parquet_tables(file, BATCH_ROWS):
                yield Batch(cells, first_row + np.arange(cells.num_rows))
                first_row += cells.num_rows
    except (pa.ArrowException, OSError, UnicodeDecodeError):
        raise InputError("The Parquet file is damaged or cut short.") from None
