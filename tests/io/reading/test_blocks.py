"""Tests of srft/io/reading/_blocks.py."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import srft
from tests.support.sweep_files import FREQUENCY, STATES, SWEEPS, citi_array


@pytest.mark.parametrize("name", SWEEPS)
def test_a_block_is_chosen_or_they_are_listed(read, name):
    for block, s in enumerate(STATES, 1):
        network = read(SWEEPS[name], block=block)
        assert_array_equal(network.f, FREQUENCY)
        assert_allclose(network.s, s, atol=1e-10)
        assert (network.z0 == 50).all()
        assert network.name.endswith(f"C={block})")
    assert_allclose(read(SWEEPS[name], block=2, port=2).s[:, 0, 0], STATES[1, :, 1, 1], atol=1e-10)
    for options in ({}, {"block": 3}):
        with pytest.raises(srft.InputError, match=r"2 blocks: 1 '.*C=1', 2 '.*C=2'.*block=N"):
            read(SWEEPS[name], **options)


@pytest.mark.parametrize("name", ["mdif", "qucs"])
def test_each_block_has_its_own_noise(read, name):
    network = read(SWEEPS[name], block=2)
    assert (network.nfmin_db[1], network.rn[1]) == pytest.approx((2, 10))
    assert network.g_opt[1] == pytest.approx(0.5 * np.exp(1j * np.radians(40)))


def test_two_variables_name_the_right_sweeps(read):
    lists = "".join(f"VAR_LIST_BEGIN\n{values}\nVAR_LIST_END\n" for values in ("1\n2", "1e9\n2e9", "3\n4\n5"))
    values = np.array([a / 10 + b / 100 + f * 0.1j for a in (1, 2) for f in (1, 2) for b in (3, 4, 5)])
    text = f"CITIFILE A.01.00\nVAR a MAG 2\nVAR freq MAG 2\nVAR b MAG 3\nDATA S DBANGLE\n{lists}{citi_array(values)}"
    network = read(text, block=4)
    assert network.name == "load (a=2, b=3)"
    assert_allclose(network.s.ravel(), [0.23 + 0.1j, 0.23 + 0.2j])


def test_blocks_are_the_states_of_a_load(save, cli):
    path = save(
        "Freq.\tZin(v1)\n"
        + "".join(f"Step Information: R={r}  (Run: 1/2)\n8e8\t{r}.0,0\n1e9\t{r}.0,0\n" for r in (50, 150))
    )
    design = srft.analyze([], path, "800-1000MHz")
    states = design.to_dict()["states"]
    assert [state["name"] for state in states] == ["load (R=50)", "load (R=150)"]
    assert [state["worst_vswr"] for state in states] == pytest.approx([1, 3])
    with pytest.raises(srft.InputError, match="one of the inputs"):
        design.save(path)

    arguments = ["match", save(SWEEPS["mdif"], "tuner.mdf"), "--band", "800-1000MHz", "--elements", 1, "--json"]
    both = json.loads(cli(*arguments, "--port", 2).out)
    assert [state["name"] for state in both["states"]] == ["tuner (C=1)", "tuner (C=2)"]
    second = json.loads(cli(*arguments, "--port", 2, "--block", 2).out)
    assert second["unmatched"]["worst_return_loss_db"] == pytest.approx(
        -20 * np.log10(abs(STATES[1, :, 1, 1]).max()), abs=0.1
    )


def test_too_many_blocks_for_a_load(save):
    path = save("Freq.\tZin(v1)\n" + "".join(f"Step Information: R={r}\n1e9\t{r}.0,0\n" for r in range(1, 34)))
    with pytest.raises(srft.InputError, match=r"33 blocks, and a load may have 32 states.*--block"):
        srft.limit(path, "1GHz")
