"""Seeds, the ladders from which a search starts: optimize h by SRFT for each choice of zeros, and synthesize the best.

h is the numerator of a lossless two-port's S11 = h / g. A seed is a draft, which is a ladder in normalized values, and
it still ends in the ideal transformer that synthesis leaves.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

import numpy as np

from srft._arrays import Floats
from srft._errors import PrecisionError
from srft.circuit._synthesis import extract
from srft.circuit.elements._arm import Arm, Draft, Scale
from srft.circuit.elements._resonator import NOTCHES, TANK, TRAP
from srft.request._points import Points
from srft.request.options._rules import Rules
from srft.search._workers import Workers
from srft.search.kernels._belevitch_model import BelevitchModel
from srft.search.kernels._minimax import Batch, descent
from srft.search.objective._rows import matching
from srft.search.polish._polisher import RatedDraft
from srft.search.real_frequency._h_space import HSpace, unit_frequencies
from srft.search.real_frequency._zero_choices import line_zeros, lumped_zeros

STARTS = 8  # for each choice of the zeros: two for each pattern of the signs of h's end coefficients
_EVALUATIONS = 60
_TOLERANCE_DB = 3e-4
_LINE_LENGTHS = 3
_MOST_ORDERS = 1000  # in which the zeros of one h are extracted; each order gives another ladder


def srft_spaces(points: Points, rules: Rules, parts: int, scale: Scale) -> tuple[Points, list[HSpace]]:
    """Return a few points to work on, and a space of h for each choice of zeros that makes so many parts."""
    thinned_band_points = points[points.thinned(3 * parts + 6)]
    spaces = []
    for degree, zeros in lumped_zeros(points, rules, parts):
        spaces.append(HSpace.over(thinned_band_points, scale, degree, zeros))
    for zeros in line_zeros(points, rules, parts):
        for frequency in unit_frequencies(points, _LINE_LENGTHS):
            spaces.append(HSpace.over(thinned_band_points, replace(scale, frequency=frequency), parts, zeros))
    return thinned_band_points, spaces


def srft_seeds(
    points: Points, rules: Rules, parts: int, enough: int, workers: Workers, scale: Scale
) -> list[RatedDraft]:
    """Find about `enough` lossless seeds of so many parts, the best first, each with the merit of its h."""
    finish = start_seeds(points, rules, parts, enough, workers, scale)
    return finish()


def start_seeds(
    points: Points, rules: Rules, parts: int, enough: int, workers: Workers, scale: Scale
) -> Callable[[], list[RatedDraft]]:
    """Start `srft_seeds` on the other threads, and return a function that waits for them and gives the seeds."""
    thinned_band_points, spaces = srft_spaces(points, rules, parts, scale)
    residuals = matching(thinned_band_points).residuals(np.arange(len(thinned_band_points)))
    batches = []  # the starts of each space, which the descents improve in place
    tasks = []
    for _, spaces_of_one_degree in groupby(spaces, lambda space: len(space.basis)):
        model, batch = _stacked(list(spaces_of_one_degree), thinned_band_points)
        batches += [batch.rows(slice(first, first + STARTS)) for first in range(0, len(batch.x), STARTS)]
        tasks.append(descent(model, len(thinned_band_points), residuals, batch, _EVALUATIONS, _TOLERANCE_DB, rival=0.0))
    slope_count = sum(batch.x.size for batch in batches) * len(thinned_band_points)
    finish_descents = workers.start(tasks, slope_count)

    def finish() -> list[RatedDraft]:
        finish_descents()
        return _synthesize_best(spaces, batches, enough, rules, scale)

    return finish


def _stacked(spaces: list[HSpace], points: Points) -> tuple[BelevitchModel, Batch]:
    """Join the models and the starts of several spaces, so that one task can descend in them all.

    Between two tasks, a thread in the background would wait for the interpreter.
    """
    batches = [space.starts(STARTS) for space in spaces]
    joined = Batch(*map(np.concatenate, zip(*batches, strict=True)))
    joined.layout[:, 0] = np.arange(len(joined.x)) // STARTS  # tells the model which space a start is in
    return BelevitchModel.stacked([space.model(points) for space in spaces]), joined


def _synthesize_best(
    spaces: list[HSpace], batches: list[Batch], enough: int, rules: Rules, scale: Scale
) -> list[RatedDraft]:
    """Synthesize the best h of each space and pattern of signs, the best first, until there are enough seeds."""
    results = []
    for space_index, batch in enumerate(batches):
        results += [(merit, space_index, row) for row, merit in enumerate(batch.merit.tolist())]

    seeds: list[RatedDraft] = []
    seen_basins = set()
    for merit, space_index, row in sorted(results):
        if len(seeds) >= enough or merit == math.inf:
            break
        batch = batches[space_index]
        basin = space_index, batch.lower[row].tobytes()  # the bounds tell the pattern of signs
        if basin in seen_basins:
            continue
        seen_basins.add(basin)
        try:
            drafts = _synthesize(spaces[space_index], batch.x[row], enough, rules, scale)
        except PrecisionError:  # a seed fewer; shorter ladders still grow into this one
            continue
        seeds += [RatedDraft(merit, draft) for draft in drafts]
    return seeds


def _synthesize(space: HSpace, x: Floats, enough: int, rules: Rules, scale: Scale) -> list[Draft]:
    """Synthesize the ladders of one h, in the form that the search takes."""
    has_lines = space.zeros.unit_elements is not None
    most_orders = max(enough // 8, 4) if has_lines or space.zeros.finite else _MOST_ORDERS
    drafts = extract(x @ space.basis, space.zeros, space.scale.frequency, most=most_orders)
    if has_lines:  # their lengths are to be those at the search's frequency
        return [_with_lines_stretched(draft, scale.frequency / space.scale.frequency) for draft in drafts]
    if rules.notches:
        return [_with_notches_held(draft, rules.notches, scale) for draft in drafts]
    return list(drafts)


def _with_lines_stretched(draft: Draft, factor: float) -> Draft:
    """Multiply the electrical length of every line."""
    return tuple(arm._replace(second=arm.second * factor) if arm.kind.is_line else arm for arm in draft)


def _with_notches_held(draft: Draft, notches: tuple[float, ...], scale: Scale) -> Draft:
    """Replace each free resonator by one that is held at the nearest of the user's notch frequencies."""
    unassigned = dict(enumerate(notches))
    arms = []
    for arm in draft:
        if arm.kind not in (TANK, TRAP):
            arms.append(arm)
            continue
        resonance = scale.frequency / math.sqrt(arm.size * arm.second)
        nearest = min(unassigned, key=lambda index: abs(unassigned[index] - resonance))
        del unassigned[nearest]
        held_tank, held_trap = NOTCHES[nearest]
        arms.append(Arm(held_trap if arm.kind is TRAP else held_tank, arm.size))
    return tuple(arms)
