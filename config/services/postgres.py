"""The embedded PostgreSQL server. It listens only on a socket in a private folder."""

import os
import shutil
import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil
import psycopg

from config.home import Home
from config.services.locks import locked, try_lock_alone
from config.services.postgres_launcher import MAJOR_VERSION, Launcher
from config.services.processes import end_processes, find_processes, is_alive, wait_until
from core.errors import InputError

START_TIMEOUT_S = 300  # recovery after a crash can take minutes
STOP_TIMEOUT_S = 60
_INITDB_ARGUMENTS = [
    "--username=uasrisk",
    "--auth=trust",
    "--encoding=UTF8",
    # Unicode case rules, whichever locales the machine has.
    "--locale=C",
    "--locale-provider=builtin",
    "--builtin-locale=C.UTF-8",
]
_SERVER_ARGUMENTS = ["--listen_addresses=", "--unix_socket_directories=.."]


class EmbeddedPostgres:
    def __init__(self, home: Home) -> None:
        self._home = home
        self._data = home.postgres / "data"
        self._log = home.logs / "postgres.log"
        self._launcher = Launcher()
        self._child: subprocess.Popen[bytes] | None = None

    @contextmanager
    def in_use(self) -> Iterator["EmbeddedPostgres"]:
        """Have the server running. Any number of commands share it, and the last one stops it."""
        with locked(self._home.run / "postgres-users.lock", shared=True) as users:
            try:
                self.ensure_running()
                yield self
            finally:
                with self._control():
                    if try_lock_alone(users):
                        self._stop()

    def ensure_running(self) -> None:
        """Start the server unless it is up already, as it may be after its starter was killed."""
        with self._control():
            server = self._server()
            if server and self._becomes_ready(server):
                return
            self._clear_leftovers()
            if not self._data.exists():
                self._initialise()
            self._check_version()
            if not self._becomes_ready(self._start()):
                raise self._failure("PostgreSQL did not start")

    def is_running(self) -> bool:
        return self._server() is not None

    @contextmanager
    def _control(self) -> Iterator[None]:
        with locked(self._home.run / "postgres-control.lock"):
            yield

    def _server(self) -> psutil.Process | None:
        if self._child:
            self._child.poll()  # reap it if it has ended
        try:
            pid = int((self._data / "postmaster.pid").read_text().partition("\n")[0])
            process = psutil.Process(pid)
            # After a crash or a restart of the machine, the number may be another program's.
            return process if is_alive(process) and self._is_ours(process) else None
        except (OSError, ValueError, psutil.Error):
            return None

    def _is_ours(self, process: psutil.Process) -> bool:
        if process.name() not in ("postgres", "initdb"):
            return False
        try:
            return Path(process.cwd()).parent == self._home.postgres
        except psutil.AccessDenied:
            # Root in a container may see only the arguments of another user's process.
            return self._marker in process.cmdline()

    @property
    def _marker(self) -> str:
        return f"--uasrisk.home={self._home.path}"

    def _becomes_ready(self, server: psutil.Process) -> bool:
        wait_until(lambda: not is_alive(server) or self._accepts_connections(), START_TIMEOUT_S)
        return is_alive(server) and self._accepts_connections()

    def _accepts_connections(self) -> bool:
        status = psycopg.pq.PGconn.ping(self._home.database_address.encode())
        return status == psycopg.pq.Ping.OK

    def _clear_leftovers(self) -> None:
        """End what a killed server left running; only then is it safe to remove its lock files."""
        if not end_processes(find_processes(self._is_ours), signal.SIGKILL, STOP_TIMEOUT_S):
            raise self._failure("An earlier PostgreSQL could not be stopped")
        (self._data / "postmaster.pid").unlink(missing_ok=True)
        (self._home.postgres / ".s.PGSQL.5432.lock").unlink(missing_ok=True)

    def _initialise(self) -> None:
        # Built aside and renamed, so that an interrupted first start leaves no half a database.
        draft = self._home.postgres / "data.new"
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(parents=True)
        for folder in (draft, self._home.postgres):
            self._launcher.hand_over(folder)
        with self._log.open("ab") as log:
            initdb = self._launcher.start("initdb", draft, _INITDB_ARGUMENTS, log)
        try:
            if initdb.wait() != 0:
                raise self._failure("The database could not be created")
        finally:
            if initdb.poll() is None:
                os.killpg(initdb.pid, signal.SIGKILL)
        draft.rename(self._data)

    def _check_version(self) -> None:
        try:
            found = (self._data / "PG_VERSION").read_text().strip()
        except OSError as error:
            raise InputError(f"{self._data} is not a usable database: {error}.") from error
        if found != MAJOR_VERSION:
            raise InputError(
                f"{self._data} was made by PostgreSQL {found}, and this version of UAS Risk runs "
                f"{MAJOR_VERSION}. Serve it with PostgreSQL {found} and set DATABASE_URL."
            )

    def _start(self) -> psutil.Process:
        for folder in (self._data, self._home.postgres):
            self._launcher.hand_over(folder)
        with self._log.open("ab") as log:
            arguments = [*_SERVER_ARGUMENTS, f"--shared_buffers={_cache_mb()}MB", self._marker]
            self._child = self._launcher.start("postgres", self._data, arguments, log)
        return psutil.Process(self._child.pid)

    def _stop(self) -> None:
        # The child too: if interrupted early, it has not yet written the file that names it.
        if server := self._server():
            end_processes([server], signal.SIGINT, STOP_TIMEOUT_S)  # its "fast" shutdown
        if self._child:
            self._child.send_signal(signal.SIGINT)
            self._child.wait(STOP_TIMEOUT_S)

    def _failure(self, what: str) -> InputError:
        lines = self._log.read_text(errors="replace").splitlines() if self._log.exists() else []
        causes = [
            line for line in lines[-20:] if any(w in line for w in ("FATAL", "PANIC", "error"))
        ]
        cause = f": {causes[-1].strip()}" if causes else ""
        return InputError(f"{what}{cause}. See {self._log}.")


def _cache_mb() -> int:
    """Enough to keep the traffic roll-ups in memory. Only what is used is taken."""
    return int(max(128, min(psutil.virtual_memory().total // 8 // 2**20, 1024)))
