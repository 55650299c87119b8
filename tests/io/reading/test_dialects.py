"""Tests of srft/io/reading/_dialects.py."""

from numpy.testing import assert_allclose

from tests.support.simulator_files import S75, Z, citifile, ltspice


def test_what_a_simulator_leaves_unsaid_can_be_supplied(read):
    assert_allclose(read(ltspice("V(n001)", Z), columns="Hz, Z").z[:, 0, 0], Z)
    assert_allclose(read(ltspice("S11(v1)", S75), z0=75).z[:, 0, 0], Z)
    assert_allclose(read(citifile(S=S75), z0=75).z[:, 0, 0], Z)
