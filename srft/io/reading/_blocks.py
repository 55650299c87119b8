"""What the readers are asked, and what they answer with: the sweeps in a file, each read only if it is wanted."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np
import skrf

from srft._arrays import Integers
from srft.io._file_names import Option
from srft.io._text import FileFault
from srft.io.reading._cells import Grid

MOST_BLOCKS = 10_000

Entry = tuple[int, int]
Found = tuple[skrf.Network, int | None]
"""A network, and the port that is still to be picked from it."""
Table = tuple[dict[str, str], Grid]
"""One sweep of a table, after the values of its variables."""


@dataclass(frozen=True)
class Request:
    port: int | None
    columns: list[str] | None
    z0: float | None
    warnings: list[FileFault] = field(default_factory=list)  # the readers add to these

    def refuse_columns(self, form: str) -> None:
        if self.columns:
            raise FileFault(f"it is {form}, which names its own data. Leave columns= (--columns) out.")


class Block(NamedTuple):
    variables: dict[str, str]
    read: Callable[[], Found]


def check_blocks(count: int) -> None:
    if count > MOST_BLOCKS:
        raise FileFault(f"it has over {MOST_BLOCKS:,} blocks, which is the limit. Export fewer sweeps.")


def block_names(blocks: Sequence[Block]) -> list[str]:
    """The variables that tell the blocks apart, or else their numbers."""
    first = blocks[0].variables
    varied = {name for block in blocks for name, _ in block.variables.items() ^ first.items()}
    names = [", ".join(f"{k}={v}".strip("=") for k, v in block.variables.items() if k in varied) for block in blocks]
    if all(names) and len(set(names)) == len(names):
        return names
    return [f"block {k}, {name}".removesuffix(", ") for k, name in enumerate(names, 1)]


def nested_sweeps(axes: Sequence[tuple[str, Sequence[float]]], place: int) -> Iterator[tuple[dict[str, str], Integers]]:
    """The variables of each sweep along the axis at `place`, and its positions in data whose last axis runs fastest."""
    sizes = [len(values) for _, values in axes]
    check_blocks(math.prod(sizes) // sizes[place])
    strides = [math.prod(sizes[k + 1 :]) for k in range(len(sizes))]
    others = [k for k in range(len(axes)) if k != place]
    for steps in product(*(range(sizes[k]) for k in others)):
        at = list(zip(others, steps, strict=True))
        start = sum(strides[k] * step for k, step in at)
        yield (
            {axes[k][0]: f"{axes[k][1][step]:.9g}" for k, step in at},
            start + strides[place] * np.arange(sizes[place]),
        )


def ports_to_read(entries: Collection[Entry], port: int | None) -> tuple[list[int], int | None]:
    """The ports of a whole matrix, or the one of a reflection; and which of them is still to be picked."""
    ports = sorted({number for entry in entries for number in entry})
    own = [number for number in ports if (number, number) in entries]
    if len(ports) > 1 and len(entries) == len(ports) ** 2 and port in (None, *ports):
        return ports, None if port is None else ports.index(port) + 1
    if port not in own and (port is not None or len(own) > 1):
        problem = "" if port is None else f"no port {port}, but "
        listed = " and ".join(map(str, own))
        raise FileFault(f"it has {problem}reflections for port {listed}. Choose one", option=Option("port", "N"))
    return [own[0] if port is None else port], None
