"""The goals of an amplifier: its gain, noise figure, match and stability."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from srft._arrays import Floats, finite_number, positive_number, real_vector
from srft._errors import InputError
from srft.request._stages import Stages
from srft.request._terminations import check_coverage

Target = float | Callable[[Floats], ArrayLike]
"""A gain in dB, or a function from frequencies in Hz to gains in dB."""


@dataclass(frozen=True)
class Specification:
    """What is asked of an amplifier. A goal that is None is not asked."""

    target_db: tuple[float, ...] | None = None  # a gain for each point in the passbands
    ripple_db: float = 0.5  # how far the gain may be off the target
    max_nf_db: float | None = None
    max_input_vswr: float | None = None
    max_output_vswr: float | None = None
    min_mu: float | None = None  # the stability factor, which is above 1 for unconditional stability
    bias_currents: tuple[float, ...] | None = None  # into each device's output; no goal, but a fact to report by

    def __post_init__(self) -> None:
        object.__setattr__(self, "ripple_db", positive_number(self.ripple_db, "ripple_db"))
        for name in ("max_nf_db", "max_input_vswr", "max_output_vswr", "min_mu"):
            value = getattr(self, name)
            if value is None:
                continue
            object.__setattr__(self, name, positive_number(value, name))
            if name.endswith("vswr") and value <= 1:
                raise InputError(f"{name} must be above 1, which is a perfect match, not {value:g}.")
        if self.bias_currents is not None:
            currents = tuple(positive_number(current, "A current") for current in self.bias_currents)
            object.__setattr__(self, "bias_currents", currents)

    def target(self, modes: int = 1) -> Floats | None:
        """Return the target gains in dB, repeated for each mode: for bias supplies that are open, and shorted."""
        return None if self.target_db is None else np.tile(self.target_db, modes)


def check_noise_data(stages: Stages, specification: Specification) -> None:
    """Refuse a goal for the noise figure unless every device has noise data throughout the bands."""
    if specification.max_nf_db is None:
        return
    for device in stages.devices:
        if not len(device.noise_frequency):
            raise InputError(
                f"The device {device.name} has no noise data, so there can be no goal for the noise figure. "
                "Use a file with noise parameters, or drop the goal."
            )
        for band in stages.ends.bands:
            check_coverage(device.noise_frequency, f"the noise of {device.name}", band.low, band.high)


def target_in_bands(gain_db: Target | tuple[float, float] | None, stages: Stages) -> tuple[float, ...] | None:
    """Compute the target gain at each point in the passbands.

    A pair of gains is a straight slope from the lowest band edge to the highest.
    """
    if gain_db is None:
        return None
    frequency = stages.points.passing.frequency
    if not isinstance(gain_db, tuple | list):
        return tuple(target_at(gain_db, frequency).tolist())
    if len(gain_db) != 2:
        raise InputError("A sloped gain_db is a pair: the gains at the lowest and at the highest band edge.")
    edge_gains_db = [finite_number(gain, "gain_db") for gain in gain_db]
    return tuple(np.interp(frequency, [frequency.min(), frequency.max()], edge_gains_db).tolist())


def target_at(gain_db: Target, frequency: Floats) -> Floats:
    """Evaluate a flat gain, or a user's function, at each frequency."""
    if not callable(gain_db):
        return np.full(len(frequency), finite_number(gain_db, "gain_db"))
    target = real_vector(np.atleast_1d(gain_db(frequency)), "What the gain_db function returns")
    if len(target) not in (1, len(frequency)):
        raise InputError("The gain_db function must return one gain for each frequency that it is given.")
    return np.broadcast_to(target, frequency.shape)
