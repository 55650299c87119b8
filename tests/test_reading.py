import pickle
import random
import re
from pathlib import Path

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose, assert_array_equal
from reference import FET
from sweep_files import SWEEPS

import srft
from srft.io import _text
from srft.io.reading import _sweep

FIXTURES = Path(__file__).parent / "fixtures"
FREQUENCY = np.array([800e6, 850e6, 900e6, 950e6, 1000e6])
Z = np.array([20 - 35j, 27.5 - 18.25j, 36 + 4.5j, 48.5 + 22j, 61 + 44.5j])
S = (Z - 50) / (Z + 50)
S75 = (Z - 75) / (Z + 75)
DB, DEGREES = 20 * np.log10(abs(S)), np.angle(S, deg=True)
TWO_PORT = np.array([[30 + 5j, 8 - 2j], [120 + 40j, 70 - 20j]])  # ohms


@pytest.fixture
def read(tmp_path):
    def read(content, name="load.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return srft.read_network(tmp_path / name, **options)

    return read


def table(heading, *columns, between=","):
    return heading + "\n" + "".join(between.join(f"{v:.12g}" for v in row) + "\n" for row in zip(*columns, strict=True))


def pairs(values):
    return " ".join(f"{v.real:.15g} {v.imag:.15g}" for v in np.ravel(values))


def assert_is_the_load(network):
    assert_array_equal(network.f, FREQUENCY)
    assert_allclose(network.z[:, 0, 0], Z, atol=1e-5)


@pytest.mark.parametrize("path", sorted((FIXTURES / "same").iterdir()), ids=lambda path: path.name)
def test_one_load_saved_in_many_ways(path):
    assert_is_the_load(srft.read_network(path))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("cut-off.s1p", "line 6: .*cut off"),
        ("empty.s1p", "empty. Supply"),
        ("hz-without-options.s1p", "line 1: the option line is missing.*# Hz S RI R 50"),
        ("magnitude-only.csv", "no phase.*Export S11 with its phase"),
        ("no-header.csv", "line 1: no heading.*columns="),
        ("web-page.s1p", "web page"),
    ],
)
def test_refusals_name_the_file_the_cause_and_the_way_out(name, words):
    with pytest.raises(srft.InputError, match=f"{re.escape(name)}.*{words}"):
        srft.read_network(FIXTURES / "refuse" / name)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickle_is_refused_unopened(read, tmp_path, protocol):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "sprung"), "w")

    with pytest.raises(srft.InputError, match="pickle"):
        read(pickle.dumps(Trap(), protocol), "antenna.s1p")
    assert not (tmp_path / "sprung").exists()


@pytest.mark.parametrize(
    "text",
    [
        table("X (Ω),Frequency (kHz),notes,R (Ω),", Z.imag, FREQUENCY / 1e3, Z.real * 0, Z.real),
        table("Freq(MHz)\tSWR\tRs\tXs\t|Z|\tPhase", FREQUENCY / 1e6, abs(S), Z.real, Z.imag, abs(Z), DB, between="\t"),
        table('"Freq [GHz]","re(S(1,1)) []","im(S(1,1)) []"', FREQUENCY / 1e9, S.real, S.imag),
        table("Freq [GHz],dB(St(Feed_T1,Feed_T1)),ang_deg(St(Feed_T1,Feed_T1))", FREQUENCY / 1e9, DB, DEGREES),
        table(
            "# run 7\n#\n#Frequency / GHz  S1,1/abs  S1,1/arg,degrees\n#---",
            FREQUENCY / 1e9,
            abs(S),
            DEGREES,
            between="  ",
        ),
        table("freq[Hz];re:Trc1_S11;im:Trc1_S11;", FREQUENCY, S.real, S.imag, between=";"),
        table("f_MHz,|Z| (kohm),Z angle (rad)", FREQUENCY / 1e6, abs(Z) / 1e3, np.angle(Z)),
        table("Frequency (Hz),Return Loss (dB),Phase (deg)", FREQUENCY, -DB, DEGREES),
        table("Frequency (Hz),Return Loss (dB),Phase (deg)", FREQUENCY, DB, DEGREES),
        table("Frequency (Hz),VSWR,Phase", FREQUENCY, (1 + abs(S)) / (1 - abs(S)), DEGREES),
        table("Frequency,G,B\nMHz,mS,mS", FREQUENCY / 1e6, 1e3 * (1 / Z).real, 1e3 * (1 / Z).imag),
        table("Freq (MHz) R (ohm) X (ohm)", FREQUENCY / 1e6, Z.real, Z.imag, between=" "),
        table("Z0 = 75 ohm\nMHz,ReS11,ImS11", FREQUENCY / 1e6, S75.real, S75.imag),
        table("Z0 = 5.000000E+01\nMHz,ReS11,ImS11", FREQUENCY / 1e6, S.real, S.imag),
        table(
            "MHz,S11 [Re],S11 [Im],Ref.Imp. [Re],Ref.Imp. [Im]", FREQUENCY / 1e6, S75.real, S75.imag, [75] * 5, [0] * 5
        ),
        table("Normalized to 75 ohm\nMHz,ReS11,ImS11", FREQUENCY / 1e6, S75.real, S75.imag),
        table("Hz,Return Loss(dB),Phase(deg),Rs,Xs", FREQUENCY, DB, DEGREES, Z.real, abs(Z.imag)),
        table("freq[Hz];re:Trc1_Z<-S11;im:Trc1_Z<-S11", FREQUENCY, Z.real, Z.imag, between=";"),
        table("Hz,re(Y(1,1)) [mSie],im(Y(1,1)) [mSie]", FREQUENCY, 1e3 * (1 / Z).real, 1e3 * (1 / Z).imag),
        table("! DATA Freq,S11 Real,S11 Imag\n! FREQ UNIT Hz\nBEGIN", FREQUENCY, S.real, S.imag),
        table("Fréquence (MHz);Résistance (Ohm);Réactance (Ohm)", FREQUENCY / 1e6, Z.real, Z.imag, between=";"),
        table("MHz,S21 dB,S21 deg,S11 dB,S11 deg", FREQUENCY / 1e6, -DB, DB, DB, DEGREES),
        "Frequency,Z (ohm)\n"
        + "".join(f"{f / 1e6:g} MHz,{z.real}{z.imag:+}i\n" for f, z in zip(FREQUENCY, Z, strict=True)),
        table("Frequency (Hz);R;X", FREQUENCY, Z.real, Z.imag, between=";")
        .replace(".", ",")
        .replace("000000;", ".000.000;")
        .replace("1000.", "1.000."),
    ],
    ids=lambda text: text.split("\n")[0][:40],
)
def test_tables_are_read_by_their_headings(read, text):
    assert_is_the_load(read(text))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Frequency,R,X\n800,20,-35\n", "line 1: the frequency column has no unit"),
        ("MHz,Real,Imag\n800,0.2,-0.3\n", "reflections or impedances"),
        ("MHz,S11 mag,S11 phase\n800,0.2,-0.3\n", "degrees or in radians"),
        ("MHz,S11 mag,S11 deg\n800,-7,30\n", "in dB, say so"),
        ("MHz,R,|X|\n800,20,35\n", "signed X"),
        ("MHz,Re(Z),-Im(Z)\n800,20,35\n", "'-Im.Z.', which cannot be used"),
        ("MHz,|S11|^2,Phase (deg)\n800,0.2,35\n", "cannot be used"),
        ("MHz,mag(S11) [mU],Phase (deg)\n800,500,35\n", "cannot be used"),
        ("MHz,|Z| (dBOhm),Phase (deg)\n800,40,35\n", "cannot be used"),
        ("MHz,re(S(P2,P1)),im(S(P2,P1))\n800,0.1,0.2\n", "cannot be used"),
        ("MHz,re(Gamma(1)),im(Gamma(1))\n800,0.1,0.2\n", "cannot be used"),
        ("With the 75 ohm bridge\nMHz,ReS11,ImS11\n800,0,0\n", "line 1: the title mentions '75 ohm'"),
        ("MHz,S11 re (ref=75),S11 im (ref=75)\n800,0,0\n", "cannot be used"),
        ("MHz,R,X,R,X\n800,20,35,21,36\n", "mean the same"),
        ("MHz;R;X\n1,800;20;35\n", "line 2: .*decimals or thousands"),
        ("MHz;R;X\n800;20,5;35\n900;20.5;35\n", "line 3: .*mark decimals differently"),
        ("MHz,R,X\n800,20,5,35,5\n", "line 2: this row has 5 cells"),
        ("MHz,R,X\n800,20,35\n900,,35\n", "line 3: cannot read an empty cell"),
        ("MHz,R,X\n800,20,35\n900,nan,35\n", "line 3: cannot read 'nan'"),
        ("MHz,R,X\n800,20,35\nsecond sweep\n900,20,35\n", "line 3: the table breaks off"),
        ("MHz,R,X\n800,20,35\n800,90,35\n", "line 3: 800 MHz is also on line 2"),
        ("MHz,S11 re,S11 im,S22 re,S22 im\n800,0,0,0.5,0\n", "port 1 and 2"),
    ],
)
def test_an_unclear_table_is_refused_and_not_guessed(read, text, words):
    with pytest.raises(srft.InputError, match=words):
        read(text)


def test_what_a_table_lacks_can_be_supplied(read, cli):
    path = FIXTURES / "refuse" / "no-header.csv"
    assert_is_the_load(srft.read_network(path, columns="frequency (MHz), R, X"))
    assert cli("match", path, "--columns", "MHz,R,X", "--band", "850-950MHz").code == 0
    assert read("f,a,b,c\n800,9,0,0\n", columns="MHz,,S11 re,S11 im", z0=75).z.item() == pytest.approx(75)
    assert read("MHz,S11 re,S11 im,S22 re,S22 im\n800,0,0,0.5,0\n", port=2).z.item() == pytest.approx(150)


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("parameter", "ZYHG")
def test_every_parameter_with_and_without_normalization(read, version, parameter):
    z = TWO_PORT / (25 if version == 1 else 1)
    h = np.array([[np.linalg.det(z), z[0, 1]], [-z[1, 0], 1]]) / z[1, 1]
    matrix = {"Z": z, "Y": np.linalg.inv(z), "H": h, "G": np.linalg.inv(h)}[parameter]
    keywords = "[Number of Ports] 2\n[Two-Port Data Order] 21_12\n[Reference] 25\n60\n[Network Data]\n"
    head = f"# GHz {parameter} RI R 25\n" if version == 1 else f"[Version] 2.0\n# GHz {parameter} RI\n{keywords}"
    assert_allclose(read(f"{head}1 {pairs(matrix.T)}\n", "a.s2p").z[0], TWO_PORT, rtol=1e-9)


def test_a_two_ports_last_row_out_of_order_is_kept(read):
    rows = "".join(f"{f} {pairs([f / 10, 0.5, 0.5, 0])}\n" for f in (1, 3, 2))
    assert_allclose(read("# GHz S RI R 50\n" + rows, "a.s2p").s[:, 0, 0], [0.1, 0.2, 0.3])


def test_repeated_readings_are_averaged(read):
    assert read("# MHz S RI\n1 0.50 0\n1 0.52 0\n", "a.s1p").s.item() == pytest.approx(0.51)


def test_noise_data_in_both_versions(read):
    row = f"2 {pairs([0.5, 3, 0.1, 0.4])}\n"
    one = read(f"# GHz S RI R 50\n{row}2 0.7 0.6 70 0.4\n", "a.s2p")
    two = read(
        f"[Version] 2.0\n# GHz S RI R 50\n[Number of Ports] 2\n[Reference] 25 50\n"
        f"{row}[Noise Data]\n2 0.7 0.6 70 20\n[End]",
        "a.ts",
    )
    best = 0.6 * np.exp(1j * np.radians(70))
    for network in (one, two):
        assert (network.nfmin_db.item(), network.rn.item()) == pytest.approx((0.7, 20))
        assert network.z_opt.item() == pytest.approx(50 * (1 + best) / (1 - best))


@pytest.mark.parametrize("waves", ["traveling", "power", "pseudo"])
def test_complex_references_in_comments_mind_the_wave_definition(read, waves):
    z0 = 40 - 15j + FREQUENCY / 1e8
    s = (Z - (z0.conj() if waves == "power" else z0)) / (Z + z0)
    head = "" if waves == "traveling" else f"! S-parameter uses the {waves} definition\n"
    rows = [
        f"{f:.0f} {pairs(a)}\n! Gamma 0 5\n! Port Impedance{pairs(b)}\n"
        for f, a, b in zip(FREQUENCY, s, z0, strict=True)
    ]
    network = read(f"{head}# Hz S RI\n" + "".join(reversed(rows)), "a.s1p")
    assert_is_the_load(network)
    assert_allclose(srft.analyze([], network, "800-1000MHz").matched.z[:, 0, 0], Z)


def test_a_port_is_chosen_from_many(read, tmp_path):
    s = np.random.default_rng(0).normal(size=(3, 5, 5, 2)).view(complex)[..., 0] / 9
    text = skrf.Network(f=[1, 2, 3], f_unit="GHz", s=s, z0=75).write_touchstone("a", return_string=True)
    assert_allclose(read(text, "a.s5p").s, s)
    chosen = read(text, "a.s5p", port=4)
    assert_allclose(chosen.s[:, 0, 0], s[:, 3, 3])
    assert (chosen.z0 == 75).all()
    with pytest.raises(srft.InputError, match="no port 6"):
        read(text, "a.s5p", port=6)


def test_half_a_matrix_is_mirrored(read):
    text = "[Version] 2.0\n# GHz S RI\n[Number of Ports] 2\n[Matrix Format] Lower\n1 0.1 0\n0.2 0 0.3 0\n"
    assert_allclose(read(text, "a.ts").s[0], [[0.1, 0.2], [0.2, 0.3]])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# GHz S RI\n1 0 0 1 0 1 0\n2 0 0 1 0 1 0 0 0\n", "line 2: this frequency has 7 numbers"),
        ("# GHz S RI\n1 0 0 1 0 1 0 0 0\n2 0 0 1 0", "line 3: this frequency has 5 numbers"),
        ("# GHz S RI\n1 0 0 1 0 1 0 0 x\n", "line 2: 'x' is not a number"),
        ("# GHz S XY\n", "line 1: cannot use 'xy'"),
        ("# S RI R 50\n8e8 0 0 1 0 1 0 0 0\n", "names no unit"),
        ("# GHz S RI\n1 0 0 1 0 1 0 0 0\n# MHz S DB\n", "line 3: a second option line"),
        ("[Version] 2.0\n# GHz\n[Number of Frequencies] 2\n1 0 0 1 0 1 0 0 0\n", "says 2, but there are 1"),
        ("[Version] 2.0\n# GHz\n[Number of Ports] 9999\n", "1 to 64"),
        ("[Version] 2.0\n# GHz\n[Number of Frequencies] 999999999\n", "limit"),
        ("# GHz S RI R 0\n1 0 0 1 0 1 0 0 0\n", "positive real part"),
    ],
)
def test_damaged_touchstone_is_refused(read, text, words):
    with pytest.raises(srft.InputError, match=words):
        read(text, "a.s2p")


def test_a_reflection_a_hair_over_1_warns_only_in_band(read):
    load = read("# MHz S MA\n100 1.0006 -10\n200 0.9 -20\n300 0.8 -30\n400 0.7 -40\n", "a.s1p")
    assert srft.match(load, "200-400MHz", 2).worst_gain_db > -7
    with pytest.warns(srft.SrftWarning, match="1.0006 at 100 MHz"):
        srft.match(load, "100-400MHz", 2)


def test_a_long_sweep_is_ordinary(read):
    frequency = np.arange(100_001) + 1e6
    assert len(read(table("# Hz S RI", frequency, frequency * 0, frequency * 0, between=" "), "a.s1p")) == 100_001


def test_limits_are_enforced(read, monkeypatch, tmp_path):
    with (tmp_path / "huge.s1p").open("wb") as file:
        file.truncate(_text.MOST_BYTES + 1)
    with pytest.raises(srft.InputError, match="limit of 200 MB"):
        srft.read_network(tmp_path / "huge.s1p")
    monkeypatch.setattr(_sweep, "MOST_POINTS", 4)
    for name in ("clean.s1p", "r-x.csv"):
        with pytest.raises(srft.InputError, match="over 4 points"):
            srft.read_network(FIXTURES / "same" / name)


SPLINTERS = [
    *b'\n \r \t , ; | . - e # ! [ ] ( ) " 0 1e999 -inf nan j \x00 \xff \xc2\xb2 S21 dB MHz R'.split(b" "),
    *(
        b" ",
        b"9" * 20,
        b"[Version] 2.0\n",
        b"[Noise Data]\n",
        b"[Reference] ",
        b"[Number of Ports] 3\n",
        b"! Port Impedance 5 1\n",
    ),
    *(b"[Mixed-Mode Order] D1,2 C1,2\n", b"[Matrix Format] Upper\n", b" Z ", b" H ", b"[Begin Information]\n"),
    *(
        b"BEGIN\n",
        b"END\n",
        b"VAR x = 2\n",
        b"VAR x MAG 1\n",
        b"DATA PortZ[1] RI\n",
        b"CITIFILE\n",
        b"% ",
        b"{",
        b"</dep>\n",
    ),
    *(b"BEGIN NDATA\n", b"Step Information: a=1\n", b" - a='1'", b"#REF!", b"1e300", b"\x0c", b"\xc2\x85", b"\xd9\xa3"),
]


@pytest.mark.filterwarnings("ignore::srft.SrftWarning")
@pytest.mark.parametrize("seed", range(12))
def test_any_bytes_give_a_network_or_our_own_error(read, seed, rounds=400):
    rng = random.Random(seed)
    fet = FET.read_bytes().splitlines(True)
    originals = [(path.name, path.read_bytes()) for path in sorted(FIXTURES.glob("*/*"))]
    originals += [("a.s2p", b"".join(fet[:6] + fet[-175:-172])), ("a.ts", b"[Version] 2.0\n" + b"".join(fet[:6]))] * 3
    originals += [("a.txt", text.encode()) for text in SWEEPS.values()] * 2
    for _ in range(rounds):
        name, content = rng.choice(originals)
        for _ in range(rng.randint(1, 4)):
            at, splinter = rng.randint(0, len(content)), rng.choice([*SPLINTERS, b"", rng.randbytes(3)])
            at = content.rfind(b"\n", 0, at) + 1 if rng.random() < 0.3 else at
            content = content[:at] + splinter + content[at + rng.choice([0, 0, 1, 3, 30]) :]
        try:
            options = rng.choice([{}, {}, {"block": 2}, {"block": 1, "port": 1}, {"columns": "Hz,Z"}])
            network = read(content, rng.choice([name, name, "a.txt"]), **options)
        except srft.SrftError:
            continue
        assert np.isfinite(network.s).all()
        assert (np.diff(network.f) > 0).all()
