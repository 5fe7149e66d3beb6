from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from core.throttle import TooManyRequestsError
from core.views import refusal

# Checked before the body is read, as Django would store an upload of any size first.
MAX_REQUEST_BYTES = 21_000_000


class RefusalMiddleware:
    """Answer requests beyond a limit of size or rate with the reason."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > MAX_REQUEST_BYTES:
            return refusal(request, 413, "Too large", "An upload can be 20 MB at most.")
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, TooManyRequestsError):
            return None
        response = refusal(request, 429, "Please wait", str(error))
        response["Retry-After"] = error.retry_after_s
        return response
