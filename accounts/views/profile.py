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


@require_http_methods(["GET", "HEAD", "POST"])
@for_users
def profile(request: HttpRequest, user: User) -> HttpResponse:
    form = ProfileForm(request.POST if request.method == "POST" else None, instance=user)
    if form.is_valid():
        form.save()
        messages.success(request, "Your details are saved.")
        return redirect("accounts:profile")
    return render(request, "accounts/profile.html", {"form": form})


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
