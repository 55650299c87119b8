"""Tests of srft/io/_read.py."""

import pickle
import random
import re

import numpy as np
import pytest

import srft
from srft.io import _read, _text
from srft.io.reading import _sweep
from tests.support.network_files import assert_is_the_load, table
from tests.support.paths import FET, FIXTURES
from tests.support.sweep_files import SWEEPS


def test_running_out_of_memory_is_our_own_error(read, monkeypatch):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr(_read, "blocks_of", exhaust)
    with pytest.raises(srft.InputError, match="not enough memory"):
        read("1 2 3")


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
