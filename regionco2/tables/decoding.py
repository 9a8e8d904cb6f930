"""Turn a text file's bytes into text, and find its separator."""

import codecs
import math
import re

from regionco2.messages.errors import InputError
from regionco2.messages.message import Message

# In order of preference. With more candidates, short files and DATASUS's exports are misread.
_ENCODINGS = ["utf_8", "utf_16", "cp1252"]
# UTF-8 accents that were opened as Windows-1252: "Ã£" for "ã".
_GARBLED = re.compile("Ã[¡¢£§©ª\u00ad³´µºƒ‡‰“]")
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19]")
_LINES_SNIFFED = 100


def looks_like_text(content: bytes) -> bool:
    """Tell text from pictures, programs and the like."""
    is_utf_16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return is_utf_16 or not _CONTROL_BYTES.search(content[:2000].rstrip(b"\0"))


def to_text(content: bytes, name: str) -> str:
    """Return the text of a file in UTF-8, UTF-16 or Windows-1252."""
    import charset_normalizer

    # Tables are full of marks and codes, so no text is too odd to be read.
    matches = charset_normalizer.from_bytes(content, cp_isolation=_ENCODINGS, threshold=math.inf)
    match = min(matches, key=lambda match: _ENCODINGS.index(match.encoding), default=None)
    text = str(match or "").rstrip("\0\x1a")
    if match is None or ("Ã" in text and _GARBLED.search(text)):
        message = Message(
            "{file}: the text mixes encodings, or was converted twice, so its accents are garbled. "
            "Mend them in a spreadsheet, and save it as CSV UTF-8."
        )
        raise InputError(message.format(file=name))
    return text


def find_separator(start: str) -> str:
    """Return the separator of the cells in a file's first lines."""
    import clevercsv

    dialect = clevercsv.Sniffer().detect("\n".join(start.splitlines()[:_LINES_SNIFFED]), delimiters=list(";,\t|"))
    return (dialect and dialect.delimiter) or ","
