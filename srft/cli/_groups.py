"""Make a click command of a function with annotated parameters.

A parameter is annotated with its type and its `Usage`, as in `Annotated[int | None, option("N", "The help.")]`. A
parameter whose type is a dataclass is a group of options that several commands share: each field becomes an option,
and the function receives them together as one instance.
"""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from inspect import Parameter
from pathlib import Path
from typing import Any, NamedTuple, get_args, get_origin

import click

from srft.cli._help import GroupedCommand


class Usage(NamedTuple):
    """How a parameter appears on the command line and in the help."""

    metavar: str  # what stands for the value; empty for a flag
    help: str
    names: tuple[str, ...] = ()  # by default the parameter's name, with hyphens
    is_argument: bool = False  # whether it is positional
    value_count: int = 1  # how many values follow an option each time


class Decibels(float):
    """The type of a number that may be written with dB after it."""


def argument(metavar: str, help: str) -> Usage:
    return Usage(metavar, help, is_argument=True)


def option(metavar: str, help: str, *names: str) -> Usage:
    return Usage(metavar, help, names)


def flag(name: str, help: str) -> Usage:
    return Usage("", help, (name,))


def command_from(function: Callable[..., None]) -> click.Command:
    """Make the subcommand that has the function's name, parameters and docstring, and calls it."""
    groups: dict[str, type] = {}
    parameters: list[Parameter] = []  # with the fields of each group in that group's place
    for name, parameter in inspect.signature(function).parameters.items():
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            parameters += inspect.signature(parameter.annotation).parameters.values()
        else:
            parameters.append(parameter)

    def run(**parsed: Any) -> None:
        values = {name: _as_declared(value) for name, value in parsed.items()}
        group_instances = {}
        for name, group in groups.items():
            field_values = {field: values.pop(field) for field in inspect.signature(group).parameters}
            group_instances[name] = group(**field_values)
        function(**values, **group_instances)

    description = function.__doc__ or ""
    first_sentence = description.partition(". ")[0].partition("\n")[0].rstrip(".") + "."
    return GroupedCommand(
        function.__name__,
        callback=run,
        params=[_click_parameter(parameter) for parameter in parameters],
        help="\n\n".join([description, *_argument_paragraphs(parameters)]),
        short_help=first_sentence,
    )


def _as_declared(value: object) -> object:
    """Turn the tuple that click gives for a repeatable parameter into a list, or into None if it is empty."""
    if isinstance(value, tuple):
        return list(value) or None
    return value


def _argument_paragraphs(parameters: Sequence[Parameter]) -> list[str]:
    """Describe each positional argument, since click has no help of its own for those."""
    usages = [get_args(parameter.annotation)[1] for parameter in parameters]
    return [f"{usage.metavar}: {usage.help}" for usage in usages if usage.is_argument]


def _click_parameter(parameter: Parameter) -> click.Parameter:
    """Make the argument, the flag or the option that a parameter's annotation describes."""
    annotation, usage = get_args(parameter.annotation)
    types = _types_within(annotation)
    is_repeatable = any(get_origin(member) is list for member in types)
    is_required = parameter.default is parameter.empty

    if usage.is_argument:
        metavar = usage.metavar if is_required else f"[{usage.metavar}]"
        if is_repeatable:
            return click.Argument([parameter.name], nargs=-1, required=is_required, metavar=f"{metavar}...")
        return click.Argument([parameter.name], required=is_required, metavar=metavar)

    flags = usage.names or ["--" + parameter.name.replace("_", "-")]
    names = [*flags, parameter.name]  # click takes the one without hyphens as the name of the value
    default: dict[str, Any] = {"required": True} if is_required else {"default": parameter.default}
    if not usage.metavar:
        return click.Option(names, is_flag=True, help=usage.help, **default)
    return click.Option(
        names,
        type=_converter_for(types),
        multiple=is_repeatable,
        nargs=usage.value_count,
        metavar=usage.metavar,
        help=usage.help,
        **default,
    )


def _types_within(annotation: object) -> list[object]:
    """List a type and all that it is made of. For `list[int] | None`, these include `list[int]` and `int`."""
    types = [annotation]
    for member in get_args(annotation):
        types += _types_within(member)
    return types


def _converter_for(types: Sequence[object]) -> Callable[[str], object] | click.Path:
    """Choose what click converts an option's text with."""
    if Decibels in types:
        return _decibels
    if Path in types:
        return click.Path(path_type=Path)
    if int in types:
        return int
    if float in types:
        return float
    return str


def _decibels(text: str) -> float:
    try:
        return float(text.lower().removesuffix("db"))
    except ValueError:
        raise click.BadParameter(f"{text!r} is no level; write it like 0.5 or 0.5dB.") from None
