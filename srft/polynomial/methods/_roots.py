"""The reference: find the zeros of G as eigenvalues, and multiply out those in the left half plane."""

import numpy as np

from srft._arrays import Floats


def from_roots(G: Floats, random: np.random.Generator) -> tuple[Floats, int]:
    """LAPACK does not report its iterations, so none are counted."""
    zeros = -np.sqrt(np.roots(G[::-1]).astype(np.complex128))
    return np.sqrt(abs(G[-1])) * np.poly(zeros).real[::-1], 0
