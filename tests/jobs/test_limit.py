"""Tests of srft/jobs/_limit.py."""

import json

import numpy as np
import pytest

import srft
from tests.support.limits import FREQUENCY, P
from tests.support.paths import PATCH
from tests.support.reference import one_port


def test_the_command_and_the_plot(cli):
    printed = json.loads(cli("limit", PATCH, "--band", "2.3-2.6GHz", "--json").out)
    design = srft.match(PATCH, "2.3-2.6GHz")
    assert printed == design.limit.to_dict()
    assert printed["limit_db"] in [line.get_ydata()[0] for line in design.plot(view="part_counts").axes[0].lines]


def test_a_reactive_source_has_no_limit_but_still_a_plot():
    design = srft.match(PATCH, "2.3-2.6GHz", source=20 + 9j)
    with pytest.raises(srft.ConstraintError, match="resistive source"):
        design.limit  # noqa: B018
    assert len(design.plot(view="part_counts").axes[0].lines) == 1


def test_a_feeds_loss_lowers_the_limit():
    # A matched 6 dB pad in front of 50 ohm: nothing to match, and nothing to win back.
    ratio = 10 ** (6 / 20)
    arm = srft.Lumped("R", "series", 50 * (ratio - 1) / (ratio + 1))
    pad = [arm, srft.Lumped("R", "shunt", 100 * ratio / (ratio**2 - 1)), arm]
    assert srft.limit(50, "1-2GHz", feed=pad).limit_db == pytest.approx(-6, abs=1e-3)
    design = srft.match(PATCH, "2.3-2.6GHz", 4, feed=pad)
    assert design.worst_gain_db < design.limit.limit_db <= srft.match(PATCH, "2.3GHz", 2, feed=pad).worst_gain_db + 1e-3


def test_a_fixture_comes_off_before_the_limit():
    reflection = np.exp(-2j * 2 * np.pi * FREQUENCY * 300e-12) * -2 * P / (1 + 2 * P)  # 50 ohm across C, down a line
    behind = one_port(FREQUENCY, 50 * (1 + reflection) / (1 - reflection))
    assert srft.limit(behind, "0-1GHz", fixture="50ohm,300ps").limit_db == pytest.approx(-1.012, abs=2e-3)
