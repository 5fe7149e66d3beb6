"""An idle site's processes. tests/benchmarks/idle_memory.py weighs them."""

import socket
import subprocess
import sys
import urllib.request
from pathlib import Path

import psutil
import pytest

from config.services.processes import is_alive, wait_until
from tests.support.sites import PATIENCE_S

# The real server with short waits, and a site that says which process answered after how long.
SERVER = """
import os, time
from django.conf import settings
from config.services import resting_gunicorn

def application(environ, start_response):
    time.sleep(float(environ["QUERY_STRING"] or 0))
    start_response("200 OK", [])
    return [str(os.getpid()).encode()]

settings.configure(ROOT_URLCONF=(), USE_I18N=False)
resting_gunicorn.REST_AFTER_S, resting_gunicorn.RENEW_AFTER_S = 0.5, 2
resting_gunicorn.Server().run()
"""


class Server:
    def __init__(self, process, port):
        self._master, self._port = psutil.Process(process.pid), port

    def ask(self, path):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"http://127.0.0.1:{self._port}{path}", timeout=PATIENCE_S) as answer:
            return int(answer.read())

    def children(self):
        return {child.pid for child in self._master.children() if is_alive(child)}


@pytest.fixture
def server():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        options = [f"--bind=fd://{listener.fileno()}", "--workers=2", "--preload"]
        options += ["--graceful-timeout=0", "--no-control-socket", "__main__"]
        with subprocess.Popen(
            [sys.executable, "-c", SERVER, *options],
            cwd=Path(__file__).parents[2],
            pass_fds=[listener.fileno()],
        ) as process:
            yield Server(process, listener.getsockname()[1])
            process.terminate()


def test_web_processes_come_with_visitors_and_go_without_them(server):
    def has_two_for_visitors():
        return server.ask("/") and len(server.children()) == 2

    def has_one_for_a_monitor():
        return {server.ask("/healthz")} == server.children()

    assert wait_until(has_two_for_visitors, PATIENCE_S)
    assert wait_until(has_one_for_a_monitor, PATIENCE_S)
    assert wait_until(has_two_for_visitors, PATIENCE_S)
    used = server.children()
    assert server.ask("/?2.5") in used  # a slow answer is not cut short
    assert wait_until(lambda: server.ask("/healthz") not in used, PATIENCE_S)
