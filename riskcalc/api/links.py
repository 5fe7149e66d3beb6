"""Share links: the owner's, and the revision behind one."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from ninja import Query, Router, Schema, Status
from pydantic import BaseModel, Field

from core.errors import FieldError
from core.web.responses import absolute_url
from riskcalc.api.base import REFUSALS, Page, Paging, caller, read_body, takes
from riskcalc.models import Revision, ShareLink
from riskcalc.results import Result
from riskcalc.views.access import links_to, own_assessment, own_link, working_link
from riskcalc.views.reports import download_report
from riskcalc.views.sharing import make_link

router = Router(tags=["Share links"], by_alias=True)
NO_NUL = r"^[^\x00]*$"


class LinkIn(BaseModel, extra="forbid"):
    number: int = Field(ge=1, le=10**9, description="of the revision")
    label: str = Field("", max_length=100, pattern=NO_NUL, description="who it is for")
    days: int | None = Field(None, ge=1, le=365, description="until it expires, or null for never")


class LinkOut(Schema):
    id: int
    number: int
    label: str
    token: str
    url: str
    created: datetime
    expires: datetime | None
    revoked: datetime | None


class SharedRevision(Schema):
    number: int
    saved: datetime
    model_version: str
    prepared_by: str
    document: dict[str, Any]
    result: Result


@router.get("/assessments/{uuid:assessment_id}/links", response={200: Page[LinkOut], **REFUSALS})
def list_links(request: HttpRequest, assessment_id: UUID, paging: Query[Paging]) -> Any:
    links = links_to(own_assessment(request, assessment_id))
    return paging.of(links, lambda link: _described(request, link))


@router.post(
    "/assessments/{uuid:assessment_id}/links",
    response={201: LinkOut, **REFUSALS},
    openapi_extra=takes(LinkIn.model_json_schema(), {"number": 1, "days": 30}),
)
def create_link(request: HttpRequest, assessment_id: UUID) -> Any:
    """A reviewer keeps each revision that they comment or decide on, whatever you do later."""
    assessment = own_assessment(request, assessment_id)
    sent = read_body(request, LinkIn)
    if not (revision := assessment.revisions.filter(number=sent.number).first()):
        raise FieldError("number", f"The latest revision is {assessment.latest_number}.")
    link = make_link(caller(request), revision, sent.label.strip(), sent.days)
    return Status(201, _described(request, link))


@router.delete(
    "/assessments/{uuid:assessment_id}/links/{int:link_id}", response={204: None, **REFUSALS}
)
def revoke_link(request: HttpRequest, assessment_id: UUID, link_id: int) -> Any:
    own_link(request, assessment_id, link_id).revoke()
    return Status(204, None)


@router.get("/shared/{slug:token}", response={200: SharedRevision, **REFUSALS})
def get_shared(request: HttpRequest, token: str) -> Any:
    """The token is the last part of a link's address."""
    return as_shared(working_link(token).revision)


@router.get("/shared/{slug:token}/report.{slug:kind}", response={200: None, **REFUSALS})
def get_shared_report(
    request: HttpRequest, token: str, kind: Literal["pdf", "xlsx", "csv"]
) -> HttpResponse:
    """The file itself, and not JSON."""
    return download_report(request, working_link(token).revision, kind)


def as_shared(revision: Revision) -> dict[str, Any]:
    fields = {name: getattr(revision, name) for name in SharedRevision.model_fields}
    return fields | {"document": revision.document_json}


def _described(request: HttpRequest, link: ShareLink) -> dict[str, Any]:
    made = {"number": link.revision.number, "url": absolute_url(request, link.get_absolute_url())}
    return {name: getattr(link, name) for name in LinkOut.model_fields if name not in made} | made
