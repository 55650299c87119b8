"""Transmission zeros, and the f(p) that they make."""

from dataclasses import dataclass

import numpy as np

from srft._arrays import Floats, whole_number
from srft.polynomial._factor import MOST_DEGREE


@dataclass(frozen=True, kw_only=True)
class TransmissionZeros:
    """Where a two-port passes nothing. Those of its zeros that are not named here lie at infinity.

    A zero at DC is a series capacitor or a shunt inductor; one at infinity is a series inductor or a
    shunt capacitor. So `TransmissionZeros()` is a low-pass network.

    >>> TransmissionZeros(dc=2).f()
    array([0., 0., 1.])
    """

    dc: int = 0

    def __post_init__(self) -> None:
        whole_number(self.dc, "The number of zeros at DC", 0, MOST_DEGREE)

    @property
    def least_degree(self) -> int:
        """The degree of a two-port that has these zeros and none at infinity."""
        return self.dc

    def f(self) -> Floats:
        """The monic f(p), ascending."""
        return np.concatenate([np.zeros(self.dc), [1.0]])
