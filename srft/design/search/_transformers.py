"""Getting rid of the ideal transformer that synthesis leaves at the load."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, pairwise, product

from srft.circuit._arms import (
    LINE,
    NOTCH,
    OPEN_STUB,
    PARTS,
    SHORTED_STUB,
    TANK,
    TRAP,
    Draft,
    Link,
    is_inductor,
    is_shunt,
    units,
)
from srft.design.search._moves import Shape, shape_of

# Whether a link's x is an impedance (1), an admittance (-1) or a length (0).
_DIMENSION = {code: -1 if is_shunt(code) else 1 for code in PARTS}
_DIMENSION |= {TANK: 1, TANK + 1: -1, TRAP: -1, TRAP + 1: 1, LINE: 1, OPEN_STUB: -1, SHORTED_STUB: -1}


def dropping_transformer(draft: Draft) -> Draft:
    """The ladder without it, and with its change of impedance level spread along the elements."""
    elements, ratio = units(draft[:-1]), draft[-1][1]
    return tuple(
        [_relevelled(link, ratio ** ((2 * k + 1) / len(elements))) for k, unit in enumerate(elements) for link in unit]
    )


def norton_equivalents(draft: Draft) -> Iterator[Draft]:
    """Ladders of one more part that absorb it exactly, by Norton's transformation.

    The transformer moves up to a series and a shunt part of one kind. The three have the chain matrix
    of a tee or a pi of that kind, whose parts are all positive if both its A and its D are at least 1.
    """
    parts, ratio = draft[:-1], draft[-1][1]
    for first, second, border in _like_neighbours(shape_of(parts)):
        for section in _tee_and_pi(parts[first], parts[second], ratio):
            before = [link for k, link in enumerate(parts[:border]) if k != first]
            after = [_relevelled(link, ratio**2) for k, link in enumerate(parts) if k >= border and k != second]
            yield (*before, *section, *after)


@lru_cache(maxsize=4096)
def _like_neighbours(shape: Shape) -> list[tuple[int, int, int]]:
    """The places of two inductors or two capacitors in neighbouring arms, and where the second arm begins."""
    arms = [list(arm) for _, arm in groupby(range(len(shape)), lambda k: shape[k] >> 1)]
    return [
        (first, second, right[0])
        for left, right in pairwise(arms)
        for first, second in product(left, right)
        if shape[first] in PARTS and shape[second] in PARTS and is_inductor(shape[first]) == is_inductor(shape[second])
    ]


def _tee_and_pi(first: Link, second: Link, ratio: float) -> Iterator[Draft]:
    (series, z), (shunt, y) = (second, first) if is_shunt(first[0]) else (first, second)
    a, d = (ratio, (1 + z * y) / ratio) if is_shunt(first[0]) else (ratio * (1 + z * y), 1 / ratio)
    if a >= 1 and d >= 1:
        b, c = z / ratio, y * ratio
        yield (series, (a - 1) / c), (shunt, c), (series, (d - 1) / c)
        yield (shunt, (d - 1) / b), (series, b), (shunt, (a - 1) / b)


def _relevelled(link: Link, divisor: float) -> Link:
    """A link with its impedance divided, as happens when it passes to the load side of a transformer."""
    code, x = link
    return code, x / divisor ** (1 - 2 * (code & 1) if code >= NOTCH else _DIMENSION.get(code, 0))
