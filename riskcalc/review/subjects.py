"""The inputs and results of a revision that a comment can be about."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.text import Truncator

from riskcalc.display.decision import answer, verdict
from riskcalc.display.flight.judgement import scales
from riskcalc.display.methods import rule_sets
from riskcalc.display.summary import table_rows
from riskcalc.document import Document
from riskcalc.document.problems import dotted, place_in_words
from riskcalc.document.specs import leaves_of
from riskcalc.results import Result

WHOLE = "The whole assessment"
LONGEST_VALUE, LONGEST_CHOICE = 300, 90


class Subject(NamedTuple):
    group: str
    label: str
    value: str

    def __str__(self) -> str:
        return f"{self.group}, {self.label}: {Truncator(self.value).chars(LONGEST_VALUE)}"

    @property
    def choice(self) -> str:
        """As a list offers it, under its group."""
        return Truncator(f"{self.label}: {self.value}").chars(LONGEST_CHOICE)


def subjects(document: Document, result: Result) -> dict[str, Subject]:
    """By their keys. An input's key is its path."""
    return dict(_results(document, result)) | dict(_inputs(document))


def _results(document: Document, result: Result) -> Iterator[tuple[str, Subject]]:
    if judged := result.judgement:
        yield "result.verdict", Subject("Result", "Verdict", f"{answer(result)}.")
        for key, scale in zip(("ground", "air"), scales(judged), strict=True):
            yield f"result.{key}", Subject("Result", scale.title, f"{scale.figure} per flight hour")
    else:
        yield "result.verdict", Subject("Result", "Target", str(verdict(result)))
    for each in rule_sets(document, result):
        yield f"result.{each.key}", Subject("Result", each.title, each.finding)
    outcomes = {} if judged else {"total": ("Result", result.total)}
    if len(result.areas) > 1:
        outcomes |= {
            str(n): (f"Result in “{area.name}”", area) for n, area in enumerate(result.areas)
        }
    for key, (group, outcome) in outcomes.items():
        for row in table_rows(outcome):
            yield (
                f"result.{key}.{row.name}",
                Subject(group, row.label, f"{row.per_flight_hour} per flight hour"),
            )


def _inputs(document: Document) -> Iterator[tuple[str, Subject]]:
    raw, assumed = document.as_json(), document.assumptions()
    unused = ("target_fatality_rate",) if document.conditions else None
    for path, spec, value in leaves_of(document):
        if path != unused and (shown := spec.describe(value)):
            shown += " (assumed)" if path in assumed else ""
            first, *rest = place_in_words(Document, raw, path)
            yield (
                dotted(path),
                Subject(first if rest else "The assessment", ", ".join(rest) or first, shown),
            )
