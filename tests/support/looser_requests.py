"""The check that a looser request never gives a worse design."""

from itertools import pairwise


def assert_never_falls(designs):
    for tighter, looser in pairwise(designs):
        assert looser.worst_gain_db >= tighter.worst_gain_db - 1e-3
