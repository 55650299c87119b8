"""Tests of srft/io/_file_names.py."""

import json
import os

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from tests.support.instrument_files import MAGNITUDE, PHASE, Z, assert_is_the_load, table
from tests.support.paths import FIXTURES


def test_a_plus_or_an_option_may_be_part_of_a_name(save):
    other = save(table("Hz,R,X", Z.real, Z.real), "a")
    assert_is_the_load(srft.read_network(save(table("Hz,R,X", Z.real, Z.imag), "a+b,port=2")))
    with pytest.raises(srft.InputError, match=r"^missing\.txt: No such file"):
        srft.read_network(f"{other},columns=Hz,R,+missing.txt")


def test_two_files_serve_wherever_a_load_is_taken(cli):
    both, whole = f"{MAGNITUDE}+{PHASE}", FIXTURES / "same" / "clean.s1p"
    for job in (
        lambda load: srft.analyze([], load, "800-1000MHz").worst_gain_db,
        lambda load: srft.analyze([], 50, "800-1000MHz", source=load).worst_gain_db,
        lambda load: srft.load_pull(load).z,
        lambda load: json.loads(cli("match", load, "--band=850-950MHz", "--elements=1", "--json").out)["worst_gain_db"],
    ):
        assert_allclose(job(both), job(whole), atol=1e-4)


def test_neither_file_is_overwritten(save, cli):
    halves = [save(half.read_bytes(), half.name) for half in (MAGNITUDE, PHASE)]
    name = "+".join(map(os.fspath, halves))
    for half in halves:
        for load in (name, srft.read_network(halves), srft.load_pull(name)):
            with pytest.raises(srft.InputError, match="one of the inputs"):
                srft.analyze([], load, "800-1000MHz").save(half)
        assert "one of the inputs" in cli("match", f"{name},z0=50", "--band=900MHz", "--save", half).err


def test_a_port_is_chosen_from_many(read, tmp_path):
    s = np.random.default_rng(0).normal(size=(3, 5, 5, 2)).view(complex)[..., 0] / 9
    text = skrf.Network(f=[1, 2, 3], f_unit="GHz", s=s, z0=75).write_touchstone("a", return_string=True)
    assert_allclose(read(text, "a.s5p").s, s)
    chosen = read(text, "a.s5p", port=4)
    assert_allclose(chosen.s[:, 0, 0], s[:, 3, 3])
    assert (chosen.z0 == 75).all()
    with pytest.raises(srft.InputError, match="no port 6"):
        read(text, "a.s5p", port=6)
