"""Planning a flight from its shape and its aircraft."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest
from ninja import Router, Schema
from pydantic import Field

from core.errors import FieldError, InputError
from core.geo.regions import MALFORMED
from core.geo.shapes.closed_lines import Meaning
from core.geo.shapes.geojson import read_geojson
from core.geo.shapes.shape import Shape, ShapeFile
from geodata.shape_files import checked_shapes
from riskcalc.api.base import REFUSALS, read_body, takes
from riskcalc.document import Document
from riskcalc.document.catalogue import aircraft_named, catalogue
from riskcalc.planning.options import PlanOptions, planned_document
from riskcalc.results import Result, assess
from riskcalc.views import measuring

router = Router(tags=["Planning"], by_alias=True)
EXAMPLE = {
    "shape": {"type": "LineString", "coordinates": [[-121.75, 36.77], [-121.7, 36.72]]},
    "aircraft": "DJI Mavic 3 Enterprise",
    "max_altitude": "120 m",
}


class PlanIn(PlanOptions):
    shape: dict[str, Any] = Field(description="GeoJSON, with areas or routes")
    closed_lines: Meaning | None = Field(
        None, description="what a closed line in the shape is: a circuit, with a warning"
    )
    aircraft: str | dict[str, Any] = Field(description="a name in the catalogue, or a UAS type")
    population: UUID | None = None
    traffic: UUID | None = None
    terrain: UUID | None = None


class PlanOut(Schema):
    document: dict[str, Any]
    result: Result


class AircraftList(Schema):
    items: list[dict[str, str]]
    count: int


@router.get("/aircraft", response={200: AircraftList, **REFUSALS})
def list_aircraft(request: HttpRequest) -> Any:
    """The catalogue. Each entry can stand in a document's `uas`, for a planned flight."""
    return {"items": [each.values for each in catalogue()], "count": len(catalogue())}


@router.post(
    "/plan",
    response={200: PlanOut, **REFUSALS},
    openapi_extra=takes(PlanIn.model_json_schema(), EXAMPLE),
)
def plan_flight(request: HttpRequest) -> Any:
    """What is left out is measured in the best real data, or assumed. Nothing is stored."""
    document = document_asked_for(request, read_body(request, PlanIn))
    return {"document": document.as_json(), "result": assess(document)}


def document_asked_for(request: HttpRequest, asked: PlanIn) -> Document:
    return planned_document(
        _shapes(asked.shape, asked.closed_lines),
        "",
        _aircraft(asked.aircraft),
        PlanOptions(**asked.model_dump(include=set(PlanOptions.model_fields))),
        measuring.chosen_sources(request, asked.population, asked.traffic, asked.terrain),
        measuring.parser_for(request),
    )


def _shapes(geojson: dict[str, Any], closed_lines: Meaning | None) -> list[Shape]:
    found = ShapeFile()
    try:
        read_geojson(geojson, found)
        return [s for s in checked_shapes(found, "Flight", closed_lines).shapes if s.is_flown]
    except InputError as error:
        raise FieldError("shape", str(error)) from None
    except MALFORMED:
        raise FieldError("shape", "This is not valid GeoJSON.") from None


def _aircraft(asked: str | dict[str, Any]) -> dict[str, Any]:
    try:
        return aircraft_named(asked) if isinstance(asked, str) else asked
    except InputError as error:
        raise FieldError("aircraft", str(error)) from None
