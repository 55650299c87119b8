"""Tests of srft/io/_text.py."""

import skrf
from numpy.testing import assert_allclose

import srft
from tests.support.paths import MONOPOLE

HOSTILE = "=cmd()\n.end\r\n# GHz Z <b>$x^{ Ω"


def test_a_users_name_stays_text_everywhere(tmp_path):
    load = srft.read_network(MONOPOLE)
    load.name = HOSTILE
    design = srft.match(load, "850-950MHz", elements=2)
    design.write_touchstone(tmp_path / "a.s2p")
    design.write_spice(tmp_path / "a.lib")
    design.save(tmp_path / "a.json")
    assert_allclose(skrf.Network(tmp_path / "a.s2p").s, design.network.s)
    assert not any(line.split()[0] in (".end", "#") for line in (tmp_path / "a.lib").read_text("ascii").splitlines())
    assert "<b>" not in design._repr_html_()
    assert srft.read_design(tmp_path / "a.json") == design
