"""One-time links: to create the first administrator, and to choose a new password."""

import secrets

from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

from accounts.keys import digest
from accounts.models import SetupToken, User


@transaction.atomic
def new_setup_path() -> str | None:
    """A fresh set-up link, which voids the last; or None once the site has an administrator."""
    SetupToken.objects.all().delete()
    if User.objects.filter(is_administrator=True).exists():
        return None
    token = secrets.token_urlsafe(32)
    SetupToken.objects.create(digest=digest(token))
    return reverse("accounts:setup", args=[token])


def setup_tokens_matching(token: str) -> QuerySet[SetupToken]:
    return SetupToken.objects.filter(digest=digest(token))


def password_reset_path(user: User) -> str:
    user_id = urlsafe_base64_encode(force_bytes(user.pk))
    return reverse("accounts:reset", args=[user_id, default_token_generator.make_token(user)])
