"""Tests of srft/theory/_one_port.py."""

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyfromroots, polymul, polyval
from numpy.testing import assert_allclose

import srft
from srft.theory._one_port import synthesize_one_port

every_form = pytest.mark.parametrize("form", ["foster-1", "foster-2", "cauer-1", "cauer-2"])
N, D = [24, 0, 35, 0, 12, 0, 1], [0, 12, 0, 8, 0, 1]  # (s²+1)(s²+3)(s²+8) / s(s²+2)(s²+6)
FREQUENCY = np.geomspace(1.1e7, 1.3e11, 41)


def assert_realizes(circuit, numerator, denominator):
    p = 1j * FREQUENCY / 1e9
    z = polyval(p, numerator) / polyval(p, denominator)
    assert_allclose(circuit.impedance(FREQUENCY), z, rtol=1e-9)
    assert_allclose(circuit.network(FREQUENCY, z0=2).s[:, 0, 0], (z - 2) / (z + 2), atol=1e-9)


@every_form
def test_the_reactance_of_degree_six(form):
    circuit = synthesize_one_port(N, D, form=form)
    assert sorted(part.kind for part in circuit.parts) == list("CCCLLL")
    assert_realizes(circuit, N, D)
    assert circuit.impedance(0)[0] == np.inf
    assert circuit.network([0]).s[0, 0, 0] == 1


@pytest.mark.parametrize(
    ("form", "kinds", "values"),
    [
        ("foster-1", "LCLCLC", [1, 1 / 2, 3 / 8, 4 / 3, 5 / 24, 4 / 5]),
        ("cauer-1", "LCLCLC", [1, 1 / 4, 16 / 9, 27 / 148, 1369 / 180, 5 / 74]),
    ],
)
def test_values_worked_out_by_long_division(form, kinds, values):
    parts = synthesize_one_port(N, D, form=form, unit_frequency=1 / (2 * np.pi)).parts
    assert "".join(part.kind for part in parts) == kinds
    assert_allclose([part.value for part in parts], values, rtol=1e-14)


@pytest.mark.parametrize(("form", "series", "shunt"), [("cauer-1", "L", "C"), ("cauer-2", "C", "L")])
def test_a_cauer_form_is_an_ordinary_ladder(form, series, shunt):
    circuit = synthesize_one_port(N, D, form=form)
    assert [(part.connection, part.kind) for part in circuit.parts] == [("series", series), ("shunt", shunt)] * 3
    chain = srft.Ladder(circuit.parts).abcd(FREQUENCY)
    assert_allclose(circuit.impedance(FREQUENCY), chain[:, 0, 0] / chain[:, 1, 0], rtol=1e-10)


@every_form
@pytest.mark.parametrize("family", ["LC", "RC", "RL"])
def test_random_functions_with_alternating_poles_and_zeros(form, family):
    random = np.random.default_rng(1)
    for count in range(1, 8):
        for at_origin in (0, 1):
            places = np.cumsum(random.uniform(0.2, 1, count))
            if family == "LC":
                first, second = (polyfromroots([*(1j * w), *(-1j * w)]).real for w in (places[::2], places[1::2]))
                n, d = (first, polymul([0, 1], second))[:: 1 - 2 * at_origin]
            else:
                places -= at_origin * places[0]
                n, d = (polyfromroots(-places[1::2]), polyfromroots(-places[::2]))[:: 1 if family == "RC" else -1]
            circuit = synthesize_one_port(50 * n, d, form=form)
            assert {part.kind for part in circuit.parts} <= set(family)
            assert len(circuit.parts) == count + (family == "LC" or not at_origin)
            assert_realizes(circuit, 50 * n, d)


@every_form
def test_common_factors_cancel(form):
    circuit = synthesize_one_port([50, -50], [1, -1], form=form)
    assert [(part.kind, part.value) for part in circuit.parts] == [("R", 50)]


def test_it_shows_its_parts():
    assert str(synthesize_one_port([50, 0, 50], [0, 1], form="foster-2")).endswith(
        "shunt  C1 3.183 pF in series with L1 7.958 nH"
    )


@pytest.mark.parametrize(
    ("numerator", "denominator", "options", "message"),
    [
        ([1, 1, 1], [4, 1, 1], {"form": "cauer-1"}, "not an LC, RC or RL"),
        ([1], [-1, 1], {"form": "cauer-1"}, "not positive-real"),
        ([0], [1], {"form": "cauer-1"}, "short circuit"),
        (N, D, {"form": "brune"}, "form must be one of"),
        (N, D, {"form": "cauer-1", "unit_frequency": 0}, "unit_frequency"),
    ],
)
def test_bad_input(numerator, denominator, options, message):
    with pytest.raises(srft.InputError, match=message):
        synthesize_one_port(numerator, denominator, **options)
