"""The pairs in which impedance analysers and LCR meters give a load, such as Ls and Rs, or Cp and D."""

import re
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats

_HEADING = re.compile(
    r"(?i:trace ?\d?:? ?)?(?P<name>[LCRXlcrx][SPsp]|[DQGR])[\s(\[/_]*"
    r"(?:(?P<prefix>[fpnuµμmkKM]?)(?P<unit>[HFSOΩΩ]|(?i:ohms?)))?[\s)\]]*(?i:-?data)?"
)
_PREFIXES = {"f": -15, "p": -12, "n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "": 0, "k": 3, "K": 3, "M": 6}
# A bare Ls or Cp may be in nH or pF, so those need their unit.
_UNITS = {"l": {"H"}, "c": {"F"}, "r": {"", "O"}, "x": {"", "O"}, "g": {"S"}, "d": {""}, "q": {""}}
_LOSSES = {
    "ls": ("rs", "r", "q", "d"),
    "cs": ("rs", "r", "d", "q"),
    "lp": ("rp", "g", "q", "d"),
    "cp": ("rp", "g", "d", "q"),
    "xp": ("rp", "g"),
}


class Quantity(NamedTuple):
    name: str
    column: int
    scale: float  # to SI units


class Circuit(NamedTuple):
    """A reactive element with its loss, in series or in parallel."""

    element: Quantity
    loss: Quantity

    @property
    def columns(self) -> tuple[int, int]:
        return self.element.column, self.loss.column

    @property
    def parameter(self) -> str:
        return "z" if self.element.name in ("ls", "cs") else "y"

    def immittance(self, frequency: Floats, element: Floats, loss: Floats) -> Complexes:
        """Compute Z of a series circuit or Y of a parallel one. A negative L or C stands for the other kind."""
        element = element * self.element.scale
        loss = loss * self.loss.scale
        omega = 2 * np.pi * frequency
        if self.element.name in ("ls", "cp"):
            imaginary = omega * element
        elif self.element.name == "xp":
            imaginary = -1 / element
        else:
            imaginary = -1 / (omega * element)

        if self.loss.name == "d":
            real = np.abs(imaginary * loss)
        elif self.loss.name == "q":
            real = np.abs(imaginary / loss)
        elif self.loss.name == "rp":
            real = 1 / loss
        else:
            real = loss
        return np.asarray(real + 1j * imaginary)


def find_circuit(headings: list[str]) -> Circuit | None:
    """Find the first element among the headings whose loss is there too."""
    quantities: dict[str, Quantity] = {}
    for column, heading in enumerate(headings):
        found = _HEADING.fullmatch(heading[:100])
        if not found:
            continue
        name = found["name"].lower()
        unit = re.sub(r"(?i)ohms?|[ΩΩ]", "O", found["unit"] or "")
        if unit in _UNITS[name[0]]:
            quantities.setdefault(name, Quantity(name, column, 10.0 ** _PREFIXES[found["prefix"] or ""]))
    for element, losses in _LOSSES.items():
        for loss in losses:
            if element in quantities and loss in quantities:
                return Circuit(quantities[element], quantities[loss])
    return None
