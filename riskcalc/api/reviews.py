"""Reviews, for each of their two sides."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from ninja import Query, Router, Schema, Status
from pydantic import BaseModel, Field

from accounts.models import User
from core.errors import FieldError
from riskcalc.api.base import REFUSALS, Page, Paging, Refusal, caller, read_body, takes
from riskcalc.api.links import SharedRevision, as_shared
from riskcalc.models import Review, Revision
from riskcalc.review import trail
from riskcalc.review.forms import LONGEST_TEXT, OWNERS_KINDS, REVIEWERS_KINDS, EntryForm
from riskcalc.review.record import ENTRY_FIELDS
from riskcalc.revisions import StaleSaveError
from riskcalc.views.access import kept_revision, own_review, working_link
from riskcalc.views.kept import download_record
from riskcalc.views.reports import download_report
from riskcalc.views.reviews import OWN_WORK

router = Router(tags=["Reviews"], by_alias=True)
Kind = Literal["comment", "changes", "accepted", "sent"]
NEEDS_LOGIN = "This site requires a second factor of you, so a key cannot accept. Use the page."


class _EntryIn(BaseModel, extra="forbid"):
    text: str = Field("", max_length=LONGEST_TEXT)
    about: str = Field(
        "",
        max_length=200,
        description="an input's path, as `uas.0.failure_rate`, or `result.verdict`",
    )


class ReviewerEntryIn(_EntryIn):
    kind: Literal["comment", "changes", "accepted"]


class OwnerEntryIn(_EntryIn):
    kind: Literal["comment", "sent"]
    number: int | None = Field(None, description="to send: the latest revision, as you know it")


class EntryOut(Schema):
    kind: Kind
    number: int
    about: str
    text: str
    is_by_owner: bool
    name: str
    organisation: str
    is_verified: bool
    confirmed_domain: str
    is_by_key: bool
    created: datetime


class Step(Schema):
    kind: Kind
    number: int


class ReviewBrief(Schema):
    id: UUID
    name: str
    role: Literal["owner", "reviewer"]
    assessment_id: UUID | None = Field(description="for its owner alone")
    last_step: Step | None = Field(description="the latest entry that is more than a comment")
    is_new: bool
    changed: datetime


class ReviewOut(ReviewBrief):
    token: str | None = Field(description="of the link to the revision under review, if it works")
    kept: list[int] = Field(description="the revisions that the reviewer keeps")
    entries: list[EntryOut]


@router.post(
    "/shared/{slug:token}/review",
    response={201: ReviewOut, 403: Refusal, **REFUSALS},
    openapi_extra=takes(ReviewerEntryIn.model_json_schema(), {"kind": "comment", "text": "Why?"}),
)
def write_review(request: HttpRequest, token: str) -> Any:
    """Comment on the link's revision, ask for changes or accept it. You then keep it."""
    link, user = working_link(token), caller(request)
    if link.revision.assessment.owner == user:
        return Status(403, {"error": OWN_WORK})
    sent = read_body(request, ReviewerEntryIn)
    # A key is one secret, and an acceptance is what the second factor is there to protect.
    if sent.kind == "accepted" and user.must_have_factor:
        return Status(403, {"error": NEEDS_LOGIN})
    text, about = _checked(sent, link.revision, REVIEWERS_KINDS)
    review = trail.add_as_reviewer(link, user, sent.kind, text, about, is_by_key=True)
    return Status(201, _whole(review, user))


@router.get("/reviews", response={200: Page[ReviewBrief], **REFUSALS})
def list_reviews(request: HttpRequest, paging: Query[Paging]) -> Any:
    """Those of your assessments, and those that you write."""
    user = caller(request)
    reviews = Review.objects.of(user).prefetch_related("entries")
    return paging.of(reviews, lambda review: _brief(review, user))


@router.get("/reviews/{uuid:review_id}", response={200: ReviewOut, **REFUSALS})
def get_review(request: HttpRequest, review_id: UUID) -> Any:
    """It stays new until you open its page, so that a script hides nothing from you."""
    return _whole(own_review(caller(request), review_id), caller(request))


@router.post(
    "/reviews/{uuid:review_id}/entries",
    response={201: ReviewOut, 403: Refusal, **REFUSALS},
    openapi_extra=takes(
        OwnerEntryIn.model_json_schema(), {"kind": "comment", "text": "It is logged."}
    ),
)
def answer_review(request: HttpRequest, review_id: UUID) -> Any:
    """As the owner, comment, or send the latest revision. 409 if that is not `number`."""
    user = caller(request)
    review = own_review(user, review_id)
    if review.reviewer == user:
        return Status(403, {"error": "A reviewer writes by their link, to shared/TOKEN/review."})
    sent = read_body(request, OwnerEntryIn)
    text, about = _checked(sent, trail.link_of(review).revision, OWNERS_KINDS)
    if sent.kind == "comment":
        trail.answer(review, text, about, is_by_key=True)
    elif sent.number is None:
        raise FieldError("number", "This must be the number of the latest revision.")
    elif sent.number != review.assessment.latest_number:
        raise StaleSaveError(review.assessment)
    else:
        trail.send_revision(review, review.assessment.latest, text, is_by_key=True)
    return Status(201, _whole(review, user))


@router.get(
    "/reviews/{uuid:review_id}/revisions/{int:number}", response={200: SharedRevision, **REFUSALS}
)
def get_kept(request: HttpRequest, review_id: UUID, number: int) -> Any:
    """One that the reviewer keeps."""
    return as_shared(kept_revision(caller(request), review_id, number))


@router.get(
    "/reviews/{uuid:review_id}/revisions/{int:number}/report.{slug:kind}",
    response={200: None, **REFUSALS},
)
def get_kept_report(
    request: HttpRequest, review_id: UUID, number: int, kind: Literal["pdf", "xlsx", "csv"]
) -> HttpResponse:
    """The file itself, and not JSON."""
    return download_report(request, kept_revision(caller(request), review_id, number), kind)


@router.get("/reviews/{uuid:review_id}/record", response={200: None, **REFUSALS})
def get_record(request: HttpRequest, review_id: UUID, revision: int | None = None) -> HttpResponse:
    """The signed file of the trail and the kept revisions, or one of them. Save it unparsed."""
    user, number = caller(request), None if revision is None else str(revision)
    return download_record(user, own_review(user, review_id), number)


def _checked(sent: _EntryIn, revision: Revision, kinds: tuple[str, ...]) -> tuple[str, str]:
    """Its text and subject, by the page's own form."""
    form = EntryForm(sent.model_dump(), revision, kinds)
    for field, errors in form.errors.items():
        raise FieldError(field, str(errors[0]))
    return form.cleaned_data["text"], form.subject


def _brief(review: Review, user: User) -> dict[str, Any]:
    is_owner = review.reviewer_id != user.pk
    return {
        "id": review.pk,
        "name": review.name,
        "role": "owner" if is_owner else "reviewer",
        "assessment_id": review.assessment_id if is_owner else None,
        "last_step": review.last_step,
        "is_new": review.is_new_to_owner if is_owner else review.is_new_to_reviewer,
        "changed": review.changed,
    }


def _whole(review: Review, user: User) -> dict[str, Any]:
    return _brief(review, user) | {
        "token": link.token if (link := review.open_link) else None,
        "kept": [each.number for each in review.kept.all()],
        "entries": list(review.entries.values(*ENTRY_FIELDS)),
    }
