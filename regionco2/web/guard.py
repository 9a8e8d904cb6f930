"""Only the person who started the app may use it: it needs their token, and refuses other sites' requests."""

import secrets
from collections.abc import Awaitable, Callable

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from regionco2.outputs.text.language import Language

HEADERS = {"X-Content-Type-Options": "nosniff", "Referrer-Policy": "same-origin", "X-Frame-Options": "SAMEORIGIN"}
Next = Callable[[Request], Awaitable[Response]]


def language_of(request: Request) -> Language:
    """Return the first of our languages that the browser asks for."""
    asked = (part.strip()[:2].lower() for part in request.headers.get("accept-language", "").split(","))
    return Language(next((code for code in asked if code in ("pt", "en")), "en"))


class Guard:
    def __init__(self, token: str, port: int) -> None:
        # Cookies are shared among a host's ports.
        self._token, self._cookie = token, f"regionco2-{port}"
        self._hosts = {f"127.0.0.1:{port}", f"localhost:{port}"}

    async def __call__(self, request: Request, call_next: Next) -> Response:
        host, origin = request.headers.get("host", ""), request.headers.get("origin")
        is_ours = origin == f"http://{host}" or (origin is None and request.method in ("GET", "HEAD"))
        given = request.query_params.get("token") or request.cookies.get(self._cookie, "")
        if host not in self._hosts or not is_ours or not secrets.compare_digest(given.encode(), self._token.encode()):
            language = language_of(request)
            return PlainTextResponse(language("Open the whole address that regionco2 printed when it started."), 403)
        response = await call_next(request)
        response.headers.update(HEADERS)
        if "token" in request.query_params:
            response.set_cookie(self._cookie, self._token, httponly=True, samesite="strict")
        return response
