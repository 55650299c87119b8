"""The factor g of G(p²) from G's real quadratic factors in x = p², each of which has its Hurwitz factor in closed form.

Lin's iteration comes near a factor x² + b x + c, and Bairstow's Newton steps finish it. This is outlined by
A. C. Riddle and B. D. Anderson, "Spectral factorization - computational aspects". Coefficients ascend.

The arguments and the results, which all the methods share, are described in `__init__.py`.
"""

import math

import numpy as np

from srft._arrays import Floats
from srft.polynomial.methods._system import has_settled

_LIN_STEPS = 3
_MOST_STEPS = 100
_MOST_STARTS = 30
_EXACT = 1e-15  # the relative error at which no further start is tried


def lin_bairstow(G: Floats, random: np.random.Generator) -> tuple[Floats, int]:
    """Split quadratics off G one by one, and multiply their Hurwitz factors. Return g and the number of steps."""
    g = np.sqrt(np.abs(G[-1:]))
    rest = G / G[-1]
    total_steps = 0
    while len(rest) > 3:
        quadratic, rest, steps = _split_off_quadratic(rest, random)
        g = np.convolve(g, _closed_form_factor(quadratic))
        total_steps += steps
    return np.convolve(g, _closed_form_factor(rest)), total_steps


def _closed_form_factor(monic: Floats) -> Floats:
    """Return the Hurwitz factor of x + c, which is p + √(-c), or of x² + b x + c, which is p² + √(2√c - b) p + √c.

    It holds NaN if there is a simple zero on the imaginary axis of p.
    """
    if len(monic) == 2:
        return np.array([np.sqrt(-monic[0]), 1.0])
    constant = np.sqrt(monic[0])
    return np.array([constant, np.sqrt(2 * constant - monic[1]), 1.0])


def _split_off_quadratic(a: Floats, random: np.random.Generator) -> tuple[Floats, Floats, int]:
    """Find the quadratic and the quotient whose product best gives the monic `a` back, and count the steps spent."""
    least_error = math.inf
    best_quadratic = np.full(3, np.nan)
    best_quotient = np.full(len(a) - 2, np.nan)
    total_steps = 0

    mean_radius = abs(a[0]) ** (1 / (len(a) - 1))  # the geometric mean of the sizes of the zeros
    b, c = a[1] / a[2], a[0] / a[2]  # Lin's start, which leans to the smallest zeros
    for attempt in range(_MOST_STARTS):
        lin_steps = _LIN_STEPS if attempt == 0 else 0
        quadratic, steps = _iterate(a.tolist(), float(b), float(c), lin_steps)
        total_steps += steps
        error, quotient = _deflated(a, quadratic)
        if error < least_error:
            least_error = error
            best_quadratic = quadratic
            best_quotient = quotient
        if error < _EXACT:
            break
        radius = mean_radius * math.exp(random.normal())
        b = radius * random.uniform(-2, 2)
        c = radius * radius
    return best_quadratic, best_quotient, total_steps


def _iterate(a: list[float], b: float, c: float, lin_steps: int) -> tuple[Floats, int]:
    """Improve x² + b x + c as a factor of `a`, by so many of Lin's steps and then Bairstow's. Count the steps too."""
    change = math.inf
    count = 0
    while count < _MOST_STEPS:
        count += 1
        q = _synthetic_division(a, b, c)
        try:
            if count <= lin_steps:  # take what would leave no remainder if the quotient stayed as it is
                c = a[0] / q[2]
                b = (a[1] - c * q[3]) / q[2]
                continue
            b_step, c_step = _bairstow_step(q, b, c)
            b += b_step
            c += c_step
            previous_change = change
            change = max(abs(b_step) / (abs(b) + math.sqrt(abs(c))), abs(c_step / c))
        except ZeroDivisionError:
            break
        if has_settled(change, previous_change) or not math.isfinite(change):
            break
    return np.array([c, b, 1.0]), count


def _bairstow_step(q: list[float], b: float, c: float) -> tuple[float, float]:
    """Compute Newton's step in b and c towards q[0] = q[1] = 0. Dividing q once more gives the derivatives."""
    r = _synthetic_division(q, b, c)
    determinant = r[2] * r[2] - r[1] * r[3]
    b_step = (q[1] * r[2] - q[0] * r[3]) / determinant
    c_step = (q[0] * r[2] - q[1] * r[1]) / determinant
    return b_step, c_step


def _synthetic_division(a: list[float], b: float, c: float) -> list[float]:
    """Divide by x² + b x + c. Return two terms that vanish when the remainder does, followed by the quotient."""
    q = [0.0] * (len(a) + 2)
    for k in range(len(a) - 1, -1, -1):
        q[k] = a[k] - b * q[k + 1] - c * q[k + 2]
    return q[:-2]


def _deflated(a: Floats, quadratic: Floats) -> tuple[float, Floats]:
    """Divide by a quadratic, and return the relative error of the product with the quotient.

    Division from the top is stable for small zeros and from the bottom for large ones, so the two
    quotients are joined wherever the error is least.
    """
    c, b, _ = quadratic
    from_top = np.array(_synthetic_division(a.tolist(), b, c)[2:])
    from_bottom = np.array(_synthetic_division((a[::-1] / c).tolist(), b / c, 1 / c)[2:])[::-1]
    quadratic_sizes = [abs(c), abs(b) + math.sqrt(abs(c)), 1]

    least_error = math.inf
    best_quotient = from_top
    for joint in range(len(from_top)):
        quotient = np.concatenate([from_bottom[:joint], from_top[joint:]])
        term_sizes = np.maximum(np.convolve(np.abs(quotient), quadratic_sizes), 1e-300)
        error = float((np.abs(np.convolve(quotient, quadratic) - a) / term_sizes).max())
        if error < least_error:
            least_error = error
            best_quotient = quotient
    return least_error, best_quotient
