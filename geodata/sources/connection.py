"""One request to a publisher, with its redirects and its retries."""

import re
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from typing import TypeVar

import httpx
from django.conf import settings

from core.web.tls import tls_context
from geodata.sources.errors import AbsentError, DownloadError, TransientError, UnreachableError
from geodata.sources.publisher import Publisher

T = TypeVar("T")

TIMEOUT_S = 30
CONNECT_TIMEOUT_S = 10
LONGEST_WAIT_S = 120
MOST_REDIRECTS = 5
_CONTENT_RANGE = re.compile(r"bytes (\d{1,15})-(\d{1,15})/(\d{1,15})")


class Connection:
    def __init__(self, publisher: Publisher, timeout_s: float) -> None:
        self._publisher = publisher
        self._client = httpx.Client(
            headers={"User-Agent": f"uasrisk/{version('uasrisk')}", "Accept-Encoding": "identity"},
            timeout=httpx.Timeout(timeout_s, connect=min(timeout_s, CONNECT_TIMEOUT_S)),
            verify=tls_context(),
        )
        self._redirects: dict[str, httpx.URL] = {}  # so that many ranges cost one redirect

    def close(self) -> None:
        self._client.close()

    @contextmanager
    def get(self, url: str, headers: dict[str, str]) -> Iterator[httpx.Response]:
        """A reply of 200 or 206, whose body is still to be read."""
        host = self._publisher.host
        try:
            with closing(self._reply(url, headers)) as reply:
                if reply.status_code not in (200, 206):
                    raise _refusal(host, reply)
                yield reply
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError):
            raise UnreachableError(f"{host} cannot be reached. Is this server offline?") from None
        except httpx.TimeoutException:
            raise TransientError(f"{host} stopped answering. Try later.") from None
        except httpx.HTTPError:
            raise TransientError(f"{host} broke off its reply. Try later.") from None
        except httpx.InvalidURL:
            raise DownloadError(f"{host} gave an address that is malformed.") from None

    def _reply(self, url: str, headers: dict[str, str]) -> httpx.Response:
        if signed := self._redirects.pop(url, None):
            reply = self._send(signed, headers)
            if reply.is_success:
                self._redirects[url] = signed
                return reply
            if reply.status_code == 429:
                return reply
            reply.close()  # the signature may have expired, so ask for another
        address = httpx.URL(url)
        for hop in range(MOST_REDIRECTS + 1):
            reply = self._send(address, headers)
            if not reply.has_redirect_location:
                if hop:
                    self._redirects[url] = address
                return reply
            reply.close()
            address = address.join(reply.headers["Location"])
        raise DownloadError(f"{self._publisher.host} redirects without end.")

    def _send(self, url: httpx.URL, headers: dict[str, str]) -> httpx.Response:
        if not self._publisher.serves(url.scheme, url.host):
            raise DownloadError(
                f"{self._publisher.host} pointed to {url.scheme}://{url.host[:100]}, which is not "
                "one of its own addresses. It was not followed."
            )
        request = self._client.build_request("GET", url, headers=headers)
        return self._client.send(request, stream=True)


def content_range(reply: httpx.Response) -> tuple[int, int, int]:
    """The first byte of a 206, the byte after its last, and the size of the whole file."""
    if match := _CONTENT_RANGE.fullmatch(reply.headers.get("Content-Range", "")):
        return int(match[1]), int(match[2]) + 1, int(match[3])
    raise DownloadError(f"{reply.url.host} sent a part of a file, and did not say which.")


def content_length(reply: httpx.Response) -> int | None:
    text = reply.headers.get("Content-Length", "")
    return int(text) if text.isdecimal() and "Content-Encoding" not in reply.headers else None


def with_back_off(attempt: Callable[[], T], tries: int, keep_alive: Callable[[], None]) -> T:
    """Each wait is twice the last, or as long as the publisher asks."""
    for failures in range(tries - 1):
        try:
            return attempt()
        except TransientError as error:
            is_offline = isinstance(error, UnreachableError) and failures > 0
            if is_offline or error.wait_s > LONGEST_WAIT_S:
                raise
            _wait(max(error.wait_s, settings.DOWNLOAD_FIRST_WAIT_S * 2**failures), keep_alive)
    return attempt()


def _wait(seconds: float, keep_alive: Callable[[], None]) -> None:
    end = time.monotonic() + seconds
    while (left_s := end - time.monotonic()) > 0:
        keep_alive()
        time.sleep(min(left_s, 0.5))


def _refusal(host: str, reply: httpx.Response) -> DownloadError:
    status, wait_s = reply.status_code, _retry_after_s(reply.headers.get("Retry-After", ""))
    if status in (404, 410):
        return AbsentError(f"{host} has no such file ({status}).", status)
    if status == 429 or (status == 403 and wait_s):  # GitHub throttles with either
        when = f"in {wait_s / 60:.0f} minutes" if wait_s > LONGEST_WAIT_S else "later"
        message = f"{host} asked for fewer requests ({status}). Try {when}."
        return TransientError(message, status, wait_s)
    if status >= 500 or status == 408:
        return TransientError(f"{host} answered {status}. Try later.", status, wait_s)
    return DownloadError(f"{host} answered {status}.", status)


def _retry_after_s(text: str) -> float:
    """The header holds seconds or a date."""
    if text.isdecimal():
        return float(text[:9])
    try:
        return max(parsedate_to_datetime(text).timestamp() - time.time(), 0)
    except ValueError:
        return 0
