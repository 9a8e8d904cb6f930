"""The command line: parse, call, print. Commands import their libraries when they run, so that help is instant."""

import inspect
import os
import sys
from typing import Annotated

import typer

from regionco2.cli import catalogue, inputs, national, regional, web
from regionco2.cli.language import choose_from, print_error
from regionco2.cli.parser import Command, Group
from regionco2.cli.tuning import tune_process
from regionco2.messages.errors import InputError
from regionco2.version import VERSION

app = typer.Typer(
    cls=Group,
    help="CO2 inventories and municipal maps for any region of Brazil, from published fuel sales.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for module in (regional, web, inputs, national, catalogue):
    for name, command in vars(module).items():
        if inspect.isfunction(command) and command.__module__ == module.__name__ and not name.startswith("_"):
            app.command(cls=Command)(command)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"regionco2 {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
    lang: Annotated[
        str | None,
        typer.Option(metavar="en|pt", help="The language for people; default: REGIONCO2_LANG, or the locale's."),
    ] = None,
) -> None:
    pass


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Exit 2 means that the input is at fault."""
    if arguments is None:
        tune_process()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        choose_from(sys.argv[1:] if arguments is None else arguments)
        app(arguments, prog_name="regionco2")
    except InputError as error:
        print_error(error.message)
        sys.exit(2)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
