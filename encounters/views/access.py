"""Access to a collection: as its owner, or by its share link."""

from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse

from accounts.guests import current_owner
from core.web.throttle import RateLimit
from encounters.models import Collection

QUERIES = RateLimit("views of encounter reports", 300, timedelta(minutes=1))
CHANGES = RateLimit("changes to encounter reports", 300, timedelta(minutes=1))


@dataclass(frozen=True)
class CollectionAccess:
    collection: Collection
    url: str  # the prefix of its pages' addresses
    can_edit: bool


def own_collection(request: HttpRequest, collection_id: UUID) -> Collection:
    """Anyone else's gets a 404."""
    if request.method == "POST" and request.user.is_authenticated:
        CHANGES.count(request.user.pk)
    return get_object_or_404(Collection, pk=collection_id, owner=current_owner(request))


def as_owner(collection: Collection) -> CollectionAccess:
    return CollectionAccess(collection, collection.get_absolute_url(), can_edit=True)


def collection_access(
    request: HttpRequest, collection_id: UUID | None = None, token: str = ""
) -> CollectionAccess:
    if collection_id:
        return as_owner(own_collection(request, collection_id))
    collection = get_object_or_404(Collection, token=token)
    return CollectionAccess(collection, reverse("encounters:shared", args=[token]), can_edit=False)
