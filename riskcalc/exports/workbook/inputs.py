"""The sheet of inputs, in the operator's own units, and the table that converts them."""

from core.quantities.units import ANGLE, AREA, DENSITY, LENGTH, SPEED, Dimension
from riskcalc.document import Document
from riskcalc.document.faa.inputs import claimed_factor
from riskcalc.document.problems import dotted, place_in_words
from riskcalc.document.specs import Measure, Numeric, leaves_of
from riskcalc.exports.workbook.formulas import Formula
from riskcalc.exports.workbook.sheets import Sheet

_NOT_IN_THE_MAIN_MODEL = {
    "impact",
    "collision_limits",
    "mass",
    "max_speed",
    "logbook_hours",
    "logbook_crashes",
    "ring_width",
    "shielding",
    "sora",
    # These went into a planned flight's measurement, and no formula reads them.
    "flight",
    "wind_limit",
    "endurance",
    "drag_coefficient",
    "delay",
    "sink",
    "wind",
    "wind_from",
    "sheltering",
}


def write_inputs(document: Document, sheet: Sheet, units: Sheet) -> dict[str, Formula]:
    """The cell that holds each input in SI, by its dotted path."""
    titles, assumed = (
        ["Of", "Input", "Value", "Unit", "Unit in SI", "Value in SI"],
        document.assumptions(),
    )
    sheet.head(
        [*titles, "Assumed, as exported"] if assumed else titles, (46, 32, 18, 10, 18, 18, 60)
    )
    tables, raw = _write_units(units), document.as_json()
    cells: dict[str, Formula] = {}
    for path, spec, value in leaves_of(document):
        if not isinstance(spec, Numeric) or _NOT_IN_THE_MAIN_MODEL.intersection(path):
            continue
        if document.conditions and path == ("target_fatality_rate",):
            continue  # planned flights have two targets of their own
        row, (*owner, label) = len(cells) + 1, place_in_words(Document, raw, path)
        sheet.text(row, 0, ", ".join(owner) or "The assessment")
        sheet.text(row, 1, label)
        if path in assumed:
            sheet.text(row, 6, assumed[path][0].source)
        typed = scaled = sheet.number(row, 2, getattr(value, "number", value))
        if isinstance(spec, Measure):
            sheet.text(row, 3, value.unit.symbol, "input")
            symbols = [unit.symbol for unit in spec.dimension.units]
            sheet.raw.data_validation(row, 3, row, 3, {"validate": "list", "source": symbols})
            lookup = f"VLOOKUP(D{row + 1},{tables[spec.dimension]},2,FALSE)"
            scaled = typed * sheet.put(row, 4, Formula(lookup, value.unit.in_si))
        cells[dotted(path)] = sheet.put(row, 5, _checked(typed, scaled, *spec.bounds_si))
    for index, area in enumerate(document.areas):
        if (factor := claimed_factor(area)) != 1:
            row = len(cells) + 1
            sheet.text(row, 0, f"Area “{area.name}”")
            sheet.text(row, 1, "Shielding factor, as claimed")
            typed = sheet.number(row, 2, factor)
            cells[f"areas.{index}.shielding"] = sheet.put(row, 5, _checked(typed, typed, 0, 1))
    return cells


def _checked(typed: Formula, scaled: Formula, low: float, high: float) -> Formula:
    """A spreadsheet takes a blank as 0. Here a blank, or an impossible value, is an error."""
    # A limit, written in another unit and rounded, is still within its range.
    least, most = low - abs(low) * 2e-5, high * (1 + (0 if high == 1 else 2e-5))
    within = f"AND({scaled.text}>={least:.6G},{scaled.text}<={most:.6G})"
    return Formula(f"IF(ISNUMBER({typed.text}),IF({within},{scaled.text},NA()),NA())", scaled.value)


def _write_units(sheet: Sheet) -> dict[Dimension, str]:
    sheet.head(("Kind", "Unit", "In SI"), (14, 12, 18))
    tables, row = {}, 0
    for dimension in (LENGTH, AREA, DENSITY, SPEED, ANGLE):
        tables[dimension] = f"{sheet.name}!$B${row + 2}:$C${row + 1 + len(dimension.units)}"
        for unit in dimension.units:
            row += 1
            sheet.text(row, 0, dimension.name)
            sheet.text(row, 1, unit.symbol)
            sheet.number(row, 2, unit.in_si, "plain")
    return tables
