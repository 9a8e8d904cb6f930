"""The hand-over of a grid to emiproc, as the reference page shows it. emiproc has an environment of its own."""

import os
import re
import subprocess

import pytest

from helpers import DIESEL_T_PER_L, LIMEIRA, ROOT, run, sales

PEER = ROOT / ".venv-peer/bin/python"


def test_emiproc_takes_the_grid(folder):
    if not PEER.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("make .venv-peer/installed")
    run(sales({}, {"ibge_code": LIMEIRA}), grid=10).write(".", "json")
    (code,) = re.findall(r"```python\n(import geopandas.*?)```", (ROOT / "docs/reference.md").read_text("utf-8"), re.S)
    script = code + "print(inventory.total_emissions.at['CO2', '__total__'])"
    printed = subprocess.run([PEER, "-c", script], check=True, capture_output=True, text=True).stdout
    assert float(printed) == pytest.approx(2000 * DIESEL_T_PER_L * 1000)
