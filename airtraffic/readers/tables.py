"""Read a file's tables into an intake, batch by batch."""

from collections.abc import Iterable

from airtraffic.readers.intake import NOT_TRAFFIC, ONLY_OWN_FLIGHTS, Intake
from airtraffic.readers.layouts import (
    UnknownLayoutError,
    UnknownUnitError,
    find_layout,
    matching_columns,
)
from airtraffic.readers.options import ImportOptions
from airtraffic.readers.pieces import Piece, Pieces, TableStart
from airtraffic.readers.table_rows import TableRows
from core.errors import InputError
from core.files.archives import Member, NotDataError
from core.files.chunks import Chunk
from core.files.tables import Batch, parse_chunk
from core.files.times import TimeReader


class TableReader:
    def __init__(
        self,
        member: Member,
        intake: Intake,
        options: ImportOptions,
        times: TimeReader,
        pieces: Pieces | None,
    ) -> None:
        self._member, self._intake, self._options = member, intake, options
        self._times, self._pieces = times, pieces
        self._rows: TableRows | None = None  # None in a table that is not of traffic

    def read(self, batches: Iterable[Batch]) -> None:
        header = None
        for batch in batches:
            if batch.cells.column_names != header:  # the first batch, or another sheet
                header = batch.cells.column_names
                self._rows = self._begin_table(batch)
            if self._rows:
                _read_batch(self._member.name, batch, self._rows, self._intake)
        if header is None:
            raise NotDataError("It has a header, but no rows.")

    def set_aside(self, chunk: Chunk) -> bool:
        """Whether the chunk has been left for `read_piece`."""
        if self._pieces is None or self._rows is None:
            return False
        table = TableStart(
            file_name=self._member.name,
            separator=chunk.separator,
            names=chunk.names,
            layout=self._rows.layout,
            date_order=self._times.date_order,
            flight=self._rows.flight,
        )
        return self._pieces.add(table, chunk)

    def _begin_table(self, batch: Batch) -> TableRows | None:
        options, intake = self._options, self._intake
        try:
            layout = find_layout(batch.cells, options.columns, options.altitude_unit)
        except UnknownLayoutError as error:
            is_traffic = isinstance(error, UnknownUnitError) or looks_like_traffic(
                batch.cells.column_names
            )
            if is_traffic or (self._member.is_named and self._rows is None):
                raise
            intake.tally.add(NOT_TRAFFIC, first=self._member.name)
            return None
        intake.formats[layout.name] = None
        intake.notes |= dict.fromkeys(layout.notes)
        if layout.is_one_flight:
            intake.cautions[ONLY_OWN_FLIGHTS] = None
        return TableRows(layout, self._times, as_snapshots=options.are_snapshots)


def read_piece(piece: Piece, intake: Intake, options: ImportOptions) -> None:
    table = piece.table
    times = TimeReader(options.timezone or "UTC", table.date_order)
    rows = TableRows(table.layout, times, as_snapshots=options.are_snapshots, flight=table.flight)
    try:
        for chunk in piece.chunks():
            _read_batch(table.file_name, parse_chunk(chunk), rows, intake)
    except InputError as error:
        raise InputError(f"{table.file_name}: {error}") from None
    note_assumed_zone(times, options, intake)


def note_assumed_zone(times: TimeReader, options: ImportOptions, intake: Intake) -> None:
    if times.used_zone and not options.timezone:
        intake.notes["The times have no time zone, so they were read as UTC."] = None


def looks_like_traffic(names: list[str]) -> bool:
    return matching_columns(names).keys() >= {"latitude", "longitude", "altitude"}


def _read_batch(name: str, batch: Batch, rows: TableRows, intake: Intake) -> None:
    intake.notes |= dict.fromkeys(batch.notes)
    if batch.misshapen_rows:
        intake.add_misshapen(len(batch.misshapen_rows), f"{name}, row {batch.misshapen_rows[0]:,}")
    intake.add_columns(rows.read(batch), lambda index: f"{name}, row {batch.row_numbers[index]:,}")
