"""The thesis's downloadable calculator: the main model as live formulas over the input cells."""

import io
import math

from riskcalc.display.decision import without_shielding
from riskcalc.display.summary import EVENT_LABELS
from riskcalc.display.warnings import grouped
from riskcalc.exports.subject import Subject
from riskcalc.exports.workbook.formulas import SUM, SUMPRODUCT, Formula, span
from riskcalc.exports.workbook.inputs import write_inputs
from riskcalc.exports.workbook.model import Cells, Sheets, write_model
from riskcalc.exports.workbook.sheets import Sheet

_HOW_TO_USE = (
    "Change the shaded cells on the Inputs and Traffic sheets, and every figure follows. A blank "
    "or impossible input gives #N/A, never 0. Equation numbers refer to Waggoner (2010). Ranges, "
    "limits and the impact model are in the report, not here. This is an order-of-magnitude "
    "estimate, and approves no flight."
)
_NOTE_CHARS_PER_LINE = 95


def as_workbook(subject: Subject) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        names = ("Result", "Inputs", "Traffic", "Model", "Further", "Units")
        result, inputs, traffic, model, further, units = (Sheet(book, name) for name in names)
        cells = write_inputs(subject.document, inputs, units)
        rows = write_model(subject.document, cells, Sheets(model, traffic, further))
        _write_result(result, subject, rows, cells["target_fatality_rate"])
    return file.getvalue()


def _write_result(sheet: Sheet, subject: Subject, rows: list[Cells], target: Formula) -> None:
    sheet.raw.set_column(0, 0, 34)
    sheet.raw.set_column(1, 3, 21)
    sheet.raw.hide_gridlines(2)
    sheet.text(0, 0, subject.document.name, "title")
    if simulated := subject.result.simulated_inputs:
        sheet.text(1, 0, f"Simulated {' and '.join(simulated)}: not for a real flight.", "strong")
    for column, title in enumerate(("", "Per flight hour", "Over the operation")):
        sheet.text(4, column, title, "head_right")
    hours, rates = span([row["flight_hours"] for row in rows]), {}
    sheet.text(11, 0, "Flight hours")
    all_hours = sheet.put(11, 2, SUM(hours))
    for row, (name, label) in enumerate(
        {**EVENT_LABELS, "insurance_cost": "Insurance cost"}.items(), start=5
    ):
        style = "money" if name == "insurance_cost" else "rate"
        sheet.text(row, 0, label)
        expected = sheet.put(row, 2, SUMPRODUCT(span([each[name] for each in rows]) * hours), style)
        rates[name] = sheet.put(row, 1, expected / all_hours, style)
    sheet.text(12, 0, "Fatalities ÷ the target")
    sheet.put(2, 0, _verdict(sheet.put(12, 1, rates["fatalities"] / target)), "strong")
    warnings = grouped((doubt.subject, doubt.message) for doubt in subject.result.warnings)
    notes = [
        *(f"Warning, as exported. {about}: {message}" for about, message in warnings),
        *filter(None, [without_shielding(subject.result)]),
        _HOW_TO_USE,
        f"As exported: {subject.stamp} Fingerprint {subject.result.fingerprint}",
    ]
    for row, note in enumerate(notes, start=14):
        sheet.raw.merge_range(row, 0, row, 3, "", sheet.styles["note"])
        sheet.raw.set_row(row, 15 * math.ceil(len(note) / _NOTE_CHARS_PER_LINE) + 4)
        sheet.text(row, 0, note, "note")


def _verdict(ratio: Formula) -> Formula:
    none, met, missed = (
        "No estimate: every hazard is left out.",
        "Target met, if the inputs are right.",
        "Target missed.",
    )
    text = f'IF({ratio.text}=0,"{none}",IF({ratio.text}<=1,"{met}","{missed}"))'
    return Formula(text, none if ratio.value == 0 else met if ratio.value <= 1 else missed)
