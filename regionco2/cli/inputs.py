"""Commands that get, inspect and start input files."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import regionco2
from regionco2.cli.language import chosen_language, warn
from regionco2.cli.options import AsJson, Decimal, Strict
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
    as_list: Annotated[bool, Option("--list", help="List the data sets, their addresses, and what is cached.")] = False,
    add: Annotated[list[Path] | None, Option(metavar="FILE", help="Put a file saved by hand in the cache.")] = None,
    pack: Annotated[Path | None, Option(metavar="FILE", help="Write the cache as one zip.")] = None,
    unpack: Annotated[Path | None, Option(metavar="FILE", help="Fill the cache from such a zip.")] = None,
    as_json: AsJson = False,
) -> None:
    """Download the public sources into the cache, or bring them up to date."""
    from regionco2.inputs.fetching import add_by_hand
    from regionco2.sources import download_cache

    language, files = chosen_language(), [*(add or ()), *(Path(name) for name in sources or () if Path(name).is_file())]
    names = [name for name in sources or () if not Path(name).is_file()]
    if names or not (files or unpack or pack or as_list or as_json):
        _download(names)
    stored = [*(download_cache.unpack(unpack) if unpack else ()), *(add_by_hand(file).name for file in files)]
    for name in stored:
        print(f"{language('cached'):<10}  {download_cache.path_of(name)}")
    if pack:
        print(language("{count} files packed in {file}", count=len(download_cache.pack(pack)), file=pack))
    if as_list or as_json:
        _list_data_sets(as_json)


def _download(sources: list[str]) -> None:
    from regionco2.inputs.fetching import fetch_sources, require_any, require_essential

    with showing_progress():
        fetched = fetch_sources(sources)
    require_any(fetched)
    for download in fetched:
        if download.file:
            print(f"{chosen_language().say(_STATUS_WORDS.get(download.status, download.status)):<10}  {download.path}")
        if download.problem:
            warn(download.problem)
    require_essential(fetched)


def _list_data_sets(as_json: bool) -> None:
    from regionco2.inputs.fetching import data_sets
    from regionco2.outputs.files.tables import print_json

    language, rows = chosen_language(), data_sets()
    if as_json:
        print_json(rows)
        return
    for row in rows:
        held = (
            language("cached on {date}, up to {last_year}", **row | {"last_year": row["last_year"] or "?"})
            if row["cached"]
            else language("not cached")
        )
        print(
            f"[{'x' if row['cached'] else ' '}] {row['source']}: {language.say(row['title'] or row['name'])} ({held})"
        )
        print(*(f"      {address}" for address in (row["page"], row["url"]) if address), sep="\n")
    print("\n" + language("No address has been tried live. Save a file in a browser, then: regionco2 fetch --add FILE"))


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
