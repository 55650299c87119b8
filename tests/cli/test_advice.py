"""Each refusal of a reader is followed as a user would follow it, until the load has its right value."""

import json
import re
import shlex
from typing import NamedTuple

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from srft.cli._main import app
from tests.support.paths import FIXTURES

HZ = np.array([800e6, 850e6, 900e6, 950e6, 1000e6])
MHZ = HZ / 1e6
Z = np.array([20 - 35j, 27.5 - 18.25j, 36 + 4.5j, 48.5 + 22j, 61 + 44.5j])
S, S75 = (Z - 50) / (Z + 50), (Z - 75) / (Z + 75)
DB, DEGREES = 20 * np.log10(abs(S)), np.angle(S, deg=True)
ZEROS = np.zeros(5)
BAND = "--band=850-950MHz"


def table(heading, *columns, between=","):
    rows = (between.join(f"{v:.10g}" for v in row) + "\n" for row in zip(*columns, strict=True))
    return (heading and heading + "\n") + "".join(rows)


def touchstone(heading, *columns):
    return table(heading, *columns, between=" ")


def sample(name):
    return (FIXTURES / name).read_text()


def listed(values, layout="{0.real:.10g},{0.imag:.10g}\n"):
    return "".join(map(layout.format, values))


CSV = table("MHz,R,X", MHZ, Z.real, Z.imag)
S1P = touchstone("# MHz S RI R 50", MHZ, S.real, S.imag)
VERSION_2 = "[Version] 2.0\n" + S1P.replace("R 50\n", "R 50\n[Number of Ports] 1\n[Number of Frequencies] 5\n")
S2P = touchstone("# MHz S RI R 50", MHZ, S.imag, *[ZEROS] * 5, S.real, S.imag)
FREQUENCY_LIST = "VAR_LIST_BEGIN\n" + listed(HZ, "{}\n") + "VAR_LIST_END\n"
CITIFILE = f"CITIFILE A.01.00\nVAR FREQ MAG 5\nDATA S RI\n{FREQUENCY_LIST}BEGIN\n{listed(S)}END\n"
MDIF = touchstone("BEGIN ACDATA\n# MHz S RI R 50\n%F n11x n11y", MHZ, S.real, S.imag) + "END\n"
QUCS = (
    f"<Qucs Dataset 0.0.19>\n<indep frequency 5>\n{listed(HZ, '{}' + chr(10))}</indep>\n<dep S[1,1] frequency>\n"
    + "".join(f"{v.real:e}{'-+'[int(v.imag >= 0)]}j{abs(v.imag):e}\n" for v in S)
    + "</dep>\n"
)
LTSPICE = "Freq.\tZin(v1)\n" + "".join(f"{f:e}\t{z.real:e},{z.imag:e}\n" for f, z in zip(HZ, Z, strict=True))
ANTSCOPE = json.dumps({"Measurements": [{"fq": f, "r": z.real, "x": z.imag} for f, z in zip(MHZ, Z, strict=True)]})
MAGNITUDE, PHASE = sample("faults/cst_pair_magnitude.txt"), sample("faults/cst_pair_phase.txt")
TWO_BLOCKS = "VAR C = 1\n" + MDIF.replace("-0.", "0.") + "VAR C = 2\n" + MDIF
SIGLENT = "Meas Type,S11\nFormat,{}\nTrace Data\nFrequency,Formatted Data"
UNNAMED_ANRITSU = sample("instruments/anritsu_flag_75ohm.csv").replace("S11.", "A.")
ANRITSU_NAMES = ", S11 re, S11 im, , , Frequency, , , , , ,"


class Case(NamedTuple):
    text: str
    knows: dict | None = None  # what only the user can supply: for N, OHMS, NAMES, or the other half of the data
    edit: tuple | None = None  # the words of the advice, and the file as it is after doing that by hand
    name: str = "load.csv"
    options: dict | None = None  # that the user gave at first


def by_hand(text, advice, mended, name="load.csv"):
    return Case(text, edit=(advice, mended), name=name)


def damaged(sound, old, new, advice, name="load.txt"):
    assert old in sound
    return by_hand(sound.replace(old, new, 1), advice, sound, name)


CASES = {
    # The advice has an option, a line or a name in it, and is followed to the letter.
    "no heading": Case(sample("refuse/no-header.csv"), {"NAMES": "Frequency (MHz), R (ohm), X (ohm)"}),
    "no unit": Case(CSV.replace("MHz", "Frequency")),
    "no unit, hertz": Case(table("Frequency,Notes,R,X", HZ, ZEROS, Z.real, Z.imag)),
    "no unit, Ls": Case(table("Frequency,Ls (H),Rs", HZ, Z.imag / (2 * np.pi * HZ), Z.real)),
    "unnamed reflection": Case(table("MHz,Real,Imag", MHZ, S.real, S.imag)),
    "unnamed ohms": Case(table("MHz,Real,Imag", MHZ, Z.real, Z.imag)),
    "unnamed dB, no unit": Case(table("Freq,Magnitude (dB),Phase (deg)", HZ, DB, DEGREES)),
    "unnamed size": Case(table("MHz,Magnitude,Phase", MHZ, abs(S), DEGREES)),
    "unnamed size in ohms": Case(table("MHz,Magnitude,Phase", MHZ, abs(Z), np.angle(Z))),
    "bare S11": Case(table("MHz,S11,Phase (deg)", MHZ, DB, DEGREES)),
    "bare return loss": Case(table("MHz,S11,Phase (deg)", MHZ, -DB, DEGREES)),
    "radians": Case(table("MHz,mag(S(1,1)),ang(S(1,1))", MHZ, abs(S), np.angle(S))),
    "dB as magnitude": Case(table("MHz,S11 mag,S11 deg", MHZ, DB, DEGREES)),
    "twins": Case(table("MHz,R,X,R,X", MHZ, Z.real, Z.imag, DB, DB)),
    "disagreement": Case(table("MHz,R,X,S11 re,S11 im", MHZ, Z.real, Z.imag, S.imag, S.real)),
    "unknown headings": Case(CSV.replace("R,X", "A,B2"), {"NAMES": "MHz, R, X"}),
    "no pair": Case(CSV.replace("R,X", "R,S11 dB"), {"NAMES": "MHz, R, X"}),
    "no frequency named": Case(CSV, {"NAMES": "MHz, R, X"}, options={"columns": "A, R, X"}),
    "too few names": Case(f"{MAGNITUDE}{PHASE}", {"NAMES": "MHz, S11 dB, S11 deg"}, options={"columns": "MHz, R"}),
    "labelled rows": Case(UNNAMED_ANRITSU, {"NAMES": ANRITSU_NAMES}),
    "unknown format": Case(
        table(SIGLENT.format("New"), HZ, DB) + table(SIGLENT.format("Newer"), HZ, DEGREES),
        {"NAMES": "Hz, S11 dB, S11 deg"},
    ),
    "LTspice trace": Case(LTSPICE.replace("Zin(v1)", "V(a)")),
    "ohms in the title": Case(table("75 ohm bridge\nMHz,ReS11,ImS11", MHZ, S75.real, S75.imag), {"OHMS": "75"}),
    "two references": Case(
        table("MHz,ReS11,ImS11,Z0,Zref", MHZ, S75.real, S75.imag, ZEROS + 75, ZEROS + 50), {"OHMS": "75"}
    ),
    "two reflections": Case(table("MHz,ReS11,ImS11,ReS22,ImS22", MHZ, ZEROS, ZEROS, S.real, S.imag), {"N": "2"}),
    "no such port": Case(S2P, {"N": "2"}, name="load.s2p", options={"port": 3}),
    "a two-port": Case(S2P, {"N": "2"}, name="load.s2p"),
    "no such block": Case(TWO_BLOCKS, {"N": "2"}, options={"block": 3}),
    "one block": Case(S1P, options={"block": 2}),
    "Touchstone with columns": Case(S1P, options={"columns": "MHz, R, X"}),
    "Touchstone with z0": Case(S1P, options={"z0": 75}),
    "CITIfile with columns": Case(CITIFILE, options={"columns": "MHz, R, X"}),
    "MDIF with z0": Case(MDIF, options={"z0": 75}),
    "no option line": Case(sample("refuse/hz-without-options.s1p"), name="load.s1p"),
    "no option line, dB": Case(touchstone("", HZ / 1e9, DB, DEGREES), name="load.s1p"),
    "no option line, MA": Case(touchstone("", MHZ, abs(S), DEGREES), name="load.s1p"),
    "option line in a comment": Case("!" + S1P, name="load.s1p"),
    "no version": Case(VERSION_2.partition("\n")[2], name="load.s1p"),
    "one-port named .s2p": Case(S1P, name="load.s2p"),
    "one path named .s2p": Case(touchstone("# MHz S RI", MHZ, S.real, S.imag, DB, DB), name="load.s2p"),
    "two-port named .s1p": Case(S2P, {"N": "2"}, name="load.s1p"),
    "magnitude alone": Case(MAGNITUDE, {"half": PHASE}),
    "phase alone": Case(PHASE, {"half": MAGNITUDE}),
    "real part alone": Case(table("MHz,R", MHZ, Z.real), {"half": table("MHz,X", MHZ, Z.imag)}),
    "half without a unit": Case(table("MHz,S11 dB", MHZ, DB), {"half": table("Frequency,S11 deg", HZ, DEGREES)}),
    "zeros for a phase": Case(
        table("Frequency,Formatted Data,Formatted Data", HZ, DB, ZEROS), {"half": PHASE, "NAMES": "Hz, S11 dB,"}
    ),
    # The advice is to change the file, or to make it again.
    "empty": by_hand("", "Supply a Touchstone file", S1P),
    "web page": by_hand(sample("refuse/web-page.s1p"), "or a table saved as CSV", CSV),
    "binary": by_hand("a\0b" * 9, "Supply a Touchstone file", S1P),
    "prose": by_hand("Dear all\n", "table of numbers with a heading like", CSV),
    "netlist": by_hand(".subckt a 1 2\n", "Supply a Touchstone file", S1P),
    "transmission": by_hand(table("MHz,S21 dB,S21 deg", MHZ, DB, DEGREES), "Export S11", S1P),
    "load pull": by_hand(table("MHz,R,X,PAE (%)", [800, 800], [9, 20], [0, 0], [1, 2]), "Keep only the row", CSV),
    "complex reference": by_hand(table("MHz,ReS11,ImS11,re(Z0),im(Z0)", MHZ, *[abs(S)] * 4), "Export Z", CSV),
    "no rows": by_hand("# MHz S RI\n", "Export it again", S1P),
    "commas twice": by_hand(CSV.replace(".", ","), "semicolons", CSV.replace(",", ";").replace(".", ",")),
    "thousands": by_hand("MHz;R;X\n1,000;61;44\n", "without a thousands mark", CSV.replace(",", ";")),
    "two marks": damaged(CSV.replace(",", ";"), "27.5", "27,5", "one mark throughout"),
    "bad cell": damaged(CSV, "27.5", "x", "line 3: .*Correct"),
    "bad frequency": damaged(CSV, "850", "850x", "line 3: .*Correct"),
    "spreadsheet error": damaged(CSV, "850", "#REF!", "line 3: .*Correct"),
    "no frequency": damaged(CSV, "850", "", "line 3: .*Complete"),
    "broken table": damaged(CSV, "850", "again\n850", "line 3: .*Keep one table"),
    "same frequency": damaged(CSV, "850", "800", "line 3: .*Keep one sweep"),
    "negative frequency": damaged(CSV, "850", "-850", "line 3: .*Check its unit"),
    "huge value": damaged(CSV, "850", "820,1e200,0\n850", "line 3: .*Remove the row"),
    "cut off": by_hand(sample("refuse/cut-off.s1p"), "line 6: .*complete", S1P, "load.s1p"),
    "not a number": damaged(S1P, "850", "note\n850", "line 3: .*Correct it"),
    "bad option": damaged(S1P, "RI", "XY", "It should read like '# MHz S RI R 50'", "load.s1p"),
    "two option lines": damaged(S1P, "850", "# GHz\n850", "Keep the one that is right"),
    "no unit in the option line": damaged(touchstone("# Hz S RI", HZ, S.real, S.imag), "Hz ", "", "If it is Hz, put"),
    "H of a one-port": damaged(S1P, " S ", " H ", "Correct the option line"),
    "no reference": damaged(S1P, "R 50", "R 0", "Export with a 50 ohm reference"),
    "two references for a port": damaged(S1P, "R 50", "R 50 75", "Give one for each"),
    "port impedance": damaged(S1P, "850", "! Port Impedance 50 0\n850", "renormalized to 50 ohm"),
    "wrong count": damaged(VERSION_2, "ies] 5", "ies] 6", "correct that number"),
    "wrong ports": damaged(VERSION_2, "Ports] 1", "Ports] 2", r"Correct \[Number of Ports\]"),
    "no count": damaged(VERSION_2, "Ports] 1", "Ports] x", "needs a whole number"),
    "unknown keyword": damaged(VERSION_2, "[Number of P", "[New]\n[Number of P", "Export plain Touchstone"),
    "unknown version": damaged(VERSION_2, "2.0", "9.0", "must be one of"),
    "CITIfile without END": by_hand(CITIFILE[:-4], "export it again", CITIFILE),
    "CITIfile without frequencies": damaged(CITIFILE, FREQUENCY_LIST, "", "Save it with its frequency list"),
    "CITIfile with a stray line": damaged(CITIFILE, "DATA", "oops\nDATA", "line 3: .*remove it"),
    "CITIfile in dB": damaged(CITIFILE, "S RI", "S DB", "Export S-parameters as complex numbers"),
    "MDIF without END": by_hand(MDIF[:-4], "export it again", MDIF),
    "MDIF without options": damaged(MDIF, "# MHz S RI R 50\n", "", "Put one like '# MHz S RI R 50' after BEGIN"),
    "MDIF of Z": by_hand(
        touchstone("BEGIN ACDATA\n# MHz Z RI R 50\n%F n11x n11y", MHZ, Z.real, Z.imag) + "END\n",
        "write 'R 1' in the option line",
        touchstone("BEGIN ACDATA\n# MHz Z RI R 1\n%F n11x n11y", MHZ, Z.real, Z.imag) + "END\n",
    ),
    "Qucs cut off": by_hand(QUCS[:-7], "run the simulation again", QUCS),
    "Qucs with a bad number": damaged(QUCS, "e-01", "x", "Correct it"),
    "LTspice with a bad cell": damaged(LTSPICE, "2.750000e+01", "x", "line 3: .*Correct"),
    "AntScope cut off": by_hand(ANTSCOPE[:-9], "Save it again", ANTSCOPE),
    "AntScope without x": damaged(ANTSCOPE, '"x"', '"y"', "Save it again"),
    "CST from two runs": damaged(MAGNITUDE + PHASE, "850", "860", "Export both from one run"),
}


class User:
    """Does what a refusal says, and knows no more than the case does."""

    def __init__(self, case, folder):
        self.case = case
        self.path = folder / case.name
        self.path.write_text(case.text)
        self.name = str(self.path)
        self.options = dict(case.options or {})
        self.heard = []

    def follow(self, refusal):
        assert self.path.stem in refusal or "half.txt" in refusal
        assert refusal not in self.heard, "the advice leads in a circle"
        self.heard.append(refusal)
        knows = self.case.knows or {}
        if self.case.edit:
            assert re.search(self.case.edit[0], refusal)
            self.path.write_text(self.case.edit[1])
        elif found := re.search(r'with the file name "(.*)"\.$', refusal):
            self.name = re.sub(r"(?<==)(NAMES|N|OHMS)\b", lambda word: knows[word[0]], found[1])
        elif found := re.search(r'with srft\.read_network\(path, (\w+)="?(.*?)"?\) \(--[\w-]+\)\.$', refusal):
            self.set(found[1], knows.get(found[2], found[2]))
        elif found := re.search(r"with --(?:table-)?(\w+) (.*)\.$", refusal):
            (value,) = shlex.split(found[2])
            self.set(found[1], knows.get(value, value))
        elif re.search(r"Leave .* out\.$", refusal):
            self.options.clear()
        elif found := re.search(r"[Pp]ut '(.*)' (above the data|at the top)\.$", refusal):
            self.path.write_text(f"{found[1]}\n{self.path.read_text()}")
        elif found := re.search(r"End its name in (\.\w+)\.$", refusal):
            self.path = self.path.rename(self.path.with_suffix(found[1]))
            self.name = str(self.path)
        else:
            assert "join the two names with a plus" in refusal
            self.path.with_name("half.txt").write_text(knows["half"])
            self.name += f"+{self.path.with_name('half.txt')}"

    def set(self, keyword, value):
        self.options[keyword] = value if keyword == "columns" else int(value)

    def flags(self):
        return [f"--{keyword.replace('z0', 'table-z0')}={value}" for keyword, value in self.options.items()]

    def run(self, cli, arguments):
        """Give the command's JSON, once it no longer refuses the file that stands for {}."""
        flags = {flag for parameter in app.commands[arguments[0]].params for flag in parameter.opts}
        while True:
            run = cli(*(word.replace("{}", self.name) for word in arguments), *self.flags(), "--json")
            if run.code != 2:
                return json.loads(run.out)
            assert set(re.findall(r"--[a-z][\w-]*", run.err)) <= flags
            assert "read_network" not in run.err
            self.follow(run.err.strip())


@pytest.mark.parametrize("name", CASES)
def test_in_python(name, tmp_path):
    user = User(CASES[name], tmp_path)
    while True:
        try:
            load = srft.read_network(user.name, **user.options) if user.options else user.name
            seen = srft.analyze([], load, "800-1000MHz").matched
            break
        except srft.InputError as error:
            user.follow(str(error))
    assert user.heard
    assert_allclose(seen.f, HZ)
    assert_allclose(seen.z[:, 0, 0], Z, atol=1e-3)


@pytest.fixture(scope="module")
def design(tmp_path_factory):
    path = tmp_path_factory.mktemp("design") / "design.json"
    srft.analyze([srft.Lumped("L", "series", 2e-9)], FIXTURES / "same" / "clean.s1p", "800-1000MHz").save(path)
    return path


@pytest.mark.parametrize("name", CASES)
def test_through_the_command(name, tmp_path, cli, design):
    user = User(CASES[name], tmp_path)
    user.run(cli, ["analyze", str(design), "{}", f"--matched={tmp_path / 'matched.s1p'}"])
    assert user.heard
    assert_allclose(srft.read_network(tmp_path / "matched.s1p").z[:, 0, 0], Z + 2j * np.pi * HZ * 2e-9, atol=1e-3)


CLEAN = str(FIXTURES / "same" / "clean.s1p")
DEVICE = table(
    "MHz,ReS11,ImS11,ReS21,ImS21,ReS12,ImS12,ReS22,ImS22", MHZ, S.real, S.imag, ZEROS + 3, *[ZEROS + 0.01] * 5
)
CABLE = table(
    "MHz,ReS11,ImS11,ReS21,ImS21,ReS12,ImS12,ReS22,ImS22", MHZ, ZEROS, ZEROS, *[S.real, S.imag] * 2, ZEROS, ZEROS
)
ONE_PART = (BAND, "--elements=1")
PLACES = {
    "load": ("match", "{}", *ONE_PART),
    "a state beside Touchstone": ("match", CLEAN, "{}", *ONE_PART),
    "source": ("match", "50", "--source={}", *ONE_PART),
    "source and load": ("match", "{}", "--source={}", *ONE_PART),
    "load pull": ("match", "50", "--load-pull={}", *ONE_PART),
    "retune": ("retune", "series L 1nH", "{}", BAND),
    "multiport": ("multiport", "{}", "--band=1:850-950MHz", "--elements=1"),
    "tunable": ("tunable", "{}", "--state=800-820MHz", "--state=980-1000MHz", "--elements=1"),
    "amplifier's load": ("amplifier", "DEVICE", "--load={}", *ONE_PART),
}


@pytest.mark.parametrize("place", PLACES)
def test_wherever_a_command_takes_a_load(place, tmp_path, cli):
    (tmp_path / "device.csv").write_text(DEVICE)
    arguments = [str(tmp_path / "device.csv") if word == "DEVICE" else word for word in PLACES[place]]
    expected = User(Case(CSV), tmp_path).run(cli, arguments)["worst_gain_db"]
    for name in ("no unit", "two reflections", "magnitude alone"):
        found = User(CASES[name], tmp_path).run(cli, arguments)["worst_gain_db"]
        assert found == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("text", "arguments"),
    [(DEVICE, ("amplifier", "{}", *ONE_PART)), (CABLE, ("match", CLEAN, "--feed={}", *ONE_PART))],
    ids=["device", "feed"],
)
def test_wherever_a_command_takes_a_two_port(text, arguments, tmp_path, cli):
    expected = User(Case(text), tmp_path).run(cli, arguments)["worst_gain_db"]
    user = User(Case(text.replace("MHz", "Frequency")), tmp_path)
    assert user.run(cli, arguments)["worst_gain_db"] == pytest.approx(expected)
    assert len(user.heard) == 1


def test_a_source_with_several_blocks(tmp_path, cli):
    user = User(Case(TWO_BLOCKS, {"N": "2"}), tmp_path)
    found = user.run(cli, PLACES["source"])["worst_gain_db"]
    assert "2 blocks" in user.heard[0]
    assert found == pytest.approx(srft.match(50, "850-950MHz", 1, source=CLEAN).worst_gain_db)
