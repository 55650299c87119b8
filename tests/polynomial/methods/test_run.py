"""Tests of srft/polynomial/methods/_run.py."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.polynomial import polynomial
from numpy.testing import assert_allclose

import srft
from srft.polynomial.methods import _run
from tests.support.factor_methods import every_method, random_factor, square

VOSTRY = [[24, 50, 35, 10, 1], [1, 11, 43, 83, 73, 25, 1], [1, 36, 251, 485, 251, 36, 1]]


@every_method
@pytest.mark.parametrize("g", [*VOSTRY, [3], [2, 5], [2, 3, 7]])
def test_vostrys_examples_and_low_degrees(method, g):
    result = srft.hurwitz_factor(square(g), method=method, full_output=True)
    assert_allclose(result.g, g, rtol=1e-11)
    assert result.strictly_hurwitz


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
