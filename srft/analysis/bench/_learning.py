"""From all the measurements of a board to its launch, its parasitics and the load behind them."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from srft._arrays import Complexes, Floats
from srft.analysis.bench._faults import WrongPart, find_wrong_part, has_rising_phase
from srft.analysis.bench._fit import Fit, fit_board, misfit_of
from srft.analysis.bench._model import CAPACITANCE, DELAY, NAMES, PARASITICS, Assumptions, BoardModel, Sweep
from srft.circuit._ladder import Ladder, known_frequencies
from srft.circuit._launch import Launch
from srft.circuit._termination import Termination
from srft.circuit.parts._board import Board
from srft.circuit.parts._parasitics import ParasiticFactors
from srft.request._measurements import LearnedBoard, Measurement
from srft.request._points import within_data

POOR_MISFIT = 0.07  # RMS in S11. Real boards that are well explained leave about half as much.
_UNUSABLE_MISFIT = 0.13  # unless the fit has removed most of the error; then twice as much
_MOSTLY_REMOVED = 0.35  # the share of the misfit that is left
_SUSPICIOUS_MISFIT = 0.012  # above it, a wrong part is looked for
_NO_BETTER = 0.8  # a fit that leaves more than this share of the misfit has learned nothing
_PERFECT_MISFIT = 0.001
_MOST_MEASUREMENTS = 6  # the latest ones are fitted
_FITTED_POINTS = 60
_REACH_ABOVE_BANDS = 3.0  # further up, the parts' simple models no longer hold
_SAMPLE_COUNT = 40
_NEGLIGIBLE = 0.01  # as a share of a standard deviation

_Figures = TypeVar("_Figures", Launch, Board, ParasiticFactors)


@dataclass(frozen=True)
class Learning:
    """What the measurements tell of a board. Rounds are counted from 0, in the order of the measurements."""

    measurements: list[Measurement]  # all of them, with a wrong part corrected
    used: list[int]  # the rounds that the fit explains; always with the last
    assumed: Assumptions
    fit: Fit | None = None  # None without two rounds that one board explains
    assumed_misfit: float = 0.0  # that of the board that was assumed
    miscalibrated: tuple[int, ...] = ()  # the rounds whose phase rises with frequency
    wrong_part: WrongPart | None = None  # with its rounds counted among those that are used
    unexplained_misfit: float | None = None  # that of all the rounds together, if some had to be left out for it

    @property
    def typed_as_one_impedance(self) -> list[int]:
        """The rounds that give one impedance for a whole band. That is no sweep, and would mislead a fit."""
        return [index for index, measurement in enumerate(self.measurements) if _is_flat(measurement.reflections[0])]

    @property
    def is_as_assumed(self) -> bool:
        """Whether the board that was assumed explains the measurements as well as any."""
        if self.fit is None:
            return False
        return self.assumed_misfit < _PERFECT_MISFIT or self.fit.misfit > _NO_BETTER * self.assumed_misfit

    @property
    def is_explained(self) -> bool:
        """Whether the fitted board is a better guide than the last measurement alone."""
        if self.fit is None:
            return False
        has_removed_most = self.fit.misfit < _MOSTLY_REMOVED * self.assumed_misfit
        return self.fit.misfit <= (2 * _UNUSABLE_MISFIT if has_removed_most else _UNUSABLE_MISFIT)

    @property
    def _x(self) -> Floats | None:
        """The unknowns of the board to design on; None for the one that was assumed."""
        return None if self.fit is None or self.is_as_assumed else self.fit.x

    @cached_property
    def board(self) -> LearnedBoard | None:
        """The board to design on, if it is another than was assumed."""
        if self.fit is None or self.is_as_assumed:
            return None
        model, x = self._model_on(self._latest_grids), self.fit.x
        before = model.deviations[: len(NAMES)]
        after = before * np.sqrt(np.diag(self.fit.covariance))[: len(NAMES)]
        deviations = dict(zip(NAMES, zip(after.tolist(), before.tolist(), strict=True), strict=True))
        launch, board = _rounded(model.launch_at(x), deviations), _rounded(model.board_at(x), deviations)
        parasitics = _rounded(model.parasitics_at(x), deviations)
        return LearnedBoard(launch, board, parasitics, self.assumed.board, self.fit.misfit, deviations)

    def loads(self) -> list[Termination]:
        """Find the load behind the network for each state, on the frequencies of the last measurement."""
        loads = []
        for state, (latest, grid) in enumerate(zip(self.measurements[-1].reflections, self._latest_grids, strict=True)):
            grids = [grid if index == state else grid[:0] for index in range(len(self._latest_grids))]
            model = self._model_on(grids)
            reflection = model.load_at(np.zeros(model.size) if self._x is None else self._x)
            coupled = np.interp(grid, latest.frequency, latest.coupled) if len(latest.coupled) else latest.coupled
            loads.append(replace(latest, frequency=grid, reflection=reflection, coupled=coupled))
        return loads

    def possible_reflections(self, ladders: Sequence[Ladder], frequency: Floats, *, has_launch: bool) -> Complexes:
        """Predict the reflection with each ladder, on boards that the measurements leave possible.

        The result is [ladder, board, point], with the points of each state in turn. Without a fit, the boards are drawn
        from the priors, and have no launch. Without `has_launch`, it is seen at the first pad.
        """
        model = self._model_on([frequency] * len(self._latest_grids))
        centre = np.zeros(model.size) if self._x is None else self._x
        covariance = np.eye(model.size) if self.fit is None else self.fit.covariance
        samples = np.random.default_rng(0).multivariate_normal(centre, covariance, _SAMPLE_COUNT, method="cholesky")
        if self.fit is None:
            samples[:, [DELAY, CAPACITANCE]] = 0.0
        samples[:, PARASITICS] = samples[:, PARASITICS].clip(-3, 3)

        reflections = []
        for x in samples:
            load = model.load_at(x)
            if not has_launch:
                x[[DELAY, CAPACITANCE]] = 0.0
            reflections.append([model.terms_of(ladder, x).measured(load) for ladder in ladders])
        return np.array(reflections).swapaxes(0, 1)

    @cached_property
    def _latest_grids(self) -> list[Floats]:
        """The frequencies of the last measurement of each state, as far as the parts' models reach."""
        ladders = [self.measurements[index].soldered for index in self.used]
        return [_where_known(data.frequency, ladders) for data in self.measurements[-1].reflections]

    def _model_on(self, grids: Sequence[Floats]) -> BoardModel:
        """Make the fitted model on other frequencies."""
        measurements = [self.measurements[index] for index in self.used]
        sweep = Sweep.of(measurements, grids)
        sweep.weights[-1] = 1.0  # so that every point has a measurement, even a hair outside the data
        return BoardModel([measurement.soldered for measurement in measurements], self.assumed, sweep)


def learn_board(measurements: Sequence[Measurement], assumed: Assumptions) -> Learning:
    """Fit one board to as many of the measurements as it can explain, the last among them."""
    last = len(measurements) - 1
    miscalibrated = tuple(
        index for index, measurement in enumerate(measurements) if any(map(has_rising_phase, measurement.reflections))
    )
    nothing_learned = Learning(list(measurements), [last], assumed, miscalibrated=miscalibrated)
    unusable = {*miscalibrated, *nothing_learned.typed_as_one_impedance}
    if last in unusable:
        return nothing_learned

    rounds = [index for index in range(last + 1) if index not in unusable][-_MOST_MEASUREMENTS:]
    unexplained_misfit = None
    while len(rounds) > 1:
        learning = _fitted(replace(nothing_learned, used=rounds, unexplained_misfit=unexplained_misfit))
        if learning.is_explained:
            return learning
        if learning.fit is not None and unexplained_misfit is None:
            unexplained_misfit = learning.fit.misfit
        rounds = rounds[1:]  # the load or the calibration may have changed since the oldest
    return replace(nothing_learned, unexplained_misfit=unexplained_misfit)


def _fitted(learning: Learning) -> Learning:
    """Fit the rounds that are used. There is no fit if no two share a frequency, or if all have the same parts."""
    measurements = [learning.measurements[index] for index in learning.used]
    grids = _common_grids(measurements, learning.assumed.top_frequency)
    if not any(len(grid) for grid in grids):
        return learning
    ladders = [measurement.soldered for measurement in measurements]
    model = BoardModel(ladders, learning.assumed, Sweep.of(measurements, grids))
    fit = fit_board(model)

    wrong_part = find_wrong_part(model, fit) if fit.misfit > _SUSPICIOUS_MISFIT else None
    if wrong_part:
        model = BoardModel(wrong_part.ladders, learning.assumed, model.sweep)
        fit = fit_board(model)
        corrected = list(learning.measurements)
        for index, ladder in zip(learning.used, wrong_part.ladders, strict=True):
            corrected[index] = replace(corrected[index], soldered=ladder)
        learning = replace(learning, measurements=corrected, wrong_part=wrong_part)

    if len({str(ladder) for ladder in model.ladders}) == 1 and fit.misfit <= POOR_MISFIT:
        return learning  # the same parts again tell nothing of the board
    return replace(learning, fit=fit, assumed_misfit=misfit_of(model, np.zeros(model.size)))


def _rounded(figures: _Figures, deviations: Mapping[str, tuple[float, float]]) -> _Figures:
    """Round each field to three digits, or to zero if it is lost in its standard deviation."""
    rounded = {}
    for name, figure in asdict(figures).items():
        is_negligible = abs(figure) < _NEGLIGIBLE * deviations[name][0]
        rounded[name] = 0.0 if is_negligible else float(f"{figure:.3g}")
    return type(figures)(**rounded)


def _is_flat(data: Termination) -> bool:
    return len(data.frequency) > 1 and bool((data.reflection == data.reflection[0]).all())


def _common_grids(measurements: Sequence[Measurement], top_frequency: float) -> list[Floats]:
    """Choose, for each state, evenly spread frequencies that at least two of the measurements reach."""
    ladders = [measurement.soldered for measurement in measurements]
    grids = []
    for state_data in zip(*(measurement.reflections for measurement in measurements), strict=True):
        frequency = np.unique(np.concatenate([data.frequency for data in state_data]))
        reached_by = np.sum([within_data(data.frequency, frequency) for data in state_data], axis=0)
        usable = frequency[(reached_by > 1) & (frequency > 0) & (frequency <= _REACH_ABOVE_BANDS * top_frequency)]
        usable = _where_known(usable, ladders)
        if len(usable) > _FITTED_POINTS:
            usable = usable[np.unique(np.searchsorted(usable, np.linspace(usable[0], usable[-1], _FITTED_POINTS)))]
        grids.append(usable)
    return grids


def _where_known(frequency: Floats, ladders: Sequence[Ladder]) -> Floats:
    """Keep the frequencies that the data of all the vendors' parts reach."""
    for ladder in ladders:
        for grid in known_frequencies(ladder):
            frequency = frequency[within_data(grid, frequency)]
    return frequency
