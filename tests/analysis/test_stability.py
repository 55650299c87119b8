"""Tests of srft/analysis/_stability.py."""

from functools import partial
from itertools import product

import pytest
import skrf

import srft
from srft.circuit.parts._board import with_board_scaled
from tests.support.amplifiers import DEVICE, links, two_stage_amplifier
from tests.support.notes import largest_reflection, strayed
from tests.support.paths import FET


@pytest.fixture(scope="module")
def two_stages():
    return two_stage_amplifier()


def test_every_device_port_is_stable_at_all_the_datas_frequencies(two_stages):
    chain = links(two_stages)
    for k, reported in zip((1, 3), two_stages.device_stability, strict=True):
        assert skrf.network.cascade_list(chain[k:]).s11.s_mag.max() <= reported.input_reflection + 1e-9 < 1
        assert skrf.network.cascade_list(chain[: k + 1]).s22.s_mag.max() <= reported.output_reflection + 1e-9 < 1
        assert reported.k == pytest.approx(DEVICE.stability.min(), abs=1e-3)
    assert "Nothing is known outside" in two_stages.notes[-1]


def test_an_unstable_design_is_never_a_success():
    hopeless = DEVICE.copy()
    hopeless.s[:5, 0, 0] *= 1.5
    hopeless.s[:5, 0, 1] = 0
    with pytest.raises(srft.ConstraintError, match=r"input of Q1 .* reaches 1\.\d+.*stabilize") as caught:
        srft.amplifier(hopeless, "9-10GHz", 1)
    assert not caught.value.design.meets_goals


def test_stability_that_rests_on_the_assumed_pads_is_named():
    amplifier = srft.amplifier(FET, "4-4.2GHz", 2, package="0603")
    scalings = [partial(with_board_scaled, factors={"pad": share}) for share in (0.5, 1.5)]
    larger = (amplifier._circuit.with_changed_elements(scaling).is_stable for scaling in scalings)
    assert any("on another board" in note for note in amplifier.notes)
    assert not all(larger)


@pytest.mark.parametrize(("options", "share"), [({}, 0.02), ({"tolerance": "5%"}, 0.05), ({"values": "E24"}, 0.02)])
def test_an_amplifier_is_stable_at_every_corner(options, share):
    amplifier = srft.amplifier(FET, "2-2.1GHz", 2, inductor_q=50, **options)
    count = sum(map(len, amplifier.ladders))
    worst = max(largest_reflection(*strayed(amplifier, c)) for c in product([1 - share, 1 + share], repeat=count))
    assert 0.99 < worst <= amplifier.corner_reflections[0] + 1e-9 < 1
    assert amplifier.corner_reflections[0] == pytest.approx(worst, abs=2e-3)
    assert amplifier.is_stable_at_corners
    assert any("badly matched" in note and "--max-input-vswr" in note for note in amplifier.notes)


def test_where_no_corner_is_safe_the_design_comes_with_a_warning():
    with pytest.warns(srft.SrftWarning, match=r"may oscillate with parts that stray by 85%.*reaches 1\.\d+"):
        amplifier = srft.amplifier(DEVICE["2-3GHz"], "2-2.1GHz", 1, inductance="30-35nH", dc="ground", tolerance="85%")
    assert (amplifier.is_stable, amplifier.is_stable_at_corners) == (True, False)
