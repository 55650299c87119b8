"""Readers for the options that are more than a quantity. Each checks what the user gave, and returns its meaning."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from srft._arrays import one_of, positive_number
from srft._errors import InputError
from srft.circuit._microstrip import Substrate
from srft.circuit.elements._resonator import NOTCHES
from srft.circuit.parts._multilayer import packages_by_construction
from srft.circuit.parts._packages import PACKAGES, Package
from srft.circuit.parts._preferred import SERIES
from srft.io._quantities import parse_number, parse_quantity, parse_substrate
from srft.request._bands import read_vswr, vswr_for_return_loss
from srft.request._one_or_many import as_list
from srft.request.options._footprint import read_footprint
from srft.request.options._notches import Notches
from srft.request.options._tolerance import as_tolerance

if TYPE_CHECKING:
    from srft.io._files import PathLike
    from srft.io._library import Library

# The declarations of the options reach every reader through this module, which they load only when it is needed.
__all__ = ["as_tolerance", "one_of", "read_footprint", "read_vswr", "vswr_for_return_loss"]

_USUAL_HARMONIC_DEGREES = 30.0
_USUAL_HARMONIC_REFLECTION = 0.9


def read_package(given: object, inductors: str | None = None) -> Package:
    """Look up a package by a name like "0402" or "HF", with its usual inductors or those of another construction."""
    name = str(given).strip().upper()
    if name.isdigit():
        name = name.zfill(4)  # as a number, 0402 has lost its zero on the way
    one_of(name, "package", tuple(PACKAGES))
    if not inductors:
        return PACKAGES[name]
    packages = packages_by_construction(name)
    one_of(inductors, f"In the package {name}, inductors", tuple(packages))
    return packages[inductors]


def read_notches(given: str | float | Sequence[str | float]) -> Notches:
    """Read the frequency of one notch, those of several, or "auto"."""
    entries = as_list(given)
    if "auto" in entries:
        if len(entries) > 1:
            raise InputError("Give notch either as frequencies or as 'auto', not both.")
        return Notches(are_free=True)
    if len(entries) > len(NOTCHES):
        raise InputError(f"There are {len(entries)} notches; the limit is {len(NOTCHES)}.")
    frequencies = []
    for entry in entries:
        frequency = parse_quantity(entry, "Hz", "the notch")
        frequencies.append(positive_number(frequency, "A notch's frequency"))
    return Notches(tuple(frequencies))


def read_series(given: object, name: str) -> str:
    """Read the name of a series of preferred values, like E24. `name` is the option's, for messages."""
    series = str(given).upper()
    one_of(series, name, tuple(SERIES))
    return series


def read_substrate(given: Substrate | str) -> Substrate:
    return given if isinstance(given, Substrate) else parse_substrate(given)


def read_library(given: "Library | PathLike") -> "Library":
    """Read the vendors' parts in a folder or a file, unless they are read already."""
    from srft.io._library import Library, read_parts  # it needs scikit-rf, which no other option does

    return given if isinstance(given, Library) else read_parts(given)


def read_harmonic_region(given: object) -> tuple[float, float] | None:
    """Read the most degrees by which the phase at a harmonic may be off, and the least reflection there.

    They are given like "30deg,0.9" or as a pair, and the second may be left out. True stands for the usual figures.
    """
    if isinstance(given, bool):
        return (_USUAL_HARMONIC_DEGREES, _USUAL_HARMONIC_REFLECTION) if given else None
    terms = list(given) if isinstance(given, list | tuple) else str(given).split(",")
    if not 1 <= len(terms) <= 2:
        raise InputError(f"Cannot read the harmonics {given!r}; write the phase and the reflection like 30deg,0.9.")
    degrees = parse_number(terms[0], "The phase at the harmonics", 0.1, 180, "deg(?:rees)?|°")
    reflection = terms[1] if len(terms) == 2 else _USUAL_HARMONIC_REFLECTION
    return degrees, parse_number(reflection, "The reflection at the harmonics", 0, 0.999)


def read_lengths(given: object, name: str, separators: str) -> tuple[float, ...]:
    """Read one length or two, in metres.

    In text like "30x12mm", any character of `separators` parts the two, and a unit on the second serves for both.
    """
    terms: list[Any] = re.split(f"[{separators}]", given) if isinstance(given, str) else as_list(given)
    if not 1 <= len(terms) <= 2:
        raise InputError(f"Cannot read {name} {given!r}; give one length or two, like 4mm or 30{separators[0]}12mm.")
    first_lacks_unit = isinstance(given, str) and re.fullmatch(r"[\d.\s]+", terms[0])
    if first_lacks_unit:
        unit = re.sub(r"^[\d.\s]+", "", terms[-1])
        terms[0] += unit
    return tuple(positive_number(parse_quantity(term, "m", name), name.capitalize()) for term in terms)
