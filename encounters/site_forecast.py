"""Fill a collection's table of airports from the site's copy of the FAA's forecast."""

from encounters.assumptions import OWN, Rows, a_day, starting_assumptions
from geodata.forecast.operations import Operations
from geodata.forecast.stored import site_forecast

SITE = "the site’s forecast"


def filled(rows: Rows) -> Rows:
    """It fills gaps and replaces the built-in figures of 2017, but nothing typed or imported."""
    if not (forecast := site_forecast()):
        return rows
    whole, starting = dict(rows), starting_assumptions()["airports"]
    for code, stored in forecast.operations.items():
        row, first = rows.get(code, {}), starting.get(code, {})
        is_changed = bool(row) and row["source"] != first.get("source")
        is_starting = row.get("source") != OWN and row.get("operations") == first.get("operations")
        if is_starting or not row.get("operations"):
            source = f"{row['source']}, and {SITE}" if is_changed else SITE
            whole[code] = row | {"operations": a_day(Operations(*stored).total), "source": source}
    for code, has_tower in forecast.towers.items():
        row = whole.get(code, {"source": SITE})
        if row.get("has_tower") is None:
            whole[code] = row | {"has_tower": has_tower}
    return whole
