"""Tests of srft/io/_touchstone_writer.py."""

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from tests.support.paths import FET, FIXTURES
from tests.support.reference import skrf_cascade
from tests.support.written_files import design_with_many_options


@pytest.fixture(scope="module")
def design():
    return design_with_many_options()


@pytest.mark.parametrize("form", ["RI", "MA", "DB"])
@pytest.mark.parametrize(
    ("name", "options"), [("a.s2p", {"z0": 75}), ("a.ts", {"z0": (25, 80)}), ("a.s2p", {"version": 2})]
)
def test_touchstone_in_every_form_on_any_grid(design, tmp_path, form, name, options):
    frequency = np.geomspace(1e8, 9e9, 7)
    design.write_touchstone(tmp_path / name, form=form, frequency=frequency, **options)
    text, expected = (tmp_path / name).read_text("ascii"), skrf_cascade(design.ladder, frequency)
    expected.renormalize(np.broadcast_to(options.get("z0", 50), (7, 2)))
    for written in (skrf.Network(tmp_path / name), srft.read_network(tmp_path / name)):
        assert_allclose(written.s, expected.s, atol=1e-7)
        assert_allclose(written.z0, expected.z0)
    assert f"\n# Hz S {form} R" in text
    assert ("[Version] 2.0" in text) == ("z0" not in options or name == "a.ts")
    assert all(str(part) in text for part in design.ladder)


def test_a_perfect_match_has_no_infinite_decibels(tmp_path):
    srft.match(50, "1GHz").write_touchstone(tmp_path / "a.s2p", form="DB")
    assert "inf" not in (tmp_path / "a.s2p").read_text()


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("a.s1p", {}, r"\.s2p"),
        ("a.s2p", {"z0": (25, 50)}, "version 2"),
        ("a.s2p", {"form": "XY"}, "one of"),
        ("a.s1p", {"matched": True, "frequency": [5e9]}, "outside the data"),
    ],
)
def test_touchstone_that_cannot_be_right_is_not_written(design, tmp_path, name, options, words):
    with pytest.raises(srft.InputError, match=words):
        design.write_touchstone(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


@pytest.fixture(scope="module", params=["noise_at_one_frequency", "noise_between_points"])
def sparse(request):
    """An amplifier with few noise data, and their noise figures from scikit-rf's cascade."""
    path = FIXTURES / "noise" / f"{request.param}.s2p"
    device = skrf.Network(path)
    amplifier = srft.amplifier(path, (device.noise_freq.f[0], device.noise_freq.f[-1]), elements=2)
    before = skrf_cascade(amplifier.ladders[0], device.noise_freq.f)
    source = 50 * (1 + before.s[:, 1, 1]) / (1 - before.s[:, 1, 1])
    return amplifier, dict(zip(device.noise_freq.f, noise_figures_db(device, source), strict=True))


def noise_figures_db(network, source=50):
    alone = skrf.Network(frequency=network.noise_freq, s=np.zeros((len(network.noise), 2, 2)))
    alone.noise, alone.noise_freq = network.noise, network.noise_freq
    return 10 * np.log10(alone.nf(source))


def assert_has_noise(network, expected):
    assert np.isfinite(network.noise).all()
    frequency = network.noise_freq.f
    wanted = [expected[min(expected, key=lambda known: abs(known - f))] for f in frequency]
    assert_allclose(noise_figures_db(network), wanted, atol=1e-6)
    assert_allclose(frequency[[0, -1]], [min(expected), max(expected)], rtol=2e-9)


def test_an_amplifiers_network_has_sparse_noise_data(sparse):
    assert_has_noise(sparse[0].network, sparse[1])


@pytest.mark.parametrize("grid", ["default", "coarse", "ending there", "only there"])
@pytest.mark.parametrize(("name", "z0"), [("a.s2p", 50), ("a.s2p", 75), ("a.ts", 50), ("a.ts", (25, 80))])
def test_sparse_noise_data_read_back(sparse, tmp_path, grid, name, z0):
    amplifier, expected = sparse
    first = min(expected)
    frequency = {"default": None, "coarse": [3e9, 8e9, 13e9], "ending there": [2e9, first], "only there": [first]}[grid]
    amplifier.write_touchstone(tmp_path / name, frequency=frequency, z0=z0)
    for written in (skrf.Network(tmp_path / name), srft.read_network(tmp_path / name)):
        assert_has_noise(written, {first: expected[first]} if "there" in grid else expected)
        assert frequency is None or written.f.tolist() == frequency


def test_noise_data_outside_the_frequencies_are_missed_aloud(sparse, tmp_path):
    with pytest.warns(srft.SrftWarning, match="No noise data are written"):
        sparse[0].write_touchstone(tmp_path / "a.s2p", frequency=[1e9, 2e9])
    assert not skrf.Network(tmp_path / "a.s2p").noisy


def test_a_noiseless_device_writes_finite_noise_data(tmp_path):
    device = srft.read_network(FET)
    device.noise = 0 * device.noise
    srft.amplifier(device, "10GHz", elements=1).write_touchstone(tmp_path / "a.s2p")
    assert_allclose(noise_figures_db(srft.read_network(tmp_path / "a.s2p")), 0, atol=1e-4)
