"""Charts as the plain lists and dictionaries that the tuner's page, `page.js`, draws."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from srft.circuit.elements._element import Record
from srft.plot._charts import Chart, FrequencyChart, SmithChart

_MOST_POINTS = 500  # of one curve
_DECIMALS = 4


def chart_records(charts: Sequence[Chart]) -> list[Record]:
    """Convert the Smith charts and those over frequency; the page draws no others.

    Reference curves are left out, since the page shows the starting design for comparison.
    """
    records = []
    for chart in charts:
        if isinstance(chart, SmithChart):
            records.append(_smith_record(chart))
        elif isinstance(chart, FrequencyChart):
            records.append(_frequency_record(chart))
    return records


def _frequency_record(chart: FrequencyChart) -> Record:
    curves = [curve for curve in chart.curves if not curve.is_reference]
    bottom, top = chart.extent
    return {
        "title": chart.quantity,
        "x": [float(chart.frequency[0]), float(chart.frequency[-1])],
        "y": [float(bottom), float(top)],
        "bands": np.array(chart.bands, float).tolist(),
        "stopBands": np.array(chart.stop_bands, float).tolist(),
        "limits": np.array(chart.limits, float).tolist(),
        "curves": [_curve_record(curve.label, chart.frequency, curve.values) for curve in curves],
    }


def _smith_record(chart: SmithChart) -> Record:
    curves = [curve for curve in chart.curves if not curve.is_reference]
    return {
        "title": chart.title,
        "circles": [[circle.centre.real, circle.centre.imag, circle.radius] for circle in chart.contours],
        "curves": [_curve_record(curve.label, curve.values.real, curve.values.imag) for curve in curves],
    }


def _curve_record(label: str, x: ArrayLike, y: ArrayLike) -> Record:
    """Thin a curve to a list of [x, y]. Every point that is not finite stays as a None, which breaks the line."""
    points = np.column_stack([x, y])
    is_finite = np.isfinite(points).all(axis=1)
    evenly_spaced = np.linspace(0, len(points) - 1, _MOST_POINTS).astype(int)
    kept = np.union1d(evenly_spaced, np.flatnonzero(~is_finite))
    kept_points = points[kept].round(_DECIMALS).tolist()
    return {
        "label": label.partition(":")[0],  # without the figure in "after: -0.52 dB"
        "points": [point if finite else None for point, finite in zip(kept_points, is_finite[kept], strict=True)],
    }
