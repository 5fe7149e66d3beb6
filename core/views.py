"""Answers that any app may need."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render


def refusal(request: HttpRequest, status: int, title: str, message: str) -> HttpResponse:
    """Say why a request was refused: to a script as JSON, to a person as a page."""
    if request.content_type == "application/json":
        return JsonResponse({"error": message}, status=status)
    return render(request, "refusal.html", {"title": title, "message": message}, status=status)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = "This page is out of date, or cookies are blocked. Reload it and try again."
    return refusal(request, 403, "That could not be sent", message)


def absolute_url(request: HttpRequest, path: str) -> str:
    """An address fit to send to someone else."""
    return settings.SITE_URL + path if settings.SITE_URL else request.build_absolute_uri(path)
