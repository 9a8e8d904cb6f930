"""Commands that get, inspect and start input files."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import regionco2
from regionco2.cli.language import chosen_language, warn
from regionco2.cli.options import Decimal, Strict
from regionco2.cli.progress import showing_progress
from regionco2.messages.message import Message

_STATUS_WORDS = {
    "downloaded": Message("downloaded"),
    "unchanged": Message("unchanged"),
    "cached": Message("cached"),
    "stale": Message("stale"),
}


def read(
    file: Annotated[str, Argument(help="A file of sales or electricity use.")],
    decimal: Decimal = None,
    adapter: Annotated[str | None, Option(metavar="NAME", help="The adapter to read it with; see plugins.")] = None,
) -> None:
    """Print the activity that a file holds, placed, as CSV."""
    import pandas as pd

    from regionco2.messages.findings import combine
    from regionco2.outputs.files.tables import write_csv
    from regionco2.outputs.text.digest import print_digest

    with showing_progress():
        table = regionco2.read(file, decimal=decimal, adapter=adapter)
    checks = combine([pd.DataFrame(table.attrs.pop("checks"), dtype=object)])
    print_digest(checks.sort_values("severity", ascending=False, kind="stable"), chosen_language())
    write_csv(table, sys.stdout.buffer)


def check(
    paths: Annotated[list[str], Argument(help="Files, folders or zips.")],
    decimal: Decimal = None,
    strict: Strict = False,
) -> None:
    """Audit input files: every finding as CSV on stdout, and a line for each kind on stderr."""
    from regionco2.outputs.files.tables import write_csv
    from regionco2.outputs.text.digest import print_digest

    with showing_progress():
        checks = regionco2.check(paths, decimal=decimal)
    print_digest(checks, chosen_language())
    write_csv(checks, sys.stdout.buffer)
    if strict and (checks["severity"] == "warning").any():
        raise regionco2.InputError(Message("--strict refuses the warnings above."))


def fetch(
    sources: Annotated[list[str] | None, Argument(help="anp, ibge, epe, or one such as anp-glp; default: all.")] = None,
) -> None:
    """Download the public sources into the cache, or bring them up to date."""
    from regionco2.inputs.fetching import fetch_sources, require_sales

    with showing_progress():
        fetched = fetch_sources(sources or ())
    failed = [download for download in fetched if download.file is None]
    for download in fetched:
        if download.file:
            print(f"{chosen_language().say(_STATUS_WORDS.get(download.status, download.status)):<10}  {download.path}")
        if download.problem:
            warn(download.problem)
    require_sales(fetched)
    if len(failed) == len(fetched) > 0:
        raise regionco2.InputError(failed[0].problem)


def init(
    name: Annotated[Path | None, Argument(help="The folder to make.")] = None,
    plan: Annotated[bool, Option("--plan", help="Write an example plan: plan.toml there, or the file named.")] = False,
) -> None:
    """Start a region folder to edit."""
    from regionco2.config.region_file import REGION_FILE_NAME
    from regionco2.config.template import start_plan, start_region

    language, is_plan_file = chosen_language(), plan and name is not None and name.suffix == ".toml"
    if name is None and not plan:
        raise regionco2.InputError(Message("{name} is missing.", name=Message("NAME")))
    if name and not is_plan_file and not (plan and (name / REGION_FILE_NAME).exists()):
        print(language('Edit {file}, then: regionco2 run "{name}"', file=start_region(name, language.code), name=name))
    if plan:
        file = start_plan(name if name and is_plan_file else Path(name or ".", "plan.toml"), language.code)
        print(language('Edit {file}, then: regionco2 scenario DIR "{file}"', file=file))
