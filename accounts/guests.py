"""Who owns the work done in a request: the user who is logged in, or the browser's guest."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from accounts.models import User
from core.web.throttle import RateLimit, client_address

SESSION_KEY = "guest"
NEW_GUESTS = RateLimit("new guests from your network", 600, timedelta(hours=1))


def current_owner(request: HttpRequest) -> User | None:
    """None for a visitor who has stored nothing yet."""
    if isinstance(request.user, User):
        return request.user
    guest = _guest_of(request)
    if guest and guest.last_seen < timezone.now() - timedelta(days=1):
        guest.last_seen = timezone.now()
        User.objects.filter(pk=guest.pk).update(last_seen=guest.last_seen)
        request.session.modified = True  # which renews the cookie
    return guest


def visitor_key(request: HttpRequest) -> object:
    """Who a rate limit counts against."""
    owner = current_owner(request)
    return owner.pk if owner else client_address(request)


def ensure_owner(request: HttpRequest) -> User:
    owner = current_owner(request)
    if owner is None:
        NEW_GUESTS.count(client_address(request))
        owner = User.objects.create_guest()
        request.session[SESSION_KEY] = owner.pk
    return owner


def adopt_guest(request: HttpRequest, user: User, **_: object) -> None:
    """On login, give the account the guest's rows in every model that has an `owner` field."""
    guest = _guest(request.session.pop(SESSION_KEY, None))
    if guest is None:
        return
    with transaction.atomic():
        for relation in User._meta.related_objects:
            if relation.field.name == "owner":
                getattr(guest, str(relation.get_accessor_name())).update(owner=user)
        guest.delete()


def forget_abandoned_guests() -> int:
    """Delete guests whose cookie has expired, as nobody can reach their work again."""
    cutoff = timezone.now() - timedelta(days=1, seconds=settings.SESSION_COOKIE_AGE)
    guests = list(User.objects.filter(email=None, last_seen__lt=cutoff))
    for guest in guests:  # one by one, as Django loads all that it deletes
        guest.delete()
    return len(guests)


def _guest_of(request: HttpRequest) -> User | None:
    """Many parts of one request ask, and the database is asked once."""
    pk, known = request.session.get(SESSION_KEY), getattr(request, "guest", None)
    if known is None or known.pk != pk:
        request.guest = known = _guest(pk)  # type: ignore[attr-defined]
    return known


def _guest(pk: int | None) -> User | None:
    return User.objects.filter(pk=pk, email__isnull=True).first() if pk else None
