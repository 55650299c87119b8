"""Tests of srft/io/reading/_sweep.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.simulator_files import FAULTS


def test_parameters_of_networks_without_a_z_or_y_matrix(read):
    series, shunt = np.array([[1, 2], [2, 1]]) / 3, np.array([[-1, 2], [2, -1]]) / 3
    assert_allclose(srft.read_network(FAULTS / "h_series.s2p").s[0], series)
    for parameter, numbers, s in [
        ("G", "0 0 1 0 -1 0 1 0", series),
        ("Y", "1 0 -1 0 -1 0 1 0", series),
        ("H", "0 0 -1 0 1 0 1 0", shunt),
        ("H", "0 0 -1 0 1 0 0 0", [[0, 1], [1, 0]]),
    ]:
        assert_allclose(read(f"# GHz {parameter} RI R 50\n1 {numbers}\n", "a.s2p").s[0], s, atol=1e-9)


def test_repeated_readings_are_averaged(read):
    assert read("# MHz S RI\n1 0.50 0\n1 0.52 0\n", "a.s1p").s.item() == pytest.approx(0.51)
