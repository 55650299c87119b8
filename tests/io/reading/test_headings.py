"""Tests of srft/io/reading/_headings.py."""

import pytest
from numpy.testing import assert_allclose

from srft import InputError
from tests.support.simulator_files import DEGREES, S, Z, table


def table_in(parameter, unit, scale):
    values = (Z if parameter == "Z" else 1 / Z) / scale
    return table(f"Hz,Re({parameter}) {unit},Im({parameter}) {unit}", values.real, values.imag)


@pytest.mark.parametrize(
    ("parameter", "unit", "scale"),
    [
        ("Z", "kilohm", 1e3),
        ("Z", "in kiloohms", 1e3),
        ("Z", "[kilo-ohm]", 1e3),
        ("Z", "k Ohm", 1e3),
        ("Z", "Megohm", 1e6),
        ("Z", "milliohm", 1e-3),
        ("Y", "millisiemens", 1e-3),
        ("Y", "/ microsiemens", 1e-6),
    ],
)
def test_a_prefix_that_is_spelled_out_scales_the_column(read, parameter, unit, scale):
    assert_allclose(read(table_in(parameter, unit, scale)).z[:, 0, 0], Z, rtol=1e-9)


@pytest.mark.parametrize(
    ("parameter", "unit", "scale"),
    [("Z", "/ k", 1e3), ("Z", "uOhm", 1e-6), ("Z", "/ µΩ", 1e-6), ("Z", "microohm", 1e-6), ("Y", "/ nS", 1e-9)],
)
def test_a_scale_that_is_not_understood_is_not_overlooked(read, parameter, unit, scale):
    with pytest.raises(InputError, match=rf"Re\({parameter}\) {unit}"):
        read(table_in(parameter, unit, scale))


@pytest.mark.parametrize(("heading", "scale"), [("|S11| %", 100), ("S11 mag percent", 100), ("S11 mag / mU", 1000)])
def test_nor_is_one_of_a_reflection(read, heading, scale):
    with pytest.raises(InputError, match="cannot be used"):
        read(table(f"Hz,{heading},S11 phase (deg)", abs(S) * scale, DEGREES))
