"""The parts of a report's first screen, which a review shows too."""

from typing import Any

from django import template

from core.wording import with_and
from riskcalc.display.flight.judgement import totals_table
from riskcalc.display.records import doubtful_records
from riskcalc.display.report.claims import claims
from riskcalc.display.report.evidence import evidence
from riskcalc.display.report.facts import facts
from riskcalc.document import Document
from riskcalc.results import Result

register = template.Library()
register.filter(claims)
register.filter(totals_table)


@register.inclusion_tag("riskcalc/report/facts.html")
def operation_facts(document: Document, result: Result, author: str = "") -> dict[str, Any]:
    return {"facts": facts(document, result, author)}


@register.inclusion_tag("riskcalc/report/evidence.html")
def input_evidence(document: Document, result: Result) -> dict[str, Any]:
    return {"evidence": evidence(document, result)}


@register.inclusion_tag("riskcalc/report/evidence.html")
def brief_evidence(document: Document, result: Result) -> dict[str, Any]:
    """For a page that has no appendix."""
    return {"evidence": evidence(document, result, has_appendix=False)}


@register.filter
def doubtful_inputs(document: Document, result: Result) -> str:
    """In words, those whose records are not verified or no longer fit."""
    return with_and(each.about for each in doubtful_records(document, result))
