"""Tests of srft/search/real_frequency/_transformers.py."""

import pytest
from numpy.testing import assert_allclose

from srft.circuit._ladder import ladder_of
from srft.circuit.elements._arm import Arm, shape_of
from srft.circuit.elements._lumped import PARTS, SERIES_L
from srft.circuit.elements._transformer import TRANSFORMER
from srft.search.real_frequency._transformers import norton_equivalents
from tests.support.slopes import nine_points


@pytest.fixture(scope="module")
def points():
    return nine_points()


def test_nortons_transformation_is_exact(points):
    draft = tuple(map(Arm, [*PARTS, SERIES_L, TRANSFORMER], [0.8, 1.1, 0.9, 1.7, 0.5, 0.8]))
    equivalents = list(norton_equivalents(draft))
    assert len(equivalents) >= 4
    for other in equivalents:
        assert TRANSFORMER not in shape_of(other)
        assert_allclose(*(ladder_of(d, points.scale).abcd(points.frequency) for d in (other, draft)), rtol=1e-9)
