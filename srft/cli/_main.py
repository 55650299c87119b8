"""The entry point of the `srft` command: its subcommands, and how errors and warnings reach the terminal."""

import atexit
import codecs
import gc
import shlex
import sys
import warnings

import click

import srft
from srft._encoding import spelled
from srft.cli import _commands
from srft.cli._groups import command_from
from srft.cli._outputs import COMMAND

_SUBCOMMANDS = (
    _commands.match,
    _commands.amplifier,
    _commands.multiport,
    _commands.tunable,
    _commands.analyze,
    _commands.retune,
    _commands.limit,
)
_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000

app = click.Group(
    "srft",
    [command_from(function) for function in _SUBCOMMANDS],
    help="Design microwave matching networks by the simplified real frequency technique.",
)
click.version_option(srft.__version__, message="srft %(version)s")(app)


def main(arguments: list[str] | None = None) -> None:
    """Run the command with these arguments, or with those of the process.

    It exits with 0 on success, with 1 if what is asked cannot be had, and with 2 on bad input.
    """
    _spell_out_what_cannot_be_printed()
    if arguments is None:
        # The process is ours and short, and collecting garbage among the libraries' objects would take a tenth of it.
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
    typed_arguments = sys.argv[1:] if arguments is None else arguments
    COMMAND.set(shlex.join(["srft", *typed_arguments]))

    with warnings.catch_warnings():
        warnings.simplefilter("default", srft.SrftWarning)
        warnings.showwarning = _print_warning
        try:
            app(arguments, prog_name="srft")
        except srft.SrftError as error:
            print(f"srft: {error}", file=sys.stderr)
            sys.exit(1 if isinstance(error, srft.ConstraintError) else 2)
        except MemoryError:
            print("srft: There is not enough memory. Use fewer trials, parts or frequencies.", file=sys.stderr)
            sys.exit(1)


def _print_warning(message: Warning | str, *_: object, **__: object) -> None:
    """Print a warning without the file and the line that Python would add."""
    print(f"srft: warning: {message}", file=sys.stderr)


def _spell_out_what_cannot_be_printed() -> None:
    """Make standard output and error write "ohm" where they cannot encode "Ω", and so on, also in click's messages."""
    codecs.register_error("srft.spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="srft.spell_out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Give a stream the ASCII for the characters that it cannot encode, and the index at which to go on."""
    assert isinstance(error, UnicodeEncodeError)
    characters = error.object[error.start : error.end]
    return "".join(map(spelled, characters)), error.end
