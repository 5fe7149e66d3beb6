import logging
from collections.abc import Callable
from typing import TypeVar

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse

from core.quotas import QuotaError
from core.web import costs
from core.web.responses import outage, refusal
from core.web.throttle import TooManyRequestsError

logger = logging.getLogger(__name__)

# Checked before the body is read, as Django would store an upload of any size first.
UPLOAD_BYTES = 20_000_000
LARGE_UPLOAD_BYTES = 2**30
_WRAPPING_BYTES = 1_000_000
# Anyone can still log in and follow their jobs. The API admits a caller once it has read the key.
_NOT_ADMITTED_HERE = ("accounts", "jobs", "api")
_LONGEST_REFRESH_S = 60

ViewT = TypeVar("ViewT")


def takes_large_uploads(view: ViewT, checks_keys: bool = False) -> ViewT:
    """Raise a view's upload limit for logged-in users, or for all if it checks an API key first."""
    view.allows_large_upload = lambda request: checks_keys or request.user.is_authenticated  # type: ignore[attr-defined]
    return view


class RefusalMiddleware:
    """Answer requests beyond a limit of size, storage, rate or cost, or in an outage, with why."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with costs.metered(request):
            return self.get_response(request)

    def process_view(self, request: HttpRequest, view: object, *_: object) -> HttpResponse | None:
        is_large = hasattr(view, "allows_large_upload") and view.allows_large_upload(request)
        limit, in_words = (LARGE_UPLOAD_BYTES, "1 GB") if is_large else (UPLOAD_BYTES, "20 MB")
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > limit + _WRAPPING_BYTES:
            return refusal(request, 413, "Too large", f"An upload can be {in_words} at most.")
        try:
            if _may_be_costly(request):
                costs.admit(request)
        except (TooManyRequestsError, OperationalError, InterfaceError) as error:
            return self.process_exception(request, error)  # Django does so only for a view's
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, QuotaError):
            return refusal(request, 413, "Your storage is full", str(error))
        if isinstance(error, OperationalError | InterfaceError):
            logger.error("The database failed a request: %s", str(error).partition("\n")[0])
            return outage(request)
        if not isinstance(error, TooManyRequestsError):
            return None
        response = refusal(request, 429, "Please wait", str(error))
        response["Retry-After"] = error.retry_after_s
        if request.method == "GET" and error.retry_after_s <= _LONGEST_REFRESH_S:
            response["Refresh"] = error.retry_after_s  # the browser asks again by itself
        return response


def _may_be_costly(request: HttpRequest) -> bool:
    """Any request with a body, a query or a parameter in its path, so a new route counts too."""
    match = request.resolver_match
    if match is None or match.namespace in _NOT_ADMITTED_HERE:
        return False
    return bool(request.method == "POST" or match.kwargs or request.GET)
