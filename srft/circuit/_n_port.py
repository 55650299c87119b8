"""An antenna with any number of ports, known by its data."""

from dataclasses import dataclass, field

import numpy as np

from srft._arrays import Complexes, Floats, has_equal_fields
from srft.circuit._termination import interpolate

# Singular values of S: one above the first is not safely passive, and is replaced by the second.
_PASSIVE_LIMIT = 1 - 1e-12
_NEARLY_LOSSLESS = 0.9999


@dataclass(frozen=True, eq=False)
class NPort:
    """A passive n-port's S-parameters against 50 ohms at rising frequencies, as [frequency, port, port]."""

    name: str
    frequency: Floats = field(repr=False)
    s: Complexes = field(repr=False)

    @property
    def ports(self) -> int:
        """The number of ports."""
        return int(self.s.shape[1])

    def at(self, frequency: Floats) -> Complexes:
        """Interpolate S. Where noise or the spline has made it active, it is scaled to be just passive."""
        s = interpolate(self.frequency, self.s, frequency)
        u, singular_values, vh = np.linalg.svd(s)
        is_too_large = singular_values > _PASSIVE_LIMIT
        passive_values = np.where(is_too_large, _NEARLY_LOSSLESS, singular_values)
        passive_s = (u * passive_values[:, None]) @ vh
        is_active = is_too_large[:, :1, None]  # the largest comes first
        return np.asarray(np.where(is_active, passive_s, s))

    def __eq__(self, other: object) -> bool:
        return self is other or has_equal_fields(self, other)

    def __hash__(self) -> int:
        return hash(self.name)
