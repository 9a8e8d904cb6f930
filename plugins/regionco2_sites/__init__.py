"""The keys that place the national balance: power stations, refineries and gas distributors."""

from regionco2.plugin import Adapter, Message, hookimpl
from regionco2_sites import gas, power, refining


@hookimpl
def regionco2_adapters() -> list[Adapter]:
    return [
        Adapter("aneel-siga", Message("ANEEL's list of power stations (SIGA)"), power.is_siga, power.read_siga),
        Adapter("ons-generation", Message("ONS's hourly generation by plant"), power.is_ons, power.read_ons),
        Adapter("anp-refining", Message("ANP's crude processed, by refinery"), refining.recognise, refining.read),
        Adapter("gas-distributors", Message("Monthly sales of piped gas, by distributor"), gas.recognise, gas.read),
    ]
