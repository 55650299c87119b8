"""Tests of srft/polynomial/_factor.py."""

import numpy as np
import pytest
from numpy.polynomial import polynomial
from numpy.testing import assert_allclose

import srft
from tests.support.reference import square

VOSTRY = [
    ([576, -820, 273, -30, 1], [24, 50, 35, 10, 1], 5),
    ([1, -35, 169, -1159, 1265, -479, 1], [1, 11, 43, 83, 73, 25, 1], 8),
    ([1, -794, 28583, -111813, 28583, -794, 1], [1, 36, 251, 485, 251, 36, 1], 11),
]


@pytest.mark.parametrize(("G", "g", "his_iterations"), VOSTRY)
def test_vostrys_examples_1_to_3(G, g, his_iterations):
    result = srft.hurwitz_factor(G, full_output=True)
    assert_allclose(result.g, g, rtol=0, atol=1e-12)
    assert result.strictly_hurwitz
    assert result.residual < 1e-15
    assert result.iterations <= his_iterations + 1


def test_vostrys_example_4_gets_the_limiting_factor_and_a_warning():
    with pytest.warns(srft.SrftWarning, match="not strictly Hurwitz"):
        g = srft.hurwitz_factor([1, 4, 6, 4, 1])
    assert np.abs(g - [1, 0, 2, 0, 1]).max() <= 5.7e-5
    assert not srft.hurwitz_factor([1, 4, 6, 4, 1], full_output=True).strictly_hurwitz


@pytest.mark.parametrize(("damping", "his_error"), [(0.2, 1.3e-11), (2e-3, 2.3e-8), (2e-4, 1.4e-5), (2e-5, 1.4e-4)])
def test_vostrys_example_5(damping, his_error):
    g = polynomial.polypow([1, damping, 1], 2)
    assert np.abs(srft.hurwitz_factor(square(g), full_output=True).g - g).max() <= his_error


def test_egecioglu_and_yarmans_example_1():
    g = srft.hurwitz_factor([9.244, 72.286, 217.183, 296.638, 155.673])
    assert_allclose(g, [3.04039, 2.28835, 12.74877, 4.63596, 12.47690], atol=1e-5)


@pytest.mark.parametrize("g", [[3], [2, 5], [2, 3, 7]])
def test_low_degrees_need_no_iteration(g):
    result = srft.hurwitz_factor(square(g), full_output=True)
    assert_allclose(result.g, g, rtol=1e-15)
    assert result.iterations == 0


@pytest.mark.parametrize("seed", range(40))
def test_polynomials_from_known_roots_come_back(seed):
    rng = np.random.default_rng(seed)
    sizes = 10 ** rng.uniform(-2, 2, rng.integers(1, 7)) * 10 ** rng.uniform(-9, 9)
    pairs = sizes * np.exp(1j * rng.uniform(1.7, np.pi, len(sizes)))
    g = polynomial.polyfromroots([*pairs, *pairs.conj(), *-sizes[: seed % 2]]).real
    assert_allclose(srft.hurwitz_factor(square(g)), g, rtol=1e-9)


def test_a_warm_start_saves_iterations_and_a_bad_one_does_no_harm():
    G, g, _ = VOSTRY[2]
    warm = srft.hurwitz_factor(G, start=np.multiply(g, 1.001), full_output=True)
    assert warm.iterations <= 4
    assert_allclose(warm.g, g, rtol=1e-15)
    assert_allclose(srft.hurwitz_factor(G, start=[1, -1, 1, 1, 1, 9, 1]), g, rtol=1e-15)


@pytest.mark.parametrize("g", [[0, 1, 1], [0, 0, 2, 1], [1, 0, 1], [1, 1, 1, 1], [0.1, 0.1, 1, 1], [0.6, 0.3, 2, 1]])
def test_zeros_on_the_axis_are_reported(g):
    result = srft.hurwitz_factor(square(g), full_output=True)
    assert not result.strictly_hurwitz
    assert_allclose(result.g, g, atol=1e-7)


def test_leading_zeros_lower_the_degree():
    assert_allclose(srft.hurwitz_factor([4, -1, 0, 0]), [2, 1])


@pytest.mark.parametrize(
    ("G", "words"),
    [
        ([], "empty"),
        ([1, np.nan], "not finite"),
        ([np.inf], "not finite"),
        ([0, 0], "zero everywhere"),
        ([-1, -1], "negative"),
        ([1, 1], "negative"),
        ([4, 5, 1], "negative .* ω = 1,"),
        ([4, 1, -4, -1], "negative"),
        ([1, 2.000001, 1], "negative"),
        ([[1, -1]], "flat list"),
        ([1j], "real numbers"),
        ("text", "real numbers"),
        (square(np.ones(70)), "limit is 60"),
    ],
)
def test_bad_polynomials_are_refused(G, words):
    with pytest.raises(srft.SrftError, match=words) as caught:
        srft.hurwitz_factor(G)
    assert isinstance(caught.value, ValueError)
