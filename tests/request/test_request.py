"""Tests of srft/request/_request.py."""

import srft
from tests.support.finished_designs import CHIP, notes_with


def test_a_runner_up_and_another_tolerance_keep_the_request():
    design = srft.match(*CHIP, 2, inductance="1-10nH", tolerance="5%", robust=True)
    for derived in (design.runners_up[0], design.by_part_count[2], design.with_tolerance("1%")):
        name = next(name for name in derived.ladder.names if name.startswith("L"))
        assert notes_with(srft.analyze(derived, changed={name: "11nH"}), "at most 10 nH")
        assert srft.retune(derived, derived.matched).spread.tolerance == derived.spread.tolerance
