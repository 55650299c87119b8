"""Tests of srft/theory/_passivity.py."""

import pytest
import sympy

import srft
from srft import theory
from tests.support.rational_matrices import p


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"Z": [[1, 3], [0, 1]]}, "not positive-real: it gives out power"),
        ({"Z": [[1 / (p + 1) ** 2]]}, "gives out power just above ω = 1"),
        ({"Z": [[1 / (1 - p)]]}, "pole in the right half plane, at p = 1"),
        ({"Z": [[1 - p]]}, "residue is not semidefinite"),
        ({"Z": [[p, 2 * p], [2 * p, p]]}, "residue is not semidefinite"),
        ({"Z": [[p**3]]}, "multiple"),
        ({"S": [[2]]}, "not bounded-real"),
        ({"S": [[1 / (p - 2)]]}, "not bounded-real: it has a pole"),
        ({"S": [[1, 1], [0, 0]]}, "not bounded-real"),
        ({"Z": [[1, 2]]}, "square"),
        ({"Z": [[sympy.exp(p)]]}, "rational"),
        ({"Z": "p + 1"}, "rational"),
        ({}, "either"),
    ],
)
def test_what_is_not_passive_is_refused_with_the_reason(given, words):
    with pytest.raises(srft.InputError, match=words):
        theory.synthesize_n_port(**given)
