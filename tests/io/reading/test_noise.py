"""Tests of srft/io/reading/_noise.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import srft
from tests.support.network_files import pairs
from tests.support.simulator_files import FAULTS

TRANSISTOR = "# GHz S RI R 50\n" + "".join(f"{f} 0.5 0 3 0 0.1 0 0.4 0\n" for f in (1, 2, 3))


def test_a_negative_rn_costs_only_its_row():
    with pytest.warns(srft.SrftWarning, match="line 9: .*negative Rn, -0.02"):
        network = srft.read_network(FAULTS / "noise_negative_rn.s2p")
    assert_array_equal(network.noise_freq.f, [800e6, 1000e6])
    assert_allclose(network.rn[[0, -1]], [4.5, 4])


@pytest.mark.parametrize("place", range(3))
@pytest.mark.parametrize(
    "bad", ["1 1.2 40 0.2", "-1 0.5 40 0.2", "1 0.5 40", "1 0.5 40 nan", "1 0.5 4.0.1 1", "- - - -"]
)
def test_any_bad_noise_row_costs_only_itself(read, place, bad):
    rows = [f"{k + 1} {bad if k == place else '1 0.5 40 0.2'}\n" for k in range(3)]
    with pytest.warns(srft.SrftWarning, match=f"line {5 + place}: this noise row is left out"):
        network = read(TRANSISTOR + "".join(rows), "a.s2p")
    assert (len(network), list(network.noise_freq.f)) == (3, [1e9 * (k + 1) for k in range(3) if k != place])


def test_noise_rows_that_conflict_are_both_left_out(read):
    with pytest.warns(srft.SrftWarning, match="line 7: the noise at 2 GHz is also on line 6"):
        network = read(TRANSISTOR + "1 1 0.5 40 0.2\n2 1 0.5 40 0.2\n2 3 0.5 40 0.2\n1 1 0.5 40 0.2\n", "a.s2p")
    assert list(network.noise_freq.f) == [1e9]


def test_noise_data_in_both_versions(read):
    row = f"2 {pairs([0.5, 3, 0.1, 0.4])}\n"
    one = read(f"# GHz S RI R 50\n{row}2 0.7 0.6 70 0.4\n", "a.s2p")
    two = read(
        f"[Version] 2.0\n# GHz S RI R 50\n[Number of Ports] 2\n[Reference] 25 50\n"
        f"{row}[Noise Data]\n2 0.7 0.6 70 20\n[End]",
        "a.ts",
    )
    best = 0.6 * np.exp(1j * np.radians(70))
    for network in (one, two):
        assert (network.nfmin_db.item(), network.rn.item()) == pytest.approx((0.7, 20))
        assert network.z_opt.item() == pytest.approx(50 * (1 + best) / (1 - best))
