"""The pieces of charts that matches, amplifiers and antennas share. Frequencies are in Hz."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft.analysis._circuit import Circuit, Ends
from srft.analysis._spread import envelope
from srft.plot._charts import Chart, Contour, Curve, Envelope, FrequencyChart, LimitLine, Panels, SmithChart
from srft.request._bands import Band
from srft.request._setting import Setting

_PANELS_IN_A_ROW = 3


def chart_over_bands(
    ends: Ends, quantity: str, frequency: Floats, curves: Sequence[Curve], extent: tuple[float, float]
) -> FrequencyChart:
    """Make a chart over frequency that shades the bands and stop bands. `extent` holds its bottom and its top."""
    bands = sorted({(band.low, band.high) for band in ends.bands})
    stop_bands = sorted({(band.low, band.high) for band in ends.stop_bands})
    return FrequencyChart(quantity, frequency, curves, extent, bands, stop_bands)


def gain_chart_with_limits(
    circuit: Circuit, setting: Setting, frequency: Floats, curves: Sequence[Curve], extent: tuple[float, float]
) -> FrequencyChart:
    """Chart curves of gain with the stop bands' limits, and with the range over which a tolerance moves the gain."""
    quantity = "total efficiency (dB)" if circuit.ends.has_efficiency else "transducer gain (dB)"
    chart = chart_over_bands(circuit.ends, quantity, frequency, curves, extent)
    limits = [LimitLine(stop.low, stop.high, -stop.rejection_db) for stop in circuit.ends.stop_bands]
    chart = chart._replace(limits=limits)
    spread = circuit.spread
    if spread is None:
        return chart
    envelopes = [envelope(spread, state.at(frequency)) for state in setting.states]
    lowest_db = np.min([lowest for lowest, _ in envelopes], axis=0)
    highest_db = np.max([highest for _, highest in envelopes], axis=0)
    return chart._replace(envelope=Envelope(f"± {spread.tolerance.limits}", lowest_db, highest_db))


def extent_of_losses(floor_db: float) -> tuple[float, float]:
    """Return the bottom and the top of a chart of a passive gain, which leaves a little room over 0 dB."""
    return floor_db, -0.04 * floor_db


def return_loss_limits(bands: Iterable[Band]) -> list[LimitLine]:
    """Turn each band's VSWR ceiling, if it has one, into the least return loss in dB."""
    limits = []
    for band in bands:
        if band.max_vswr:
            least_db = 20 * math.log10((band.max_vswr + 1) / (band.max_vswr - 1))
            limits.append(LimitLine(band.low, band.high, least_db))
    return limits


def vswr_circles(ceilings: Iterable[float | None]) -> list[Contour]:
    """Make a circle about the Smith chart's centre for each different VSWR ceiling."""
    vswrs = sorted({ceiling for ceiling in ceilings if ceiling})
    return [Contour("VSWR goal", f"{vswr:.3g}", 0j, (vswr - 1) / (vswr + 1)) for vswr in vswrs]


def with_gaps(reflections: Complexes, piece_numbers: Integers) -> Complexes:
    """Break a curve with a NaN wherever the number that goes with its points changes, as it does between bands."""
    starts = np.flatnonzero(np.diff(piece_numbers)) + 1
    return np.insert(reflections, starts, np.nan)


def smith_path(
    title: str,
    start_name: str,
    start_ohms: complex,
    arcs: Sequence[tuple[str, Complexes]],
    end_ohms: complex,
    max_vswr: float | None,
) -> SmithChart:
    """Chart how a ladder moves an impedance, part by part, at one frequency.

    Each arc has a part's name and the ohms along it; a step between two strips has no name. The chart's centre is the
    conjugate match to `end_ohms`, which terminates the ladder: Γ = (Z - Zₑ*) / (Z + Zₑ).
    """

    def reflections(ohms: Complexes) -> Complexes:
        return (ohms - end_ohms.conjugate()) / (ohms + end_ohms)

    start_label = f"{start_name}: {_ohms_text(start_ohms)}"
    curves = [Curve(start_label, reflections(np.array([start_ohms])), is_reference=True)]
    for name, ohms in arcs:
        if name:
            curves.append(Curve(f"{name}: to {_ohms_text(ohms[-1])}", reflections(ohms)))
        else:
            curves.append(Curve("", reflections(ohms), is_reference=True))
    title += f"; the centre is {_ohms_text(end_ohms.conjugate())}"
    return SmithChart(curves, title, vswr_circles([max_vswr]), is_a_path=True)


def side_by_side(charts: Sequence[SmithChart]) -> Chart:
    """Arrange several Smith charts in rows. A single one stays as it is."""
    if len(charts) == 1:
        return charts[0]
    return Panels([charts[k : k + _PANELS_IN_A_ROW] for k in range(0, len(charts), _PANELS_IN_A_ROW)])


def _ohms_text(ohms: complex) -> str:
    """Write an impedance to about three digits, without a reactance that rounds to zero."""
    if abs(ohms) < 10:
        decimals = 2
    elif abs(ohms) < 100:
        decimals = 1
    else:
        decimals = 0
    resistance = f"{ohms.real:.{decimals}f}"
    if round(ohms.imag, decimals) == 0:
        return f"{resistance} Ω"
    sign = "−" if ohms.imag < 0 else "+"
    return f"{resistance} {sign} j{abs(ohms.imag):.{decimals}f} Ω"
