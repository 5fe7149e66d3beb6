"""The workspace or the thesis's form, opened blank, on an example, on a revision or on a draft."""

from dataclasses import asdict
from typing import Any
from uuid import UUID, uuid4

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_safe

from accounts.guests import ensure_owner
from airtraffic.classes import KEYS
from geodata.population.layer import LEVELS_PER_KM2
from riskcalc.document import Document
from riskcalc.document.flight.conditions import Conditions
from riskcalc.document.specs import specs_of
from riskcalc.editor.calculation import Calculation
from riskcalc.editor.filling import new_values, values_of
from riskcalc.editor.folds import TORNADO, drawn_folds
from riskcalc.editor.layout import form_tree, help_texts
from riskcalc.editor.values import FormValues
from riskcalc.editor.workspace.assumed import assumed_inputs
from riskcalc.editor.workspace.changes import blank_workspace
from riskcalc.examples import examples
from riskcalc.models import Assessment
from riskcalc.planning.refreshing import changed_data
from riskcalc.views.access import own_assessment, own_drafts, own_revision
from riskcalc.views.editors import FOLDERS, editor_for, result_context
from riskcalc.views.measuring import calculated
from riskcalc.views.row_templates import row_templates
from riskcalc.views.workspace import steps_context

# In a longer list the cards start folded, which keeps a large form quick and surveyable.
MOST_OPEN_CARDS = 6


@require_safe
def new(request: HttpRequest, editor: str = "form") -> HttpResponse:
    is_map = request.GET.get("view", editor) == "map"
    return _calculator(request, blank_workspace() if is_map else new_values())


@require_safe
def example(request: HttpRequest, slug: str) -> HttpResponse:
    if slug not in examples():
        raise Http404
    return _calculator(request, values_of(examples()[slug].document))


@require_safe
def edit(request: HttpRequest, assessment_id: UUID) -> HttpResponse:
    assessment = own_assessment(request, assessment_id)
    document = assessment.latest.document
    return _calculator(
        request,
        values_of(document),
        assessment,
        other_drafts=assessment.drafts.defer("typed"),
        changed_data=changed_data(document, ensure_owner(request), assessment.latest.saved),
    )


@require_safe
def edit_revision(request: HttpRequest, assessment_id: UUID, number: int) -> HttpResponse:
    revision = own_revision(request, assessment_id, number)
    return _calculator(request, values_of(revision.document), revision.assessment, source=revision)


@require_safe
def draft(request: HttpRequest, draft_id: UUID) -> HttpResponse:
    kept = get_object_or_404(own_drafts(request), pk=draft_id)
    values = FormValues(dict(kept.typed))
    return _calculator(
        request, values, kept.assessment, draft=kept, draft_id=kept.pk, base_number=kept.base_number
    )


@never_cache
@ensure_csrf_cookie
def _calculator(
    request: HttpRequest, values: FormValues, assessment: Assessment | None = None, **extra: Any
) -> HttpResponse:
    folds = drawn_folds(values)
    calculation = calculated(request, values, with_swings=TORNADO in folds)
    values = values.updated(calculation.measured)
    editor = editor_for(values, request.GET.get("view"))
    context = {
        **result_context(values, calculation, folds),
        **(_of_workspace(request, values, calculation) if editor == "map" else _of_form(values)),
        "editor": editor,
        "population_levels": LEVELS_PER_KM2,
        "remarks": [asdict(remark) for remark in calculation.remarks],
        "assessment": assessment,
        "draft_id": uuid4(),
        "base_number": assessment.latest_number if assessment else 0,
        **extra,
    }
    return render(request, f"{FOLDERS[editor]}/page.html", context)


def _of_workspace(request: HttpRequest, values: FormValues, result: Calculation) -> dict[str, Any]:
    return {
        **steps_context(request, values, None),
        "name": values.get("name"),
        "assumed": assumed_inputs(result),
        "helps": help_texts(Document),
    }


def _of_form(values: FormValues) -> dict[str, Any]:
    conditions = form_tree(Conditions, values, "conditions")
    return {
        "form": form_tree(Document, values),
        "conditions": conditions,
        "crewed": [(specs_of(Conditions)[key].label, conditions[key]) for key in KEYS],
        "most_open_cards": MOST_OPEN_CARDS,
        **row_templates(),
    }
