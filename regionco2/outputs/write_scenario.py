"""Write a projection's files. They have a folder of their own, so that none is taken for an inventory."""

from pathlib import Path

import pandas as pd

from regionco2.analyses.scenario.projection import Projection
from regionco2.geography.registry import describe_all
from regionco2.outputs.colours import SERIES
from regionco2.outputs.files.folder import files_under, staged, write_manifest
from regionco2.outputs.files.tables import write_csv, write_json
from regionco2.outputs.report.page import write_page
from regionco2.outputs.report.scenario import assumptions, draw_wedges, figure_titles, scenario_blocks, scenario_title
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import region_name
from regionco2.outputs.workbooks.results import with_totals
from regionco2.outputs.workbooks.sheets import TEXT, TONNES, YEAR, new_workbook


def savings_table(projection: Projection) -> pd.DataFrame:
    rows = projection.savings
    known = rows["ibge_code"] > 0
    rows = rows.assign(
        municipality=describe_all(rows["ibge_code"][known]), ibge_code=rows["ibge_code"].astype("Int64").where(known)
    )
    return rows[["year", "measure", "ibge_code", "municipality", "saved_t"]]


def write_scenario(projection: Projection, folder: Path, language: Language) -> list[Path]:
    title, kicker = region_name(projection.result, language), scenario_title(projection, language)
    with staged(folder) as new:
        write_json(projection.summary(), new / "scenario.json")
        write_csv(savings_table(projection), new / "savings.csv")
        write_page(
            new / "scenario.html",
            language,
            title=title,
            kicker=kicker,
            blocks=list(scenario_blocks(projection, language)),
            up="",
        )
        _write_workbook(projection, new / "scenario.xlsx", [f"{title}. {kicker}"], language)
        if len(projection.years) > 1:
            draw_wedges(projection, language).savefig(new / "scenario.png")
        write_manifest(new, {"inputs": projection.result.inputs}, "scenario")
        names = files_under(new)
    return [folder / name for name in names]


def _write_workbook(projection: Projection, path: Path, titles: list[str], language: Language) -> None:
    titles = [
        *titles,
        language("These figures follow from the plan's assumptions. They are fossil CO2 of scopes 1 and 2 together."),
    ]
    year = {"year": (language("Year"), YEAR)}
    gases = {"co2_biogenic_t": language("Biogenic CO2"), "ch4_t": "CH4", "n2o_t": "N2O", "co2e_t": "CO2e"}
    figures = figure_titles(language) | gases
    # Measures are keyed by their place, since a user may call one "year".
    keys = [f"measure_{at}" for at in range(len(projection.plan.measures))]
    measures = {key: (f"{name} (t)", TONNES) for key, name in zip(keys, projection.saved_t, strict=True)} | {
        "total": ("Total (t)", TONNES)
    }
    with new_workbook(path) as book:
        columns = year | {name: (f"{text} (t)", TONNES) for name, text in figures.items()}
        book.add_table(
            language("Year by year"),
            projection.years.reset_index(),
            columns,
            [*titles, language("The other gases are those with the measures.")],
        )
        if keys:
            saved = with_totals(projection.saved_t.set_axis(keys, axis=1)).reset_index()
            book.add_table(language("Saved by each measure"), saved, year | measures, titles)
            colours = {at + 1: SERIES[at % len(SERIES)] for at in range(len(keys))}
            book.add_chart(language("Saved by each measure"), "t CO2", len(titles), len(saved), colours, "area")
            rows = savings_table(projection).fillna({"municipality": language("(no municipality)")})
            towns = rows.pivot(index=["municipality", "year"], columns="measure", values="saved_t")
            towns = with_totals(towns.reindex(columns=projection.saved_t.columns).set_axis(keys, axis=1)).reset_index()
            book.add_table(
                language("Municipalities"),
                towns,
                {"municipality": (language("Municipality"), TEXT)} | year | measures,
                titles,
            )
        notes = [
            *assumptions(projection, language),
            *((language("Check"), language.say(text)) for text in projection.checks["message"]),
        ]
        notes += [(language("The plan's note"), projection.plan.note)] * bool(projection.plan.note)
        columns = {"name": (language("Assumptions"), TEXT), "text": (language("Explanation"), TEXT)}
        book.add_table(language("Assumptions"), pd.DataFrame(notes, columns=list(columns)), columns, titles)
