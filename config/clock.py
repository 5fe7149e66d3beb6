"""The tasks that run by the clock, which each Celery worker looks at with its heartbeat.

A task is sent only if it has something to do, so that an idle site needs no process to run it.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass

from celery import current_app
from celery.signals import heartbeat_sent
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from kombu.exceptions import OperationalError as BrokerError
from redis import RedisError

from airtraffic.models import Collector
from airtraffic.rebuilding import loose_data_sets
from config.health import broker
from core.models import Job
from riskcalc.models import UnsentMail

HOUR_S = 3600


@dataclass(frozen=True)
class Chore:
    task: str
    every_s: int
    has_work: Callable[[], bool] = lambda: True


# The first four are also what resumes work after an outage.
CHORES = (
    Chore("core.tasks.work", 5, lambda: Job.objects.filter(state=Job.State.RUNNING).exists()),
    Chore(
        "riskcalc.tasks.send_review_mail",
        30,
        lambda: bool(settings.EMAIL_URL) and UnsentMail.objects.exists(),
    ),
    Chore(
        "airtraffic.tasks.poll_due_collectors",
        2,
        lambda: Collector.objects.filter(is_paused=False).exists(),
    ),
    Chore("airtraffic.tasks.rebuild_loose_data_sets", 600, lambda: loose_data_sets().exists()),
    Chore("riskcalc.tasks.empty_trash", HOUR_S),
    Chore("accounts.tasks.expire_guests", HOUR_S),
    Chore("geodata.tasks.forget_stray_files", HOUR_S),
    Chore("core.tasks.forget_expired", HOUR_S),
)


def claim_chores(since_s: float, now_s: float) -> Iterator[Chore]:
    """Those with work whose period has turned. Of several workers, one gets each turn."""
    for chore in CHORES:
        turn = int(now_s // chore.every_s)
        if turn != since_s // chore.every_s and chore.has_work():
            key = f"uasrisk:clock:{chore.task}:{turn}"
            if broker().set(key, 1, nx=True, ex=chore.every_s):
                yield chore


class Clock:
    def __init__(self) -> None:
        self._last_s = time.time()

    def tick(self, **_: object) -> None:
        now_s = time.time()
        # An outage only puts the turns off. The connection is closed because this process forks.
        with suppress(DatabaseError, RedisError, BrokerError), closing(connection):
            with connection.cursor() as cursor:
                cursor.execute("SET lock_timeout = '1s'")  # a restore must not hold the worker up
            for chore in claim_chores(self._last_s, now_s):
                current_app.send_task(chore.task, expires=chore.every_s, retry=False)
            self._last_s = now_s


heartbeat_sent.connect(Clock().tick, weak=False)
