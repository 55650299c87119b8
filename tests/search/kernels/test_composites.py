"""Tests of srft/search/kernels/_composites.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from srft.analysis._response import Response
from srft.search.kernels._chain_model import ChainModel
from srft.search.kernels._minimax import values_at
from srft.search.objective._rating import Rating
from srft.search.objective._rows import matching
from tests.support.embedded_devices import BARE, DRAFTS, RULES, SCALE, embedded_circuit
from tests.support.slopes import layout_of


@pytest.fixture(params=DRAFTS)
def circuit(request):
    return embedded_circuit(request.param)


def test_the_kernel_has_every_quantity_and_its_slopes(circuit):
    points, draft, chain = circuit
    layout, x = layout_of(draft)
    model = ChainModel.at(points, SCALE, RULES.losses, BARE)._replace(least_mu=1.2).with_workspace(len(x))
    values, slopes = values_at(model, model.value_count, layout, x)
    rating, response = Rating(points, matching(points), None, 1.2), Response.of(chain, points)
    assert model.quantities == 13
    assert_allclose(values, np.concatenate([rating.quantity(response, k, points) for k in range(13)]), rtol=1e-9)
    for slope, step in zip(slopes, np.eye(len(x)) * 1e-6, strict=True):
        above, below = (values_at(model, model.value_count, layout, x + sign * step)[0] for sign in (1, -1))
        assert_allclose(slope, (above - below) / 2e-6, rtol=1e-5, atol=1e-6)
