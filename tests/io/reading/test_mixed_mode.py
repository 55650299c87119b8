"""Tests of srft/io/reading/_mixed_mode.py."""

import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.simulator_files import FAULTS


def mixed_mode(order):
    head = "[Version] 2.0\n# GHz S RI\n[Number of Ports] 3\n[Reference] 50 50 75\n"
    return f"{head}[Mixed-Mode Order] {order}\n[Network Data]\n1 .1 0 .4 0 0 0\n0 0 .2 0 0 0\n0 0 0 0 .3 0\n"


def test_mixed_mode_ports_keep_their_modes(read):
    for port, mode, ohms in ((1, "D", 150), (2, "C", 475)):
        network = srft.read_network(FAULTS / "mixed_mode.ts", port=port)
        assert (list(network.port_modes), network.z[0, 0, 0]) == ([mode], pytest.approx(ohms))
    for order in ("S3 C1,2 D1,2", "S3\nC1,2 ! common\nD1,2", "\ns3 c1, 2 d1, 2"):
        network = read(mixed_mode(order), "a.ts")
        assert (list(network.port_modes), list(network.z0[0])) == (["D", "C", "S"], [100, 25, 75])
        assert_allclose(network.s[0], [[0.3, 0, 0], [0, 0.2, 0], [0, 0.4, 0.1]])


@pytest.mark.parametrize(
    "order",
    [
        "",
        "D1,2 C1,2",
        "D1,2 D1,2 S3",
        "D1,2 C1,3 S3",
        "S1 S1 S2",
        "S0 S1 S2",
        "D1,1 C1,1 S3",
        "X1 S2 S3",
        "D2,3 C2,3 S1",
    ],
)
def test_an_invalid_mixed_mode_order_is_refused(read, order):
    with pytest.raises(srft.InputError, match=r"line 5: .*Mixed-Mode Order"):
        read(mixed_mode(order), "a.ts")
