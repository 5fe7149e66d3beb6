"""A local server that stands in for a publisher of files, and can misbehave as they do.

with publishing(settings, "TERRAIN_URL") as server:
    server.files["/a.tif"] = b"..."             # whole or by ranges; any other path is a 404
    server.files["/query"] = lambda request: {"features": []}   # or a Reply
    server.next(Reply(status=429, headers={"Retry-After": "0"}), Fault(cut_after=100))
"""

import hashlib
import json
import re
import shutil
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@dataclass
class Reply:
    body: object = b""  # bytes, text, or anything for JSON
    status: int = 200
    headers: dict = field(default_factory=dict)


@dataclass
class Gate:
    """Holds a reply half way through, until it is opened."""

    reached: threading.Event = field(default_factory=threading.Event)
    opened: threading.Event = field(default_factory=threading.Event)


@dataclass
class Fault:
    """The usual reply, badly delivered."""

    cut_after: int | None = None  # bytes
    pause_s: float = 0  # before each tenth of the body
    gate: Gate | None = None


@dataclass
class Request:
    path: str
    query: dict
    headers: object


class Publisher(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files, self.requests, self.sent_bytes = {}, [], 0
        self.serves_ranges = True
        # If set, each file is behind a redirect to an address that is good for so many requests.
        self.signed_for = 0
        self._upsets, self._signatures = [], []

    def next(self, *upsets, path=""):
        """Replies or Faults for the next requests whose paths hold `path`. None is no upset."""
        self._upsets += [(path, upset) for upset in upsets]

    @property
    def paths(self):
        return [request.path for request in self.requests]

    def respond(self, request):
        self.requests.append(request)
        if self.signed_for and (detour := self._detour(request)):
            return detour, Fault()
        due = (i for i, (path, _) in enumerate(self._upsets) if path in request.path)
        upset = None if (index := next(due, None)) is None else self._upsets.pop(index)[1]
        if isinstance(upset, Reply):
            return upset, Fault()
        return self._usual(request), upset or Fault()

    def _detour(self, request):
        if "signature" not in request.query:
            if request.path not in self.files:
                return None
            self._signatures.append(self.signed_for)
            location = f"{request.path}?signature={len(self._signatures) - 1}"
            return Reply(status=302, headers={"Location": location})
        self._signatures[number := int(request.query["signature"])] -= 1
        return Reply("Request has expired", 403) if self._signatures[number] < 0 else None

    def _usual(self, request):
        content = self.files.get(request.path, Reply("Not found", 404))
        content = content(request) if callable(content) else content
        if isinstance(content, Reply):
            return content
        body = _as_bytes(content)
        digest = hashlib.sha256(body[:100_000] + body[-100_000:]).hexdigest()[:16]
        headers = {"ETag": f'"{digest}-{len(body)}"'}
        wanted = re.fullmatch(r"bytes=(\d+)-(\d*)", request.headers.get("Range", ""))
        is_same = request.headers.get("If-Range", headers["ETag"]) == headers["ETag"]
        if not (wanted and is_same and self.serves_ranges):
            return Reply(body, 200, headers)
        first, last = int(wanted[1]), min(int(wanted[2] or len(body)), len(body) - 1)
        if first > last:
            return Reply(status=416, headers={"Content-Range": f"bytes */{len(body)}"})
        headers["Content-Range"] = f"bytes {first}-{last}/{len(body)}"
        return Reply(body[first : last + 1], 206, headers)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        request = Request(url.path, dict(parse_qsl(url.query)), self.headers)
        reply, fault = self.server.respond(request)
        body = _as_bytes(reply.body)
        with suppress(ConnectionError):  # the client may have seen enough
            self.send_response(reply.status)
            for name, value in {"Content-Length": len(body), **reply.headers}.items():
                if value is not None:
                    self.send_header(name, value)
            self.end_headers()
            body, step = body[: fault.cut_after], len(body) // 10 + 1
            for start in range(0, len(body), step):
                time.sleep(fault.pause_s)
                if fault.gate and start + step > len(body) / 2:
                    fault.gate.reached.set()
                    fault.gate.opened.wait()
                self.server.sent_bytes += len(chunk := body[start : start + step])
                self.wfile.write(chunk)

    def log_message(self, *args):
        pass


def _as_bytes(body):
    if isinstance(body, bytes):
        return body
    return (body if isinstance(body, str) else json.dumps(body)).encode()


@contextmanager
def publishing(settings=None, *names):
    """Points the named settings at the server, and takes the waits out of the back-off."""
    with Publisher() as server:
        for name in names:
            setattr(settings, name, server.url)
        if settings:
            settings.DOWNLOAD_FIRST_WAIT_S = 0
            shutil.rmtree(settings.HOME.cache, ignore_errors=True)  # a port may be used again
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield server
        finally:
            server.shutdown()
