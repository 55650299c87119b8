"""An amplifier's goals as the optimizer's rows."""

import numpy as np

from srft._arrays import Floats
from srft.request._points import Points
from srft.request._specification import Specification
from srft.request._stages import Stages
from srft.search.kernels._quantities import (
    AT_INPUT,
    AT_OUTPUT,
    INPUT_REFLECTION,
    NOISE_FIGURE,
    OUTPUT_REFLECTION,
    STAGE_MARGIN,
    WHOLE_MARGIN,
    of_device,
)
from srft.search.objective._rating import Links, Rating
from srft.search.objective._rows import LIMIT_MARGIN_DB, Objective, Term, gain_aims, stop_limits, stress_limits

_STABLE = 0.999  # the most that a device's port may reflect, in power
_STABILITY_FIRST = 50.0  # so that no other goal is bought with instability
_MOST_PEAKS = 8
_MU_FIRST = 3.0
_LEAST_MARGIN = 0.003  # for what lies between the points


def amplifier_objective(points: Points, stages: Stages, asked: Specification, stable_at_corners: bool) -> Objective:
    every, in_band, devices = np.arange(len(points)), np.flatnonzero(points.weight > 0), range(len(stages.devices))
    limits = stop_limits(points) + stress_limits(points, stages.ends.drive)
    limits += [
        Term(of_device(k, port), every, _STABILITY_FIRST, _STABLE, stable_at_corners)
        for k in devices
        for port in (AT_INPUT, AT_OUTPUT)
    ]
    if asked.min_mu is not None:
        margins = [
            WHOLE_MARGIN,
            *(of_device(k, STAGE_MARGIN) for k in devices if len(devices) > 1 and asked.min_mu >= 1),
        ]
        limits += [Term(margin, every, -_MU_FIRST, _LEAST_MARGIN, stable_at_corners) for margin in margins]
    if asked.max_nf_db is not None:
        limits.append(Term(NOISE_FIGURE, in_band, 1.0, asked.max_nf_db - LIMIT_MARGIN_DB))
    for quantity, vswr in ((INPUT_REFLECTION, asked.max_input_vswr), (OUTPUT_REFLECTION, asked.max_output_vswr)):
        if vswr is not None:
            limits.append(Term(quantity, in_band, 10.0, 0.998 * ((vswr - 1) / (vswr + 1)) ** 2))
    return Objective.of(gain_aims(points, asked.target(points.mode.max() + 1)), limits)


def around_sharp_peaks(rating: Rating, chain: Links) -> Floats:
    """More frequencies, outside the bands, where a resonance could break a limit between two points."""
    rows, points = rating.rows_at_corners(chain)[0].max(axis=0), rating.points[rating.objective.point]
    before, here, after = rows[:-2], rows[1:-1], rows[2:]
    is_sharp = (here >= np.maximum(before, after)) & (2 * here - np.minimum(before, after) > 0)
    peaks = np.flatnonzero(is_sharp & (points.weight[1:-1] == 0) & (points.frequency[:-2] < points.frequency[2:]))
    peaks = peaks[np.argsort(-here[peaks])[:_MOST_PEAKS]]
    return np.linspace(points.frequency[peaks], points.frequency[peaks + 2], 17).ravel()
