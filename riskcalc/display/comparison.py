"""Two assessments side by side: their results, and their inputs with the changes marked."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from core.quantities.formatting import dollars, figure, short_figure
from riskcalc.display.summary import EVENT_LABELS
from riskcalc.document import Document
from riskcalc.document.ranges import extremes, in_si
from riskcalc.document.specs import Group, Leaf, Numeric, Rows, Section, specs_of
from riskcalc.results import Result
from riskcalc.results.flight.schema import Against


@dataclass(frozen=True)
class Pair:
    label: str
    before: str
    after: str
    is_changed: bool
    change: str = ""  # for a number


@dataclass(frozen=True)
class Part:
    title: str
    state: str  # "added", "removed", "changed", or blank
    pairs: list[Pair]

    @property
    def changed(self) -> list[Pair]:
        return [pair for pair in self.pairs if pair.is_changed]

    @property
    def same(self) -> list[Pair]:
        return [pair for pair in self.pairs if not pair.is_changed]


def comparison(
    old: Document, old_result: Result, new: Document, new_result: Result
) -> dict[str, Any]:
    parts = compared_inputs(old, new)
    return {
        "results": compared_results(old_result, new_result),
        "parts": parts,
        "changed_count": sum(len(part.changed) for part in parts),
    }


def compared_totals(before: Result, after: Result) -> list[Pair]:
    old, new = before.total.per_flight_hour, after.total.per_flight_hour
    if before.judgement and after.judgement:
        return [
            *_judged("Deaths on the ground", before.judgement.ground, after.judgement.ground),
            *_judged("Collisions with crewed aircraft", before.judgement.air, after.judgement.air),
            _figures("All deaths", old.fatalities, new.fatalities, _estimate),
        ]
    events = [
        _figures(label, getattr(old, name), getattr(new, name), figure)
        for name, label in EVENT_LABELS.items()
    ]
    return [*events, _figures("Insurance cost", old.insurance_cost, new.insurance_cost, dollars)]


def _judged(label: str, before: Against, after: Against) -> Iterator[Pair]:
    yield _figures(f"{label}: best estimate", before.estimate, after.estimate, _estimate)
    yield _figures(f"{label}: top of the range", before.high, after.high, _estimate)
    if before.target != after.target:
        yield _figures(f"{label}: target", before.target, after.target, short_figure)


def _estimate(rate: float) -> str:
    return figure(rate, 2)


def compared_results(before: Result, after: Result) -> list[Pair]:
    """Per flight hour: each kind of event, and then the fatalities of each area."""
    pairs = compared_totals(before, after)
    if len(before.areas) + len(after.areas) > 2:
        for areas in _matched(before.areas, after.areas):
            rates = (area and area.per_flight_hour.fatalities for area in areas)
            pairs.append(
                _figures(
                    f"Fatalities in {(areas[1] or areas[0]).name}", next(rates), next(rates), figure
                )
            )
    return pairs


def compared_inputs(before: Document, after: Document) -> list[Part]:
    parts = [
        _part(
            "The assessment", list(_pairs(Document, before, after, leaves_only=True)), before, after
        )
    ]
    for name, spec in specs_of(Document).items():
        if isinstance(spec, Rows):
            for old, new in _matched(getattr(before, name), getattr(after, name)):
                title = f"{spec.label}: {(new or old).name}"
                parts.append(_part(title, list(_pairs(spec.section, old, new)), old, new))
    return parts


def _part(title: str, pairs: list[Pair], before: Any, after: Any) -> Part:
    changed = "changed" if any(pair.is_changed for pair in pairs) else ""
    return Part(
        title, "added" if before is None else "removed" if after is None else changed, pairs
    )


def _pairs(
    section: type[Section], before: Any, after: Any, within: str = "", leaves_only: bool = False
) -> Iterator[Pair]:
    """Either side may be None."""
    for name, spec in specs_of(section).items():
        old: Any = None if before is None else getattr(before, name)
        new: Any = None if after is None else getattr(after, name)
        if isinstance(spec, Leaf):
            shown = [_shown(spec, side, value) for side, value in ((before, old), (after, new))]
            if any(shown):
                is_same = all(shown) and _is_same(spec, old, new)
                change = (
                    ""
                    if is_same or not all(shown) or not isinstance(spec, Numeric)
                    else _change(in_si(old), in_si(new))
                )
                if not is_same and shown[0] == shown[1]:
                    shown[1] = "It reads the same, but the record differs."
                yield Pair(within + spec.label, shown[0], shown[1], not is_same, change)
        elif isinstance(spec, Group):
            yield from _pairs(
                spec.section, old, new, f"{spec.label}: " if spec.names_its_fields else within
            )
        elif isinstance(spec, Rows) and not leaves_only:
            matched = _matched(old or (), new or ())
            for old_row, new_row in matched:
                is_alone = len(matched) == 1 and not spec.starts_empty and not within
                prefix = "" if is_alone else f"{_name(new_row or old_row)}: "
                yield from _pairs(spec.section, old_row, new_row, prefix)


def _shown(spec: Leaf, section: Section | None, value: Any) -> str:
    return "" if section is None or (value is None and spec.optional) else spec.describe(value)


def _is_same(spec: Leaf, old: Any, new: Any) -> bool:
    """The same amount in another unit is no change."""
    if not isinstance(spec, Numeric):
        return bool(old == new)
    numbers = ((in_si(value), *extremes(value)) for value in (old, new))
    tolerance = 1e-5 if getattr(old, "unit", None) != getattr(new, "unit", None) else 0
    return all(math.isclose(a, b, rel_tol=tolerance) for a, b in zip(*numbers, strict=True))


def _matched(before: Sequence[Any], after: Sequence[Any]) -> list[tuple[Any, Any]]:
    """By name. Rows left over on both sides are taken, in their order, to have been renamed."""
    unmatched, pairs = list(before), []
    for row in after:
        index = next((i for i, old in enumerate(unmatched) if _name(old) == _name(row)), None)
        pairs.append([None if index is None else unmatched.pop(index), row])
    for pair, old in zip_longest([pair for pair in pairs if pair[0] is None], unmatched):
        if pair is None:
            pairs.append([old, None])
        else:
            pair[0] = old
    return [(old, new) for old, new in pairs]


def _name(row: Any) -> str:
    return str(getattr(row, "name", None) or row.uas)


def _figures(label: str, old: float | None, new: float | None, show: Any) -> Pair:
    shown = ["" if rate is None else show(rate) if rate else "not counted" for rate in (old, new)]
    return Pair(label, shown[0], shown[1], shown[0] != shown[1], _change(old or 0, new or 0))


def _change(old: float, new: float) -> str:
    if old <= 0 or new <= 0 or math.isclose(old, new, rel_tol=0.005):
        return ""
    return f"× {_factor(new / old)}" if new > old else f"÷ {_factor(old / new)}"


def _factor(ratio: float) -> str:
    return figure(ratio, 3 if ratio < 2 else 2)
