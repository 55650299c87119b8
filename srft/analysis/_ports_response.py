"""Where the power goes in an antenna that has a ladder at each port, for any number of variants at once.

With the waves a into the antenna, its normalized voltages are (1 + S) a and its currents (1 - S) a. The far end of each
ladder sends a wave that is a weighted sum of its port's voltage and current. That wave is 1 at the feed that is driven
and 0 elsewhere, which gives one equation for each port. The power that stays in the antenna is |a|² - |S a|².
"""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from srft._arrays import Complexes, Floats
from srft.analysis._response import Pair, carried_to_source, entries_of, highest_stress_db
from srft.analysis._sections import Entry, Section
from srft.circuit._netlist import Chain
from srft.circuit.elements._ports import PortMark
from srft.request._points import AntennaPoints
from srft.scattering._frequency import Z0

_ROOT_Z0 = math.sqrt(Z0)
_LEAST_POWER = 1e-300  # keeps the loss finite


class PortsResponse:
    """The figures of an antenna with its ladders. Each is [point] or [trial, point], and some add an axis of ports.

    `chain` holds the ladders in a row, each followed by a `PortMark`, and `sections` holds its elements evaluated.
    Each point says which feed is driven.
    """

    def __init__(self, chain: Chain, sections: Sequence[Section], points: AntennaPoints) -> None:
        marks = [k for k, element in enumerate(chain) if isinstance(element, PortMark)]
        self._ladders = [sections[previous + 1 : mark] for previous, mark in pairwise([-1, *marks])]
        self._points = points
        self._is_driven = points.feed[:, None] == np.arange(len(self._ladders))  # [point, port]

        # [point, port]: the weights of volts and amperes at each ladder's far end, in the wave that this end sends
        voltage_weights, current_weights = points.weights
        self._end_voltage_weights = voltage_weights * (1 / _ROOT_Z0)
        self._end_current_weights = current_weights * _ROOT_Z0

    @property
    def loss_db(self) -> Floats:
        """The power that is available at the driven feed, over the power that stays in the antenna."""
        incident, reflected = self._antenna_waves
        accepted_power = (abs(incident) ** 2 - abs(reflected) ** 2).sum(axis=-1)
        return np.asarray(-10 * np.log10(np.maximum(accepted_power, _LEAST_POWER)))

    @property
    def input_reflection(self) -> Complexes:
        """The reflection of power waves at the driven feed."""
        return np.asarray((self.leaving * self._is_driven).sum(axis=-1))

    @cached_property
    def leaving(self) -> Complexes:
        """The power wave that leaves each ladder by its far end, as [..., port]."""
        far_ends = [columns[0] for columns in self._columns]
        voltage = _stack_ports([voltage for voltage, _ in far_ends])
        current = _stack_ports([current for _, current in far_ends])
        return np.asarray(self._end_voltage_weights.conj() * voltage - self._end_current_weights.conj() * current)

    @cached_property
    def presented(self) -> Complexes:
        """The reflection that each port of the antenna sees, as [..., port]."""
        voltage_weights, current_weights = self._port_weights
        return np.asarray((current_weights - voltage_weights) / (current_weights + voltage_weights))

    @cached_property
    def stress_db(self) -> tuple[Floats, Floats]:
        """The highest voltage on any part and the highest current, over 1 V and 1 A rms, for 1 W available."""
        shape = self.loss_db.shape
        by_ladder = [
            highest_stress_db(ladder, columns, shape)
            for ladder, columns in zip(self._ladders, self._columns, strict=True)
        ]
        voltage_db, current_db = np.max(by_ladder, axis=0)
        return voltage_db, current_db

    @cached_property
    def _port_weights(self) -> tuple[Complexes, Complexes]:
        """The weights of the normalized voltage and current at each port, in the wave that its far end sends."""
        voltage_weights = []
        current_weights = []
        for port, ladder in enumerate(self._ladders):
            a, b, c, d = entries_of(ladder)
            end_voltage_weight = self._end_voltage_weights[:, port]
            end_current_weight = self._end_current_weights[:, port]
            voltage_weights.append(end_voltage_weight * a + end_current_weight * c)
            current_weights.append(end_voltage_weight * b + end_current_weight * d)
        return _stack_ports(voltage_weights) * _ROOT_Z0, _stack_ports(current_weights) / _ROOT_Z0

    @cached_property
    def _antenna_waves(self) -> tuple[Complexes, Complexes]:
        """The waves a into the antenna and the waves S a out of it, as [..., port]."""
        voltage_weights, current_weights = self._port_weights
        s = self._points.scattering
        incident_weights = (voltage_weights + current_weights)[..., None]
        reflected_weights = (voltage_weights - current_weights)[..., None]
        matrix = incident_weights * np.eye(len(self._ladders)) + reflected_weights * s

        sent_waves = np.broadcast_to(self._is_driven[..., None] + 0j, (*matrix.shape[:-1], 1))
        incident = np.linalg.solve(matrix, sent_waves)
        reflected = (s * incident.swapaxes(-1, -2)).sum(axis=-1)
        return np.asarray(incident[..., 0]), reflected

    @cached_property
    def _columns(self) -> list[list[Pair]]:
        """For each ladder, the voltage and the current between its sections, from its far end to the antenna."""
        incident, reflected = self._antenna_waves
        voltage = (incident + reflected) * _ROOT_Z0
        current = (incident - reflected) / _ROOT_Z0
        return [
            carried_to_source(ladder, (voltage[..., port], current[..., port]))
            for port, ladder in enumerate(self._ladders)
        ]


def _stack_ports(by_port: Sequence[Entry]) -> Complexes:
    return np.stack(np.broadcast_arrays(*by_port), axis=-1)
