"""A saved revision, read-only: the same report for its owner and for the holder of a link."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accounts.guests import visitor_key
from core.errors import InputError
from core.geo.shapes.writing import WRITERS
from core.web.responses import download, refusal
from core.web.throttle import RateLimit
from riskcalc.display import about as method
from riskcalc.display.charts.area_map import area_map
from riskcalc.display.charts.route import MOST_PROFILES, route_charts
from riskcalc.display.drawings import drawings
from riskcalc.display.flight.airspace import airspace_view
from riskcalc.display.inputs import about_inputs, inputs_by_heading
from riskcalc.display.methods import method_tables
from riskcalc.display.report.flights import planned_flights
from riskcalc.display.report.targets import targets
from riskcalc.display.sora.maps import sora_drawings
from riskcalc.display.working import fits_on_a_page
from riskcalc.document import write_document
from riskcalc.engine import MODEL_VERSION
from riskcalc.exports import FORMATS, Subject
from riskcalc.models import Revision
from riskcalc.views.access import own_assessment, own_revision, working_link
from riskcalc.views.listing import revisions_page
from riskcalc.views.measuring import take_turn_if_large

REPORTS = RateLimit("downloads of reports", 60, timedelta(minutes=1))


@require_safe
@never_cache
def history(request: HttpRequest, assessment_id: UUID) -> HttpResponse:
    assessment = own_assessment(request, assessment_id)
    page = revisions_page(request, assessment.revisions.all())
    return render(
        request, "riskcalc/library/history.html", {"assessment": assessment, "page": page}
    )


@require_safe
@never_cache
def revision(request: HttpRequest, assessment_id: UUID, number: int) -> HttpResponse:
    found = own_revision(request, assessment_id, number)
    return render_report(request, "riskcalc/report/own.html", found, assessment=found.assessment)


@require_safe
@never_cache
def export(request: HttpRequest, assessment_id: UUID, number: int) -> HttpResponse:
    return download_document(own_revision(request, assessment_id, number))


@require_safe
@never_cache
def shared(request: HttpRequest, token: str) -> HttpResponse:
    link = working_link(token)
    review_at = reverse("riskcalc:review_by_link", args=[token])
    response = render_report(
        request, "riskcalc/report/shared.html", link.revision, link=link, review_at=review_at
    )
    response["X-Robots-Tag"] = "noindex, nofollow"
    return response


@require_safe
@never_cache
def shared_export(request: HttpRequest, token: str) -> HttpResponse:
    return download_document(working_link(token).revision)


@require_safe
@never_cache
def export_areas(
    request: HttpRequest, assessment_id: UUID, number: int, kind: str, what: str = "areas"
) -> HttpResponse:
    return download_areas(own_revision(request, assessment_id, number), kind, what)


@require_safe
@never_cache
def shared_areas(request: HttpRequest, token: str, kind: str, what: str = "areas") -> HttpResponse:
    return download_areas(working_link(token).revision, kind, what)


@require_safe
@never_cache
def export_report(
    request: HttpRequest, assessment_id: UUID, number: int, kind: str
) -> HttpResponse:
    return download_report(request, own_revision(request, assessment_id, number), kind)


@require_safe
@never_cache
def shared_report(request: HttpRequest, token: str, kind: str) -> HttpResponse:
    return download_report(request, working_link(token).revision, kind)


def render_report(
    request: HttpRequest, template: str, revision: Revision, **extra: Any
) -> HttpResponse:
    take_turn_if_large(request, revision.document_json)
    document, result = revision.document, revision.result
    charts = route_charts(document, result)
    context = {
        "revision": revision,
        "document": document,
        "result": result,
        "map": area_map(document, result),
        "airspace": airspace_view(document, result),
        "charts": charts[:MOST_PROFILES],
        "more_charts": charts[MOST_PROFILES:],
        "planned": planned_flights(document, result),
        "targets": targets(document),
        "method_tables": method_tables(result),
        "about_inputs": about_inputs(document),
        "inputs": inputs_by_heading(document, result),
        "about_working": method.ABOUT_WORKING,
        "method": method.paragraphs(document, result),
        "is_working_asked": "working" in request.GET,
        "worked_areas": _worked_areas(request, revision),
        "is_current_model": revision.model_version == MODEL_VERSION,
        **extra,
    }
    return render(request, template, context)


def _worked_areas(request: HttpRequest, revision: Revision) -> range:
    """All the areas where they fit on the page, and otherwise the one asked for."""
    areas = range(len(revision.document.areas))
    if fits_on_a_page(revision.document):
        return areas
    asked = request.GET.get("working", "0")
    if asked not in map(str, areas):
        raise Http404
    return areas[int(asked) : int(asked) + 1]


def download_document(revision: Revision) -> HttpResponse:
    document, ending = revision.document, f"-revision-{revision.number}.json"
    return download(write_document(document), "application/json", document.name, ending)


def download_areas(revision: Revision, kind: str, what: str) -> HttpResponse:
    if kind not in WRITERS:
        raise Http404
    (write, media_type), document = WRITERS[kind], revision.document
    draw, suffix = (sora_drawings, "-sora") if what == "sora" else (drawings, "")
    text = write(document.name, draw(document, revision.result))
    return download(text, media_type, document.name, f"{suffix}-revision-{revision.number}.{kind}")


def subject_to_write(request: HttpRequest, revision: Revision) -> Subject:
    """Counts the file that is about to be written against the visitor's limits."""
    REPORTS.count(visitor_key(request))
    take_turn_if_large(request, revision.document_json)
    return Subject(
        revision.document,
        revision.result,
        revision.number,
        revision.saved,
        author=revision.prepared_by,
        check_at=settings.SITE_URL and settings.SITE_URL + reverse("riskcalc:check"),
    )


def download_report(request: HttpRequest, revision: Revision, kind: str) -> HttpResponse:
    if kind not in FORMATS:
        raise Http404
    subject = subject_to_write(request, revision)
    try:
        content = FORMATS[kind].write(subject)
    except InputError as error:
        return refusal(request, 422, "Too large", str(error))
    ending = f"-revision-{revision.number}.{kind}"
    return download(content, FORMATS[kind].media_type, revision.document.name, ending)
