"""What a matching network presents to a transistor at the harmonics, against what its pull table asks for.

A pull table is the load-pull or source-pull data that stand for the transistor at one end of the network.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Floats
from srft.analysis._response import Response
from srft.analysis._spread import in_chunks
from srft.circuit._ladder import Ladder, known_frequencies, mode_count
from srft.circuit._termination import covers
from srft.request._harmonics import HarmonicTarget
from srft.request._points import Points
from srft.request._setting import Setting

# Evaluates the network at some points: as it is, or for each row of factors on its parts' values.
_ResponseOf = Callable[[Points, Floats | None], Response]


class Harmonic(NamedTuple):
    """What a transistor is presented with over one harmonic of one band, at the worst."""

    side: str
    order: int
    low: float
    high: float
    phase_error_degrees: float
    reflection: float


class HarmonicCase(NamedTuple):
    """One harmonic of one band, for one state of the load."""

    side: str  # "source" or "load": where the transistor is
    points: Points
    target: HarmonicTarget


def harmonic_cases(ladder: Ladder, setting: Setting, balanced_ends: tuple[str, ...]) -> list[HarmonicCase]:
    """List the harmonics that can be judged: those that the data of the parts and of the other end reach.

    A transistor behind a feed, or at the balanced side of a balun, is left out.
    """
    cases = []
    for state in setting.states:
        for target in state.harmonic_targets:
            side = "load" if target.end else "source"
            is_behind_feed = side == "load" and state.feed is not None
            if is_behind_feed or balanced_ends == (side,):
                continue
            grids = [grid for grid in state.without_end(target.end).grids if len(grid)]
            grids += known_frequencies(ladder)
            if all(covers(grid, target.frequency[0], target.frequency[-1]) for grid in grids):
                cases.append(HarmonicCase(side, state.points_of(target).in_modes(mode_count(ladder)), target))
    return cases


def worst_harmonics(response_of: _ResponseOf, cases: Sequence[HarmonicCase]) -> tuple[Harmonic, ...]:
    """Judge each harmonic of each band by the worst of the load's states."""
    figures_by_harmonic: dict[tuple[str, int, float, float], list[tuple[Floats, Floats]]] = {}
    for case in cases:
        target = case.target
        key = case.side, target.order, float(target.frequency[0]), float(target.frequency[-1])
        figures = _worst_phase_and_size(response_of(case.points, None), case)
        figures_by_harmonic.setdefault(key, []).append(figures)

    harmonics = []
    for key, figures_by_state in figures_by_harmonic.items():
        phase_errors, sizes = np.transpose(figures_by_state)
        harmonics.append(Harmonic(*key, float(phase_errors.max()), float(sizes.min())))
    return tuple(harmonics)


def trials_within_region(
    response_of: _ResponseOf, case: HarmonicCase, region: tuple[float, float], factors: Floats
) -> NDArray[np.bool_]:
    """Tell for each row of factors whether a harmonic stays in a region: the most degrees off, the least reflection."""
    most_degrees, least_reflection = region
    passed = []
    for chunk in in_chunks(factors, len(case.points)):
        phase_error_degrees, size = _worst_phase_and_size(response_of(case.points, chunk), case)
        is_inside = (phase_error_degrees <= most_degrees) & (size >= least_reflection)
        passed.append(np.broadcast_to(is_inside, len(chunk)))
    return np.concatenate(passed)


def _worst_phase_and_size(response: Response, case: HarmonicCase) -> tuple[Floats, Floats]:
    """Find the most degrees by which the reflection that the transistor sees is off its target, and its least size."""
    end = case.target.end
    size = abs(response.output_reflection if end else response.input_reflection)
    phase_error_degrees = np.degrees(response.phase_error(end, case.points.targets))
    return phase_error_degrees.max(axis=-1), size.min(axis=-1)
