"""List the values that nobody gave and no data measured, the one that matters most first."""

from collections.abc import Iterator

import numpy as np

from core.quantities.formatting import figure
from core.quantities.units import Quantity
from riskcalc.document.flight.conditions import Conditions
from riskcalc.document.flight.inputs import glide_share
from riskcalc.document.problems import dotted, place_in_words
from riskcalc.document.schema import Document
from riskcalc.document.specs import Path, specs_of
from riskcalc.results.distributions import Range
from riskcalc.results.flight.rough_ground import RoughGround, rough_ground, rough_range
from riskcalc.results.flight.samples import assumed_ranges
from riskcalc.results.flight.schema import Assumption
from riskcalc.results.schema import AreaOutcome
from riskcalc.results.sweeps import numeric_inputs, run_sweep

_WORST = "Nobody gave it, so the worst case is used"
Found = tuple[Path, str, str, str, float]  # value, range, source and swing


def assumptions(document: Document, areas: tuple[AreaOutcome, ...]) -> tuple[Assumption, ...]:
    listed = {}
    for path, value, ends, source, swing in (*_filled_in(document), *_left_blank(document, areas)):
        listed[path] = Assumption(
            path=dotted(path),
            subject=_subject(document, path),
            label=place_in_words(Document, None, path)[-1],
            value=value,
            range=ends,
            source=source,
            swing=swing,
        )
    return tuple(sorted(listed.values(), key=lambda each: -each.swing))


def _subject(document: Document, path: Path) -> str:
    """Whose it is, unless there is only one that it could be."""
    if path[0] in ("uas", "areas"):
        rows = getattr(document, str(path[0]))
        return rows[path[1]].name if len(rows) > 1 else ""
    return specs_of(Conditions)[str(path[1])].label if len(path) > 2 else ""


def _filled_in(document: Document) -> Iterator[Found]:
    ranges, swings = assumed_ranges(document), _swings(document)
    for path, (entry, spec, value) in document.assumptions().items():
        ends = ""
        if path in ranges:
            ends = " to ".join(_like(value, end) for end in (ranges[path].low, ranges[path].high))
        yield path, spec.show(value), ends, entry.source, swings.get(path, 1)


def _swings(document: Document) -> dict[Path, float]:
    if not (ranges := assumed_ranges(document)):
        return {}
    points = [{path: end} for path, each in ranges.items() for end in (each.low, each.high)]
    pairs = np.reshape(run_sweep(document, numeric_inputs(document), points), (2, -1, 2))
    factors = pairs.max(axis=2) / np.maximum(pairs.min(axis=2), 1e-300)
    return dict(zip(ranges, np.clip(factors.max(axis=0), 1, 1e9).tolist(), strict=True))


def _like(value: Quantity | float, si: float) -> str:
    """Another number, in the same unit."""
    return figure(si / value.unit.in_si if isinstance(value, Quantity) else si, 2)


def _left_blank(document: Document, outcomes: tuple[AreaOutcome, ...]) -> Iterator[Found]:
    """The assumptions that were made while measuring."""
    conditions = document.planned
    for index, (area, outcome) in enumerate(zip(document.areas, outcomes, strict=True)):
        if not (area.flight and outcome.flight):
            continue
        (ground, air), uas = area.flight.measured, document.flown_in(area)
        if not conditions.wind_from:
            yield ("conditions", "wind_from"), "the worst of eight directions", "", _WORST, 1
        if "glide" in ground.modes and uas.glide_share is None:
            path: Path = "uas", document.uas.index(uas), "glide_share"
            yield path, figure(glide_share(uas, ground)), "", _WORST, 1
        if air.assumed_ground_ft is not None:
            path = "areas", index, "flight", "ground_elevation"
            yield path, f"{air.assumed_ground_ft:,.0f} ft", "", "That of nearby airfields", 1
        if rough := rough_ground(document, area):
            yield _of_rough_ground(rough, rough_range(ground))


def _of_rough_ground(rough: RoughGround, doubt: Range) -> Found:
    factors = doubt.low, doubt.high
    low, high = (1 - rough.share + rough.share * factor for factor in factors)
    value = f"{figure(rough.per_km2, 2)} /km²"
    ends = " to ".join(figure(rough.per_km2 * factor, 2) for factor in factors)
    source = "A rough estimate from the towns around, as a mean where the aircraft comes down"
    return ("conditions", "unknown_density"), value, ends, source, high / low
