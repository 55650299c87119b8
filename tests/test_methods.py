"""Every factorization method, against factors known beforehand."""

import subprocess
import sys

import mpmath
import numpy as np
import pytest
from numpy.polynomial import polynomial
from numpy.testing import assert_allclose
from scipy.linalg import expm

import srft
from srft.polynomial._mpmath_roots import mpmath_roots
from srft.polynomial.methods import _run
from srft.theory._companion import transform_roots

OTHERS = ["egecioglu-yarman", "egecioglu-yarman-a1", "bayard", "bayard-tuttle", "bauer", "lin-bairstow", "roots"]
every_method = pytest.mark.parametrize("method", OTHERS)
VOSTRY = [[24, 50, 35, 10, 1], [1, 11, 43, 83, 73, 25, 1], [1, 36, 251, 485, 251, 36, 1]]


def square(g):
    return np.convolve(g, g * (-1.0) ** np.arange(len(g)))[::2]


def random_factor(random, degree):
    pairs = 3 ** random.uniform(-1, 1, degree // 2) * np.exp(1j * np.arccos(-random.uniform(0.2, 1, degree // 2)))
    return polynomial.polyfromroots([*pairs, *pairs.conj(), *-random.uniform(0.3, 3, degree % 2)]).real


@every_method
@pytest.mark.parametrize("g", [*VOSTRY, [3], [2, 5], [2, 3, 7]])
def test_vostrys_examples_and_low_degrees(method, g):
    result = srft.hurwitz_factor(square(g), method=method, full_output=True)
    assert_allclose(result.g, g, rtol=1e-11)
    assert result.strictly_hurwitz


@every_method
def test_egecioglu_and_yarmans_example_against_wide_roots(method):
    G = [9.244, 72.286, 217.183, 296.638, 155.673]
    with mpmath.workdps(40):
        zeros = [complex(-mpmath.sqrt(x)) for x in mpmath_roots(mpmath.mp, G, maxsteps=200)]
    expected = np.sqrt(G[-1]) * polynomial.polyfromroots(zeros).real
    assert_allclose(srft.hurwitz_factor(G, method=method), expected, rtol=1e-10)


@every_method
def test_random_factors_in_any_units(method):
    random = np.random.default_rng(1)
    for degree in (3, 4, 5, 6):
        g = random_factor(random, degree) * 1e-20 * (10 ** random.uniform(-9, 9)) ** np.arange(degree + 1)
        assert_allclose(srft.hurwitz_factor(square(g), method=method), g, rtol=1e-9)


@pytest.mark.parametrize("method", ["bayard-tuttle", "bauer", "lin-bairstow", "roots"])
def test_a_high_degree(method):
    g = random_factor(np.random.default_rng(2), 15)
    assert_allclose(srft.hurwitz_factor(square(g), method=method), g, rtol=1e-8)


@every_method
@pytest.mark.parametrize(
    "factors",
    [
        [[1, 0, 1], [1, 0, 1]],
        [[0, 1], [2, 0, 1], [6, 11, 6, 1]],
        [[1, 0, 3, 0, 1], [1, 1], [1, 1]],  # irrational zeros, beside a double one off the axis
        [[0.3, 0, 1], [0.7, 1.1, 1]],  # rounding leaves no exact common divisor
        [[0.3, 0, 1], [0.3, 0, 1], [41.7, 0, 1], [0.7, 1]],
    ],
)
def test_zeros_on_the_axis_are_split_off(method, factors):
    g = np.ones(1)
    for factor in factors:
        g = np.convolve(g, factor)
    with pytest.warns(srft.SrftWarning, match="not strictly Hurwitz"):
        assert_allclose(srft.hurwitz_factor(square(g), method=method), g, rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize("method", ["bayard", "bauer"])
def test_a_method_that_stalls_raises(method):
    with pytest.raises(srft.PrecisionError, match=f"'{method}'.*vostry"):
        srft.hurwitz_factor(square(polynomial.polypow([1, 2e-3, 1], 2)), method=method)


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [(lambda g: g * (-1) ** np.arange(5), "no Hurwitz"), (lambda g: g * (1 + 1e-7), "accuracy")],
)
def test_a_wrong_answer_is_not_handed_out(monkeypatch, spoil, reason):
    honest = _run.METHODS["roots"]
    monkeypatch.setitem(_run.METHODS, "roots", lambda G, random: (spoil(honest(G, random)[0]), 1))
    with pytest.raises(srft.PrecisionError, match=reason):
        srft.hurwitz_factor(square(VOSTRY[0]), method="roots")


def test_the_seed_fixes_the_restarts_and_a2_needs_fewer():
    def steps(method):
        G = square(random_factor(np.random.default_rng(3), 6))
        return [srft.hurwitz_factor(G, method=method, seed=seed, full_output=True).iterations for seed in range(8)]

    a2 = steps("egecioglu-yarman")
    assert a2 == steps("egecioglu-yarman")
    assert len(set(a2)) > 1
    assert sum(a2) < sum(steps("egecioglu-yarman-a1"))


@pytest.mark.parametrize(
    ("G", "options", "message"),
    [
        ([1, -1], {"method": "newton"}, "must be one of 'vostry'"),
        ([1, -1], {"method": "bauer", "start": [1, 1]}, "own start"),
        ([1, -1], {"method": "bauer", "seed": -1}, "seed"),
        ([1, 3, 1], {"method": "roots"}, "negative on the imaginary axis"),
    ],
)
def test_bad_input(G, options, message):
    with pytest.raises(srft.InputError, match=message):
        srft.hurwitz_factor(G, **options)


def test_importing_srft_loads_none_of_this():
    code = "import sys, srft; srft.match; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "srft.polynomial._factor" in loaded
    assert not {"srft.polynomial.methods", "srft.theory._stability", "srft.theory._one_port"} & set(loaded)


def test_roots_are_transformed():
    zeros = np.array([-1, -2, -0.5 + 1j, -0.5 - 1j])
    g = 4 * polynomial.polyfromroots(zeros).real
    assert transform_roots(g, [0, -3, 1]).tolist() == polynomial.polyfromroots(zeros**2 - 3 * zeros).real.tolist()
    for function, moved in [
        (expm, np.exp(zeros)),
        (np.linalg.inv, 1 / zeros),
        (np.polynomial.Polynomial([1, 2]), 1 + 2 * zeros),
    ]:
        assert_allclose(transform_roots(g, function), polynomial.polyfromroots(moved).real, atol=1e-13)


@pytest.mark.parametrize(
    ("g", "function", "message"),
    [
        ([2, 3, 1], np.exp, "each entry"),
        ([2, 3, 1], np.trace, "same size"),
        ([0, 3, 1], np.linalg.inv, "finite at every root"),
        ([2], [0, 1], "constant"),
    ],
)
def test_bad_transformations(g, function, message):
    with pytest.raises(srft.InputError, match=message):
        transform_roots(g, function)


@pytest.mark.filterwarnings("error::DeprecationWarning")
def test_mpmath_gets_its_coefficients_in_the_order_that_it_wants():
    assert sorted(mpmath_roots(mpmath.mp, [6, -5, 1])) == pytest.approx([2, 3])
