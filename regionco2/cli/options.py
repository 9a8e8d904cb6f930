"""Options that several commands share."""

from typing import Annotated

from typer import Option

Year = Annotated[str | None, Option("--year", metavar="Y|Y1-Y2", help="A year or a range of years.")]
Data = Annotated[list[str] | None, Option(metavar="PATH", help="A file, folder or zip of data. Repeat for more.")]
Factors = Annotated[
    str | None, Option(metavar="SET", help="mcti2020 (default), ipcc2006, coppe2002, pinto1999, FILE or SET+FILE.")
]
Decimal = Annotated[str | None, Option(metavar="comma|point", help="The decimal mark, for a column like 1.234.")]
Strict = Annotated[bool, Option("--strict", help="Treat a warning as an error (exit 2).")]
AsJson = Annotated[bool, Option("--json", help="Print JSON.")]
Formats = Annotated[
    str | None,
    Option(metavar="LIST", help="Default: csv,parquet,json,gpkg,png,html,xlsx. Also: ecrf,docx,svg,pdf,towns."),
]
