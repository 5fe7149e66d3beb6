"""What the ground map's scripts ask for: reading a file, the plan, and population."""

import tempfile
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import asdict
from datetime import timedelta
from pathlib import Path
from typing import Any
from uuid import UUID

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts.guests import current_owner, ensure_owner, visitor_key
from accounts.views.jobs import NEW_JOBS, job_urls, own_jobs
from airtraffic.views.access import visible_data_set
from core.errors import FieldError, InputError
from core.geodesy import widened
from core.jobs import control
from core.models import GroundData, Job
from core.regions import Region, parse_box, region_of
from core.shapes.reading import read_shapes
from core.shapes.shape import Shape
from core.shapes.writing import WRITERS, Drawing
from core.throttle import RateLimit
from core.uploads import keep_upload
from core.views import for_scripts
from riskcalc.document import DocumentError
from riskcalc.editor.calculation import fault_remarks
from riskcalc.planning import answers
from riskcalc.planning.airspace import Airspace
from riskcalc.planning.plan import PlannedArea, plan
from riskcalc.planning.request import PlanRequest
from riskcalc.population import ghsl
from riskcalc.population.counting import opened, population_data
from riskcalc.population.layer import density_layer

GROUND_QUERIES = RateLimit("ground queries", 300, timedelta(minutes=1))


@require_POST
@never_cache
def read_file(request: HttpRequest) -> HttpResponse:
    GROUND_QUERIES.count(visitor_key(request))
    try:
        if not (upload := request.FILES.get("file")):
            raise InputError("No file arrived. Choose one.")
        with tempfile.TemporaryDirectory(dir=settings.HOME.work) as folder:
            found = read_shapes(keep_upload(upload, Path(folder)))
    except InputError as error:
        return JsonResponse({"error": str(error)}, status=400)
    shapes = [_described(shape, str(upload.name)) for shape in found.shapes]
    return JsonResponse({"shapes": shapes, "notes": found.remarks})


def _described(shape: Shape, file: str) -> dict[str, Any]:
    about = {
        "name": shape.name,
        "file": file,
        "cautions": shape.cautions,
        "is_flown": shape.is_flown,
    }
    return {**about, "height_m": shape.height_m, "geometry": shape.figure.as_json()}


@require_safe
@never_cache
def choices(request: HttpRequest) -> HttpResponse:
    data_sets = population_data(current_owner(request)).prefetch_related("parts")
    listed = [
        {
            "id": each.pk,
            "name": each.name,
            "simulated": each.is_simulated,
            "credit": each.credit,
            "boxes": [part.bounds for part in each.parts.all()],
        }
        for each in data_sets
    ]
    return JsonResponse({"data_sets": listed})


@for_scripts
def layer(request: HttpRequest, posted: dict[str, Any]) -> HttpResponse:
    GROUND_QUERIES.count(visitor_key(request))
    data_set = _population(request, PlanRequest.model_validate(posted).population)
    box, rows = density_layer(data_set, parse_box(posted))
    return JsonResponse({"box": vars(box), "rows": rows})


@for_scripts
def make_plan(request: HttpRequest, posted: dict[str, Any]) -> HttpResponse:
    GROUND_QUERIES.count(visitor_key(request))
    asked = PlanRequest.model_validate(posted)
    try:
        areas = _planned(request, asked)
    except DocumentError as error:
        remarks = [asdict(remark) for remark in fault_remarks(error, asked.reading)]
        return JsonResponse({"remarks": remarks}, status=422)
    to_confirm = answers.ground_to_confirm(areas)
    if asked.is_final and asked.inputs.flight_hours is None:
        raise FieldError("flight_hours", "This is needed.")
    if asked.is_final and to_confirm not in ("", asked.confirmed):
        raise InputError(
            "Confirm the ground level first. If it is wrong, the band misses the traffic."
        )
    return JsonResponse(
        {
            "html": render_to_string("ground/answer.html", answers.summary(areas)),
            "areas": [answers.for_the_form(area, asked.inputs) for area in areas],
            "suggested_width_m": asked.suggested_width_m,
            "to_confirm": to_confirm,
        }
    )


def _planned(request: HttpRequest, asked: PlanRequest) -> list[PlannedArea]:
    people = _population(request, asked.population) if asked.population else None
    airspace = None
    if asked.traffic:
        data_set = visible_data_set(request, asked.traffic)
        airspace = Airspace(data_set, asked.terrain, current_owner(request), asked.is_final)
    with opened(people) if people else nullcontext() as counter:
        return plan(asked.chosen, asked.inputs, asked.width_m, counter, airspace)


@for_scripts
def export(request: HttpRequest, posted: dict[str, Any], kind: str) -> HttpResponse:
    if kind not in WRITERS:
        raise Http404
    GROUND_QUERIES.count(visitor_key(request))
    asked = PlanRequest.model_validate(posted).model_copy(update={"traffic": None})
    write, media_type = WRITERS[kind]
    drawings = [Drawing(area.name, area.outline.place) for area in _planned(request, asked)]
    return JsonResponse({"text": write("Flight areas", drawings), "type": media_type})


@for_scripts
def fetch_population(request: HttpRequest, posted: dict[str, Any]) -> HttpResponse:
    GROUND_QUERIES.count(visitor_key(request))
    asked = PlanRequest.model_validate(posted)
    return download_or_data_set(request, region_of([each.shape for each in _ground_needed(asked)]))


def download_or_data_set(request: HttpRequest, region: Region) -> HttpResponse:
    """Say which job to wait for, or else which data set has it already."""
    tiles = ghsl.missing_tiles(region)
    if not tiles:
        cached = ghsl.cached_data_set()
        return JsonResponse({"data_set": cached and cached.pk})
    owner, parameters = ensure_owner(request), {"tiles": tiles}
    job = (
        own_jobs(request, ghsl.PLAN).filter(parameters=parameters, state=Job.State.RUNNING).first()
    )
    if job is None:
        NEW_JOBS.count(owner.pk)
        title = f"Download {ghsl.ORDER.name}: {', '.join(tiles)}"
        job = Job(owner=owner, plan=ghsl.PLAN, title=title, parameters=parameters)
        control.start(job)
    return JsonResponse(job_urls(job))


def _ground_needed(asked: PlanRequest) -> Iterator[Region]:
    ring = asked.inputs.ring_width
    for area in plan(asked.chosen, asked.inputs, asked.width_m, None, None):
        yield widened(area.outline.place, ring.si) if ring else area.outline.place


def _population(request: HttpRequest, data_set_id: UUID | None) -> GroundData:
    return get_object_or_404(population_data(current_owner(request)), pk=data_set_id)
