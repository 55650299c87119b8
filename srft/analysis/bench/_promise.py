"""What a retuning promises of the next board, and how well earlier promises were kept."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft.analysis.bench._learning import Learning
from srft.circuit._chain import mismatch
from srft.circuit._ladder import Ladder
from srft.request._bands import Band
from srft.request._measurements import Measurement
from srft.request._points import within_data
from srft.request._setting import Setting

_POINTS_IN_A_BAND = 9
_PERCENTILES = (10, 90)
_LEAST_REFLECTION = 0.01


class Outlook(NamedTuple):
    """What one ladder may measure as, over the boards that the measurements leave possible."""

    least_return_loss_db: float  # the worst in the bands lies between these two on eight boards in ten
    most_return_loss_db: float
    scatter: float  # the RMS scatter of its reflection. The larger it is, the more a measurement of it would tell.


class KeptPromise(NamedTuple):
    """A measurement against what was predicted for it, in the bands."""

    promised_reflection: float  # the largest magnitude
    measured_reflection: float
    error: float  # the largest difference in S11


def outlooks(learning: Learning, ladders: Sequence[Ladder], setting: Setting) -> list[Outlook]:
    """Predict the range of each ladder's return loss. The tolerance of its new parts comes on top of that."""
    frequency = band_frequencies(setting.bands)
    reflections = learning.possible_reflections(ladders, frequency, has_launch=setting.launch is not None)
    source = np.tile(setting.source.at(frequency), len(setting.loads))
    unexplained = learning.fit.misfit / 2 if learning.fit else 0.0  # the error that no board accounts for

    found = []
    for by_board in reflections:
        worst = abs(mismatch(source, by_board)).max(axis=1)
        least, most = np.percentile(worst, _PERCENTILES) + np.array([-unexplained, unexplained])
        least_db, most_db = -20 * np.log10(np.clip([most, least], _LEAST_REFLECTION, 1.0))
        found.append(Outlook(float(least_db), float(most_db), float(np.sqrt(by_board.var(axis=0).mean()))))
    return found


def kept_promise(measurement: Measurement, bands: Sequence[Band]) -> KeptPromise | None:
    """Compare a measurement with its promise; None if it had none, or if the two do not cover the bands."""
    frequency = band_frequencies(bands)
    promised, measured = measurement.promised, measurement.reflections[0]
    if promised is None or not all(within_data(data.frequency, frequency).all() for data in (promised, measured)):
        return None
    expected, seen = promised.at(frequency), measured.at(frequency)
    return KeptPromise(float(abs(expected).max()), float(abs(seen).max()), float(abs(seen - expected).max()))


def band_frequencies(bands: Sequence[Band]) -> Floats:
    return np.unique([np.linspace(band.low, band.high, _POINTS_IN_A_BAND) for band in bands])
