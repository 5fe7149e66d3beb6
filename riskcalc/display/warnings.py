"""Warnings in short: the legs of a route often share one, and it is said once."""

import re
from collections import defaultdict
from collections.abc import Iterable

from riskcalc.display.names import together
from riskcalc.results.schema import Result

# A warning's one figure, between words that have none. Names are in quotation marks.
_ONE_FIGURE = re.compile(r"([^\d“]* )(\d[\d,]*(?:\.\d+)?)( \D*)")


def grouped(warnings: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """From and to pairs of a subject and a message. Figures that differ become a range."""
    alike: dict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)
    for subject, message in warnings:
        match = _ONE_FIGURE.fullmatch(message)
        before, figure, after = match.groups() if match else (message, "", "")
        alike[before, after].append((subject, figure))
    return [
        (together([subject for subject, _ in cases]), before + _span([f for _, f in cases]) + after)
        for (before, after), cases in alike.items()
    ]


def may_understate(result: Result) -> bool:
    """A warning about a planned flight's SORA bears on its classes, and not on its rates."""
    return any(
        warning.understates and not (result.judgement and ".sora." in warning.path)
        for warning in result.warnings
    )


def _span(figures: list[str]) -> str:
    ordered = sorted(set(figures), key=lambda text: float(text.replace(",", "") or 0))
    return ordered[0] if len(ordered) == 1 else f"{ordered[0]} to {ordered[-1]}"
