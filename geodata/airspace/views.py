"""The airspace layer of a map, and the pages that upload and delete airspace."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from pydantic import BaseModel, Field

from accounts.access import for_administrators, for_users
from accounts.guests import current_owner, visitor_key
from accounts.models import User
from core.geo.regions import parse_box
from core.jobs.views import recent_jobs, upload_page
from core.web.middleware import takes_large_uploads
from core.web.responses import for_scripts
from core.web.throttle import RateLimit
from geodata.airspace import openaip_service
from geodata.airspace.forms import UploadForm
from geodata.airspace.importing import PLAN
from geodata.airspace.layer import USUAL_TOP_M, airspace_layer
from geodata.airspace.models import AirspaceData
from geodata.views.data_sets import delete_data_set

AIRSPACE_QUERIES = RateLimit("airspace queries", 300, timedelta(minutes=1))


class _LayerRequest(BaseModel):
    top_m: float = Field(USUAL_TOP_M, ge=0, le=100_000)  # above the ground


@for_scripts
def layer(request: HttpRequest, posted: dict[str, Any]) -> HttpResponse:
    AIRSPACE_QUERIES.count(visitor_key(request))
    top_m = _LayerRequest.model_validate(posted).top_m
    return JsonResponse(airspace_layer(parse_box(posted), current_owner(request), top_m))


@require_safe
@never_cache
def listing(request: HttpRequest) -> HttpResponse:
    data_sets = AirspaceData.objects.visible_to(current_owner(request))
    context = {
        "data_sets": data_sets.prefetch_related("parts"),
        "jobs": recent_jobs(request, PLAN),
        "uses_openaip": openaip_service.is_accepted(),
    }
    return render(request, "geodata/airspace/data_sets.html", context)


@takes_large_uploads
@require_http_methods(["GET", "HEAD", "POST"])
@for_users
def upload(request: HttpRequest, user: User) -> HttpResponse:
    return upload_page(request, user, UploadForm, "geodata/airspace/upload.html")


@require_POST
@for_users
def delete(request: HttpRequest, user: User, airspace_id: UUID) -> HttpResponse:
    delete_data_set(request, AirspaceData.objects.managed_by(user), airspace_id)
    return redirect("geodata:airspace")


@require_POST
@for_administrators
def openaip(request: HttpRequest, user: User) -> HttpResponse:
    if (answer := request.POST.get("answer")) in ("accept", "withdraw"):
        openaip_service.set_accepted(answer == "accept")
    return redirect("geodata:airspace")
