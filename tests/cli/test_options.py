"""Tests of srft/cli/_options.py."""

import json

from tests.support.paths import DATA


def test_levels_may_carry_their_unit(cli):
    command = (
        "amplifier",
        DATA / "fet.s2p",
        "--band",
        "9-10GHz",
        "--elements",
        2,
        "--json",
    )
    said = json.loads(cli(*command, "--gain", "10dB", "--ripple", "0.4dB", "--max-nf", "2 dB").out)
    assert [goal["limit"] for goal in said["goals"]] == [0.4, 2]
    assert "like 0.5 or 0.5dB" in cli(*command, "--ripple", "small").err
