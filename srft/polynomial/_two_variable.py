"""Stable factorization in two variables: the scattering Hurwitz g with g(p, λ) g(-p, -λ) = G(p, λ).

Egecioglu and Yarman ("Stable factorization of strictly Hurwitz polynomials") pose this and leave it open.
Along each ray λ = c p with c > 0, such a g is the Hurwitz factor of G in one variable, and its coefficient of
p^d there is a polynomial in c whose coefficients are those of g's terms of total degree d. So a few factorizations
in one variable determine g, if it exists. Gauss-Newton on all the coefficients then takes it to full precision,
or is left with a residual, which shows that there is no factor. No roots are computed.
"""

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from srft._arrays import Floats, real_vector
from srft._errors import InputError
from srft.polynomial._factor import hurwitz_factor
from srft.polynomial._routh import fill_routh_table

MOST_DEGREE = 12  # in each variable
_FACTORED = 1e-9  # the largest residual, relative to the terms that make each coefficient
_MOST_STEPS = 12


def hurwitz_factor_2d(G: ArrayLike) -> Floats:
    """Solve g(p, λ) g(-p, -λ) = G(p, λ) for the g with no zeros where both real parts are positive.

    `G[i, j]` is the coefficient of p^i λ^j, with odd powers too, and so is `g[i, j]`. Unlike in one
    variable, most G have no such factor even though they are positive on the axes; those raise `InputError`.

    >>> hurwitz_factor_2d([[1, 0, -4], [0, -4, 0], [-1, 0, 0]]).round(12)
    array([[1., 2.],
           [1., 0.]])
    """
    G = _checked(G)
    weights = _balancing(G)
    balanced = G * weights
    try:
        g, residual = _polished(balanced, _from_rays(balanced))
    except InputError:
        raise InputError("G is negative somewhere on the imaginary axes, so it has no real factor.") from None
    if not residual < _FACTORED:
        raise InputError(
            f"G has no factor: the nearest g leaves a relative residual of {residual:.2g}. In two variables only "
            "special G have one, such as hh* + ff* of a network that exists."
        )
    if not is_scattering_hurwitz(g):
        raise InputError("G has a real factor, but not one that is free of zeros in the right half planes.")
    return np.asarray(g / weights[: g.shape[0], : g.shape[1]])


def is_scattering_hurwitz(g: Floats) -> bool:
    """No zeros where both variables have positive real parts.

    That holds if g(p, 1) is Hurwitz, and g(p, λ) is Hurwitz in λ for every p up to the axis (Huang's theorem).
    Routh's test decides the first; and the second at 64 values of p, on g times its complex conjugate.
    """
    slices = polynomial.polyval(np.tan(np.linspace(0.02, np.pi / 2 - 0.02, 64)) * np.exp(1.55j), g).T
    return all(map(_is_hurwitz, [g.sum(axis=1), *(np.convolve(own, own.conj()).real for own in slices)]))


def product(a: Floats, b: Floats) -> Floats:
    """Of two polynomials in two variables."""
    result = np.zeros(np.add(a.shape, b.shape) - 1)
    for i, j in zip(*np.nonzero(a), strict=True):
        result[i : i + b.shape[0], j : j + b.shape[1]] += a[i, j] * b
    return result


def conjugate_2d(a: Floats) -> Floats:
    """a(-p, -λ)."""
    return np.asarray(a * (-1.0) ** np.indices(a.shape).sum(axis=0))


def _is_hurwitz(a: Floats) -> bool:
    return fill_routh_table(a, np.empty((len(a), len(a))))


def _checked(given: ArrayLike) -> Floats:
    if np.ndim(np.asarray(given, object)) != 2:
        raise InputError("G must be a table, with G[i, j] the coefficient of p^i λ^j.")
    G = real_vector(np.ravel(given), "G").reshape(np.shape(given))
    odd = np.indices(G.shape).sum(axis=0) % 2 == 1
    if not G[~odd].any() or np.abs(G[odd]).max(initial=0) > 1e-10 * np.abs(G).max():
        raise InputError("G must equal G(-p, -λ), and not be zero: only terms of even total degree may be there.")
    G[odd] = 0
    rows, columns = (int(index.max()) for index in np.nonzero(G))
    if max(rows, columns) > 2 * MOST_DEGREE:
        raise InputError(f"g would have a degree over {MOST_DEGREE} in one variable, which is the limit.")
    if rows % 2 or columns % 2:
        raise InputError("G has no factor: its degree in each variable must be even.")
    return G[: rows + 1, : columns + 1]


def _balancing(G: Floats) -> Floats:
    """Powers of a scale for p and one for λ that bring G's coefficients to like sizes."""
    rows, columns = np.nonzero(G)
    plane = np.linalg.lstsq(np.column_stack([rows, columns, np.ones(len(rows))]), np.log2(np.abs(G[rows, columns])))[0]
    i, j = np.indices(G.shape)
    return np.asarray(2.0 ** -(i * round(plane[0]) + j * round(plane[1])))


def _from_rays(G: Floats) -> Floats:
    n, m = (size // 2 for size in G.shape)
    i, j = np.indices(G.shape)
    slopes, factors = np.geomspace(1 / 6, 6, 2 * m + 2), np.zeros((2 * m + 2, n + m + 1))
    for c, factor in zip(slopes, factors, strict=True):
        on_ray = np.bincount((i + j).ravel(), (G * c**j).ravel())[::2]
        size = np.bincount((i + j).ravel(), np.abs(G * c**j).ravel())[::2]
        own = hurwitz_factor(np.where(np.abs(on_ray) > 1e-14 * size, on_ray, 0), full_output=True).g
        factor[: len(own)] = own
    g = np.zeros((n + 1, m + 1))
    for degree, known in enumerate(factors.T):
        powers = np.arange(max(degree - n, 0), min(degree, m) + 1)
        if known.all():
            g[degree - powers, powers] = np.linalg.lstsq(
                slopes[:, None] ** powers / known[:, None], np.ones(len(slopes))
            )[0]
    return g


def _polished(G: Floats, g: Floats) -> tuple[Floats, float]:
    """Gauss-Newton, with each equation weighed by the size of the terms in it. Returns the best g and its residual."""
    i, j = np.indices(g.shape)
    level = np.array([np.abs(g[i + j == degree]).max() for degree in range(sum(g.shape) - 1)])[i + j]
    scale = np.abs(g) + 1e-4 * level + 1e-150
    size, even = product(scale, scale), np.indices(G.shape).sum(axis=0) % 2 == 0
    best = g, np.inf
    for _ in range(_MOST_STEPS):
        residual = ((G - product(g, conjugate_2d(g))) / size)[even]
        if not (error := float(np.abs(residual).max())) < 0.9 * best[1]:
            break
        best = g, error
        columns = np.zeros((*g.shape, *G.shape))
        for a, b in np.ndindex(g.shape):
            columns[a, b, a : a + g.shape[0], b : b + g.shape[1]] = 2 * scale[a, b] * conjugate_2d(g)
        g = g + scale * np.linalg.lstsq((columns / size)[:, :, even].reshape(g.size, -1).T, residual)[0].reshape(
            g.shape
        )
    return np.where(np.abs(best[0]) > 1e-13 * level + 1e-100, best[0], 0), best[1]
