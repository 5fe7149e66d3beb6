"""Whether the database, the broker and a worker are up."""

from contextlib import suppress
from functools import cache

import redis
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from config.addresses import verified

_WORKER_KEY = "uasrisk:worker-heartbeat"
_WORKER_SILENCE_S = 10  # a worker beats every 2 s


@cache
def broker() -> redis.Redis:
    address = verified(settings.BROKER_ADDRESS)
    return redis.Redis.from_url(address, socket_connect_timeout=2, socket_timeout=2)


def note_worker_heartbeat(**_: object) -> None:
    with suppress(redis.RedisError):  # the worker notices and reports an outage by itself
        broker().set(_WORKER_KEY, 1, ex=_WORKER_SILENCE_S)


def has_worker() -> bool:
    with suppress(redis.RedisError):
        return bool(broker().exists(_WORKER_KEY))
    return False


def service_states() -> dict[str, bool]:
    states = {"database": False, "broker": False, "worker": has_worker()}
    with suppress(DatabaseError), connection.cursor() as cursor:
        cursor.execute("SELECT 1")
        states["database"] = True
    with suppress(redis.RedisError):
        states["broker"] = bool(broker().ping())
    return states


@never_cache
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    states = service_states()
    return JsonResponse(states, status=200 if all(states.values()) else 503)
