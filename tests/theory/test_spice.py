"""Tests of srft/theory/_spice.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from srft import theory
from tests.support.rational_matrices import NEWCOMB, values


@pytest.mark.parametrize("options", [{"case": 1, "surplus": [1, 1]}, {"case": 2, "surplus": [1, 1]}, {}])
def test_ngspice_gives_z_back(options, ngspice, tmp_path):
    theory.synthesize_n_port(Z=NEWCOMB, **options).write_spice(tmp_path / "n.lib")
    bench = "I1 0 a DC 0 AC 1\nX1 a b n\nI2 0 d DC 0 AC 1\nX2 c d n\n.ac lin 7 0.2e9 3.1e9\n.end\n"
    (tmp_path / "bench.cir").write_text(f"Z\n.include n.lib\n{bench}")
    result = ngspice(tmp_path / "bench.cir")
    Z = np.array([[result["v(a)"], result["v(c)"]], [result["v(b)"], result["v(d)"]]]).transpose(2, 0, 1)
    assert_allclose(Z, values(NEWCOMB, 1j * result["frequency"].real / 1e9), atol=1e-9)
