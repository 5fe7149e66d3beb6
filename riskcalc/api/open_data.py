"""The sources of open data, and getting what a flight needs of them."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest
from ninja import Router, Schema, Status
from pydantic import Field

from geodata.sources.offers import Offer, State
from geodata.sources.source import Kind
from geodata.sources.status import SourceStatus, statuses
from riskcalc.api.base import REFUSALS, caller, read_body, takes
from riskcalc.api.planning import EXAMPLE, PlanIn, document_asked_for
from riskcalc.planning.open_data import KINDS, SOURCES
from riskcalc.views.open_data import CHECKS, described, offered

router = Router(tags=["Open data"])


class FetchIn(PlanIn):
    keys: list[Kind] | None = Field(None, description="the kinds of data to get: all")


class OfferOut(Schema):
    key: Kind
    title: str
    state: State
    note: str
    size: str
    size_bytes: int = Field(description="about how much would be downloaded")
    is_large: bool
    job: UUID | None = Field(description="to follow, cancel or resume under /jobs")


class Offers(Schema):
    sources: list[OfferOut]


class Statuses(Schema):
    sources: list[SourceStatus]


@router.get("/sources", response={200: Statuses, **REFUSALS})
def list_sources(request: HttpRequest) -> Any:
    return {"sources": statuses(SOURCES)}


@router.post("/sources/check", response={200: Statuses, **REFUSALS})
def check_sources(request: HttpRequest) -> Any:
    """Makes one small request of each source that is on."""
    CHECKS.count(caller(request).pk)
    return {"sources": statuses(SOURCES, checks=True)}


@router.post(
    "/plan/data",
    response={200: Offers, **REFUSALS},
    openapi_extra=takes(PlanIn.model_json_schema(), EXAMPLE),
)
def offer_data(request: HttpRequest) -> Any:
    """What the site holds for a flight, and how much it would download. Starts nothing."""
    document = document_asked_for(request, read_body(request, PlanIn))
    return _listed(offered(request, document, ()))


@router.post(
    "/plan/fetch",
    response={202: Offers, **REFUSALS},
    openapi_extra=takes(FetchIn.model_json_schema(), EXAMPLE | {"keys": ["population"]}),
)
def fetch_data(request: HttpRequest) -> Any:
    """Starts or resumes a job for each source. When they have ended, plan the flight again."""
    asked = read_body(request, FetchIn)
    kinds = KINDS if asked.keys is None else asked.keys
    return Status(202, _listed(offered(request, document_asked_for(request, asked), kinds)))


def _listed(offers: list[Offer]) -> dict[str, Any]:
    return {
        "sources": [
            described(each) | {"size_bytes": each.size_bytes, "job": each.job and each.job.pk}
            for each in offers
        ]
    }
