"""A user's API keys."""

import logging

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from accounts.access import for_users
from accounts.keys import new_key
from accounts.models import User
from core.errors import InputError

logger = logging.getLogger(__name__)


class KeyForm(forms.Form):
    name = forms.CharField(label="What it is for", max_length=100)


@require_http_methods(["GET", "HEAD", "POST"])
@for_users
def keys(request: HttpRequest, user: User) -> HttpResponse:
    form, key = KeyForm(request.POST or None), None
    if form.is_valid():
        try:
            key, form = new_key(user, form.cleaned_data["name"]), KeyForm()
            logger.info("User %s made an API key.", user.pk)
        except InputError as error:
            form.add_error("name", str(error))
    return render(
        request, "accounts/keys.html", {"form": form, "key": key, "keys": user.keys.all()}
    )


@require_POST
@for_users
def revoke(request: HttpRequest, user: User, key_id: int) -> HttpResponse:
    get_object_or_404(user.keys, pk=key_id).delete()
    logger.info("User %s revoked an API key.", user.pk)
    messages.success(request, "The key is revoked. It no longer works.")
    return redirect("accounts:keys")
