"""SRFT's model: the loss between two terminations, as a function of the coefficients of h.

A lossless two-port has S11 = h/g and S21 = f/g, where g is the Hurwitz polynomial with g g* = h h* + f f*. The star
stands for replacing p by -p. With σ = f*/f, and Γs and ΓL for the reflections of the source and the load,

    1 / gain = |g - Γs h + σ ΓL h* - σ Γs ΓL g*|² / (|f|² (1 - |Γs|²) (1 - |ΓL|²)).

What stands between the bars is linear in g and h. The derivative of g solves
g dg* + g* dg = h dh* + h* dh, the system that Newton's method has just made triangular while it found g.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft.polynomial._double_double import sum_squares
from srft.polynomial._vostry import converge, solve_for_change
from srft.search.kernels._minimax import DB_PER_LOG, evaluates

_FACTOR_TOLERANCE = 1e-13  # the relative error of g at which Newton's method stops
_LARGEST_FACTOR_ERROR = 1e-9  # if it cannot get under this, the model is not defined

# The rows of `polynomials`: h, g, a change of g, h h* + f f*, and the digits of that sum which a double cannot hold.
_H, _G, _G_CHANGE, _SQUARE, _SQUARE_REMAINDER, _POLYNOMIAL_COUNT = range(6)


class BelevitchModel(NamedTuple):
    """The loss in dB at each point, 10 log10 |g @ by_g + x @ by_x|², where the variables x give h = x @ basis.

    One model can hold several choices of the transmission zeros. A layout's first entry says which of them is meant.
    Coefficients are in rising order.
    """

    f: Floats  # [choice, coefficient]
    basis: Floats  # [choice, variable, coefficient]
    by_g: Complexes  # [choice, coefficient, point]
    by_x: Complexes  # [choice, variable, point]
    polynomials: Floats  # scratch [row, coefficient]. Each g is the warm start of the next.
    routh_table: Floats  # scratch, of g
    loss_by_wave: Complexes  # scratch [point]: the loss's derivatives by the real and imaginary part between the bars

    @classmethod
    def between(
        cls, source: Complexes, load: Complexes, p: Complexes, f: Floats, sigma: int, at_f: Floats, basis: Floats
    ) -> "BelevitchModel":
        """Make the model for one choice of f, at the points p, where |f| is `at_f`.

        `source` and `load` are reflections against the two-port's own reference resistance.
        """
        size = len(basis)
        exponents = np.arange(size)[:, None]
        powers = p**exponents / (at_f * np.sqrt((1 - abs(source) ** 2) * (1 - abs(load) ** 2)))
        starred_load = sigma * (-1.0) ** exponents * load  # σ ΓL, with the sign that the star gives each power
        by_g = powers * (1 - source * starred_load)
        by_x = basis @ (powers * (starred_load - source))
        padded_f = np.concatenate([f, np.zeros(size - len(f))])
        return cls(
            f=padded_f[None],
            basis=basis[None],
            by_g=by_g[None],
            by_x=by_x[None],
            polynomials=np.zeros((_POLYNOMIAL_COUNT, size)),
            routh_table=np.zeros((size, size)),
            loss_by_wave=np.zeros_like(p),
        )

    @classmethod
    def stacked(cls, models: Sequence["BelevitchModel"]) -> "BelevitchModel":
        """Join models of one degree on the same points into one, which has the choices of them all."""
        return models[0]._replace(
            f=np.concatenate([model.f for model in models]),
            basis=np.concatenate([model.basis for model in models]),
            by_g=np.concatenate([model.by_g for model in models]),
            by_x=np.concatenate([model.by_x for model in models]),
        )


@evaluates(BelevitchModel)
def _evaluate(model: BelevitchModel, layout: Integers, x: Floats, values: Floats, slopes: Floats) -> bool:
    """Write the loss at each point and its slopes [variable, point]. Return False if g cannot be found."""
    h, g, g_change = model.polynomials[_H], model.polynomials[_G], model.polynomials[_G_CHANGE]
    square, remainder = model.polynomials[_SQUARE], model.polynomials[_SQUARE_REMAINDER]
    choice = layout[0]
    basis, by_g, by_x = model.basis[choice], model.by_g[choice], model.by_x[choice]
    size = len(x)

    for k in range(size):
        h[k] = 0.0
        for variable in range(size):
            h[k] += x[variable] * basis[variable, k]
    sum_squares(h, model.f[choice], square, remainder)
    _, error = converge(square, remainder, g, model.routh_table, g_change, _FACTOR_TOLERANCE)
    if not error < _LARGEST_FACTOR_ERROR:
        return False

    # The real and imaginary parts are summed apart, since a real times a complex number would cost four products.
    loss_by_wave = model.loss_by_wave
    for point in range(len(values)):
        real = imag = 0.0
        for k in range(size):
            real += g[k] * by_g[k, point].real + x[k] * by_x[k, point].real
            imag += g[k] * by_g[k, point].imag + x[k] * by_x[k, point].imag
        power = real * real + imag * imag
        values[point] = DB_PER_LOG * math.log(power)
        loss_by_wave[point] = complex(real, imag) * (2 * DB_PER_LOG / power)

    for variable in range(size):
        solve_for_change(h, basis[variable], model.routh_table, g_change)
        for point in range(len(values)):
            real, imag = by_x[variable, point].real, by_x[variable, point].imag
            for k in range(size):
                real += g_change[k] * by_g[k, point].real
                imag += g_change[k] * by_g[k, point].imag
            slopes[variable, point] = real * loss_by_wave[point].real + imag * loss_by_wave[point].imag
    return True
