"""Which of an assessment's inputs were measured here, declared or assumed, in words."""

from collections import defaultdict
from dataclasses import dataclass

from core.wording import capitalised
from riskcalc.display.names import few
from riskcalc.document import Document
from riskcalc.results import Result
from riskcalc.results.inputs import inputs_of
from riskcalc.results.standing import Standing

TITLES: dict[Standing, str] = {
    "measured": "Measured here",
    "declared": "Declared by the operator",
    "assumed": "Assumed",
}


@dataclass(frozen=True)
class Evidence:
    standing: Standing
    title: str
    inputs: str  # as a sentence


def evidence(document: Document, result: Result, has_appendix: bool = True) -> list[Evidence]:
    """An input is under two standings if its areas or types differ."""
    details: dict[Standing, dict[str, list[str]]] = {key: defaultdict(list) for key in TITLES}
    for each in inputs_of(document, result):
        details[each.standing][each.name].append(each.detail)
    count = len(result.assumptions) if has_appendix else 0
    more = f" The appendix lists all {count} assumed values." if count else ""
    return [
        Evidence(key, TITLES[key], _sentence(inputs) + (more if key == "assumed" else ""))
        for key, inputs in details.items()
    ]


def _sentence(details_by_name: dict[str, list[str]]) -> str:
    items = (
        f"{name} ({listed})" if (listed := few(filter(None, details), 2, "; ")) else name
        for name, details in details_by_name.items()
    )
    text = ", ".join(items) or "nothing"
    return f"{capitalised(text)}."
