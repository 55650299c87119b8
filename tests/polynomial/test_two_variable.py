"""Tests of srft/polynomial/_two_variable.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import convolve2d

import srft
from srft.polynomial._two_variable import is_scattering_hurwitz


def square(g):
    return convolve2d(g, g * (-1.0) ** np.indices(np.shape(g)).sum(axis=0))


def random_mixed_g(seed):
    """Half the sum of the chain matrix of up to 5 lumped parts and 4 lines, in any order; a fourth are not low-pass."""
    rng = np.random.default_rng(seed)
    kinds = ["part"] * rng.integers(1, 6) + ["line"] * rng.integers(1, 5)
    voltage, current, in_series = np.zeros((6, 5)), np.zeros((6, 5)), rng.random() < 0.5
    voltage[0, 0] = current[0, 0] = 0.5
    for kind in rng.permutation(kinds):
        x = np.exp(rng.uniform(-1.2, 1.2))
        if kind == "line":
            voltage, current = voltage + x * np.roll(current, 1, 1), current + np.roll(voltage, 1, 1) / x
            continue
        grown, other = (voltage, current) if (in_series := not in_series) else (current, voltage)
        if seed % 4 == 0 and rng.random() < 0.4 and (voltage + current)[0, 0]:
            grown, other = np.roll(grown, 1, 0) + x * other, np.roll(other, 1, 0)
        else:
            grown = grown + x * np.roll(other, 1, 0)
        voltage, current = (grown, other) if in_series else (other, grown)
    g = voltage + current
    rows, columns = np.nonzero(g)
    return g[rows.min() : rows.max() + 1, : columns.max() + 1]  # a loop of capacitors leaves a common factor p


@pytest.mark.parametrize("hundred", range(10))
def test_a_thousand_mixed_ladders_give_their_g_back(hundred):
    for seed in range(100 * hundred, 100 * hundred + 100):
        g = random_mixed_g(seed)
        assert_allclose(srft.hurwitz_factor_2d(square(g)), g, rtol=1e-6, atol=1e-9 * g.max(), err_msg=f"seed {seed}")


def test_the_scale_of_the_variables_does_not_matter():
    g = random_mixed_g(7)
    scales = np.outer(1e-9 ** np.arange(g.shape[0]), 300.0 ** np.arange(g.shape[1]))
    assert_allclose(srft.hurwitz_factor_2d(square(g * scales)) / scales, g, atol=1e-8)


@pytest.mark.parametrize("seed", range(10))
def test_the_square_of_an_arbitrary_h_plus_one_has_no_factor(seed):
    G = square(np.random.default_rng(seed).normal(size=(3, 3)))
    G[0, 0] += 1
    with pytest.raises(srft.InputError, match=r"no factor: .* residual"):
        srft.hurwitz_factor_2d(G)


def test_a_factor_that_cannot_be_made_hurwitz_is_refused():
    with pytest.raises(srft.InputError, match="factor"):
        srft.hurwitz_factor_2d(square([[1, -1], [1, 0]]))


def test_the_hurwitz_test():
    assert is_scattering_hurwitz(np.array([[1.0, 1], [1, 3]]))
    assert not is_scattering_hurwitz(np.array([[1.0, -1], [1, 0]]))
    assert not is_scattering_hurwitz(
        np.array([[1.0, 1, 0], [1, 0, 0], [0, 0, 1]])
    )  # all positive, yet it has such zeros


@pytest.mark.parametrize(
    ("G", "words"),
    [([1, 0, -1], "table"), ([[1, 1], [0, 0]], "even total degree"), ([[1, 0, 1]], "negative"), ([[np.nan]], "finite")],
)
def test_bad_input_gets_a_clear_error(G, words):
    with pytest.raises(srft.InputError, match=words):
        srft.hurwitz_factor_2d(G)
