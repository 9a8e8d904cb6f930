"""Electricity and piped gas: concessionaires' tables by municipality, and EPE's by state."""

from regionco2.plugin import Adapter, Download, Message, hookimpl
from regionco2_electricity import alagoas, celesc, epe_monthly, epe_open_data, epe_yearbook, sao_paulo

# A reported address: it has not been tried live.
_OPEN_DATA = "Dados_abertos_Consumo_Mensal.xlsx"
_EPE_PAGE = "https://www.epe.gov.br/pt/publicacoes-dados-abertos/publicacoes/consumo-de-energia-eletrica"
_EPE_FILES = "https://www.epe.gov.br/sites-pt/publicacoes-dados-abertos/dados-abertos/Documents"


@hookimpl
def regionco2_adapters() -> list[Adapter]:
    layouts = {
        "celesc": (celesc, Message("Celesc's monthly consumption by municipality and class")),
        "alagoas": (alagoas, Message("Alagoas's yearly consumption by municipality and class")),
        "sao-paulo": (sao_paulo, Message("São Paulo's electricity or piped gas table, pasted into a sheet")),
        "epe-yearbook": (epe_yearbook, Message("EPE's yearbook workbook, by state and class")),
        "epe-monthly": (epe_monthly, Message("EPE's monthly workbook, by state and class")),
        "epe-open-data": (epe_open_data, Message("EPE's open data of monthly consumption")),
    }
    return [Adapter(name, text, module.recognise, module.read) for name, (module, text) in layouts.items()]


@hookimpl
def regionco2_downloads() -> list[Download]:
    title = Message("Electricity used by state and class, for scope 2")
    return [
        Download("epe", _OPEN_DATA, f"{_EPE_FILES}/{_OPEN_DATA}", title=title, page=_EPE_PAGE, holds="epe-open-data")
    ]
