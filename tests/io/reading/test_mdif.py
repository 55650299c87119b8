"""Tests of srft/io/reading/_mdif.py."""

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose
from skrf.networkSet import NetworkSet

import srft
from tests.support.paths import FET
from tests.support.sweep_files import FREQUENCY


@pytest.mark.parametrize("ports", [1, 2, 3, 5, 10])
def test_mdif_as_scikit_rf_writes_it(tmp_path, ports):
    s = np.random.default_rng(0).normal(size=(2, 3, ports, ports, 2)).view(complex)[..., 0] / 9
    networks = [skrf.Network(f=FREQUENCY, f_unit="Hz", s=one, z0=75, name=f"n{k}") for k, one in enumerate(s)]
    skrf.io.Mdif.write(NetworkSet(networks), str(tmp_path / "a.mdf"))
    network = srft.read_network(tmp_path / "a.mdf", block=2)
    assert_allclose(network.s, s[1])
    assert (network.z0 == 75).all()


def test_a_transistor_keeps_its_noise_through_mdif(tmp_path):
    device = srft.read_network(FET)
    skrf.io.Mdif.write(NetworkSet([device]), str(tmp_path / "a.mdf"))
    assert_allclose(srft.read_network(tmp_path / "a.mdf").noise, device.noise, rtol=1e-6)


def test_acdata_without_names_has_the_columns_of_touchstone(tmp_path):
    (tmp_path / "a.mdf").write_text("VAR state = 1\nBEGIN ACDATA\n# GHz S RI R 50\n1 0.1 0 0.2 0 0.3 0 0.4 0\nEND\n")
    assert_allclose(srft.read_network(tmp_path / "a.mdf").s, [[[0.1, 0.3], [0.2, 0.4]]])


def test_noise_rows_may_follow_the_data_inside_acdata(tmp_path):
    head = "%F n11x n11y n21x n21y n12x n12y n22x n22y\n# GHz S RI R 50\n"
    data, noise = "1 .1 .2 3 0 .02 0 .4 0\n2 .2 .1 2 0 .02 0 .4 0\n", "1 0.8 0.4 60 0.2\n2 0.9 0.3 80 0.25\n"
    (tmp_path / "a.mdf").write_text(f"BEGIN ACDATA\n{head}{data}{noise}END\n")
    (tmp_path / "a.s2p").write_text(f"# GHz S RI R 50\n{data}{noise}")
    ours, theirs = srft.read_network(tmp_path / "a.mdf"), skrf.Network(tmp_path / "a.s2p")
    assert_allclose(ours.s, theirs.s)
    assert_allclose(ours.noise, theirs.noise)
    (tmp_path / "cut.mdf").write_text(f"BEGIN ACDATA\n{head}{data}3 .2 .1 2 0\nEND\n")
    with pytest.raises(srft.InputError, match="line 6: this frequency does not have the 9 numbers"):
        srft.read_network(tmp_path / "cut.mdf")
