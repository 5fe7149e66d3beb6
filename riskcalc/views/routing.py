"""What the workspace's scripts ask about a safer route: the search, its result and its files."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from pydantic import Field

from accounts.guests import current_owner, ensure_owner, visitor_key
from core.geo.shapes.shape import MAX_SHAPES
from core.jobs.views import job_urls, own_job
from core.web.responses import for_scripts
from core.web.throttle import RateLimit
from geodata.views.population import GROUND_QUERIES
from riskcalc.planning.routing import files, job
from riskcalc.planning.routing.safer import compare, route_request
from riskcalc.planning.routing.zones import zones_in_geojson
from riskcalc.views.layers import AboutFlight
from riskcalc.views.measuring import document_of

SEARCHES = RateLimit("searches for a route", 60, timedelta(minutes=10))


class _SearchRequest(AboutFlight):
    via: list[Any] = []
    avoid: list[dict[str, Any]] = Field([], max_length=MAX_SHAPES)


@for_scripts
def safer_route(request: HttpRequest, posted: dict[str, Any]) -> HttpResponse:
    SEARCHES.count(visitor_key(request))
    sent, document = _SearchRequest.model_validate(posted), document_of(request, posted)
    sent.flight_in(document)
    asked = route_request(document, sent.area, sent.via, zones_in_geojson(sent.avoid))
    if not asked.is_large:
        return JsonResponse(compare(asked, current_owner(request)).model_dump(mode="json"))
    started = job.start_search(asked, ensure_owner(request))
    urls = {
        "result_url": reverse("riskcalc:safer_route_result", args=[started.pk]),
        "discard_url": reverse("jobs:discard", args=[started.pk]),
    }
    return JsonResponse(job_urls(started) | urls)


@require_safe
@never_cache
def result(request: HttpRequest, job_id: UUID) -> HttpResponse:
    search = own_job(request, job_id, job.PLAN)
    if search.result is None:
        return JsonResponse({"error": search.message or "The search has not finished."}, status=409)
    return JsonResponse(search.result)


@for_scripts
def export(request: HttpRequest, posted: dict[str, Any], kind: str) -> HttpResponse:
    if kind not in files.KINDS:
        raise Http404
    GROUND_QUERIES.count(visitor_key(request))
    return JsonResponse(files.RouteToWrite.model_validate(posted).written(kind).model_dump())
