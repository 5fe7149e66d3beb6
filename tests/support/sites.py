"""Run the real command, and real sites, as a user would."""

import gzip
import http.cookiejar
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.parse
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import psycopg
from django.utils.encoding import force_bytes
from urllib3 import encode_multipart_formdata

from config.home import Home
from config.services.processes import end_processes, find_processes, wait_until
from tests.offline import OFFLINE
from tests.support.people import PASSWORD

OWN_COMMAND = str(Path(sys.executable).with_name("uasrisk"))
PATIENCE_S = 120


def environment(home, **variables):
    ours = ("UASRISK_", "DJANGO_", "DATABASE_URL", "REDIS_URL")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return {**inherited, "UASRISK_HOME": str(home), **OFFLINE, **variables}


def run(uasrisk, home, *arguments, stdin="", **variables):
    return subprocess.run(
        [uasrisk, *map(str, arguments)],
        env=environment(home, **variables),
        cwd="/",
        input=stdin,
        capture_output=True,
        text=True,
        timeout=PATIENCE_S,
    )


def processes_of(home):
    """Everything that runs for a data folder."""
    return find_processes(
        lambda process: (
            f"--uasrisk.home={home}" in process.cmdline()
            or Path(process.cwd()).is_relative_to(home)
            or process.environ().get("UASRISK_HOME") == str(home)
        )
    )


class Site:
    def __init__(self, uasrisk, home, port, output, variables):
        self.home, self._output = home, output
        self.process = subprocess.Popen(
            [uasrisk, "serve", "--port", str(port)],
            env=environment(home, **variables),
            cwd="/",
            stdout=output,
            stderr=output,
        )

    def wait_until_announced(self):
        wait_until(lambda: "Ctrl-C" in self.output or self.process.poll() is not None, PATIENCE_S)
        assert "Ctrl-C" in self.output, self.output
        self.url = re.search(r"running at (http://\S+)/", self.output)[1]
        self.port = int(self.url.rpartition(":")[2])

    @property
    def output(self):
        return Path(self._output.name).read_text()

    @property
    def setup_url(self):
        return re.search(r"http://\S+/setup/\S+", self.output)[0]

    def database(self):
        return psycopg.connect(Home(self.home).database_address, autocommit=True)

    def is_healthy(self):
        with suppress(OSError):
            return Visitor(self).get("/healthz")[0] == 200
        return False

    def child(self, word):
        """The supervised process whose command line has this word."""
        children = psutil.Process(self.process.pid).children()
        return next(child for child in children if word in " ".join(child.cmdline()))

    def kill(self, *words):
        """As kill -9 would, with their children."""
        parents = [self.child(word) for word in words]
        victims = [process for parent in parents for process in (parent, *parent.children())]
        end_processes(victims, signal.SIGKILL, PATIENCE_S)

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(PATIENCE_S)


@contextmanager
def serving(uasrisk, home, port=0, **variables):
    with tempfile.NamedTemporaryFile("a") as output:
        site = Site(uasrisk, home, port, output, variables)
        try:
            site.wait_until_announced()
            yield site
        finally:
            site.interrupt()


@contextmanager
def throwaway_home(path):
    """Whatever a test does, no process of this folder outlives it."""
    try:
        yield path
    finally:
        end_processes(processes_of(path), signal.SIGKILL, PATIENCE_S)
        if (link := Home(path).short_path).is_symlink():
            link.unlink()


class Visitor:
    """A client with cookies, over real HTTP."""

    def __init__(self, site):
        self.site, self.key = site, None
        self._cookies = http.cookiejar.CookieJar()
        self._opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(self._cookies)
        )

    def get(self, path):
        return self._open(path, None, {})

    def submit(self, path, **fields):
        self.get(path)
        return self.post(path, urllib.parse.urlencode(fields), {})

    def sign_up(self, email="a@example.org"):
        """With an API key, which it sends from then on."""
        self.submit("/account/signup/", email=email, password=PASSWORD)
        self.key = re.search(r"uasrisk_[\w-]+", self.submit("/account/keys/", name="test")[1])[0]
        return self

    def api(self, path, body=None):
        url = f"/api/v1/{path}"
        status, text = self.get(url) if body is None else self.post_json(url, body)
        return status, json.loads(text) if status != 500 else text

    def start_import(self, kind, content, **fields):
        status, text = self.upload(content, f"/api/v1/imports/{kind}", **fields)
        assert status == 202, text
        return json.loads(text)["id"]

    def job(self, job_id):
        time.sleep(0.15)  # to stay within the rate limit
        return self.api(f"jobs/{job_id}")[1]

    def finished(self, job_id, patience_s=PATIENCE_S):
        has_ended = wait_until(lambda: self.job(job_id)["state"] != "running", patience_s)
        assert has_ended, self.site.output
        return self.job(job_id)

    def save(self, values):
        """Save a form as a new assessment, and return its path."""
        save_url = re.search(r'data-save-url="(.+?)"', self.get("/assessments/new/")[1])[1]
        return json.loads(self.post_json(save_url, {"values": values})[1])["url"]

    def upload(self, content, path="/traffic/data/upload/", field="uploads", **fields):
        body, kind = encode_multipart_formdata(
            {field: ("data", content), **{name: str(value) for name, value in fields.items()}}
        )
        return self.post(path, body, {"Content-Type": kind})

    def post_json(self, path, data):
        return self.post(path, json.dumps(data), {"Content-Type": "application/json"})

    def post(self, path, body, headers):
        token = next((cookie.value for cookie in self._cookies if cookie.name == "csrftoken"), "")
        return self._open(path, force_bytes(body), {"X-CSRFToken": token, **headers})

    def _open(self, path, data, headers):
        headers = headers | ({"Authorization": f"Bearer {self.key}"} if self.key else {})
        request = urllib.request.Request(urllib.parse.urljoin(self.site.url, path), data, headers)
        try:
            with self._opener.open(request, timeout=PATIENCE_S) as response:
                return response.status, _text_of(response)
        except urllib.error.HTTPError as error:
            with error:
                return error.code, _text_of(error)


def _text_of(response):
    content, is_packed = response.read(), response.headers["Content-Encoding"] == "gzip"
    return (gzip.decompress(content) if is_packed else content).decode()
