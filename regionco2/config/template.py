"""Start a region folder."""

import json
from pathlib import Path

from regionco2.bundled import data_path
from regionco2.config.region_file import REGION_FILE_NAME
from regionco2.messages.errors import InputError


def start_region(folder: Path) -> Path:
    """Write a region file to edit into a new folder, and return its path."""
    path = folder / REGION_FILE_NAME
    template = data_path("regionco2.config", "region_template.toml").read_text(encoding="utf-8")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as stream:
            stream.write(template.replace('"NAME"', json.dumps(folder.resolve().name, ensure_ascii=False)))
    except FileExistsError:
        raise InputError(f"{path if folder.is_dir() else folder} exists already. Choose another name.") from None
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another folder.") from None
    return path
