"""A document's inputs, listed exactly as they were given."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from core.quantities.formatting import in_full
from riskcalc.display.records import described_records
from riskcalc.document import Document
from riskcalc.document.problems import dotted
from riskcalc.document.provenance import Record
from riskcalc.document.specs import Block, Group, Leaf, Rows, Section, Text, is_left_out, specs_of
from riskcalc.results import Result


@dataclass(frozen=True)
class InputLine:
    label: str
    value: str
    is_prose: bool = False
    is_heading: bool = False
    path: str = ""


@dataclass(frozen=True)
class InputTable:
    title: str
    lines: list[InputLine]


def about_inputs(document: Document) -> str:
    about = "As the operator gave them. A range in brackets holds the true value nine times in ten."
    if ("liability_per_fatality",) in document.assumptions():
        return about
    return f"{about} Liability per fatality: ${in_full(document.liability_per_fatality)}."


def inputs_by_heading(document: Document, result: Result) -> dict[str, list[InputTable]]:
    headings = {
        "UAS types": "uas",
        "Operating areas": "areas",
        "Transient aircraft": "transient_aircraft",
    }
    given = {
        heading: input_tables(getattr(document, name), name) for heading, name in headings.items()
    }
    records = described_records(document, result)
    for table in given["Operating areas"]:
        table.lines[:] = [replace(x, value=records.get(x.path, x.value)) for x in table.lines]
    if not document.conditions:
        return given
    # What was assumed is listed apart, and must not pass for the operator's own word.
    given["Conditions"] = [
        InputTable("For all planned flights", list(_lines(document.conditions, "conditions")))
    ]
    assumed = set(map(dotted, document.assumptions()))
    own = {
        heading: [
            InputTable(t.title, [x for x in t.lines if x.path not in assumed]) for t in tables
        ]
        for heading, tables in given.items()
    }
    return {heading: tables for heading, tables in own.items() if any(t.lines for t in tables)}


def input_tables(rows: tuple[Section, ...], path: str = "") -> list[InputTable]:
    """One table for each UAS type, area or transient model."""
    return [
        InputTable(getattr(row, "name", ""), list(_lines(row, f"{path}.{index}", "name")))
        for index, row in enumerate(rows)
    ]


def _lines(section: Section, path: str, heading: str = "") -> Iterator[InputLine]:
    """The field that serves as the heading is left out."""
    for name, spec in specs_of(type(section)).items():
        value = getattr(section, name)
        if is_left_out(spec, value):
            continue
        if isinstance(spec, Block) or (isinstance(spec, Rows) and spec.starts_empty and value):
            yield InputLine(spec.label, "", is_heading=True)
        if isinstance(spec, Leaf) and name != heading and (shown := spec.describe(value)):
            yield InputLine(spec.label, shown, _is_prose(spec, name), path=f"{path}.{name}")
        elif type(spec) is Group and spec.names_its_fields:
            for line in _lines(value, f"{path}.{name}"):
                yield replace(line, label=f"{spec.label}: {line.label.lower()}")
        elif isinstance(spec, Group):
            yield from _lines(value, f"{path}.{name}")
        elif isinstance(spec, Rows):
            for index, row in enumerate(value):
                yield from _lines(row, f"{path}.{name}.{index}")


def _is_prose(spec: Leaf, name: str) -> bool:
    return (
        isinstance(spec, Record) or name == "source" or (isinstance(spec, Text) and spec.multiline)
    )
