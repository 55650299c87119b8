"""Tests of srft/io/reading/_instruments.py."""

import numpy as np
import pytest

import srft
from tests.support.instrument_files import DB, DEGREES, HZ, THETA, VSWR, S, Z, assert_is_the_load, rows, siglent, table
from tests.support.paths import FIXTURES

OMEGA = 2 * np.pi * HZ
Y = 1 / Z
ZEROS = np.zeros(5)


def keysight_trace(settings, *columns, arrays=("Data Trace",)):
    names = "".join(f'\t"{array} Real"\t"{array} Imag"' for array in arrays)
    return table(f'\n\n{settings}\n\n"Frequency"{names}', *columns, between="\t")


def traces_a_and_b(measured, a, b):
    head = f'4294A REV1.11\n"MEASURE PARAMETER: {measured}"\n"SWEEP TYPE: LIN FREQ"\n"OSC LEVEL:  500 mVolt"\n'
    return head + keysight_trace('"TRACE: A"', a, ZEROS) + keysight_trace('"TRACE: B"', b, ZEROS)


def fieldfox(name, unit, values):
    return table(f"! DATA Freq,{name}\n! FREQ UNIT Hz\n! DATA UNIT {unit}\nBEGIN", values) + "END\n"


def shockline(parameters, headings, *columns):
    return f"MS46122B\n!CHANNEL: 1\n!PARAMETER:,{parameters}\nPNT,{headings}\n" + rows(range(1, 6), *columns)


@pytest.mark.parametrize("path", sorted((FIXTURES / "instruments").iterdir()), ids=lambda path: path.name)
def test_the_samples_of_instruments(path):
    assert_is_the_load(srft.read_network(path))


LAYOUTS = {
    "Siglent magnitude and phase": siglent("Log Mag", DB) + siglent("Phase", DEGREES, name="B"),
    "Siglent phase, S21 and SWR": siglent("Phase", DEGREES)
    + siglent("Log Mag", DB - 3, parameter="S21")
    + siglent("SWR", VSWR),
    "Siglent linear": siglent("Lin Mag", abs(S)) + siglent("Group Delay", DB) + siglent("Phase", DEGREES),
    "Siglent R+jX": siglent("Smith,R+jX", Z.real, Z.imag),
    "Siglent G+jB": siglent("Smith,G+jB", Y.real, Y.imag),
    "Siglent polar": siglent("Polar,Lin/Phase", abs(S), DEGREES),
    "Siglent Log/Phase": siglent("Log Mag", DB) + siglent("Smith,Log/Phase", DB, DEGREES),
    "Siglent S21 first": siglent("Polar,Real/Imag", S.imag, S.real, parameter="S21") + siglent("Smith", S.real, S.imag),
    "Siglent in a German spreadsheet": siglent("Smith,R+jX", Z.real, Z.imag).replace(",", ";").replace(".", ","),
    "Siglent with padded rows": (siglent("Log Mag", DB) + siglent("Phase", DEGREES)).replace("\n", ",,\n"),
    "4294A radians": traces_a_and_b("IMPEDANCE MAG PHASE (RAD)", abs(Z), np.angle(Z)),
    "4294A admittance": traces_a_and_b("ADMITTANCE MAG PHASE (DEG)", abs(Y), -THETA),
    "4294A R-X": traces_a_and_b("IMPEDANCE REAL IMAG", Z.real, Z.imag),
    "4294A G-B": traces_a_and_b("ADMITTANCE CONDUCTANCE - SUSCEPTANCE", Y.real, Y.imag),
    "4294A Cp-G": traces_a_and_b("Cp - ADMITTANCE CONDUCTANCE", Y.imag / OMEGA, Y.real),
    "4294A Ls-Rs": traces_a_and_b("Ls - Rs", Z.imag / OMEGA, Z.real),
    "4294A data array": '"MEASURE PARAMETER: Cs - Q"\n'
    + keysight_trace('"Cal Point: FIXED"', DB, DB, arrays=["Comp[open]"])
    + 2 * keysight_trace('"TRACE: A"', Z.real, Z.imag, DB, ZEROS, arrays=["Data", "Data Trace"]),
    "4395A": keysight_trace('"MEASURE TYPE: S11"\n"FORMAT TYPE: LOG MAG"', DB, ZEROS)
    + keysight_trace('"MEASURE TYPE: S11"\n"FORMAT TYPE: PHASE"', DEGREES, ZEROS),
    "E4990A with memory": table(
        "!Agilent Technologies,E4990A\nDCV(V), +1.0e+000, DCI(A), +2.3e-009\nBEGIN CH1_DATA\n"
        "Frequency(Hz), |Z|(Ohm)-mem, |Z|(Ohm)-data, theta-z(deg)-data, theta-z(deg)-mem",
        *(VSWR, abs(Z), THETA, DB),
    )
    + "END\n",
    "E4990A R-X": table("Frequency(Hz), R(Ohm)-data, X(Ohm)-data", Z.real, Z.imag),
    "E4990A Cp-D": table("Frequency(Hz), Cp(F)-data, D()-data", Y.imag / OMEGA, Y.real / Y.imag),
    "farads first": "Cp (F),G (S),Hz\n" + rows(Y.imag / OMEGA, Y.real, HZ),
    "Cs-Rs": table("Freq (Hz),Cs (pF),Rs (mOhm)", -1e12 / (OMEGA * Z.imag), Z.real * 1e3),
    "Ls-Q": table("Freq (Hz),Ls [nH],Q", 1e9 * Z.imag / OMEGA, abs(Z.imag) / Z.real),
    "Lp-Rp": table("Freq (Hz),Lp (uH),Rp (kΩ)", -1e6 / (OMEGA * Y.imag), 1e-3 / Y.real),
    "Rp-Xp": table("Hz,Trace Rp (Ohm),Trace Xp (Ohm)", 1 / Y.real, -1 / Y.imag),
    "WaveForms": table("Frequency (Hz),Trace th (*),Trace |Z| (Ohm)", THETA, abs(Z)),
    "WaveForms Rs-Xs": table("Frequency (Hz),Trace Rs (Ohm),Trace Xs (Ohm)", Z.real, Z.imag),
    "Bode 100": table(
        "Frequency (Hz);Trace 1: Impedance: Magnitude (Ω);Trace 2: Impedance: Magnitude (Ω);"
        "Trace 2: Impedance: Phase (°)",
        *(abs(Z), abs(Z), THETA),
        between=";",
    ),
    "Hioki": table('"FREQUENCY(Hz)","Z[ohm]","PHASE[deg]"', abs(Z), THETA),
    "lost signs": table("Frequency (Hz),Meas. Impedance (k?),Phase Angle (D)", abs(Z) / 1e3, THETA),
    "admittance": table("Frequency (Hz),Y (mS),Phase (rad)", 1e3 * abs(Y), np.angle(Y)),
    "primes": table("Freq (Hz),Z' (Ohm),Z'' (Ohm)", Z.real, Z.imag),
    "Zmod": table("Freq (Hz),Zmod (ohm),Zphz (deg)", abs(Z), THETA),
    "the phase of Z beside SWR": table("Freq (Hz),SWR,Z (ohm),Phase (deg)", VSWR, abs(Z), THETA),
    "the phase of S beside Z": table("Freq (Hz),SWR,|Z| (ohm),Phase (deg)", VSWR, abs(Z), DEGREES),
    "FieldFox": fieldfox("S11", "dB", DB) + fieldfox("S21", "dB", DB - 1) + fieldfox("S11", "Deg", DEGREES),
    "FieldFox with padded rows": (fieldfox("S11", "dB", DB) + fieldfox("S11", "Deg", DEGREES)).replace("\n", ",\n"),
    "ShockLine": shockline(
        "S21,,,S11,,",
        "FREQ1.GHZ,LOGMAG1,PHASE1.DEG,FREQ2.GHZ,LOGMAG2,PHASE2.DEG",
        *(HZ / 1e9, DB - 1, THETA, HZ / 1e9, DB, DEGREES),
    ),
    "ShockLine SWR beside the phase of S21": shockline(
        "S11,,S21,,S11,",
        "FREQ1.MHZ,SWR1,FREQ2.MHZ,PHASE2.DEG,FREQ3.MHZ,REAL3,IMAG3",
        *(HZ / 1e6, VSWR, HZ / 1e6, THETA, HZ / 1e6, S.real, S.imag),
    ),
    "Anritsu's tools": table("Marker Data,,\nPoint Data,,\nFrequency(Hz),Log Mag S11", DB)
    + table("Point Data,,\nFrequency(Hz),Phase S11", DEGREES),
    "ZVA": table("freq;reTrc1_S11;imTrc1_S11;reMem2[Trc1]_S11;imMem2[Trc1]_S11", S.real, S.imag, DB, DB, between=";"),
    "PicoVNA": table("! Ref Plane: 0.000 mm\n# HZ S DB R 50", DB, DEGREES, DB - 1, THETA, between="\t"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_other_models_and_formats(save, name):
    assert_is_the_load(srft.read_network(save(LAYOUTS[name])))


def test_a_reflection_under_the_format_of_an_impedance(save):
    with pytest.warns(srft.SrftWarning, match="taken as the real and imaginary part of S11"):
        assert_is_the_load(srft.read_network(save(siglent("Smith,R+jX", S.real, S.imag))))


def test_a_reflection_that_was_not_measured_brings_a_warning(save):
    with pytest.warns(srft.SrftWarning, match="measured only transmission"):
        srft.read_network(save(table("Hz,S11.Real,S11.Imag,S21.Real,S21.Imag", ZEROS, ZEROS, S.real, S.imag)))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ((FIXTURES / "faults" / "fieldfox_two_traces.csv").read_text(), "no phase"),
        (siglent("Log Mag", DB) + siglent("Phase", DEGREES, parameter="S21"), "no phase"),
        (siglent("Smith", S.real, S.imag, parameter="S21"), "only transmission"),
        (siglent("Smith,R+jX", abs(S.real), S.imag), "reflections or impedances"),
        (siglent("Log Mag", DB) + siglent("Phase", DEGREES).replace("8.5000", "8.6000"), "other frequencies"),
        (siglent("Log Mag", DB) + siglent("Phase", DEGREES).replace("-1.277", "x"), "line 25: cannot read 'x"),
        (traces_a_and_b("IMPEDANCE MAG - Q", abs(Z), VSWR), "no phase"),
        (traces_a_and_b("SOMETHING NEW", abs(Z), THETA), "columns="),
        (table("Hz,R,X", Z.real, Z.imag).replace("\n9.0", "\nFreq,1,2\n9.0"), "line 4"),
        (table("Hz,Ls,Rs", Z.imag, Z.real), "'Ls', which cannot be used"),
        (table("SMITH_REF_IMPED_75OHM,1.000000\nHz,S11.Real,S11.Imag", S.real, S.imag), "75OHM"),
        ("# MHz S MA R 50\n800,0,5,30,1\n900,0,4,20,2\n", "line 2"),
    ],
    ids=lambda text: text[:20],
)
def test_what_an_instrument_left_out_is_not_guessed(save, text, words):
    with pytest.raises(srft.InputError, match=words):
        srft.read_network(save(text))
