"""What an engineer would write without srft, for the benchmark to run beside it."""

import numpy as np
import skrf
from numpy.polynomial import polynomial
from scipy import optimize

from srft.request.options._rules import Rules
from srft.search.real_frequency._seeds import STARTS, srft_spaces


def factor_by_roots(G):
    roots = -np.sqrt(polynomial.polyroots(G).astype(complex))
    return np.sqrt(abs(G[-1])) * polynomial.polyfromroots(roots).real


def differential_evolution(load, ladder):
    """The worst gain that SciPy's defaults reach with scikit-rf's elements, given the topology."""
    medium = skrf.media.DefinedGammaZ0(load.frequency, z0=50)
    makers = {
        ("series", "L"): medium.inductor,
        ("series", "C"): medium.capacitor,
        ("shunt", "L"): medium.shunt_inductor,
        ("shunt", "C"): medium.shunt_capacitor,
    }

    def loss_db(logs):
        matched = load
        for part, log in zip(ladder[::-1], logs[::-1], strict=True):
            matched = makers[part.connection, part.kind](10**log) ** matched
        return -10 * np.log10(1 - (matched.s_mag**2).max())

    bounds = [(-10, -7) if part.kind == "L" else (-13, -10) for part in ladder]
    return -optimize.differential_evolution(loss_db, bounds, seed=0).fun


def textbook_srft(points, elements):
    """The worst gain of least squares on h, with roots and finite differences.

    It is given the starts and the frequencies of `match`'s SRFT stage. It stops at h, transformer and all.
    """
    best = -np.inf
    for degree in range(1, elements + 1):
        few, spaces = srft_spaces(points, Rules(elements), degree, points.scale)
        for space in spaces:
            for start in space.starts(STARTS).x @ space.basis:
                h = optimize.least_squares(_shortfall, start, args=(space, few)).x
                best = max(best, 1 - _shortfall(h, space, points).max())
    return 10 * np.log10(best)


def _shortfall(h, space, points):
    p, k, shift = 1j * points.frequency / space.scale.frequency, space.zeros.dc, space.scale.resistance / 50
    source, load = (
        ((1 + end) - shift * (1 - end)) / ((1 + end) + shift * (1 - end)) for end in (points.source, points.load)
    )
    G = np.convolve(h, h * (-1.0) ** np.arange(len(h)))[::2]
    G[k] += (-1) ** k
    g = polynomial.polyval(p, factor_by_roots(G))
    s11, s21, s22 = polynomial.polyval(p, h) / g, p**k / g, -((-1) ** k) * polynomial.polyval(-p, h) / g
    loop = (1 - s11 * source) * (1 - s22 * load) - s21**2 * source * load
    return 1 - abs(s21 / loop) ** 2 * (1 - abs(source) ** 2) * (1 - abs(load) ** 2)


def scattering_by_roots(h, omega):
    """S11, S21 and S22 of a low-pass two-port, as anyone would write them."""
    poly = np.polynomial.polynomial
    roots = poly.polyroots(poly.polyadd(poly.polymul(h, h * (-1.0) ** np.arange(len(h))), [1]))
    g = poly.polyval(1j * omega, poly.polyfromroots(roots[roots.real < 0]).real * abs(h[-1]))
    return poly.polyval(1j * omega, h) / g, 1 / g, -poly.polyval(-1j * omega, h) / g
