"""The dashboard's figures, of any set of reports."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from core.quantities.formatting import power_of_ten
from encounters.analysis import Analysed
from encounters.categories import CATEGORIES, COLLISION, COLUMNS, NEEDS_READING, ROWS, SEVERITIES
from encounters.facts import FACTORS, has_factor

STACKED = (COLLISION, NEEDS_READING, *SEVERITIES)
SERIOUS = (COLLISION, NEEDS_READING, "major")
LOWEST_POWER, HIGHEST_POWER = -10, -5
MOST_PERIODS = 120


class Segment(NamedTuple):
    severity: str
    top: float  # in percent of the chart's height
    height: float


@dataclass(frozen=True)
class Period:
    label: str
    counts: list[int] | None  # by severity; None if the collection has nothing from it
    segments: list[Segment]
    left: float
    width: float
    is_labelled: bool

    @property
    def middle(self) -> float:
        return self.left + self.width / 2


def matrix(reports: Sequence[Analysed]) -> dict[str, int]:
    counts = Counter(each.cell for each in reports)
    return {name: counts[name] for name in CATEGORIES}


def severities(reports: Sequence[Analysed]) -> dict[str, int]:
    counts = Counter(each.severity for each in reports)
    return {name: counts[name] for name in STACKED}


def trend(
    reports: Sequence[Analysed], covered: Collection[date], months: int
) -> tuple[list[Period], int]:
    """The latest periods of so many months each, and the count at the top of their chart."""

    def period(day: date) -> int:
        return (day.year * 12 + day.month - 1) // months

    if not (with_data := set(map(period, covered))):
        return [], 0
    counts = Counter((period(each.case.date), each.severity) for each in reports if each.case.date)
    numbers = range(min(with_data), max(with_data) + 1)[-MOST_PERIODS:]
    tallest = max(1, *(sum(counts[n, name] for name in STACKED) for n in numbers))
    periods, step = [], 100 / len(numbers)
    for index, number in enumerate(numbers):
        own, top, segments = [counts[number, name] for name in STACKED], 100.0, []
        for name, count in zip(STACKED, own, strict=True):
            top -= (height := 100 * count / tallest)
            if count:
                segments.append(Segment(name, round(top, 2), round(height, 2)))
        year, month = divmod(number * months, 12)
        label = f"{date(year, month + 1, 1):%b %Y}" if months == 1 else f"Q{month // 3 + 1} {year}"
        is_labelled = index % math.ceil(len(numbers) / 4) == 0
        periods.append(
            Period(
                label,
                own if number in with_data else None,
                segments,
                round((index + 0.1) * step, 2),
                round(0.8 * step, 2),
                is_labelled,
            )
        )
    return periods, tallest


def risk_histogram(reports: Sequence[Analysed]) -> list[tuple[str, str, int, float]]:
    """Reports by chance of a fatality: each band's key, label, count and length in percent."""
    counts = Counter(band_of(each.risk.fatality) for each in reports)
    most = max(counts.values(), default=1)
    return [(key, label, counts[key], round(100 * counts[key] / most, 1)) for key, label in bands()]


def bands() -> Iterator[tuple[str, str]]:
    yield "unknown", "Lacks the data"
    yield "zero", "Too slow for damage"
    yield str(LOWEST_POWER), f"Under {power_of_ten(LOWEST_POWER + 1)}"
    yield from (
        (str(p), f"{power_of_ten(p)} and up") for p in range(LOWEST_POWER + 1, HIGHEST_POWER + 1)
    )


def band_of(chance: float | None) -> str:
    if not chance:
        return "unknown" if chance is None else "zero"
    return str(min(max(math.floor(math.log10(chance)), LOWEST_POWER), HIGHEST_POWER))


def lacking(reports: Sequence[Analysed]) -> list[tuple[str, int]]:
    return Counter(what for each in reports for what in each.risk.lacking).most_common()


def factors(reports: Sequence[Analysed]) -> list[tuple[str, str, int, list[int]]]:
    """Each one's key, label and total, and its count in each row and each column of the matrix."""
    found = []
    for key, label in FACTORS.items():
        having = [each.cell for each in reports if has_factor(each.case.facts, key)]
        counts = Counter(part for cell in having for part in cell or "")
        found.append((key, label, len(having), [counts[part] for part in (*ROWS, *COLUMNS)]))
    return found


def by_airport(reports: Sequence[Analysed]) -> list[dict[str, Any]]:
    """The busiest first."""
    groups = defaultdict(list)
    for each in reports:
        if each.airport:
            groups[each.airport._replace(is_assumed=False)].append(each)
    listed = [
        {
            "code": airport.code,
            "name": airport.name,
            "latitude": airport.latitude,
            "longitude": airport.longitude,
            "reports": len(there),
            "serious": sum(each.severity in SERIOUS for each in there),
        }
        for airport, there in groups.items()
    ]
    return sorted(listed, key=lambda airport: -airport["reports"])
