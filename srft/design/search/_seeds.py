"""Ladders to start from, by SRFT: optimize h for each split of the zeros, and synthesize the best."""

import math
from contextlib import suppress

import numpy as np

from srft._errors import PrecisionError
from srft.circuit._arms import SERIES_C, SERIES_L, Scale
from srft.circuit._synthesis import extract
from srft.design._setting import Points
from srft.design.search._crew import Crew
from srft.design.search._goals import matching
from srft.design.search._h_space import HSpace
from srft.design.search._polish import Scored
from srft.scattering._zeros import TransmissionZeros

STARTS = 8  # for each split: two for each pattern of signs
_EVALUATIONS = 60
_TOLERANCE_DB = 3e-4


def srft_spaces(points: Points, codes: tuple[int, ...], degree: int, scale: Scale) -> tuple[Points, list[HSpace]]:
    """A few frequencies to work on, and the splits of the zeros that these kinds of part can make."""
    few = points[points.thinned(3 * degree + 6)]
    most_at_dc = degree if SERIES_C in codes and points.passing.frequency.min() > 0 else 0
    splits = range(0 if SERIES_L in codes else degree, most_at_dc + 1)
    return few, [HSpace.over(few, scale, degree, TransmissionZeros(dc=at_dc)) for at_dc in splits]


def srft_seeds(
    points: Points, codes: tuple[int, ...], degree: int, enough: int, crew: Crew, scale: Scale
) -> list[Scored]:
    """Lossless ladders that still end in their transformers, best first, with the merits of their h."""
    few, spaces = srft_spaces(points, codes, degree, scale)
    goal, batches = matching(few).goal(np.arange(len(few))), [space.starts(STARTS) for space in spaces]
    crew.run(
        space.descent(few, goal, batch, _EVALUATIONS, _TOLERANCE_DB)
        for space, batch in zip(spaces, batches, strict=True)
    )
    descents = [(merit, k, row) for k, batch in enumerate(batches) for row, merit in enumerate(batch.merit.tolist())]
    seeds: list[Scored] = []
    basins = set()
    for merit, k, row in sorted(descents):
        if len(seeds) >= enough or merit == math.inf:
            break
        space, batch = spaces[k], batches[k]
        if (basin := (k, batch.lower[row].tobytes())) not in basins:  # the bounds tell the pattern of signs
            basins.add(basin)
            with suppress(PrecisionError):  # a seed fewer; shorter ladders still grow into this one
                seeds += [Scored(merit, draft) for draft in extract(batch.x[row] @ space.basis, space.zeros.f())]
    return seeds
