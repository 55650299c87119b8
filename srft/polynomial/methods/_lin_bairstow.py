"""Real quadratic factors of G, in x = p², each of which has its Hurwitz factor in closed form.

Lin's iteration comes near a factor x² + b x + c, and Bairstow's Newton steps finish it. Outlined by
A. C. Riddle and B. D. Anderson, "Spectral factorization - computational aspects".
"""

import math

import numpy as np

from srft._arrays import Floats
from srft.polynomial.methods._system import has_settled

_LIN_STEPS = 3
_MOST_STEPS = 100
_MOST_STARTS = 30


def lin_bairstow(G: Floats, random: np.random.Generator) -> tuple[Floats, int]:
    g, rest, total = np.sqrt(np.abs(G[-1:])), G / G[-1], 0
    while len(rest) > 3:
        quadratic, rest, steps = _split_quadratic(rest, random)
        g, total = np.convolve(g, _closed_form(quadratic)), total + steps
    return np.convolve(g, _closed_form(rest)), total


def _closed_form(monic: Floats) -> Floats:
    """NaN if it has a zero on the imaginary axis of p."""
    if len(monic) == 2:
        return np.array([np.sqrt(-monic[0]), 1.0])
    constant = np.sqrt(monic[0])
    return np.array([constant, np.sqrt(2 * constant - monic[1]), 1.0])


def _split_quadratic(a: Floats, random: np.random.Generator) -> tuple[Floats, Floats, int]:
    """The factor and the quotient that best give `a` back, and the steps spent."""
    best = (math.inf, np.full(3, np.nan), np.full(len(a) - 2, np.nan))
    radius, total = abs(a[0]) ** (1 / (len(a) - 1)), 0
    b, c = a[1] / a[2], a[0] / a[2]  # Lin's start, which leans to the smallest zeros
    for attempt in range(_MOST_STARTS):
        quadratic, steps = _iterate(a.tolist(), float(b), float(c), 0 if attempt else _LIN_STEPS)
        total += steps
        error, quotient = _deflated(a, quadratic)
        if error < best[0]:
            best = (error, quadratic, quotient)
        if error < 1e-15:
            break
        size = radius * math.exp(random.normal())
        b, c = size * random.uniform(-2, 2), size * size
    return best[1], best[2], total


def _iterate(a: list[float], b: float, c: float, lin_steps: int) -> tuple[Floats, int]:
    change, count = math.inf, 0
    while count < _MOST_STEPS:
        count += 1
        q = _divided(a, b, c)
        try:
            if count <= lin_steps:  # what would leave no remainder if the quotient stayed as it is
                c = a[0] / q[2]
                b = (a[1] - c * q[3]) / q[2]
                continue
            r = _divided(q, b, c)
            determinant = r[2] * r[2] - r[1] * r[3]
            db, dc = (q[1] * r[2] - q[0] * r[3]) / determinant, (q[0] * r[2] - q[1] * r[1]) / determinant
            b, c = b + db, c + dc
            change_before, change = change, max(abs(db) / (abs(b) + math.sqrt(abs(c))), abs(dc / c))
        except ZeroDivisionError:
            break
        if has_settled(change, change_before) or not math.isfinite(change):
            break
    return np.array([c, b, 1.0]), count


def _divided(a: list[float], b: float, c: float) -> list[float]:
    """Synthetic division by x² + b x + c: two terms that vanish with the remainder, then the quotient."""
    q = [0.0] * (len(a) + 2)
    for k in range(len(a) - 1, -1, -1):
        q[k] = a[k] - b * q[k + 1] - c * q[k + 2]
    return q[:-2]


def _deflated(a: Floats, quadratic: Floats) -> tuple[float, Floats]:
    """The relative error and the quotient.

    Division from the top is stable for small zeros and from the bottom for large ones, so the two
    quotients are joined wherever the error is least.
    """
    c, b, _ = quadratic
    from_top = np.array(_divided(a.tolist(), b, c)[2:])
    from_bottom = np.array(_divided((a[::-1] / c).tolist(), b / c, 1 / c)[2:])[::-1]
    least, best = math.inf, from_top
    for joint in range(len(from_top)):
        quotient = np.concatenate([from_bottom[:joint], from_top[joint:]])
        terms = np.maximum(np.convolve(np.abs(quotient), [abs(c), abs(b) + math.sqrt(abs(c)), 1]), 1e-300)
        error = float((np.abs(np.convolve(quotient, quadratic) - a) / terms).max())
        if error < least:
            least, best = error, quotient
    return least, best
