"""What may be wrong where no board explains the measurements: a wrong part at one place, or a bad calibration."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft.analysis.bench._fit import Fit, best_launches, cost_of, refined
from srft.analysis.bench._model import CAPACITANCE, DELAY, FIRST_VALUE, BoardModel
from srft.analysis.bench._reflections import ErrorTerms
from srft.circuit._ladder import Ladder
from srft.circuit._termination import Termination
from srft.circuit.elements._element import Element, Part
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._vacancy import Vacancy
from srft.scattering._frequency import Z0

_RISING_PHASE = math.pi / 2  # over a whole sweep
_REACTANCES_TRIED = np.geomspace(0.01, 100, 9)  # in units of 50 ohm; the largest is as good as no part
_WRONG_VALUE_DEVIATION = 1.0  # of its logarithm
_SUSPECTS_FITTED, _SUSPECTS_REFINED = 6, 3
_CLEARLY_BETTER = 0.4  # as a share of the misfit that is left with the parts as they were given
_ANOTHER_PART = 0.04  # in S11; a tolerance moves it by less
_EXPLAINED = 0.06  # a misfit in S11; a part that leaves more is not the cause


class WrongPart(NamedTuple):
    """A place that held another part than was given, in some of the rounds."""

    place: int
    rounds: list[int]
    given: Element
    found: Part
    ladders: list[Ladder]  # of all the rounds, with that part corrected


def has_rising_phase(measured: Termination) -> bool:
    """Tell whether a reflection turns the wrong way, as it does after a bad calibration or too long a port extension.

    A passive load's locus curls clockwise as the frequency rises. Its phase may rise for a stretch, where the locus
    passes the centre of the chart; so the locus must also enclose its area anticlockwise.
    """
    reflection = measured.reflection
    phase = np.unwrap(np.angle(reflection))
    from_centre = reflection - reflection.mean()
    area = (from_centre[:-1].conj() * from_centre[1:]).imag.sum()
    return bool(phase[-1] - phase[0] > _RISING_PHASE and area > 0)


def find_wrong_part(model: BoardModel, fit: Fit) -> WrongPart | None:
    """Try other parts at each place in turn, and return the one that explains the measurements far better, if any."""
    # A wrong part spoils the fitted launch. The other measurements may give the true one.
    launches = [fit.x[[DELAY, CAPACITANCE]], np.zeros(2)]
    without_round = []
    if len(model.ladders) > 2:
        for index in range(len(model.ladders)):
            without_round.append(best_launches(model.without(index))[0].x[[DELAY, CAPACITANCE]])

    candidates = []
    for place, rounds in _stays(model):
        trials = []
        for part in _parts_to_try(model, place, rounds[0]):
            trial_model = _with_part(model, place, rounds, part)
            for launch in launches + [without_round[index] for index in rounds if without_round]:
                x = np.concatenate([launch, np.zeros(trial_model.size - 2)])
                trials.append((cost_of(trial_model, x), part, x))
        cost, part, x = min(trials, key=lambda trial: trial[0])
        candidates.append((cost, place, rounds, part, x))
    candidates.sort(key=lambda candidate: candidate[0])
    suspects = [_with_value_fitted(model, *candidate[1:]) for candidate in candidates[:_SUSPECTS_FITTED]]

    best_misfit, wrong_part = min(_CLEARLY_BETTER * fit.misfit, _EXPLAINED), None
    for quick_fit, suspect in sorted(suspects, key=lambda pair: pair[0].misfit)[:_SUSPECTS_REFINED]:
        corrected = BoardModel(suspect.ladders, model.assumed, model.sweep)
        start = np.concatenate([quick_fit.x[[DELAY, CAPACITANCE]], np.zeros(corrected.size - 2)])
        misfit = refined(corrected, start, range(corrected.size)).misfit
        if misfit < best_misfit and _differs(suspect.given, suspect.found, model.sweep.frequency):
            best_misfit, wrong_part = misfit, suspect
    return wrong_part


def _differs(given: Element, found: Element, frequency: Floats) -> bool:
    """Tell whether two elements act so differently that one cannot pass for the other."""
    given_terms, found_terms = (ErrorTerms.of(element.abcd(frequency)) for element in (given, found))
    return bool(abs(given_terms.s11 - found_terms.s11).max() > _ANOTHER_PART)


def _stays(model: BoardModel) -> Iterator[tuple[int, list[int]]]:
    """Yield the place and the rounds of each part, and of each link or empty place in each round."""
    for soldered in model.parts:
        yield soldered.place, soldered.rounds
    for index, ladder in enumerate(model.ladders):
        for place, element in enumerate(ladder):
            if isinstance(element, Vacancy):
                yield place, [index]


def _parts_to_try(model: BoardModel, place: int, index: int) -> Iterator[Part]:
    """Yield inductors and capacitors over a wide range, with the losses of those on the board."""
    omega = 2 * math.pi * float(np.median(model.sweep.frequency))
    given = model.ladders[index][place]
    assert isinstance(given, Part | Vacancy)
    lumped = [soldered.part for soldered in model.parts if type(soldered.part) is Lumped]
    for kind, unit_value in (("L", Z0 / omega), ("C", 1 / (Z0 * omega))):
        like = next((part for part in lumped if part.kind == kind), Lumped("L" if kind == "L" else "C", "series", 1.0))
        via = model.assumed.board.via if given.connection == "shunt" else 0.0
        for ratio in _REACTANCES_TRIED.tolist():
            yield replace(
                like,
                connection=given.connection,
                value=unit_value * ratio,
                pad=given.pad,
                via=via,
                track=given.track,
                designator=model.ladders[index].names[place],  # so that the other places keep their names
            )


def _with_part(model: BoardModel, place: int, rounds: list[int], part: Part) -> BoardModel:
    ladders = list(model.ladders)
    for index in rounds:
        ladders[index] = Ladder([*ladders[index][:place], part, *ladders[index][place + 1 :]])
    return BoardModel(ladders, model.assumed, model.sweep)


def _with_value_fitted(
    model: BoardModel, place: int, rounds: list[int], part: Part, x: Floats
) -> tuple[Fit, WrongPart]:
    """Fit one part's value together with the launch. Return that fit, and the part with that value."""
    trial_model = _with_part(model, place, rounds, part)
    number = next(k for k, other in enumerate(trial_model.parts) if other.place == place and rounds[0] in other.rounds)
    trial_model.deviations[FIRST_VALUE + number] = _WRONG_VALUE_DEVIATION
    fit = refined(trial_model, x, [DELAY, CAPACITANCE, FIRST_VALUE + number], rounds=2)
    found = replace(part, value=part.value * float(trial_model.value_factors_at(fit.x)[number]))
    ladders = _with_part(model, place, rounds, found).ladders
    return fit, WrongPart(place, rounds, model.ladders[rounds[0]][place], found, ladders)
