"""Compiled evaluation of a Belevitch form on the imaginary axis, p = jω.

The form is S11 = h/g, S21 = S12 = f/g and S22 = -σ h(-p)/g, with real polynomials in ascending powers of p.
"""

import cmath
import math

import numpy as np

from srft._arrays import Complexes, Floats
from srft._compiled import inner, kernel

_COARSE_STEPS_PER_DEGREE = 8  # of the sweep over six decades
_MOST_POINTS_PER_DEGREE = 400
_MOST_HALVINGS = 24
_LARGEST_LOG_CHANGE = 0.7  # of the complex logarithm of g, from one point to the next


@inner
def _scaled_value(coefficients: Floats, degree: int, omega: float) -> complex:
    """Evaluate a polynomial at jω by Horner's rule. Where |ω| > 1, divide it by (jω)^degree so it cannot overflow."""
    real = imag = 0.0
    if abs(omega) <= 1:
        for k in range(len(coefficients) - 1, -1, -1):
            real, imag = coefficients[k] - imag * omega, real * omega
    else:
        inverse = 1 / omega
        for k in range(degree + 1):
            coefficient = coefficients[k] if k < len(coefficients) else 0.0
            real, imag = coefficient + imag * inverse, -real * inverse
    return complex(real, imag)


@kernel
def fill_scattering(h: Floats, f: Floats, g: Floats, sigma: int, omega: Floats, s: Complexes) -> float:
    """Write the S-parameters into s[frequency, 2, 2], and return the most by which |S11|² + |S21|² misses 1."""
    degree = len(g) - 1
    worst_error = 0.0
    for i in range(len(omega)):
        h_value = _scaled_value(h, degree, omega[i])
        g_value = _scaled_value(g, degree, omega[i])
        # g is brought to a size near 1 before it is inverted, so that its square cannot overflow.
        scale = 1 / (abs(g_value.real) + abs(g_value.imag))
        g_value *= scale
        g_inverse = g_value.conjugate() * (scale / (g_value.real * g_value.real + g_value.imag * g_value.imag))
        s11 = h_value * g_inverse
        s21 = _scaled_value(f, degree, omega[i]) * g_inverse
        # h(-p) is the conjugate of h(p), but that was scaled by (-jω)^degree, which has the other sign if it is odd.
        s22_sign = sigma if abs(omega[i]) > 1 and degree % 2 == 1 else -sigma
        s[i, 0, 0] = s11
        s[i, 0, 1] = s21
        s[i, 1, 0] = s21
        s[i, 1, 1] = s22_sign * h_value.conjugate() * g_inverse

        error = abs(s11.real * s11.real + s11.imag * s11.imag + s21.real * s21.real + s21.imag * s21.imag - 1)
        if not error < math.inf:  # NaN counts as infinite
            worst_error = math.inf
        elif error > worst_error:
            worst_error = error
    return worst_error


@inner
def _changes_fast(g: Floats, low: float, high: float) -> bool:
    """Tell whether the size or the phase of g changes too much from ω = low to ω = high for a single step."""
    degree = len(g) - 1
    before = _scaled_value(g, degree, low)
    after = _scaled_value(g, degree, high)
    if low <= 1 < high:  # only `after` was divided by (jω)^degree, so turn its phase back
        for _ in range(degree % 4):
            after *= 1j
    ratio = after * before.conjugate() * (1 / (before.real * before.real + before.imag * before.imag))
    return abs(cmath.log(ratio)) > _LARGEST_LOG_CHANGE


@kernel
def _fill_adaptive_sweep(g: Floats, omega: Floats) -> int:
    """Write a logarithmic sweep into `omega`, with steps halved where g changes fast. Return how many were written.

    The sweep spans three decades to either side of the geometric mean of the sizes of g's roots.
    """
    degree = len(g) - 1 if len(g) > 1 else 1
    coarse_steps = _COARSE_STEPS_PER_DEGREE * degree
    coarse_ratio = 1e6 ** (1 / coarse_steps)
    omega[0] = 1e-3 * abs(g[0] / g[-1]) ** (1 / degree)
    count = 1
    for steps_left in range(coarse_steps, 0, -1):
        step_end = omega[count - 1] * coarse_ratio
        ratio = coarse_ratio
        halvings = 0
        while omega[count - 1] < step_end * (1 - 1e-12):
            last = omega[count - 1]
            trial = last * ratio if last * ratio < step_end else step_end
            has_room = count + steps_left < len(omega)  # each coarse step that is left needs a point
            if has_room and halvings < _MOST_HALVINGS and _changes_fast(g, last, trial):
                ratio = math.sqrt(ratio)
                halvings += 1
                continue
            omega[count] = trial if has_room else step_end
            count += 1
            if halvings:  # try a longer step again
                ratio = ratio * ratio
                halvings -= 1
    return count


def adaptive_sweep(g: Floats) -> Floats:
    """Choose frequencies ω that show all of g: a wide sweep, made finer wherever g changes fast.

    |g| dips towards each zero near the axis, so this homes in on a passband however narrow it is.
    """
    omega = np.empty(_MOST_POINTS_PER_DEGREE * len(g))
    count = _fill_adaptive_sweep(g, omega)
    return omega[:count]
