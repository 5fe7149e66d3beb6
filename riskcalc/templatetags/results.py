"""The parts of a result that the calculator, the report and the front page all show."""

from typing import Any

from django import template

from riskcalc.display import drivers, summary, working
from riskcalc.document import Document
from riskcalc.results.schema import Outcome, Result

register = template.Library()
register.filter(summary.headline)
register.filter(summary.one_every)


@register.filter
def may_understate(result: Result) -> bool:
    return any(doubt.understates for doubt in result.warnings)


@register.inclusion_tag("results/table.html")
def result_table(outcome: Outcome, caption: str) -> dict[str, Any]:
    return {"rows": summary.table_rows(outcome), "columns": summary.COLUMNS, "caption": caption}


@register.inclusion_tag("results/drivers.html")
def drivers_chart(result: Result) -> dict[str, Any]:
    by_area = drivers.bars_by_area(result) if len(result.areas) > 1 else []
    return {"by_cause": drivers.bars_by_cause(result), "by_area": by_area}


@register.inclusion_tag("results/working.html")
def area_working(document: Document, result: Result, index: int) -> dict[str, Any]:
    return {"parts": working.area_working(document, document.areas[index], result.areas[index])}


@register.inclusion_tag("results/working.html")
def total_working(result: Result) -> dict[str, Any]:
    return {"parts": [{"steps": working.combining_steps(result.areas, result.total)}]}
