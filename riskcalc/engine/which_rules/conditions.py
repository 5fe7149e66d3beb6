"""Conditions, the routes that they make up, and the logic of “met, not met or unknown”."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from riskcalc.engine.which_rules.facts import Span

State: TypeAlias = Literal["met", "not_met", "unknown"]
Fit: TypeAlias = Literal["fits", "may_fit", "ruled_out"]
_SLACK = 1e-9  # so that a limit given in another unit is still the limit


class Check(NamedTuple):
    state: State
    reason: str = ""
    settled_by: str = ""  # the input that would settle an unknown


@dataclass(frozen=True)
class Condition:
    requirement: str
    article: str
    check: Check
    is_indicative: bool = False  # it was not checked against the rule's text


@dataclass(frozen=True)
class Route:
    key: str
    name: str
    takes: str  # the paperwork and the duties, which are not checked
    conditions: Sequence[Condition]
    is_last_resort: bool = False  # it applies because nothing lighter does

    @property
    def fit(self) -> Fit:
        states = {each.check.state for each in self.conditions}
        return "ruled_out" if "not_met" in states else "may_fit" if "unknown" in states else "fits"


class Scale(NamedTuple):
    """How a quantity is written, and the input that gives it."""

    unit: str
    field: str = ""
    in_si: float = 1

    def show(self, span: Span, limit: float) -> str:
        low, high = (_number(end / self.in_si, limit / self.in_si) for end in span)
        if math.isinf(span.high):
            return f"at least {low} {self.unit}" if span.low else "not known"
        if span.high and not span.low:
            return f"up to {high} {self.unit}"
        return f"{low} {self.unit}" if low == high else f"{low} to {high} {self.unit}"


def lightest(routes: Sequence[Route]) -> Route:
    """The routes run from the lightest to a last one that has no conditions."""
    return next(route for route in routes if route.fit != "ruled_out")


def at_most(span: Span, limit: float, scale: Scale, subject: str = "It is") -> Check:
    return _within(span, limit * (1 + _SLACK), scale, subject)


def under(span: Span, limit: float, scale: Scale, subject: str = "It is") -> Check:
    return _within(span, limit * (1 - _SLACK), scale, subject)


def answered(answer: str | None, allowed: Collection[str], field: str) -> Check:
    if answer is None:
        return Check("unknown", "Not answered.", field)
    return Check("met" if answer in allowed else "not_met", "By your answer.")


def all_of(*checks: Check) -> Check:
    """The first that fails, or else the first that is unknown, or else the first."""
    return min(checks, key=lambda check: ("not_met", "unknown", "met").index(check.state))


def _within(span: Span, limit: float, scale: Scale, subject: str) -> Check:
    reason = f"{subject} {scale.show(span, limit)}."
    if span.high <= limit:
        return Check("met", reason)
    if span.low > limit:
        return Check("not_met", reason)
    is_assumed = scale.field and math.isinf(span.high)
    return Check("unknown", "Assumed, not given." if is_assumed else reason, scale.field)


def _number(value: float, limit: float) -> str:
    """To two figures, or to four near the limit, where it must show on which side it lies."""
    digits = 4 if math.isclose(value, limit, rel_tol=0.1) else 2
    return f"{value:,.0f}" if value >= 10 ** (digits - 1) else f"{value:.{digits}g}"
