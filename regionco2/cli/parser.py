"""Typer's commands, with ``--lang`` on each, and with help and usage errors in the chosen language."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from regionco2.cli.language import chosen_code, say_quickly
from regionco2.messages.message import Message

# Typer exports only this subclass, and takes its parent from click or from its own copy of click.
UsageError: Any = typer.BadParameter.__base__

# What typer writes around our texts, and the placeholders for what the user types.
_FRAME = (
    Message("Usage:"), Message("Arguments:"), Message("Options:"), Message("Commands:"), Message("[default:"),
    Message("[required]"), Message("[OPTIONS]"), Message("COMMAND [ARGS]"),
)  # fmt: skip
_PLACEHOLDERS = (
    Message("COLUMN"), Message("CODE"), Message("DIR"), Message("FILE"), Message("FUEL"), Message("KIND"),
    Message("LIST"),
    Message("NAME"), Message("OTHER"), Message("PLAN"),
    Message("PATH"), Message("PATHS"), Message("REGION"), Message("REPORT"), Message("SET"),
    Message("SOURCE"), Message("SOURCES"), Message("TEXT"),
)  # fmt: skip


def _translate_frame(text: str) -> str:
    return re.sub("|".join(map(re.escape, _FRAME)), lambda found: say_quickly(found[0]), text)


def _translate_placeholders(text: str) -> str:
    return re.sub(rf"\b({'|'.join(_PLACEHOLDERS)})\b", lambda found: say_quickly(found[0]), text)


def _metavar(parameter: Any) -> str | None:
    if parameter.metavar or parameter.param_type_name != "argument":
        return parameter.metavar
    name = parameter.name.upper()
    return (name if parameter.required else f"[{name}]") + "..." * (parameter.nargs != 1)


class Command(TyperCommand):
    """A command whose help is in the chosen language."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _translate_texts(self)

    def get_help(self, ctx: Any) -> str:
        return _translate_frame(super().get_help(ctx))

    def get_help_option(self, ctx: Any) -> Any:
        return _translate_help_option(super().get_help_option(ctx))


class Group(TyperGroup):
    """The program. It lends its ``--lang`` to every command."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        _translate_texts(self)
        lang = next(parameter for parameter in self.params if parameter.name == "lang")
        lang.expose_value = False
        for command in self.commands.values():
            command.params.append(lang)

    def get_help(self, ctx: Any) -> str:
        return _translate_frame(super().get_help(ctx))

    def get_help_option(self, ctx: Any) -> Any:
        return _translate_help_option(super().get_help_option(ctx))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if not args:
            return super().parse_args(ctx, args)
        with _translating_usage_errors(ctx):
            return super().parse_args(ctx, args)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if chosen_code.get() != "en" and args[0] not in self.commands:
            unknown = say_quickly(Message("No such command: {name}.", name=args[0]))
            _refuse(ctx, unknown + _suggestion(get_close_matches(args[0], self.commands)))
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with _translating_usage_errors(ctx):
            return super().invoke(ctx)


def _translate_texts(command: Any) -> None:
    if chosen_code.get() == "en":
        return
    command.help = say_quickly(command.help or "")
    for parameter in command.params:
        parameter.help = parameter.help and _translate_placeholders(say_quickly(parameter.help))
        metavar = _metavar(parameter)
        parameter.metavar = metavar and _translate_placeholders(metavar)


def _translate_help_option(option: Any) -> Any:
    if option:
        option.help = say_quickly(Message("Show this message and exit."))
    return option


@contextmanager
def _translating_usage_errors(root: Any) -> Iterator[None]:
    try:
        yield
    except UsageError as error:
        if chosen_code.get() == "en":
            raise
        reason = say_quickly(_usage_fault(error, root)) + _suggestion(getattr(error, "possibilities", None) or [])
        _refuse(error.ctx or root, reason)


def _usage_fault(error: Any, root: Any) -> Message:
    """Tell the faults apart by their attributes, which click and typer's copy of it share."""
    if hasattr(error, "possibilities"):
        return Message("No such option: {name}.", name=error.option_name)
    if hasattr(error, "option_name"):
        command = root.command.commands.get(root.invoked_subcommand, root.command)
        if any(error.option_name in option.opts and option.is_flag for option in command.get_params(root)):
            return Message("The option {name} takes no value.", name=error.option_name)
        return Message("The option {name} needs a value.", name=error.option_name)
    if parameter := getattr(error, "param", None):
        name = parameter.opts[0] if parameter.param_type_name == "option" else parameter.metavar
        if hasattr(error, "param_type"):
            return Message("{name} is missing.", name=name)
        return Message("The value of {name} is not valid.", name=name)
    if root.invoked_subcommand is None:
        return Message("A command is missing.")
    return Message("Too many arguments. Put a name that has spaces in quotes.")


def _suggestion(names: list[str]) -> str:
    return " " + say_quickly(Message("Did you mean {names}?", names=sorted(names))) if names else ""


def _refuse(ctx: Any, reason: str) -> None:
    hint = say_quickly(Message("Try '{command} --help' for help.", command=ctx.command_path))
    error = say_quickly(Message("error: {reason}", reason=reason))
    print(_translate_frame(ctx.get_usage()), hint, "", error, sep="\n", file=sys.stderr)
    raise typer.Exit(2)
