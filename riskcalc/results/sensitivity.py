"""How far each kind of input moves the result: the figures of the tornado chart."""

import math
from collections import defaultdict

from riskcalc.document.schema import Document
from riskcalc.document.specs import Path
from riskcalc.results.distributions import Logged, Range, distributions
from riskcalc.results.schema import Swing
from riskcalc.results.sweeps import Input, Inputs, SweepPoint, numeric_inputs, run_sweep

MOST_SWINGS = 8
# Halving or doubling these means nothing by itself. They count only with a range of their own.
_ONLY_WITH_A_RANGE = {"min_altitude", "max_altitude", "flight_hours"}
# For a share that prevents harm, it is the rest that is halved and doubled.
_PREVENTING = {"avoidance", "fleet_avoidance", "reliability"}
_WHOSE = {
    "uas": "UAS",
    "transient_aircraft": "Traffic",
    "shelters": "Other structures",
    "sites": "Sites",
}


def swings(document: Document, inputs: Inputs | None = None) -> tuple[Swing, ...]:
    inputs = inputs or numeric_inputs(document)
    ranges = distributions(document, inputs)
    kinds: dict[tuple[str, ...], list[Input]] = defaultdict(list)
    for each in inputs.values():
        if each.path in ranges or each.path[-1] not in _ONLY_WITH_A_RANGE:
            kinds[each.kind].append(each)
    points = [point for alike in kinds.values() for point in _ends(alike, ranges)]
    air, ground = run_sweep(document, inputs, points)
    results = (air + ground).reshape(-1, 2).tolist()
    found = [
        Swing(
            label=_label(alike[0]),
            has_range=any(e.path in ranges for e in alike),
            at_low=low,
            at_high=high,
        )
        for alike, (low, high) in zip(kinds.values(), results, strict=True)
        if not math.isclose(low, high, rel_tol=0.005)
    ]
    found.sort(key=lambda swing: _narrow_over_wide(swing.at_low, swing.at_high))
    return tuple(found[:MOST_SWINGS])


def _ends(alike: list[Input], ranges: dict[Path, Range | Logged]) -> tuple[SweepPoint, SweepPoint]:
    ranged = {e.path: (ranges[e.path].low, ranges[e.path].high) for e in alike if e.path in ranges}
    ends = ranged or {each.path: _halved_and_doubled(each) for each in alike}
    return {path: low for path, (low, _) in ends.items()}, {
        path: high for path, (_, high) in ends.items()
    }


def _halved_and_doubled(each: Input) -> tuple[float, float]:
    lowest, highest = each.spec.bounds_si
    if each.path[-1] in _PREVENTING:
        return max(1 - 2 * (1 - each.si), 0), 1 - (1 - each.si) / 2
    return max(each.si / 2, lowest), min(each.si * 2, highest)


def _label(each: Input) -> str:
    whose, label = _WHOSE.get(each.kind[-2] if len(each.kind) > 1 else "", ""), each.spec.label
    return f"{whose}: {label.lower()}" if whose and not label.startswith(whose) else label


def _narrow_over_wide(one: float, other: float) -> float:
    """Least for the bar that is widest on the chart's logarithmic scale."""
    return min(one, other) / max(one, other)
