"""Revisions in a list: each one's totals and count of warnings, without the rest of its JSON."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import F, Func, IntegerField, QuerySet
from django.db.models.fields.json import KeyTextTransform, KeyTransform
from django.http import HttpRequest

from riskcalc.models import Revision

PAGE_SIZE = 25


def revisions_page(request: HttpRequest, revisions: QuerySet[Revision]) -> "Page[Any]":
    brief = revisions.defer("document_json", "result_json").annotate(
        name=KeyTextTransform("name", "result_json"),
        total=KeyTransform("total", "result_json"),
        verdict=KeyTransform("verdict", "result_json"),
        ground=F("result_json__judgement__ground__estimate"),
        air=F("result_json__judgement__air__estimate"),
        simulated=KeyTransform("simulated", "result_json"),
        simulated_inputs=KeyTransform("simulated_inputs", "result_json"),
        warning_count=Func(
            F("result_json__warnings"), function="jsonb_array_length", output_field=IntegerField()
        ),
    )
    return Paginator(brief, PAGE_SIZE).get_page(request.GET.get("page"))
