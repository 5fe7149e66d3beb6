"""Gunicorn, with all its processes while the site has visitors, and one while it has none.

Each is forked from a master that has loaded the whole site, so it answers at once.
"""

import ctypes
import gc
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.sharedctypes import RawValue
from typing import Any

from django.urls import get_resolver
from gunicorn.app.wsgiapp import WSGIApplication
from gunicorn.arbiter import Arbiter
from gunicorn.workers.gthread import ThreadWorker

from config.memory import give_memory_back, keep_freed_memory

REST_AFTER_S = 120  # longer than a visitor pauses, as a new process takes a second to load its maps
# The process that stays keeps the maps and libraries that it has loaded, until it is replaced.
RENEW_AFTER_S = 300

_last_visit = RawValue(ctypes.c_double, time.monotonic())  # shared by all the processes


def _quiet_s() -> float:
    return time.monotonic() - _last_visit.value


class Worker(ThreadWorker):  # type: ignore[misc]
    """It leaves by itself, between two turns of its loop, so that no request is cut short."""

    tpool: ThreadPoolExecutor
    stays = False
    _has_served = _has_rested = False

    def handle_request(self, request: Any, connection: Any) -> Any:
        if request.path != "/healthz":  # a monitor is no visitor
            was_resting = _quiet_s() > REST_AFTER_S
            _last_visit.value = time.monotonic()
            self._has_served, self._has_rested = True, False
            if was_resting:
                os.kill(self.ppid, signal.SIGCHLD)  # only to have the master count its children
        return super().handle_request(request, connection)

    def notify(self) -> None:
        super().notify()
        if self.nr_conns or _quiet_s() < REST_AFTER_S:
            return
        if not self.stays or (self._has_served and _quiet_s() > RENEW_AFTER_S):
            self.alive = False
        elif not self._has_rested:
            self._rest()

    def _rest(self) -> None:
        self.tpool.shutdown()  # each thread's connection to the database ends with it
        self.tpool = self.get_thread_pool()
        give_memory_back()
        self._has_rested = True


class Master(Arbiter):  # type: ignore[misc]
    def manage_workers(self) -> None:
        wanted = self.cfg.workers if _quiet_s() < REST_AFTER_S else 1
        self.num_workers = max(wanted, len(self.WORKERS))
        super().manage_workers()


class Server(WSGIApplication):  # type: ignore[misc]
    def load_config(self) -> None:
        super().load_config()
        self.cfg.set("worker_class", Worker)
        self.cfg.set("pre_fork", _have_one_stay)

    def load(self) -> Any:
        application = super().load()
        get_resolver().reverse_dict  # noqa: B018 (imports every view)
        give_memory_back()
        gc.freeze()  # or each child's collector would write to, and so copy, every shared page
        return application

    def run(self) -> None:
        keep_freed_memory()
        Master(self).run()


def _have_one_stay(master: Master, worker: Worker) -> None:
    worker.stays = not any(other.stays for other in master.WORKERS.values())


if __name__ == "__main__":
    Server().run()
