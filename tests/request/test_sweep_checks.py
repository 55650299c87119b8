"""Tests of srft/request/_sweep_checks.py."""

import warnings

import numpy as np
import pytest

import srft
from tests.support.notes import DEVICE
from tests.support.paths import MONOPOLE
from tests.support.reference import one_port


def test_data_too_sparse_to_trust_bring_a_warning():
    load = one_port([1e9, 2e9, 3e9], np.array([10, 200, 20 + 50j]))
    with pytest.warns(srft.SrftWarning, match="too sparse"):
        srft.match(load, "1-3GHz", elements=1)


@pytest.mark.parametrize("fault", [np.conj, np.negative])
def test_a_stray_point_is_named(fault):
    load, device = srft.read_network(MONOPOLE), DEVICE.copy()
    load.s[load.f == 800e6], device.s[device.f == 9.5e9, 1, 0] = (
        fault(load["800MHz"].s),
        fault(device["9.5GHz"].s[0, 1, 0]),
    )
    with pytest.warns(srft.SrftWarning, match="S11 of the load monopole jumps by .* at 800 MHz"):
        srft.analyze([], load, "760-1020MHz")
    with pytest.warns(srft.SrftWarning, match="S21 of the device fet jumps by .* at 9.5 GHz"):
        srft.amplifier(device, "9-10GHz", 1)
    with warnings.catch_warnings(action="error"):
        srft.analyze([], load, "850-1020MHz")
