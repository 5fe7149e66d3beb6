"""“Which rules apply?”, in words and tables."""

from collections.abc import Iterable, Iterator
from itertools import takewhile

from core.wording import capitalised, with_and
from geodata.places.countries import region_names
from riskcalc.display.rule_sets import AreaFinding, RuleSet
from riskcalc.display.tables import Table
from riskcalc.document import Document
from riskcalc.engine.which_rules import canada
from riskcalc.engine.which_rules.jurisdictions import jurisdiction_of
from riskcalc.results import Result
from riskcalc.results.which_rules.schema import (
    ConditionOutcome,
    JurisdictionOutcome,
    Part108Outcome,
    RouteOutcome,
    RulesOutcome,
)

KEY = "which-rules"
CAVEAT = "A guide, not a permission, and apart from the risk figures. Local zones apply too."
STATES = {"met": "Met", "not_met": "Not met", "unknown": "Unknown"}
_INDICATIVE = "“Indicative” means that it was not checked against the rule's text."


def rule_set(document: Document, result: Result, with_maps: bool = False) -> RuleSet | None:
    judged = [(area.name, area.rules) for area in result.areas if area.rules]
    if not judged:
        return None
    findings = list(dict.fromkeys(finding(rules) for _, rules in judged))
    return RuleSet(
        key=KEY,
        title="Which rules apply",
        finding=findings[0] if len(findings) == 1 else "They differ from flight to flight.",
        is_alarming=False,
        caveat=CAVEAT,
        areas=[
            AreaFinding(
                name,
                "The options, and their conditions" if len(findings) == 1 else finding(rules),
                [table for each in rules.jurisdictions for table in _tables(each)],
                [*rules.notes, *(j.note for j in rules.jurisdictions if j.note and not j.routes)],
            )
            for name, rules in judged
            if rules.notes or any(each.routes for each in rules.jurisdictions)
        ],
    )


def finding(rules: RulesOutcome) -> str:
    if not rules.jurisdictions:
        return "The country is not known. Choose whose rules apply."
    border = "It crosses a border. " if len(rules.countries) > 1 else ""
    return border + " ".join(_finding(rules, each) for each in rules.jurisdictions)


def _to_confirm(route: RouteOutcome) -> list[ConditionOutcome]:
    """One condition for each thing: several may hang on the same input."""
    unknown = reversed(route.that_are("unknown"))
    return list({each.settled_by or each.requirement: each for each in unknown}.values())[::-1]


def presumed(judged: JurisdictionOutcome) -> list[ConditionOutcome]:
    """Those that alone rule out a lighter route, where an answer could still bring it back."""
    lighter = takewhile(lambda route: route.fit == "ruled_out", judged.routes)
    failures = (route.that_are("not_met") for route in lighter)
    return [each for failed in failures if all(c.settled_by for c in failed) for each in failed]


def open_conditions(judged: JurisdictionOutcome) -> list[ConditionOutcome]:
    """What the operator should look into next."""
    if not judged.routes:
        return []
    route = _lightest_covered(judged)
    return [*presumed(judged), *([] if route.is_last_resort else _to_confirm(route))]


def _lightest_covered(judged: JurisdictionOutcome) -> RouteOutcome:
    return next(route for route in judged.open_routes if route.key != canada.IN_SIGHT)


def _finding(rules: RulesOutcome, judged: JurisdictionOutcome) -> str:
    own = [code for code in rules.countries if jurisdiction_of(code) == judged.key]
    where = f"In {_named(own)}" if own else f"By {judged.name}, as you chose"
    if not judged.routes:
        whose = f"The rules of {_named(own)}" if own else "The rules that you chose"
        ending = judged.note or "Ask its aviation authority."
        return f"{whose} are not covered here. {ending}"
    route = _lightest_covered(judged)
    is_presumed = any(each.settled_by.endswith(".sight") for each in presumed(judged))
    if route != judged.open_routes[0]:
        where += ", flight in sight has lighter rules, which are not covered here. Out of sight"
    elif is_presumed:
        where += ", if it leaves the pilot's sight"
    if route.is_last_resort:
        return f"{where}, it needs {route.name}.{_proposed(judged)}"
    no_sora = ", with no SORA" if judged.key == "eu" else ""
    if route.fit == "fits":
        hedge = " (indicative)" if route.is_indicative else ""
        is_estimated = any(each.rests_on_estimate for each in route.conditions)
        check = " That rests on an estimate in the catalogue: check the aircraft's manual."
        return f"{where}, {route.name} fits{no_sora}{hedge}.{check if is_estimated else ''}"
    count = len(_to_confirm(route))
    things = "1 thing" if count == 1 else f"{count} things"
    return f"{where}, {route.name} may fit{no_sora}: {things} to confirm."


def _proposed(judged: JurisdictionOutcome) -> str:
    if not (judged.part_108 and judged.part_108.lowest_category):
        return ""
    return f" Proposed Part 108 (unverified): {_category(judged.part_108)}."


def _category(found: Part108Outcome) -> str:
    return f"category {found.lowest_category}" + ("" if found.category else " or higher")


def _named(codes: Iterable[str]) -> str:
    names = (region_names().get(code, code).removeprefix("The ") for code in codes)
    takes_the = ("United ", "Netherlands", "Philippines", "Bahamas")
    return " and ".join(f"the {name}" if name.startswith(takes_the) else name for name in names)


def _tables(judged: JurisdictionOutcome) -> Iterator[Table]:
    if not judged.as_of:
        return
    route = _lightest_covered(judged)
    if route.conditions:
        yield _conditions(f"The conditions of {route.name}", route.conditions, route.takes)
    explained: set[str] = set()
    is_marked = any(each.is_indicative for each in judged.routes)
    yield Table(
        f"{judged.name}: every option, from the simplest",
        ("Option", "Finding", "Why"),
        [
            (capitalised(each.name), _fit(each, judged), _why(each, explained))
            for each in judged.routes
        ],
        f"{judged.edition}; as read on {judged.as_of.day} {judged.as_of:%B %Y}. {judged.note}"
        + (f" {_INDICATIVE}" if is_marked else ""),
        is_prose=True,
    )
    if judged.part_108:
        yield _part_108(judged.part_108)


def _conditions(caption: str, conditions: Iterable[ConditionOutcome], note: str) -> Table:
    rows: list[tuple[str, ...]] = [
        (_cited(each), STATES[each.state], each.reason) for each in conditions
    ]
    return Table(caption, ("Condition", "State", "Why"), rows, note, is_prose=True)


def _cited(condition: ConditionOutcome) -> str:
    marks = (
        condition.article,
        "indicative" if condition.is_indicative else "",
        "on an estimate in the catalogue" if condition.rests_on_estimate else "",
    )
    cited = "; ".join(filter(None, marks))
    return f"{condition.requirement} ({cited})" if cited else condition.requirement


def _fit(route: RouteOutcome, judged: JurisdictionOutcome) -> str:
    if route.fit == "ruled_out":
        return "Ruled out"
    if route.is_last_resort:
        return "Needed" if route.key == judged.lightest else "If nothing above fits"
    return "Fits" if route.fit == "fits" else "May fit"


def _why(route: RouteOutcome, explained: set[str]) -> str:
    """A reason is given once, and then added to `explained`."""
    if failed := route.that_are("not_met")[:2]:
        reasons = ["" if each.reason in explained else f" {each.reason}" for each in failed]
        explained.update(each.reason for each in failed)
        return "\n".join(
            f"Not met: {_cited(each)}.{why}" for each, why in zip(failed, reasons, strict=True)
        )
    if route.is_last_resort or route.fit == "fits" or route.key == canada.IN_SIGHT:
        return route.takes
    first, *rest = _to_confirm(route)
    return f"Unknown: {_cited(first)}" + (f", and {len(rest)} more." if rest else ".")


def _part_108(found: Part108Outcome) -> Table:
    category: tuple[str, ...] = (
        "Unknown",
        "It needs population data: a rough estimate cannot tell.",
    )
    if found.lowest_category:
        category = capitalised(_category(found)), _about_category(found)
    table = _conditions(
        "Part 108, for flight out of sight: a proposal, with unverified thresholds",
        found.conditions,
        f"{found.edition}. It is not law, and its text was not read. It counts people in LandScan "
        "USA's cells, so other data only indicates the category.",
    )
    table.rows.insert(0, ("Population category (§ 108.185; indicative)", *category))
    return table


def _about_category(found: Part108Outcome) -> str:
    own, sentences = f"category {found.lowest_category}", []
    if not found.category:
        sentences.append("The data is too coarse or partial to tell more.")
    if found.requirements:
        sentences.append(f"In {own} it needs {with_and(found.requirements)}.")
    if found.permits:
        sentences.append(f"At its mass, {own} allows a permit for {with_and(found.permits)}.")
    else:
        sentences.append(f"At its mass, {own} allows no permit.")
    return " ".join(sentences)
