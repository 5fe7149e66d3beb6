"""The only ways that a view reaches an assessment: as its owner, by a link or in a review.

Everyone else gets the same 404 as for one that does not exist, administrators included.
"""

from datetime import timedelta
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.guests import current_owner, ensure_owner
from accounts.models import User
from core.quotas import check_quota
from core.web.throttle import RateLimit
from riskcalc.models import Assessment, Draft, KeptRevision, Review, Revision, ShareLink

ADDITIONS = RateLimit("saves", 300, timedelta(minutes=1))


def own_assessments(request: HttpRequest) -> QuerySet[Assessment]:
    """Deleted ones too."""
    owner = current_owner(request)
    return owner.assessments.all() if owner else Assessment.objects.none()


def own_drafts(request: HttpRequest) -> QuerySet[Draft]:
    owner = current_owner(request)
    return owner.drafts.all() if owner else Draft.objects.none()


def own_assessment(request: HttpRequest, assessment_id: UUID) -> Assessment:
    return get_object_or_404(own_assessments(request), pk=assessment_id, deleted=None)


def own_revision(request: HttpRequest, assessment_id: UUID, number: int) -> Revision:
    return get_object_or_404(own_assessment(request, assessment_id).revisions, number=number)


def working_link(token: str) -> ShareLink:
    return get_object_or_404(ShareLink.objects.working(), token=token)


def own_review(user: User, review_id: UUID) -> Review:
    """The review, if the user is its reviewer or the assessment's owner."""
    return get_object_or_404(Review.objects.of(user), pk=review_id)


def own_link(request: HttpRequest, assessment_id: UUID, link_id: int) -> ShareLink:
    return get_object_or_404(links_to(own_assessment(request, assessment_id)), pk=link_id)


def links_to(assessment: Assessment) -> QuerySet[ShareLink]:
    links = ShareLink.objects.filter(revision__assessment=assessment).select_related("revision")
    return links.defer("revision__document_json", "revision__result_json")


def kept_revision(user: User, review_id: UUID, number: int) -> Revision:
    kept: KeptRevision = get_object_or_404(own_review(user, review_id).kept, number=number)
    return kept.as_reviewed()


def revisions_in(review: Review, is_owner: bool) -> QuerySet[Revision]:
    """Those that its trail names. Without a link, a reviewer reads only those that they keep."""
    named = review.entries if is_owner or review.open_link else review.kept
    return review.assessment.revisions.filter(number__in=named.values("number"))


def adding_owner(request: HttpRequest) -> User:
    """The owner of something that is about to be stored, held to the rate limit and the quota."""
    owner = counted_owner(request)
    check_quota(owner)
    return owner


def counted_owner(request: HttpRequest) -> User:
    """As `adding_owner`, where the writing follows at once and checks the quota itself."""
    owner = ensure_owner(request)
    ADDITIONS.count(owner.pk)
    return owner
