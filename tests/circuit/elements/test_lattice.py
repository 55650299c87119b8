"""Tests of srft/circuit/elements/_lattice.py."""

import numpy as np
import pytest

import srft
from srft import InputError
from tests.support.paths import CHIP


def test_the_lattice_of_the_textbook():
    """Between resistances it needs nothing else: each arm has their geometric mean, and the balance is perfect."""
    design = srft.match(200, "1GHz", balun="load")
    (lattice,) = design.ladder
    assert lattice.series_inductor.value * 2e9 * np.pi == pytest.approx(100)
    assert design.worst_gain_db == pytest.approx(0, abs=1e-9)
    assert design.balance == pytest.approx((0, 0), abs=1e-9)


def test_the_balance_against_ngspice(ngspice, tmp_path):
    design = srft.match(200, "860-930MHz", 1, balun="load", values="E12", inductor_q="30@1GHz")
    design.write_spice(tmp_path / "balun.lib")
    bench = ["bench", f".include {tmp_path / 'balun.lib'}", "V1 s 0 DC 0 AC 1", "Rs s in 50", "X1 in p n balun"]
    (tmp_path / "a.cir").write_text(
        "\n".join([*bench, "Rp p 0 100", "Rn n 0 100", ".ac lin 129 860e6 930e6", ".end\n"])
    )
    v = ngspice(tmp_path / "a.cir")
    ratio = -v["v(p)"] / v["v(n)"]
    assert design.balance == pytest.approx(
        (abs(20 * np.log10(abs(ratio))).max(), abs(np.angle(ratio, deg=True)).max()), abs=1e-4
    )


def test_a_balun_of_real_parts_is_tolerant():
    design = srft.match(CHIP, "2.4-2.48GHz", 2, source="70+30j", balun="source", package="0402", power=1)
    assert design.spread.corner_gain_db > design.worst_gain_db - 0.4
    assert design.power_budget["reflected"][0] == pytest.approx(10 ** (-design.worst_return_loss_db / 10), abs=0.02)


def test_a_balun_at_dc():
    assert "the load is shorted to ground by B1.L2" in " ".join(str(srft.match(200, "1GHz", balun="load")).split())
    with pytest.raises(InputError, match="no dc='path'"):
        srft.match(200, "1GHz", balun="load", dc="path")
