"""Get one address over HTTP, whole, with time-outs and retries."""

import os
import ssl
import time
from dataclasses import dataclass
from urllib.parse import urlsplit

import httpx

from regionco2.messages import progress
from regionco2.messages.message import Message
from regionco2.tables.limits import MAX_FILE_BYTES
from regionco2.version import VERSION

TIMEOUT = httpx.Timeout(60, connect=15)
BACK_OFF_SECONDS = (0.5, 2.0)
CUT_SHORT = Message("the transfer was cut short")
_MOST_REDIRECTS = 5
_TRY_AGAIN = {408, 429, 500, 502, 503, 504}
# ANP's site is reported to refuse clients that do not look like a browser.
_USER_AGENT = f"Mozilla/5.0 (compatible; regionco2/{VERSION})"


class TransferError(Exception):
    """``lasting`` faults are not tried again; ``unreachable`` ones concern the whole host."""

    def __init__(self, reason: str, lasting: bool = False, unreachable: bool = False) -> None:
        super().__init__(reason)
        self.reason, self.lasting, self.unreachable = reason, lasting, unreachable


@dataclass(frozen=True)
class Reply:
    """``content`` is None if the server says that the cached copy is current. ``validators`` go in the next request."""

    content: bytes | None
    validators: dict[str, str]
    length_known: bool = True

    @property
    def may_be_cut(self) -> bool:
        """With no stated length, a cut looks like the end; a table that stops in mid-line is suspect."""
        return not self.length_known and not (self.content or b"").endswith(b"\n")


def effective_url(url: str) -> str:
    """Return the address with its scheme and host replaced by ``REGIONCO2_MIRROR``, if that is set."""
    mirror, parts = os.environ.get("REGIONCO2_MIRROR", "").rstrip("/"), urlsplit(url)
    if not mirror or url.startswith(mirror + "/"):
        return url
    return mirror + parts.path + (f"?{parts.query}" if parts.query else "")


def get(url: str, validators: dict[str, str], title: str) -> Reply:
    """Return the reply to a conditional request, or raise ``TransferError``."""
    for pause in BACK_OFF_SECONDS:
        try:
            return _get_whole(url, validators, title)
        except TransferError as error:
            if error.lasting:
                raise
        time.sleep(pause)
    return _get_whole(url, validators, title)


def _get_whole(url: str, validators: dict[str, str], title: str) -> Reply:
    reply = _request(url, validators, title)
    if reply.may_be_cut and _request(url, {}, title).content != reply.content:
        raise TransferError(CUT_SHORT)
    return reply


def _request(url: str, validators: dict[str, str], title: str) -> Reply:
    try:
        is_local = urlsplit(url).hostname in ("127.0.0.1", "localhost", "::1")
        # A transport of its own keeps a loopback mirror away from any proxy.
        transport = httpx.HTTPTransport() if is_local else None
        with httpx.Client(
            timeout=TIMEOUT, headers={"User-Agent": _USER_AGENT, **validators}, transport=transport
        ) as client:
            for _ in range(_MOST_REDIRECTS):
                with client.stream("GET", url) as response:
                    if response.next_request is None:
                        return _read(response, title)
                    url = effective_url(str(response.next_request.url))
        raise TransferError(Message("too many redirects"), lasting=True)
    except (httpx.InvalidURL, httpx.UnsupportedProtocol, ValueError):
        reason = Message("the address is not valid; check REGIONCO2_MIRROR")
        raise TransferError(reason, lasting=True, unreachable=True) from None
    except (httpx.ConnectError, httpx.ConnectTimeout, ssl.SSLError) as error:
        if "CERTIFICATE" in str(error).upper():
            reason = Message("the server's certificate cannot be verified")
            raise TransferError(reason, lasting=True, unreachable=True) from None
        raise TransferError(Message("the server cannot be reached"), unreachable=True) from None
    except (ImportError, OSError) as error:
        # The client cannot even be set up: a SOCKS proxy with no library for it, or a missing file of certificates.
        reason = Message("the connection cannot be set up; check the proxy settings and SSL_CERT_FILE ({cause})")
        raise TransferError(reason.format(cause=error), lasting=True, unreachable=True) from None
    except httpx.TimeoutException:
        raise TransferError(Message("the server stopped answering")) from None
    except httpx.HTTPError:
        raise TransferError(CUT_SHORT) from None


def _read(response: httpx.Response, title: str) -> Reply:
    headers = response.headers
    if response.status_code == httpx.codes.NOT_MODIFIED:
        return Reply(None, {})
    if response.status_code != httpx.codes.OK:
        reason = Message("the server answers HTTP {status}", status=response.status_code)
        raise TransferError(reason, lasting=response.status_code not in _TRY_AGAIN)
    expected, content = int(headers.get("Content-Length", 0)), bytearray()
    for chunk in response.iter_bytes():
        content += chunk
        if max(expected, len(content)) > MAX_FILE_BYTES:
            reason = Message("the file is past the limit of {limit:,} bytes", limit=MAX_FILE_BYTES)
            raise TransferError(reason, lasting=True)
        done = min(20, 20 * response.num_bytes_downloaded // expected) if expected else 0
        bar = ("#" * done).ljust(20, ".")
        progress.update(Message("[{bar}] {size_mb:.1f} MB  {file}", bar=bar, size_mb=len(content) / 1e6, file=title))
    pairs = {"If-None-Match": headers.get("ETag"), "If-Modified-Since": headers.get("Last-Modified")}
    framed = "Content-Length" in headers or "chunked" in headers.get("Transfer-Encoding", "")
    return Reply(bytes(content), {name: value for name, value in pairs.items() if value}, framed)
