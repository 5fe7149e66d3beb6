"""A first look at an upload, to ask about its columns before importing it."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path

import numpy as np

from airtraffic.readers.files import Table, open_member
from airtraffic.readers.intake import EARLIEST_S, LATEST_S
from airtraffic.readers.layouts import UnknownUnitError, find_layout, has_known_columns
from airtraffic.readers.options import ImportOptions
from airtraffic.readers.table_rows import TableRows
from airtraffic.readers.tables import looks_like_traffic
from core.errors import InputError
from core.files.archives import InputFile, Member, Unpacker
from core.files.cells import texts
from core.files.tables import Batch
from core.files.times import TimeReader

MEMBERS_EXAMINED = 20
ROWS_SHOWN = 5
_MAX_UNPACKED_BYTES = 200_000_000  # this runs in a request; the import itself may go further


@dataclass(frozen=True)
class Preview:
    name: str
    batch: Batch
    lacks_only_unit: bool  # its columns are a known format's, but do not prove their unit


def unfamiliar_table(inputs: list[InputFile], scratch: Path) -> Preview | None:
    """The first table in no known format, or else the first whose unit is open.

    Any fault is left for the import to report.
    """
    unpacker = Unpacker(_MAX_UNPACKED_BYTES, scratch=scratch)
    members = (member for file in inputs for member in unpacker.members(file))
    without_unit = None
    with suppress(InputError):
        for preview in filter(
            None, (_preview(m, scratch) for m in islice(members, MEMBERS_EXAMINED))
        ):
            if not preview.lacks_only_unit:
                return preview
            without_unit = without_unit or preview
    return without_unit


def _preview(member: Member, scratch: Path) -> Preview | None:
    try:
        content = open_member(member, scratch)
        batch = next(content.batches, None) if isinstance(content, Table) else None
    except InputError:
        return None
    if batch is None:
        return None
    if has_known_columns(batch.cells):
        try:
            find_layout(batch.cells, {}, None)
        except UnknownUnitError:
            return Preview(member.name, batch, lacks_only_unit=True)
    elif member.is_named or looks_like_traffic(batch.cells.column_names):
        return Preview(member.name, batch, lacks_only_unit=False)
    return None


def first_cells(preview: Preview) -> list[tuple[str, ...]]:
    columns = (texts(column[:ROWS_SHOWN]).to_pylist() for column in preview.batch.cells.columns)
    return list(zip(*columns, strict=True))


def column_labels(preview: Preview) -> dict[str, str]:
    """By name. A column that has only a number is easier to pick by its first cell."""
    names = preview.batch.cells.column_names
    first_row = next(iter(first_cells(preview)), [""] * len(names))
    return {
        name: f"{name}: {cell[:20]}" if name.isdecimal() and cell else name
        for name, cell in zip(names, first_row, strict=True)
    }


def first_reports(preview: Preview, options: ImportOptions) -> list[tuple[str, ...]]:
    """How the first rows would be read: the time in UTC, the altitude and the position."""
    layout = find_layout(preview.batch.cells, options.columns, options.altitude_unit)
    times = TimeReader(options.timezone or "UTC", options.date_order)
    rows = TableRows(layout, times, as_snapshots=False).read(preview.batch)
    altitude_ft = np.where(np.isnan(rows.altitude_ft), rows.geometric_ft, rows.altitude_ft)
    shown = []
    for time, latitude, longitude, feet in islice(
        zip(rows.time, rows.latitude, rows.longitude, altitude_ft, strict=True), ROWS_SHOWN
    ):
        is_time = EARLIEST_S <= time < LATEST_S
        when = f"{datetime.fromtimestamp(time, UTC):%d %b %Y, %H:%M:%S}" if is_time else "nan"
        cells_shown = (when, f"{feet:,.0f}", f"{latitude:.5f}", f"{longitude:.5f}")
        shown.append(tuple("unreadable" if cell == "nan" else cell for cell in cells_shown))
    return shown
