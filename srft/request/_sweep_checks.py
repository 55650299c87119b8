"""What makes a measured sweep unfit for a band, or doubtful in it.

Step k of a sweep leads from point k to point k + 1. Its length is the distance between their complex values.
"""

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft._errors import warn
from srft.circuit._termination import Termination
from srft.circuit._units import engineering
from srft.request._bands import Band, StopBand

_LONGEST_TRUSTED_STEP = 0.5  # of the reflection
_LEAST_JUMP = 0.05
_JUMP_RATIO = 5.0  # to the steps around it
_NEIGHBOURS = 4  # the steps to either side with which one is compared
_LEAST_POINTS_TO_COMPARE = 5
_MOST_STEPS_EXAMINED = 20  # the longest ones
_LOSSLESS = 1e-6  # the distance from the rim of the chart that six digits cannot show


def warn_of_sparse_data(end: Termination, role: str, band: Band) -> None:
    """Warn if the reflection moves too far between two points in the band to be interpolated."""
    in_band = _steps_in(end.frequency, band)
    lengths = np.abs(np.diff(end.reflection))[in_band]
    if lengths.size and lengths.max() > _LONGEST_TRUSTED_STEP:
        start = end.frequency[in_band[lengths.argmax()]]
        warn(
            f"The data of the {role} {end.name} are too sparse in the band {band}: S11 jumps by {lengths.max():.2f} "
            f"after {engineering(start, 'Hz', 6)}, so the gain between the points is a guess. Measure more points."
        )


def warn_of_jump(frequency: Floats, values: Complexes, what: str, band: Band | StopBand) -> bool:
    """Warn of a step in the band that is far longer than those around it, and return whether there is one.

    A flipped sign or a badly joined sweep makes such a step. `what` names the values, for the message.
    """
    in_band = _steps_in(frequency, band)
    if not len(in_band) or len(frequency) < _LEAST_POINTS_TO_COMPARE:
        return False
    lengths = np.abs(np.diff(values)) / np.maximum(np.abs(values[1:]), 1)  # relative, where there is gain
    longest_first = in_band[np.argsort(-lengths[in_band])]
    for step in longest_first[:_MOST_STEPS_EXAMINED].tolist():
        if lengths[step] > max(_LEAST_JUMP, _JUMP_RATIO * _usual_length_near(step, lengths, frequency)):
            # After another long step, this one leads back from a stray point, and that is the point to name.
            is_way_back = step > 0 and lengths[step - 1] > lengths[step] / 2
            suspect = step if is_way_back else step + 1
            warn(
                f"{what} jumps by {abs(values[step + 1] - values[step]):.2g} at "
                f"{engineering(frequency[suspect], 'Hz', 6)}, far more than between the points around "
                "it. If that is a fault, such as a flipped sign, correct or remove the row; if it is a resonance, "
                "measure more points."
            )
            return True
    return False


def lacks_resistance(end: Termination, band: Band | StopBand) -> bool:
    """Tell whether a source or a load is lossless in a band, so that no gain can be defined there.

    A passband counts if it is so throughout. A stop band counts if it is so for the most part, or if it holds a row
    that was made lossless on purpose.
    """
    if end.is_constant:
        return False
    magnitude = np.abs(end.reflection)
    is_lossless = np.interp(np.linspace(band.low, band.high, 101), end.frequency, magnitude) > 1 - _LOSSLESS
    if isinstance(band, Band):
        return bool(is_lossless.all())
    inside = (end.frequency >= band.low) & (end.frequency <= band.high) & (end.frequency > 0)
    has_row_on_rim = (np.abs(magnitude[inside] - 1) < 1e-12).any()
    return bool(is_lossless.mean() > 0.5 or has_row_on_rim)


def _usual_length_near(step: int, lengths: Floats, frequency: Floats) -> float:
    """Return the second longest of the steps around one. The longest may be the way back from a stray point.

    A neighbour that spans fewer hertz is scaled up to this step's span.
    """
    nearby = np.arange(max(step - _NEIGHBOURS, 0), min(step + _NEIGHBOURS + 1, len(lengths)))
    neighbours = nearby[nearby != step]
    span = frequency[step + 1] - frequency[step]
    neighbour_spans = frequency[neighbours + 1] - frequency[neighbours]
    scaled_lengths = lengths[neighbours] * np.maximum(span / neighbour_spans, 1)
    return float(np.sort(scaled_lengths)[-2])


def _steps_in(frequency: Floats, band: Band | StopBand) -> Integers:
    """Return the indices of the steps that touch the band."""
    first = max(int(np.searchsorted(frequency, band.low, "right")) - 1, 0)
    stop = min(int(np.searchsorted(frequency, band.high)), len(frequency) - 1)
    return np.arange(first, stop)
