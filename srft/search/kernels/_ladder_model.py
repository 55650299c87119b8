"""The loss of a ladder of lossy inductors and capacitors, and its slope by every part, in two sweeps.

The sweep from the load carries the voltage and the current for unit power in the load. At the source they add up to
its wave a, and the loss is 10 log10 |a|². The sweep from the source carries the weights with which a change of the
voltage and of the current changes that loss. Where the two meet at a part is that part's slope.

A part's immittance w is its impedance in series and its admittance in shunt; `_parts.py` gives its law. Towards the
source, each element adds to one of the pair:

    series part:  V += w I        shunt part:  I += w V        pad of the admittance p:  I += p V

A series part has a pad on each side. A shunt part has one, and its w includes its via. A track may lead to either.

Most of a search's time is spent here, so this model does for plain parts what `ChainModel` does for any, without
matrices and with the frequencies in the innermost loop.
"""

import math
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft._compiled import inner
from srft.circuit._chain import load_column, source_row
from srft.circuit.elements._arm import Scale
from srft.circuit.elements._codes import TRANSFORMER_CODE
from srft.circuit.parts._losses import Losses
from srft.request._points import Points
from srft.search.kernels._arithmetic import squared_magnitude
from srft.search.kernels._board import PAD, VIA, ZERO_OHM_LINK, board_table, row_times_track, track_times_column
from srft.search.kernels._layout import is_behind_track, is_in_shunt, is_zero_ohm_link, without_flags
from srft.search.kernels._links import CURRENT, VOLTAGE
from srft.search.kernels._minimax import DB_PER_LOG, evaluates
from srft.search.kernels._parts import LAW_A, LAW_B, LAW_C, LAW_K, immittance_laws, winding_growth
from srft.search.kernels._tolerances import strayed

# The rows of `ends`: the weights of the voltage and the current in the source's wave, and the voltage and the current
# with which the load takes unit power.
SOURCE_BY_VOLTAGE, SOURCE_BY_CURRENT, LOAD_VOLTAGE, LOAD_CURRENT = range(4)

# What the sweep from the load leaves at each part: its w, and the slope of what it adds to the voltage or the current.
_IMMITTANCE, _ADDED_SLOPE = range(2)


class LadderModel(NamedTuple):
    """What the kernel needs to know of a problem at each of its points. Its values are the losses there, in dB."""

    laws: Complexes  # [code, coefficient, point]; see `_parts.py`
    ends: Complexes  # [row, point]
    board: Complexes  # [row, point]; see `_board.py`
    winding_exponent: float  # see `_parts.py`
    tolerances: Floats  # [code, limit]; see `_tolerances.py`. Without rows, the parts have their nominal values.
    harm: Floats  # [point]: 1 where more loss is worse, and -1 where less is
    pair: Complexes = np.empty((0, 0), np.complex128)  # scratch [VOLTAGE or CURRENT, point]: what a sweep carries
    at_parts: Complexes = np.empty((0, 0, 0), np.complex128)  # scratch [part, _IMMITTANCE or _ADDED_SLOPE, point]

    @classmethod
    def at(cls, points: Points, scale: Scale, losses: Losses) -> "LadderModel":
        return cls(
            laws=immittance_laws(points.frequency, scale, losses),
            ends=normalized_ends(points, scale),
            board=board_table(points.frequency, scale, losses.board),
            winding_exponent=float(losses.winding_exponent),
            tolerances=np.zeros((0, 2)),
            harm=np.where(points.weight < 0, -1.0, 1.0),
        )

    @property
    def value_count(self) -> int:
        return len(self.harm)

    def on(self, index: Integers) -> "LadderModel":
        """Return the model at some of its points."""
        return self._replace(
            laws=self.laws.take(index, -1),
            ends=self.ends.take(index, -1),
            board=self.board.take(index, -1),
            harm=self.harm[index],
        )

    def for_values(self, needed: Integers) -> "LadderModel":
        """Return the model as it is: it has no values that would be worth skipping."""
        return self

    def with_workspace(self, variables: int) -> "LadderModel":
        """Return a copy with new scratch arrays, for one thread and up to so many variables."""
        point_count = len(self.harm)
        return self._replace(
            pair=np.empty((2, point_count), np.complex128),
            at_parts=np.empty((variables, 2, point_count), np.complex128),
        )


def normalized_ends(points: Points, scale: Scale) -> Complexes:
    """Tabulate the source and the load as [row, point], normalized to the scale's resistance."""
    normalizing = np.sqrt([[1 / scale.resistance], [scale.resistance]])  # factors on a voltage and on a current
    return np.concatenate([source_row(points.source) / normalizing, load_column(points.load) * normalizing])


@inner
def _sweep_from_load(
    model: LadderModel, layout: Integers, x: Floats, part_count: int, nominal_slopes: Floats, at_corner: bool
) -> None:
    """Carry the voltage and the current in `model.pair` from the load to the source, and fill in `model.at_parts`.

    With `at_corner`, each part strays at each point to the end of its tolerance that its nominal slope says is worse.
    """
    laws, board, pair = model.laws, model.board, model.pair
    pads = board[PAD]
    has_pads = pads[-1] != 0
    for part in range(part_count - 1, -1, -1):
        code = without_flags(layout[part])
        is_shunt = is_in_shunt(code)
        is_link = is_zero_ohm_link(code, x[part])
        has_via = is_shunt and board[VIA, 0] != 0
        growth, growth_slope = winding_growth(laws, model.winding_exponent, code, x[part])
        is_law_alone = growth == 0 and not has_via and not is_link
        has_divisor = laws[code, LAW_C, 0] != 0 or has_via or (growth != 0 and not is_shunt)
        added_to, driven_by = (CURRENT, VOLTAGE) if is_shunt else (VOLTAGE, CURRENT)
        value, value_slope = x[part], 1.0
        above = below = value, value_slope
        if at_corner:
            above = strayed(model.tolerances, code, value, 1.0)
            below = strayed(model.tolerances, code, value, -1.0)

        for point in range(len(pads)):
            if at_corner:
                value, value_slope = above if nominal_slopes[part, point] * model.harm[point] > 0 else below

            # The part's immittance is a quotient, at first that of its law: w = (a x + b) / (1 + c x). Until the
            # division, `immittance` is the numerator and `slope` is dw/dx times the divisor squared.
            immittance = laws[code, LAW_A, point] * value + laws[code, LAW_B, point]
            slope = laws[code, LAW_A, point] * value_slope
            divisor = 1 + laws[code, LAW_C, point] * value
            if not is_law_alone:
                winding = laws[code, LAW_K, point]
                if is_link:
                    immittance = board[ZERO_OHM_LINK, point]
                elif is_shunt:  # the winding adds to w, and then the via to 1 / w
                    immittance += winding * growth
                    slope += winding * growth_slope
                    divisor += board[VIA, point] * immittance
                else:  # the winding adds to 1 / w
                    divisor += winding * growth * immittance
                    slope -= winding * growth_slope * immittance * immittance
            if has_divisor:
                over_divisor = divisor.conjugate() * (1 / squared_magnitude(divisor))
                immittance = immittance * over_divisor
                slope = slope * over_divisor * over_divisor

            # The pad on the load's side, the part, and a series part's pad on the source's side.
            if has_pads:
                pair[CURRENT, point] += pads[point] * pair[VOLTAGE, point]
            drive = pair[driven_by, point]
            pair[added_to, point] += immittance * drive
            model.at_parts[part, _IMMITTANCE, point] = immittance
            model.at_parts[part, _ADDED_SLOPE, point] = slope * drive
            if has_pads and not is_shunt:
                pair[CURRENT, point] += pads[point] * pair[VOLTAGE, point]

        if is_behind_track(layout[part]):
            for point in range(len(pads)):
                voltage, current = pair[VOLTAGE, point], pair[CURRENT, point]
                pair[VOLTAGE, point], pair[CURRENT, point] = track_times_column(board, point, voltage, current)


@inner
def _sweep_from_source(model: LadderModel, layout: Integers, part_count: int, slopes: Floats) -> None:
    """Carry the weights in `model.pair` from the source to the load, and write the slopes [part, point] on the way.

    Each step is the transpose of one in `_sweep_from_load`, and they come in the opposite order.
    """
    board, weights = model.board, model.pair
    pads = board[PAD]
    has_pads = pads[-1] != 0
    for part in range(part_count):
        if is_behind_track(layout[part]):
            for point in range(len(pads)):
                by_voltage, by_current = weights[VOLTAGE, point], weights[CURRENT, point]
                weights[VOLTAGE, point], weights[CURRENT, point] = row_times_track(board, point, by_voltage, by_current)

        is_shunt = is_in_shunt(without_flags(layout[part]))
        added_to, driven_by = (CURRENT, VOLTAGE) if is_shunt else (VOLTAGE, CURRENT)
        for point in range(len(pads)):
            if has_pads and not is_shunt:
                weights[VOLTAGE, point] += weights[CURRENT, point] * pads[point]
            weight = weights[added_to, point]
            slopes[part, point] = (weight * model.at_parts[part, _ADDED_SLOPE, point]).real
            weights[driven_by, point] += weight * model.at_parts[part, _IMMITTANCE, point]
            if has_pads:
                weights[VOLTAGE, point] += weights[CURRENT, point] * pads[point]


@evaluates(LadderModel)
def _evaluate(model: LadderModel, layout: Integers, x: Floats, values: Floats, slopes: Floats) -> bool:
    """Write the loss at each point, and its slopes [variable, point].

    With tolerances, a second pass replaces them with those at each point's own worst corner.
    """
    ends, pair = model.ends, model.pair
    has_transformer = len(x) > 0 and layout[len(x) - 1] == TRANSFORMER_CODE  # it only ever stands at the load
    part_count = len(x) - 1 if has_transformer else len(x)
    ratio = x[part_count] if has_transformer else 1.0

    pass_count = 2 if len(model.tolerances) else 1
    for pass_index in range(pass_count):
        for point in range(len(values)):
            pair[VOLTAGE, point] = ends[LOAD_VOLTAGE, point] * ratio
            pair[CURRENT, point] = ends[LOAD_CURRENT, point] * (1 / ratio)
        _sweep_from_load(model, layout, x, part_count, slopes, pass_index > 0)
        for point in range(len(values)):
            by_voltage, by_current = ends[SOURCE_BY_VOLTAGE, point], ends[SOURCE_BY_CURRENT, point]
            wave = by_voltage * pair[VOLTAGE, point] + by_current * pair[CURRENT, point]
            power = squared_magnitude(wave)
            values[point] = DB_PER_LOG * math.log(power)
            loss_by_wave = wave.conjugate() * (2 * DB_PER_LOG / power)
            pair[VOLTAGE, point] = by_voltage * loss_by_wave
            pair[CURRENT, point] = by_current * loss_by_wave
        _sweep_from_source(model, layout, part_count, slopes)

    if has_transformer:
        for point in range(len(values)):
            through_voltage = (pair[VOLTAGE, point] * ends[LOAD_VOLTAGE, point]).real
            through_current = (pair[CURRENT, point] * ends[LOAD_CURRENT, point]).real
            slopes[part_count, point] = through_voltage - through_current / (ratio * ratio)
    return True
