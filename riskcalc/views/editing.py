"""What the editors' scripts ask for: results, saves and the aids' answers."""

from collections.abc import Callable
from dataclasses import asdict
from datetime import timedelta
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import IntegrityError, transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from pydantic import BaseModel, Field

from accounts.guests import ensure_owner, visitor_key
from core.quotas import QuotaError, check_written, stored_blocks
from core.web.responses import for_scripts
from core.web.throttle import RateLimit
from riskcalc.document import DocumentError
from riskcalc.document.parsing import parse_section
from riskcalc.editor.aids import AIDS
from riskcalc.editor.calculation import fault_remarks
from riskcalc.editor.folds import TORNADO, drawn_folds
from riskcalc.editor.reading import FormReading
from riskcalc.editor.values import FormValues
from riskcalc.models import Assessment, Draft
from riskcalc.revisions import StaleSaveError, create_assessment, save_revision
from riskcalc.views.access import counted_owner, own_assessments, own_drafts
from riskcalc.views.editors import Editor, address_in, redrawn
from riskcalc.views.measuring import calculated

CALCULATIONS = RateLimit("calculations", 1200, timedelta(minutes=1))


class Submission(BaseModel):
    values: dict[str, str]
    assessment: UUID | None = None
    base_number: int = Field(default=0, ge=0, lt=2**31)
    keep: bool = False  # store the values as this tab's draft
    working: str = ""  # the open working: an area's position, or "total"
    unfolded: set[str] = set()  # the ids of the result's open folds
    view: Editor = "form"


def _for_the_form(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @for_scripts
    @wraps(view)
    def reading(request: HttpRequest, posted: dict[str, Any], /, **kwargs: Any) -> HttpResponse:
        CALCULATIONS.count(visitor_key(request))
        submission = Submission.model_validate(posted)
        return view(request, submission, FormValues(submission.values), **kwargs)

    return reading


@_for_the_form
def recalculate(
    request: HttpRequest, submission: Submission, values: FormValues, draft_id: UUID
) -> HttpResponse:
    folds = drawn_folds(values, submission.unfolded)
    calculation = calculated(request, values, with_swings=TORNADO in folds)
    answer = {
        **redrawn(submission.view, values, calculation, submission.working, folds),
        "remarks": [asdict(remark) for remark in calculation.remarks],
        "measured": calculation.measured,
    }
    if submission.keep:
        values = values.updated(calculation.measured)
        try:
            answer["draft_url"] = _keep(request, submission, values, draft_id)
        except QuotaError as error:
            answer["not_kept"] = {"reason": str(error), "list_url": reverse("riskcalc:list")}
    return JsonResponse(answer)


@_for_the_form
def save(
    request: HttpRequest, submission: Submission, values: FormValues, draft_id: UUID
) -> HttpResponse:
    assessment = _assessment(request, submission)
    calculation = calculated(request, values)
    if calculation.document is None:
        return JsonResponse({"remarks": [asdict(r) for r in calculation.remarks]}, status=422)
    owner, document, result = counted_owner(request), calculation.document, calculation.result
    try:
        if assessment is None:
            revision = create_assessment(owner, document, result)
        else:
            revision = save_revision(assessment, document, submission.base_number, result)
    except StaleSaveError as stale:
        draft_url = _keep(request, submission, values, draft_id)
        notice = render_to_string(
            "riskcalc/calculator/conflict.html", {"assessment": stale.assessment}
        )
        return JsonResponse({"notice": notice, "draft_url": draft_url}, status=409)
    own_drafts(request).filter(pk=draft_id).delete()
    messages.success(request, f"Saved as revision {revision.number}.")
    saved = revision.assessment
    return JsonResponse(
        {
            "url": address_in(submission.view, saved.get_absolute_url(), values),
            "share_url": reverse("riskcalc:share", args=[saved.pk]),
        }
    )


@_for_the_form
def aid(
    request: HttpRequest, submission: Submission, values: FormValues, name: str
) -> HttpResponse:
    if name not in AIDS:
        raise Http404
    reading = FormReading(AIDS[name], values)
    try:
        answer = parse_section(AIDS[name], reading.raw).answer()
    except DocumentError as error:
        remarks = [asdict(remark) for remark in fault_remarks(error, reading)]
        return JsonResponse({"remarks": remarks}, status=422)
    return JsonResponse(asdict(answer))


def _assessment(request: HttpRequest, submission: Submission) -> Assessment | None:
    """Even a deleted one: the work in this tab must still be kept."""
    if submission.assessment is None:
        return None
    return get_object_or_404(own_assessments(request), pk=submission.assessment)


def _keep(request: HttpRequest, submission: Submission, values: FormValues, draft_id: UUID) -> str:
    """Returns the draft's address. One that takes no more room than before is always kept."""
    fields = {
        "assessment": _assessment(request, submission),
        "base_number": submission.base_number,
        "name": values.get("name").strip()[:200],
        "typed": list(values.typed.items()),
    }
    owner = ensure_owner(request)
    row = owner.drafts.filter(pk=draft_id)
    try:
        with transaction.atomic():
            is_there = row.update(changed=timezone.now())  # locks it, so its size stays as measured
            before = stored_blocks(row, "typed")
            if is_there:
                row.update(**fields)  # without reading back what was typed before
            else:
                owner.drafts.update_or_create(pk=draft_id, defaults=fields)
            if stored_blocks(row, "typed") > before:
                check_written(owner)
    except IntegrityError:  # the draft is someone else's
        raise Http404 from None
    return address_in(submission.view, Draft(pk=draft_id).get_absolute_url(), values)
