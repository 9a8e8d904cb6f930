import os
import shutil
from collections import namedtuple
from pathlib import Path

import pytest
from hypothesis import Phase, settings

from regionco2.cli import main

Outcome = namedtuple("Outcome", ["code", "out", "err"])
ROOT = Path(__file__).resolve().parent.parent
SAMPLES = Path(os.environ.get("REGIONCO2_SAMPLES", ROOT.parent / "shared" / "samples"))
NO_NETWORK = ["--disable-background-networking", "--disable-component-update"]
NO_NETWORK.append("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=30, database=None, phases=[Phase.generate]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def sample():
    """Give the path of a real published file. They are not in the repository; CI must have them."""

    def find(name):
        path = SAMPLES / name
        if not path.exists():
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"the sample {name} is absent")
        return path

    return find


@pytest.fixture(scope="session", autouse=True)
def isolated_environment(tmp_path_factory):
    """Keep tests out of the user's cache and locale, and send any download to a closed loopback port."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REGIONCO2_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("REGIONCO2_MIRROR", "http://127.0.0.1:9")
        patch.delenv("REGIONCO2_LANG", raising=False)
        patch.setenv("LC_ALL", "C.UTF-8")
        yield


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Work in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def write(folder):
    """Write a file in the working folder and give its path."""

    def write_file(name, content, encoding="utf-8"):
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write_file


@pytest.fixture
def command(folder, capfd):
    """Run the command line in this process; give its exit code, stdout and stderr."""

    def run(*arguments):
        capfd.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code, *capfd.readouterr())

    return run


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=NO_NETWORK)
