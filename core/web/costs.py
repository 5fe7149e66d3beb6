"""Limit requests by what they cost, so that no visitor can hold every web process.

Two limits hold across processes: a budget of processor time, and a few turns for the requests
that are known to be costly. Each visitor has their own. The guests of one network also share a
larger one, as a guest can always drop the cookie. Processor time does not grow with the machine's
load, and the first part of each request is free, so a crowd of ordinary users spends nothing.
"""

import hashlib
import ipaddress
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import timedelta

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.http import HttpRequest
from django.utils.module_loading import import_string

from core.web.throttle import RateLimit, TooManyRequestsError, client_address

FREE_MS = 250
SLOW_MS = 3000
LARGE_BODY_BYTES = 500_000
RETRY_AFTER_S = 2
_MINUTE = timedelta(minutes=1)


@dataclass(frozen=True)
class Allowance:
    budget_ms: RateLimit
    turns: int  # costly requests at once


# All of one core: whoever waits for each answer before asking again cannot spend it.
VISITOR = Allowance(RateLimit("long calculations", 60_000, _MINUTE), turns=2)
# Fewer turns than a web process has threads.
NETWORK = Allowance(RateLimit("long calculations from your network", 90_000, _MINUTE), turns=3)
# After one slow request, the visitor's next ones to that route are taken to be costly.
SLOW_ROUTES = RateLimit("slow requests", 1, timedelta(minutes=10))


@dataclass
class _Bill:
    """What one request is charged to, and the advisory locks that are its turns."""

    payers: list[tuple[Allowance, str]]
    route: str
    locks: list[int] = field(default_factory=list)


@contextmanager
def metered(request: HttpRequest) -> Iterator[None]:
    """Around a whole request. If it was admitted, end its turn and charge its time."""
    start_s = time.thread_time()
    try:
        yield
    finally:
        if bill := _bill_of(request):
            _end_turn(bill)
            with suppress(DatabaseError):  # an answer that is ready is still sent
                _charge(bill, round(1000 * (time.thread_time() - start_s)))


def admit(request: HttpRequest) -> None:
    """Raise if the visitor must wait. Call it once it is known who they are."""
    payers = _payers(request)
    for allowance, payer in payers:
        allowance.budget_ms.check(payer)
    route = request.resolver_match.route if request.resolver_match else ""
    request.cost_bill = bill = _Bill(payers, f"{payers[0][1]} {route}")  # type: ignore[attr-defined]
    length = request.headers.get("Content-Length", "")
    if (length.isdecimal() and int(length) > LARGE_BODY_BYTES) or not SLOW_ROUTES.left(bill.route):
        take_turn(request)


def take_turn(request: HttpRequest) -> None:
    """For a request that is about to do costly work. Waiting would hold a thread, so it raises."""
    bill = _bill_of(request)
    if bill is None or bill.locks:
        return
    for allowance, payer in bill.payers:
        turns = (_lock_key(allowance, payer, turn) for turn in range(allowance.turns))
        if (lock := next(filter(_try_lock, turns), None)) is None:
            raise TooManyRequestsError(f"{allowance.budget_ms.what} at once", RETRY_AFTER_S)
        bill.locks.append(lock)


def _bill_of(request: HttpRequest) -> _Bill | None:
    return getattr(request, "cost_bill", None)


def _payers(request: HttpRequest) -> list[tuple[Allowance, str]]:
    owner, network = import_string(settings.CURRENT_OWNER)(request), _network(request)
    own = (VISITOR, str(owner.pk) if owner else network)
    return [own] if owner and not owner.is_guest else [own, (NETWORK, network)]


def _network(request: HttpRequest) -> str:
    """One household or machine has a whole /64 of IPv6."""
    address = client_address(request)
    with suppress(ValueError):
        if not ipaddress.IPv6Address(address).ipv4_mapped:
            return str(ipaddress.IPv6Network((address, 64), strict=False))
    return address


def _charge(bill: _Bill, spent_ms: int) -> None:
    if spent_ms > FREE_MS:
        for allowance, payer in bill.payers:
            allowance.budget_ms.add(payer, spent_ms - FREE_MS)
    if spent_ms > SLOW_MS:
        SLOW_ROUTES.add(bill.route)


def _lock_key(allowance: Allowance, payer: str, turn: int) -> int:
    digest = hashlib.sha256(f"{allowance.budget_ms.what}\n{payer}\n{turn}".encode()).digest()
    return int.from_bytes(digest[:8], signed=True)


def _try_lock(key: int) -> bool:
    """PostgreSQL frees the lock of a process that dies."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [key])
        return bool(cursor.fetchone()[0])


def _end_turn(bill: _Bill) -> None:
    try:
        for key in bill.locks:
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [key])
    except DatabaseError:
        connection.close()  # which frees them too
