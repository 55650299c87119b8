"""Microwave matching networks by the simplified real frequency technique.

>>> import srft
>>> design = srft.match("12-30j", band="2.4-2.5GHz", elements=2)
>>> design.worst_gain_db > -0.1
True

Start with `match` for one load, `amplifier` for transistors, and `multiport` or `tunable` for coupled or switched
antennas. `analyze` tries a design on other data, and `retune` corrects a board from a measurement.

The names in `__all__` are the public interface. Modules whose names start with an underscore are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from srft._errors import ConstraintError, InputError, PrecisionError, SrftError, SrftWarning
from srft._version import __version__ as __version__

__all__ = [
    "Amplifier",
    "AntennaDesign",
    "Band",
    "Belevitch",
    "ConstraintError",
    "Design",
    "Goal",
    "InputError",
    "Ladder",
    "Limit",
    "Line",
    "Lumped",
    "PrecisionError",
    "Problem",
    "Resonator",
    "Spread",
    "SrftError",
    "SrftWarning",
    "Stability",
    "StopBand",
    "Substrate",
    "Tolerance",
    "Transformer",
    "TransmissionZeros",
    "amplifier",
    "analyze",
    "hurwitz_factor",
    "hurwitz_factor_2d",
    "limit",
    "load_pull",
    "match",
    "multiport",
    "optimize_h",
    "read_design",
    "read_network",
    "read_parts",
    "retune",
    "synthesize",
    "tunable",
]

if TYPE_CHECKING:
    from srft._public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        """Load the library when a public name is first used, so that `import srft` and `srft --help` stay quick."""
        if name not in __all__:
            raise AttributeError(f"module 'srft' has no attribute {name!r}")
        value = getattr(import_module("srft._public"), name)
        globals()[name] = value
        return value

    def __dir__() -> list[str]:
        """List the names that are not loaded yet too, so that Tab completes them."""
        return sorted({*globals(), *__all__})
