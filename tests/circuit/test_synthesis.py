"""Tests of srft/circuit/_synthesis.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

import srft
from srft.circuit._ladder import ladder_of
from srft.circuit.elements._arm import Arm, Scale
from srft.circuit.elements._lumped import SERIES_C, SERIES_L, SHUNT_C, SHUNT_L
from srft.circuit.elements._resonator import TANK, TRAP
from tests.support.element_kinds import FREQUENCY
from tests.support.reference import chebyshev_h, skrf_cascade, square
from tests.support.two_ports import random_two_port

UP_TO_3_GHZ = np.linspace(0.05e9, 3e9, 23)


@pytest.mark.parametrize("seed", range(40))
def test_any_h_gives_a_lossless_reciprocal_two_port_that_its_ladders_have(seed):
    two_port = random_two_port(seed)
    assert (np.polynomial.polynomial.polyroots(two_port.g).real < 0).all()
    assert_allclose(square(two_port.g), two_port.G, rtol=1e-9, atol=1e-12)
    network = two_port.network(UP_TO_3_GHZ)
    assert network.is_lossless(tol=1e-10)
    assert network.is_reciprocal()
    ladders = srft.synthesize(two_port)
    for ladder in ladders[:: max(len(ladders) // 3, 1)]:
        assert ladder.part_count == two_port.degree
        assert_allclose(skrf_cascade(ladder, UP_TO_3_GHZ).s, network.s, atol=1e-7)


def normalized_values(h):
    (ladder,) = srft.synthesize(srft.Belevitch.from_h(h, unit_frequency=1 / (2 * np.pi), z0=1))
    return [element.value for element in ladder]


@pytest.mark.parametrize("n", [1, 2, 5, 12, 20])
def test_butterworth_values(n):
    expected = 2 * np.sin((2 * np.arange(1, n + 1) - 1) * np.pi / (2 * n))
    assert_allclose(normalized_values([0] * n + [1]), expected, rtol=1e-9)


@pytest.mark.parametrize("n", [3, 4, 9, 15])
def test_chebyshev_values(n, ripple=0.3):
    gamma = np.sinh(np.arcsinh(1 / ripple) / n)
    a = np.sin((2 * np.arange(1, n + 1) - 1) * np.pi / (2 * n))
    expected = [2 * a[0] / gamma]
    for k in range(1, n):
        expected.append(4 * a[k - 1] * a[k] / ((gamma**2 + np.sin(k * np.pi / n) ** 2) * expected[-1]))
    if n % 2 == 0:
        expected.append(ripple + np.hypot(1, ripple))  # the transformer that an even order needs
    assert_allclose(normalized_values(chebyshev_h(n, ripple)[0]), expected, rtol=1e-8)


def test_every_order_of_extraction_is_found_once():
    two_port = srft.Belevitch.from_h([0.4, 0.2, -0.7, 0.1, 0.5], [0, 0, 1])
    ladders = srft.synthesize(two_port)
    orders = ["ddii", "didi", "diid", "iddi", "idid", "iidd"]
    named = [srft.synthesize(two_port, order=[{"d": "dc", "i": "infinity"}[c] for c in order])[0] for order in orders]

    def values(ladder):
        return tuple(sorted(float(f"{element.value:.6g}") for element in ladder))

    assert sorted(map(values, ladders)) == sorted(set(map(values, named)))
    assert len(ladders) > 1


def test_a_narrow_band_pass_is_synthesized():
    two_port = srft.Belevitch.from_h(*chebyshev_h(6, width=0.01))
    frequency = np.linspace(0.99e9, 1.01e9, 21)
    for ladder in srft.synthesize(two_port):
        assert_allclose(ladder.network(frequency).s, two_port.network(frequency).s, atol=1e-6)


def test_a_fifth_order_elliptic_filter():
    zeros, poles, gain = signal.ellip(5, 0.2, 45, 1, analog=True, output="zpk")
    above, below = gain * np.poly(zeros).real[::-1], np.poly(poles).real[::-1]
    signs = (-1.0) ** np.arange(6)
    difference = np.polynomial.polynomial.polysub(np.convolve(below, below * signs), np.convolve(above, above))[2::2]
    passes = np.sort(np.polynomial.polynomial.polyroots(difference).real)  # each twice, as the gain touches 1 there
    h = np.polynomial.polynomial.polyfromroots(
        [0, *(s * np.sqrt(x + 0j) for x in passes.reshape(2, 2).mean(1) for s in (1, -1))]
    )
    notches = 1e9 * zeros.imag[zeros.imag > 0]
    two_port = srft.Belevitch.from_h(h.real / gain, srft.TransmissionZeros(finite=notches))
    assert_allclose(two_port.g * gain, below, rtol=1e-9)
    ladders = srft.synthesize(two_port)
    assert {ladder.part_count for ladder in ladders} == {7}
    for ladder in ladders:
        response = signal.freqs_zpk(zeros, poles, gain, FREQUENCY / 1e9)[1]
        assert_allclose(skrf_cascade(ladder, FREQUENCY).s[:, 1, 0], response, atol=1e-8)
    (named,) = srft.synthesize(two_port, order=[notches[1], notches[0], "infinity"])
    assert [element.value for element in named if element.kind == "LC"] == pytest.approx(notches[::-1])


def test_a_notch_that_no_positive_ladder_has_is_refused():
    with pytest.raises(srft.InputError, match=r"No order of extraction .* positive parts"):
        srft.synthesize(srft.Belevitch.from_h([0.3, 1, 0.4], srft.TransmissionZeros(finite=[2e9])))


@pytest.mark.parametrize("seed", range(25))
def test_random_ladders_with_notches_come_back_from_their_polynomials(seed):
    rng, scale = np.random.default_rng(seed), Scale(1e9, 50)
    x = rng.uniform(0.3, 2, 7).tolist()
    draft = [Arm(SHUNT_C, x[0]), Arm(TANK, x[1], x[2] / 9), Arm(SHUNT_C, x[3]), Arm(SERIES_C, x[4])]
    if seed % 2:
        draft = [Arm(SERIES_C, x[0]), Arm(TRAP, x[1], x[2] * 9), *map(Arm, (SERIES_C, SHUNT_L, SERIES_L), x[3:6])]
    original = ladder_of(draft, scale)
    two_port = srft.analyze(original, 50, "0.9-1GHz").belevitch
    assert_allclose(two_port.network(FREQUENCY).s, skrf_cascade(original, FREQUENCY).s, atol=1e-9)
    for ladder in srft.synthesize(two_port)[:3]:
        assert_allclose(skrf_cascade(ladder, FREQUENCY).s, two_port.network(FREQUENCY).s, atol=1e-7)


@pytest.mark.parametrize("seed", range(25))
def test_any_h_gives_commensurate_lines_without_series_stubs(seed):
    rng = np.random.default_rng(seed)
    degree = int(rng.integers(1, 6))
    zeros = srft.TransmissionZeros(unit_elements=int(rng.integers(degree + 1)))
    two_port = srft.Belevitch.from_h(rng.normal(size=degree + 1), zeros)
    wanted, ladder = two_port.network(FREQUENCY), srft.synthesize(two_port)[0]
    assert wanted.is_lossless(tol=1e-9)
    assert {element.kind for element in ladder} <= {"line", "open stub", "transformer"}
    added = skrf_cascade([srft.Line("line", 50, 125e-12)] * (ladder.part_count - degree), FREQUENCY)
    assert_allclose(skrf_cascade(ladder, FREQUENCY).s, (added**wanted).s, atol=1e-7)


def test_kurodas_identity():
    # A series stub of 2 behind a unit element of 1 is a shunt stub of 3/2 before a unit element of 3.
    (ladder,) = srft.synthesize(srft.Belevitch.from_h([0, 1], srft.TransmissionZeros(unit_elements=0), z0=1))
    assert [(element.kind, element.value) for element in ladder] == [
        ("open stub", pytest.approx(1.5)),
        ("line", pytest.approx(3)),
    ]
