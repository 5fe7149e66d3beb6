"""Finding a safer route between two points."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest
from ninja import Router, Status
from pydantic import Field

from riskcalc.api.base import REFUSALS, caller, read_body, takes
from riskcalc.api.jobs import JobOut, get_job
from riskcalc.api.planning import PlanIn, document_asked_for
from riskcalc.planning.options import PlanOptions
from riskcalc.planning.routing import job
from riskcalc.planning.routing.answer import DirectComparison
from riskcalc.planning.routing.direct import direct_line
from riskcalc.planning.routing.files import Kind, RouteFile, RouteToWrite
from riskcalc.planning.routing.safer import compare_with_direct, route_request
from riskcalc.planning.routing.zones import zones_in_geojson
from riskcalc.views.routing import SEARCHES

router = Router(tags=["Planning"])
_EXAMPLE = {"from": "36.69,-121.70", "to": "36.68,-121.60", "aircraft": "DJI Mavic 3 Enterprise"}
_TO_WRITE = {"line": [[-121.7, 36.69], [-121.66, 36.7], [-121.6, 36.68]], "height_m": 120}


class RouteIn(PlanOptions):
    start: str = Field(alias="from", description="latitude and longitude, as “36.69,-121.70”")
    end: str = Field(alias="to")
    via: list[str] = Field([], description="points to pass, in order")
    avoid: dict[str, Any] | None = Field(None, description="GeoJSON, with areas to keep out of")
    aircraft: str | dict[str, Any] = Field(description=PlanIn.model_fields["aircraft"].description)
    population: UUID | None = None
    traffic: UUID | None = None
    terrain: UUID | None = None


@router.post(
    "/route",
    response={200: DirectComparison, 202: JobOut, **REFUSALS},
    openapi_extra=takes(RouteIn.model_json_schema(), _EXAMPLE),
)
def find_route(request: HttpRequest) -> Any:
    """A large search is a job, whose `result` is the answer. With no route, the 422 says why."""
    sent, user = read_body(request, RouteIn), caller(request)
    (line, via), zones = direct_line(sent.start, sent.via, sent.end), zones_in_geojson(sent.avoid)
    flight = PlanIn(shape=line.as_json(), **sent.model_dump(include=set(PlanIn.model_fields)))
    asked = route_request(document_asked_for(request, flight), 0, via, zones)
    SEARCHES.count(user.pk)
    if asked.is_large:
        return Status(202, get_job(request, job.start_search(asked, user, is_direct=True).pk))
    return compare_with_direct(asked, user)


@router.post(
    "/route/{kind}",
    response={200: RouteFile, **REFUSALS},
    openapi_extra=takes(RouteToWrite.model_json_schema(), _TO_WRITE),
)
def export_route(request: HttpRequest, kind: Kind) -> Any:
    """Send an answer's `safer`, and get it as a file. A plan is for QGroundControl."""
    return read_body(request, RouteToWrite).written(kind)
