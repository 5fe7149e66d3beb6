"""Bring a whole site up, keep it up, and take it down. None of this loads Django's apps."""

import errno
import http.client
import json
import logging
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass

import redis
from django.conf import settings

from config import health
from config.services import programs
from config.services.locks import try_lock_alone
from config.services.postgres import EmbeddedPostgres
from config.services.processes import wait_until
from config.services.supervisor import Supervisor
from core.errors import InputError

logger = logging.getLogger(__name__)

START_TIMEOUT_S = 120
WATCH_INTERVAL_S = 0.5


@dataclass(frozen=True)
class Site:
    address: str
    setup_path: str | None
    supervisor: Supervisor
    postgres: EmbeddedPostgres | None

    def watch(self) -> None:
        """Restart whatever ends, until interrupted."""
        while True:
            time.sleep(WATCH_INTERVAL_S)
            try:
                settings.HOME.prepare()  # a cleaner of /tmp may have removed the link to it
                if self.postgres and not self.postgres.is_running():
                    logger.warning("PostgreSQL ended: restarting it.")
                    self.postgres.ensure_running()
            except InputError as error:
                logger.error("%s", error)
            self.supervisor.restart_ended()


@contextmanager
def running_site(host: str, port: int, web_processes: int, workers: int) -> Iterator[Site]:
    home = settings.HOME
    with ExitStack() as stack:
        if not try_lock_alone(stack.enter_context((home.run / "serve.lock").open("a"))):
            raise InputError(
                f"UAS Risk is already running from {home.path}. Stop it, or set UASRISK_HOME to "
                "another folder and choose a free port with --port."
            )
        supervisor = Supervisor(home)
        supervisor.kill_strays()  # first, as one may be holding the port
        listener = stack.enter_context(_listen(host, port))
        postgres = None if settings.DATABASE_URL else EmbeddedPostgres(home)
        if postgres:
            stack.enter_context(postgres.in_use())
        stack.callback(supervisor.stop_all)

        if not settings.REDIS_URL:
            supervisor.start(programs.broker(home))
        _wait_for_broker()
        setup_path = _prepare(supervisor)
        if workers:
            supervisor.start(programs.worker(workers))
        supervisor.start(programs.web_server(listener, web_processes))

        local_host, port = _local_address(listener)
        _wait_until_up("web server", lambda: _serves_pages(local_host, port), supervisor)
        if workers:
            _wait_until_up("worker", health.has_worker, supervisor)
        shown_host = f"[{local_host}]" if ":" in local_host else local_host
        address = settings.SITE_URL or f"http://{shown_host}:{port}"
        yield Site(address, setup_path, supervisor, postgres)


def _prepare(supervisor: Supervisor) -> str | None:
    """Migrate the database. Returns the set-up link, while the site has no administrator."""
    printed = supervisor.output_of(programs.preparation())
    if not printed:
        raise InputError("The database could not be prepared. The cause is shown above.")
    outcome: dict[str, str | None] = json.loads(printed)
    if error := outcome.get("error"):
        raise InputError(error)
    return outcome["setup_path"]


def _listen(host: str, port: int) -> socket.socket:
    """The port is held from here on, even while the web server restarts."""
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is already in use. Free it, or choose another with --port."
            ) from error
        raise InputError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error


def _local_address(listener: socket.socket) -> tuple[str, int]:
    host, port = listener.getsockname()[:2]
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host), port


def _wait_for_broker() -> None:
    failures: list[redis.RedisError] = []

    def answers() -> bool:
        try:
            return bool(health.broker().ping())
        except redis.RedisError as error:
            failures.append(error)
            return False

    if not wait_until(answers, timeout_s=5):
        where = "at REDIS_URL" if settings.REDIS_URL else f"(see {settings.HOME.logs}/broker.log)"
        raise InputError(f"Cannot reach the broker {where}: {failures[-1]}")


def _wait_until_up(name: str, is_up: Callable[[], bool], supervisor: Supervisor) -> None:
    has_settled = wait_until(lambda: bool(supervisor.ended()) or is_up(), START_TIMEOUT_S)
    if ended := supervisor.ended():
        raise InputError(f"The {ended[0]} stopped as it started. The cause is shown above.")
    if not has_settled:
        raise InputError(f"The {name} did not start within {START_TIMEOUT_S} seconds.")


def _serves_pages(host: str, port: int) -> bool:
    try:
        with closing(http.client.HTTPConnection(host, port, timeout=5)) as connection:
            connection.request(
                "GET", "/", headers={"Host": "localhost", "X-Forwarded-Proto": "https"}
            )
            return connection.getresponse().status < 500
    except (OSError, http.client.HTTPException):
        return False
