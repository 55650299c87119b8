"""Getting rid of the ideal transformer that synthesis leaves at the load."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, pairwise, product

from srft.circuit.elements._arm import Arm, Draft, Shape, shape_of
from srft.circuit.elements._lumped import PARTS, PartKind


def dropping_transformer(draft: Draft) -> Draft:
    """The ladder without it, and with its change of impedance level spread along the elements."""
    arms, ratio = draft[:-1], draft[-1].size
    return tuple([arm.kind.relevelled(arm, ratio ** ((2 * k + 1) / len(arms))) for k, arm in enumerate(arms)])


def norton_equivalents(draft: Draft) -> Iterator[Draft]:
    """Ladders of one more part that absorb it exactly, by Norton's transformation.

    The transformer moves up to a series and a shunt part of one kind. The three have the chain matrix
    of a tee or a pi of that kind, whose parts are all positive if both its A and its D are at least 1.
    """
    parts, ratio = draft[:-1], draft[-1].size
    for first, second, border in _like_neighbours(shape_of(parts)):
        for section in _tee_and_pi(parts[first], parts[second], ratio):
            before = [arm for k, arm in enumerate(parts[:border]) if k != first]
            after = [arm.kind.relevelled(arm, ratio**2) for k, arm in enumerate(parts) if k >= border and k != second]
            yield (*before, *section, *after)


@lru_cache(maxsize=4096)
def _like_neighbours(shape: Shape) -> list[tuple[int, int, int]]:
    """The places of two inductors or two capacitors in a series and a shunt run that meet, and where they meet."""
    runs = [
        list(run) for _, run in groupby(enumerate(shape), lambda own: own[1].connection if own[1] in PARTS else own[1])
    ]
    return [
        (first, second, right[0][0])
        for left, right in pairwise(runs)
        for (first, one), (second, other) in product(left, right)
        if isinstance(one, PartKind) and isinstance(other, PartKind) and one.letter == other.letter
    ]


def _tee_and_pi(first: Arm, second: Arm, ratio: float) -> Iterator[Draft]:
    starts_in_shunt = first.kind.connection == "shunt"
    (series, z, *_), (shunt, y, *_) = (second, first) if starts_in_shunt else (first, second)
    a, d = (ratio, (1 + z * y) / ratio) if starts_in_shunt else (ratio * (1 + z * y), 1 / ratio)
    if a >= 1 and d >= 1:
        b, c = z / ratio, y * ratio
        yield Arm(series, (a - 1) / c), Arm(shunt, c), Arm(series, (d - 1) / c)
        yield Arm(shunt, (d - 1) / b), Arm(series, b), Arm(shunt, (a - 1) / b)
