"""Keep a set of child processes running, and end them all on leaving."""

import logging
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from config.home import Home
from config.services.processes import end_processes, find_processes

logger = logging.getLogger(__name__)

RESTART_PAUSE_S = 2
STOP_TIMEOUT_S = 15
# Every child and grandchild inherits this variable, which is how those of a killed run are found.
_MARKER = "UASRISK_SUPERVISED"


@dataclass(frozen=True)
class Service:
    name: str
    command: list[str]
    cwd: Path
    pass_fds: tuple[int, ...] = ()
    stops_last: bool = False  # the others need it in order to stop cleanly


class Supervisor:
    """Only the holder of a home's serve lock may use one: it ends that home's other children."""

    def __init__(self, home: Home) -> None:
        self._home = home
        self._running: list[tuple[Service, subprocess.Popen[bytes], float]] = []

    def start(self, service: Service) -> None:
        self._running.append(self._spawn(service))

    def output_of(self, service: Service) -> bytes:
        """Run one to its end."""
        with self._open(service, stdout=subprocess.PIPE) as process:
            try:
                return process.communicate()[0]
            finally:
                process.kill()

    def stop_all(self) -> None:
        try:
            for is_last in (False, True):
                stopping = [p for service, p, _ in self._running if service.stops_last == is_last]
                for process in stopping:
                    process.terminate()
                for process in stopping:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(STOP_TIMEOUT_S)
        finally:
            self.kill_strays()

    def kill_strays(self) -> None:
        """End every process that was supervised for this home, in this run or a killed one."""
        home = str(self._home.path)
        marked = find_processes(lambda process: process.environ().get(_MARKER) == home)
        end_processes(marked, signal.SIGKILL, STOP_TIMEOUT_S)

    def ended(self) -> list[str]:
        return [service.name for service, process, _ in self._running if process.poll() is not None]

    def restart_ended(self) -> None:
        for index, (service, process, started) in enumerate(self._running):
            if process.poll() is not None and time.monotonic() - started > RESTART_PAUSE_S:
                logger.warning(
                    "The %s ended (%s): restarting it.", service.name, process.returncode
                )
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(process.pid, signal.SIGKILL)  # any children that outlived it
                self._running[index] = self._spawn(service)

    def _spawn(self, service: Service) -> tuple[Service, subprocess.Popen[bytes], float]:
        process = self._open(service, stdout=sys.__stderr__)  # the output is for the address alone
        return service, process, time.monotonic()

    def _open(self, service: Service, stdout: int | IO[str] | None) -> subprocess.Popen[bytes]:
        home = str(self._home.path)
        return subprocess.Popen(
            service.command,
            cwd=service.cwd,
            env={**os.environ, "UASRISK_HOME": home, _MARKER: home},
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            pass_fds=service.pass_fds,
            start_new_session=True,  # Ctrl-C reaches only the supervisor, which stops them in order
        )
