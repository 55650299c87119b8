"""A reader's advice in the words of the command that was run."""

import click

from srft._errors import InputError
from srft.io._file_names import FLAGS, OptionNeededError, named_files

_DATA_ARGUMENTS = ("loads", "measurements", "devices", "antenna")


def for_command(error: OptionNeededError, context: click.Context) -> InputError:
    """Name the flag if it would reach that file and no other; else put the option after the file's name."""
    flags = {flag for parameter in context.command.params for flag in parameter.opts}
    data: list[str] = []
    others: list[str] = []
    for name, value in context.params.items():
        values = value if isinstance(value, tuple) else [value]
        (data if name in _DATA_ARGUMENTS else others).extend(map(str, values))
    keyword = error.option.keyword
    is_only_data = data == [error.name] and not any(other.endswith(error.name) for other in others)
    is_in_name = any(keyword in file.options for file in named_files(error.name))
    if FLAGS[keyword] in flags and is_only_data and not is_in_name:
        return InputError(f"{error.problem} with {error.option.as_flag()}.")
    return InputError(f"{error.problem} with {error.option.after_name(error.name)}.")
