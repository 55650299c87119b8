"""What a retuned design shows of the rounds at the bench: the promises, and the board that was learned."""

import math
from dataclasses import asdict

import numpy as np

from srft._errors import InputError
from srft.analysis.bench._promise import kept_promise
from srft.circuit._chain import return_loss_db
from srft.circuit._termination import Termination
from srft.circuit.elements._element import Record
from srft.plot._charts import Chart, Curve, SmithChart
from srft.present._text import Table, TextBlock
from srft.present.sheets._common_charts import side_by_side, with_gaps
from srft.request._measurements import LearnedBoard
from srft.request._points import within_data
from srft.request._request import MatchRequest

_WELL_FIXED, _PARTLY_FIXED = 0.3, 0.75  # the share of its prior's deviation that is left to a figure
_CHART_POINTS = 61
_SIZE_OF_UNIT = {"ps": 1e-12, "pF": 1e-12, "nH": 1e-9}
_FIGURES = {  # by the name of its field: the words and the unit; a factor has none
    "delay": ("delay of the launch", "ps"),
    "capacitance": ("capacitance of the launch", "pF"),
    "track": ("track between places", "ps"),
    "link": ("0 Ω link", "nH"),
    "via": ("via", "nH"),
    "pad": ("pad", "pF"),
    "inductor_loss": ("inductors' loss", ""),
    "inductor_capacitance": ("inductors' capacitance", ""),
    "capacitor_loss": ("capacitors' loss", ""),
    "capacitor_inductance": ("capacitors' inductance", ""),
}


def bench_blocks(request: MatchRequest) -> list[TextBlock]:
    """Tabulate each round against its promise, and the board that was learned."""
    blocks: list[TextBlock] = []
    rows = []
    for number, measurement in enumerate(request.measurements, 1):
        kept = kept_promise(measurement, request.setting.bands)
        if kept:
            promised_db, measured_db = return_loss_db(np.array([kept.promised_reflection, kept.measured_reflection]))
            rows.append((str(number), f"{promised_db:.1f} dB", f"{measured_db:.1f} dB", f"{kept.error:.2f}"))
    if rows:
        blocks.append(Table(("measurement", "return loss promised", "measured", "S11 was off by"), tuple(rows)))
    if request.learned:
        blocks += _learned_blocks(request.learned, is_pigtail=request.setting.launch is None)
    return blocks


def bench_record(request: MatchRequest) -> Record:
    """Give the same as JSON keys."""
    rounds = []
    for measurement in request.measurements:
        kept = kept_promise(measurement, request.setting.bands)
        rounds.append({"soldered": str(measurement.soldered), "promise": kept._asdict() if kept else None})
    learned = request.learned
    if learned is None:
        return {"measurements": rounds, "learned_board": None}
    figures = [
        {"name": name, "value": value, "deviation": learned.deviations[name][0]}
        for name, value in _figures_of(learned).items()
    ]
    return {"measurements": rounds, "learned_board": {"misfit": learned.misfit, "figures": figures}}


def rounds_chart(request: MatchRequest) -> Chart:
    """Chart what was measured in the bands in each round, beside what had been promised."""
    if not request.measurements:
        raise InputError("This design did not come from a retuning, so it has no rounds to plot.")
    bands = request.setting.bands
    frequency = np.concatenate([np.linspace(band.low, band.high, _CHART_POINTS) for band in bands])
    band_numbers = np.repeat(np.arange(len(bands)), _CHART_POINTS)

    def curve(label: str, data: Termination) -> Curve:
        is_known = within_data(data.frequency, frequency)
        reflection = np.where(is_known, data.at(frequency.clip(data.frequency[0], data.frequency[-1])), np.nan)
        return Curve(label, with_gaps(reflection, band_numbers), is_reference=label == "promised")

    charts = []
    for number, measurement in enumerate(request.measurements, 1):
        curves = [curve("promised", measurement.promised)] if measurement.promised else []
        curves.append(curve("measured", measurement.reflections[0]))
        charts.append(SmithChart(curves, title=f"measurement {number}; a dot is a lower edge"))
    return side_by_side(charts)


def _learned_blocks(learned: LearnedBoard, *, is_pigtail: bool) -> list[TextBlock]:
    rows = []
    figures = _figures_of(learned)
    for name, (words, unit) in _FIGURES.items():
        deviation, prior_deviation = learned.deviations[name]
        if not prior_deviation or (not unit and deviation > _PARTLY_FIXED * prior_deviation):
            continue  # it was not fitted; or it is a part's parasitic, of which the measurements tell nothing
        if unit:
            value = f"{figures[name] / _SIZE_OF_UNIT[unit]:g} {unit}"
            spread = f"±{float(f'{deviation:.2g}') / _SIZE_OF_UNIT[unit]:g} {unit}"
        else:
            value = f"{figures[name]:.2f} times the typical"
            spread = f"±{100 * math.expm1(deviation):.0f} %"
        rows.append((words, value, spread, _verdict(deviation / prior_deviation)))

    if is_pigtail or not learned.launch.ladder:
        launch = "The figures start at the first pad, without the launch."
    else:
        launch = (
            "The launch stays in the circuit; if it was only a pigtail for measuring, say so with pigtail (--pigtail)."
        )
    explanation = f"This board explains the measurements to {learned.misfit:.3f} in S11, as an RMS. {launch}"
    return [Table(("learned of the board", "value", "deviation", "the measurements fix it"), tuple(rows)), explanation]


def _figures_of(learned: LearnedBoard) -> dict[str, float]:
    return asdict(learned.launch) | asdict(learned.board) | asdict(learned.parasitics)


def _verdict(share_left: float) -> str:
    if share_left < _WELL_FIXED:
        return "well"
    return "partly" if share_left < _PARTLY_FIXED else "hardly"
