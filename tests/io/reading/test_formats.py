"""Tests of srft/io/reading/_formats.py."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import srft
from tests.support.paths import FIXTURES
from tests.support.simulator_files import DB, DEGREES, FAULTS, S75, VSWR, S, Z, citifile, ltspice, table
from tests.support.sweep_files import FREQUENCY, SWEEPS, cst_curve


def mdif(names, *columns):
    return table(f"BEGIN SP\n% freq(real) {names}", *columns).replace(",", " ").replace("1 1]", "1,1]") + "END\n"


@pytest.mark.parametrize("path", sorted((FIXTURES / "exports").iterdir()), ids=lambda path: path.name)
def test_one_load_from_many_programs(path, read):
    for network in (srft.read_network(path), read(path.read_bytes())):
        assert_array_equal(network.f, [800e6, 850e6, 900e6, 950e6, 1000e6])
        assert_allclose(network.z[:, 0, 0], [20 - 35j, 25 - 15j, 30 + 5j, 40 + 25j, 55 + 45j], atol=2e-4)


ONE_LOAD = {
    "CITIfile Z": citifile(**{"Z[1,1]": Z}),
    "CITIfile PortZ": citifile(**{"S": S75, "PortZ[1]": Z * 0 + 75}),
    "CITIfile constant": citifile(S11=S75).replace("VAR F", "CONSTANT Z0 75\nVAR F"),
    "CITIfile of one path": citifile(**{"S[2,1]": S75, "S[1,1]": S}),
    "MDIF Y": mdif("Y[1,1](complex)", (1 / Z).real, (1 / Z).imag),
    "MDIF PortZ": mdif("PortZ[1](complex) S[1,1](complex)", [75] * 3, [0] * 3, S75.real, S75.imag),
    "Qucs-S": SWEEPS["qucs"].split("<indep C")[0]
    + "<dep ac.v(s_1_1) frequency>\n"
    + "".join(f"{v.real:e}{v.imag:+e}\n" for v in S).replace("1-", "1-j").replace("1+", "1+j")
    + "</dep>\n",
    "LTspice ratio": ltspice("V(in)/-I(V1)", Z),
    "LTspice Yin": ltspice("Yin(v1)", 1 / Z),
    "AntScope CSV": table("#Frequency(Hz);R;X", Z.real, Z.imag),
    "LibreVNA": table(
        "Frequency,S11_Magnitude,S11_Phase,S11_Unwrapped Phase,S11_Group delay,S21_Resistance", *[DB] + [DEGREES] * 4
    ),
    "LibreVNA Z": table("Frequency,S11_VSWR,S11_Resistance,S11_Reactance", VSWR, Z.real, Z.imag),
    "CST in dB": cst_curve('#"Frequency / GHz"\t"S1(1),1(1) [Magnitude]"\n#------', DB)
    + cst_curve('#"Frequency / GHz"\t"S1(1),1(1) [Phase]"\n#------', DEGREES),
    "CST Z": cst_curve('#"Frequency / GHz"\t"Z1,1 [Real / Ohm]"\n#------', Z.real)
    + cst_curve('#"Frequency / GHz"\t"Z1,1 [Imaginary / Ohm]"\n#------', Z.imag),
    "variable in brackets": table("Hz,Re(Z) (Rb=1kOhm),Im(Z) (Rb=1kOhm)", Z.real, Z.imag),
    "variable and unit": table("Hz,re(Z) [kOhm] - R='1mOhm',im(Z) [kOhm] - R='1mOhm'", Z.real / 1e3, Z.imag / 1e3),
    "S at an unstated 75 ohm": table("Hz,R,X,S11 re,S11 im", Z.real, Z.imag, S75.real, S75.imag),
    "the phase of Z beside VSWR": table("Hz,R,X,VSWR,Phase", Z.real, Z.imag, VSWR, np.angle(Z, deg=True)),
    "two bare angles": table(
        "Hz,Return Loss,Phase,Rs,Xs,|Z|,Theta", DB, DEGREES, Z.real, abs(Z.imag), abs(Z), abs(np.angle(Z, deg=True))
    ),
}


@pytest.mark.parametrize("name", ONE_LOAD)
def test_other_layouts_of_one_load(read, name):
    network = read(ONE_LOAD[name])
    assert_array_equal(network.f, FREQUENCY)
    assert_allclose(network.z[:, 0, 0], Z, atol=1e-4)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (citifile(S=S).removesuffix("END\n"), "line 9: this list has no END"),
        (citifile(S=S[:2]), "line 9: 'S' has 2 values and should have 3"),
        (citifile(S=S).replace("S DBANGLE", "S DB"), "a CITIfile, but has no reflection.*only 'S DB'"),
        (re.sub(r"(?s)VAR_LIST_BEGIN.*VAR_LIST_END\n", "", citifile(S=S)), "frequencies are unknown"),
        (mdif("Pout(real)", DB), "MDIF, but has no reflection.*Pout"),
        (mdif("S[1,1](complex)", DB), "line 3: this frequency does not have the 3 numbers"),
        (SWEEPS["mdif"].replace("Hz S DB", "Hz Z DB"), "whether these Z-parameters are normalized"),
        (SWEEPS["mdif"].replace("# AC", "! AC"), "no option line"),
        (SWEEPS["qucs"][:-30], "cut off"),
        (ltspice("V(out)", Z), r"LTspice export of 'V\(out\)'.*columns="),
        (ONE_LOAD["CST Z"].replace("0.9\t5", "0.91\t5"), "line 7: this curve has other frequencies"),
        ('{"Measurements": [{"fq": 1, "r": 2}]}', "point 1 of this AntScope"),
        ('{"Measurements": ' + "[" * 100_000, "AntScope"),
        ('{"frequency": [1, 2]}', "JSON"),
        ("time\tV(out)\n0\t1\n", "transient"),
        ("<Qucs Schematic 0.0.19>\n", "Qucs schematic"),
        ("Title: a\nDate: today\nPlotname: AC Analysis\nBinary:\n\0\1", "SPICE raw"),
        ("Title: a\nDate: today\nPlotname: AC Analysis\n".encode("utf-16-le"), "SPICE raw"),
        ("MATLAB 5.0 MAT-file\0\1", "MATLAB"),
        ("BEGIN_HEADER\n ICCAP_INPUTS\n", "MDM"),
        ("# Hz S RI\n" + "0 " * 600_000, "line 2: this line has over 1,000,000 characters"),
    ],
    ids=lambda text: text[:25],
)
def test_a_format_is_named_when_it_cannot_be_read(read, text, words):
    with pytest.raises(srft.InputError, match=words):
        read(text, block=1)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("error_cell.csv", "line 2: .*#VALUE!"),
        ("ena_logmag_only.csv", "no phase"),
        ("hfss_one_port_named.s2p", r"End its name in \.s1p"),
        ("option_line_commented.s2p", "put '# ghz s ma r 50'"),
    ],
)
def test_faulty_files_are_refused_with_the_way_out(name, words):
    with pytest.raises(srft.InputError, match=words):
        srft.read_network(FAULTS / name)
