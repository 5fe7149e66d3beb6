"""Each service's address, limits and way of being asked, as its own documentation gives them."""

import json
import math
import time
from dataclasses import dataclass
from datetime import timedelta
from importlib.metadata import version
from typing import Any

import httpx
from django.conf import settings
from django.utils import timezone

from airtraffic.models import Collector
from core.geo.geodesy import WGS84
from core.geo.regions import Box
from core.quantities.units import NAUTICAL_MILE_M
from core.web.tls import tls_context

Service = Collector.Service


@dataclass(frozen=True)
class Provider:
    address: str
    origin: str
    licence: str


PROVIDERS = {
    Service.ADSB_LOL: Provider("https://api.adsb.lol", "adsb.lol", "Open Database License 1.0"),
    Service.OPENSKY: Provider(
        "https://opensky-network.org/api",
        "The OpenSky Network",
        "The OpenSky Network's terms of use: non-commercial",
    ),
    Service.RECEIVER: Provider("", "A local receiver", ""),
}
OPENSKY_TOKEN_ADDRESS = (
    "https://auth.opensky-network.org/auth/realms/opensky-network/protocol/openid-connect/token"
)
OPENSKY_DAILY_CREDITS = {False: 400, True: 4000}  # by whether there is an account
ADSB_LOL_MAX_RADIUS_NMI = 250
TIMEOUT_S = 20
MAX_ANSWER_BYTES = 30_000_000


class PollError(Exception):
    def __init__(self, message: str, status: int = 0, retry_after_s: float = 0) -> None:
        super().__init__(message)
        self.status, self.retry_after_s = status, retry_after_s


def opensky_credits(box: Box) -> int:
    """What one poll costs: from 1 to 4 a request, by its area in square degrees."""
    areas = ((half.north - half.south) * half.width_deg for half in box.halves)
    return sum(1 + sum(area > limit for limit in (25, 100, 400)) for area in areas)


def circle_around(box: Box) -> tuple[float, float, int]:
    """A latitude, a longitude and a radius in nautical miles."""
    latitude, longitude = box.centre
    corners = ((box.west, side) for side in (box.south, box.north))
    metres = max(WGS84.inv(longitude, latitude, *corner)[2] for corner in corners)
    return latitude, longitude, math.ceil(metres / NAUTICAL_MILE_M)


def fetch_poll(collector: Collector) -> list[Any]:
    """The JSON of each request that one poll takes."""
    box, base = Box(**collector.box), collector.address.rstrip("/")
    if collector.service == Service.RECEIVER:
        return [_json("GET", collector.address)]
    if not settings.DOWNLOADS_ARE_ON:  # a receiver is the site's own, and no download
        raise PollError("Downloads are switched off on this site.")
    if collector.service == Service.ADSB_LOL:
        return [_json("GET", "{}/v2/point/{:.5f}/{:.5f}/{}".format(base, *circle_around(box)))]
    return [_opensky_states(collector, f"{base}/states/all", half) for half in box.halves]


def _opensky_states(collector: Collector, url: str, box: Box) -> Any:
    query = {
        "lamin": box.south,
        "lomin": box.west,
        "lamax": box.north,
        "lomax": box.east,
        "extended": 1,
    }
    if not collector.client_id:
        return _json("GET", url, params=query)
    if not collector.client_secret:
        raise PollError(
            "The client secret cannot be read, as the site's key has changed. Enter it again."
        )
    if collector.token and collector.token_expires and collector.token_expires > timezone.now():
        try:
            return _json("GET", url, params=query, headers=_bearer(collector.token))
        except PollError as error:
            if error.status != 401:  # which is how it says that a token has lapsed early
                raise
    _renew_token(collector)
    return _json("GET", url, params=query, headers=_bearer(collector.token))


def _bearer(token: str) -> dict[str, str]:
    return {"Authorization": f"Bearer {token}"}


def _renew_token(collector: Collector) -> None:
    credentials = {"client_id": collector.client_id, "client_secret": collector.client_secret}
    answer = _json(
        "POST", collector.token_address, data={"grant_type": "client_credentials", **credentials}
    )
    try:
        token, lifetime_s = (
            answer["access_token"],
            min(float(answer.get("expires_in", 1800)), 86_400),
        )
        if not (token.isascii() and token.isprintable()):
            raise ValueError
    except (LookupError, TypeError, ValueError, AttributeError):
        raise PollError("The login service gave no token.") from None
    collector.token = token
    collector.token_expires = timezone.now() + timedelta(seconds=lifetime_s - 60)


def _json(method: str, url: str, headers: dict[str, str] | None = None, **content: Any) -> Any:
    """Redirects are not followed, so only the address that an administrator set is ever asked."""
    headers = {"User-Agent": f"uasrisk/{version('uasrisk')}", **(headers or {})}
    body, deadline = bytearray(), time.monotonic() + TIMEOUT_S
    try:
        with httpx.stream(
            method, url, headers=headers, timeout=TIMEOUT_S, verify=tls_context(), **content
        ) as response:
            if response.status_code != 200:
                raise _refusal(response)
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > MAX_ANSWER_BYTES or time.monotonic() > deadline:
                    raise PollError("The answer was too large or too slow.")
        return json.loads(body)
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise PollError(f"The service could not be reached ({type(error).__name__}).") from None
    except (ValueError, RecursionError):
        raise PollError("The answer was not JSON.") from None


def _refusal(response: httpx.Response) -> PollError:
    status, headers = response.status_code, response.headers
    wait = headers.get("X-Rate-Limit-Retry-After-Seconds") or headers.get("Retry-After", "")
    retry_after_s = int(wait) if wait.isdecimal() and len(wait) < 8 else 0
    if status == 429:
        return PollError("The service asked for fewer requests (429).", status, retry_after_s or 60)
    if status in (401, 403):
        return PollError(
            f"The service refused access ({status}). Check any credentials.", status, 600
        )
    return PollError(f"The service answered with status {status}.", status, retry_after_s)
