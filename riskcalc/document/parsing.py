"""The one way from plain data, whether typed in the form or read from a file, to a Document."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from core.errors import InputError
from core.quantities.numbers import has_decimal_comma
from riskcalc.document.conflicts import conflicts
from riskcalc.document.flight.assumptions import with_assumptions
from riskcalc.document.flight.conflicts import flight_conflicts, measurement_problems
from riskcalc.document.problems import Problem, dotted, place_in_words
from riskcalc.document.references import reference_problems
from riskcalc.document.schema import Document
from riskcalc.document.specs import (
    BlankError,
    Group,
    Numeric,
    Rows,
    Section,
    TypedMeasure,
    specs_of,
)

SectionT = TypeVar("SectionT", bound=Section)


class DocumentError(InputError):
    """All that is wrong with a document. As text it is one line, about the first problem."""

    def __init__(self, section: type[Section], raw: Any, problems: list[Problem]) -> None:
        self._section, self._raw = section, raw
        self.problems = problems
        more = f" (And {len(problems) - 1:,} more.)" if len(problems) > 1 else ""
        super().__init__(self.describe(problems[0]) + more)

    def place(self, problem: Problem) -> str:
        return ", ".join(place_in_words(self._section, self._raw, problem.path))

    def describe(self, problem: Problem) -> str:
        key = "".join(char for char in dotted(problem.path)[:80] if char.isprintable())
        return f"{self.place(problem)} ({key}): {problem.message}"


def parse_document(raw: Any) -> Document:
    """Check plain data and return it as a Document, or raise DocumentError."""
    document = parse_unmeasured(raw)
    if problems := list(measurement_problems(document)):
        raise DocumentError(Document, raw, problems)
    return document


def parse_unmeasured(raw: Any) -> Document:
    """As `parse_document`, but its planned flights may still have to be measured."""
    if not isinstance(raw, dict):
        raise InputError("This is not an assessment: it must be a JSON object, in curly brackets.")
    raw = with_assumptions(raw)
    document = parse_section(Document, raw, list(reference_problems(raw)))
    if problems := [*conflicts(document), *flight_conflicts(document)]:
        raise DocumentError(Document, raw, problems)
    return document


def parse_section(
    section: type[SectionT], raw: dict[str, Any], also: list[Problem] | None = None
) -> SectionT:
    """Check plain data against any section, reporting the problems in `also` with its own."""
    context = {"decimal_commas": any(map(has_decimal_comma, _number_texts(section, raw)))}
    try:
        parsed = section.model_validate(raw, context=context)
    except ValidationError as error:
        found = [_problem(section, details) for details in error.errors(include_input=False)]
        raise DocumentError(section, raw, found + (also or [])) from None
    if also:
        raise DocumentError(section, raw, also)
    return parsed


def _number_texts(section: type[Section], raw: Any) -> Iterator[str]:
    if not isinstance(raw, dict):
        return
    for name, spec in specs_of(section).items():
        value = raw.get(name)
        if not value or (isinstance(value, str) and "," not in value):  # nearly all of them
            continue
        if isinstance(spec, Numeric):
            parts = value.values() if isinstance(value, dict) else [value]
            texts = (part.number if isinstance(part, TypedMeasure) else part for part in parts)
            yield from (text for text in texts if isinstance(text, str) and "," in text)
        elif isinstance(spec, Group):
            yield from _number_texts(spec.section, value)
        elif isinstance(spec, Rows) and isinstance(value, list):
            for row in value[: spec.at_most]:
                yield from _number_texts(spec.section, row)


def _problem(section: type[Section], details: ErrorDetails) -> Problem:
    path = details["loc"]
    match details["type"]:
        case "value_error":
            cause = details["ctx"]["error"]
            return Problem(path, str(cause), is_blank=isinstance(cause, BlankError))
        case "missing":
            return Problem(path, str(BlankError()), is_blank=True)
        case "extra_forbidden":
            for step in path[:-1]:
                spec = specs_of(section).get(str(step))
                section = spec.section if isinstance(spec, Group | Rows) else section
            close = get_close_matches(str(path[-1])[:80], section.model_fields, n=1)
            hint = f" Did you mean “{close[0]}”?" if close else ""
            return Problem(path, f"This version of UAS Risk has no such field.{hint}")
        case "model_type":
            return Problem(path, "This must be an object, in curly brackets.")
        case _:
            return Problem(path, f"{details['msg']}.")
