"""How far the values of the parts, and the board under them, may stray from what was designed."""

import re
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from srft._arrays import Floats, finite_number, one_of, whole_number
from srft._errors import InputError
from srft.circuit._units import UNITS
from srft.circuit.elements._element import Part
from srft.circuit.elements._printed import PRINTED_TOLERANCE, Printed
from srft.io._quantities import NUMBER, parse_number, parse_quantity

WIDEST_TOLERANCE = 0.9  # no tolerance takes away more of a value than this
MOST_TRIALS = 1_000_000
_PART_TERM = re.compile(r"(?:(?P<kind>[LCR])\s*=)?\s*(?:±|\+/?-)?\s*(?P<size>[0-9.].*)", re.I)  # 5%, or C=±0.1pF
_BOARD_TERM = re.compile(r"\s*(?P<name>etch|er)\s*=\s*(?:±|\+/?-)?(?P<size>.*)", re.I)  # etch=25um, or er=2%
_KIND_OF_UNIT = {"H": "L", "F": "C"}


@dataclass(frozen=True)
class Tolerance:
    """How far the parts may stray, and how that is to be sampled and judged.

    A trial is one circuit with random values within the limits. It passes if its gain stays within `min_gain_db` and
    `max_gain_db` in the bands, it meets the stop bands, and an amplifier is stable and meets every goal.

    Parameters
    ----------
    limits : str
        Like `"5%"`, `"2%,0.1pF"` or `"L=5%,C=0.1pF"`; where several apply to a part, the widest does.
        `"etch=25um,er=2%"` says how far the width of every strip and the permittivity may be off.
    min_gain_db, max_gain_db : float, optional
        The least and the most gain in the bands with which a trial passes.
    trials : int
        How many circuits are tried.
    distribution : {"uniform", "normal"}
        A normal distribution has its limits at three standard deviations, and is cut off there.
    seed : int
        The seed of the random values. The same seed gives the same trials.

    Examples
    --------
    >>> Tolerance("L=5%,C=0.1pF", min_gain_db=-1).trials
    2000
    """

    limits: str
    _: KW_ONLY
    min_gain_db: float | None = None
    max_gain_db: float | None = None
    trials: int = 2000
    distribution: Literal["uniform", "normal"] = "uniform"
    seed: int = 0

    def __post_init__(self) -> None:
        # The limits stay text, but are read once here so that a mistake in them is refused at once.
        limits_for(str(self.limits), "L")
        board_tolerances(str(self.limits))
        object.__setattr__(self, "trials", whole_number(self.trials, "trials", 1, MOST_TRIALS))
        object.__setattr__(self, "seed", whole_number(self.seed, "seed", 0, 2**63))
        one_of(self.distribution, "distribution", ("uniform", "normal"))
        for name in ("min_gain_db", "max_gain_db"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, finite_number(getattr(self, name), name))


class PartLimits(NamedTuple):
    """How far a kind of part may stray. The wider of the two holds."""

    relative: float  # as a share of the value
    absolute: float  # in henry, farad or ohm


@lru_cache(maxsize=64)
def limits_for(limits: str, kind: str) -> PartLimits:
    """Read what text like "2%,0.1pF" allows for parts of the kind "L", "C" or "R". Every term is checked."""
    unreadable = f"Cannot use the tolerance {limits!r}; write it like 5%, 2%,0.1pF or L=5%,C=0.1pF."
    relative = absolute = 0.0
    for term in limits.split(","):
        if _BOARD_TERM.match(term):
            continue
        match = _PART_TERM.fullmatch(term.strip())
        if not match:
            raise InputError(unreadable)
        named_kind = (match["kind"] or "").upper()
        size = match["size"]
        if "%" in size:
            percent = re.fullmatch(rf"({NUMBER})\s*%", size)
            if not percent or float(percent[1]) >= 100 * WIDEST_TOLERANCE:
                raise InputError(unreadable)
            if named_kind in ("", kind):
                relative = max(relative, float(percent[1]) / 100)
        else:
            term_kind = named_kind or _KIND_OF_UNIT.get(size[-1:].upper())
            if not term_kind:
                raise InputError(unreadable)
            amount = parse_quantity(size, UNITS[term_kind], "the tolerance")
            if term_kind == kind:
                absolute = max(absolute, amount)
    return PartLimits(relative, absolute)


def shares_of(tolerance: Tolerance, parts: Iterable[Part]) -> Floats:
    """Compute the share of its value by which each part may stray."""
    shares = []
    for part in parts:
        if isinstance(part, Printed):
            limits = PartLimits(PRINTED_TOLERANCE, 0.0)
        else:
            limits = limits_for(tolerance.limits, part.kind)
        share = max(limits.relative, limits.absolute / part.value)
        shares.append(min(share, WIDEST_TOLERANCE))
    return np.array(shares)


def board_tolerances(limits: str) -> list[float]:
    """Read the board's tolerance from text like "etch=25um,er=2%".

    Return the millimetres by which the width of the strips may be off, and the share by which the permittivity may.
    The list is empty if the text names neither.
    """
    sizes = {}
    for term in limits.split(","):
        match = _BOARD_TERM.match(term)
        if match:
            sizes[match["name"].lower()] = match["size"].strip()
    if not sizes:
        return []
    permittivity_text = sizes.get("er", "0%")
    if not permittivity_text.endswith("%"):
        raise InputError(f"Cannot use the tolerance {limits!r}; write that of the board like etch=25um,er=2%.")
    etching_mm = 1e3 * parse_quantity(sizes.get("etch", 0.0), "m", "the etching tolerance", most=1e-3)
    permittivity_share = parse_number(permittivity_text, "The permittivity's tolerance", 0, 30, "%") / 100
    return [etching_mm, permittivity_share]


def shares_with_board(tolerance: Tolerance, parts: Iterable[Part]) -> Floats:
    """List how far each part may stray, and then the board. That is the order of the columns of a table of trials."""
    return np.append(shares_of(tolerance, parts), board_tolerances(tolerance.limits))


def as_tolerance(given: str | Tolerance | None) -> Tolerance | None:
    """Turn text like "5%" into a `Tolerance`, and leave a `Tolerance` or None as it is."""
    if given is None or isinstance(given, Tolerance):
        return given
    return Tolerance(given)


TYPICAL_TOLERANCE = Tolerance("2%")  # where a margin is needed and no tolerance was given
