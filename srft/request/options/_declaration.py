"""What the declaration of an option holds. The options themselves are declared in `_options.py`."""

from collections.abc import Callable
from dataclasses import field
from typing import Any, Literal, NamedTuple

Job = Literal["match", "amplifier", "antenna", "retune"]
"""A kind of call that takes options. "match" is also `Problem`, and "antenna" is `multiport` and `tunable`."""

Reader = Callable[[Any, str], Any]
"""A function of what the user gave and of the option's name. It returns the checked value, or raises `InputError`."""


class Accepted(NamedTuple):
    """The Python types that a user may give for an option."""

    annotation: str  # as source for `srft/jobs/_keywords.py`, which must import the names in it
    in_words: str  # for the docstring


BOOLEAN = Accepted("bool", "bool")
TEXT = Accepted("str", "str")
QUANTITY = Accepted("str | float", "str or float")
RANGE = Accepted("str | tuple[str | float, str | float]", "str or (low, high)")
LENGTHS = Accepted("str | float | Sequence[str | float]", "str, float or a pair")


class Declaration(NamedTuple):
    """All that the Python calls, the command and the reference need to know of one option."""

    read: Reader
    accepts: Accepted
    metavar: str  # what stands for the value in the command's help; empty for a flag
    help: str  # whole sentences that can be read alone, in Python and on the command line alike
    page: str  # of the manual
    not_for: tuple[Job, ...] = ()  # the jobs that refuse it
    is_repeatable: bool = False  # whether the command takes it more than once
    can_negate: bool = False  # whether the flag also has a --no form


def option(
    read: Reader,
    accepts: Accepted,
    metavar: str,
    help: str,
    page: str,
    *,
    default: object = None,
    not_for: tuple[Job, ...] = (),
    is_repeatable: bool = False,
    can_negate: bool = False,
) -> Any:
    """Make a dataclass field that carries its `Declaration`. `default` is its value when the option is not given."""
    declaration = Declaration(read, accepts, metavar, help, page, not_for, is_repeatable, can_negate)
    return field(default=default, metadata={"declaration": declaration})
