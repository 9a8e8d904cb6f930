"""A run as its output folder holds it."""

import json
from dataclasses import dataclass
from pathlib import Path

from regionco2.messages.errors import InputError
from regionco2.results.result import Result
from regionco2.results.trace import Trace
from regionco2.sources.gather import MANIFEST_NAME
from regionco2.version import FORMAT_VERSION


@dataclass(frozen=True, eq=False)
class StoredRun:
    """What can be known of a run without its input files."""

    region: str
    is_brazil: bool
    factors: str
    trace: Trace

    @classmethod
    def of(cls, result: Result) -> "StoredRun":
        return cls(result.region.name, result.region.is_brazil, result.factor_set.name, result.trace)

    @classmethod
    def load(cls, folder: Path) -> "StoredRun":
        try:
            manifest = json.loads((folder / MANIFEST_NAME).read_bytes())
            is_newer, options = manifest["format_version"] > FORMAT_VERSION, manifest["options"]
            if not is_newer:
                return cls(options["region"], options["is_brazil"], options["factors"], Trace.load(folder))
        except InputError:
            raise
        except (OSError, ValueError, KeyError, TypeError):
            raise InputError(f"{folder} has no readable {MANIFEST_NAME}. Give the output folder of a run.") from None
        raise InputError(f"{folder} was written in a newer format. Upgrade regionco2.")
