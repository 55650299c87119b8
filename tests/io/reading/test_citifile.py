"""Tests of srft/io/reading/_citifile.py."""

import numpy as np
from numpy.testing import assert_allclose

from tests.support.sweep_files import citi_array


def test_a_long_citifile_is_ordinary(read):
    values = np.linspace(0.1, 0.9, 25_001)
    head = "CITIFILE A.01.00\nVAR FREQ MAG 25001\nDATA S DBANGLE\nSEG_LIST_BEGIN\nSEG 1e6 1e9 25001\nSEG_LIST_END\n"
    assert_allclose(read(head + citi_array(values)).s.ravel(), values)
