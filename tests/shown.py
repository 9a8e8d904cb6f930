"""Gather the text that people are shown."""

import base64
import gzip
import html
import json
import re

import openpyxl


def page_lines(path):
    """Return the report's text and labels, without its markup, style and scripts."""
    page = re.sub(r"(?s)<(script|style).*?</\1>", "", path.read_text(encoding="utf-8"))
    texts = [*re.split(r"<[^>]*>", page), *re.findall(r'aria-label="([^"]*)"', page)]
    return [html.unescape(text).strip() for text in texts if text.strip()]


def payload_lines(path):
    """Return every string value in the header of the report's payload."""
    packed = re.search(r'id="payload"[^>]*>([^<]*)', path.read_text(encoding="utf-8"))[1]
    body = gzip.decompress(base64.b64decode(packed))
    return list(_strings(json.loads(body[4 : 4 + int.from_bytes(body[:4], "little")])))


def workbook_lines(path):
    book = openpyxl.load_workbook(path)
    return [*book.sheetnames, *_strings([list(row) for sheet in book for row in sheet.values])]


def _strings(value):
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _strings(item)
