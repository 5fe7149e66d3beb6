"""Rate limits. The counts are in PostgreSQL, so that they hold across processes and restarts."""

import hashlib
import ipaddress
import math
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.db import connection
from django.http import HttpRequest
from django.utils import timezone

_COUNT = """
    INSERT INTO core_ratecount AS old (key, count, expires) VALUES (%(key)s, %(more)s, %(expires)s)
    ON CONFLICT (key) DO UPDATE SET
        count = CASE WHEN old.expires <= %(now)s THEN 0 ELSE old.count END + %(more)s,
        expires = CASE WHEN old.expires <= %(now)s THEN %(expires)s ELSE old.expires END
    RETURNING count, expires
"""
_USED = "SELECT count, expires FROM core_ratecount WHERE key = %s AND expires > %s"


class TooManyRequestsError(Exception):
    def __init__(self, what: str, retry_after_s: int) -> None:
        minutes = math.ceil(retry_after_s / 60)
        wait = f"{minutes} minutes" if minutes > 1 else "a minute"
        wait = "a few seconds" if retry_after_s <= 5 else wait
        super().__init__(f"There have been too many {what}. Try again in {wait}.")
        self.retry_after_s = retry_after_s


@dataclass(frozen=True)
class RateLimit:
    what: str  # in the plural, for the message
    allowed: int
    window: timedelta

    def count(self, client: object, more: int = 1) -> None:
        """Count more use by a client, and raise if that is too much."""
        count, expires = self.add(client, more)
        if count > self.allowed:
            raise self._refusal(expires)

    def add(self, client: object, more: int = 1) -> tuple[int, datetime]:
        """Count use that has already happened. Returns the window's total and its end."""
        now = timezone.now()
        key, end = self._key(client), now + self.window
        with connection.cursor() as cursor:
            cursor.execute(_COUNT, {"key": key, "more": more, "now": now, "expires": end})
            count, expires = cursor.fetchone()
        return count, expires

    def check(self, client: object) -> None:
        """Raise if the client has nothing left."""
        count, expires = self._used(client)
        if expires and count >= self.allowed:
            raise self._refusal(expires)

    def left(self, client: object) -> int:
        count, _ = self._used(client)
        return max(self.allowed - count, 0)

    def _used(self, client: object) -> tuple[int, datetime | None]:
        """Nearly every request asks, and the ORM would take longer than the query."""
        with connection.cursor() as cursor:
            cursor.execute(_USED, [self._key(client), timezone.now()])
            return cursor.fetchone() or (0, None)

    def _refusal(self, expires: datetime) -> TooManyRequestsError:
        wait_s = math.ceil((expires - timezone.now()).total_seconds())
        return TooManyRequestsError(self.what, max(wait_s, 1))

    def _key(self, client: object) -> str:
        return hashlib.sha256(f"{self.what}\n{client}".encode()).hexdigest()


def client_address(request: HttpRequest) -> str:
    """Anyone can send X-Forwarded-For, so only the entry that our own proxy added is believed."""
    if settings.BEHIND_PROXY:
        forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
        with suppress(ValueError):
            return str(ipaddress.ip_address(forwarded))
    return str(request.META.get("REMOTE_ADDR", ""))
