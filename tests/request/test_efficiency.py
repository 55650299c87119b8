"""Tests of srft/request/_efficiency.py."""

import pytest

import srft
from tests.support.paths import CHIP

BAND = "2.4-2.48GHz"


def test_each_form_of_efficiency(tmp_path):
    (tmp_path / "eff.csv").write_text("Frequency (MHz),Radiation efficiency (%)\n2300,50\n2600,50\n")
    ladder = srft.match(CHIP, BAND, 2).ladder
    bare = srft.analyze(ladder, CHIP, BAND).worst_gain_db
    for given in (0.5, "50%", "-3.0103dB", tmp_path / "eff.csv", {"2GHz": 0.5, 3e9: "50%"}, lambda f: 0.5 + 0 * f):
        assert srft.analyze(ladder, CHIP, BAND, efficiency=given).worst_gain_db == pytest.approx(
            bare - 3.0103, abs=1e-4
        )
