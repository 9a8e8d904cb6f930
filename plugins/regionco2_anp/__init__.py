"""Distributors' sales, as published by ANP (Agência Nacional do Petróleo, Gás Natural e Biocombustíveis)."""

import datetime

from regionco2.plugin import Adapter, Download, Message, hookimpl
from regionco2_anp import municipal, pivot, state
from regionco2_anp.common import products

# Reported addresses: none has been tried live.
_FILES = "https://www.gov.br/anp/pt-br/centrais-de-conteudo/dados-abertos/arquivos/vdpb"
_PAGE = (
    "https://www.gov.br/anp/pt-br/centrais-de-conteudo/dados-abertos/vendas-de-derivados-de-petroleo-e-biocombustiveis"
)
_STATE_SERIES = {
    "segments": (
        "vcs/vendas-combustiveis-segmento-m3-2012",
        "segment",
        Message("Sales by state and segment, for the sectors"),
    ),
    "grades": ("vct/vendas-oleo-diesel-tipo-m3-2013", "grade", Message("Diesel by state and grade, for shipping")),
    "states": (
        "vendas-derivados-petroleo-e-etanol/vendas-combustiveis-m3-1990",
        "jet_kerosene",
        Message("Sales by state, used where a municipal file is lacking"),
    ),
}
_LAST_YEAR_IN_NAMES = 2025


@hookimpl
def regionco2_adapters() -> list[Adapter]:
    return [
        Adapter(
            "anp-municipal",
            Message("ANP's yearly sales by municipality, nine products"),
            municipal.recognise,
            municipal.read,
        ),
        Adapter(
            "anp-state",
            Message("ANP's monthly sales by state: products, segments, grades, containers"),
            state.recognise,
            state.read,
        ),
        Adapter("anp-workbook", Message("ANP's pivot workbook of sales by state"), pivot.recognise, pivot.read),
    ]


@hookimpl
def regionco2_downloads() -> list[Download]:
    downloads = []
    for product in products().query("slug != ''").itertuples():
        name = f"vendas-anuais-de-{product.slug}-por-municipio.csv"
        title = Message("Sales of {fuel:fuel} by municipality", fuel=product.fuel)
        url, holds = f"{_FILES}/vaehdpm/{product.slug}/{name}", f"anp-municipal {product.fuel}"
        downloads.append(Download(f"anp-{product.slug}", name, url, title=title, page=_PAGE, holds=holds))
    municipal = tuple(download.source for download in downloads)
    for source, (stem, breakdown, title) in _STATE_SERIES.items():
        # The year in these names moves on from time to time.
        years = range(_LAST_YEAR_IN_NAMES, max(_LAST_YEAR_IN_NAMES, datetime.date.today().year) + 1)
        first, *later = (f"{_FILES}/{stem}-{year}.csv" for year in years)
        downloads.append(
            Download(
                f"anp-{source}", f"{stem.partition('/')[2]}.csv", first, other_urls=tuple(later), title=title,
                page=_PAGE, holds=f"anp-state {breakdown}", fallback_for=municipal * (source == "states"),
            )
        )  # fmt: skip
    return downloads
