"""IBGE's population, GDP, value added and cane harvest, as municipal weights."""

from datetime import date

from regionco2.plugin import Adapter, Download, Message, hookimpl
from regionco2_ibge import api, estimates, sidra

# Reported address and table numbers: none has been tried live.
_AGGREGATES = "https://servicodados.ibge.gov.br/api/v3/agregados"
_ESTIMATE_YEARS = [year for year in range(2001, date.today().year) if year not in (2007, 2010, 2022, 2023)]
# The service refuses large requests: 8 years of 5,571 towns stay under 50,000 values.
_YEARS_A_REQUEST = 8
# The sectors of value added end in 2021, and ANP's segments start in 2012.
_VALUE_ADDED_YEARS = (2012, 2016, 2021)


@hookimpl
def regionco2_adapters() -> list[Adapter]:
    return [
        Adapter(
            "ibge-estimates",
            Message("IBGE's workbooks of population estimates and the census"),
            estimates.recognise,
            estimates.read,
        ),
        Adapter(
            "ibge-sidra",
            Message("SIDRA and DATASUS exports: population, GDP, value added, cane"),
            sidra.recognise,
            sidra.read,
        ),
        Adapter("ibge-api", Message("Replies of IBGE's aggregates and SIDRA APIs"), api.recognise, api.read),
    ]


def _download(source: str, name: str, table: int, periods: str, variables: str) -> Download:
    url = f"{_AGGREGATES}/{table}/periodos/{periods}/variaveis/{variables}?localidades=N6[all]"
    title = (
        Message("Population, for figures per head")
        if source == "population"
        else Message("GDP and value added, for the sectors")
    )
    page = f"https://sidra.ibge.gov.br/tabela/{table}"
    return Download(f"ibge-{source}", f"ibge-{source}-{name}.json", url, title=title, page=page)


@hookimpl
def regionco2_downloads() -> list[Download]:
    batches = [_ESTIMATE_YEARS[at : at + _YEARS_A_REQUEST] for at in range(0, len(_ESTIMATE_YEARS), _YEARS_A_REQUEST)]
    return [
        *(
            _download("population", f"{years[0]}-{years[-1]}", 6579, "|".join(map(str, years)), "9324")
            for years in batches
        ),
        _download("population", "latest", 6579, "-1", "9324"),
        _download("population", "census-2010", 1378, "2010", "93"),
        _download("population", "census-2022", 4709, "2022", "93"),
        *(_download("gdp", str(year), 5938, str(year), "37|513|517|6575|525") for year in _VALUE_ADDED_YEARS),
    ]
