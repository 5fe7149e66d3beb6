"""Judge a planned flight by the rules of each jurisdiction that it flies in."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from riskcalc.document.aircraft import UasType
from riskcalc.document.area import Area
from riskcalc.document.catalogue import estimated_fields
from riskcalc.document.flight.surroundings import Surroundings
from riskcalc.document.schema import Document
from riskcalc.document.which_rules import RuleAnswers
from riskcalc.engine.which_rules import part_108
from riskcalc.engine.which_rules.conditions import Condition, lightest
from riskcalc.engine.which_rules.facts import Facts
from riskcalc.engine.which_rules.jurisdictions import (
    AS_OF,
    EASA_STATES_OUTSIDE_THE_EU,
    JURISDICTIONS,
    jurisdiction_of,
)
from riskcalc.results.which_rules.estimates import resting_on_estimates
from riskcalc.results.which_rules.facts import facts_of
from riskcalc.results.which_rules.schema import (
    ConditionOutcome,
    JurisdictionOutcome,
    Part108Outcome,
    RouteOutcome,
    RulesOutcome,
)

Paths = Mapping[str, str]  # of the inputs, by their fields


def rules_outcome(document: Document, area: Area) -> RulesOutcome | None:
    if not area.flight:
        return None
    around, chosen = area.flight.measured[0].surroundings, area.flight.rules.jurisdiction
    countries = around.countries if around else ()
    keys = [chosen] if chosen else list(dict.fromkeys(map(jurisdiction_of, countries)))
    facts, paths = facts_of(document, area), _paths(document, area)
    estimated = estimated_fields(document.flown_in(area))
    return RulesOutcome(
        countries=countries,
        is_chosen=bool(chosen),
        jurisdictions=tuple(_judged(key, facts, paths, estimated) for key in keys),
        notes=tuple(_notes(around, keys)),
    )


def _judged(key: str, facts: Facts, paths: Paths, estimated: set[str]) -> JurisdictionOutcome:
    rules = JURISDICTIONS[key]
    routes = rules.routes(facts) if rules.routes else []
    doubted = resting_on_estimates(rules.routes, facts, estimated) if rules.routes else set()
    return JurisdictionOutcome(
        key=key,
        name=rules.name,
        edition=rules.edition,
        as_of=AS_OF if routes else None,
        lightest=lightest(routes).key if routes else None,
        routes=tuple(
            RouteOutcome(
                key=route.key,
                name=route.name,
                fit=route.fit,
                takes=route.takes,
                is_last_resort=route.is_last_resort,
                conditions=_conditions(
                    route.conditions, paths, {words for of, words in doubted if of == route.key}
                ),
            )
            for route in routes
        ),
        note=rules.note,
        part_108=_part_108(facts, paths) if key == "us" else None,
    )


def _part_108(facts: Facts, paths: Paths) -> Part108Outcome:
    low = high = None
    if facts.residents:
        low, high = part_108.category_range(facts.residents, facts.latitude_deg)
    return Part108Outcome(
        edition="The proposal of 7 August 2025, 90 FR 38212",
        category=low if low == high else None,
        lowest_category=low,
        requirements=part_108.requirements(low) if low else (),
        permits=part_108.permits(low, facts.mass_kg.high) if low else (),
        conditions=_conditions(part_108.conditions(facts), paths),
    )


def _conditions(
    conditions: Iterable[Condition], paths: Paths, doubted: Collection[str] = ()
) -> tuple[ConditionOutcome, ...]:
    """`doubted` are the requirements whose state rests on an estimate."""
    return tuple(
        ConditionOutcome(
            requirement=each.requirement,
            article=each.article,
            state=each.check.state,
            reason=each.check.reason,
            is_indicative=each.is_indicative,
            rests_on_estimate=each.requirement in doubted,
            settled_by="" if each.check.state == "met" else paths.get(each.check.settled_by, ""),
        )
        for each in conditions
    )


def _paths(document: Document, area: Area) -> Paths:
    uas = f"uas.{document.uas.index(document.flown_in(area))}"
    own = f"areas.{document.areas.index(area)}"
    return {
        **{field: f"{uas}.{field}" for field in UasType.model_fields},
        **{field: f"{own}.flight.rules.{field}" for field in RuleAnswers.model_fields},
        "max_altitude": f"{own}.max_altitude",
    }


def _notes(around: Surroundings | None, keys: list[str]) -> Iterator[str]:
    if not around:
        yield "The place was not measured for the rules. Measure its people again."
        return
    if len(around.countries) > 1:
        yield "It crosses a border. Each country's authority has a say."
    elif around.neighbours:
        yield "A border is within about 2 km. Make sure which side you are on."
    if "eu" in keys and EASA_STATES_OUTSIDE_THE_EU & set(around.countries):
        yield "This EASA state is outside the EU. It adopts the EU's rules, but amendments may lag."
