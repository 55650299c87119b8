"""Tests of srft/request/_carrying.py."""

from functools import cache

import pytest

import srft
from srft import ConstraintError, SrftWarning
from tests.support.finished_designs import CHIP, GATE, notes_with, reopened, with_a_ceiling, write_three_series
from tests.support.paths import DATA
from tests.support.reference import one_port
from tests.support.retuning import measured


def peak_voltage(design):
    return max(stress.peak_voltage for stress in design.stress.values())


@cache
def at_100_watts():
    return srft.match(DATA / "vertical.s1p", "7-7.2MHz", 3, package="HF", power="100W", max_voltage="600V")


def test_a_limit_on_voltage_outlives_a_new_power(tmp_path):
    design = reopened(at_100_watts(), tmp_path)
    assert peak_voltage(srft.retune(design, design.matched, power="100W")) <= 600
    assert notes_with(srft.analyze(design, power="200W"), "against the 600 V allowed")


def test_a_new_limit_on_voltage_uses_the_designs_power():
    design = at_100_watts()
    antenna = srft.read_network(DATA / "vertical.s1p")
    shortened = one_port(antenna.f, antenna.z[:, 0, 0] - 200j)  # which needs larger coils, and so more voltage
    with pytest.warns(SrftWarning, match="hides the load"):
        retuned = srft.retune(design, measured(design, shortened), max_voltage="800V")
    assert 600 < peak_voltage(retuned) <= 800


@pytest.mark.parametrize("tighter", [{"max_vswr": 1.05}, {"min_return_loss_db": 32}], ids=str)
def test_a_new_ceiling_takes_the_place_of_the_old(tighter):
    for design in (with_a_ceiling(), srft.match(CHIP[0], "2.4-2.48GHz,vswr=1.6", 2)):
        with pytest.raises(ConstraintError, match=r"against the 1\.05"):
            srft.retune(design, design.matched, **tighter)


def test_a_looser_ceiling_does_too():
    design = srft.match(*CHIP, 2, min_return_loss_db=13)
    assert srft.retune(design, design.matched, max_vswr=3).bands[0].max_vswr == 3


@pytest.mark.parametrize("band", ["2.4-2.48GHz", "2.4-2.48GHz,vswr=1.6"])
def test_a_new_band_keeps_the_ceiling(band, tmp_path):
    design = reopened(srft.match(CHIP[0], band, 2, max_vswr=None if "vswr" in band else 1.6), tmp_path)
    assert srft.retune(design, design.matched, "2.41-2.47GHz").bands[0].max_vswr == 1.6
    assert notes_with(srft.analyze(design, band="2.3-2.6GHz"), "against the 1.6 allowed")


def test_a_stop_band_that_a_new_band_covers_is_named():
    design = srft.match(200, "1-1.1GHz", 2, stop_band="3-3.1GHz:5dB")
    assert notes_with(srft.analyze(design, band="1-3.5GHz"), "overlaps the new bands")


def test_a_new_package_gives_its_own_models_and_tolerance():
    design = srft.match(*CHIP, 3, package="0402")
    smaller = srft.retune(design, design.matched, package="0201")
    typed = srft.analyze(
        [srft.Lumped(part.kind, part.connection, part.value) for part in smaller.ladder if part.value],
        *CHIP,
        package="0201",
    )
    assert {part.pad for part in smaller.ladder} == {0.025e-12}
    assert {part.q for part in smaller.ladder if part.kind == "L"} == {25}
    assert smaller.spread.tolerance == typed.spread.tolerance
    assert smaller.worst_gain_db == pytest.approx(srft.analyze(smaller.ladder, *CHIP).worst_gain_db, abs=1e-6)


def test_a_package_tells_what_an_ideal_design_was_built_of():
    ideal = srft.match(*CHIP, 2, values="E24")
    built = srft.analyze(ideal, package="0402")
    retuned = srft.retune(ideal, built.matched, package="0402")
    assert retuned.worst_gain_db == pytest.approx(srft.analyze(retuned.ladder, *CHIP).worst_gain_db, abs=1e-6)
    assert not notes_with(retuned, "free of parasitics")


def test_a_new_range_moves_a_part_that_would_have_stayed():
    design = srft.match(*CHIP, topology="shunt, series, shunt")
    most = 0.9 * max(part.value for part in design.ladder if part.kind == "L")
    retuned = srft.retune(design, design.matched, inductance=(1e-10, most))
    assert all(part.value <= most for part in retuned.ladder if part.kind == "L")


def test_a_retuning_keeps_the_dc_block_of_a_bias():
    design = srft.match(*GATE, 4, bias=True)
    gate = srft.read_network(GATE[0])
    detuned = srft.Ladder([srft.Lumped("C", "series", 20e-12)]).network(gate.f) ** gate
    retuned = srft.retune(design, design.network**detuned)
    assert retuned.ladder != design.ladder
    assert retuned.to_dict()["dc"]["load"] == design.to_dict()["dc"]["load"]
    block = next(
        name for name, part in zip(design.ladder.names, design.ladder, strict=True) if str(part).startswith("series C")
    )
    assert notes_with(srft.analyze(design, changed={block: "1nH"}), "the bias is not fed to the transistor alone")


@pytest.fixture
def library(tmp_path):
    return write_three_series(tmp_path)


def test_new_losses_are_those_of_the_next_board():
    design = srft.match(*CHIP, 2)
    retuned = srft.retune(design, design.matched, inductor_q=10)
    assert retuned.unmatched.worst_gain_db == pytest.approx(design.unmatched.worst_gain_db)
    assert {part.q for part in retuned.ladder if part.kind == "L"} == {10}


def test_a_new_library_gives_every_part(library):
    design = srft.match(*CHIP, 2, package="0402")
    retuned = srft.retune(design, design.matched, parts=library)
    assert [part.name[:3] for part in retuned.ladder] == [
        {"L": "HQL", "C": "CAP"}[part.kind] for part in retuned.ladder
    ]
    assert notes_with(srft.retune(retuned, retuned.matched, package="0201"), "package has no effect on the models")
