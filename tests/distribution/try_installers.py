"""Install as the README says, a wheel with pipx and a git URL with uv, and try each. It needs a package index."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from installing import call, try_the_app
from regionco2.version import VERSION

ROOT = Path(__file__).resolve().parents[2]
WAYS = {
    "pipx": ["install", f"{ROOT}/dist/regionco2-{VERSION}-py3-none-any.whl[app]"],
    "uv": ["tool", "install", "--python", sys.executable, f"regionco2[app] @ git+{ROOT.as_uri()}"],
}

for installer, arguments in WAYS.items():
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(dict.fromkeys(["PIPX_HOME", "UV_TOOL_DIR", "PIPX_MAN_DIR"], f"{folder}/tools"))
        os.environ.update(dict.fromkeys(["PIPX_BIN_DIR", "UV_TOOL_BIN_DIR"], f"{folder}/bin"))
        subprocess.run([sys.executable, "-m", installer, *arguments, "-q"], check=True)
        program = Path(folder, "bin", "regionco2")
        assert "6,841" in call(program, "run", "rbpc-1995", "--lang", "en", cwd=folder).stdout
        try_the_app(program, Path(folder))
        print(f"{installer}: the demo and the app work")
