"""Tests of srft/io/reading/_tables.py."""

import numpy as np
import pytest

import srft
from tests.support.network_files import FREQUENCY, Z, assert_is_the_load, table
from tests.support.paths import FIXTURES
from tests.support.simulator_files import FAULTS

S = (Z - 50) / (Z + 50)
S75 = (Z - 75) / (Z + 75)
DB, DEGREES = 20 * np.log10(abs(S)), np.angle(S, deg=True)


def test_a_phase_of_zero_brings_a_warning():
    with pytest.warns(srft.SrftWarning, match="zero throughout"):
        srft.read_network(FAULTS / "ena_logmag_only.csv", columns="Hz, S11 dB, S11 phase")


def test_each_port_of_a_table_has_its_own_reference(read):
    text = "Hz,S11 re,S11 im,S22 re,S22 im,re(Zo(1)),re(Zo(2))\n1e9,0,0,0,0,25,75\n"
    assert [read(text, port=port).z.item() for port in (1, 2)] == pytest.approx([25, 75])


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
