"""The one optimizer: minimize the largest of many smooth functions, under limits and bounds.

    minimize  merit = max(aims) + PENALTY max(0, limits)   for  lower <= x <= upper

The aims and the limits are the *rows* of a `Residuals`, each a scaled and shifted value of some model.

The method is sequential quadratic programming with Powell's damped BFGS update. The metric is kept as the factor Z of
the inverse Hessian Z Z'. In the coordinates u of a move Z u, and with two slack variables s and t, each step solves

    minimize  |u|² / 2 + S (s + t) + (s² + t²) / 2,   where S = _SLACK_SCALE,   subject to
    linearized aims <= worst aim + S s,   linearized limits <= S t / PENALTY,   t >= 0,   and the bounds.

That is a plain projection of the point (0, -S, -S) onto a polyhedron, which has a face for each of those conditions.

It is compiled because a search runs it a thousand times: SciPy's SLSQP would spend longer on its callbacks than this
spends on the whole problem, and would hold the GIL.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats, Integers
from srft._compiled import inner, inner_for, kernel
from srft.search.kernels._projection import FAILED, Polyhedron, project

DB_PER_LOG = 10 / math.log(10)  # turns the natural logarithm of a power ratio into dB
PENALTY = 30.0  # what breaking a limit by 1 costs, in the unit of the aims

_SLACK_SCALE = 10.0  # stretches the two slack variables so that their cost is nearly linear
_LONGEST_MOVE = 1.0  # in one step, as a share of a variable's size plus its stride
_CATCHING_UP = 0.02  # the share of the way to a rival that a step must promise
_FADE = 0.5  # of the leeway that lets the merit rise for a step; without it curved valleys stall the descent
_SUFFICIENT_DECREASE = 0.01  # the share of its promise that a step must keep (Armijo's rule)
_SHORTEST_CUT = 0.1  # a step that fails is shortened to no less than this share of it
_NEGLIGIBLE = 1e-6  # a promise of this share of the tolerance ends a descent at once

# The rows of `Workspace.vectors`.
_HERE = 0  # the x that was accepted last
_TRIAL = 1  # the x that is being tried
_U = 2  # the projection's result: u, and then the slacks s and t
_MOVE = 3  # Z u
_GRADIENT_CHANGE = 4  # of the Lagrangian over the last step, in the coordinates u
_VECTOR_COUNT = 5


class Averaging(NamedTuple):
    """How a model's first values, which are losses in dB, are blended with the loss of their band's mean gain."""

    weight: float  # of the mean, from 0 to 1
    spans: Integers  # [band, 2]: its first point, and the one after its last
    shares: Floats  # [point]: its share in the mean, times the share of the power that passes the feed there
    feed_loss_db: Floats  # [point]


NO_AVERAGING = Averaging(0.0, np.zeros((0, 2), np.int64), np.zeros(0), np.zeros(0))


class Residuals(NamedTuple):
    """What is asked of a model's values. Row i is `scale[i] * (values[pick[i]] - offset[i])`.

    The first `aims` rows are minimized. The others are limits, to be kept at or under zero.
    """

    pick: Integers
    scale: Floats
    offset: Floats
    aims: int
    averaging: Averaging = NO_AVERAGING


class Batch(NamedTuple):
    """The starts of several descents, which are improved in place. The arrays are padded to the largest start."""

    layout: Integers  # [start, variable]: what the variable means to the model
    x: Floats  # [start, variable], as are the next three
    lower: Floats
    upper: Floats
    stride: Floats  # a fair first step
    size: Integers  # [start]: how many variables it has
    merit: Floats  # [start]: what it reached

    def rows(self, index: slice | Integers) -> "Batch":
        """Return some of the starts. A slice shares their memory, so that improving it improves this batch."""
        return Batch(*(column[index] for column in self))  # type: ignore[arg-type]


class Workspace(NamedTuple):
    """Scratch arrays, so that the inner functions need not allocate."""

    values: Floats  # [value], of the model
    slopes: Floats  # [variable, value]
    metric: Floats  # Z, as [variable, coordinate of u]
    vectors: Floats  # [row, variable], with room for the two slacks

    @classmethod
    def of_size(cls, variable_count: int, value_count: int) -> "Workspace":
        return cls(
            values=np.zeros(value_count),
            slopes=np.zeros((variable_count, value_count)),
            metric=np.zeros((variable_count, variable_count)),
            vectors=np.zeros((_VECTOR_COUNT, variable_count + 2)),
        )


def evaluate(model: object, layout: Integers, x: Floats, values: Floats, slopes: Floats) -> bool:
    """Write the model's values at x, and `slopes[j, i]`, the derivative of value i by x[j].

    Return False where the model is not defined. A model is a NamedTuple of arrays. The function that is marked
    `@evaluates(its class)` is compiled in the place of this one.
    """
    raise NotImplementedError


evaluates = partial(inner_for, evaluate)


@inner
def _blend_with_means(averaging: Averaging, values: Floats, slopes: Floats, size: int) -> None:
    """Move each loss of a band, and its slopes by the `size` variables, towards the loss of the band's mean gain."""
    weight, shares = averaging.weight, averaging.shares
    for band in range(len(averaging.spans)):
        first, end = averaging.spans[band, 0], averaging.spans[band, 1]
        mean_gain = 0.0
        for point in range(first, end):
            values[point] = math.exp(-values[point] / DB_PER_LOG)  # a gain, until the last loop
            mean_gain += shares[point] * values[point]
        for j in range(size):
            weighted_slope = 0.0
            for point in range(first, end):
                weighted_slope += shares[point] * values[point] * slopes[j, point]
            for point in range(first, end):
                slopes[j, point] += weight * (weighted_slope / mean_gain - slopes[j, point])
        for point in range(first, end):
            loss_db = -DB_PER_LOG * math.log(values[point])
            mean_loss_db = -DB_PER_LOG * math.log(mean_gain) - averaging.feed_loss_db[point]
            values[point] = loss_db + weight * (mean_loss_db - loss_db)


@inner
def _write_rows(residuals: Residuals, values: Floats, rows: Floats) -> tuple[float, float]:
    """Write the rows for these values. Return the merit and the worst aim, which are infinite if a row is, or NaN."""
    worst_aim = -math.inf
    breach = 0.0
    for i in range(len(residuals.pick)):
        row = residuals.scale[i] * (values[residuals.pick[i]] - residuals.offset[i])
        rows[i] = row
        if not row < math.inf:
            return math.inf, math.inf
        if i < residuals.aims:
            worst_aim = row if row > worst_aim else worst_aim
        elif row > breach:
            breach = row
    return worst_aim + PENALTY * breach, worst_aim


@inner
def _write_row_faces(
    residuals: Residuals, workspace: Workspace, size: int, worst_aim: float, normals: Floats, limits: Floats
) -> None:
    """Write the polyhedron's first faces, which keep each linearized row under its slack.

    `normals` is [coordinate, face]. `limits` comes in holding the rows themselves.
    """
    row_count = len(residuals.pick)
    aim_slack, limit_slack = size, size + 1  # their coordinates
    for d in range(size):
        for i in range(row_count):
            normals[d, i] = 0.0
    for j in range(size):
        for i in range(row_count):  # the rows' slopes by x[j] are parked in a coordinate that is written last
            normals[aim_slack, i] = residuals.scale[i] * workspace.slopes[j, residuals.pick[i]]
        for d in range(size):
            x_by_u = workspace.metric[j, d]
            for i in range(row_count):
                normals[d, i] += x_by_u * normals[aim_slack, i]
    for i in range(row_count):
        if i < residuals.aims:
            normals[aim_slack, i] = -_SLACK_SCALE
            normals[limit_slack, i] = 0.0
            limits[i] = worst_aim - limits[i]
        else:
            normals[aim_slack, i] = 0.0
            normals[limit_slack, i] = -_SLACK_SCALE / PENALTY
            limits[i] = -limits[i]


@inner
def _write_bound_faces(
    batch: Batch, start: int, workspace: Workspace, first_face: int, normals: Floats, limits: Floats
) -> None:
    """Write the faces of each variable's lower and upper bound in turn, and last the face t >= 0."""
    size = batch.size[start]
    for j in range(size):
        lower_face = first_face + 2 * j
        upper_face = lower_face + 1
        x = workspace.vectors[_HERE, j]
        limits[lower_face] = x - batch.lower[start, j]
        limits[upper_face] = batch.upper[start, j] - x
        for d in range(size + 2):
            x_by_u = workspace.metric[j, d] if d < size else 0.0
            normals[d, lower_face] = -x_by_u
            normals[d, upper_face] = x_by_u
    last_face = first_face + 2 * size
    limit_slack = size + 1
    for d in range(size + 2):
        normals[d, last_face] = -1.0 if d == limit_slack else 0.0
    limits[last_face] = 0.0


@inner
def _set_move(batch: Batch, start: int, workspace: Workspace) -> float:
    """Turn u into the move Z u of x. Return the share of that move to try first."""
    size, vectors = batch.size[start], workspace.vectors
    length = 1.0
    for j in range(size):
        move = 0.0
        for d in range(size):
            move += workspace.metric[j, d] * vectors[_U, d]
        vectors[_MOVE, j] = move
        allowed = _LONGEST_MOVE * (abs(vectors[_HERE, j]) + batch.stride[start, j])
        if length * abs(move) > allowed:
            length = allowed / abs(move)
    return length


@inner
def _measure_gradient_change(
    residuals: Residuals, workspace: Workspace, size: int, active_faces: Integers, multipliers: Floats
) -> None:
    """Write by how much the Lagrangian's gradient changed over the step, in the coordinates u. It was -u before."""
    vectors = workspace.vectors
    row_count = len(residuals.pick)
    for d in range(size):
        vectors[_GRADIENT_CHANGE, d] = vectors[_U, d]
    for j in range(size):
        lower_face = row_count + 2 * j
        upper_face = lower_face + 1
        slope = 0.0  # of the Lagrangian, by x[j]
        for slot in range(len(active_faces)):
            face = active_faces[slot]
            if face < row_count:
                slope += multipliers[slot] * residuals.scale[face] * workspace.slopes[j, residuals.pick[face]]
            elif face == lower_face:
                slope -= multipliers[slot]
            elif face == upper_face:
                slope += multipliers[slot]
        for d in range(size):
            vectors[_GRADIENT_CHANGE, d] += workspace.metric[j, d] * slope


@inner
def _update_metric(workspace: Workspace, size: int, length: float) -> None:
    """Update Z by BFGS in product form, after the step s = length u has changed the gradient by y.

    Z becomes Z - (Z s) (y / s·y - s / sqrt(s·y s·s))'. Where s·y is under a fifth of s·s, Powell's damping first
    blends y with s, which keeps the Hessian positive definite.
    """
    vectors = workspace.vectors
    s_dot_s = s_dot_y = 0.0
    for d in range(size):
        s = length * vectors[_U, d]
        s_dot_s += s * s
        s_dot_y += s * vectors[_GRADIENT_CHANGE, d]
    share_of_y = 1.0 if s_dot_y >= 0.2 * s_dot_s else 0.8 * s_dot_s / (s_dot_s - s_dot_y)
    s_dot_y = share_of_y * s_dot_y + (1 - share_of_y) * s_dot_s
    for d in range(size):
        s = length * vectors[_U, d]
        y = share_of_y * vectors[_GRADIENT_CHANGE, d] + (1 - share_of_y) * s
        factor = y / s_dot_y - s / math.sqrt(s_dot_y * s_dot_s)
        for j in range(size):
            workspace.metric[j, d] -= length * vectors[_MOVE, j] * factor


@inner
def _begin(batch: Batch, start: int, workspace: Workspace) -> None:
    """Stand at a start, with no move yet and with its strides as the metric."""
    batch.merit[start] = math.inf
    for j in range(batch.size[start]):
        workspace.vectors[_HERE, j] = batch.x[start, j]
        workspace.vectors[_MOVE, j] = 0.0
        for d in range(batch.size[start]):
            workspace.metric[j, d] = batch.stride[start, j] if j == d else 0.0


@inner
def _place_trial(batch: Batch, start: int, vectors: Floats, length: float) -> None:
    """Put the trial at this share of the move, within the bounds."""
    for j in range(batch.size[start]):
        x = vectors[_HERE, j] + length * vectors[_MOVE, j]
        x = x if x > batch.lower[start, j] else batch.lower[start, j]
        vectors[_TRIAL, j] = x if x < batch.upper[start, j] else batch.upper[start, j]


@inner
def _accept_trial(batch: Batch, start: int, vectors: Floats, merit: float) -> None:
    """Move to the trial, keep it in the batch if it is the best so far, and set u to the next point to project."""
    size = batch.size[start]
    is_best = merit < batch.merit[start]
    if is_best:
        batch.merit[start] = merit
    for j in range(size):
        vectors[_HERE, j] = vectors[_TRIAL, j]
        vectors[_U, j] = 0.0
        if is_best:
            batch.x[start, j] = vectors[_TRIAL, j]
    vectors[_U, size] = vectors[_U, size + 1] = -_SLACK_SCALE


@kernel
def descend(
    model: object,
    residuals: Residuals,
    batch: Batch,
    workspace: Workspace,
    polyhedron: Polyhedron,
    evaluations: int,
    tolerance: float,
    rival: float,
) -> None:
    """Improve each start of the batch, with up to so many evaluations of the model.

    A step's *promise* is the fall in merit that the linearized rows predict. A descent ends when two steps running
    promise less than `tolerance`. One that is behind the merit of a `rival` also ends when they promise too little to
    catch up.
    """
    row_count = len(residuals.pick)
    for start in range(len(batch.size)):
        size = batch.size[start]
        trial = workspace.vectors[_TRIAL, :size]
        u = workspace.vectors[_U, : size + 2]
        _begin(batch, start, workspace)
        merit = math.inf
        ceiling = math.inf  # the merit that a trial must get under: that of the last steps, fading
        length = 0.0  # the share of the move that is tried
        promise = 0.0
        active_count = 0
        last_promised_little = False

        for evaluation in range(evaluations):
            _place_trial(batch, start, workspace.vectors, length)
            trial_merit = worst_aim = math.inf
            if evaluate(model, batch.layout[start], trial, workspace.values, workspace.slopes):
                _blend_with_means(residuals.averaging, workspace.values, workspace.slopes, size)
                trial_merit, worst_aim = _write_rows(residuals, workspace.values, polyhedron.limits)

            # If the trial fails, go back to the foot of the parabola through what is known along the move.
            if not trial_merit < ceiling - _SUFFICIENT_DECREASE * length * promise:
                cut = 0.5 * length * promise / (trial_merit - merit + length * promise)
                length *= cut if cut > _SHORTEST_CUT else _SHORTEST_CUT
                if length * promise < _NEGLIGIBLE * tolerance:
                    break
                continue

            # Take the step, and learn the curvature from it.
            merit = trial_merit
            if evaluation == 0:
                ceiling = merit
            else:
                ceiling = merit + _FADE * (ceiling - merit)
                active_faces = polyhedron.active[:active_count]
                _measure_gradient_change(residuals, workspace, size, active_faces, polyhedron.multipliers)
                _update_metric(workspace, size, length)
            _accept_trial(batch, start, workspace.vectors, merit)
            if evaluation == evaluations - 1:
                break

            # Find the next move, and see whether it is worth making.
            _write_row_faces(residuals, workspace, size, worst_aim, polyhedron.normals, polyhedron.limits)
            _write_bound_faces(batch, start, workspace, row_count, polyhedron.normals, polyhedron.limits)
            active_count = project(polyhedron, u, row_count + 2 * size + 1)
            promise = merit - worst_aim - _SLACK_SCALE * (u[size] + u[size + 1])
            worthwhile = tolerance
            if merit > rival:
                worthwhile += _CATCHING_UP * (merit - rival)
            least_promise = worthwhile if last_promised_little else _NEGLIGIBLE * tolerance
            if active_count == FAILED or promise < least_promise:
                break
            last_promised_little = promise < worthwhile
            length = _set_move(batch, start, workspace)


_compiled_models: set[type] = set()


def descent(
    model: object,
    values: int,
    residuals: Residuals,
    batch: Batch,
    evaluations: int,
    tolerance: float,
    rival: float = math.inf,
) -> Callable[[], None]:
    """Prepare a call of `descend` on a model that has so many `values`, for any thread to make."""
    variable_count = batch.x.shape[1]
    workspace = Workspace.of_size(variable_count, values)
    face_count = len(residuals.pick) + 2 * variable_count + 1
    polyhedron = Polyhedron.with_workspace(variable_count + 2, face_count)
    if type(model) not in _compiled_models:  # compile on this thread, which Ctrl-C can reach
        no_starts = batch.rows(slice(0))
        descend(model, residuals, no_starts, workspace, polyhedron, evaluations, tolerance, rival)
        _compiled_models.add(type(model))
    return partial(descend, model, residuals, batch, workspace, polyhedron, evaluations, tolerance, rival)


_UNUSED_POLYHEDRON = Polyhedron.with_workspace(1, 1)
_UNUSED_RESIDUALS = Residuals(pick=np.zeros(1, np.int64), scale=np.ones(1), offset=np.zeros(1), aims=1)


def values_at(
    model: object, values: int, layout: Integers, x: Floats, averaging: Averaging = NO_AVERAGING
) -> tuple[Floats, Floats]:
    """Return the values at x of a model that has so many `values`, and their slopes [variable, value].

    This is a descent of one evaluation, which spares compiling another kernel.
    """
    workspace = Workspace.of_size(len(x), values)
    start = np.array([x])
    batch = Batch(
        np.array([layout]), start, lower=start, upper=start, stride=start, size=np.array([len(x)]), merit=np.zeros(1)
    )
    residuals = _UNUSED_RESIDUALS._replace(averaging=averaging)
    descend(model, residuals, batch, workspace, _UNUSED_POLYHEDRON, evaluations=1, tolerance=0.0, rival=0.0)
    return workspace.values, workspace.slopes
