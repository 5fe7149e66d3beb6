"""The categorisation model of Volpe (2018): how close it came, and how near to an airport."""

from encounters.facts import SEPARATIONS, Facts, needs_reading

ROWS = {
    "A": "Near collision, or 100 ft at most",
    "B": "Up to 500 ft",
    "C": "Up to 2,000 ft",
    "D": "Over 2,000 ft",
    "E": "Separation not reported",
}
COLUMNS = {"1": "Under 1 mile", "2": "1 to 5 miles", "3": "Further, or not reported"}
COLLISION, NEEDS_READING = "collision", "needs reading"
_WIDEST_FT = {"A": 100, "B": 500, "C": 2000}
# The colours did not survive in the report's text. These give its totals for both quarters.
SEVERITIES = {
    "major": ("A1", "A2", "A3", "B1"),
    "minor": ("B2", "B3", "C1", "C2", "C3"),
    "minimal": ("D1", "D2", "E1", "E2"),
    "non-event": ("D3", "E3"),
}
SEVERITY_OF = {COLLISION: COLLISION} | {
    c: name for name, cells in SEVERITIES.items() for c in cells
}
CATEGORIES = [row + column for row in ROWS for column in COLUMNS]


def separation_ft(facts: Facts) -> float | None:
    """The largest of the separations that were reported."""
    given = (facts.get(name) for name in SEPARATIONS)
    return max((feet for feet in given if feet is not None), default=None)


def category(facts: Facts) -> str:
    """The report's cell in the matrix of Volpe (2018), Figure 1."""
    if facts.get("collision"):
        return COLLISION
    feet = 0 if facts.get("nmac") else separation_ft(facts)
    row = "E" if feet is None else next((r for r, most in _WIDEST_FT.items() if feet <= most), "D")
    miles = facts.get("airport_miles")
    if miles is None or miles > 5:
        return f"{row}3"
    return f"{row}1" if miles < 1 else f"{row}2"


def severity(facts: Facts) -> str:
    """A report that may be of a collision stays out of the matrix until someone has read it."""
    return NEEDS_READING if needs_reading(facts) else SEVERITY_OF[category(facts)]
