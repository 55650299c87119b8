"""Tests of srft/io/reading/_agreement.py."""

import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.simulator_files import DB, DEGREES, S, Z, table


def test_pairs_of_columns_are_checked_against_each_other(read):
    with pytest.warns(srft.SrftWarning, match="'S11 dB' and 'S11 deg' are used"):
        assert_allclose(read(table("Hz,S11 re,S11 im,S11 dB,S11 deg", DB, DEGREES, DB, DEGREES)).s.ravel(), S)
    inductive = read(table("Hz,R,X,S11 re,S11 im,|Z|,Z deg", [30] * 3, [40] * 3, DB, DB, [50] * 3, [53.13] * 3))
    assert_allclose(inductive.z.ravel(), 30 + 40j)
    with pytest.raises(srft.InputError, match="line 2: 'R' and 'X' disagree with 'S11 re' and 'S11 im'"):
        read(table("Hz,R,X,S11 re,S11 im", Z.real, Z.imag, S.imag, S.real))
