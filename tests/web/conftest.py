import os
import subprocess
import sys

import pytest

from helpers import DIESEL, JET
from mirror import serving


class App:
    """``regionco2 serve`` in a process of its own. A test stops here if it did not start."""

    def __init__(self, folder, mirror_url):
        self.home = folder / "projects"
        self.environment = os.environ | {"REGIONCO2_MIRROR": mirror_url, "REGIONCO2_CACHE": str(folder / "cache")}
        self.start()

    def start(self):
        command = [sys.executable, "-m", "regionco2", "serve", "--no-browser", "--dir", self.home]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=self.environment)
        self.address = self.process.stdout.readline().strip()
        assert self.address.startswith("http://127.0.0.1:"), "the app did not start"
        self.origin, _, self.token = self.address.partition("/?token=")

    def stop(self):
        self.process.terminate()
        self.process.communicate(timeout=30)


@pytest.fixture
def mirror(sample, monkeypatch, folder):
    with serving() as server:
        server.files = {
            "/oleo-diesel/": sample(DIESEL).read_bytes(),
            "/querosene-de-aviacao/": sample(JET).read_bytes(),
        }
        monkeypatch.setenv("REGIONCO2_MIRROR", server.url)
        monkeypatch.setenv("REGIONCO2_CACHE", str(folder / "cache"))
        yield server


@pytest.fixture
def app(folder, mirror):
    app = App(folder, mirror.url)
    yield app
    app.stop()
