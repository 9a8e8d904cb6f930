"""Choose the allocation methods of a run, best evidence first."""

import pandas as pd

from regionco2.config.settings import allocation_method
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.regional.allocation.allocate import Method, by_class, by_national_shares, by_table, on_reported_rows
from regionco2.regional.allocation.calibrate import Calibration, by_calibration
from regionco2.regional.allocation.rules import Rules, bundled_table, category_rules


def user_rules(allocation: str, tables: list[pd.DataFrame]) -> Rules:
    """Return the rules of the user's tables, or of the bundled one that ``allocation`` names."""
    return Rules([bundled_table("pinto1999")] if allocation_method(allocation) == "pinto1999" else tables)


def allocation_methods(allocation: str, rules: Rules, calibration: Calibration) -> list[Method]:
    """Return the methods to try in turn. A forced method goes first; the national shares take what it leaves."""
    name, categories = allocation_method(allocation), by_table(category_rules(), is_users=False)
    national, calibrated = by_national_shares(calibration.national_use), by_calibration(calibration)
    if name == "calibrated" and (lacking := calibration.lacks()):
        message = Message("--allocation calibrated needs {lacking}. Add the file with --data, or use --fetch.")
        raise InputError(message.format(lacking=lacking))
    forced: dict[str, list[Method]] = {
        "national": [],
        "categories": [categories, by_class],
        "calibrated": [calibrated, categories, by_class],
    }
    best_first = [*([by_table(rules)] if rules else []), on_reported_rows(categories), by_class, calibrated, categories]
    return [*forced.get(name, best_first), national]
