"""From what is asked at each frequency to the optimizer's rows."""

import numpy as np

from srft._arrays import Floats, Integers
from srft.design._setting import Points
from srft.design.search._minimax import PENALTY, Goal

LIMIT_MARGIN_DB = 2e-3  # aimed for beyond each limit, so that the result meets it and not just nearly


def least_loss(points: Points) -> Goal:
    """The smallest worst weighted loss in the passbands, with the stop bands' rejections as limits."""
    stopping = points.weight < 0
    offset = points.offset_db + LIMIT_MARGIN_DB * stopping
    return Goal(np.arange(len(points)), points.weight, offset, len(points) - int(stopping.sum()))


def nearest_gain(goal: Goal, target_db: Floats) -> Goal:
    """The same goal, but with each aim kept near a target gain from both sides."""
    aims, limits = slice(goal.aims), slice(goal.aims, None)
    offset = goal.offset[aims] - target_db
    return Goal(
        np.concatenate([goal.pick[aims], goal.pick]),
        np.concatenate([-goal.scale[aims], goal.scale]),
        np.concatenate([offset, offset, goal.offset[limits]]),
        2 * goal.aims,
    )


def rows_of(goal: Goal, values: Floats) -> Floats:
    return np.asarray(goal.scale * (values[goal.pick] - goal.offset))


def merit_of(goal: Goal, rows: Floats) -> float:
    return float(rows[: goal.aims].max() + PENALTY * rows[goal.aims :].max(initial=0.0))


def thinned_goal(goal: Goal, index: Integers) -> Goal:
    """Some rows of a goal that has one row for each value, for a model thinned to the same values."""
    return Goal(np.arange(len(index)), goal.scale[index], goal.offset[index], int(index.searchsorted(goal.aims)))
