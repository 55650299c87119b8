"""Tests of srft/search/match/_search.py."""

import pickle

import pytest

import srft
from tests.support.paths import GATE, MONOPOLE
from tests.support.searches import shape

BAND = (800e6, 1000e6)


def test_runners_up_are_other_topologies_in_order():
    design = srft.match(MONOPOLE, BAND, elements=4)
    assert len({tuple(shape(other)) for other in (design, *design.runners_up)}) == 6
    gains = [other.worst_gain_db for other in design.runners_up]
    assert gains == sorted(gains, reverse=True)
    assert gains[0] < design.worst_gain_db + 0.002
    assert f"{gains[0]:.3f} dB" in design.runners_up._repr_html_()


def test_an_impossible_request_says_what_fails_and_by_how_much(cli):
    request = {"elements": 2, "inductance": "1-10nH", "capacitance": "1-10pF", "stop_band": "2.4-2.6GHz:90dB"}
    with pytest.raises(srft.ConstraintError, match=r"stop band 2\.4-2\.6 GHz") as caught:
        srft.match(GATE, "1.8-2.2GHz", **request)
    error = pickle.loads(pickle.dumps(caught.value))
    assert f"{90 - error.design.rejections_db[0]:.3g} dB short" in str(error)
    run = cli("match", GATE, "--band=1.8-2.2GHz", *(f"--{k.replace('_', '-')}={v}" for k, v in request.items()))
    assert (run.code, run.out, run.err) == (1, "", f"srft: {error}\n")
