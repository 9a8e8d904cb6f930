"""Builders of small inputs, and figures worked out from the sources, apart from the program."""

from pathlib import Path

import pandas as pd

import regionco2

ROOT = Path(__file__).resolve().parent.parent
CAMPINAS, LIMEIRA, PAULINIA, SAO_PAULO, SORRISO = 3509502, 3526902, 3536505, 3550308, 5107925
ANP_HEADER = "ANO;GRANDE REGIÃO;UF;PRODUTO;CÓDIGO IBGE;MUNICÍPIO;VENDAS\n"
DIESEL, JET, ASPHALT = (
    "anp/mun_diesel_2020-2024_resaved.csv",
    "anp/mun_jet_1990-2024.csv",
    "anp/mun_asphalt_1992-2024.csv",
)
VALUE_ADDED, POPULATION = "geo/sidra_5938_sectors.csv", "geo/estimativa_dou_2024.xls"
FLEET, YEARBOOK = "energy/senatran_fleet_fuel_2023_11.xlsx", "energy/epe_yearbook_2023.xlsx"
SEGMENTS, GRADES = "anp/state_segment_monthly_2012-2026.csv", "anp/state_diesel_grade_monthly_2013-2026.csv"

# MCTI (2020), Tables 8 and 9: toe/m3 x GJ/toe x t C/TJ x 44/12, as t CO2 per litre.
DIESEL_T_PER_L = 0.848 * 41.868 * 20.2 * 44 / 12 / 1e6
GASOLINE_T_PER_L = 0.770 * 41.868 * 18.9 * 44 / 12 / 1e6
JET_T_PER_L = 0.822 * 41.868 * 19.5 * 44 / 12 / 1e6


def sales(*rows, **common):
    """Make an activity table. Each row overrides: 1,000 l of pure diesel sold in Campinas in 2023."""
    default = {"year": 2023, "ibge_code": CAMPINAS, "fuel": "diesel_oil", "quantity": 1000, "unit": "l"}
    return pd.DataFrame([default | common | row for row in rows or [{}]])


def population(values, year=2023):
    return pd.DataFrame({"ibge_code": list(values), "year": year, "population": list(values.values())})


def state_population(uf, year=2023):
    """Give each town of a state 1,000 people."""
    from regionco2.geography.registry import municipalities

    return population(dict.fromkeys(municipalities().query("uf == @uf").index, 1000), year)


def anp(*rows):
    """Make the text of an ANP municipal file from "year;uf;product;code;name;sales" rows."""
    return ANP_HEADER + "".join(row.replace(";", ";REGIÃO SUDESTE;", 1) + "\n" for row in rows)


def run(*data, region="SP", **options):
    return regionco2.run(region, data=list(data), **options)


def summed(inventory, by, column="quantity"):
    return inventory.emissions.groupby(by, observed=True)[column].sum().to_dict()


def only_year(inventory):
    (figures,) = inventory.summary()["years"].values()
    return figures


def found(inventory, code):
    return inventory.checks[inventory.checks["code"] == code]
