"""Commands of the regional inventory."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import regionco2
from regionco2.cli.language import chosen_language, warn
from regionco2.cli.options import AsJson, Data, Decimal, Factors, Formats, Strict, Year
from regionco2.cli.progress import showing_progress


def run(
    region: Annotated[
        str, Argument(help='A bundled name, brazil, SP, "Campinas, SP", a code, or a region, list or polygon file.')
    ] = "rbpc-1995",
    year: Year = None,
    data: Data = None,
    prefer: Annotated[
        list[str] | None, Option(metavar="PATH", help="As --data, and it stands where files disagree.")
    ] = None,
    coverage: Annotated[
        str | None, Option(metavar="sales|full", help="full adds refineries, power stations, steel, cement and gas.")
    ] = None,
    factors: Factors = None,
    allocation: Annotated[
        str | None, Option(metavar="NAME|FILE", help="calibrated, categories, national, pinto1999 or a table.")
    ] = None,
    weight: Annotated[str | None, Option(metavar="NAME", help="What spreads totals: population, fleet, gdp...")] = None,
    rule: Annotated[str | None, Option(metavar="area|majority|people", help="How a cut municipality counts.")] = None,
    by: Annotated[
        str | None,
        Option(
            metavar="COLUMN|KIND",
            help="The parts: a column of a polygon file or list, a kind of region, or municipality.",
        ),
    ] = None,
    grid: Annotated[str | None, Option(metavar="KM", help="Also write the emissions on a grid of this size.")] = None,
    split_parents: Annotated[
        bool, Option("--split-parents", help="Give a town that did not exist yet a share of its parents' sales.")
    ] = False,
    name: Annotated[str | None, Option(metavar="TEXT", help="The region's name, for titles.")] = None,
    layer: Annotated[str | None, Option(metavar="NAME", help="The layer, if the polygon file has several.")] = None,
    boundaries: Annotated[str | None, Option(metavar="FILE", help="Your own municipal mesh.")] = None,
    density: Annotated[
        str | None, Option(metavar="FILE", help="Tracts, points or land use that replace area in a cut town's share.")
    ] = None,
    density_column: Annotated[str | None, Option(metavar="COLUMN", help="The population column of --density.")] = None,
    gwp: Annotated[str | None, Option(metavar="REPORT", help="sar, ar4, ar5 (default) or ar6.")] = None,
    decimal: Decimal = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="The output folder; default: out/REGION.")] = None,
    formats: Formats = None,
    include_downscaled: Annotated[
        bool, Option("--include-downscaled", help="Export downscaled and estimated rows to the GPC as figures.")
    ] = False,
    fetch: Annotated[bool, Option("--fetch", help="Download the public sources, even with --data.")] = False,
    offline: Annotated[bool, Option("--offline", help="Open no connection; use the cache.")] = False,
    strict: Strict = False,
) -> None:
    """Compute a region's inventory and write its tables, map and report."""
    from regionco2.outputs.text.digest import print_digest
    from regionco2.outputs.write import parse_formats
    from regionco2.text import slug

    language, chosen = chosen_language(), parse_formats(formats)
    given = Path(region)
    folder = out or Path("out", slug(given.resolve().parent.name if given.name == "region.toml" else given.stem))
    with showing_progress():
        inventory = regionco2.run(
            region, year, data, factors, allocation=allocation, weight=weight, rule=rule, by=by, layer=layer,
            boundaries=boundaries, density=density, density_column=density_column, gwp=gwp, decimal=decimal,
            include_downscaled=include_downscaled, fetch=fetch, offline=offline, strict=strict,
            prefer=prefer, coverage=coverage, grid=grid, split_parents=split_parents, name=name,
        )  # fmt: skip
        inventory.write(folder, chosen, language.code)
        text = inventory.to_text(language.code)
    print_digest(inventory.checks, language)
    print(text, flush=True)
    print("\n" + language("Files, and all findings in checks.csv: {folder}", folder=folder), file=sys.stderr)


def report(
    folder: Annotated[Path, Argument(metavar="DIR", help="The output folder of a run.")],
    formats: Formats = None,
    year: Annotated[str | None, Option(metavar="Y", help="Default: the last.")] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Default: the same folder.")] = None,
) -> None:
    """Write a stored run in other formats or another language, without its inputs."""
    from regionco2.outputs.write import parse_formats

    language, chosen = chosen_language(), parse_formats(formats)
    with showing_progress():
        regionco2.open_run(folder, year=year).write(out or folder, chosen, language.code)
    print(language("Files, and all findings in checks.csv: {folder}", folder=out or folder), file=sys.stderr)


def explain(
    folder: Annotated[Path, Argument(metavar="DIR", help="The output folder of a run.")],
    year: Annotated[str | None, Option(metavar="Y", help="Default: the last.")] = None,
    municipality: Annotated[str | None, Option(metavar="NAME|CODE", help="Default: all.")] = None,
    sector: Annotated[
        str | None, Option(metavar="ID", help="A sector, or transport, rural or other_group; default: all.")
    ] = None,
    fuel: Annotated[str | None, Option(metavar="ID", help="A pure fuel or a blend; default: all.")] = None,
    reporting: Annotated[
        str | None, Option(metavar="ID", help="scope1 (default), scope2, bunker, process or non_energy.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show where a number comes from: file, rows, shares and factors."""
    with showing_progress():
        explanation = regionco2.explain(folder, year, municipality, sector, fuel, reporting)
    _show(explanation, as_json)


def allocation(folder: Annotated[Path, Argument(metavar="DIR", help="The output folder of a run.")]) -> None:
    """Print the allocation table in force, as CSV to edit and give back with --allocation."""
    from regionco2.outputs.files.tables import write_csv

    write_csv(regionco2.open_run(folder).allocation(), sys.stdout.buffer)


def compare(
    folder: Annotated[Path, Argument(metavar="DIR", help="The output folder of a run.")],
    other: Annotated[Path, Argument(help="Another run's folder, a file of SEEG's, or year,sector,fuel,co2_t.")],
    year: Annotated[str | None, Option(metavar="Y", help="Default: the last that both have.")] = None,
    gas: Annotated[str | None, Option(metavar="co2|co2e", help="What an export of SEEG's portal holds.")] = None,
    decimal: Decimal = None,
    as_json: AsJson = False,
) -> None:
    """Show why a run differs from another, or from an outside inventory."""
    _show(regionco2.compare(folder, other, year, gas=gas, decimal=decimal), as_json)


def scenario(
    folder: Annotated[Path, Argument(metavar="DIR", help="The output folder of a run.")],
    plan: Annotated[Path | None, Argument(help="A plan in TOML; default: the copy that the run stored.")] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Default: DIR/scenario-PLAN, or no files with --json.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Project a run: a baseline, measures and a target."""
    from regionco2.text import slug

    language, projected = chosen_language(), regionco2.scenario(folder, plan)
    out = out or (None if as_json else folder / f"scenario-{slug(plan.stem if plan else 'plan')}")
    if out:
        projected.write(out, language.code)
    for message in projected.checks["message"]:
        warn(message)
    _show(projected, as_json)
    if out:
        print("\n" + language("Files: {folder}", folder=out), file=sys.stderr)


def _show(answer: Any, as_json: bool) -> None:
    from regionco2.outputs.files.tables import print_json

    if as_json:
        print_json(answer)
    else:
        print(answer.to_text(chosen_language().code))
