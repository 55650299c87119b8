"""Tests of srft/circuit/parts/_identify.py."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.paths import FIXTURES, ROOT
from tests.support.vendor_parts import SWEEP, library_of, measured

SHARED = ROOT.resolve().parent / "shared" / "parts"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the vendors' files are not in ../shared")


def copy_unmarked(paths, folder):
    for number, path in enumerate(paths):
        (folder / f"x{number}.s2p").write_bytes(re.sub(rb"!.*", b"", path.read_bytes()))
    return {part.name: part for part in srft.read_parts(folder).parts}


def test_large_capacitors_with_pads_are_in_series(tmp_path):
    folder = FIXTURES / "parts-with-pads"
    marked, unmarked = srft.read_parts(folder).parts, copy_unmarked(sorted(folder.iterdir()), tmp_path).values()
    assert [part.value for part in marked] == [47e-12, 82e-12]
    assert_allclose([part.value for part in unmarked], [47e-12, 82e-12], rtol=0.01)
    for part in (*marked, *unmarked):
        assert (part.kind, part.connection, part.pad, part.data.fixture_pad) == ("C", "series", 0, 0.09e-12)


@pytest.mark.parametrize("connection", ["series", "shunt"])
@pytest.mark.parametrize("kind", ["L", "C"])
def test_unmarked_parts_with_pads_and_noise(tmp_path, kind, connection):
    rng = np.random.default_rng(1)
    values = np.geomspace(1.5e-9, 220e-9, 12) if kind == "L" else np.geomspace(0.5e-12, 100e-12, 12)
    networks = {}
    for k, value in enumerate(values):
        fixture = {"pad": rng.uniform(0.03e-12, 0.1e-12)} if connection == "series" else {"delay": 1e-11 * rng.random()}
        sweep = SWEEP if k % 2 else np.geomspace(1e6, 6e9, 150)
        networks[f"x{k:02}"] = measured(kind, connection, value, sweep, noise=0.002, seed=k, **fixture)
    library = library_of(tmp_path, **networks)
    assert library.notes == ()
    assert {(part.kind, part.connection) for part in library.parts} == {(kind, connection)}
    assert_allclose([part.value for part in library.parts], values, rtol=0.05)


def test_noise_is_no_fixture(tmp_path):
    assert not library_of(tmp_path, x=measured("L", "series", 1e-8, noise=0.005)).parts[0].data.has_fixture


@pytest.mark.parametrize(
    ("name", "part", "words"),
    [
        ("x", ("C", "series", 1e-9, SWEEP[15:], 0.09e-12), "above its self-resonance"),
        ("x", ("C", "shunt", 100e-12, SWEEP[30:]), "above its self-resonance"),
        ("x", ("L", "series", 470e-9, SWEEP[30:]), "above its self-resonance"),
        ("GRM155R71C104KA88", ("C", "series", 1e-7, SWEEP, 0, 0, 0.002), "self-resonance"),
        ("x", ("L", "series", 0.5e-9, SWEEP[:20], 0.1e-12, 0, 0.002), "alike"),
        ("47pF", ("L", "series", 10e-9), "marked as 47 pF, but its data show 10 nH in series"),
        ("x", ("C", "series", 1e-12, SWEEP, 0, 1e-9), "neither"),
    ],
)
def test_a_part_in_doubt_is_left_out(tmp_path, name, part, words):
    library = library_of(tmp_path, good=measured("L", "series", 1e-8), **{name: measured(*part)})
    assert [part.name for part in library.parts] == ["good"]
    assert f"{name}.s2p was left out" in library.notes[0]
    assert words in library.notes[0]


def test_a_marking_settles_what_the_data_leave_open(tmp_path):
    network = measured("L", "series", 0.5e-9, SWEEP[:20], pad=0.1e-12, noise=0.002)
    (part,) = library_of(tmp_path, LQP03TN0N5B02=network).parts
    assert (part.kind, part.connection, part.value) == ("L", "series", 0.5e-9)


def test_clear_data_overrule_a_marked_value(tmp_path):
    library = library_of(tmp_path, cap_10pF=measured("C", "series", 4.7e-12))
    assert library.parts[0].value == 4.7e-12
    assert "marked as 10 pF, but its data show 4.7 pF" in library.notes[0]
    assert "0 left out" in repr(library)


@needs_shared
def test_johansons_capacitors_act_as_they_are_marked():
    for part in srft.read_parts(SHARED / "johanson-r05l").parts:
        impedance = part.impedance(np.array([9e8])).item()
        assert -1 / (2 * np.pi * 9e8 * impedance.imag) == pytest.approx(part.value, rel=0.03), part.name
        assert impedance.real >= 0, part.name


@needs_shared
@pytest.mark.parametrize(
    ("series", "kind", "connection", "slack"),
    [
        ("atc-600s", "C", "series", 0.06e-12),
        ("coilcraft-0402cs", "L", "series", 0),
        ("coilcraft-0603hp", "L", "series", 0),
        ("johanson-r05l", "C", "shunt", 0.2e-12),
    ],
)
def test_every_shared_file_is_what_its_name_says(tmp_path, series, kind, connection, slack):
    paths = sorted((SHARED / series).glob("*.[sS]2[pP]"))
    marked, unmarked = srft.read_parts(SHARED / series), copy_unmarked(paths, tmp_path)
    assert marked.notes == ()
    for number, (path, part) in enumerate(zip(paths, marked.parts, strict=True)):
        code, hidden = path.stem[4:7], unmarked[f"x{number}"]
        size = int(code[:2]) * 10 ** int(code[2]) if code.isdigit() else float(re.sub("[RN]", ".", code))
        value = size * (1e-12 if kind == "C" else 1e-6 if "R" in code else 1e-9)
        assert (part.kind, part.connection) == (hidden.kind, hidden.connection) == (kind, connection), path.name
        assert part.value == pytest.approx(value, rel=1e-9, abs=0), path.name
        assert hidden.value == pytest.approx(value, rel=0.08, abs=slack), path.name
        assert part.data.has_fixture == (kind == "C"), path.name
