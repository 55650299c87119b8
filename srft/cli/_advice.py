"""Reword a file reader's advice for the command that was run.

A reader that needs an option, such as the port of a multiport file, names the Python keyword. On the command line
that option is either a flag (`--port 2`) or a suffix of the file's name (`pair.s2p,port=2`).
"""

import click

from srft._errors import InputError
from srft.io._file_names import FLAGS, OptionNeededError, named_files

_DATA_ARGUMENTS = ("loads", "measurements", "devices", "antenna")  # those that the flags for reading apply to


def reworded_for_command(error: OptionNeededError, context: click.Context) -> InputError:
    """Advise the flag if it would reach that file and no other, and else the option after the file's name."""
    keyword = error.option.keyword
    command_has_flag = any(FLAGS[keyword] in parameter.opts for parameter in context.command.params)
    name_has_option = any(keyword in file.options for file in named_files(error.name))  # which a flag cannot override
    if command_has_flag and _is_only_data_file(error.name, context) and not name_has_option:
        return InputError(f"{error.problem} with {error.option.as_flag()}.")
    return InputError(f"{error.problem} with {error.option.after_name(error.name)}.")


def _is_only_data_file(file_name: str, context: click.Context) -> bool:
    """Tell whether the file is the command's only data argument, and is not also named by an option like --source."""
    data_arguments: list[str] = []
    other_arguments: list[str] = []
    for name, value in context.params.items():
        values = value if isinstance(value, tuple) else [value]
        if name in _DATA_ARGUMENTS:
            data_arguments.extend(map(str, values))
        else:
            other_arguments.extend(map(str, values))
    return data_arguments == [file_name] and not any(text.endswith(file_name) for text in other_arguments)
