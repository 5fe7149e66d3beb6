"""An airport's operations a day, from a total over a year or over so many days."""

from collections.abc import Sequence
from typing import Any

from core.errors import InputError, quoted
from core.files.columns import Column, Headings, count, find_exactly, number
from encounters.assumptions import YEAR_DAYS
from geodata.forecast.operations import MOST_A_YEAR

_YEARLY = ("annual operations", "operations per year", "operations a year", "yearly operations")
COLUMNS = {
    "yearly": count("Operations a year", _YEARLY, MOST_A_YEAR),
    "total": count("Total operations", ("total operations", "total ops"), 1e9),
    "days": number("Days", ("days", "number of days"), 1, 100_000),
    "year": number("Year", ("year", "calendar year", "fiscal year"), 1900, 2200),
}
_SHORTER = {"period": Column("Period", ("date", "month", "day", "week", "quarter"))}


def find_totals(names: Sequence[str]) -> Headings:
    found = find_exactly(names, COLUMNS)
    if "yearly" in found:
        return {key: found[key] for key in ("yearly", "year") if key in found}
    if "total" not in found:
        return {}
    if "days" not in found and (shorter := find_exactly(names, _SHORTER)):
        raise InputError(
            f"Its totals go by {quoted(shorter['period'][0])}. Give a year’s total for each "
            "airport, or add a column “Days” with the days that each total covers."
        )
    return found


def period_warning(file_name: str, found: Headings) -> list[str]:
    if "total" not in found or found.keys() & {"days", "year"}:
        return []
    return [
        f"{file_name}: {quoted(found['total'][0])} is taken as one year’s. If it covers another "
        "period, add a column “Days”."
    ]


def per_day(row_number: int, row: dict[str, Any], found: Headings) -> float | None:
    """None if it is not known. A total of zero is a count that was never made."""
    total = row.get("yearly") or row.get("total")
    days = row.get("days") if "days" in found else YEAR_DAYS
    if not (total and days):
        return None
    if total / days > 2 * MOST_A_YEAR / YEAR_DAYS or (days == YEAR_DAYS and total > MOST_A_YEAR):
        raise InputError(
            f"Row {row_number:,}: no airport has {total:,.0f} operations in {days:,.0f} days. Give "
            "the days that the total covers in a column “Days”."
        )
    return float(round(total / days, 4))
