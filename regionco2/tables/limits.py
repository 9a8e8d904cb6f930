"""Sizes past which input is refused at once. ANP's largest file has 13 MB and 183,000 rows."""

from regionco2.messages.errors import InputError
from regionco2.messages.message import Message

MAX_FILE_BYTES = 1_000_000_000
MAX_UNZIPPED_BYTES = 1_000_000_000
MAX_ZIP_MEMBERS = 2_000
MAX_ROWS = 10_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 100_000_000
MAX_VERTICES = 10_000_000


def enforce(name: str, size: int, limit: int, what: str) -> None:
    """Refuse a file whose ``size``, counted in ``what`` (a plural noun), is past ``limit``."""
    if size > limit:
        message = Message("{file}: {size:,} {what} is past the limit of {limit:,}. Split the file or simplify it.")
        raise InputError(message.format(file=name, size=size, what=what, limit=limit))
