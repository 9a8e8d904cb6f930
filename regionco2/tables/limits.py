"""Sizes past which input is refused at once. ANP's largest file has 13 MB and 183,000 rows."""

from regionco2.messages.errors import InputError

MAX_FILE_BYTES = 1_000_000_000
MAX_UNZIPPED_BYTES = 1_000_000_000
MAX_ZIP_MEMBERS = 2_000
MAX_ROWS = 10_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 100_000_000
MAX_VERTICES = 10_000_000


def enforce(name: str, size: int, limit: int, what: str) -> None:
    """Refuse a file whose ``size``, counted in ``what``, is past ``limit``."""
    if size > limit:
        raise InputError(f"{name}: {size:,} {what} is past the limit of {limit:,}. Split the file or simplify it.")
