"""Efficiency as people type it and as programs export it."""

import random
import warnings
from pathlib import Path

import numpy as np
import pytest

from srft import InputError, SrftWarning
from srft.io._efficiency import Stated, parse_efficiency, read_efficiency

HERTZ, RATIOS = [8e8, 9e8, 1e9], [0.25, 0.5, 0.8]
DB = "800,-6.0206\n900,-3.0103\n1000,-0.9691\n"
PERCENT = "800,25\n900,50\n1000,80\n"
RATIO = "800,0.25\n900,0.5\n1000,0.8\n"
TOTAL = "800,0.1\n900,0.4\n1000,0.3\n"
BOTH = "800,10,25\n900,40,50\n1000,30,80\n"


def cst(name, rows):
    return f'#Parameters = {{l=30; w=2}}\n#"Frequency / MHz"\t"{name}"\n#{"-" * 40}\n' + rows.replace(",", "\t")


def old_cst(name, rows):
    return f"     Frequency / MHz        {name}\n{'-' * 60}\n" + rows.replace(",", " " * 9) + "\n"


GOOD = {
    "cst real": cst("Rad. Efficiency [1] (Real Part)", RATIO),
    "cst db": cst("Rad. Efficiency [1] (Magnitude in dB)", DB),
    "cst db unsaid": cst("Rad. Efficiency [1] [Magnitude]", DB),
    "cst after total": cst("Tot. Efficiency [1] [Magnitude]", TOTAL) + cst("Rad. Efficiency [1] [Magnitude]", RATIO),
    "cst parts": cst("Rad. Efficiency [1] [Real]", RATIO) + cst("Rad. Efficiency [1] [Imaginary]", "800,0\n900,0\n"),
    "cst old": old_cst("Rad. Efficiency [1]/abs,dB", DB) + old_cst("Tot. Efficiency [1]/abs,dB", TOTAL),
    "cst short": old_cst("Rad. Effic. [1(1)]", RATIO),
    "hfss": '"Freq [MHz]","RadiationEfficiency []"\n' + RATIO,
    "hfss variables": "\"Freq [MHz]\",\"dB(RadiationEfficiency) [] - total='5mm' pct='3' Phi='0deg'\"\n" + DB,
    "hfss columns": '"w [mm]","Freq [GHz]","mag(RadiationEfficiency) []"\n2,0.8,0.25\n2,0.9,0.5\n2,1,0.8\n',
    "hfss db20": '"Freq [MHz]","dB20(RadiationEfficiency) []"\n800,-12.0412\n900,-6.0206\n1000,-1.9382\n',
    "feko": 'Efficiency [%] - dipole\n"Frequency[Hz]"\t"Power1"\n8.0E+008\t25\n9.0E+008\t50\n1.0E+009\t80\n',
    "chamber": "Frequency\tEfficiency\tEfficiency . dB\tGain . dB\n800MHz\t25%\t-6.0\t1\n900MHz\t50%\t-3.0\t2\n"
    "1GHz\t80%\t-1.0\t3\n",
    "across": "Test 7\nFrequency (MHz),800,900,1000\nTot. Rad. Pwr. (dBm),-6,-3,-1\nEfficiency (%),25,50,80\n"
    "Efficiency (dB),-6.02,-3.01,-0.97\nGain (dBi),1,2,3\n",
    "comment heading": "% Frequency in MHz, efficiency in dB\n" + DB.replace(",", " "),
    "units alone": "# MHz dB\n" + DB.replace(",", " "),
    "comments": "! Frequency unit: MHz\n! Radiation efficiency in percent\n" + PERCENT.replace(",", " "),
    "cells": "1 GHz 80 %\n800 MHz 25 %\n900 MHz 50 %\n",
    "units row": "Frequency,Efficiency\nMHz,%\n" + PERCENT,
    "half a units row": "Frequency (MHz),Efficiency\n,dB\n" + DB,
    "title": "Frequency response, sample 3\nSpec: efficiency over 20 %\nf (MHz),eta\n" + RATIO,
    "german": "Frequenz (GHz);Wirkungsgrad\n0,8;0,25\n0,9;0,5\n1;0,8\n",
    "beside total": "f (MHz),Total radiation efficiency (%),η_rad (%)\n" + BOTH,
    "beside hemisphere": "f (MHz),Upper Hem. Efficiency (%),Efficiency (%)\n" + BOTH,
    "beside plain": "f (MHz),Efficiency (%),RadEff (%)\n" + BOTH,
    "side by side": "f (MHz),Tot eff,f (GHz),Rad eff\n1,.1,.8,.25\n2,.1,.9,.5\n3,.1,1,.8\n",
    "under a summary": "Frequency (MHz),800,1000\nEfficiency (%),20,70\n\nf (MHz),Efficiency (%)\n" + PERCENT,
    "repeated": "f (MHz),Efficiency\n" + RATIO + RATIO + "Average,0.52\n",
}
BAD = [
    (RATIO, "line 1: the frequency has no unit"),
    ("Frequency,Efficiency\n" + RATIO, "line 2: the frequency has no unit"),
    ("f (MHz),Efficiency\n" + PERCENT, r"line 2: .*'25' has no unit.*\(%\)"),
    ("f (MHz),Efficiency\n" + DB, "line 2: .*has no unit"),
    ("f (MHz),Efficiency\n800,25%\n900,0.5\n", "line 3: .*has no unit"),
    ("f (MHz),Efficiency (dB)\n800,25%\n", "line 2: .*another unit"),
    ("f (MHz),Efficiency (dB)\n800,2.2\n", "line 2: .*negative"),
    ("f (MHz),Efficiency (dB)\n800,1e999\n", "line 2: .*over 100"),
    ("f (MHz),Efficiency (%)\n800,50\n900,103\n", "line 3: .*over 100"),
    ("f (MHz),Efficiency (%)\n800,50\n900,0\n", "line 3: .*not above zero"),
    ("f (MHz),Efficiency (%)\n800,50\n900,\n", "line 3: cannot read"),
    ("f (MHz),Efficiency (%)\n800,50\n900,nan\n", "line 3: cannot read"),
    ("f (MHz),Efficiency (%)\n800,50\n800,60\n", "line 3: 800 MHz is also on line 2"),
    ("f (MHz),Efficiency (%)\n-800,50\n", "line 2: the frequency is negative"),
    ("f (MHz);Efficiency (%)\n1,800;50\n", "line 2: .*decimals or thousands"),
    ("f (MHz),Efficiency (dB) (%)\n" + RATIO, "more than one unit"),
    ("f (MHz),Efficiency (%),Efficiency (%)\n" + BOTH, "line 1: .*differs"),
    ("f (MHz),Efficiency (%),Efficiency in hand (%)\n" + BOTH, "line 1: .*may or may not"),
    ("f (MHz),1-RadiationEfficiency\n" + RATIO, "may or may not"),
    ("Frequency (MHz),800,900,1000\nEfficiency (%),25,50\n", "line 2: .*2 values for 3"),
    (cst("Rad. Efficiency [1]", RATIO) + cst("Rad. Efficiency [2]", TOTAL), "line 8: .*one port and one run"),
    (cst("Tot. Efficiency [1]", TOTAL) + cst("Rad. Efficiency [1]", PERCENT), "line 10: .*has no unit"),
    ("# MHz S MA R 50\n800 0.5 10\n900 0.4 20\n", "efficiency"),
    ("x,gain\n800MHz,0.5\n", "no heading"),
    ("nothing here\n", "no heading"),
]


@pytest.fixture
def read(tmp_path):
    def from_text(text, encoding="utf-8", **stated):
        (tmp_path / "e.txt").write_text(text, encoding=encoding)
        return read_efficiency(tmp_path / "e.txt", Stated(**stated))

    return from_text


@pytest.mark.parametrize(
    ("given", "ratio"),
    [(0.6, 0.6), (1, 1), (np.float32(0.5), 0.5), ("0.6", 0.6), (" 60 %", 0.6), ("\u22123.0103 DB", 0.5), ("0dB", 1)],
)
def test_a_typed_efficiency(given, ratio):
    assert parse_efficiency(given) == pytest.approx(ratio)


@pytest.mark.parametrize("given", ["eff.csv", "60.csv", "60%.txt", "", Path("0.6")])
def test_a_files_name_is_no_number(given):
    assert parse_efficiency(given) is None


@pytest.mark.parametrize(
    "given", [60, -2.2, 0, np.nan, True, np.True_, None, 1j, "60", "-2.2", "120%", "2.2dB", "nan", "0,6", "9e99dB"]
)
def test_an_ambiguous_or_impossible_number_is_refused(given):
    with pytest.raises(InputError, match="60%"):
        parse_efficiency(given)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("name", GOOD)
def test_exports(name, encoding, read):
    frequency, ratio, kind, _ = read(GOOD[name], encoding)
    assert kind in ("radiation", "plain")
    assert frequency.tolist() == HERTZ
    assert ratio == pytest.approx(RATIOS, rel=1e-5)


@pytest.mark.parametrize(("text", "message"), BAD)
def test_refusals_name_the_cause(text, message, read):
    with pytest.raises(InputError, match=rf"e\.txt.*{message}"):
        read(text)


@pytest.mark.parametrize(
    "name", ["Total Efficiency", "TotEff", "SystemEfficiency []", "eta_tot", "Realized eff.", "Eff. incl. mismatch"]
)
def test_the_names_of_a_total_efficiency(name, read):
    curve = read(f"f (MHz),{name}\n{RATIO}")
    assert (curve.kind, curve.ratio.tolist()) == ("total", RATIOS)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Total efficiency\nf (MHz),Efficiency\n" + RATIO, "total"),
        ("Total efficiency\n800MHz,0.25\n", "total"),
        (",Total\nf (MHz),Efficiency\n" + RATIO, "total"),
        ("Total,Frequency (MHz),800,900\n,Efficiency (%),25,50\n", "total"),
        (cst("Tot. Efficiency [1] (Real Part)", RATIO), "total"),
        (old_cst("System Tot. Efficiency [AC1]/abs,dB", DB), "total"),
        ("f (MHz),Total efficiency (dB),Efficiency (%)\n800,-6.02,25\n", "total"),
        ("f (MHz),Total efficiency (%),Efficiency (%)\n" + BOTH, "radiation"),
        ("Radiation efficiency\nf (MHz),Efficiency\n" + RATIO, "radiation"),
        ("f (MHz),S11 (dB),Radiation efficiency\n800,-3,0.25\n", "radiation"),
        ("f (MHz),S11 (dB),Efficiency\n800,-3,0.25\n", "beside S11"),
        (cst("S1,1 [Magnitude]", TOTAL) + cst("Efficiency [1]", RATIO), "beside S11"),
        ("f (MHz),S21 (dB),Efficiency\n800,-3,0.25\n", "plain"),
        ("f (MHz),Efficiency\n" + RATIO, "plain"),
    ],
)
def test_which_efficiency_a_file_holds(text, kind, read):
    curve = read(text)
    assert (curve.kind, curve.ratio[0]) == (kind, pytest.approx(0.25, rel=1e-5))


@pytest.mark.parametrize(
    ("headings", "cells", "unreflected"),
    [
        ("S11", "-6.0206", 0.75),
        ("dB(S(2 2))", "-6.0206", 0.75),
        ("Return loss (dB)", "6.0206", 0.75),
        ("VSWR", "3", 0.75),
        ("|S11|", "0.5", 0.75),
        ("S11 real,S11 imag", "0.3,-0.4", 0.75),
        ("S11 real", "-0.3", None),
        ("S11", "0.5", None),
        ("S11 (dB)", "n/a", None),
        ("S11 (dB),S22 (dB)", "-6,-3", None),
    ],
)
def test_the_reflection_beside_an_efficiency(headings, cells, unreflected, read):
    curve = read(f"f (MHz),{headings},Efficiency\n800,{cells},0.25\n")
    assert curve.kind == "beside S11"
    assert curve.unreflected == (unreflected and pytest.approx([unreflected], rel=1e-5))


@pytest.mark.parametrize(
    ("text", "stated"),
    [
        (PERCENT, {"unit": "%", "frequency_unit": "mhz"}),
        ("Frequency,Efficiency\n" + DB, {"unit": "db", "frequency_unit": "mhz"}),
        ("f (GHz),Efficiency (%)\n" + RATIO, {"unit": "ratio", "frequency_unit": "mhz"}),
        ("f (MHz),Radiation efficiency (%),Total efficiency (%)\n" + BOTH, {"kind": "total"}),
        ("f (MHz),Efficiency in hand\n" + RATIO, {"kind": "total"}),
        ("f (MHz),System efficiency\n" + RATIO, {"kind": "radiation"}),
    ],
)
def test_what_the_user_states_holds(text, stated, read):
    curve = read(text, **stated)
    assert (curve.frequency.tolist(), curve.kind) == (HERTZ, stated.get("kind", "plain"))
    assert curve.ratio == pytest.approx(RATIOS, rel=1e-5)


def test_a_stated_unit_does_not_overrule_that_of_a_cell(read):
    for stated in ({"unit": "db"}, {"frequency_unit": "ghz"}):
        with pytest.raises(InputError, match="another unit"):
            read(GOOD["cells"], **stated)


@pytest.mark.parametrize(
    "name",
    [
        "S11 (dB)",
        "Gain (dB)",
        "Magnitude",
        "Refl. coefficient",
        "Mismatch efficiency",
        "Eff. area",
        "Rad. eff. (dBm)",
        "Theta",
    ],
)
def test_another_quantity_is_refused(name, read):
    with pytest.raises(InputError, match="line 2"):
        read(f"Efficiency test\nf (MHz),{name}\n{RATIO}")


@pytest.mark.parametrize(("unit", "cell"), [("", "1.02"), ("%", "101.5"), ("dB", "0.05")])
def test_a_slight_overshoot_is_clipped(unit, cell, read):
    with pytest.warns(SrftWarning, match="line 2: .*taken as 1"):
        assert read(f"f (MHz),Efficiency [{unit}]\n800,{cell}\n")[1].tolist() == [1]


def test_ratios_under_a_per_cent_heading_are_taken_as_stated(read):
    with pytest.warns(SrftWarning, match="at most 0.8 %"):
        assert read("f (MHz),Efficiency (%)\n" + RATIO)[1] == pytest.approx(np.array(RATIOS) / 100)


def test_random_tables_give_back_their_values(read):
    rng = random.Random(1)
    for _ in range(300):
        megahertz = rng.sample(range(100, 6000), rng.randint(1, 8))
        ratios = [rng.uniform(0.02, 1) for _ in megahertz]
        hertz_unit, scale = rng.choice([("Hz", 1e6), ("kHz", 1e3), ("MHz", 1), ("GHz", 1e-3)])
        unit, write = rng.choice([("-", float), ("%", lambda x: 100 * x), ("dB", lambda x: 10 * np.log10(x))])
        name = rng.choice(["Efficiency", "Rad.Eff", "RadiationEfficiency", "eta"])
        rows = [[f"{f * scale:.4f}", f"{write(x):.8f}"] for f, x in zip(megahertz, ratios, strict=True)]
        if (place := rng.randrange(3)) == 0:
            head = [[f"Freq[{hertz_unit}]", f"{name}[{unit}]"]]
        elif place == 1:
            head = [["Freq", name], [hertz_unit, unit]]
        else:
            head = [["Freq", name]]
            rows = [[f"{f} {hertz_unit}", x if unit == "-" else f"{x} {unit}"] for f, x in rows]
        delimiter, order = rng.choice(",;\t "), rng.choice([1, -1])
        mark = rng.choice(".,") if delimiter in ";\t" else "."
        table = head + [[cell.replace(".", mark) for cell in row] for row in rows]
        text = "\n".join(delimiter.join(row[::order]) for row in table)
        frequency, ratio, *_ = read(text)
        assert frequency.tolist() == [f * 1e6 for f in sorted(megahertz)], text
        assert ratio == pytest.approx(np.array(ratios)[np.argsort(megahertz)]), text


def damaged(rng):
    text = rng.choice(list(GOOD.values()))
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(text) + 1)
        piece = rng.choice([*'\n\t ,;"%#-.0e([=\0η', "", "dB", "1e999", "MHz", text[rng.randrange(at + 1) : at]])
        text = text[:at] + piece + text[at + rng.choice([0, 0, 1, 5, 40]) :]
    return text


def test_damaged_files_are_read_or_refused(read):
    rng = random.Random(2)
    for _ in range(1000):
        text = damaged(rng)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SrftWarning)
            try:
                frequency, ratio, *_ = read(text)
            except InputError:
                continue
        assert len(frequency) == len(ratio) > 0, text
        assert (np.diff(frequency) > 0).all(), text
        assert ((ratio > 0) & (ratio <= 1)).all(), text
