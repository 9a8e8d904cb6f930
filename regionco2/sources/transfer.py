"""Get one address over HTTP, whole, with time-outs and retries."""

import os
import ssl
import time
import zlib
from dataclasses import dataclass
from urllib.parse import urlsplit

import httpx
import truststore

from regionco2.messages import progress
from regionco2.messages.message import Message
from regionco2.sources.mirror import effective_url
from regionco2.tables.limits import MAX_FILE_BYTES
from regionco2.version import VERSION

TIMEOUT = httpx.Timeout(60, connect=15)
BACK_OFF_SECONDS = (0.5, 2.0)
CUT_SHORT = Message("the transfer was cut short")
_MOST_REDIRECTS, _LONGEST_WAIT_S = 5, 30
_TRY_AGAIN = {408, 429, 500, 502, 503, 504}
# ANP's site is reported to refuse clients that do not look like a browser.
_USER_AGENT = f"Mozilla/5.0 (compatible; regionco2/{VERSION})"


class TransferError(Exception):
    """``lasting`` faults are not tried again; ``unreachable`` ones concern the whole host."""

    def __init__(self, reason: str, lasting: bool = False, unreachable: bool = False, wait_s: float = 0) -> None:
        super().__init__(reason)
        self.reason, self.lasting, self.unreachable, self.wait_s = reason, lasting, unreachable, wait_s


@dataclass(frozen=True)
class Reply:
    """``content`` is None if the server says that the cached copy is current. ``validators`` go in the next request."""

    content: bytes | None
    validators: dict[str, str]
    # With no stated length, a cut looks like the end.
    may_be_cut: bool = False


def get(url: str, validators: dict[str, str], title: str, retries: bool = True) -> Reply:
    """Return the reply to a conditional request, or raise ``TransferError``."""
    for pause in BACK_OFF_SECONDS if retries else ():
        try:
            return _get_whole(url, validators, title)
        except TransferError as error:
            if error.lasting or error.wait_s > _LONGEST_WAIT_S:
                raise
            time.sleep(max(pause, error.wait_s))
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
        trust = _trusted_certificates()
        transport = httpx.HTTPTransport(verify=trust) if is_local else None
        headers = {"User-Agent": _USER_AGENT, "Accept-Encoding": "gzip", **validators}
        with httpx.Client(timeout=TIMEOUT, headers=headers, transport=transport, verify=trust) as client:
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
        raise _why_no_connection(error) from None
    except httpx.ProxyError:
        raise TransferError(Message("the proxy refuses the connection"), lasting=True, unreachable=True) from None
    except (ImportError, OSError) as error:
        # The client cannot even be set up: a SOCKS proxy with no library for it, or a missing file of certificates.
        reason = Message("the connection cannot be set up; check the proxy settings and SSL_CERT_FILE ({cause})")
        raise TransferError(reason.format(cause=error), lasting=True, unreachable=True) from None
    except httpx.TimeoutException:
        raise TransferError(Message("the server stopped answering"), unreachable=True) from None
    except (httpx.HTTPError, zlib.error):
        raise TransferError(CUT_SHORT) from None


def _trusted_certificates() -> ssl.SSLContext:
    """City halls inspect TLS, with an authority that only the system's own store knows."""
    if file := os.environ.get("SSL_CERT_FILE"):
        return ssl.create_default_context(cafile=file)
    return truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def _why_no_connection(error: BaseException) -> TransferError:
    cause: BaseException | None = error
    while cause and not isinstance(cause, ssl.SSLError):
        cause = cause.__cause__ or cause.__context__
    if cause is None:
        return TransferError(Message("the server cannot be reached"), unreachable=True)
    reason = (
        Message(
            "the server's TLS certificate cannot be verified; if your network inspects TLS, have its certificate "
            "installed in the system"
        )
        if isinstance(cause, ssl.SSLCertVerificationError)
        else Message("the secure (TLS) connection failed: {cause}", cause=getattr(cause, "reason", ""))
    )
    return TransferError(reason, lasting=True, unreachable=True)


def _read(response: httpx.Response, title: str) -> Reply:
    headers = response.headers
    if response.status_code == httpx.codes.NOT_MODIFIED:
        return Reply(None, {})
    if response.status_code != httpx.codes.OK:
        reason = Message("the server answers HTTP {status}", status=response.status_code)
        wait = headers.get("Retry-After", "")
        raise TransferError(reason, response.status_code not in _TRY_AGAIN, wait_s=int(wait) if wait.isdecimal() else 0)
    expected, content = int(headers.get("Content-Length", 0)), bytearray()
    # httpx would unpack a cut gzip stream without a word.
    unpacker = zlib.decompressobj(16 + zlib.MAX_WBITS) if "gzip" in headers.get("Content-Encoding", "") else None
    for chunk in response.iter_raw() if unpacker else response.iter_bytes():
        content += unpacker.decompress(chunk) if unpacker else chunk
        if max(expected, len(content)) > MAX_FILE_BYTES:
            reason = Message("the file is past the limit of {limit:,} bytes", limit=MAX_FILE_BYTES)
            raise TransferError(reason, lasting=True)
        done = min(20, 20 * response.num_bytes_downloaded // expected) if expected else 0
        bar = ("#" * done).ljust(20, ".")
        progress.update(Message("[{bar}] {size_mb:.1f} MB  {file}", bar=bar, size_mb=len(content) / 1e6, file=title))
    if unpacker and (not unpacker.eof or unpacker.unused_data):
        raise TransferError(CUT_SHORT)
    pairs = {"If-None-Match": headers.get("ETag"), "If-Modified-Since": headers.get("Last-Modified")}
    framed = "Content-Length" in headers or "chunked" in headers.get("Transfer-Encoding", "")
    return Reply(bytes(content), {name: value for name, value in pairs.items() if value}, not (framed or unpacker))
