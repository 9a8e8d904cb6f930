"""Where a download goes."""

import os
from urllib.parse import urlsplit


def effective_url(url: str) -> str:
    """Return the address with its scheme and host replaced by ``REGIONCO2_MIRROR``, if that is set."""
    mirror, parts = os.environ.get("REGIONCO2_MIRROR", "").rstrip("/"), urlsplit(url)
    if not mirror or url.startswith(mirror + "/"):
        return url
    return mirror + parts.path + (f"?{parts.query}" if parts.query else "")
