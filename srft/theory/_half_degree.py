"""The complex polynomials of half the degree that are Hurwitz when a real one is, and the test for them.

A polynomial is Hurwitz if all its zeros have negative real parts. With a(z) = G(z²) + z H(z²), the two are

    F1(z) = G(jz) + j H(jz),    F2(z) = G(-jz) + z H(-jz).

B. D. O. Anderson, E. I. Jury and F. L. C. Chaparro, theorem 1 and equations (2) to (5).

A complex polynomial is held as two ascending lists: its real and its imaginary coefficients.
"""

import math

from srft.polynomial._exact import Exact


def first_half(a: list[Exact]) -> tuple[list[Exact], list[Exact]]:
    """Form F1, whose coefficient of z^i is (a[2i] + j a[2i + 1]) j^i."""
    pairs = [(_coefficient(a, k), _coefficient(a, k + 1)) for k in range(0, len(a), 2)]
    return _times_powers_of_j(pairs, sign=1)


def second_half(a: list[Exact]) -> tuple[list[Exact], list[Exact]]:
    """Form F2, whose coefficient of z^i is (a[2i] + j a[2i - 1]) (-j)^i."""
    pairs = [(_coefficient(a, k), _coefficient(a, k - 1)) for k in range(0, len(a) + 1, 2)]
    return _times_powers_of_j(pairs, sign=-1)


def half_degree(a: list[int]) -> bool:
    """Test whether a real polynomial is Hurwitz, by F1.

    F1 alone can be Hurwitz when a is not, so a's coefficients must be positive too.
    """
    return min(a) > 0 and complex_routh(*first_half(a))


def complex_routh(real: list[int], imaginary: list[int]) -> bool:
    """Test whether a complex polynomial a is Hurwitz, by Routh's reduction.

    With a real leading term, a = P + Q, where one part is real on the imaginary axis and the other
    imaginary, and P has the higher degree. Then a is Hurwitz when P/Q is a reactance function: when
    its residue r at infinity is positive and a - r z Q, of one degree less, is Hurwitz.
    """
    for n in range(len(real) - 1, 0, -1):
        real, imaginary = _with_real_leading_term(real, imaginary)
        lead_of_P = real[n]
        lead_of_Q = real[n - 1]
        if lead_of_Q <= 0:
            return False

        # Form lead_of_Q a - lead_of_P z Q, which needs no fractions. Q has the real parts of the powers n - 1,
        # n - 3, ..., and the imaginary parts of the others.
        next_real = [lead_of_Q * c for c in real[:n]]
        next_imaginary = [lead_of_Q * c for c in imaginary[:n]]
        for k in range(1, n):
            if (n - k) % 2 == 0:
                next_real[k] -= lead_of_P * real[k - 1]
            else:
                next_imaginary[k] -= lead_of_P * imaginary[k - 1]

        common_factor = math.gcd(*next_real, *next_imaginary)
        real = [c // common_factor for c in next_real]
        imaginary = [c // common_factor for c in next_imaginary]
    return True


def _with_real_leading_term(real: list[int], imaginary: list[int]) -> tuple[list[int], list[int]]:
    """Multiply a complex polynomial by the conjugate of its leading coefficient."""
    lead_real, lead_imaginary = real[-1], imaginary[-1]
    coefficients = list(zip(real, imaginary, strict=True))
    new_real = [x * lead_real + y * lead_imaginary for x, y in coefficients]
    new_imaginary = [y * lead_real - x * lead_imaginary for x, y in coefficients]
    return new_real, new_imaginary


def _coefficient(a: list[Exact], k: int) -> Exact:
    """Return a[k], or beyond either end a zero of the same type."""
    return a[k] if 0 <= k < len(a) else 0 * a[0]


def _times_powers_of_j(pairs: list[tuple[Exact, Exact]], sign: int) -> tuple[list[Exact], list[Exact]]:
    """Form the coefficients (x + j y) (sign j)^i from the i-th pair (x, y)."""
    real = []
    imaginary = []
    for i, (x, y) in enumerate(pairs):
        quarter_turns = (sign * i) % 4
        for _ in range(quarter_turns):
            x, y = -y, x
        real.append(x)
        imaginary.append(y)
    return real, imaginary
