"""The tolerant reader: tables as people save them, for every adapter."""

from regionco2.tables.numbers import parse_numbers
from regionco2.tables.sheet import Sheet
from regionco2.tables.source import SourceFile, open_files, unpack
from regionco2.tables.table import Table

__all__ = ["Sheet", "SourceFile", "Table", "open_files", "parse_numbers", "unpack"]
