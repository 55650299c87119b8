"""Tests of srft/request/_points.py."""

import numpy as np
import pytest

import srft
from tests.support.reference import one_port, skrf_cascade, transducer_gain_db


def test_nothing_hides_between_sparse_points():
    def impedance(f):
        return 30 + 1j * (2 * np.pi * f * 12e-9 - 1 / (2 * np.pi * f * 2e-12))

    sparse, dense = np.linspace(0.7e9, 1.4e9, 8), np.linspace(0.8e9, 1.3e9, 501)
    design = srft.match(one_port(sparse, impedance(sparse)), "0.8-1.3GHz", elements=6)
    true_gain = transducer_gain_db(skrf_cascade(design.ladder, dense), impedance(dense)).min()
    assert design.worst_gain_db == pytest.approx(true_gain, abs=0.01)
