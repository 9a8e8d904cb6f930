"""A loopback stand-in for the publishers' servers, with made-up data."""

import gzip
import hashlib
import json
import re
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

from helpers import anp
from regionco2.geography.registry import municipalities
from regionco2_anp.common import products

MOST_VALUES = 50_000


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, path = self.server, unquote(self.path)
        server.requests.append(path)
        fault = server.faults.pop(0) if server.faults else None
        status, body = (fault, b"") if isinstance(fault, int) else self.answer(path)
        body = b"<html>Maintenance</html>" if fault == "html" else body
        tag = hashlib.sha256(body).hexdigest()
        if status == 200 and self.headers.get("If-None-Match") == tag:
            status, body = 304, b""
        self.send_response(status)
        self.send_header("ETag", tag)
        if fault == "gzip cut":
            body = gzip.compress(body)[:-9]
            self.send_header("Content-Encoding", "gzip")
        body = body[: body.rstrip().rfind(b"\n") + 1] if fault == "unframed line cut" else body
        if not str(fault).startswith("unframed"):
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:-3] if fault in ("cut", "unframed cut") else body)

    def answer(self, path):
        for ending, content in self.server.files.items():
            if ending in path:
                return (content, b"") if isinstance(content, int) else (200, content)
        for product, slug in products()["slug"].items():
            if slug and f"/vaehdpm/{slug}/" in path:
                return 200, anp(f"2023;SP;{product};3509502;CAMPINAS;{self.server.litres}").encode()
        if self.server.has_population and (asked := re.search(r"/6579/periodos/(\d[\d|]*)/", path)):
            years, towns = asked[1].split("|"), municipalities().index.drop(5101837)
            if len(years) * len(towns) > MOST_VALUES:
                return 400, b"too many values"
            series = [{"localidade": {"id": str(code)}, "serie": dict.fromkeys(years, "1000")} for code in towns]
            results = [{"classificacoes": [], "series": series}]
            return 200, json.dumps([{"variavel": "População residente estimada", "resultados": results}]).encode()
        return 404, b"not found"

    def log_message(self, *_):
        pass


@contextmanager
def serving(tls=None):
    """Yield a server. Set its ``faults`` to spoil the next answers: a status, "html", or a kind of cut."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.requests, server.faults, server.litres, server.has_population = [], [], 1000, False
    server.files = {}
    server.url = f"http{'s' if tls else ''}://127.0.0.1:{server.server_port}"
    if tls:
        server.socket = tls.wrap_socket(server.socket, server_side=True)
    threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.01}, daemon=True).start()
    try:
        yield server
    finally:
        server.shutdown()
        server.server_close()
