"""A user's own account."""

from django.contrib import messages
from django.contrib.auth import logout
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from accounts.access import for_users
from accounts.forms import DeleteAccountForm, ProfileForm
from accounts.models import User
from accounts.views.passwords import PASSWORD_CHECKS
from core.quotas import quota_bytes, usage


@require_http_methods(["GET", "HEAD", "POST"])
@for_users
def profile(request: HttpRequest, user: User) -> HttpResponse:
    form = ProfileForm(request.POST if request.method == "POST" else None, instance=user)
    if form.is_valid():
        if form.has_changed():
            if user.is_verified_reviewer:
                messages.warning(
                    request, "Ask an administrator to verify you again, under these details."
                )
            user.is_verified_reviewer = False
            user.save(update_fields=[*form.fields, "is_verified_reviewer"])
        messages.success(request, "Your details are saved.")
        return redirect("accounts:profile")
    used = usage(user)
    context = {"form": form, "usage": used, "used": sum(used.values()), "quota": quota_bytes(user)}
    return render(request, "accounts/profile.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@for_users
def delete_account(request: HttpRequest, user: User) -> HttpResponse:
    form = DeleteAccountForm(user, request.POST if request.method == "POST" else None)
    if form.is_bound:
        PASSWORD_CHECKS.count(user.pk)
    if form.is_valid():
        logout(request)
        user.delete()
        messages.success(request, "Your account and everything in it are deleted.")
        return redirect("riskcalc:home")
    return render(request, "accounts/delete.html", {"form": form})
