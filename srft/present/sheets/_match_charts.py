"""The charts of a match. A state is one of several loads that the same network has to match."""

from collections.abc import Mapping

import numpy as np

from srft._errors import ConstraintError, InputError
from srft.analysis._match import MatchedLoad
from srft.analysis._smith_path import finite_ohms, path_through
from srft.circuit._chain import return_loss_db
from srft.circuit._units import engineering
from srft.plot._charts import Chart, Curve, FrequencyChart, PartCountChart, SmithChart
from srft.present.sheets._common_charts import (
    chart_over_bands,
    extent_of_losses,
    gain_chart_with_limits,
    return_loss_limits,
    side_by_side,
    smith_path,
    vswr_circles,
    with_gaps,
)
from srft.present.sheets._pull_table import pull_chart

_MOST_STATE_CURVES = 5  # more cannot be told apart
_DEEPEST_RETURN_LOSS_DB = 60
_OUTCOME_POINTS = 101
_BARE = "before"  # the label of the load without a network


def gain_chart(match: MatchedLoad) -> FrequencyChart:
    """Chart the gain with and without the network, deep enough to show the bare load and the stop bands."""
    frequency = match.surroundings
    curves = []
    for name, circuit in _circuits_to_compare(match).items():
        label = f"{name}: {circuit.worst_gain_db:.2f} dB"
        curves.append(Curve(label, circuit.gain_db(frequency), is_reference=name == _BARE))

    lowest_db = match.spread.corner_gain_db if match.spread else match.worst_gain_db
    floors_db = [1.3 * match.unmatched.worst_gain_db, 2 * lowest_db, -0.5]
    floors_db += [-1.4 * rejection_db for rejection_db in match.rejections_db]
    return gain_chart_with_limits(match, match.setting, frequency, curves, extent_of_losses(min(floors_db)))


def return_loss_chart(match: MatchedLoad) -> FrequencyChart:
    """Chart the return loss with and without the network, with 0 dB at the top. A curve shows its worst state."""
    frequency = match.surroundings
    curves = []
    for name, circuit in _circuits_to_compare(match).items():
        worst_reflection = np.max([abs(state.mismatch(frequency)) for state in circuit.states], axis=0)
        label = f"{name}: {circuit.worst_return_loss_db:.1f} dB"
        curves.append(Curve(label, return_loss_db(worst_reflection), is_reference=name == _BARE))

    deepest_dip_db = max(float(curve.values.max()) for curve in curves)
    bottom_db = min(deepest_dip_db + 1, 2 * match.worst_return_loss_db + 15, _DEEPEST_RETURN_LOSS_DB)
    chart = chart_over_bands(match.setting, "return loss (dB)", frequency, curves, (bottom_db, 0))
    return chart._replace(limits=return_loss_limits(match.setting.bands))


def smith_chart(match: MatchedLoad) -> SmithChart:
    """Chart the reflection against the source in the bands; or, at a transistor, what that wants and sees."""
    setting = match.setting
    if setting.source.is_device:
        return pull_chart(match, end=0)
    if setting.load.is_device and setting.feed is None:
        return pull_chart(match, end=1)
    curves = []
    for name, circuit in _circuits_to_compare(match).items():
        reflections = with_gaps(circuit.reflections, circuit.points.passing.stretch)
        curves.append(Curve(name, reflections, is_reference=name == _BARE))
    return SmithChart(curves, contours=vswr_circles(band.max_vswr for band in setting.bands))


def path_charts(match: MatchedLoad) -> Chart:
    """Chart how each part moves the load's impedance towards the source, in the middle of each band.

    Of several states, the first is shown.
    """
    charts = []
    for band in match.setting.bands:
        middle = (band.low + band.high) / 2
        point = match.setting.states[0].at(np.array([middle]))
        load_ohms = finite_ohms(point.load[0])
        source_ohms = finite_ohms(point.source[0])
        arcs = path_through(match.ladder.names, match.chain, middle, load_ohms)
        chart = smith_path(f"at {engineering(middle, 'Hz')}", "load", load_ohms, arcs, source_ohms, band.max_vswr)
        over_the_band = match.states[0].mismatch_at_first_pad(np.linspace(band.low, band.high, _OUTCOME_POINTS))
        charts.append(chart._replace(outcome=over_the_band))
    return side_by_side(charts)


def part_count_chart(match: MatchedLoad, best_by_count: Mapping[int, MatchedLoad], knee: int | None) -> PartCountChart:
    """Chart the best design for each number of parts against the gain-bandwidth limit, where the load has one.

    The `knee` is the number beyond which more parts gain little.
    """
    if not best_by_count:
        raise InputError("This design did not come from a search over part counts, so there are none to plot.")
    try:
        limit = match.limit
    except ConstraintError:
        limit_db = None
        limit_name = ""
    else:
        limit_db = limit.limit_db
        limit_name = "bound" if limit.bound_from else "limit"
    gains_db = {count: best.worst_gain_db for count, best in best_by_count.items()}
    corner_gains_db = {count: best.spread.corner_gain_db for count, best in best_by_count.items() if best.spread}
    return PartCountChart(gains_db, corner_gains_db, knee, limit_db, limit_name)


def _circuits_to_compare(match: MatchedLoad) -> dict[str, MatchedLoad]:
    """Return the bare load and the match, by label. A few states get a curve each."""
    circuits = {_BARE: match.unmatched}
    if 1 < len(match.states) <= _MOST_STATE_CURVES:
        for number, state in enumerate(match.states, 1):
            circuits[f"state {number}"] = state
    else:
        circuits["after"] = match
    return circuits
