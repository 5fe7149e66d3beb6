"""The test of an acceptable level of risk: few enough reports a year may come near the standard.

The limit is N = -ln(c) / (r t), from Volpe (2018), “Individual and Collective Risk”. The verdict
“not shown”, for reports that lack data, is this project's own.
"""

import calendar
import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from core.quantities.formatting import figure
from encounters.analysis import Analysed

STANDARD, ELEVATED = 1e-7, 1e-8  # chances of a fatality, per operation
CONFIDENCE, YEARS = 0.99, 80
LIMIT_PER_YEAR = -math.log(CONFIDENCE) / (STANDARD * YEARS)


@dataclass(frozen=True)
class AcceptableRisk:
    limit_per_year: float
    days: int
    elevated: int
    above_standard: int
    unknown: int  # reports that lack the data
    per_year: float
    at_worst_per_year: float  # if all of those were elevated
    verdict: str  # "met", "missed", or "not_shown" if unknown or filtered reports could turn it

    def __str__(self) -> str:
        title = {"met": "Met", "missed": "Missed", "not_shown": "Not shown"}[self.verdict]
        worst = (
            f" If all {self.unknown:,} that lack the data were too, it would be "
            f"{figure(self.at_worst_per_year)}."
        )
        return (
            f"{title}. {self.elevated:,} reports in {self.days:,} days are above 10⁻⁸, which is "
            f"{figure(self.per_year)} a year, against a limit of "
            f"{int(self.limit_per_year):,}.{worst if self.unknown else ''} The limit is for the "
            "whole US, so it needs all of its reports."
        )


def covered_days(dates: Collection[date]) -> int:
    """Days from the first report to the last. A month with none is taken as missing data."""
    if not dates:
        return 0
    first, last = min(dates), max(dates)
    days = sum(calendar.monthrange(*month)[1] for month in {(d.year, d.month) for d in dates})
    return days - (first.day - 1) - (calendar.monthrange(last.year, last.month)[1] - last.day)


def acceptable_risk(
    reports: Sequence[Analysed], days: int, is_subset: bool = False
) -> AcceptableRisk | None:
    """A subset of the reports of those days can miss the limit, but cannot meet it."""
    if not (days and reports):
        return None
    known = [each.risk.fatality for each in reports if each.risk.fatality is not None]
    elevated, unknown = sum(chance > ELEVATED for chance in known), len(reports) - len(known)
    per_year, at_worst = (count * 365 / days for count in (elevated, elevated + unknown))
    is_shown = at_worst <= LIMIT_PER_YEAR and bool(known) and not is_subset
    return AcceptableRisk(
        limit_per_year=LIMIT_PER_YEAR,
        days=days,
        elevated=elevated,
        above_standard=sum(chance > STANDARD for chance in known),
        unknown=unknown,
        per_year=per_year,
        at_worst_per_year=at_worst,
        verdict="missed" if per_year > LIMIT_PER_YEAR else "met" if is_shown else "not_shown",
    )
