"""Start a region folder or a plan."""

import json
from pathlib import Path

from regionco2.bundled import data_path
from regionco2.config.region_file import REGION_FILE_NAME
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message


def start_region(folder: Path, language_code: str = "en") -> Path:
    """Write a region file to edit, with comments in that language, into a new folder, and return its path."""
    name = json.dumps(folder.resolve().name, ensure_ascii=False)
    return _start(folder / REGION_FILE_NAME, _template("region", language_code).replace('"NAME"', name))


def start_plan(path: Path, language_code: str = "en") -> Path:
    """Write an example plan, whose figures are made up."""
    return _start(path, _template("plan", language_code))


def _template(kind: str, language_code: str) -> str:
    return data_path("regionco2.config", f"{kind}_template_{language_code}.toml").read_text(encoding="utf-8")


def _start(path: Path, text: str) -> Path:
    folder = path.parent
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as stream:
            stream.write(text)
    except FileExistsError:
        existing = path if folder.is_dir() else folder
        raise InputError(Message("{existing} exists already. Choose another name.", existing=existing)) from None
    except OSError as error:
        raise InputError(
            Message("Cannot write {path}: {cause}. Choose another folder.", path=path, cause=error.strerror)
        ) from None
    return path
