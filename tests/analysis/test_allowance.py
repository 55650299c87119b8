"""A miss is never one that the printed figures cannot show."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

import srft
from srft import Lumped
from srft.analysis._allowance import is_level_under, is_mu_under, is_stress_over, is_vswr_over
from srft.circuit._units import engineering
from srft.jobs.results._amplifier import amplifier_of
from srft.jobs.results._antenna import antenna_of
from srft.present.sheets._amplifier_notes import text_beside_limit
from tests.support.paths import FET, PAIR

FIXED_COIL = ("match", 50, "--band", "100MHz", "--topology", "series L 10nH")


def test_every_miss_shows_in_the_digits_that_are_printed():
    rng = np.random.default_rng(0)
    misses = 0
    for limit, step in zip(1 + 10 ** rng.uniform(-2, 2, 3000), 10 ** rng.uniform(-5, -1, 3000), strict=True):
        if is_level_under(limit - step, limit):
            misses += 1
            assert float(f"{limit - step:.2f}") < limit
        if is_vswr_over(limit + step, limit):
            assert float(f"{limit + step:.3f}") > float(f"{limit:.4g}")
        if is_stress_over(limit + step, limit):
            assert engineering(limit + step, "V") != engineering(limit, "V")
    assert 500 < misses < 2500


@pytest.mark.parametrize(("miss_db", "code"), [(0.001, 0), (0.02, 1)])
def test_the_limits_of_a_match(cli, miss_db, code):
    def reflection_and_gain(frequency):
        reactance = 2 * math.pi * frequency * 10e-9
        return reactance / math.hypot(100, reactance), 100**2 / (100**2 + reactance**2)

    rejection_db = -10 * math.log10(reflection_and_gain(5e9)[1])
    reflection, gain = reflection_and_gain(1e8)
    amperes = math.sqrt(gain / 50)
    assert cli(*FIXED_COIL, "--stop-band", f"5GHz:{rejection_db + miss_db}dB").code == code
    assert cli(*FIXED_COIL, "--power", "1W", "--max-current", f"{amperes * 10 ** (-miss_db / 20)}A").code == code
    assert cli(*FIXED_COIL, "--min-return-loss", -20 * math.log10(reflection) + 10 * miss_db).code == code


@pytest.mark.parametrize(
    ("miss_db", "code", "verdict"), [(0.001, 0, "met, to within 0.001 dB"), (0.02, 1, "by 0.02 dB")]
)
def test_the_goals_of_an_amplifier(cli, miss_db, code, verdict):
    topology = "series C 10pF | series C 10pF"
    noise_db = srft.amplifier(FET, "9-10GHz", topology=topology).worst_nf_db
    run = cli("amplifier", FET, "--band", "9-10GHz", "--topology", topology, "--max-nf", noise_db - miss_db)
    assert run.code == code
    assert re.search(f"noise figure .* {verdict}", run.out)


def test_unconditional_stability_has_no_allowance_and_its_miss_shows():
    assert [is_mu_under(0.99996, 1), is_mu_under(1.19996, 1.2), is_mu_under(1.199, 1.2)] == [True, False, True]
    assert [text_beside_limit(mu, 1, 3) for mu in (0.99996, 1.00004, 1, 0.9)] == [
        "0.99996",
        "1.00004",
        "1.000",
        "0.900",
    ]
    amplifier = amplifier_of(srft.amplifier(FET, "9-10GHz", 1))
    for excess, is_met in ((0.0004, True), (0.002, False)):
        asked = replace(amplifier.specification, min_mu=amplifier.stability.mu + excess)
        assert replace(amplifier, specification=asked).goals[0].met == is_met


def test_the_isolation_of_an_antenna():
    antenna = antenna_of(srft.multiport(PAIR, {1: "2.4GHz", 2: "2.4GHz"}, 1))
    for miss_db, unmet in ((0.001, []), (0.02, [(1, 2)])):
        setting = replace(antenna.setting, min_isolation_db=antenna.isolation_db[1, 2] + miss_db)
        assert list(replace(antenna, setting=setting).unmet_isolations) == unmet


def test_a_design_that_is_analyzed_has_the_same_allowance():
    for ceiling, is_named in ((1.9995, False), (1.99, True)):
        notes = srft.analyze([Lumped("R", "series", 50)], 50, f"1GHz,vswr={ceiling}").notes
        assert any("reaches 2.000" in note for note in notes) == is_named
