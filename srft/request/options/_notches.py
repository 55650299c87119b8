"""The value of the option `notch`, in a module of its own so that the declarations can use it without the readers."""

from typing import NamedTuple


class Notches(NamedTuple):
    """The notches that a network is to have. Each is made by a resonator of two parts."""

    frequencies: tuple[float, ...] = ()
    are_free: bool = False  # whether the search may place notches of its own, as notch="auto" asks
