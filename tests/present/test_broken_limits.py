"""Tests of srft/present/_broken_limits.py."""

import math
import os
import pickle
import random
import warnings

import eseries
import pytest

import srft
from srft import ConstraintError
from tests.support.finished_designs import CHIP, notes_with, reopened
from tests.support.paths import DATA

BOARD = "er=3.66,h=0.508mm,tand=0.004"
FIRST_SEED = int(os.environ.get("SRFT_FIRST_SEED", "0"))
SHAPES = [{}, {}, {"dc": "block"}, {"dc": "path"}, {"dc": "ground"}, {"response": "lowpass"}, {"response": "highpass"}]
STRESSES = [{}, {}, {"power": 1.0, "max_voltage": 22.0}, {"power": 1.0, "max_current": 0.45}]
PARTS = [
    {},
    {"package": "0402"},
    {"package": "0603", "robust": False},
    {"values": "E12", "inductor_q": 40},
    {"values": "E24", "inductance": (1e-9, 12e-9), "capacitance": (0.5e-12, 15e-12)},
    {"inductance": (1.5e-9, 9e-9), "capacitor_esr": 0.2, "tolerance": "2%"},
]
LINES = [
    {"technology": "lines", "line_impedance": (25, 90)},
    {"technology": "lines", "commensurate": True},
    {"technology": "mixed", "line_impedance": (35, 75), "capacitance": (0.5e-12, 15e-12)},
    {"technology": "lines", "substrate": BOARD, "max_size": (25e-3, 25e-3), "min_width": 0.4e-3},
]


def drawn_match(rng):
    load, band = rng.choice([("chip.s1p", "2.4-2.48GHz"), ("power_gate.s1p", "1.8-2.2GHz")])
    options = rng.choice(PARTS + LINES) | rng.choice(STRESSES) | rng.choice([{}, {"max_vswr": 2.5}])
    extras = [
        {"notch": 2.69e9 if load == "chip.s1p" else 4e9},
        {"topology": "shunt, series C 2-8pF, shunt, series L 1.5nH"},
        {"bias": True},
        {"differential": True},
        {"balun": "source"},
    ]
    options |= rng.choice(SHAPES + extras)
    elements = 4 if options.keys() & {"notch", "topology", "bias"} else rng.choice([2, 3])
    return options, lambda: srft.match(DATA / load, band, elements, **options)


def drawn_amplifier(rng):
    options = rng.choice(PARTS + LINES[:2]) | rng.choice([{}, {"dc": "block"}, {"bias": True}])
    options |= rng.choice([{"min_mu": 1}, {"stabilize": True}, {"min_mu": 1, "degeneration": "0.05-0.3nH"}])
    options |= rng.choice([{}, {"max_nf_db": 2.0}, {"max_output_vswr": 2.0}])
    options |= rng.choice([{}, {}, {"topology": "series C, shunt L 0.5-9nH | shunt, series"}])
    return options, lambda: srft.amplifier(DATA / "fet.s2p", "5-5.4GHz", 2, **options)


def drawn_multiport(rng):
    options = rng.choice(PARTS + LINES[:2]) | rng.choice(STRESSES) | rng.choice([{}, {"max_vswr": 3.0}])
    options |= rng.choice([*SHAPES, {"topology": {1: "shunt, series L 1-4nH", 2: "series, shunt"}}])
    bands = {1: "2.4-2.48GHz", 2: "2.4-2.48GHz"}
    return options, lambda: srft.multiport(DATA / "monopole_pair.s2p", bands, 2, **options)


def drawn_tunable(rng):
    options = rng.choice(PARTS) | rng.choice(STRESSES[:3]) | rng.choice(SHAPES)
    options |= rng.choice([{"switch": "1ohm,0.1pF"}, {"tunable_capacitor": "0.7-8pF,steps=32,q=40"}])
    return options, lambda: srft.tunable(DATA / "monopole.s1p", ["820-860MHz", "900-960MHz"], 2, **options)


def networks_of(result):
    if isinstance(result, srft.Design):
        return [result.ladder]
    return list(result.ladders.values() if isinstance(result, srft.AntennaDesign) else result.ladders)


def is_preferred(value, series):
    return math.isclose(eseries.find_nearest(eseries.ESeries[series], value), value, rel_tol=1e-6)


def blocks(element):
    return (element.kind, element.connection) == ("C", "series")


def shorts(element):
    return element.kind == "shorted stub" or (element.kind, element.connection) == ("L", "shunt")


def broken_figures(result, options):
    """Yield, for each limit on a figure that is broken, words that a note on it must have."""
    if "max_vswr" in options and result.worst_vswr > options["max_vswr"] + 0.002:
        yield "VSWR"
    stresses = [stress for name, stress in (result.stress or {}).items() if stress.peak_voltage > 1e-3]
    if any(stress.peak_voltage > 1.002 * options.get("max_voltage", math.inf) for stress in stresses):
        yield "peak against"
    if any(stress.rms_current > 1.002 * options.get("max_current", math.inf) for stress in stresses):
        yield "rms against"
    if isinstance(result, srft.Amplifier):
        if result.worst_nf_db > options.get("max_nf_db", math.inf) + 0.005:
            yield "noise figure is"
        if result.worst_output_vswr > options.get("max_output_vswr", math.inf) + 0.005:
            yield "output VSWR is"
        if result.stability.mu < options.get("min_mu", -math.inf):
            yield "least mu is"


def broken_build(network, options):
    """Yield the same for each limit on how one network is built."""
    parts = [element for element in network if type(element) is srft.Lumped and element.kind != "R"]
    lines = [element for element in network if isinstance(element, srft.Line)]
    for part in parts if "topology" not in options else ():
        option = "inductance" if part.kind == "L" else "capacitance"
        low, high = options.get(option, (0, math.inf))
        if not low * 0.999 <= part.value <= high * 1.001:
            yield f"where {option} asks"
        if "values" in options and not is_preferred(part.value, options["values"]):
            yield "no value of the series"
    low, high = options.get("line_impedance", (0, math.inf))
    if any(not low * 0.99 <= line.value <= high * 1.01 for line in lines):
        yield "where line_impedance asks"
    if options.get("commensurate") and any(abs(line.delay / lines[0].delay - 1) > 1e-4 for line in lines):
        yield "where commensurate asks"
    if any(line.width < options["min_width"] * 0.999 for line in lines if "min_width" in options):
        yield "where min_width asks"
    if "max_size" in options and sum(line.length for line in lines if line.kind == "line") > options["max_size"][0]:
        yield "mm long against"
    if any(abs(element.value / options["notch"] - 1) > 0.03 for element in network if element.kind == "LC"):
        yield "the notch of"
    if options.get("dc") == "block" and not any(map(blocks, network)) and not options.get("bias"):
        yield "nothing blocks DC"
    if options.get("dc") == "path" and any(blocks(element) or shorts(element) for element in parts + lines):
        yield "dc asks for a path"
    if options.get("response") == "lowpass" and any(blocks(part) or shorts(part) for part in parts):
        yield "no lowpass ladder"
    if options.get("topology") == "shunt, series C 2-8pF, shunt, series L 1.5nH":
        keeps_its_values = 1.999e-12 < network[1].value < 8.001e-12 and math.isclose(network[3].value, 1.5e-9)
        if not keeps_its_values:
            yield "topology asks"


def broken(result, options):
    found = set(broken_figures(result, options))
    for network in networks_of(result):
        found |= set(broken_build(network, options))
    return found


def assert_met_or_named(result, options):
    notes = " ".join(result.notes)
    assert [words for words in broken(result, options) if words not in notes] == []


def random_changes(rng, result):
    sliders = [slider for slider in result.tune()._sliders if len(slider["labels"]) > 1]
    chosen = rng.sample(sliders, min(2, len(sliders)))
    return {slider["name"]: rng.choice(slider["labels"]) for slider in chosen}


@pytest.mark.long
@pytest.mark.parametrize(
    ("draw", "seed"),
    [
        (draw, FIRST_SEED + seed)
        for draw, count in [(drawn_match, 24), (drawn_amplifier, 5), (drawn_multiport, 6), (drawn_tunable, 6)]
        for seed in range(count)
    ],
)
def test_each_limit_is_met_or_named(draw, seed, tmp_path):
    rng = random.Random(seed)
    warnings.simplefilter("ignore", srft.SrftWarning)
    while True:
        options, design = draw(rng)
        try:
            first = design()
            break
        except srft.InputError:  # the options contradict each other
            continue
        except srft.ConstraintError as error:
            if first := error.design:
                break
    assert_met_or_named(first, options)
    if not broken(first, options):
        assert not [note for note in first.notes if note.startswith("As it stands") and "asks" in note]

    first.save(tmp_path / "design.json")
    opened = pickle.loads(pickle.dumps(srft.read_design(tmp_path / "design.json")))
    assert (opened, opened.notes) == (first, first.notes)
    for runner_up in opened.runners_up[:2]:
        assert_met_or_named(runner_up, options)

    changed = srft.analyze(opened, changed=random_changes(rng, opened)).with_tolerance(
        first.spread.tolerance if first.spread else "1%"
    )
    assert_met_or_named(changed, options)

    for start in (opened, changed):
        tuner = start.tune()
        tuner.optimize()
        assert_met_or_named(tuner.design, options)
        assert broken(start, options) or not broken(tuner.design, options)

    if isinstance(first, srft.Design) and first.ladder:
        try:
            retuned = srft.retune(opened, opened.network ** srft.read_network(DATA / opened._setting.load.name))
        except srft.ConstraintError as error:
            retuned = error.design
        assert_met_or_named(retuned, options)
        assert broken(first, options) or not broken(retuned, options)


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


def test_a_miss_that_the_figures_cannot_show_is_none_at_an_antenna():
    pair, bands = DATA / "monopole_pair.s2p", {1: "2.44GHz", 2: "2.44GHz"}
    fixed = "shunt C 0.2pF"
    (reached_db,) = srft.multiport(pair, bands, topology=fixed).isolation_db.values()
    assert srft.multiport(pair, bands, topology=fixed, min_isolation_db=reached_db + 0.001)
    with pytest.raises(ConstraintError, match="isolated by"):
        srft.multiport(pair, bands, topology=fixed, min_isolation_db=reached_db + 0.02)
