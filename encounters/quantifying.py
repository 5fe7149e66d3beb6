"""The quantification model: the chance of a collision, and of a death, for one crewed operation.

From Volpe (2018), “Severity Quantification Model”, whose equations have no numbers: P(collision) is
the product of Terms 1 to 3, and P(fatality) that of Terms 1 to 5.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any, NamedTuple

from core.quantities.formatting import figure, in_full
from core.quantities.units import FOOT_M, KNOT_M_S
from encounters.assumptions import ESTIMATED, Assumptions
from encounters.facts import Facts
from encounters.locating import Located

COLLISION_PER_NMAC = 0.006  # Term 3: the worst credible ratio of their areas (see Table 6)
CERTAIN_DAMAGE_FT_S = 700
FT_S_PER_KNOT = KNOT_M_S / FOOT_M
CRITICAL_SHARES = {"helicopter": 1.0, "small": 0.6, "large": 0.3}  # Term 5
TERMS = (
    "Reports per operation",
    "Near collisions per report",
    "Collisions per near collision",
    "Chance of structural damage",
    "Chance that it is critical",
)


class Term(NamedTuple):
    value: float | None
    working: str  # the calculation in words, or what is missing if there is no value
    assumed: tuple[str, ...] = ()


def _lacking(what: str) -> Term:
    return Term(None, what)


def _airspace(facts: Facts, airport: dict[str, Any]) -> tuple[str | None, tuple[str, ...]]:
    """The class, and what was assumed to find it."""
    if stated := facts.get("airspace_class"):
        return stated, ()
    if listed := airport.get("airspace_class"):
        return listed, ("The airspace class is that of the airport.",)
    if airport.get("has_tower") is None:
        return None, ()
    if airport["has_tower"]:
        return "D", ("The airspace is taken as class D, as the airport has a tower.",)
    return "E", ("The airspace is taken as class E, as the airport has no tower.",)


@dataclass
class Quantified:
    terms: tuple[Term, ...]
    # Each is None where a term of it is unknown.
    collision: float | None = field(init=False)
    fatality: float | None = field(init=False)

    def __post_init__(self) -> None:
        known = [term.value for term in self.terms if term.value is not None]
        has_first_three = all(term.value is not None for term in self.terms[:3])
        self.collision = math.prod(known[:3]) if has_first_three else None
        self.fatality = math.prod(known) if len(known) == len(self.terms) else None

    @property
    def lacking(self) -> list[str]:
        return list(dict.fromkeys(term.working for term in self.terms if term.value is None))

    @property
    def assumed(self) -> list[str]:
        return list(dict.fromkeys(each for term in self.terms for each in term.assumed))


class Quantifier:
    def __init__(self, assumptions: Assumptions) -> None:
        self._tables, by_class = assumptions, defaultdict(list)
        for row in assumptions["airports"].values():
            if row.get("operations"):
                by_class[_airspace({}, row)[0]].append(row["operations"])
        self._class_operations = {name: fmean(each) for name, each in by_class.items() if name} | {
            name: row["operations"]
            for name, row in assumptions["classes"].items()
            if row.get("operations")
        }

    def quantify(
        self, facts: Facts, airport: Located | None, reports_that_day: int | None
    ) -> Quantified:
        listed = self._tables["airports"].get(airport.code, {}) if airport else {}
        airspace, assumed = _airspace(facts, listed)
        aircraft = self._tables["aircraft"].get(facts.get("aircraft"))
        if aircraft:
            damage, share = self._damage(facts, aircraft), CRITICAL_SHARES[aircraft["kind"]]
            kind = aircraft["kind"]
            noun = kind if kind == "helicopter" else f"{kind} aeroplane"
            critical = Term(share, f"for a {noun}")
        else:
            damage = critical = _lacking(
                "the speed of its aircraft type" if facts.get("aircraft") else "the aircraft type"
            )
        terms = (
            self._frequency(airport, listed.get("operations"), airspace, reports_that_day),
            self._near_collisions(airspace, assumed),
            Term(COLLISION_PER_NMAC, "the report’s worst credible case"),
            damage,
            critical,
        )
        return Quantified(terms)

    def _frequency(
        self,
        airport: Located | None,
        operations: float | None,
        airspace: str | None,
        reports: int | None,
    ) -> Term:
        """Term 1 of Volpe (2018): reports that day ÷ the airport's operations a day (Table 4)."""
        if not airport:
            return _lacking("the airport")
        assumed = []
        if airport.is_assumed:
            assumed.append("The airport is the likeliest one for the place that is named.")
        if not operations and (operations := self._class_operations.get(airspace)):
            assumed.append(f"The operations are those of a usual class {airspace} airport.")
        if not operations:
            return _lacking("the operations of its airport")
        if reports is None:
            assumed.append("With no date, it is taken as the only report of its day.")
        working = (
            f"{reports or 1} at {airport.code} that day ÷ {in_full(round(operations, 1))} "
            "operations"
        )
        return Term(min((reports or 1) / operations, 1), working, tuple(assumed))

    def _near_collisions(self, airspace: str | None, assumed: tuple[str, ...]) -> Term:
        """Term 2 of Volpe (2018): near collisions ÷ reports, by airspace class (Table 5)."""
        if not (row := self._tables["classes"].get(airspace)):
            return _lacking(
                "the figures of its airspace class" if airspace else "the airspace class"
            )
        working = f"{in_full(row['nmacs'])} ÷ {in_full(row['reports'])} in class {airspace}"
        return Term(min(row["nmacs"] / row["reports"], 1), working, assumed)

    def _damage(self, facts: Facts, aircraft: dict[str, float | str]) -> Term:
        """Term 4 of Volpe (2018): linear in speed, from 0 at the threshold to 1 at 700 ft/s."""
        if (feet := facts.get("altitude_ft")) is None:
            return _lacking("the altitude")
        # The report's rules also name a distance, but leave gaps that only the altitude fills.
        factor = 1 if feet < 3000 else 2 if feet <= 10_000 else 3
        settings, knots = self._tables["settings"], float(aircraft["knots"])
        size = facts.get("size") or settings["unknown_size"]
        speed, threshold = factor * knots * FT_S_PER_KNOT, settings[f"{size}_ft_s"]
        assumed = [
            f"Damage by a {size} drone starts at {in_full(threshold)} ft/s, which is inferred: the "
            "report gives no figure."
        ]
        if not facts.get("size"):
            assumed.append(f"The drone is taken as {size}.")
        if aircraft["source"] == ESTIMATED:
            assumed.append("The aircraft’s speed is an estimate.")
        working = (
            f"({figure(speed, 4)} − {in_full(threshold)}) ÷ ({CERTAIN_DAMAGE_FT_S} − "
            f"{in_full(threshold)}) ft/s, at {factor} × {in_full(knots)} kt, and from 0 to 1"
        )
        return Term(
            min(max((speed - threshold) / (CERTAIN_DAMAGE_FT_S - threshold), 0), 1),
            working,
            tuple(assumed),
        )
