"""Install packages into throwaway environments with no network: dependencies come from the running one."""

import os
import site
import subprocess
import sys
import venv


def call(*arguments, cwd=None, check=True):
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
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
