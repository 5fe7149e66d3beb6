"""Read files into a table of assumptions: all of them, or none."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from core.errors import InputError, quoted
from core.files.archives import InputFile, Member, NotDataError, Unpacker
from core.files.cells import by_value
from core.files.columns import find_columns, read_rows
from core.files.tables import Batch, read_table
from core.files.tally import Tally
from core.wording import count_of
from encounters.assumptions import FAA, Rows, merged
from encounters.columns import TOTAL, unused_columns
from encounters.tables import operations
from encounters.tables.forecast import read_forecast
from encounters.tables.layouts import TableFile
from encounters.tables.nasr import read_class_airspace
from encounters.tables.specs import TABLES, TableSpec
from geodata.forecast.reading import is_unused_workbook

MOST_FILE_ROWS = 600_000  # the whole forecast has about half as many
_PUBLISHED_AIRPORTS = (read_forecast, read_class_airspace)
# Each marks one of the FAA's own workbooks, whose many other columns need no warning.
_FAA_HEADINGS = {"atct_flag", "faa_weight"}


@dataclass
class TableImport:
    rows: Rows  # the whole table, with the files' rows in it
    notes: list[str] = field(default_factory=list)  # what each file gave
    skipped: Tally = field(default_factory=Tally)
    warnings: list[str] = field(default_factory=list)
    files: list[TableFile] = field(default_factory=list)

    def added_to(self, rows: Rows) -> Rows:
        for table in self.files:
            rows = merged(rows, table.rows, table.source)
        return rows


def import_table(
    spec: TableSpec, rows: Rows, inputs: Sequence[InputFile], unpacker: Unpacker
) -> TableImport:
    """Where two files give the same value, the later counts."""
    result = TableImport(rows)
    for file in inputs:
        for member in unpacker.members(file):
            if is_unused_workbook(member):
                result.skipped.add("files of other kinds", 1, member.name)
                continue
            try:
                table = _read_file(spec, member, unpacker)
            except InputError as error:
                if member.is_named or not isinstance(error, NotDataError):
                    raise InputError(f"{member.name}: {error}") from None
                result.skipped.add("files of other kinds", 1, member.name)
                continue
            result.files.append(table)
            result.notes.append(_note(spec, table))
            result.skipped.absorb(table.skipped)
            result.warnings += dict.fromkeys(table.warnings)
    if not result.notes:
        raise InputError(f"No file has rows under the headings {_headings(spec)}.")
    result.rows = result.added_to(rows)
    return result


def _read_file(spec: TableSpec, member: Member, unpacker: Unpacker) -> TableFile:
    table = TableFile(member.name)
    published = _PUBLISHED_AIRPORTS if spec is TABLES["airports"] else ()
    for whole in read_table(member, unpacker.scratch):
        if whole.row_numbers.max(initial=0) > MOST_FILE_ROWS:
            raise InputError(f"It has more than {MOST_FILE_ROWS:,} rows.")
        batch = _without_totals(whole, table)
        if not any(read(batch, table) for read in published):
            _read_plain(spec, batch, table)
    if not table.rows and table.skipped.reasons:
        raise InputError(f"It has no row to use, only {'; '.join(table.skipped.lines())}.")
    if not table.rows:
        raise NotDataError(f"It has no rows under the headings {_headings(spec)}.")
    return table


def _read_plain(spec: TableSpec, batch: Batch, table: TableFile) -> None:
    """A row for each key, under the table's own headings."""
    names, needed = batch.cells.column_names, {spec.key, *spec.needed}
    # Otherwise "operations a year" would pass for a misspelling of "operations a day".
    found = find_columns([n for n in names if "year" not in n.lower()], spec.columns)
    wants_totals = spec is TABLES["airports"] and spec.key in found and "operations" not in found
    totals = operations.find_totals(names) if wants_totals else {}
    found |= totals
    if not needed <= found.keys() or len(found) < 2:
        return
    if _FAA_HEADINGS.isdisjoint(name.lower() for name in names):
        table.warnings += unused_columns(table.name, names, {name for name, _ in found.values()})
    else:
        table.source = FAA
    table.warnings += operations.period_warning(table.name, totals)
    columns = spec.columns | operations.COLUMNS
    for row_number, row in read_rows(batch, columns, found):
        values = {name: value for name, value in row.items() if name in spec.columns}
        if totals and (daily := operations.per_day(row_number, row, totals)):
            values["operations"] = daily
        if needed <= values.keys() and len(values) > 1:
            table.add(row_number, values.pop(spec.key), values, row.get("year", 0))
        else:
            table.skip("rows that lack a value", row_number)


def _without_totals(batch: Batch, table: TableFile) -> Batch:
    # "SUM" and "TOT" could be airports, so a row of totals needs a longer word or a colon.
    is_total = by_value(
        batch.cells.column(0), lambda text: len(text) > 3 and bool(TOTAL.fullmatch(text)), bool
    )
    for row_number in batch.row_numbers[is_total].tolist():
        table.skip("rows of totals", row_number)
    return batch.where(~is_total)


def _note(spec: TableSpec, table: TableFile) -> str:
    given = [
        column.label.partition(",")[0].lower()
        for name, column in spec.columns.items()
        if any(name in row for row in table.rows.values())
    ]
    rows, year = count_of(len(table.rows), "row"), max(table.years.values())
    return f"{table.name}: {rows} ({', '.join(given)}){f', up to {year:.0f}' if year else ''}."


def _headings(spec: TableSpec) -> str:
    return ", ".join(quoted(column.headings[0]) for column in spec.columns.values())
