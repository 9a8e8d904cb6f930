"""Commands of the national methods and the analyses."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import regionco2
from regionco2.cli.language import chosen_language
from regionco2.cli.options import AsJson, Data, Decimal, Factors, Year
from regionco2.cli.progress import showing_progress
from regionco2.messages.message import Message


def _show(outcome: Any, as_text: Callable[[Any, Any], str], as_json: bool) -> None:
    from regionco2.outputs.files.tables import print_json
    from regionco2.outputs.text.digest import print_digest

    print_digest(outcome.checks, chosen_language())
    if as_json:
        print_json(outcome.summary())
    else:
        print(as_text(outcome, chosen_language()))


def reference(
    source: Annotated[str, Argument(help="A balance file, coppe2002 or mcti2020.")],
    year: Year = None,
    factors: Factors = None,
    reductants: Annotated[
        str | None, Option(metavar="mcti2020|none|FILE", help="Default: the metals industries' coke and coal.")
    ] = None,
    renewable_firewood: Annotated[
        float | None, Option(metavar="0-1", help="The share of firewood that regrows.")
    ] = None,
    renewable_charcoal: Annotated[float | None, Option(metavar="0-1", help="The same, of wood for charcoal.")] = None,
    out: Annotated[
        Path | None,
        Option(metavar="DIR", help="For the workbook and plot; default: out/reference-SOURCE, or none with --json."),
    ] = None,
    decimal: Decimal = None,
    as_json: AsJson = False,
) -> None:
    """Top-down CO2 by the IPCC reference approach."""
    from regionco2.outputs.text.national import reference_text
    from regionco2.text import slug

    language = chosen_language()
    with showing_progress():
        approach = regionco2.reference(
            source, year, factors, reductants=reductants, renewable_firewood=renewable_firewood,
            renewable_charcoal=renewable_charcoal, decimal=decimal,
        )  # fmt: skip
        folder = out or (None if as_json else Path("out", f"reference-{slug(Path(source).stem)}"))
        if folder:
            regionco2.write_reference(approach, folder, language.code)
    _show(approach, reference_text, as_json)
    if folder:
        print("\n" + language("Workbook and plot: {folder}", folder=folder), file=sys.stderr)


def balance(
    source: Annotated[str, Argument(help="A balance file or ee2005.")],
    year: Year = None,
    decimal: Decimal = None,
    as_json: AsJson = False,
) -> None:
    """The carbon balance, by fuel and sector, with the closure of each transformation centre."""
    from regionco2.outputs.text.national import balance_text

    with showing_progress():
        outcome = regionco2.balance(source, year, decimal=decimal)
    _show(outcome, balance_text, as_json)


def reconcile(
    folder: Annotated[Path, Argument(metavar="DIR", help="The output folder of a run.")],
    balance: Annotated[str, Option(metavar="FILE", help="The national balance.")],
    decimal: Decimal = None,
    as_json: AsJson = False,
) -> None:
    """Set a run against the national balance."""
    from regionco2.outputs.text.national import reconciliation_text

    with showing_progress():
        outcome = regionco2.reconcile(folder, balance, decimal=decimal)
    _show(outcome, reconciliation_text, as_json)


def cane(
    region: Annotated[
        str, Argument(help="A region with a [cane] table, or any region with IBGE's harvest.")
    ] = "rbpc-1995",
    year: Annotated[str | None, Option(metavar="Y", help="Default: the region's, or the last harvest.")] = None,
    data: Data = None,
    factors: Factors = None,
    as_json: AsJson = False,
) -> None:
    """The carbon balance of a region's sugar cane, and the straw scenario."""
    from regionco2.outputs.text.national import cane_text

    with showing_progress():
        outcome = regionco2.cane(region, year, data, factors)
    _show(outcome, cane_text, as_json)


def carbon(
    fuel: Annotated[str, Argument(help="The pure fuel that the factors are for.")],
    hhv: Annotated[float | None, Option(metavar="KCAL/KG", help="The higher heating value of a hydrocarbon.")] = None,
    lhv: Annotated[float | None, Option(metavar="KCAL/KG", help="The lower heating value.")] = None,
    formula: Annotated[str | None, Option(help="A formula such as C2H5OH.")] = None,
    composition: Annotated[str | None, Option(help="A gas by volume, such as CH4=0.9,C2H6=0.1.")] = None,
) -> None:
    """Work out a fuel's carbon content, and print it as a table for --factors."""
    from regionco2.analyses import carbon_content
    from regionco2.factors.fuels import parts_of
    from regionco2.outputs.files.tables import write_csv
    from regionco2.results.selection import fuel_choice

    if sum(given is not None for given in (hhv, formula, composition)) != 1:
        raise regionco2.InputError(Message("Give exactly one of --hhv, --formula and --composition."))
    if composition is not None:
        try:
            parts = {name.strip(): float(share) for name, share in (part.split("=") for part in composition.split(","))}
        except ValueError:
            raise regionco2.InputError(
                Message("Write --composition like CH4=0.9,C2H6=0.1, with decimal points.")
            ) from None
        content = carbon_content.from_composition(parts, lhv)
    elif formula is not None:
        content = carbon_content.from_formula(formula, lhv)
    else:
        content = carbon_content.from_heating_values(hhv or 0, lhv or 0)
    pure = parts_of(fuel_choice(fuel))[0]
    language = chosen_language()
    by_mass = language(
        "{fuel}: {carbon:.4f} kg of carbon and {co2:.4f} kg of CO2 per kg.",
        fuel=pure,
        carbon=content.carbon_fraction,
        co2=content.co2_kg_per_kg,
    )
    if content.lhv_kcal_per_kg:
        write_csv(content.as_factors(pure), sys.stdout.buffer)
        print(by_mass, file=sys.stderr)
    else:
        print(by_mass)
        print(language("Add --lhv, in kcal/kg, to get the table for --factors."), file=sys.stderr)
