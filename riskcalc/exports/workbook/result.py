"""The first sheet: the totals, held against the targets, and the notes that go with them."""

import math

from riskcalc.display.decision import verdict, without_shielding
from riskcalc.display.flight.airspace import airspace_view
from riskcalc.display.report.claims import claims
from riskcalc.display.report.evidence import evidence
from riskcalc.display.summary import EVENT_LABELS
from riskcalc.display.warnings import grouped
from riskcalc.exports.subject import Subject
from riskcalc.exports.workbook.formulas import MAX, SUM, SUMPRODUCT, Formula, span
from riskcalc.exports.workbook.sheets import Sheet
from riskcalc.exports.workbook.traffic import Cells

_HOW_TO_USE = (
    "Change the shaded cells on the Inputs and Traffic sheets, and every figure follows. A blank "
    "or impossible input gives #N/A, never 0. Equation numbers refer to Waggoner (2010). Ranges, "
    "limits and the impact model are in the report, not here. This is an order-of-magnitude "
    "estimate, and approves no flight."
)
_OF_PLANNED_FLIGHTS = (
    "These are best estimates. The verdict needs the range too, which the report has. An input "
    "that a measurement depends on, such as a height or a size, gives #N/A once it is changed: "
    "measure the flight again."
)
_NOTE_CHARS_PER_LINE = 95


def write_result(sheet: Sheet, subject: Subject, rows: list[Cells], cells: Cells) -> None:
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
    if judged := subject.result.judgement:
        ground = SUMPRODUCT(span([each["ground"] for each in rows]) * hours) / all_hours
        _write_targets(sheet, ground, rates["transient_collisions"], cells)
        claimed = claims(subject.document, subject.result)
        exported = " ".join(
            filter(None, [str(verdict(subject.result)), claimed, *judged.next_steps])
        )
        _write_notes(sheet, subject, 18, [f"As exported. {exported}", _OF_PLANNED_FLIGHTS])
    else:
        sheet.text(12, 0, "Fatalities ÷ the target")
        ratio = sheet.put(12, 1, rates["fatalities"] / cells["target_fatality_rate"])
        sheet.put(2, 0, _verdict(ratio, "Target met, if the inputs are right."), "strong")
        _write_notes(sheet, subject, 14, [])


def _write_targets(sheet: Sheet, deaths: Formula, collisions: Formula, cells: Cells) -> None:
    labels = (
        "Deaths on the ground",
        "Those deaths ÷ their target",
        "Collisions ÷ their target",
        "Share of them still to avoid",
    )
    for row, label in enumerate(labels, start=13):
        sheet.text(row, 0, label)
    ground = sheet.put(14, 1, sheet.put(13, 1, deaths, "rate") / cells["conditions.ground_target"])
    air = sheet.put(15, 1, collisions / cells["conditions.air_target"])
    sheet.put(16, 1, 1 - 1 / MAX(air, 1))
    within = "The best estimates are within both targets. That alone does not meet them."
    sheet.put(2, 0, _verdict(MAX(ground, air), within), "strong")


def _write_notes(sheet: Sheet, subject: Subject, first_row: int, own: list[str]) -> None:
    warnings = grouped((warning.subject, warning.message) for warning in subject.result.warnings)
    notes = [
        *own,
        *_airspace(subject),
        *(
            f"{each.title}, as exported: {each.inputs}"
            for each in evidence(subject.document, subject.result, has_appendix=False)
        ),
        *(f"Warning, as exported. {about}: {message}" for about, message in warnings),
        *filter(None, [without_shielding(subject.result)]),
        _HOW_TO_USE,
        f"As exported: {subject.stamp} Fingerprint {subject.result.fingerprint}",
    ]
    for row, note in enumerate(notes, start=first_row):
        sheet.raw.merge_range(row, 0, row, 3, "", sheet.styles["note"])
        sheet.raw.set_row(row, 15 * math.ceil(len(note) / _NOTE_CHARS_PER_LINE) + 4)
        sheet.text(row, 0, note, "note")


def _airspace(subject: Subject) -> list[str]:
    view = airspace_view(subject.document, subject.result)
    return [f"Airspace, as exported. {view.headline}"] if view else []


def _verdict(ratio: Formula, met: str) -> Formula:
    none, missed = "No estimate: every hazard is left out.", "Target missed."
    text = f'IF({ratio.text}=0,"{none}",IF({ratio.text}<=1,"{met}","{missed}"))'
    return Formula(text, none if ratio.value == 0 else met if ratio.value <= 1 else missed)
