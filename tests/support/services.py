"""A local server that stands in for an outside service."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer


class Service(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.answers, self.requests = [], []
        self.usual_answer = str  # makes the body once the prepared answers have run out

    def answer(self, body, status=200, **headers):
        content = body if isinstance(body, str | bytes) else json.dumps(body)
        self.answers.append((status, headers, content))


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.server.requests.append((self.path, self.headers.get("Authorization"), body))
        prepared = self.server.answers or [(200, {}, self.server.usual_answer())]
        status, headers, text = prepared.pop(0)
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(text if isinstance(text, bytes) else text.encode())

    do_POST = do_GET  # noqa: N815

    def log_message(self, *args):
        pass


@contextmanager
def stand_in():
    with Service() as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield server
        finally:
            server.shutdown()
