"""Start a region folder."""

import json
from pathlib import Path

from regionco2.bundled import data_path
from regionco2.config.region_file import REGION_FILE_NAME
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message


def start_region(folder: Path, language_code: str = "en") -> Path:
    """Write a region file to edit, with comments in that language, into a new folder, and return its path."""
    path = folder / REGION_FILE_NAME
    template = data_path("regionco2.config", f"region_template_{language_code}.toml").read_text(encoding="utf-8")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as stream:
            stream.write(template.replace('"NAME"', json.dumps(folder.resolve().name, ensure_ascii=False)))
    except FileExistsError:
        existing = path if folder.is_dir() else folder
        raise InputError(Message("{existing} exists already. Choose another name.", existing=existing)) from None
    except OSError as error:
        raise InputError(
            Message("Cannot write {path}: {cause}. Choose another folder.", path=path, cause=error.strerror)
        ) from None
    return path
