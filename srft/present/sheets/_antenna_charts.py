"""The charts of an antenna with several ports or states."""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Floats
from srft.analysis._antenna import MatchedAntenna
from srft.analysis._best_efficiency import best_efficiency_db
from srft.analysis._smith_path import finite_ohms, path_through
from srft.analysis._spread import envelope
from srft.circuit._chain import as_impedance_ratio, return_loss_db
from srft.circuit._ladder import Ladder, in_mode
from srft.circuit._units import engineering
from srft.plot._charts import Chart, Curve, Envelope, FrequencyChart, SmithChart
from srft.present._pictures import chart_over_bands, path_chart, side_by_side, vswr_circles

_BEST_POINTS = 7  # in each band


def group_name(antenna: MatchedAntenna, port: int, state: int) -> str:
    has_states = antenna.setting.state_count > 1
    names = [f"port {port + 1}"] * (len(antenna.setting.feeds) > 1 or not has_states) + [
        f"state {state + 1}"
    ] * has_states
    return ", ".join(names)


def efficiency(antenna: MatchedAntenna, *, with_best: bool = True) -> FrequencyChart:
    setting, frequency = antenna.setting, antenna.surroundings
    curves = [Curve(group_name(antenna, *group), antenna.efficiency_db(frequency, *group)) for group in setting.groups]
    in_bands = np.any([_in_bands(antenna, frequency, *group) for group in setting.groups], axis=0)
    curves.append(Curve("before", np.where(in_bands, antenna.unmatched.gain_db(frequency), np.nan), True))
    if with_best and len(setting.ends) > 1 and (best := _best(antenna, frequency))[in_bands].min() < -0.01:
        curves.append(Curve("best at each frequency", best, is_bound=True))
    floor = min(2.5 * antenna.worst_gain_db, 1.1 * antenna.unmatched.worst_gain_db, -1)
    name = "total efficiency" if setting.has_efficiency else "power into the antenna"
    chart = chart_over_bands(setting, f"{name} (dB)", frequency, curves, (floor, -0.04 * floor))
    if (spread := antenna.spread) is None:
        return chart
    lowest, highest = np.full((2, len(frequency)), np.nan)
    for group in setting.groups:
        own = _in_bands(antenna, frequency, *group)
        low, high = envelope(spread, setting.at(frequency[own], *group))
        lowest[own], highest[own] = np.fmin(lowest[own], low), np.fmax(highest[own], high)
    return chart._replace(envelope=Envelope(f"± {spread.tolerance.limits}", lowest, highest))


def return_loss(antenna: MatchedAntenna) -> FrequencyChart:
    setting, frequency = antenna.setting, antenna.surroundings
    curves = [
        Curve(
            group_name(antenna, *group),
            return_loss_db(antenna.response(setting.at(frequency, *group)).input_reflection),
        )
        for group in setting.groups
    ]
    chart = chart_over_bands(
        setting, "return loss (dB)", frequency, curves, (min(max(own.values.max() for own in curves) + 1, 30), 0)
    )
    capped = ((band.low, band.high, band.max_vswr) for band in setting.bands if band.max_vswr)
    return chart._replace(limits=[(low, high, 20 * np.log10((most + 1) / (most - 1))) for low, high, most in capped])


def coupling(antenna: MatchedAntenna) -> FrequencyChart:
    """Of several states, the highest."""
    setting, frequency = antenna.setting, antenna.surroundings

    def highest_db(circuit: MatchedAntenna) -> Floats:
        return -return_loss_db(
            np.max([abs(circuit.scattering(frequency, k)) for k in range(setting.state_count)], axis=0)
        )

    after, before, pairs = (
        highest_db(antenna),
        highest_db(antenna.unmatched),
        list(combinations(range(len(setting.feeds)), 2)),
    )
    strongest = sorted(
        pairs, key=lambda pair: antenna.isolation_db[setting.feeds[pair[0]] + 1, setting.feeds[pair[1]] + 1]
    )[:6]
    curves = [
        Curve(f"ports {setting.feeds[p] + 1} and {setting.feeds[q] + 1}", after[:, p, q]) for p, q in sorted(strongest)
    ]
    curves.append(
        Curve("before" + ", strongest" * (len(pairs) > 1), np.max([before[:, p, q] for p, q in pairs], axis=0), True)
    )
    top = max(own.values.max() for own in curves)
    chart = chart_over_bands(
        setting,
        "coupling (dB)",
        frequency,
        curves,
        (min(top - 30, -10 - (setting.min_isolation_db or 0)), min(top + 5, 0)),
    )
    return chart._replace(
        limits=[(*band, -setting.min_isolation_db) for band in chart.bands if setting.min_isolation_db]
    )


def smith(antenna: MatchedAntenna) -> SmithChart:
    points, curves = antenna.points.passing, []
    for port, state in antenna.setting.groups:
        own = (points.feed == port) & (points.state == state)
        gaps = np.flatnonzero(np.diff(points.band[own])) + 1
        curves.append(
            Curve(group_name(antenna, port, state), np.insert(antenna.in_band.input_reflection[own], gaps, np.nan))
        )
    return SmithChart(curves, contours=vswr_circles(band.max_vswr for band in antenna.setting.bands))


def paths(antenna: MatchedAntenna) -> Chart:
    """In the middle of each band, from what the port shows with all the others in place."""
    setting, charts = antenna.setting, []
    names = {own.name: [name for name, _ in own.elements] for own in antenna.netlist.networks}
    for (port, state, _), band in zip(setting.demands, setting.bands, strict=False):
        point = setting.at(at := np.array([middle := (band.low + band.high) / 2]), port, state)
        ladder, source = in_mode(antenna.ladders[port + 1], state), finite_ohms((end := setting.source.at(at))[0])
        reflection = as_impedance_ratio(antenna.response(point).input_reflection, end)[0]
        seen = [source.conjugate() + source * reflection, 1 - reflection]
        start = complex(np.divide(*np.linalg.solve(Ladder(ladder).abcd(at)[0], seen)))
        arcs = path_through(names[f"port {port + 1}"], ladder, middle, start)
        title = f"{group_name(antenna, port, state)} at {engineering(middle, 'Hz')}"
        charts.append(path_chart(title, ("antenna", start), arcs, source, band.max_vswr))
    return side_by_side(charts)


def _in_bands(antenna: MatchedAntenna, frequency: Floats, port: int, state: int) -> NDArray[np.bool_]:
    bands = (own.band for own in antenna.setting.demands[: len(antenna.setting.bands)] if own[:2] == (port, state))
    return np.asarray(np.any([(frequency >= band.low) & (frequency <= band.high) for band in bands], axis=0))


def _best(antenna: MatchedAntenna, frequency: Floats) -> Floats:
    best = np.full(len(frequency), np.nan)
    for state, low, high in {
        (state, band.low, band.high) for _, state, band in antenna.setting.demands[: len(antenna.setting.bands)]
    }:
        known, own = np.unique(np.linspace(low, high, _BEST_POINTS)), (frequency >= low) & (frequency <= high)
        best[own] = np.fmin(best[own], np.interp(frequency[own], known, best_efficiency_db(antenna, known, state)))
    return best
