"""Ladders to start from, by SRFT: optimize h for each choice of the zeros, and synthesize the best."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

import numpy as np

from srft._errors import PrecisionError
from srft.circuit._synthesis import extract
from srft.circuit.elements._arm import Arm, Draft, Scale
from srft.circuit.elements._line import LINE, OPEN_STUB, SHORTED_STUB
from srft.circuit.elements._lumped import SERIES_C, SERIES_L, SHUNT_C, SHUNT_L
from srft.circuit.elements._resonator import NOTCHES, TANK, TRAP
from srft.request._points import Points
from srft.request.options._rules import Rules
from srft.scattering._zeros import TransmissionZeros
from srft.search._moves import Moves
from srft.search._workers import Workers
from srft.search.kernels._belevitch_model import BelevitchModel
from srft.search.kernels._minimax import Batch, descent
from srft.search.objective._rows import matching
from srft.search.polish._polisher import RatedDraft
from srft.search.real_frequency._h_space import HSpace, line_lengths

STARTS = 8  # for each choice of the zeros: two for each pattern of signs
_EVALUATIONS = 60
_TOLERANCE_DB = 3e-4
_MOST_ORDERS = 1000
_MOST_FREE_NOTCHES = 3


def moves_for(points: Points, rules: Rules, scale: Scale) -> Moves:
    notches = (
        {notch / scale.frequency for count in (1, 2) for notch in _spread(points, count)}
        if rules.notch.are_free
        else ()
    )
    twins = rules.twins
    if rules.max_current:  # two side by side share the current
        twins |= {SHUNT_L, SHUNT_C}
    if rules.max_voltage:  # and two in a row the voltage
        twins |= {SERIES_L, SERIES_C}
    return Moves(rules.kinds, twins, tuple(sorted(notches)), rules.is_commensurate)


def srft_spaces(points: Points, rules: Rules, parts: int, scale: Scale) -> tuple[Points, list[HSpace]]:
    """A few frequencies to work on, and the choices of zeros that make a ladder of so many parts."""
    few = points[points.thinned(3 * parts + 6)]
    may_block = bool(points.passing.frequency.min() > 0)
    spaces = [
        HSpace.over(few, scale, degree, zeros) for degree, zeros in _lumped_zeros(points, rules, parts, may_block)
    ]
    for zeros in _line_zeros(rules, parts, may_block):
        spaces += [HSpace.over(few, replace(scale, frequency=own), parts, zeros) for own in line_lengths(points, 3)]
    return few, spaces


def srft_seeds(
    points: Points, rules: Rules, parts: int, enough: int, workers: Workers, scale: Scale
) -> list[RatedDraft]:
    """Lossless ladders that still end in their transformers, best first, with the merits of their h."""
    return start_seeds(points, rules, parts, enough, workers, scale)()


def start_seeds(
    points: Points, rules: Rules, parts: int, enough: int, workers: Workers, scale: Scale
) -> Callable[[], list[RatedDraft]]:
    """Set the descents over h going. What is returned waits for them, and gives the seeds."""
    few, spaces = srft_spaces(points, rules, parts, scale)
    residuals, batches, tasks = matching(few).residuals(np.arange(len(few))), [], []
    for _, group in groupby(spaces, lambda space: len(space.basis)):
        model, batch = _stacked(list(group), few)
        batches += [batch.rows(slice(first, first + STARTS)) for first in range(0, len(batch.x), STARTS)]
        tasks.append(descent(model, len(few), residuals, batch, _EVALUATIONS, _TOLERANCE_DB, rival=0.0))
    finish = workers.start(tasks, sum(batch.x.size for batch in batches) * len(few))

    def seeds() -> list[RatedDraft]:
        finish()
        return _synthesized(spaces, batches, enough, rules, scale)

    return seeds


def _stacked(spaces: list[HSpace], points: Points) -> tuple[BelevitchModel, Batch]:
    """As one task: between two, a thread in the background would wait for the interpreter."""
    batch = Batch(*map(np.concatenate, zip(*(space.starts(STARTS) for space in spaces), strict=True)))
    batch.layout[:, 0] = np.arange(len(batch.x)) // STARTS
    return BelevitchModel.stacked([space.model(points) for space in spaces]), batch


def _synthesized(
    spaces: list[HSpace], batches: list[Batch], enough: int, rules: Rules, scale: Scale
) -> list[RatedDraft]:
    descents = [(merit, k, row) for k, batch in enumerate(batches) for row, merit in enumerate(batch.merit.tolist())]
    seeds: list[RatedDraft] = []
    basins = set()
    for merit, k, row in sorted(descents):
        if len(seeds) >= enough or merit == math.inf:
            break
        space, batch = spaces[k], batches[k]
        if (basin := (k, batch.lower[row].tobytes())) not in basins:  # the bounds tell the pattern of signs
            basins.add(basin)
            most = _MOST_ORDERS if not space.zeros.finite and space.zeros.unit_elements is None else max(enough // 8, 4)
            with suppress(PrecisionError):  # a seed fewer; shorter ladders still grow into this one
                drafts = extract(batch.x[row] @ space.basis, space.zeros, space.scale.frequency, most=most)
                seeds += [RatedDraft(merit, _for_search(draft, space, rules, scale)) for draft in drafts]
    return seeds


def _lumped_zeros(points: Points, rules: Rules, parts: int, may_block: bool) -> Iterator[tuple[int, TransmissionZeros]]:
    """A notch takes three parts for two degrees, and needs a zero at DC or infinity to shift with."""
    if rules.technology == "lines":
        return
    free = range(1, _MOST_FREE_NOTCHES + 1) if rules.notch.are_free else ()
    for notches in (rules.notches, *(_spread(points, count) for count in free)):
        plain = parts - 3 * len(notches)
        most_at_dc = plain if SERIES_C in rules.kinds and may_block else 0
        for at_dc in range(0 if SERIES_L in rules.kinds else plain, most_at_dc + 1) if plain > 0 else ():
            yield parts - len(notches), TransmissionZeros(dc=at_dc, finite=notches)


def _line_zeros(rules: Rules, parts: int, may_block: bool) -> Iterator[TransmissionZeros]:
    """Stubs need a unit element between each two, and a second zero at DC would be a series stub."""
    if LINE not in rules.kinds or rules.notches:
        return
    for at_dc in (0, 1) if SHORTED_STUB in rules.kinds and may_block else (0,):
        most_open = (parts - at_dc + 1) // 2 if OPEN_STUB in rules.kinds else 0
        for stubs in sorted({0, most_open // 2, most_open}):
            yield TransmissionZeros(dc=at_dc, unit_elements=parts - at_dc - stubs)


def _spread(points: Points, count: int) -> tuple[float, ...]:
    """Frequencies for so many notches, dealt out over the stop bands and placed in each as Chebyshev's zeros are."""
    stops = [points.frequency[points.band == band] for band in np.unique(points.band[points.weight < 0])]
    notches = []
    for k, stop in enumerate(stops):
        own = len(range(k, max(count, min(len(stops), _MOST_FREE_NOTCHES)), len(stops)))
        places = (1 - np.cos(np.pi * (np.arange(own) + 0.5) / max(own, 1))) / 2
        notches += (stop.min() + places * np.ptp(stop)).tolist()
    return tuple(notches)


def _for_search(draft: Draft, space: HSpace, rules: Rules, scale: Scale) -> Draft:
    """With lengths at the search's own frequency, and the user's notches held where they were asked for."""
    if space.zeros.unit_elements is not None:
        stretch = scale.frequency / space.scale.frequency
        return tuple(arm._replace(second=arm.second * stretch) if arm.kind.is_line else arm for arm in draft)
    if not rules.notches:
        return draft
    arms, left = [], dict(enumerate(rules.notches))
    for arm in draft:
        if arm.kind in (TANK, TRAP):
            resonance = scale.frequency / math.sqrt(arm.size * arm.second)
            k = min(left, key=lambda k: abs(left[k] - resonance))
            arm = Arm(NOTCHES[k][arm.kind is TRAP], arm.size)
            del left[k]
        arms.append(arm)
    return tuple(arms)
