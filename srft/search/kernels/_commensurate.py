"""Commensurate lines, which all have one length.

Each line keeps a variable for its length, but only that of the first line counts: the others copy it. Lines in side
ladders, such as a bias feed, are free.
"""

from srft._arrays import Floats, Integers
from srft._compiled import inner
from srft.search.kernels._layout import is_length

NO_COMMON_LENGTH = -1


@inner
def share_one_length(layout: Integers, x: Floats) -> int:
    """Give all lines the length of the first. Return the index of that length in x, or `NO_COMMON_LENGTH`."""
    common = NO_COMMON_LENGTH
    for k in range(len(x)):
        if is_length(layout[k]):
            if common == NO_COMMON_LENGTH:
                common = k
            x[k] = x[common]
    return common


@inner
def gather_length_slopes(layout: Integers, variable_count: int, common: int, slopes: Floats) -> None:
    """Move the slopes [variable, value] by the copied lengths into those by the common one."""
    if common == NO_COMMON_LENGTH:
        return
    for k in range(common + 1, variable_count):
        if is_length(layout[k]):
            for i in range(slopes.shape[1]):
                slopes[common, i] += slopes[k, i]
                slopes[k, i] = 0.0
