"""Cut the text of a CSV file into chunks of whole rows, each of which can be parsed alone."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TextIO

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError

CHUNK_CHARS = 8_000_000
CHUNK_ROWS = 500_000  # each row costs memory, however short it is
_LONGEST_ROW = 8_000_000
_QUOTE, _LINE_END = b'"\n'


class Chunk(NamedTuple):
    data: bytes  # UTF-8
    first_row: int
    row_count: int
    separator: str
    names: list[str]


def whole_lines(text: TextIO) -> Iterator[str]:
    while lines := text.read(CHUNK_CHARS):
        rest = text.readline(_LONGEST_ROW)
        if len(rest) == _LONGEST_ROW:
            raise InputError("A line is over 8 MB long.")
        yield lines + rest


def chunks_of(
    texts: Iterable[str], first_row: int, separator: str, names: list[str]
) -> Iterator[Chunk]:
    """From texts of whole lines. A row takes several lines if a quoted cell holds a line break."""
    open_row = b""
    for text in filter(None, texts):
        data = open_row + text.encode() + (b"" if text.endswith("\n") else b"\n")
        ends, start = _row_ends(data, separator), 0
        for index in range(0, len(ends), CHUNK_ROWS):
            some = ends[index : index + CHUNK_ROWS]
            yield Chunk(data[start : some[-1]], first_row, len(some), separator, names)
            start, first_row = some[-1], first_row + len(some)
        open_row = data[start:]
        if len(open_row) > _LONGEST_ROW:
            raise unclosed_quote(first_row)
    if open_row:
        yield Chunk(open_row, first_row, 1, separator, names)


def unclosed_quote(row: int) -> InputError:
    return InputError(f"Row {row:,} has a quotation mark that is not closed.")


def _row_ends(data: bytes, separator: str) -> NDArray[np.intp]:
    """The offset after each line end that is outside quotation marks."""
    codes = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(codes == _LINE_END)
    if _QUOTE in data:
        marks, is_inside = _quoting(codes, ord(separator))
        ends = ends[~np.append(False, is_inside)[np.searchsorted(marks, ends)]]
    return ends + 1


def _quoting(
    codes: NDArray[np.uint8], separator: int
) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """The offsets at which quoting may change, and whether the text after each is quoted.

    A pair of marks changes nothing. An odd one closes a quoted cell. Outside one, it opens a cell
    if it starts it, and is otherwise plain text, as in 5" or O"Hare.
    """
    marks = np.flatnonzero(codes == _QUOTE)
    firsts = np.flatnonzero(np.append(True, np.diff(marks) != 1))  # of each run of marks
    marks = marks[firsts[np.diff(firsts, append=len(marks)) & 1 == 1]]
    before = codes[marks - 1]  # at offset 0 this is the last byte, a line end
    starts_cell = (before == separator) | (before == _LINE_END)
    # So a mark that starts a cell turns quoting on or off, and any other leaves it off.
    turns = np.cumsum(starts_cell, dtype=np.int32)
    turns_until_off = np.maximum.accumulate(turns * ~starts_cell)
    return marks, (turns - turns_until_off) & 1 == 1
