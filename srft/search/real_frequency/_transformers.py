"""Getting rid of the ideal transformer that synthesis leaves at the load.

The ladders here are drafts: tuples of normalized elements, or arms. The last arm is the transformer, and its size is
the turns ratio.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, pairwise, product
from typing import NamedTuple

from srft.circuit.elements._arm import Arm, ArmKind, Draft, Shape, shape_of
from srft.circuit.elements._lumped import PARTS, PartKind


class _LikePair(NamedTuple):
    """The places of two inductors or two capacitors, one in series and one in shunt, that can be made neighbours."""

    first: int
    second: int
    border: int  # where the run of parts in the first one's connection ends, and that of the second starts


def dropping_transformer(draft: Draft) -> Draft:
    """Leave the transformer out, and spread its change of impedance level along the elements. This is not exact."""
    *arms, transformer = draft
    relevelled = []
    for place, arm in enumerate(arms):
        divisor = transformer.size ** ((2 * place + 1) / len(arms))
        relevelled.append(arm.kind.relevelled(arm, divisor))
    return tuple(relevelled)


def norton_equivalents(draft: Draft) -> Iterator[Draft]:
    """Yield the ladders of one more part that absorb the transformer exactly, by Norton's transformation.

    The transformer moves up to a series and a shunt part of one kind. The three have the chain matrix of a tee or a pi
    of that kind, whose parts are all positive if both its A and its D are at least 1.
    """
    arms = draft[:-1]
    ratio = draft[-1].size
    for first, second, border in _like_pairs(shape_of(arms)):
        for section in _tee_and_pi(arms[first], arms[second], ratio):
            before = arms[:first] + arms[first + 1 : border]
            passed = arms[border:second] + arms[second + 1 :]  # by the transformer, on its way from the load
            after = [arm.kind.relevelled(arm, ratio**2) for arm in passed]
            yield (*before, *section, *after)


@lru_cache(maxsize=4096)
def _like_pairs(shape: Shape) -> list[_LikePair]:
    """Find the like parts in each two runs that meet. A run is a row of parts in one connection, which commute."""

    def run_label(place: int) -> str | ArmKind:
        kind = shape[place]
        return kind.connection if kind in PARTS else kind

    runs = [list(places) for _, places in groupby(range(len(shape)), run_label)]
    pairs = []
    for left_run, right_run in pairwise(runs):
        for first, second in product(left_run, right_run):
            if _are_like_parts(shape[first], shape[second]):
                pairs.append(_LikePair(first, second, right_run[0]))
    return pairs


def _are_like_parts(first: ArmKind, second: ArmKind) -> bool:
    return isinstance(first, PartKind) and isinstance(second, PartKind) and first.letter == second.letter


def _tee_and_pi(first: Arm, second: Arm, ratio: float) -> Iterator[Draft]:
    """Yield the tee and the pi that equal two like parts and a transformer; nothing if a part would be negative."""
    starts_in_shunt = first.kind.connection == "shunt"
    series, shunt = (second, first) if starts_in_shunt else (first, second)
    z = series.size
    y = shunt.size
    if starts_in_shunt:
        a = ratio
        d = (1 + z * y) / ratio
    else:
        a = ratio * (1 + z * y)
        d = 1 / ratio
    if a >= 1 and d >= 1:
        b = z / ratio
        c = y * ratio
        yield Arm(series.kind, (a - 1) / c), Arm(shunt.kind, c), Arm(series.kind, (d - 1) / c)
        yield Arm(shunt.kind, (d - 1) / b), Arm(series.kind, b), Arm(shunt.kind, (a - 1) / b)
