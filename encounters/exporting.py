"""Reports as CSV or as a workbook. Either can be imported again."""

import io
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from core.files.spreadsheets import CSV_TYPE, XLSX_TYPE, csv_bytes
from encounters.analysis import Analysed
from encounters.categories import COLLISION, COLUMNS, NEEDS_READING, ROWS
from encounters.summary import matrix, severities


def as_csv(reports: Sequence[Analysed], narratives: Mapping[Any, str]) -> bytes:
    return csv_bytes(_rows(reports, narratives))


def as_workbook(reports: Sequence[Analysed], narratives: Mapping[Any, str]) -> bytes:
    import xlsxwriter

    file, counts, apart = io.BytesIO(), matrix(reports), severities(reports)
    cells: list[list[Any]] = [
        ["", *COLUMNS.values()],
        *([label, *(counts[row + c] for c in COLUMNS)] for row, label in ROWS.items()),
        [],
        ["Collisions, counted apart", apart[COLLISION]],
        ["Need reading, counted apart", apart[NEEDS_READING]],
    ]
    sheets = {
        "Reports": _rows(reports, narratives),
        "Matrix": iter(cells),
        "Needs reading": _to_read(reports, narratives),
    }
    with xlsxwriter.Workbook(
        file, {"strings_to_formulas": False, "strings_to_urls": False}
    ) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.set_row(0, None, book.add_format({"bold": True}))
            sheet.set_column(0, 40, 16 if name == "Reports" else 30)
            sheet.freeze_panes(1, 0)
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    # Even with those options, `write` takes "{=…}" for a formula.
                    write = sheet.write_string if isinstance(cell, str) else sheet.write
                    write(number, column, cell)
    return file.getvalue()


WRITERS = {"csv": (as_csv, CSV_TYPE), "xlsx": (as_workbook, XLSX_TYPE)}


def _rows(reports: Sequence[Analysed], narratives: Mapping[Any, str]) -> Iterator[list[Any]]:
    for index, each in enumerate(reports):
        row = each.as_json()
        row |= {f"term_{number}": value for number, value in enumerate(row.pop("terms"), start=1)}
        row |= {"lacking": "; ".join(row["lacking"]), "assumed": " ".join(row["assumed"])}
        row |= {"excluded": each.case.is_excluded, "narrative": narratives[each.case.id]}
        if not index:
            yield list(row)
        yield list(row.values())


def _to_read(reports: Sequence[Analysed], narratives: Mapping[Any, str]) -> Iterator[list[Any]]:
    """No heading here is that of a fact, so an import of the workbook passes over this sheet."""
    yield ["date", "state", "city", "words of a strike or of damage", "whole text"]
    for each in reports:
        if each.needs_reading:
            case = each.case
            day = case.date and case.date.isoformat()
            yield [day, case.state, case.city, case.facts["strike_words"], narratives[case.id]]
