"""Tests of srft/io/_quantities.py."""

import random

import numpy as np
import pytest

import srft
from srft.io._quantities import parse_impedance, parse_quantity, parse_span, parse_substrate
from srft.request.options._reading import read_rules

SPELLINGS = [
    ("F", 5e-14, "0.05pF 0.05PF 0.05pf 0.05Pf 0.05p 0p05 50fF 50FF 50f 5e-14F 5e-8UF 5e-8µF 5e-8μF"),
    ("H", 4.7e-9, "4.7nH 4.7NH 4.7nh 4n7 4N7 4n7H 4.7n 4700PH 0.0047UH 4.7e-6MH 4.7e-9H 4.7e-9h"),
    ("Hz", 2.4e9, "2.4GHz 2.4GHZ 2400MHZ 2400mhz 2.4G 2G4 2400M 2400000KHZ 2.4e9Hz"),
    ("s", 1.2e-10, "120ps 120PS 0.12NS 0n12 120p 120psec 1.2e-10s"),
    ("m", 1e-3, "0.001m 0.001M 1mm 1MM 0.1cm 1000um 1000UM 1000u"),
    ("m", 5.08e-4, "20mil 20MILS 0.02in"),
    ("Ω", 1200, "1200 1200ohm 1200OHMS 1200Ω 1200\N{OHM SIGN} 1200R 1.2k 1.2kohm 1.2KOHM 1k2 1.2kΩ 0.0012Mohm"),
    ("Ω", 0.15, "150mohm 150mΩ 150mOhm 0R15"),
]


@pytest.mark.parametrize(("unit", "value", "texts"), SPELLINGS)
def test_every_spelling_of_a_value(unit, value, texts):
    for text in texts.split():
        assert parse_quantity(text, unit, "it") == value, text
        assert parse_span(text, unit, "it") == parse_span(f"0-{text}", unit, "it")[1:] * 2, text
        assert unit != "Ω" or parse_impedance(text) == value, text


@pytest.mark.parametrize(
    ("text", "ohms"),
    {
        "12-30j": 12 - 30j,
        "12 - J30 Ohm": 12 - 30j,
        "12-30i": 12 - 30j,
        "(12-30j)": 12 - 30j,
        "-j30": -30j,
        "1k-j200": 1000 - 200j,
        "100-j1k": 100 - 1000j,
        "1k+2kj": 1000 + 2000j,
        "4k7+j2k2 ohm": 4700 + 2200j,
        "(1.2-j0.3)kohm": 1200 - 300j,
        "1meg": 1e6,
        **dict.fromkeys(["", "k", "1k.s1p", "1k2k", "50-75", "1k-2k", "j1j", "(1k)k", "5pF", "nan", "1e999k"]),
    }.items(),
)
def test_impedances(text, ohms):
    assert parse_impedance(text) == ohms


def test_capitals_reach_every_option():
    usual = {"pad": "0.05pF", "inductance": "1.5-47nH", "capacitance": "0.2-100pF", "inductor_q": "40@900MHz"}
    usual |= {"notch": "4GHz", "line_impedance": "20-120ohm", "substrate": "er=3.66,h=0.508mm,tand=0.004,t=35um"}
    capitals = {name: text.upper() for name, text in usual.items()} | {"inductance": "1N5-47N"}
    assert read_rules(4, {"technology": "mixed", "capacitor_esr": "150mohm", **capitals}) == read_rules(
        4, {"technology": "mixed", "capacitor_esr": 0.15, **usual}
    )
    assert parse_substrate("er=4,h=0.001m").height == 1e-3


def test_loads_sources_and_feeds():
    design = srft.analyze([], "1kohm", "1GHZ", source="0K25", feed="1KOHM,120PS")
    assert design.worst_gain_db == pytest.approx(10 * np.log10(4 * 1000 * 250 / 1250**2))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"pad": 0.05}, "50 mF is above anything in a circuit"),
        ({"pad": "0.05uF"}, "50 nF is above"),
        ({"pad": "5e-14pF"}, "below anything"),
        ({"pad": "0.05GF"}, "unit 'GF'"),
        ({"inductance": (1, 47)}, "a bare number is in H"),
        ({"inductance": (0, 47)}, "47 H is above"),
        ({"capacitance": "0.2-100F"}, "200 mF is above"),
        ({"capacitor_esr": "100MOHM"}, "100 MΩ is above"),
        ({"tolerance": "0.1F"}, "100 mF is above"),
        ({"tolerance": "0.1p"}, "write it like 5%"),
        ({"feed": "50ohm,120s"}, "120 s is above"),
        ({"feed": "50kohm,120ps"}, "50 kΩ is above"),
        ({"technology": "lines", "line_impedance": "20-120kohm"}, "20 kΩ is above"),
        ({"technology": "lines", "substrate": "er=4,h=0.5m"}, "height from 10 um"),
        ({"notch": "4e9GHz"}, "above anything"),
        ({"source": "1.2-j0.3kohm"}, "both numbers or to the second"),
    ],
)
def test_values_that_no_circuit_has_are_refused(options, words):
    with pytest.raises(srft.InputError, match=words):
        srft.match(200, "1GHz", 2, **options)


def test_any_text_gives_a_number_or_our_own_error():
    rng, pieces = random.Random(0), [*"0147.-+eEjkMnpFHRm() ,%=µΩ", "ohm", "999", "Hz"]
    readers = [parse_impedance, srft.Tolerance, *(lambda t, u=u: parse_span(t, u, "it") for u, _, _ in SPELLINGS)]
    for _ in range(3000):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 7)))
        for read in readers:
            try:
                read(text)
            except srft.InputError:
                continue
