"""One load, and the pieces of the files in which analysers save it."""

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from tests.support.paths import FIXTURES

MAGNITUDE, PHASE = (FIXTURES / "faults" / f"cst_pair_{half}.txt" for half in ("magnitude", "phase"))
HZ = np.array([800e6, 850e6, 900e6, 950e6, 1000e6])
Z = np.array([20 - 35j, 27.5 - 18.25j, 36 + 4.5j, 48.5 + 22j, 61 + 44.5j])
S = (Z - 50) / (Z + 50)
DB, DEGREES, VSWR = 20 * np.log10(abs(S)), np.angle(S, deg=True), (1 + abs(S)) / (1 - abs(S))
THETA = np.angle(Z, deg=True)


def rows(*columns, between=","):
    return "".join(between.join(f"{v:.9e}" for v in row) + "\n" for row in zip(*columns, strict=True))


def table(heading, *columns, between=","):
    return f"{heading}\n{rows(HZ, *columns, between=between)}"


def siglent(form, *columns, parameter="S11", name="A"):
    settings = f"Trace Name,Trace {name}\nMeas Type,{parameter}\nStart Frequency,+8.0E+08\nFormat,{form}\n"
    return table(f"{settings}IFBW,1.0e+04\n\n\nTrace Data\nFrequency,Formatted Data", *columns)


def assert_is_the_load(network):
    assert_array_equal(network.f, HZ)
    assert_allclose(network.z[:, 0, 0], Z, atol=2e-4)
