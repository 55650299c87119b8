"""The charts of an antenna with several ports or states.

A feed is a port that is driven, and a state is one setting of the switches. Each feed has a curve for each state in
which it has a band; `setting.groups` lists those pairs. Ports and states count from 0 here, and from 1 in print.
"""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Floats
from srft.analysis._antenna import MatchedAntenna
from srft.analysis._best_efficiency import best_efficiency_db
from srft.analysis._smith_path import finite_ohms, path_through
from srft.analysis._spread import Spread, envelope
from srft.circuit._chain import as_impedance_ratio, return_loss_db
from srft.circuit._ladder import Ladder, in_mode
from srft.circuit._units import engineering
from srft.plot._charts import Chart, Curve, Envelope, FrequencyChart, LimitLine, SmithChart
from srft.present.sheets._common_charts import (
    chart_over_bands,
    extent_of_losses,
    return_loss_limits,
    side_by_side,
    smith_path,
    vswr_circles,
    with_gaps,
)
from srft.request._antenna import AntennaSetting
from srft.request._bands import Band

_BOUND_POINTS = 7  # in each band
_LOSSLESS_DB = -0.01  # a bound that stays above this is not worth a curve
_DEEPEST_RETURN_LOSS_DB = 30
_MOST_COUPLING_CURVES = 6


def feed_name(antenna: MatchedAntenna, port: int, state: int) -> str:
    """Name a feed in a state, like "port 1, state 2". A lone feed or a lone state is left out, but not both."""
    if antenna.setting.state_count == 1:
        return f"port {port + 1}"
    if len(antenna.setting.feeds) == 1:
        return f"state {state + 1}"
    return f"port {port + 1}, state {state + 1}"


def efficiency_name(setting: AntennaSetting) -> str:
    """Name the gain, which is the total efficiency only if the radiation efficiency is known."""
    return "total efficiency" if setting.has_efficiency else "power into the antenna"


def passbands(setting: AntennaSetting) -> list[tuple[int, int, Band]]:
    """List the port, the state and the band of each passband."""
    return [(port, state, band) for port, state, band in setting.demands if isinstance(band, Band)]


def efficiency_chart(antenna: MatchedAntenna, *, with_bound: bool = True) -> FrequencyChart:
    """Chart each feed's efficiency against the bare antenna's.

    `with_bound` adds, for several ports, the best that any networks could do at each frequency alone. That is slow.
    """
    setting = antenna.setting
    frequency = antenna.surroundings
    curves = []
    is_in_a_band = np.zeros(len(frequency), bool)
    for port, state in setting.groups:
        curves.append(Curve(feed_name(antenna, port, state), antenna.efficiency_db(frequency, port, state)))
        is_in_a_band |= _is_in_bands_of_feed(setting, frequency, port, state)
    bare_db = np.where(is_in_a_band, antenna.unmatched.gain_db(frequency), np.nan)
    curves.append(Curve("before", bare_db, is_reference=True))
    if with_bound and len(setting.ends) > 1:
        bound_db = _efficiency_bound_db(antenna, frequency)
        if bound_db[is_in_a_band].min() < _LOSSLESS_DB:
            curves.append(Curve("best at each frequency", bound_db, is_bound=True))

    floor_db = min(2.5 * antenna.worst_gain_db, 1.1 * antenna.unmatched.worst_gain_db, -1)
    quantity = f"{efficiency_name(setting)} (dB)"
    chart = chart_over_bands(setting, quantity, frequency, curves, extent_of_losses(floor_db))
    if antenna.spread is None:
        return chart
    return chart._replace(envelope=_tolerance_envelope(antenna.spread, setting, frequency))


def return_loss_chart(antenna: MatchedAntenna) -> FrequencyChart:
    """Chart each feed's return loss, with 0 dB at the top."""
    setting = antenna.setting
    frequency = antenna.surroundings
    curves = []
    for port, state in setting.groups:
        reflection = antenna.response(setting.at(frequency, port, state)).input_reflection
        curves.append(Curve(feed_name(antenna, port, state), return_loss_db(reflection)))
    deepest_dip_db = max(float(curve.values.max()) for curve in curves)
    bottom_db = min(deepest_dip_db + 1, _DEEPEST_RETURN_LOSS_DB)
    chart = chart_over_bands(setting, "return loss (dB)", frequency, curves, (bottom_db, 0))
    return chart._replace(limits=return_loss_limits(setting.bands))


def coupling_chart(antenna: MatchedAntenna) -> FrequencyChart:
    """Chart the coupling between the least isolated pairs of feeds, and the bare antenna's strongest."""
    setting = antenna.setting
    frequency = antenna.surroundings
    port_numbers = [feed + 1 for feed in setting.feeds]
    pairs = list(combinations(range(len(port_numbers)), 2))  # of indices among the feeds

    def isolation_db(pair: tuple[int, int]) -> float:
        i, j = pair
        return antenna.isolation_db[port_numbers[i], port_numbers[j]]

    least_isolated = sorted(pairs, key=isolation_db)[:_MOST_COUPLING_CURVES]
    matched_db = _highest_scattering_db(antenna, frequency)
    curves = []
    for i, j in sorted(least_isolated):
        curves.append(Curve(f"ports {port_numbers[i]} and {port_numbers[j]}", matched_db[:, i, j]))
    bare_db = _highest_scattering_db(antenna.unmatched, frequency)
    strongest_bare_db = np.max([bare_db[:, i, j] for i, j in pairs], axis=0)
    curves.append(Curve("before, strongest" if len(pairs) > 1 else "before", strongest_bare_db, is_reference=True))

    peak_db = max(float(curve.values.max()) for curve in curves)
    asked_db = setting.min_isolation_db or 0
    bottom_db = min(peak_db - 30, -10 - asked_db)
    top_db = min(peak_db + 5, 0)
    chart = chart_over_bands(setting, "coupling (dB)", frequency, curves, (bottom_db, top_db))
    if not asked_db:
        return chart
    return chart._replace(limits=[LimitLine(low, high, -asked_db) for low, high in chart.bands])


def smith_chart(antenna: MatchedAntenna) -> SmithChart:
    """Chart each feed's reflection in its bands."""
    points = antenna.points.passing
    curves = []
    for port, state in antenna.setting.groups:
        is_of_feed = (points.feed == port) & (points.state == state)
        reflections = with_gaps(antenna.in_band.input_reflection[is_of_feed], points.band[is_of_feed])
        curves.append(Curve(feed_name(antenna, port, state), reflections))
    return SmithChart(curves, contours=vswr_circles(band.max_vswr for band in antenna.setting.bands))


def path_charts(antenna: MatchedAntenna) -> Chart:
    """Chart how each feed's network moves the impedance, part by part, in the middle of each of its bands."""
    return side_by_side([_path_chart(antenna, port, state, band) for port, state, band in passbands(antenna.setting)])


def _path_chart(antenna: MatchedAntenna, port: int, state: int, band: Band) -> SmithChart:
    """Chart the path to the source from what the antenna's port shows with all the other networks in place.

    That impedance is found backwards. The feed's reflection gives the voltage and the current at the network's input,
    and its chain matrix gives those at the antenna.
    """
    setting = antenna.setting
    middle = (band.low + band.high) / 2
    frequency = np.array([middle])
    ladder = in_mode(antenna.ladders[port + 1], state)
    source_reflection = setting.source.at(frequency)
    source_ohms = finite_ohms(source_reflection[0])

    response = antenna.response(setting.at(frequency, port, state))
    reflection = as_impedance_ratio(response.input_reflection, source_reflection)[0]
    input_voltage = source_ohms.conjugate() + source_ohms * reflection
    input_current = 1 - reflection
    voltage, current = np.linalg.solve(Ladder(ladder).abcd(frequency)[0], [input_voltage, input_current])
    antenna_ohms = complex(voltage / current)

    network = next(network for network in antenna.netlist.networks if network.name == f"port {port + 1}")
    arcs = path_through([name for name, _ in network.elements], ladder, middle, antenna_ohms)
    title = f"{feed_name(antenna, port, state)} at {engineering(middle, 'Hz')}"
    return smith_path(title, "antenna", antenna_ohms, arcs, source_ohms, band.max_vswr)


def _is_in_bands_of_feed(setting: AntennaSetting, frequency: Floats, port: int, state: int) -> NDArray[np.bool_]:
    """Tell for each frequency whether it lies in a band that this feed has in this state."""
    is_inside = np.zeros(len(frequency), bool)
    for band_port, band_state, band in passbands(setting):
        if (band_port, band_state) == (port, state):
            is_inside |= (frequency >= band.low) & (frequency <= band.high)
    return is_inside


def _tolerance_envelope(spread: Spread, setting: AntennaSetting, frequency: Floats) -> Envelope:
    """Find the range over which the tolerance moves any feed's efficiency in its bands. It is NaN elsewhere."""
    lowest_db = np.full(len(frequency), np.nan)
    highest_db = np.full(len(frequency), np.nan)
    for port, state in setting.groups:
        is_inside = _is_in_bands_of_feed(setting, frequency, port, state)
        low_db, high_db = envelope(spread, setting.at(frequency[is_inside], port, state))
        lowest_db[is_inside] = np.fmin(lowest_db[is_inside], low_db)
        highest_db[is_inside] = np.fmax(highest_db[is_inside], high_db)
    return Envelope(f"± {spread.tolerance.limits}", lowest_db, highest_db)


def _efficiency_bound_db(antenna: MatchedAntenna, frequency: Floats) -> Floats:
    """Interpolate the best possible efficiency from a few points in each band. It is NaN outside the bands."""
    bound_db = np.full(len(frequency), np.nan)
    distinct_bands = {(state, band.low, band.high) for _, state, band in passbands(antenna.setting)}
    for state, low, high in distinct_bands:
        samples = np.unique(np.linspace(low, high, _BOUND_POINTS))
        is_inside = (frequency >= low) & (frequency <= high)
        in_band_db = np.interp(frequency[is_inside], samples, best_efficiency_db(antenna, samples, state))
        bound_db[is_inside] = np.fmin(bound_db[is_inside], in_band_db)
    return bound_db


def _highest_scattering_db(antenna: MatchedAntenna, frequency: Floats) -> Floats:
    """Return |S| between the feeds in dB, the highest over the states, with the shape [frequency, feed, feed]."""
    magnitudes = [abs(antenna.scattering(frequency, state)) for state in range(antenna.setting.state_count)]
    return -return_loss_db(np.max(magnitudes, axis=0))
