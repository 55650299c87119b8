"""Ways to get from one ladder to another that is worth polishing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise, product

from srft.circuit._arms import TRANSFORMER, Draft, Link, is_inductor, is_shunt

Shape = tuple[int, ...]

ABSENT = 1e-6  # the least x; a part that sinks to it has no effect


def shape_of(draft: Draft) -> Shape:
    return tuple([code for code, _ in draft])


def part_count(draft: Draft) -> int:
    return len(draft) - (bool(draft) and draft[-1][0] == TRANSFORMER)


@dataclass(frozen=True)
class Moves:
    codes: tuple[int, ...]  # the parts that may be used
    twins: frozenset[int]  # parts of which two in one arm can do what one cannot

    def tidied(self, draft: Iterable[Link]) -> Draft:
        """The same ladder with each arm's parts in a fixed order, and like parts of one arm made one."""
        links: list[Link] = []
        for link in draft:
            code, place = link[0], len(links)
            while place and links[place - 1][0] == code + 1 and not code & 1:
                place -= 1
            if place and links[place - 1][0] == code and code not in self.twins:
                links[place - 1] = code, links[place - 1][1] + link[1]
            else:
                links.insert(place, link)
        return tuple(links)

    def without_absent(self, draft: Draft) -> Draft:
        present = [link for link in draft if link[1] > 2 * ABSENT]
        return draft if len(present) == len(draft) else self.tidied(present)

    def insertions(self, draft: Draft, x: float) -> Iterator[Draft]:
        """One more part, of size x, in every place where it makes a new ladder."""
        for place, code in _gaps(self, shape_of(draft)):
            yield self.tidied((*draft[:place], (code, x), *draft[place:]))

    def splits(self, draft: Draft, x: float) -> Iterator[Draft]:
        """Two more parts: one part cut in halves, with a new one of size x between them."""
        for place, (old, whole) in enumerate(draft[: part_count(draft)]):
            for code in self.codes:
                if is_shunt(code) != is_shunt(old):
                    half = (old, whole / 2)
                    yield self.tidied((*draft[:place], half, (code, x), half, *draft[place + 1 :]))

    def removals(self, draft: Draft) -> Iterator[Draft]:
        for place in range(part_count(draft)):
            yield self.tidied(draft[:place] + draft[place + 1 :])

    def swaps(self, draft: Draft) -> Iterator[Draft]:
        """One part exchanged for another kind, or for its neighbour."""
        parts = part_count(draft)
        for place, (old, x) in enumerate(draft[:parts]):
            for code in self.codes:
                if code != old:
                    yield self.tidied((*draft[:place], (code, min(x, 0.3)), *draft[place + 1 :]))
            if place + 1 < parts and is_shunt(old) != is_shunt(draft[place + 1][0]):
                yield self.tidied((*draft[:place], draft[place + 1], draft[place], *draft[place + 2 :]))

    def dropping_transformer(self, draft: Draft) -> Draft:
        """The ladder without its transformer, whose change of impedance level is spread along the parts."""
        parts, ratio = draft[:-1], draft[-1][1]
        return self.tidied([_relevelled(link, ratio ** ((2 * k + 1) / len(parts))) for k, link in enumerate(parts)])

    def norton_equivalents(self, draft: Draft) -> Iterator[Draft]:
        """Ladders of one more part that absorb the transformer exactly, by Norton's transformation.

        The transformer moves up to a series and a shunt part of one kind. The three have the chain matrix
        of a tee or a pi of that kind, whose parts are all positive if both its A and its D are at least 1.
        """
        parts, ratio = draft[:-1], draft[-1][1]
        for first, second, border in _like_neighbours(shape_of(parts)):
            for section in _tee_and_pi(parts[first], parts[second], ratio):
                before = [link for k, link in enumerate(parts[:border]) if k != first]
                after = [_relevelled(link, ratio**2) for k, link in enumerate(parts) if k >= border and k != second]
                yield self.tidied((*before, *section, *after))


@lru_cache(maxsize=4096)
def _gaps(moves: Moves, shape: Shape) -> list[tuple[int, int]]:
    """One place and kind for each longer ladder that a new part can make."""
    draft = tuple((code, 1.0) for code in shape)
    gaps = {
        moves.tidied((*draft[:place], (code, 1.0), *draft[place:])): (place, code)
        for place in range(part_count(draft) + 1)
        for code in moves.codes
    }
    return [gap for longer, gap in gaps.items() if len(longer) > len(draft)]


@lru_cache(maxsize=4096)
def _like_neighbours(shape: Shape) -> list[tuple[int, int, int]]:
    """The places of two inductors or two capacitors in neighbouring arms, and where the second arm begins."""
    arms = [list(arm) for _, arm in groupby(range(len(shape)), lambda k: is_shunt(shape[k]))]
    return [
        (first, second, right[0])
        for left, right in pairwise(arms)
        for first, second in product(left, right)
        if is_inductor(shape[first]) == is_inductor(shape[second])
    ]


def _tee_and_pi(first: Link, second: Link, ratio: float) -> Iterator[Draft]:
    (series, z), (shunt, y) = (second, first) if is_shunt(first[0]) else (first, second)
    a, d = (ratio, (1 + z * y) / ratio) if is_shunt(first[0]) else (ratio * (1 + z * y), 1 / ratio)
    if a >= 1 and d >= 1:
        b, c = z / ratio, y * ratio
        yield (series, (a - 1) / c), (shunt, c), (series, (d - 1) / c)
        yield (shunt, (d - 1) / b), (series, b), (shunt, (a - 1) / b)


def _relevelled(link: Link, divisor: float) -> Link:
    """A part with its impedance divided, as happens when it passes to the load side of a transformer."""
    code, x = link
    return code, x * divisor if is_shunt(code) else x / divisor
