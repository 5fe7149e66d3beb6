"""The conditions whose finding hangs on a figure that the catalogue only estimates."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Any

from riskcalc.engine.which_rules.conditions import Route
from riskcalc.engine.which_rules.facts import Facts, Span

ERROR_FACTOR = 1.5  # how far out an estimate may be, either way: this project's judgement
_FACT_OF = {
    "mass": "mass_kg",
    "wingspan": "size_m",
    "length": "size_m",
    "max_speed": "top_speed_m_s",
    "mean_speed": "speed_m_s",
}


def resting_on_estimates(
    routes_for: Callable[[Facts], Sequence[Route]], facts: Facts, estimated: Collection[str]
) -> set[tuple[str, str]]:
    """By the route's key and the requirement. `estimated` are fields of the aircraft."""
    spans = {fact: getattr(facts, fact) for field, fact in _FACT_OF.items() if field in estimated}
    widened: dict[str, Any] = {
        fact: Span(low / ERROR_FACTOR, high * ERROR_FACTOR) for fact, (low, high) in spans.items()
    }
    if not widened:
        return set()
    return _settled(routes_for(facts)) - _settled(routes_for(replace(facts, **widened)))


def _settled(routes: Sequence[Route]) -> set[tuple[str, str]]:
    return {
        (route.key, each.requirement)
        for route in routes
        for each in route.conditions
        if each.check.state != "unknown"
    }
