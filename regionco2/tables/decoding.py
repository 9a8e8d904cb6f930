"""Find the encoding and the separator of a text file."""

import codecs
import re
from collections import Counter

from regionco2.messages.errors import InputError
from regionco2.messages.message import Message

_QUOTED = re.compile(r'"[^"]*"')
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?\s*$', re.IGNORECASE)
# UTF-8 accents that were opened as Windows-1252 and saved again: "Ã£" for "ã".
_DOUBLY_ENCODED = re.compile("Ã[\u0080-\u00bf\u0152-\u2122]")
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19]")
_WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_TO_WINDOWS_1252 = codecs.charmap_build(_WINDOWS_1252)


def _wide_encoding(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    start = content[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) * 0.4 and min(even, odd) < len(start) * 0.05:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def looks_like_text(content: bytes) -> bool:
    """Say whether the first bytes could be text in any encoding that is read."""
    return bool(_wide_encoding(content)) or not _CONTROL_BYTES.search(content[:2000].rstrip(b"\0"))


def to_utf8(content: bytes, name: str) -> bytes:
    """Return UTF-8, UTF-16 or Windows-1252 text as UTF-8 with no byte order mark."""
    if wide := _wide_encoding(content):
        try:
            content = content.decode(wide).encode()
        except UnicodeError:
            damaged = Message("{file}: the {encoding} text is damaged. Save it again as CSV UTF-8.")
            raise InputError(damaged.format(file=name, encoding=wide.upper())) from None
    content = content.removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
    try:
        text = content.decode()
    except UnicodeDecodeError:
        # Line by line, since rows pasted from two files can mix the two encodings.
        return b"".join(_line_to_utf8(line) for line in content.splitlines(keepends=True))
    if _DOUBLY_ENCODED.search(text, 0, 20_000):
        try:
            repaired = codecs.charmap_encode(text, "strict", _TO_WINDOWS_1252)[0]
            return repaired.decode("utf-8-sig").encode()
        except UnicodeError:
            pass
    return content


def _line_to_utf8(line: bytes) -> bytes:
    try:
        line.decode()
    except UnicodeDecodeError:
        return codecs.charmap_decode(line, "strict", _WINDOWS_1252)[0].encode()
    return line


def find_separator(start: str) -> str:
    """Return the separator that cuts the most lines into the same number of cells."""
    lines = _QUOTED.sub("", start).splitlines()[:100]
    if hint := _SEPARATOR_HINT.match(start.partition("\n")[0]):
        return hint[1] if hint[1] in ";,\t|" else ","
    agreeing = {}
    for separator in ";\t|,":
        counts = Counter(line.count(separator) for line in lines if separator in line)
        agreeing[separator] = max(counts.values(), default=0)
    best = max(";\t|", key=agreeing.__getitem__)
    # Commas also turn up in numbers and names, so they must win clearly.
    return (
        best
        if agreeing[best] >= min(2, len(lines)) and agreeing[best] * 2 > agreeing[","]
        else (max(",;\t|", key=agreeing.__getitem__))
    )
