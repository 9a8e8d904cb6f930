"""Distributors' sales, as published by ANP (Agência Nacional do Petróleo, Gás Natural e Biocombustíveis)."""

from regionco2.plugin import Adapter, hookimpl
from regionco2_anp import municipal


@hookimpl
def regionco2_adapters() -> list[Adapter]:
    return [
        Adapter(
            "anp-municipal", "ANP's yearly sales by municipality, nine products", municipal.recognise, municipal.read
        ),
    ]
