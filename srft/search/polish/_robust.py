"""The values that are best at the worst corner of their tolerances.

A *corner* gives each variable of a draft (a ladder in normalized form) a sign: 1 or -1 for an end of its tolerance, and
0 for its nominal value. A *case* is one point, which is a frequency with its terminations, at one corner. To the
optimizer, a case is just one more point, with its own *rows*: the aims and the limits that are asked for there.

Few cases matter: where a row is near its worst, the corner that the signs of its slopes point to. Those are taken in
until no new one turns up. An array of cases is [case, column], with the signs and then the index of the point.
"""

from collections.abc import Iterable
from typing import NamedTuple, Protocol, Self

import numpy as np

from srft._arrays import Floats, Integers
from srft.circuit.elements._arm import Draft, codes_of, variables_of
from srft.circuit.elements._resonator import NotchKind
from srft.request._points import Points
from srft.search._workers import Workers
from srft.search.kernels._layout import without_flags
from srft.search.kernels._minimax import values_at
from srft.search.kernels._tolerances import tolerance_share
from srft.search.objective._rows import Objective, merit_of, rows_of
from srft.search.polish._polisher import BoundsOf, Model, Polisher, RatedDraft

_FIRST_POINTS = 12
_MOST_ROUNDS = 12
_MOST_NEW_CASES = 40  # in one round
_EVALUATIONS, _TOLERANCE = 150, 1e-6  # of a round's descent
_AGREED_DB = 3e-4
_NEAR_WORST_DB = 0.02
_CURVATURE_ALLOWANCE = 2  # a row may rise this many times as much as its slopes predict

_SIGNS = slice(None, -1)  # the columns of an array of cases
_POINT = -1


class TolerantModel(Model, Protocol):
    """A model that can put each of its points at a corner of its own."""

    @property
    def tolerances(self) -> Floats:
        """The table [code, limit] that `kernels/_tolerances.py` describes."""

    def with_signs(self, signs: Floats) -> Self:
        """Return the model at the corners [variable, point]."""


class _Evaluation(NamedTuple):
    """How a draft does in some cases."""

    cases: Integers
    objective: Objective  # whose points count the cases
    merit: float
    excess: Floats  # [row]: over the worst aim, or over its limit
    slopes: Floats  # [variable, row]


def made_robust(
    draft: Draft, points: Points, model: TolerantModel, objective: Objective, bounds: BoundsOf, workers: Workers
) -> RatedDraft:
    """Polish a draft at all the points, and at the worst corners for the rows that must hold at every corner."""
    search = _CaseSearch(points, model, objective)
    thinned_band_points = points.thinned(_FIRST_POINTS)
    nominal_cases = _nominal_cases(len(points), len(codes_of(draft)))
    working_cases = search.merged([nominal_cases[thinned_band_points]])
    best = RatedDraft(np.inf, draft)
    estimate = -np.inf  # the merit in the working cases alone
    for _ in range(_MOST_ROUNDS):
        known = search.evaluate(draft, search.merged([nominal_cases, working_cases]))
        worst = search.evaluate(draft, search.merged([known.cases, *search.threats(draft, known)]))
        best = min(best, RatedDraft(worst.merit, draft))
        if worst.merit < estimate + _AGREED_DB:
            break
        working_cases = search.merged([working_cases, _peak_cases(worst, thinned_band_points)])
        working_model, working_objective = search.problem(working_cases)
        polisher = Polisher(None, len(working_cases), working_model, working_objective, bounds, workers)
        estimate, draft = polisher.polish([draft], _EVALUATIONS, _TOLERANCE)[0]
    return best


class _CaseSearch:
    """Evaluates the cases of one problem, and finds those that may matter."""

    def __init__(self, points: Points, model: TolerantModel, objective: Objective) -> None:
        self._points = points
        self._model = model
        self._objective = objective

    def merged(self, groups: Iterable[Integers]) -> Integers:
        """Merge arrays of cases into one without repeats, in order of corner and point.

        Where a band's mean gain counts, a case brings in all the points of its band at its corner.
        """
        cases = _sorted_without_repeats(np.concatenate(list(groups)))
        if self._objective.means is None:
            return cases
        band_of_point = self._points.runs  # negative outside the passbands
        corners_and_bands = np.column_stack([cases[:, _SIGNS], band_of_point[cases[:, _POINT]]])
        whole_bands = []
        for *signs, band in _sorted_without_repeats(corners_and_bands):
            if band >= 0:
                whole_bands += [[*signs, point] for point in np.flatnonzero(band_of_point == band)]
        return _sorted_without_repeats(np.vstack([cases, *whole_bands]))

    def problem(self, cases: Integers) -> tuple[TolerantModel, Objective]:
        """Return the model and the objective that have these sorted cases as their points."""
        signs, point = cases[:, _SIGNS], cases[:, _POINT]
        starts_new_corner = np.diff(signs, axis=0, prepend=signs[:1]).any(axis=1)
        corner_number = np.cumsum(starts_new_corner, dtype=np.int64)
        is_off_nominal = np.asarray(signs.any(axis=1))
        model = self._model.on(point).with_signs(signs.T.astype(np.float64, order="C"))
        return model, self._objective.repeated(point, is_off_nominal, corner_number)

    def evaluate(self, draft: Draft, cases: Integers) -> _Evaluation:
        layout = np.array(codes_of(draft), np.int64)
        x = np.array(variables_of(draft), np.float64)
        model, objective = self.problem(cases)
        residuals = objective.residuals(np.arange(len(cases)))
        model = model.for_values(residuals.pick).with_workspace(len(x))
        values, slopes = values_at(model, model.value_count, layout, x, residuals.averaging)
        rows = rows_of(residuals, values)
        is_aim = np.arange(len(rows)) < residuals.aims
        return _Evaluation(
            cases=cases,
            objective=objective,
            merit=float(merit_of(residuals, rows)),
            excess=rows - rows[: residuals.aims].max() * is_aim,
            slopes=slopes[:, residuals.pick] * residuals.scale,
        )

    def threats(self, draft: Draft, known: _Evaluation) -> list[Integers]:
        """Return the cases in which a known row could come near the worst, at the corner that its slopes point to."""
        reach = self._reach(draft)[:, None]
        case_of_row = known.cases[known.objective.point]
        present_signs = case_of_row[:, _SIGNS].T  # [variable, row], as are the worse signs
        worse_signs = np.sign(known.slopes) * (reach > 0)
        rise = ((worse_signs - present_signs) * known.slopes * reach).sum(axis=0)
        is_threat = known.objective.at_corners & (rise > 0) & (known.excess + _CURVATURE_ALLOWANCE * rise > 0)

        # A notch at a given frequency stays there as its x changes, but not as its parts stray. So the slope by its x
        # does not tell which end of the tolerance is worse, and both are tried.
        is_notch = np.array([isinstance(arm.kind, NotchKind) for arm in draft for _ in arm.kind.codes], np.bool_)
        with_notches_flipped = np.where(is_notch[:, None], -worse_signs, worse_signs)
        return [
            np.column_stack([signs.T, case_of_row[:, _POINT]])[is_threat].astype(np.int64)
            for signs in (worse_signs, with_notches_flipped)
        ]

    def _reach(self, draft: Draft) -> Floats:
        """Return how far each variable may stray."""
        reach = []
        for code, x in zip(codes_of(draft), variables_of(draft), strict=True):
            reach.append(x * tolerance_share(self._model.tolerances, without_flags(code), x) if x else 0.0)
        return np.array(reach)


def _peak_cases(evaluation: _Evaluation, index: Integers) -> Integers:
    """Return the worst case of each quantity in each stretch between the points of `index`, if it is near the worst."""
    near_worst_count = np.count_nonzero(evaluation.excess > -_NEAR_WORST_DB)
    rows = np.argsort(-evaluation.excess, kind="stable")[:near_worst_count]  # the worst first
    cases = evaluation.cases[evaluation.objective.point[rows]]
    stretch = index.searchsorted(cases[:, _POINT])
    group = evaluation.objective.quantity[rows] * (len(index) + 1) + stretch
    _, first_of_group = np.unique(group, return_index=True)
    return np.asarray(cases[np.sort(first_of_group)[:_MOST_NEW_CASES]])


def _nominal_cases(point_count: int, variable_count: int) -> Integers:
    return np.column_stack([np.zeros((point_count, variable_count), np.int64), np.arange(point_count)])


def _sorted_without_repeats(cases: Integers) -> Integers:
    """Do as `np.unique(cases, axis=0)`, which is ten times slower."""
    cases = cases[np.lexsort(cases.T[::-1])]
    differs_from_last = np.diff(cases, axis=0, prepend=cases[:1] - 1).any(axis=1)
    return np.asarray(cases[differs_from_last])
