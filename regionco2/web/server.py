"""Start the app, on loopback only."""

import os
import secrets
import signal
import socket
import sys
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from urllib.parse import parse_qsl

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from xstatic.pkg import leaflet

from regionco2.bundled import data_path
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.sources.cache import replacing
from regionco2.tables import limits
from regionco2.tables.source import system_reason
from regionco2.web.guard import Guard, language_of
from regionco2.web.project import unused, within
from regionco2.web.screens import base_map
from regionco2.web.views import Form, Views

_MOST_FORM_BYTES = 1_000_000


def _route(path: str, view: Callable[[Request, Form], Response]) -> Route:
    async def endpoint(request: Request) -> Response:
        body = b""
        async for chunk in request.stream():
            if len(body := body + chunk) > _MOST_FORM_BYTES:
                raise HTTPException(413)
        pairs = parse_qsl(body.decode(errors="replace")) if request.method == "POST" else []
        return await run_in_threadpool(view, request, {name: text.strip() for name, text in pairs})

    return Route(path, endpoint, methods=["GET", "POST"])


async def _upload(views: Views, request: Request) -> Response:
    """The body is the file itself, which goes straight into the project."""
    project, use, name = views.project(request), request.path_params["use"], request.query_params.get("name", "")
    name = "".join(mark if mark.isprintable() and mark not in '/\\:*?"<>|' else "_" for mark in name).strip(". ")[-120:]
    try:
        limits.enforce(name, int(request.headers.get("content-length", 0)), limits.MAX_FILE_BYTES, Message("bytes"))
        path = within(views.home, unused(project.folder / ("data" if use == "data" else "") / (name or "file")))
        with replacing(path) as partial, partial.open("wb") as stream:
            async for chunk in request.stream():
                limits.enforce(name, stream.tell() + len(chunk), limits.MAX_FILE_BYTES, Message("bytes"))
                stream.write(chunk)
        await run_in_threadpool(views.take, project, use, path)
    except InputError as error:
        return PlainTextResponse(language_of(request).say(error.message), 400)
    return Response(status_code=204)


def make_app(views: Views, token: str, port: int) -> Starlette:
    async def upload(request: Request) -> Response:
        return await _upload(views, request)

    routes = [
        _route("/", views.start),
        _route("/towns.geojson", lambda *_: Response(base_map(), media_type="application/geo+json")),
        _route("/p/{id}/job", views.job),
        _route("/p/{id}/compare", views.compare),
        _route("/p/{id}/{screen}", views.screen),
        _route("/p/{id}/runs/{run}", views.result),
        _route("/p/{id}/runs/{run}/{format}", views.download),
        Route("/p/{id}/upload/{use}", upload, methods=["PUT"]),
        Mount("/static", StaticFiles(directory=data_path("regionco2.web", "static"))),
        Mount("/leaflet", StaticFiles(directory=leaflet.BASE_DIR)),
    ]
    return Starlette(routes=routes, middleware=[Middleware(BaseHTTPMiddleware, dispatch=Guard(token, port))])


def serve(folder: Path, port: int, opens_browser: bool, announce: Callable[[str], None]) -> None:
    """Serve until interrupted. A ``port`` of 0 takes any that is free."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise InputError(
            Message("The app cannot start: {reason}. Choose another --port or --dir.", reason=system_reason(error))
        ) from None
    views, token, port = Views(folder.resolve()), secrets.token_urlsafe(24), listener.getsockname()[1]
    # The app writes nothing outside its folder, unless the user has named a cache.
    os.environ.setdefault("REGIONCO2_CACHE", str(views.home / ".cache"))
    announce(address := f"http://127.0.0.1:{port}/?token={token}")
    if opens_browser:
        webbrowser.open(address)
    server = uvicorn.Server(uvicorn.Config(make_app(views, token, port), log_level="warning", proxy_headers=False))
    # Uvicorn raises a signal again once it has stopped; as an exit, that lets the jobs be stopped too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    try:
        with suppress(KeyboardInterrupt):
            server.run([listener])
    finally:
        for job in views.jobs.values():
            job.cancel()
