"""What a report of one town opens with: its BASIC figure and its GPC table."""

from collections.abc import Iterator

from regionco2.analyses.gpc_table import gpc_rows, gpc_table, lacking_from_basic
from regionco2.factors.fuels import fuels
from regionco2.frames import total
from regionco2.outputs.report.blocks import Block, Card, Heading, Table, Text
from regionco2.outputs.report.year import Year
from regionco2.outputs.text.words import fuel_list, gpc_omission


def city_blocks(at: Year) -> tuple[list[Card], list[Block]]:
    language, scale = at.language, at.scale
    totals = gpc_rows(at.result, at.year)
    table = gpc_table(totals, at.result, at.year)
    lacking = lacking_from_basic(table)
    rows_left_out = totals[~totals["exported"]].dropna(subset="co2e_t")
    left_out_t = (at.figures["gpc_basic_energy_with_downscaled_co2e_t"] or 0) - (
        at.figures["gpc_basic_energy_co2e_t"] or 0
    )
    unsold = [fuel for fuel in at.figures["missing_fuels"] if fuels().at[fuel, "expected"] != "balance"]
    gaps = [language("{count} references are not estimated", count=len(lacking))] * bool(lacking)
    gaps += [language("it leaves out {value} that is modelled or confidential", value=scale.with_unit(left_out_t))] * (
        left_out_t > 1e-9
    )
    gaps += [language("there is no data on {fuels}", fuels=fuel_list(unsold, language))] * bool(unsold)
    note = (
        language("Incomplete: {gaps}.", gaps="; ".join(gaps))
        if gaps
        else language("Every reference has a figure or a key other than NE.")
    )
    card = Card(f"GPC BASIC, {at.year}", scale(at.figures["gpc_basic_co2e_t"]), f"{scale.unit} CO2e", note, "basic")

    def blocks() -> Iterator[Block]:
        rows, sources = [], []
        # The references of one sub-sector differ only in their last digit. Generation for the grid stands apart.
        stem = table["reference"].str.replace(r"^(I{1,3}\.\d)\.[1-3]$", r"\1", regex=True)
        for name, lines in table.groupby(stem, sort=False):
            cells = []
            for scope in (1, 2, 3):
                in_scope = lines[lines["scope"] == scope]
                figure = total(in_scope["co2e_t"][in_scope["key"] == ""])
                cells.append(", ".join(in_scope["key"].unique()) if figure is None else scale(figure))
            basic_t = total(lines["co2e_t"][lines["basic"] & (lines["key"] == "")])
            is_short = lines["reference"].isin(rows_left_out["reference"]).any()
            title = (
                f"{name} {language.name('gpc', name)}"
                + f" ({language('without what is downscaled, estimated or confidential')})" * bool(is_short)
            )
            rows.append([title, scale(basic_t), *cells])
        rows.append(["BASIC", card.figure, "", "", ""])
        yield Heading(f"{language('GPC table')}, {at.year} ({scale.unit} CO2e)")
        scopes = [language("Scope {number}", number=scope) for scope in (1, 2, 3)]
        yield Table([language("Reference"), language("In BASIC"), *scopes], rows, has_total=True)
        given = table[(table["fuel"] == "") & (table["key"] != "NE")].groupby(["key", "explanation"], sort=False)
        for (key, _), lines in given:
            reason = language.say(lines["explanation"].iloc[0]).rstrip(".")
            sources.append(f"{', '.join(lines['reference'])} ({key or language('entered by the compiler')}): {reason}.")
        sources += [language("BASIC still needs: {references}.", references=lacking)] * bool(lacking)
        keys = language("NE: not estimated. IE: included elsewhere. NO: does not occur. C: confidential.")
        yield Text(" ".join([gpc_omission(at.figures, language, scale), keys]).strip(), is_aside=True)
        yield from [Text(" ".join(sources), is_aside=True)] * bool(sources)

    return [card], list(blocks())
