"""Tests of srft/io/reading/_touchstone.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.network_files import FREQUENCY, Z, assert_is_the_load, pairs

TWO_PORT = np.array([[30 + 5j, 8 - 2j], [120 + 40j, 70 - 20j]])  # ohms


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
