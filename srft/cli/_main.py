"""The `srft` command: its subcommands, and how errors and warnings reach the terminal."""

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

app = click.Group(
    "srft",
    [
        command_from(own)
        for own in (
            _commands.match,
            _commands.amplifier,
            _commands.multiport,
            _commands.tunable,
            _commands.analyze,
            _commands.retune,
            _commands.limit,
        )
    ],
    help="Design microwave matching networks by the simplified real frequency technique.",
)
click.version_option(srft.__version__, message="srft %(version)s")(app)


def main(arguments: list[str] | None = None) -> None:
    """Exits 0 on success, 1 if what is asked cannot be had, and 2 on bad input."""
    codecs.register_error("srft.spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # for click's own messages too
            stream.reconfigure(errors="srft.spell_out")
    if arguments is None:  # the process is ours and short, and walking the libraries' objects takes a tenth of it
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
    COMMAND.set(shlex.join(["srft", *(sys.argv[1:] if arguments is None else arguments)]))
    with warnings.catch_warnings():
        warnings.simplefilter("default", srft.SrftWarning)
        warnings.showwarning = lambda message, *_, **__: print(f"srft: warning: {message}", file=sys.stderr)
        try:
            app(arguments, prog_name="srft")
        except srft.SrftError as error:
            print(f"srft: {error}", file=sys.stderr)
            sys.exit(1 if isinstance(error, srft.ConstraintError) else 2)
        except MemoryError:
            print("srft: There is not enough memory. Use fewer trials, parts or frequencies.", file=sys.stderr)
            sys.exit(1)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Give a stream the ASCII for characters that it cannot encode, and the place at which to go on."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(spelled, error.object[error.start : error.end])), error.end
