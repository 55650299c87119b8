"""Tests of srft/circuit/elements/_spice_tables.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from srft import Line, Substrate
from tests.support.reference import write_library
from tests.support.spice import available_loss_db, noise_figure_db


@pytest.mark.parametrize("kind", ["vendor", "microstrip"])
def test_tables_have_their_noise_at_the_frequency_of_an_ac_analysis(kind, ngspice, tmp_path):
    if kind == "vendor":
        write_library(tmp_path / "parts", [15], [1.5], np.linspace(1e8, 3e9, 30))
        design = srft.match(200, "1GHz", 2, parts=tmp_path / "parts")
        assert len(design.ladder) == 2
    else:
        board = {"width": 3e-4, "length": 0.03, "substrate": Substrate(4.4, 5e-4, loss_tangent=0.02)}
        design = srft.analyze([Line(how, 80, 2e-10, **board) for how in ("line", "open stub", "line")], 50, "1GHz")
    figure = noise_figure_db(design, tmp_path, "1 1e9 1e9", "ac lin 1 1e9 1e9")
    assert_allclose(figure, available_loss_db(design.ladder.network([1e9])), rtol=2e-3)
