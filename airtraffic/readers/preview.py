"""A first look at an upload, to ask about its columns before importing it."""

from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path

from airtraffic.readers.files import Table, looks_like_traffic, open_member
from airtraffic.readers.intake import EARLIEST_S, LATEST_S
from airtraffic.readers.layouts import UnknownLayoutError, find_layout
from airtraffic.readers.options import ImportOptions
from airtraffic.readers.table_rows import TableRows
from core.errors import InputError
from core.files.archives import InputFile, Member, Unpacker
from core.files.cells import CellError, texts
from core.files.tables import Batch
from core.files.times import TimeReader

MEMBERS_EXAMINED = 20
ROWS_SHOWN = 5
_MAX_UNPACKED_BYTES = 200_000_000  # this runs in a request; the import itself may go further


@dataclass(frozen=True)
class Preview:
    name: str
    batch: Batch


def unfamiliar_table(inputs: list[InputFile], scratch: Path) -> Preview | None:
    """The first table that is in no known format. Any fault is left for the import to report."""
    unpacker = Unpacker(_MAX_UNPACKED_BYTES, scratch=scratch)
    members = (member for file in inputs for member in unpacker.members(file))
    try:
        return next(
            filter(None, (_preview(m, scratch) for m in islice(members, MEMBERS_EXAMINED))), None
        )
    except InputError:
        return None


def _preview(member: Member, scratch: Path) -> Preview | None:
    try:
        content = open_member(member, scratch)
        batch = next(content.batches, None) if isinstance(content, Table) else None
    except InputError:
        return None
    if batch is None or not (member.is_named or looks_like_traffic(batch.cells.column_names)):
        return None
    try:
        is_known = find_layout(batch.cells, {}, None).is_known_format
    except UnknownLayoutError:
        is_known = False
    return None if is_known else Preview(member.name, batch)


def first_cells(preview: Preview) -> list[tuple[str, ...]]:
    columns = (texts(column[:ROWS_SHOWN]).to_pylist() for column in preview.batch.cells.columns)
    return list(zip(*columns, strict=True))


def first_reports(preview: Preview, options: ImportOptions) -> list[tuple[str, ...]]:
    """How the first rows would be read: the time in UTC, the position and the altitude."""
    cells = preview.batch.cells
    layout = find_layout(cells, options.columns, options.altitude_unit)
    times = TimeReader(options.timezone or "UTC", options.date_order)
    try:
        rows = TableRows(layout, times, as_snapshots=False).read(cells)
    except CellError as error:
        raise InputError(f"In row {preview.batch.row_numbers[error.index]:,}, {error}") from None
    shown = []
    for time, latitude, longitude, feet in islice(
        zip(rows.time, rows.latitude, rows.longitude, rows.altitude_ft, strict=True), ROWS_SHOWN
    ):
        is_time = EARLIEST_S <= time < LATEST_S
        when = f"{datetime.fromtimestamp(time, UTC):%d %b %Y, %H:%M:%S}" if is_time else "nan"
        cells_shown = (when, f"{latitude:.5f}", f"{longitude:.5f}", f"{feet:,.0f}")
        shown.append(tuple("unreadable" if cell == "nan" else cell for cell in cells_shown))
    return shown
