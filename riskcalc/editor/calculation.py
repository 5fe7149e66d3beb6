"""Work out a form: its result, or what stands in the way, and the remarks for each input."""

from dataclasses import dataclass
from typing import Literal

from core.numbers import could_be_misread, parse_number, write_number
from riskcalc.document import Document, DocumentError, parse_document
from riskcalc.document.checklists import objective_fields
from riskcalc.document.problems import dotted
from riskcalc.document.schema import FORMAT
from riskcalc.editor.reading import FormReading
from riskcalc.editor.values import FormValues
from riskcalc.results import Result, assess


@dataclass(frozen=True)
class Remark:
    input: str
    level: Literal["error", "blank", "warning", "note"]
    text: str
    place: str = ""  # in words, for the list of what needs attention


@dataclass(frozen=True)
class Calculation:
    remarks: list[Remark]
    document: Document | None = None
    result: Result | None = None

    @property
    def errors(self) -> list[Remark]:
        return [remark for remark in self.remarks if remark.level == "error"]

    @property
    def blanks(self) -> list[Remark]:
        return [remark for remark in self.remarks if remark.level == "blank"]


def calculate(values: FormValues) -> Calculation:
    reading = FormReading(Document, values)
    try:
        document = parse_document({"format": FORMAT, **reading.raw})
    except DocumentError as error:
        faults = fault_remarks(error, reading)
        return Calculation(faults + _notes(reading, {fault.input for fault in faults}))
    result = assess(document)
    warnings = [Remark(reading.input_names[w.path], "warning", w.message) for w in result.warnings]
    return Calculation(
        _notes(reading, set()) + warnings + _needs(reading, result), document, result
    )


def fault_remarks(error: DocumentError, reading: FormReading) -> list[Remark]:
    return [
        Remark(
            reading.input_names[dotted(problem.path)],
            "blank" if problem.is_blank else "error",
            problem.message,
            error.place(problem),
        )
        for problem in error.problems
    ]


def _notes(reading: FormReading, faulty: set[str]) -> list[Remark]:
    readings = [
        Remark(name, "note", f"Read as {write_number(parse_number(text))}.")
        for name, text in reading.numbers.items()
        if could_be_misread(text) and name not in faulty
    ]
    return readings + [
        Remark(name, "note", spec.show(spec.parse(text)))
        for name, (spec, text) in reading.records.items()
        if name not in faulty
    ]


def _needs(reading: FormReading, result: Result) -> list[Remark]:
    """Beside each safety objective in the checklist, what the SAIL asks of it."""
    if not (result.sora and reading.raw["sora_objectives"]):
        return []
    return [
        Remark(
            reading.input_names[f"sora_objectives.{objective_fields(each.number)[0]}"],
            "note" if each.is_met else "warning",
            f"SAIL {result.sora.sail} "
            + ("does not need it." if each.needed == "none" else f"needs {each.needed}."),
        )
        for each in result.sora.objectives
    ]
