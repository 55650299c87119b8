"""Read the pairs in which impedance analysers and LCR meters give a load, such as Ls and Rs, or Cp and D."""

import re
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats

# The heading of such a quantity, with its unit if it has one: "Ls (nH)", "Trace 1: Cp [F]", "Q", "Rs(Ohm)-data".
_HEADING = re.compile(
    r"(?i:trace ?\d?:? ?)?(?P<name>[LCRXlcrx][SPsp]|[DQGR])[\s(\[/_]*"
    r"(?:(?P<prefix>[fpnuµμmkKM]?)(?P<unit>[HFSOΩ\N{OHM SIGN}]|(?i:ohms?)))?[\s)\]]*(?i:-?data)?"
)
# The spellings of the ohm, which all become "O" here: "Ohms", "Ω".
_OHM = re.compile(r"(?i)ohms?|[Ω\N{OHM SIGN}]")
_LONGEST_HEADING = 100

_PREFIX_EXPONENTS = {"f": -15, "p": -12, "n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "": 0, "k": 3, "K": 3, "M": 6}
# The units that a quantity may have, by its first letter. A bare Ls or Cp may be in nH or pF, so those need theirs.
_ALLOWED_UNITS = {"l": {"H"}, "c": {"F"}, "r": {"", "O"}, "x": {"", "O"}, "g": {"S"}, "d": {""}, "q": {""}}
# For each series (s) or parallel (p) element, the quantities that can give its loss, in the order of preference.
_LOSSES_OF_ELEMENT = {
    "ls": ("rs", "r", "q", "d"),
    "cs": ("rs", "r", "d", "q"),
    "lp": ("rp", "g", "q", "d"),
    "cp": ("rp", "g", "d", "q"),
    "xp": ("rp", "g"),
}


class Quantity(NamedTuple):
    """A column of a table that holds a value of the equivalent circuit."""

    name: str  # in lower case, like "ls" or "q"
    column: int
    scale: float  # to SI units


class EquivalentCircuit(NamedTuple):
    """The columns of a reactive element and of its loss, in series or in parallel."""

    element: Quantity
    loss: Quantity

    @property
    def columns(self) -> tuple[int, int]:
        return self.element.column, self.loss.column

    @property
    def parameter(self) -> str:
        """What `immittance` gives: "z" for a series circuit, and "y" for a parallel one."""
        return "z" if self.element.name in ("ls", "cs") else "y"

    def immittance(self, frequency: Floats, element: Floats, loss: Floats) -> Complexes:
        """Compute Z of a series circuit or Y of a parallel one, from the numbers in the two columns as written.

        A negative L stands for a capacitance, and a negative C for an inductance. D = 1 / Q = |real / imaginary|.
        """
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


def find_equivalent_circuit(headings: list[str]) -> EquivalentCircuit | None:
    """Find a reactive element among the headings whose loss is there too; None if there is no such pair.

    >>> find_equivalent_circuit(["MHz", "Lp (nH)", "Rp (k\N{OHM SIGN})"]).loss
    Quantity(name='rp', column=2, scale=1000.0)
    """
    quantities: dict[str, Quantity] = {}
    for column, heading in enumerate(headings):
        match = _HEADING.fullmatch(heading[:_LONGEST_HEADING])
        if not match:
            continue
        name = match["name"].lower()
        unit = _OHM.sub("O", match["unit"] or "")
        if unit in _ALLOWED_UNITS[name[0]]:
            scale = 10.0 ** _PREFIX_EXPONENTS[match["prefix"] or ""]
            quantities.setdefault(name, Quantity(name, column, scale))
    for element, losses in _LOSSES_OF_ELEMENT.items():
        for loss in losses:
            if element in quantities and loss in quantities:
                return EquivalentCircuit(quantities[element], quantities[loss])
    return None
