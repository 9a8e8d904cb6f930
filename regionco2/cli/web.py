"""The command that starts the web app."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

from typer import Option

from regionco2.cli.language import chosen_language
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message


def serve(
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="Default: any that is free.")] = 0,
    folder: Annotated[Path, Option("--dir", metavar="DIR", help="Where the projects are kept.")] = Path("projects"),
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Make an inventory in the browser."""
    if not all(map(find_spec, ("starlette", "uvicorn", "tomlkit", "xstatic"))):
        raise InputError(Message('The app needs more packages. Install them with: pip install "regionco2[app]"'))
    from regionco2.web.server import serve as start

    def announce(address: str) -> None:
        language = chosen_language()
        print(address, language("Open that address in your browser. Ctrl+C stops the app."), sep="\n", flush=True)

    start(folder, port, not no_browser, announce)
