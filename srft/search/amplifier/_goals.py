"""An amplifier's goals as the optimizer's rows.

A `Term` is the rows `scale * (quantity - offset)` at some frequencies. Those of the gain are minimized, and all the
others are limits, which are to stay under zero.
"""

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
from srft.search.objective._rows import (
    LIMIT_MARGIN_DB,
    SHARE_OF_ALLOWED_REFLECTION,
    Objective,
    Term,
    gain_aims,
    reflected_power_at,
    stop_limits,
    stress_limits,
)

_MOST_STABLE_REFLECTION = 0.999  # at a device's port, in power
_LEAST_MU_MARGIN = 0.003  # for what lies between the points
_STABILITY_WEIGHT = 50.0  # so that no other goal is bought with instability
_MU_WEIGHT = 3.0
_VSWR_WEIGHT = 10.0
_MOST_PEAKS = 8
_POINTS_PER_PEAK = 17


def amplifier_objective(
    points: Points, stages: Stages, specification: Specification, stable_at_corners: bool
) -> Objective:
    """Ask for the gain, within the limits on stop bands, stress, stability, noise and VSWR.

    With `stable_at_corners`, the stability must hold at every corner of the parts' tolerance.
    """
    limits = stop_limits(points) + stress_limits(points, stages.ends.drive)
    limits += _stability_limits(points, len(stages.devices), specification.min_mu, stable_at_corners)
    in_band = np.flatnonzero(points.weight > 0)
    if specification.max_nf_db is not None:
        limits.append(Term(NOISE_FIGURE, in_band, 1.0, specification.max_nf_db - LIMIT_MARGIN_DB))
    vswr_ceilings = {INPUT_REFLECTION: specification.max_input_vswr, OUTPUT_REFLECTION: specification.max_output_vswr}
    for reflection, vswr in vswr_ceilings.items():
        if vswr is not None:
            most_reflected = SHARE_OF_ALLOWED_REFLECTION * reflected_power_at(vswr)
            limits.append(Term(reflection, in_band, _VSWR_WEIGHT, most_reflected))
    mode_count = points.mode.max() + 1
    return Objective.of(gain_aims(points, specification.target(mode_count)), limits)


def least_mu_of(specification: Specification) -> float:
    """Return the stability factor mu from which the margin of the whole amplifier is counted."""
    return specification.min_mu or 1.0


def _stability_limits(points: Points, device_count: int, min_mu: float | None, at_corners: bool) -> list[Term]:
    """Keep the reflection at every device's ports under 1 at all the points, and mu over `min_mu` if that is given.

    Where several devices are to be unconditionally stable, each one's stage has to be so too.
    """
    everywhere = np.arange(len(points))
    limits = []
    for device in range(device_count):
        for port in (AT_INPUT, AT_OUTPUT):
            reflection = of_device(device, port)
            limits.append(Term(reflection, everywhere, _STABILITY_WEIGHT, _MOST_STABLE_REFLECTION, at_corners))
    if min_mu is None:
        return limits
    margins = [WHOLE_MARGIN]
    if device_count > 1 and min_mu >= 1:
        margins += [of_device(device, STAGE_MARGIN) for device in range(device_count)]
    return limits + [Term(margin, everywhere, -_MU_WEIGHT, _LEAST_MU_MARGIN, at_corners) for margin in margins]


def around_sharp_peaks(rating: Rating, chain: Links) -> Floats:
    """Choose more frequencies outside the bands, where a resonance could break a limit between two points.

    A peak of the rows is sharp if it would pass zero by rising as much again as it rose from its lower neighbour.
    """
    rows = rating.highest_rows(chain)
    points = rating.points[rating.objective.point]  # one for each row
    before, here, after = rows[:-2], rows[1:-1], rows[2:]
    frequency_before, frequency_after = points.frequency[:-2], points.frequency[2:]
    is_peak = here >= np.maximum(before, after)
    is_sharp = 2 * here - np.minimum(before, after) > 0
    is_outside_bands = points.weight[1:-1] == 0
    is_within_one_sweep = frequency_before < frequency_after
    peaks = np.flatnonzero(is_peak & is_sharp & is_outside_bands & is_within_one_sweep)
    highest = peaks[np.argsort(-here[peaks])[:_MOST_PEAKS]]
    return np.linspace(frequency_before[highest], frequency_after[highest], _POINTS_PER_PEAK).ravel()
