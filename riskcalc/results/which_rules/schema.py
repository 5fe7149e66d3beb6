"""Which rules apply, as it stands in a result."""

from datetime import date

from riskcalc.engine.which_rules.conditions import Fit, State
from riskcalc.results.frozen import Frozen


class ConditionOutcome(Frozen):
    requirement: str
    article: str
    state: State
    reason: str
    is_indicative: bool  # it was not checked against the rule's text
    rests_on_estimate: bool = False  # of the aircraft's, in the catalogue, that is near the limit
    settled_by: str = ""  # the path of the input that would settle it, if one would


class RouteOutcome(Frozen):
    key: str
    name: str
    fit: Fit
    takes: str
    is_last_resort: bool
    conditions: tuple[ConditionOutcome, ...]

    @property
    def is_indicative(self) -> bool:
        return any(each.is_indicative for each in self.conditions)

    def that_are(self, state: State) -> list[ConditionOutcome]:
        return [each for each in self.conditions if each.state == state]


class Part108Outcome(Frozen):
    """A proposal, whose thresholds are unverified."""

    edition: str
    is_proposal: bool = True
    is_indicative: bool = True
    category: int | None  # None unless the data settles it
    lowest_category: int | None  # None with no population data
    requirements: tuple[str, ...]  # of the lowest
    permits: tuple[str, ...]  # that the lowest and the aircraft's mass leave open
    conditions: tuple[ConditionOutcome, ...]


class JurisdictionOutcome(Frozen):
    key: str
    name: str
    edition: str
    as_of: date | None  # None, with no routes, where it is not covered
    lightest: str | None  # the key of the first route that is not ruled out
    routes: tuple[RouteOutcome, ...]  # the lightest first
    note: str
    part_108: Part108Outcome | None = None

    @property
    def open_routes(self) -> list[RouteOutcome]:
        return [route for route in self.routes if route.fit != "ruled_out"]


class RulesOutcome(Frozen):
    countries: tuple[str, ...]
    is_chosen: bool  # the jurisdiction is the operator's choice, and not the place's
    # More than one across a border, each for the whole flight. None if the place is unknown.
    jurisdictions: tuple[JurisdictionOutcome, ...]
    notes: tuple[str, ...]
