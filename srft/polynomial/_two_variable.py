"""Stable factorization in two variables: the scattering Hurwitz g with g(p, λ) g(-p, -λ) = G(p, λ).

A polynomial is a table whose entry [i, j] is the coefficient of p^i λ^j. It is scattering Hurwitz if it has no zeros
where both variables have positive real parts.

Egecioglu and Yarman ("Stable factorization of strictly Hurwitz polynomials") pose this and leave it open.
Along each ray λ = c p with c > 0, such a g is the Hurwitz factor of G in one variable, and its coefficient of
p^d there is a polynomial in c whose coefficients are those of g's terms of total degree d. So a few factorizations
in one variable determine g, if it exists. Gauss-Newton on all the coefficients then takes it to full precision,
or is left with a residual, which shows that there is no factor. No roots are computed.
"""

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from srft._arrays import Floats, Integers, real_vector
from srft._errors import InputError
from srft.polynomial._factor import hurwitz_factor
from srft.polynomial._routh import fill_routh_table

MOST_DEGREE = 12  # in each variable
_FACTORED = 1e-9  # the largest residual, relative to the terms that make each coefficient
_MOST_STEPS = 12
_LEAST_PROGRESS = 0.9  # a step has to shrink the residual to this share
_STEEPEST_RAY = 6

# Values of p from nearly 0 to nearly infinity, just to the right of the imaginary axis
_NEAR_AXIS = np.tan(np.linspace(0.02, np.pi / 2 - 0.02, 64)) * np.exp(1.55j)


def hurwitz_factor_2d(G: ArrayLike) -> Floats:
    """Solve g(p, λ) g(-p, -λ) = G(p, λ) for the g with no zeros where both real parts are positive.

    Parameters
    ----------
    G : array_like
        A table in which `G[i, j]` is the coefficient of p^i λ^j, with the odd powers too.

    Returns
    -------
    ndarray
        The coefficients of g, in the same form.

    Raises
    ------
    InputError
        If there is no such factor. Unlike in one variable, most G have none even though they are positive on the axes.

    Examples
    --------
    >>> hurwitz_factor_2d([[1, 0, -4], [0, -4, 0], [-1, 0, 0]]).round(12)
    array([[1., 2.],
           [1., 0.]])
    """
    G = _checked_table(G)
    weights = _balancing_weights(G)
    balanced = G * weights
    try:
        estimate = _estimate_from_rays(balanced)
    except InputError:
        raise InputError("G is negative somewhere on the imaginary axes, so it has no real factor.") from None
    g, residual = _refined(balanced, estimate)
    if not residual < _FACTORED:
        raise InputError(
            f"G has no factor: the nearest g leaves a relative residual of {residual:.2g}. In two variables only "
            "special G have one, such as hh* + ff* of a network that exists."
        )
    if not is_scattering_hurwitz(g):
        raise InputError("G has a real factor, but not one that is free of zeros in the right half planes.")
    return np.asarray(g / weights[: g.shape[0], : g.shape[1]])


def is_scattering_hurwitz(g: Floats) -> bool:
    """Tell whether g has no zeros where both variables have positive real parts.

    That holds if g(p, 1) is Hurwitz, and g(p, λ) is Hurwitz in λ for every p up to the axis (Huang's theorem).
    Routh's test decides the first; and the second at 64 values of p, on g times its complex conjugate.
    """
    if not _is_hurwitz(g.sum(axis=1)):
        return False
    polynomials_in_lambda = polynomial.polyval(_NEAR_AXIS, g).T
    return all(_is_hurwitz(np.convolve(a, a.conj()).real) for a in polynomials_in_lambda)


def product(a: Floats, b: Floats) -> Floats:
    """Multiply two polynomials in two variables."""
    result = np.zeros(np.add(a.shape, b.shape) - 1)
    for i, j in zip(*np.nonzero(a), strict=True):
        result[i : i + b.shape[0], j : j + b.shape[1]] += a[i, j] * b
    return result


def conjugate_2d(a: Floats) -> Floats:
    """Return the coefficients of a(-p, -λ)."""
    return np.asarray(a * (-1.0) ** _total_degrees(a))


def _total_degrees(a: Floats) -> Integers:
    """Return i + j for each entry of a table."""
    return np.asarray(np.indices(a.shape).sum(axis=0))


def _is_hurwitz(a: Floats) -> bool:
    return fill_routh_table(a, np.empty((len(a), len(a))))


def _checked_table(given: ArrayLike) -> Floats:
    """Read a user's G, clear the rounding from its odd terms, and drop its last rows and columns if they are zero."""
    if np.ndim(np.asarray(given, object)) != 2:
        raise InputError("G must be a table, with G[i, j] the coefficient of p^i λ^j.")
    G = real_vector(np.ravel(given), "G").reshape(np.shape(given))

    is_odd = _total_degrees(G) % 2 == 1
    has_odd_terms = np.abs(G[is_odd]).max(initial=0) > 1e-10 * np.abs(G).max()
    if has_odd_terms or not G[~is_odd].any():
        raise InputError("G must equal G(-p, -λ), and not be zero: only terms of even total degree may be there.")
    G[is_odd] = 0

    p_degree, lambda_degree = (int(powers.max()) for powers in np.nonzero(G))
    if max(p_degree, lambda_degree) > 2 * MOST_DEGREE:
        raise InputError(f"g would have a degree over {MOST_DEGREE} in one variable, which is the limit.")
    if p_degree % 2 or lambda_degree % 2:
        raise InputError("G has no factor: its degree in each variable must be even.")
    return G[: p_degree + 1, : lambda_degree + 1]


def _balancing_weights(G: Floats) -> Floats:
    """Find the weights on G's coefficients that bring them to like sizes, by scaling p and λ with powers of two.

    The scales are the slopes of a plane that is fitted to the logarithms of the coefficients.
    """
    p_powers, lambda_powers = np.nonzero(G)
    plane_terms = np.column_stack([p_powers, lambda_powers, np.ones(len(p_powers))])
    p_slope, lambda_slope, _ = np.linalg.lstsq(plane_terms, np.log2(np.abs(G[p_powers, lambda_powers])))[0]
    i, j = np.indices(G.shape)
    return np.asarray(2.0 ** -(i * round(p_slope) + j * round(lambda_slope)))


def _estimate_from_rays(G: Floats) -> Floats:
    """Estimate g from the factors of G along rays λ = c p, by fitting its terms of each total degree to them."""
    p_degree, lambda_degree = (length // 2 for length in G.shape)
    slopes = np.geomspace(1 / _STEEPEST_RAY, _STEEPEST_RAY, 2 * lambda_degree + 2)
    ray_factors = np.zeros((len(slopes), p_degree + lambda_degree + 1))
    for ray, slope in enumerate(slopes):
        factor = _factor_on_ray(G, slope)
        ray_factors[ray, : len(factor)] = factor

    g = np.zeros((p_degree + 1, lambda_degree + 1))
    for degree, coefficient_by_ray in enumerate(ray_factors.T):
        if not coefficient_by_ray.all():
            continue  # g has no terms of this total degree
        lambda_powers = np.arange(max(degree - p_degree, 0), min(degree, lambda_degree) + 1)
        # Each equation is divided by its right side, so that its relative error counts.
        equations = slopes[:, None] ** lambda_powers / coefficient_by_ray[:, None]
        g[degree - lambda_powers, lambda_powers] = np.linalg.lstsq(equations, np.ones(len(slopes)))[0]
    return g


def _factor_on_ray(G: Floats, slope: float) -> Floats:
    """Find the Hurwitz factor of G(p, slope p), a polynomial in one variable."""
    degrees = _total_degrees(G).ravel()
    terms = (G * slope ** np.indices(G.shape)[1]).ravel()
    coefficients = np.bincount(degrees, terms)[::2]
    term_sizes = np.bincount(degrees, np.abs(terms))[::2]
    is_more_than_rounding = np.abs(coefficients) > 1e-14 * term_sizes
    return hurwitz_factor(np.where(is_more_than_rounding, coefficients, 0), full_output=True).g


def _refined(G: Floats, g: Floats) -> tuple[Floats, float]:
    """Improve g by Gauss-Newton steps while they help. Return the best g, and its largest relative residual.

    Each unknown is scaled by its own size, and each equation by the size of the terms in it.
    """
    degrees = _total_degrees(g)
    largest_by_degree = np.array([np.abs(g[degrees == degree]).max() for degree in range(sum(g.shape) - 1)])
    peer_sizes = largest_by_degree[degrees]  # the largest coefficient of the same total degree
    unknown_scales = np.abs(g) + 1e-4 * peer_sizes + 1e-150  # even a coefficient that is zero may move
    equation_scales = product(unknown_scales, unknown_scales)
    is_equation = _total_degrees(G) % 2 == 0  # the odd terms cancel whatever g is

    best_g = g
    least_error = np.inf
    for _ in range(_MOST_STEPS):
        residual = ((G - product(g, conjugate_2d(g))) / equation_scales)[is_equation]
        error = float(np.abs(residual).max())
        if not error < _LEAST_PROGRESS * least_error:
            break
        best_g = g
        least_error = error

        slopes = np.zeros((*g.shape, *G.shape))  # of each coefficient of the product, by each scaled unknown
        for i, j in np.ndindex(g.shape):
            slopes[i, j, i : i + g.shape[0], j : j + g.shape[1]] = 2 * unknown_scales[i, j] * conjugate_2d(g)
        jacobian = (slopes / equation_scales)[:, :, is_equation].reshape(g.size, -1).T
        step = np.linalg.lstsq(jacobian, residual)[0].reshape(g.shape)
        g = g + unknown_scales * step

    is_more_than_rounding = np.abs(best_g) > 1e-13 * peer_sizes + 1e-100
    return np.where(is_more_than_rounding, best_g, 0), least_error
