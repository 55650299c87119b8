"""Tests of srft/present/exports/_touchstone.py."""

import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from tests.support.amplifiers import two_stage_amplifier


@pytest.fixture(scope="module")
def two_stages():
    return two_stage_amplifier()


@pytest.mark.parametrize(("name", "options"), [("a.s2p", {}), ("a.ts", {"z0": (25, 75), "form": "DB"})])
def test_touchstone_carries_the_noise_data(two_stages, tmp_path, name, options):
    two_stages.write_touchstone(tmp_path / name, **options)
    for written in (skrf.Network(tmp_path / name), srft.read_network(tmp_path / name)):
        assert_allclose(written.z, two_stages.network.z, rtol=1e-5)
        assert_allclose(written.nf(50), two_stages.network.nf(50), rtol=1e-6)
