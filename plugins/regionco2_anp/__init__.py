"""Distributors' sales, as published by ANP (Agência Nacional do Petróleo, Gás Natural e Biocombustíveis)."""

import datetime

from regionco2.plugin import Adapter, Download, Message, hookimpl
from regionco2_anp import municipal, pivot, state
from regionco2_anp.common import products

# Reported addresses: none has been tried live.
_FILES = "https://www.gov.br/anp/pt-br/centrais-de-conteudo/dados-abertos/arquivos/vdpb"
_STATE_SERIES = {
    "segments": "vcs/vendas-combustiveis-segmento-m3-2012",
    "grades": "vct/vendas-oleo-diesel-tipo-m3-2013",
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
    for slug in filter(None, products()["slug"]):
        name = f"vendas-anuais-de-{slug}-por-municipio.csv"
        downloads.append(Download(f"anp-{slug}", name, f"{_FILES}/vaehdpm/{slug}/{name}", essential=True))
    for source, stem in _STATE_SERIES.items():
        # The year in these names moves on from time to time.
        years = range(_LAST_YEAR_IN_NAMES, max(_LAST_YEAR_IN_NAMES, datetime.date.today().year) + 1)
        first, *later = (f"{_FILES}/{stem}-{year}.csv" for year in years)
        downloads.append(Download(f"anp-{source}", f"{stem.partition('/')[2]}.csv", first, other_urls=tuple(later)))
    return downloads
