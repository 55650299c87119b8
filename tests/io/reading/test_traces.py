"""Tests of srft/io/reading/_traces.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.instrument_files import S, assert_is_the_load, siglent


def test_four_traces_make_a_two_port(save):
    s = {"S11": S, "S21": 2 * S, "S12": S / 9, "S22": -S}
    text = "".join(siglent("Polar,Real/Imag", v.real, v.imag, parameter=name) for name, v in s.items())
    assert_allclose(srft.read_network(save(text)).s, np.moveaxis([[S, S / 9], [2 * S, -S]], -1, 0))


def test_traces_that_differ_are_blocks(save):
    path = save(siglent("Smith", S.imag, S.real) + siglent("Smith", S.real, S.imag, name="B"))
    with pytest.raises(srft.InputError, match="2 blocks: 1 'Trace A', 2 'Trace B'"):
        srft.read_network(path)
    assert_is_the_load(srft.read_network(path, block=2))
