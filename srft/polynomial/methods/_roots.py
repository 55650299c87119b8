"""The reference method for g(p) g(-p) = G(p²), which finds the zeros of G as eigenvalues.

Egecioglu and Yarman, "Stable factorization of strictly Hurwitz polynomials", section 2.1.
"""

import numpy as np

from srft._arrays import Floats


def from_roots(G: Floats, random: np.random.Generator) -> tuple[Floats, int]:
    """Multiply out the zeros in the left half plane. Return g, and 0 iterations: LAPACK does not report its own.

    G ascends in p², and g in p. `random` is not used; it is there because all the methods are called alike.
    """
    zeros_in_p_squared = np.roots(G[::-1]).astype(np.complex128)
    left_zeros = -np.sqrt(zeros_in_p_squared)
    return np.sqrt(abs(G[-1])) * np.poly(left_zeros).real[::-1], 0
