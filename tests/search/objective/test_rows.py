"""Tests of srft/search/objective/_rows.py."""

import numpy as np
import pytest
from scipy.optimize import minimize

import srft
from srft import ConstraintError, Ladder, Lumped
from tests.support.netlists import assert_the_netlist_has_the_reported_gain
from tests.support.paths import CHIP, MONOPOLE, PATCH
from tests.support.reference import gain_in_band_db, skrf_cascade

WIDE = "760-1020MHz"
BAND = "2.4-2.48GHz"


def average_db(gains_db):
    return 10 * np.log10(np.trapezoid(10 ** (gains_db / 10)) / (len(gains_db) - 1))


@pytest.mark.parametrize("options", [{"inductor_q": 8}, {"inductor_q": 8, "values": "E24"}], ids=str)
def test_a_ceiling_on_the_vswr_holds_and_costs_gain(options):
    free = srft.match(MONOPOLE, WIDE, 3, **options)
    capped = srft.match(MONOPOLE, WIDE, 3, max_vswr=0.9 * free.worst_vswr, **options)
    load = srft.read_network(MONOPOLE)["760-1020mhz"]
    assert (skrf_cascade(capped.ladder, load.f) ** load).s_vswr.max() <= 0.9 * free.worst_vswr
    assert capped.worst_gain_db < free.worst_gain_db
    assert_the_netlist_has_the_reported_gain(capped)


def test_a_ceiling_for_one_band_as_a_return_loss():
    design = srft.match(MONOPOLE, ["700-730MHz,rl=12dB", "1000-1100MHz"], 3)
    first, second = (band["worst_vswr"] for band in design.to_dict()["bands"])
    assert first <= (1 + 10**-0.6) / (1 - 10**-0.6) < second
    assert srft.match(CHIP, BAND, 2, min_return_loss_db="10dB").worst_return_loss_db >= 10


def test_a_ceiling_out_of_reach(cli):
    with pytest.raises(ConstraintError, match=r"VSWR in .* against the 1\.05 allowed") as refusal:
        srft.match(PATCH, "2.3-2.6GHz", 2, max_vswr=1.05)
    assert refusal.value.design.worst_vswr > 1.05
    assert cli("match", PATCH, "--band", "2.3-2.6GHz", "--elements", 2, "--min-return-loss", 30).code == 1


def test_the_average_is_that_of_the_power():
    design = srft.match(MONOPOLE, WIDE, 2)
    assert design.average_gain_db == pytest.approx(
        average_db(gain_in_band_db(design.ladder, MONOPOLE, 760e6, 1020e6)), abs=1e-3
    )


@pytest.mark.parametrize("weight", [0.5, 1])
def test_the_blend_is_at_its_optimum(weight):
    design = srft.match(PATCH, "2.3-2.6GHz", 3, average_weight=weight)

    def merit(logs):
        parts = (
            Lumped(one.kind, one.connection, one.value * np.exp(x)) for one, x in zip(design.ladder, logs, strict=True)
        )
        gains = gain_in_band_db(Ladder(parts), load, 2.3e9, 2.6e9)
        return -(weight * average_db(gains) + (1 - weight) * gains.min())

    load, start = srft.read_network(PATCH), np.zeros(len(design.ladder))
    polished = minimize(
        merit,
        start,
        method="Nelder-Mead",
        options={"initial_simplex": np.vstack([start, 0.03 * np.eye(len(start))]), "maxfev": 80},
    )
    assert merit(start) < polished.fun + 2e-3
    plain = srft.match(PATCH, "2.3-2.6GHz", 3)
    assert design.average_gain_db > plain.average_gain_db + 0.1
    assert design.worst_gain_db < plain.worst_gain_db


def test_the_blend_with_a_package():
    plain, blended = (srft.match(PATCH, "2.3-2.6GHz", 3, package="0402", average_weight=w) for w in (0, 1))
    assert blended.average_gain_db > plain.average_gain_db + 0.1


def test_the_search_favours_the_edge_that_radiates_least(tmp_path):
    table = {760e6: 0.4, 1020e6: 0.9}
    aware, blind = srft.match(MONOPOLE, WIDE, 3, efficiency=table), srft.match(MONOPOLE, WIDE, 3)
    total = gain_in_band_db(aware.ladder, MONOPOLE, 760e6, 1020e6) + 10 * np.log10(np.linspace(0.4, 0.9, 105))
    assert aware.worst_gain_db == pytest.approx(total.min(), abs=1e-3)
    assert aware.worst_gain_db > srft.analyze(blind, MONOPOLE, efficiency=table).worst_gain_db + 0.3
    aware.save(tmp_path / "a.json")
    assert srft.read_design(tmp_path / "a.json").to_dict() == aware.to_dict()
    aware.write_report(tmp_path / "a.html")


def test_weights_and_offsets_set_the_balance_of_the_bands():
    weighted = srft.match(MONOPOLE, ["650-750MHz,weight=2", "1000-1150MHz"], elements=3).band_gains_db
    offset = srft.match(MONOPOLE, [srft.Band(650e6, 750e6, offset_db=1), "1-1.15GHz"], elements=3).band_gains_db
    assert weighted[1] == pytest.approx(2 * weighted[0], abs=2e-3)
    assert offset[1] == pytest.approx(offset[0] + 1, abs=2e-3)
