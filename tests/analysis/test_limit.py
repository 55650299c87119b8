"""Tests of srft/analysis/_limit.py."""

import numpy as np
import pytest
import skrf
from scipy import optimize

import srft
from tests.support.limits import FREQUENCY, P
from tests.support.paths import GATE, MONOPOLE, PATCH
from tests.support.reference import one_port


def gain_db(return_loss_nepers):
    return 10 * np.log10(1 - np.exp(-2 * return_loss_nepers))


@pytest.mark.parametrize("band", [(0, 1e9), (0.4e9, 0.9e9), [(0.1e9, 0.3e9), (0.9e9, 1.4e9), (1.2e9, 1.5e9)]])
def test_a_capacitor_across_a_resistor_has_bodes_limit(band):
    # The integral of ln 1/|ρ| over all frequencies is at most π / RC, and it is best spread evenly over the bands.
    width = {2: np.ptp(band) / 1e9, 3: 0.8}[len(band)]
    limit = srft.limit(one_port(FREQUENCY, 50 / (1 + 4 * P)), band)
    assert limit.limit_db == pytest.approx(gain_db(np.pi / (4 * width)), abs=1e-3)
    assert limit.order == 1


def test_a_second_reactance_needs_fanos_second_integral():
    # With K = (2/π) ln 1/|ρ| from 0 to 1, and a zero of ρ at σ:  K = A1 - 2σ  and  K/3 = -A3 + 2σ³/3.
    inductance, capacitance = 2.3, 1.2
    a1, a3 = 2 / capacitance, 2 / (3 * capacitance**3) - 2 / (inductance * capacitance**2)
    k = optimize.brentq(lambda k: k / 3 + a3 - 2 * ((a1 - k) / 2) ** 3 / 3, 0, a1)
    limit = srft.limit(one_port(FREQUENCY, 50 * (inductance * P + 1 / (1 + capacitance * P))), "0-1GHz")
    assert gain_db(np.pi * k / 2) == pytest.approx(-0.354, abs=1e-3)
    assert limit.limit_db == pytest.approx(gain_db(np.pi * k / 2), abs=2e-3)
    assert limit.limit_db < gain_db(np.pi * a1 / 2) - 0.3  # the first integral alone is loose


def test_a_zero_at_dc():
    # For a capacitor in series with a resistor, the integral of ln 1/|ρ| over ω² is at most π RC.
    limit = srft.limit(lambda f: 20 * (1 + 1 / (0.3j * f / 1e9)), "0.5-1GHz")
    assert limit.limit_db == pytest.approx(gain_db(np.pi * 0.3 / (1 / 0.5 - 1)), abs=1e-3)


@pytest.mark.parametrize(("load", "band"), [(MONOPOLE, "700-1100MHz"), (PATCH, "2.3-2.6GHz"), (GATE, "1-3GHz")])
def test_designs_approach_the_limit_from_below(load, band):
    design = srft.match(load, band, 8, transformer=True)
    assert design.worst_gain_db < design.limit.limit_db < 0.5 * design.worst_gain_db
    assert design.limit.limit_db <= design.limit.upper_bound_db


def test_noise_does_not_raise_the_order():
    load = one_port(FREQUENCY, 50 / (1 + 4 * P))
    load.s += 1e-3 * np.random.default_rng(0).normal(size=(151, 1, 2)).view(complex)
    limit = srft.limit(load, "0-1GHz")
    assert limit.order == 1
    assert limit.fit_error == pytest.approx(limit.noise, rel=0.5)
    assert limit.limit_db == pytest.approx(-1.012, abs=0.02)


@pytest.mark.parametrize(("load", "band"), [(200, "1-9GHz"), (MONOPOLE, "900MHz")])
def test_resistors_and_single_frequencies_have_no_limit(load, band):
    assert srft.limit(load, band).limit_db == pytest.approx(0, abs=1e-6)


def test_data_that_no_model_fits_are_declined(cli, tmp_path):
    backwards = skrf.Network(f=FREQUENCY, f_unit="Hz", s=0.8 * np.exp(9 * P))  # it answers before it is asked
    backwards.write_touchstone(tmp_path / "a.s1p")
    run = cli("limit", tmp_path / "a.s1p", "--band", "0.1-1.4GHz", "--json")
    assert (run.code, run.out) == (1, "")
    assert "No passive model" in run.err


def test_noise_is_unknown_from_few_points():
    limit = srft.limit(one_port(FREQUENCY[::15], 50 / (1 + 4 * P[::15])), "0.3-0.45GHz")
    assert limit.noise is None
    assert "noise" not in str(limit)


def test_bands_that_no_model_fits_together_give_a_bound():
    """The lower has Bode's limit, and the upper is noise."""
    frequency = np.concatenate([np.linspace(0, 1e9, 101), np.linspace(3e9, 4e9, 101)])
    scatter = np.where(frequency > 2e9, 1 + np.random.default_rng(0).uniform(-0.2, 0.2, 202), 1)
    limit = srft.limit(one_port(frequency, 50 / (1 + 4j * frequency / 1e9) * scatter**3), ["0-1GHz", "3-4GHz"])
    assert limit.bound_from == ((0, 1e9),)
    assert limit.limit_db == pytest.approx(-1.012, abs=2e-3)
    assert "a bound from" in str(limit)
