"""The parts of a result that the calculator, the report and the front page all show."""

from typing import Any

from django import template

from riskcalc.display import (
    decision,
    impact,
    limits,
    methods,
    summary,
    warnings,
    working,
)
from riskcalc.display.charts import area_map, drivers, tornado
from riskcalc.display.charts import route as route_chart
from riskcalc.display.flight import judgement
from riskcalc.display.flight import summary as flights
from riskcalc.document import Document
from riskcalc.editor.folds import ALL_FOLDS, LIMITS, DrawnFolds
from riskcalc.results.schema import Outcome, Result

register = template.Library()
register.filter(decision.answer)
register.filter(summary.one_every)
register.filter(impact.second_estimate)
register.filter(warnings.may_understate)
register.filter(decision.verdict)
register.filter(decision.target_source)
register.filter(decision.without_shielding)
register.filter(decision.chance_in_brief)


@register.filter
def item(items: tuple[str, ...], index: int) -> str:
    return items[index]


@register.filter
def grouped_warnings(result: Result) -> list[tuple[str, str]]:
    return warnings.grouped((warning.subject, warning.message) for warning in result.warnings)


@register.inclusion_tag("riskcalc/results/decision.html")
def what_to_change(
    result: Result, is_saved: bool = False, folds: DrawnFolds = ALL_FOLDS
) -> dict[str, Any]:
    return {
        "folds": folds,
        "advice": decision.advice(result),
        "bars": tornado.tornado(result),
        "about_bars": tornado.ABOUT,
        "legend": tornado.LEGEND,
        "limits": limits.limit_tables(result) if LIMITS in folds else [],
        "uncertainty": decision.uncertainty_table(result),
        "uncertainty_sentence": decision.uncertainty_sentence(result),
        "is_saved": is_saved,
    }


@register.inclusion_tag("riskcalc/results/judgement.html")
def scales(result: Result) -> dict[str, Any]:
    return {"scales": judgement.scales(result.judgement) if result.judgement else []}


@register.inclusion_tag("riskcalc/results/requirements.html")
def requirements(result: Result) -> dict[str, Any]:
    return {"tables": judgement.requirement_tables(result)}


@register.inclusion_tag("riskcalc/results/flights.html")
def planned_flights(
    document: Document, result: Result, input_names: dict[str, str] | None = None
) -> dict[str, Any]:
    table = flights.assumption_table(result)
    return {
        "totals": judgement.totals_table(result),
        "flights": flights.flight_summaries(document, result),
        "assumptions": assumption_list(result, input_names)["rows"],
        "about_assumptions": table and table.note,
    }


@register.inclusion_tag("riskcalc/results/assumptions.html")
def assumption_list(
    result: Result, input_names: dict[str, str] | None = None, review_at: str = ""
) -> dict[str, Any]:
    """In the form, each assumption leads to its input, and in a shared report to a comment."""
    table = flights.assumption_table(result)
    rows = zip(result.assumptions, table.rows if table else (), strict=True)
    names = input_names or {}
    return {
        "rows": [(each.path, names.get(each.path), *row) for each, row in rows],
        "review_at": review_at,
    }


@register.inclusion_tag("riskcalc/results/places.html")
def places(document: Document, result: Result) -> dict[str, Any]:
    return {
        "map": area_map.area_map(document, result),
        "charts": route_chart.route_charts(document, result),
        "result": result,
    }


@register.inclusion_tag("riskcalc/results/profiles.html")
def profiles(document: Document, result: Result) -> dict[str, Any]:
    return {"charts": route_chart.route_charts(document, result)}


@register.inclusion_tag("riskcalc/results/findings.html")
def rule_set_findings(document: Document, result: Result, is_brief: bool = False) -> dict[str, Any]:
    return {"rule_sets": methods.rule_sets(document, result), "is_brief": is_brief}


@register.inclusion_tag("riskcalc/results/rule_sets.html")
def rule_sets(
    document: Document, result: Result, files_at: str = "", folds: DrawnFolds = ALL_FOLDS
) -> dict[str, Any]:
    """A saved revision has files."""
    found = methods.rule_sets(document, result, with_maps=True)
    return {"rule_sets": found, "files_at": files_at, "folds": folds, "result": result}


@register.inclusion_tag("riskcalc/results/method_tables.html")
def method_tables(result: Result) -> dict[str, Any]:
    return {"tables": methods.method_tables(result)}


@register.inclusion_tag("riskcalc/results/table.html")
def result_table(outcome: Outcome, caption: str) -> dict[str, Any]:
    return {"rows": summary.table_rows(outcome), "columns": summary.COLUMNS, "caption": caption}


@register.inclusion_tag("riskcalc/results/drivers.html")
def drivers_chart(result: Result) -> dict[str, Any]:
    by_area = drivers.bars_by_area(result) if len(result.areas) > 1 else []
    return {"by_cause": drivers.bars_by_cause(result), "by_area": by_area}


@register.inclusion_tag("riskcalc/results/working.html")
def area_working(document: Document, result: Result, index: int) -> dict[str, Any]:
    return {"parts": working.area_working(document, document.areas[index], result.areas[index])}


@register.inclusion_tag("riskcalc/results/working.html")
def total_working(result: Result) -> dict[str, Any]:
    return {"parts": [{"steps": working.combining_steps(result.areas, result.total)}]}
