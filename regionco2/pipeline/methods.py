"""Choose the allocation methods of a run, best evidence first."""

from pathlib import Path

from regionco2.errors import InputError, near_matches
from regionco2.pipeline.inputs import Inputs, read_file
from regionco2.regional.allocate import Method, by_class, by_national_shares, by_table, on_reported_rows
from regionco2.regional.calibrate import Calibration, by_calibration
from regionco2.regional.rules import Rules, bundled_table, category_rules
from regionco2.tables.source import open_file

METHOD_NAMES = ("auto", "calibrated", "categories", "national", "pinto1999")
_ALIASES = {"": "auto", "ben": "national", "anp": "categories", "category": "categories", "pinto": "pinto1999"}


def method_name(allocation: str) -> str:
    """Return the method that ``--allocation`` names, or "" if it names a file."""
    name = _ALIASES.get(allocation.lower(), allocation.lower())
    if name not in METHOD_NAMES and not Path(allocation).is_file():
        raise InputError(
            f'"{allocation}" is neither an allocation method nor a file.{near_matches(allocation, METHOD_NAMES)} '
            f"Use {', '.join(METHOD_NAMES)} or the path of a table."
        )
    return name if name in METHOD_NAMES else ""


def user_rules(allocation: str, inputs: Inputs, decimal: str) -> Rules:
    """Return the rules of the table that ``allocation`` names or, by default, of the tables among the inputs."""
    name = method_name(allocation)
    if name == "pinto1999":
        return Rules([bundled_table(name)])
    if name:
        return Rules(inputs.of("allocation") if name == "auto" else [])
    file = open_file(Path(allocation), decimal)
    parsed = read_file(file)
    if parsed is None or "allocation" not in parsed.tables:
        raise InputError(
            f"{file.name} is not an allocation table. It needs the columns fuel, category, sector and share, "
            "or categories down and sectors across."
        )
    inputs.add(file, parsed)
    return Rules([parsed.tables["allocation"]])


def allocation_methods(allocation: str, rules: Rules, calibration: Calibration) -> list[Method]:
    """Return the methods to try in turn. A forced method goes first; the national shares take what it leaves."""
    name, categories = method_name(allocation), by_table(category_rules(), is_users=False)
    national, calibrated = by_national_shares(calibration.national_use), by_calibration(calibration)
    if name == "calibrated" and (lacking := calibration.lacks()):
        raise InputError(f"--allocation calibrated needs {lacking}. Add the file with --data, or use --fetch.")
    forced: dict[str, list[Method]] = {
        "national": [],
        "categories": [categories, by_class],
        "calibrated": [calibrated, categories, by_class],
    }
    best_first = [*([by_table(rules)] if rules else []), on_reported_rows(categories), by_class, calibrated, categories]
    return [*forced.get(name, best_first), national]
