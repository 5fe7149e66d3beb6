"""Work out a form: its result, or what stands in the way, and the remarks for each input."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from core.quantities.formatting import unbroken
from core.quantities.numbers import could_be_misread, parse_number, write_number
from riskcalc.display.records import described_records
from riskcalc.document import Document, DocumentError, parse_document
from riskcalc.document.problems import dotted
from riskcalc.document.provenance import Provenance
from riskcalc.document.references import planned_areas
from riskcalc.document.schema import FORMAT, PLANNED_FORMAT
from riskcalc.document.sora.objectives import objective_fields
from riskcalc.editor.reading import FormReading
from riskcalc.editor.values import FormValues
from riskcalc.results import Result, assess
from riskcalc.results.flight.schema import Assumption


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
    measured: dict[str, str] = field(default_factory=dict)  # new text for the records' inputs
    input_names: dict[str, str] = field(default_factory=dict)  # by path in the document

    @property
    def errors(self) -> list[Remark]:
        return [remark for remark in self.remarks if remark.level == "error"]

    @property
    def blanks(self) -> list[Remark]:
        return [remark for remark in self.remarks if remark.level == "blank"]


def calculate(
    values: FormValues,
    parse: Callable[[Any], Document] = parse_document,
    *,
    with_swings: bool = True,
) -> Calculation:
    """`parse` may also measure the form's planned flights."""
    reading = FormReading(Document, values)
    try:
        document = parse(raw_document(reading))
    except DocumentError as error:
        faults = fault_remarks(error, reading)
        return Calculation(faults + _notes(reading, {fault.input for fault in faults}))
    result, names = assess(document, with_swings=with_swings), reading.input_names
    measured = _measured(document, reading)
    records = {names[path]: text for path, text in described_records(document, result).items()}
    remarks = [
        *_notes(reading, {*measured, *records}),
        *(Remark(name, "note", unbroken(text)) for name, text in records.items()),
        *(Remark(names.get(a.path, ""), "note", _assumed(a)) for a in result.assumptions),
        *(Remark(names.get(w.path, ""), "warning", w.message) for w in result.warnings),
        *_needs(reading, result),
    ]
    texts = {name: record.model_dump_json() for name, record in measured.items()}
    news = {name: text for name, text in texts.items() if text != values.get(name)}
    return Calculation([each for each in remarks if each.text], document, result, news, names)


def raw_document(reading: FormReading) -> dict[str, Any]:
    # The conditions stay in the form, out of sight, while it has no planned flight.
    if planned_areas(reading.raw):
        return reading.raw | {"format": PLANNED_FORMAT}
    return reading.raw | {"format": FORMAT, "conditions": None}


def fault_remarks(error: DocumentError, reading: FormReading) -> list[Remark]:
    return [
        Remark(
            reading.input_names.get(dotted(problem.path), ""),
            "blank" if problem.is_blank else "error",
            problem.message,
            error.place(problem),
        )
        for problem in error.problems
    ]


def _measured(document: Document, reading: FormReading) -> dict[str, Provenance]:
    """The records of its planned flights, by the names of their inputs."""
    return {
        reading.input_names[f"areas.{index}.flight.{name}"]: record
        for index, area in enumerate(document.areas)
        for name, record in area.flight or ()
        if isinstance(record, Provenance)
    }


def _assumed(assumption: Assumption) -> str:
    ends = f" ({assumption.range})" if assumption.range else ""
    return f"Assumed: {assumption.value}{ends}."


def _notes(reading: FormReading, but: set[str]) -> list[Remark]:
    readings = [
        Remark(name, "note", f"Read as {write_number(parse_number(text))}.")
        for name, text in reading.numbers.items()
        if could_be_misread(text) and name not in but
    ]
    return readings + [
        Remark(name, "note", spec.show(spec.parse(text)))
        for name, (spec, text) in reading.records.items()
        if name not in but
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
