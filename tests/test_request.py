"""What was asked of a design still holds for whatever is made from it."""

import json
import pickle
import pickletools
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import skrf

import srft
from srft import ConstraintError, InputError

DATA, FIXTURES = Path(__file__).parents[1] / "data", Path(__file__).parent / "fixtures"
GATE = DATA / "power_gate.s1p", "1.8-2.2GHz"
CHIP = DATA / "chip.s1p", "2.4-2.48GHz"
BOARD = "er=3.66,h=0.508mm,tand=0.004"


def reopened(design, tmp_path):
    design.save(tmp_path / "design.json")
    return srft.read_design(tmp_path / "design.json")


def notes_with(design, words):
    return [note for note in design.notes if words in note]


def peak_voltage(design):
    return max(stress.peak_voltage for stress in design.stress.values())


@cache
def at_100_watts():
    return srft.match(DATA / "vertical.s1p", "7-7.2MHz", 3, package="HF", power="100W", max_voltage="600V")


@cache
def with_a_ceiling():
    return srft.match(*CHIP, 2, max_vswr=1.6)


def test_a_limit_on_voltage_outlives_a_new_power(tmp_path):
    design = reopened(at_100_watts(), tmp_path)
    assert peak_voltage(srft.retune(design, design.matched, power="100W")) <= 600
    assert notes_with(srft.analyze(design, power="200W"), "against the 600 V allowed")


def test_a_new_limit_on_voltage_uses_the_designs_power():
    design = at_100_watts()
    assert 600 < peak_voltage(srft.retune(design, design.matched, max_voltage="800V")) <= 800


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


def tuned_from_afar(design):
    """Drag every slider away, as a hand might, and then optimize."""
    tuner = design.tune()
    moved = {slider["name"]: min(slider["start"] + 9, len(slider["labels"]) - 1) for slider in tuner._sliders[::2]}
    tuner.set_state({"_positions": tuner._positions | moved})
    flagged = tuner._view["shortfalls"]
    tuner.optimize()
    return tuner.design, flagged


def optimized(design):
    tuner = design.tune()
    tuner.optimize()
    return tuner.design


@pytest.mark.parametrize("options", [{}, {"values": "E24"}], ids=str)
def test_the_tuner_keeps_a_notch(options, tmp_path):
    design = reopened(srft.match(*GATE, 4, notch="4GHz", **options), tmp_path)
    dragged, flagged = tuned_from_afar(design)
    assert "against the 4 GHz asked" in " ".join(flagged)
    for tuned in (optimized(design), dragged):
        (notch,) = [element.value for element in tuned.ladder if element.kind == "LC"]
        assert notch == pytest.approx(4e9, rel=0.021)
        assert tuned.worst_gain_db > design.worst_gain_db - 0.15


@pytest.mark.parametrize("substrate", [None, BOARD])
def test_the_tuner_keeps_the_limits_on_lines(substrate):
    design = srft.match(*GATE, 3, technology="lines", line_impedance="30-70ohm", commensurate=True, substrate=substrate)
    dragged, _ = tuned_from_afar(design)
    longer = (
        {"TL2.length": 1.05 * design.ladder[1].length} if substrate else {"TL2.delay": 1.05 * design.ladder[1].delay}
    )
    assert notes_with(srft.analyze(design, changed=longer), "where commensurate asks for")
    for tuned in (optimized(design), dragged):
        assert all(30 * 0.995 < line.value < 70 * 1.005 for line in tuned.ladder)
        delays = [line.delay for line in tuned.ladder]
        assert delays == pytest.approx([delays[0]] * len(delays), rel=0.005 if substrate else 1e-9, abs=0)
        assert tuned.worst_gain_db > design.worst_gain_db - 0.1


def test_the_tuner_keeps_the_size():
    design = srft.match(*GATE, topology="line, open stub, line", substrate=BOARD, max_size="14mm")
    assert notes_with(srft.analyze(design, changed={"TL1.length": "15mm"}), "against the 14 mm allowed")
    for tuned in (optimized(design), tuned_from_afar(design)[0]):
        assert not notes_with(tuned, "allowed")
        assert tuned.ladder[0].length + tuned.ladder[1].width + tuned.ladder[2].length <= 14e-3


def test_the_tuner_keeps_a_topologys_values():
    design = srft.match(*CHIP, topology="shunt L 1-1.5nH, series C 3.3pF, shunt L")
    dragged, flagged = tuned_from_afar(srft.analyze(design, changed={"C1": "4.7pF"}))
    assert "C1 is 4.7 pF, where topology asks for 3.3 pF" in flagged
    for tuned in (optimized(design), dragged):
        assert 1e-9 <= tuned.ladder[0].value <= 1.5e-9
        assert tuned.ladder[1].value == 3.3e-12


@pytest.mark.parametrize(
    ("options", "changed", "words"),
    [
        (
            {"topology": "shunt L, series C"},
            {"L1": "1pF"},
            "L1 is a capacitor, where the topology asks for an inductor",
        ),
        ({"topology": "shunt, series", "dc": "block"}, {"C1": "0"}, "nothing blocks DC"),
        ({"response": "lowpass"}, {"L1": "1pF"}, "which no lowpass ladder has"),
        ({"dc": "path"}, {"L1": "1pF"}, "L1 blocks DC"),
        ({"values": "E12"}, {"L1": "3.1nH"}, "L1 is 3.1 nH, which is no value of the series E12"),
        ({"inductance": "1-10nH"}, {"L1": "11nH"}, "L1 is 11 nH, where inductance asks for at most 10 nH"),
    ],
)
def test_a_change_that_breaks_a_limit_is_named(options, changed, words, tmp_path):
    design = srft.match(*CHIP, 2, **options)
    assert not notes_with(design, "As it stands")
    result = srft.analyze(reopened(design, tmp_path), changed=changed)
    assert notes_with(result, words) == notes_with(reopened(result, tmp_path), words) != []


def test_a_runner_up_and_another_tolerance_keep_the_request():
    design = srft.match(*CHIP, 2, inductance="1-10nH", tolerance="5%", robust=True)
    for derived in (design.runners_up[0], design.by_part_count[2], design.with_tolerance("1%")):
        name = next(name for name in derived.ladder.names if name.startswith("L"))
        assert notes_with(srft.analyze(derived, changed={name: "11nH"}), "at most 10 nH")
        assert srft.retune(derived, derived.matched).spread.tolerance == derived.spread.tolerance


def test_another_kind_of_part_keeps_the_name_of_its_place():
    design = srft.match(*CHIP, topology="shunt L, series C, shunt L", package="0402")
    changed = srft.analyze(design, changed={"L1": "0.5pF"})
    typed = f"shunt C 0.5pF, series C {design.ladder[1].value}F, shunt L {design.ladder[2].value}H"
    assert changed.ladder.names == design.ladder.names
    assert changed.worst_gain_db == pytest.approx(srft.match(*CHIP, topology=typed, package="0402").worst_gain_db)


def test_a_part_of_a_resonator_keeps_its_kind():
    with pytest.raises(InputError, match="belongs to a resonator"):
        srft.analyze(srft.match(*GATE, 2, notch="4GHz"), changed={"LC1.L": "1pF"})


def test_a_half_of_a_symmetric_network_is_changed_by_its_name_in_the_parts_list():
    design = srft.match("20-30j", "2.44GHz", topology="shunt C, series L", differential=True)
    assert srft.analyze(design, changed={"L1a": "2nH"}) == srft.analyze(design, changed={"L1": "2nH"}) != design
    with pytest.raises(InputError, match="two halves"):
        srft.analyze(design, changed={"L1a": "2nH", "L1b": "3nH"})


def write_series(folder, prefix, kind, values, ohms):
    frequency = np.linspace(0.5e9, 6e9, 56)
    for value in values:
        omega = 2 * np.pi * frequency
        reactance = omega * value * 1e-9 if kind == "L" else -1 / (omega * value * 1e-12)
        z = (ohms + 1j * reactance) / 50
        s = np.moveaxis(np.array([[z, 2 + 0 * z], [2 + 0 * z, z]]) / (z + 2), -1, 0)
        code = f"{value:.1f}".replace(".", "N" if kind == "L" else "R")
        skrf.Network(f=frequency, f_unit="Hz", s=s).write_touchstone(folder / f"{prefix}{code}.s2p")


@pytest.fixture
def library(tmp_path):
    """Two series of inductors, of which the lossier has one more value; and capacitors with negative loss."""
    folder = tmp_path / "vendor"
    folder.mkdir()
    values = [1.0, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7]
    write_series(folder, "AAL", "L", [*values, 5.6], 2.0)
    write_series(folder, "HQL", "L", values, 0.3)
    write_series(folder, "CAP", "C", values, -0.05)
    return folder


def of_vendors_parts(library):
    return srft.match(*CHIP, topology="shunt L, series C, shunt L", parts=library)


def test_the_same_values_change_nothing(library):
    design = of_vendors_parts(library)
    same = {name: part.label for name, part in zip(design.ladder.names, design.ladder, strict=True)}
    assert srft.analyze(design, changed=same).ladder == design.ladder


def test_a_changed_part_stays_in_its_series_and_has_no_negative_loss(library):
    design = of_vendors_parts(library)
    changed = srft.analyze(design, changed={"L1": "4.7nH", "C1": "1pF"})
    assert [part.name for part in changed.ladder[:2]] == ["HQL4N7", "CAP1R0"]
    assert changed.ladder[1].impedance([2.44e9]).real >= 0
    assert notes_with(srft.analyze(design, changed={"L1": "5.6nH"}), "AAL5N6, which is of another series")
    assert srft.analyze(design, changed={"L1": "AAL4N7"}).ladder[0].name == "AAL4N7"
    assert "5.6 nH" not in design.tune()._sliders[0]["labels"]


def test_a_design_is_changed_tuned_and_retuned_without_its_folder(library, tmp_path):
    design = of_vendors_parts(library)
    design.save(tmp_path / "design.json")
    expected = srft.analyze(design, changed={"L1": "4.7nH"})
    shutil.rmtree(library)
    assert str(tmp_path) not in (tmp_path / "design.json").read_text()

    opened = srft.read_design(tmp_path / "design.json")
    changed = srft.analyze(opened, changed={"L1": "4.7nH"})
    assert changed.ladder[0].name == "HQL4N7"
    assert changed.worst_gain_db == pytest.approx(expected.worst_gain_db, abs=1e-5)
    for better in (optimized(changed), srft.retune(changed, changed.matched)):
        assert better.worst_gain_db == pytest.approx(design.worst_gain_db, abs=0.02)


def as_version_2(design, path, **options):
    design.save(path)
    record = json.loads(path.read_text())
    for key in ("library", "most_elements", "occasion"):
        del record[key]
    path.write_text(json.dumps(record | {"version": 2, "package": None, "options": options}))
    return path


def test_a_file_makes_nothing_else_be_read(library, tmp_path, monkeypatch):
    design = of_vendors_parts(library)
    path = as_version_2(design, tmp_path / "old.json", parts=str(library), efficiency=str(tmp_path / "absent.csv"))
    monkeypatch.setattr("srft.io._library.read_parts", lambda folder: pytest.fail(f"{folder} was read"))
    changed = srft.analyze(path, changed={"L1": "4.7nH"})
    assert changed.ladder[0].impedance([2.44e9]).imag == pytest.approx(2 * np.pi * 2.44 * 4.7, rel=1e-3)
    assert notes_with(changed, "a scaled model of another value stands in for L1")
    assert srft.retune(path, design.matched).worst_gain_db >= design.worst_gain_db - 0.02
    assert len(srft.read_design(path).tune()._sliders[0]["labels"]) > 10


def test_the_library_may_be_given_again(library, tmp_path, cli):
    path = as_version_2(of_vendors_parts(library), tmp_path / "old.json")
    assert "HQL4N7" in cli("analyze", path, "--change", "L1=4.7nH", "--parts", library).out
    assert len(srft.read_design(path).tune(parts=library)._sliders[0]["labels"]) == 8


def test_a_version_2_file_keeps_the_limits_that_can_be_told_from_it(tmp_path):
    path = as_version_2(srft.match(*GATE, 4, notch="4GHz", max_vswr=3, power=1, max_voltage=50), tmp_path / "old.json")
    design = srft.read_design(path)
    assert [element.value for element in optimized(design).ladder if element.kind == "LC"] == [pytest.approx(4e9, 0.02)]
    assert srft.retune(design, design.matched, max_vswr=2.5).bands[0].max_vswr == 2.5
    assert notes_with(srft.analyze(design, power="1kW"), "against the 50 V allowed")


@pytest.mark.parametrize("fixture", sorted(FIXTURES.glob("design-*.json")), ids=lambda path: path.name)
def test_a_result_pickles_as_its_record_and_one_public_name(fixture):
    design = srft.read_design(fixture)
    content = pickle.dumps(design, protocol=2)
    assert [name for code, name, _ in pickletools.genops(content) if code.name == "GLOBAL"] == ["srft read_design"]
    assert pickle.loads(content) == design
    assert pickle.loads(content).to_dict() == design.to_dict()


def test_an_unpickled_design_still_guards_its_inputs(tmp_path):
    load = Path(shutil.copy(CHIP[0], tmp_path))
    design = pickle.loads(pickle.dumps(srft.match(load, CHIP[1], 1)))
    with pytest.raises(InputError, match="one of the inputs"):
        design.write_touchstone(load, matched=True)


@pytest.mark.parametrize(
    ("options", "idle"),
    [
        ({"technology": "lines", "power": 1, "max_voltage": 5}, "option max_voltage has no effect"),
        ({"technology": "lines", "inductor_q": 30, "pad": "0.1pF"}, "options inductor_q and pad have no effect"),
        ({"technology": "lines", "dc": "block", "inductance": "1-9nH"}, "option inductance has no effect"),
        ({"topology": "line, shunt C", "power": 1, "max_current": 5}, "max_current holds for the parts alone"),
        ({"topology": "shunt C, series L", "substrate": BOARD, "max_size": "3mm"}, "option max_size has no effect"),
        ({"topology": "shunt L 2-5nH, series", "inductance": "10-20nH"}, "inductance has no effect on L1"),
        ({"topology": "shunt C, series L", "commensurate": True}, "option commensurate has no effect"),
    ],
)
def test_an_option_without_effect_is_named(options, idle):
    assert notes_with(srft.match("20-30j", "2-2.1GHz", 2, **options), idle)


def test_options_that_a_full_library_overrules_are_named(library):
    design = srft.match(*CHIP, 2, parts=library, values="E6", inductor_q=5, capacitor_esr=1)
    assert len(notes_with(design, "no effect")) == 3
    for path in library.glob("CAP*"):
        path.unlink()
    design = srft.match(*CHIP, 2, parts=library, values="E6", inductor_q=5, capacitor_esr=1)
    assert notes_with(design, "no effect") == [
        "The option inductor_q has no effect: the library's inductors have losses of their own."
    ]


def test_other_options_without_effect_are_named():
    assert notes_with(srft.amplifier(DATA / "fet.s2p", "9GHz", 1, ripple_db=0.2), "ripple_db has no effect")
    assert notes_with(srft.match(200, "1GHz,vswr=2", 2, max_vswr=1.5), "max_vswr has no effect")
    design = with_a_ceiling()
    assert notes_with(srft.retune(design, design.matched, differential=True), "differential has no effect")
    assert not notes_with(design, "no effect")


def test_version_3_files_and_their_pickles_open_for_good():
    notch = srft.read_design(FIXTURES / "design-v3-notch.json")
    assert pickle.loads((FIXTURES / "design-v3-notch.pickle").read_bytes()) == notch
    assert notes_with(srft.analyze(notch, changed={"LC1.C": "9.1pF"}), "against the 4.9 GHz asked")
    of_a_library = srft.read_design(FIXTURES / "design-v3-library.json")
    assert srft.analyze(of_a_library, changed={"L1": "1.5nH"}).ladder[0].name == "HQL1N5"
    assert notes_with(srft.analyze(of_a_library, power="100W"), "against the 40 V allowed")


def test_a_miss_that_the_figures_cannot_show_is_none_at_an_antenna():
    pair, bands = DATA / "monopole_pair.s2p", {1: "2.44GHz", 2: "2.44GHz"}
    fixed = "shunt C 0.2pF"
    (reached_db,) = srft.multiport(pair, bands, topology=fixed).isolation_db.values()
    assert srft.multiport(pair, bands, topology=fixed, min_isolation_db=reached_db + 0.001)
    with pytest.raises(ConstraintError, match="isolated by"):
        srft.multiport(pair, bands, topology=fixed, min_isolation_db=reached_db + 0.02)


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


def test_a_retuning_names_the_limit_that_costs_it_gain():
    design = srft.match(DATA / "vertical.s1p", "7-7.2MHz", 2, power="100W", max_voltage="1kV", inductor_q=200)
    assert notes_with(srft.retune(design, design.matched, power="1kW"), "against the 1 kV allowed")


@pytest.mark.parametrize("command", [None, "srft match x --technology lines --line-impedance 30-70 --commensurate"])
def test_a_version_2_file_keeps_the_limits_on_its_lines(command, tmp_path):
    design = srft.match(*GATE, 2, technology="lines", line_impedance=(30, 70), commensurate=True)
    record = json.loads(as_version_2(design, tmp_path / "old.json").read_text())
    first, second = optimized(srft.read_design(record | {"command": command or record["command"]})).ladder
    assert (first.delay, min(first.value, second.value)) == (pytest.approx(second.delay, abs=0), pytest.approx(30))
