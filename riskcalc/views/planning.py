"""What the ground map's scripts ask for: reading a file, the plan, and population."""

import tempfile
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.guests import current_owner, visitor_key
from airtraffic.views.access import visible_data_set
from core.errors import FieldError, InputError
from core.files.text import read_text
from core.geo.geodesy import widened
from core.geo.regions import Region, region_of
from core.geo.shapes.shape import Shape
from core.geo.shapes.writing import WRITERS, Drawing
from core.web.responses import for_scripts
from core.web.uploads import keep_upload
from geodata.population.counting import opened
from geodata.shape_files import pasted_shapes, read_shapes
from geodata.views.population import GROUND_QUERIES, download_or_data_set, visible_population
from riskcalc.document import DocumentError
from riskcalc.editor.calculation import fault_remarks
from riskcalc.planning import answers
from riskcalc.planning.area_traffic import TrafficSource
from riskcalc.planning.flights import joined
from riskcalc.planning.plan import Chosen, PlannedArea, plan
from riskcalc.planning.request import PlanRequest

MOST_PASTED_BYTES = 1_000_000


@require_POST
@never_cache
def read_file(request: HttpRequest) -> HttpResponse:
    """With `?pasted=area` or `?pasted=route`, the file is text that was pasted.

    With `?joined`, routes that are flown one after the other become one.
    """
    GROUND_QUERIES.count(visitor_key(request))
    pasted = request.GET.get("pasted")
    try:
        if not (upload := request.FILES.get("file")):
            raise InputError("No file arrived. Choose one.")
        if pasted:
            found = pasted_shapes(read_text(upload, MOST_PASTED_BYTES).text, pasted == "area")
        else:
            with tempfile.TemporaryDirectory(dir=settings.HOME.work) as folder:
                found = read_shapes(keep_upload(upload, Path(folder)))
        shapes = _joined(found.shapes) if "joined" in request.GET else found.shapes
    except InputError as error:
        return JsonResponse({"error": str(error)}, status=400)
    described = [_described(shape, "" if pasted else str(upload.name)) for shape in shapes]
    return JsonResponse({"shapes": described, "notes": found.all_notes})


def _joined(shapes: list[Shape]) -> list[Shape]:
    found: list[Shape] = []
    for is_flown, run in groupby(shapes, key=lambda shape: shape.is_flown):
        found += [each.shape for each in joined([*map(Chosen, run)])] if is_flown else run
    return found


def _described(shape: Shape, file: str) -> dict[str, Any]:
    return {
        "name": shape.name,
        "file": file,
        "summary": shape.summary,
        "cautions": shape.cautions,
        "notes": shape.notes,
        "is_flown": shape.is_flown,
        "inside_of": shape.inside_of,
        "height_m": shape.height_m,
        "highest_known_m": shape.highest_known_m,
        "waypoints": shape.waypoints,
        "geometry": shape.figure.as_json(),
    }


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
            "html": render_to_string("riskcalc/planning/answer.html", answers.summary(areas)),
            "areas": [answers.for_the_form(area, asked.inputs) for area in areas],
            "suggested_width_m": asked.suggested_width_m,
            "to_confirm": to_confirm,
        }
    )


def _planned(request: HttpRequest, asked: PlanRequest) -> list[PlannedArea]:
    people = visible_population(request, asked.population) if asked.population else None
    source = None
    if asked.traffic:
        data_set = visible_data_set(request, asked.traffic)
        source = TrafficSource(data_set, asked.terrain, current_owner(request), asked.is_final)
    with opened(people) if people else nullcontext() as counter:
        return plan(asked.chosen, asked.inputs, asked.width_m, counter, source)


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


def _ground_needed(asked: PlanRequest) -> Iterator[Region]:
    ring = asked.inputs.ring_width
    for area in plan(asked.chosen, asked.inputs, asked.width_m, None, None):
        yield widened(area.outline.place, ring.si) if ring else area.outline.place
