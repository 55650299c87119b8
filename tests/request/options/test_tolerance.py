"""Tests of srft/request/options/_tolerance.py."""

import pytest

import srft
from srft.request.options._tolerance import shares_of


@pytest.mark.parametrize("limits", ["0.1PF,0.2NH", "c=0p1, l=±0n2", "C=100FF,L=200PH,R=1ohm", "1%,0.1 pf,0.2 nh"])
def test_tolerances(limits):
    parts = [srft.Lumped("C", "shunt", 1e-12), srft.Lumped("L", "series", 1e-9)]
    assert shares_of(srft.Tolerance(limits), parts) == pytest.approx([0.1, 0.2])
