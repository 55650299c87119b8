"""The highest value of a curve over frequency, found between the points of its grid as well as on them."""

from collections.abc import Callable

import numpy as np

from srft._arrays import Floats
from srft.request._points import Points

_MOST_PEAKS = 26
_ZOOM_ROUNDS = 6
_ZOOM_POINTS = 17  # so each round narrows a peak's interval eightfold


def highest(curve: Callable[[Floats], Floats], frequency: Floats) -> float:
    """Find the maximum of a curve over the span of a rising grid of frequencies.

    A resonance narrower than the grid still shows as a local maximum on it, so this zooms in on each of those.
    """
    values = curve(frequency)
    maximum = values.max()

    padded = np.pad(values, 1, constant_values=-np.inf)
    peaks = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
    peaks = peaks[np.argsort(-values[peaks])[:_MOST_PEAKS]]
    low = frequency[np.maximum(peaks - 1, 0)]
    high = frequency[np.minimum(peaks + 1, len(values) - 1)]

    rows = np.arange(len(peaks))
    for _ in range(_ZOOM_ROUNDS):
        grid = np.linspace(low, high, _ZOOM_POINTS, axis=1)  # a row for each peak
        values = curve(grid.ravel()).reshape(grid.shape)
        maximum = max(maximum, values.max())
        best = values.argmax(axis=1)
        low = grid[rows, np.maximum(best - 1, 0)]
        high = grid[rows, np.minimum(best + 1, _ZOOM_POINTS - 1)]
    return float(maximum)


def rejections_db(points: Points, gain_db: Callable[[Floats], Floats]) -> tuple[float, ...]:
    """Find the least rejection that a gain curve has in each stop band of the points."""
    is_in_stop_band = points.weight < 0
    rejections = []
    for stop_band in np.unique(points.band[is_in_stop_band]):
        frequency = np.unique(points.frequency[points.band == stop_band])
        rejections.append(-highest(gain_db, frequency))
    return tuple(rejections)
