"""How the options that are more than a quantity are read."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from srft._arrays import one_of, positive_number
from srft._errors import InputError
from srft.circuit._microstrip import Substrate
from srft.circuit.elements._resonator import NOTCHES
from srft.circuit.parts._packages import PACKAGES, Package
from srft.circuit.parts._preferred import SERIES
from srft.io._quantities import parse_number, parse_quantity, parse_substrate
from srft.request._bands import read_vswr, vswr_for_return_loss
from srft.request.options._footprint import read_footprint
from srft.request.options._notches import Notches
from srft.request.options._tolerance import as_tolerance

if TYPE_CHECKING:
    from srft.io._library import Library

__all__ = ["as_tolerance", "one_of", "read_footprint", "read_vswr", "vswr_for_return_loss"]

_USUAL_REGION = (30.0, 0.9)


def read_package(given: object) -> Package:
    """0402 may have lost its zero on the way, as a number."""
    name = str(given).strip().upper()
    one_of(name := name.zfill(4) if name.isdigit() else name, "package", tuple(PACKAGES))
    return PACKAGES[name]


def read_notches(given: str | float | Sequence[str | float]) -> Notches:
    named = list(given) if isinstance(given, list | tuple) else [given]
    if "auto" in named:
        if len(named) > 1:
            raise InputError("Give notch either as frequencies or as 'auto', not both.")
        return Notches(are_free=True)
    if len(named) > len(NOTCHES):
        raise InputError(f"There are {len(named)} notches; the limit is {len(NOTCHES)}.")
    return Notches(tuple(positive_number(parse_quantity(f, "Hz", "the notch"), "A notch's frequency") for f in named))  # type: ignore[arg-type]


def read_series(given: object, name: str) -> str:
    one_of(series := str(given).upper(), name, tuple(SERIES))
    return series


def read_substrate(given: Substrate | str) -> Substrate:
    return given if isinstance(given, Substrate) else parse_substrate(given)


def read_library(given: Any) -> "Library":
    from srft.io._library import Library, read_parts  # it needs scikit-rf, which no other option does

    return given if isinstance(given, Library) else read_parts(given)


def read_harmonic_region(given: object) -> tuple[float, float] | None:
    """The most degrees by which the phase may be off, and the least reflection."""
    if isinstance(given, bool):
        return _USUAL_REGION if given else None
    terms = list(given) if isinstance(given, list | tuple) else str(given).split(",")
    if not 1 <= len(terms) <= 2:
        raise InputError(f"Cannot read the harmonics {given!r}; write the phase and the reflection like 30deg,0.9.")
    degrees = parse_number(terms[0], "The phase at the harmonics", 0.1, 180, "deg(?:rees)?|°")
    return degrees, parse_number([*terms, _USUAL_REGION[1]][1], "The reflection at the harmonics", 0, 0.999)


def read_lengths(given: object, name: str, separators: str) -> tuple[float, ...]:
    """One or two. A unit on the second serves for both."""
    if isinstance(given, str):
        terms: list[Any] = re.split(f"[{separators}]", given)
    else:
        terms = list(given) if isinstance(given, list | tuple) else [given]
    if not 1 <= len(terms) <= 2:
        raise InputError(f"Cannot read {name} {given!r}; give one length or two, like 4mm or 30{separators[0]}12mm.")
    if isinstance(given, str) and re.fullmatch(r"[\d.\s]+", terms[0]):
        terms[0] += re.sub(r"^[\d.\s]+", "", terms[-1])
    return tuple(positive_number(parse_quantity(term, "m", name), name.capitalize()) for term in terms)
