"""Tests of srft/jobs/_other_data.py."""

import json

import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.low_noise_amplifiers import DEVICE, narrow_band_lna, solved


@pytest.fixture(scope="module")
def lna():
    return narrow_band_lna()


def test_analyze_takes_other_devices_and_values(lna, cli, tmp_path):
    weaker = DEVICE.copy()
    weaker.s[:, 1, 0] *= 0.9
    weaker.write_touchstone(tmp_path / "lot.s2p")
    assert srft.analyze(lna).worst_gain_db == lna.worst_gain_db
    other = srft.analyze(lna, weaker, changed={"c1": "2pF"})
    record = other.to_dict()
    assert [own["value"] for own in record["netlist"]["elements"] if own["name"] == "C1"] == [2e-12]
    assert_allclose(other.network.s, solved(record, 1e12, weaker).s, atol=1e-6)
    lna.save(tmp_path / "a.json")
    run = cli("analyze", tmp_path / "a.json", tmp_path / "lot.s2p", "--change", "C1=2pF", "--json")
    assert json.loads(run.out)["worst_gain_db"] == pytest.approx(other.worst_gain_db)
    assert srft.analyze(lna, "40-10j").worst_output_vswr != lna.worst_output_vswr
    with pytest.raises(srft.InputError, match=r"no part C99 to change; the circuit has .*C1"):
        srft.analyze(lna, changed={"C99": "1pF"})
    weaker.s[:, 1, 0] *= 30
    with pytest.warns(srft.SrftWarning, match="may oscillate"):
        srft.analyze(lna, weaker)
