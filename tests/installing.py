"""Install packages into throwaway environments with no network: dependencies come from the running one."""

import os
import re
import site
import subprocess
import sys
import venv

import httpx


def _clean_environment():
    return {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def call(*arguments, cwd=None, check=True):
    clean = _clean_environment()
    done = subprocess.run(list(map(str, arguments)), cwd=cwd, env=clean, capture_output=True, encoding="utf-8")
    assert done.returncode == 0 or not check, done.stdout + done.stderr
    return done


def new_environment(folder):
    """Return the Python of an environment that sees this one's libraries, but not regionco2."""
    venv.create(folder)
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    own = call(python, "-c", "import site; print(site.getsitepackages()[-1])").stdout.strip()
    libraries = folder / "libraries"
    libraries.mkdir()
    for parent in site.getsitepackages():
        for entry in os.scandir(parent) if os.path.isdir(parent) else ():  # noqa: PTH112
            if "regionco2" not in entry.name and not (libraries / entry.name).exists():
                (libraries / entry.name).symlink_to(entry.path)
    (type(folder)(own) / "libraries.pth").write_text(f"{libraries}\n")
    return python


def install(python, *what):
    call(python, "-m", "pip", "install", "-q", "--no-index", "--no-deps", "--no-build-isolation", *what)


def build(source, target):
    """Build the sdist, and the wheel from it."""
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", target, source)
    return next(target.glob("*.whl")), next(target.glob("*.tar.gz"))


def try_the_app(program, folder):
    """Open the tutorial in an installed app, and ask for every script and style of its map."""
    command = [program, "serve", "--no-browser", "--dir", folder / "projects"]
    with subprocess.Popen(command, cwd=folder, env=_clean_environment(), stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            assert address.startswith("http://127.0.0.1:"), "the app did not start"
            origin = address.partition("/?")[0]
            with httpx.Client(base_url=origin, headers={"Origin": origin}, trust_env=False, timeout=120) as client:
                client.get(address).raise_for_status()
                project = client.post("/", data={"example": "tutorial"}).headers["location"].rpartition("/")[0]
                page = client.get(f"{project}/region").raise_for_status().text
                assets = re.findall(r'"(/[^"]+\.(?:js|css))[?"]', page)
                assert "Campinas" in page and any("leaflet" in asset for asset in assets)
                for asset in assets:
                    client.get(asset).raise_for_status()
        finally:
            server.terminate()
