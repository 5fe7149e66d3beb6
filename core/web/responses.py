"""HTTP responses that any app may need."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from pydantic import ValidationError

from core.errors import FieldError, InputError
from core.files.json_text import parse_json


def refusal(request: HttpRequest, status: int, title: str, message: str) -> HttpResponse:
    """Say why a request was refused: to a script as JSON, to a person as a page."""
    if is_from_script(request):
        return JsonResponse({"error": message}, status=status)
    return render(request, "core/refusal.html", {"title": title, "message": message}, status=status)


def outage(request: HttpRequest) -> HttpResponse:
    """The 503 page. It is rendered without the request, whose user needs the database."""
    message = "The database is not answering. Try again in a minute."
    headers = {"Retry-After": "10"}
    if is_from_script(request):
        return JsonResponse({"error": message}, status=503, headers=headers)
    return HttpResponse(
        render_to_string("503.html", {"message": message}), status=503, headers=headers
    )


def is_from_script(request: HttpRequest) -> bool:
    is_json = "application/json" in (request.content_type, request.headers.get("Accept"))
    return is_json or request.path.startswith("/api/")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = "This page is out of date, or cookies are blocked. Reload it and try again."
    return refusal(request, 403, "That could not be sent", message)


def absolute_url(request: HttpRequest, path: str) -> str:
    """An address fit to send to someone else."""
    return settings.SITE_URL + path if settings.SITE_URL else request.build_absolute_uri(path)


def for_scripts(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Give a view the JSON object that a script posted, and answer bad input with its cause."""

    @require_POST
    @never_cache
    @wraps(view)
    def reading(request: HttpRequest, /, **kwargs: Any) -> HttpResponse:
        try:
            posted = parse_json(request.body.decode(errors="replace"))
            if not isinstance(posted, dict):
                raise InputError("The request must be a JSON object.")
            return view(request, posted, **kwargs)
        except ValidationError:
            return JsonResponse({"error": "The request arrived damaged."}, status=400)
        except InputError as error:
            field = error.field if isinstance(error, FieldError) else None
            return JsonResponse({"error": str(error), "field": field}, status=400)

    return reading


def download(content: str | bytes, content_type: str, name: str, ending: str) -> HttpResponse:
    stem = slugify(name, allow_unicode=True)[:60] or "download"
    disposition = str(content_disposition_header(True, stem + ending))
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})
