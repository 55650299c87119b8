"""The chain matrices of a cascade's elements, as arrays over frequency and over trials.

A trial is one variant of a circuit, given by a row of `factors` that scale the values of its parts. A mode is one state
of the circuit itself: its supplies open or shorted, or its switches in one position. Each point names its mode.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from srft._arrays import Floats, Integers
from srft.circuit._device import EmbeddedDevice
from srft.circuit._ladder import parts_of
from srft.circuit._netlist import Chain
from srft.circuit.elements._composite import paired_with_factors
from srft.circuit.elements._element import (
    Element,
    Entries,
    Factors,
    chain_entries,
    impedance_of,
    in_each_mode,
    over_via,
    parts_in,
    track_ahead_of,
)
from srft.circuit.elements._junction import Junction, on_another_board
from srft.circuit.elements._line import split_off_track
from srft.circuit.elements._resonator import Resonator, arm_impedances
from srft.circuit.elements._side_ladder import SideLadder, part_voltages
from srft.circuit.elements._switched import Switched, switched_impedance
from srft.request._points import Points

Entry = Any  # a plain number, or an array that broadcasts to [trial, point]


class PartVoltage(NamedTuple):
    """The voltage across one part, as a weighted sum of those at its section's two ports, and its admittance."""

    input_weight: Entry
    output_weight: Entry
    admittance: Entry


class Section(NamedTuple):
    """One element of a cascade, evaluated."""

    entries: Entries
    """A, B, C and D of its chain matrix."""
    noise: tuple[Entry, Entry, Entry] | None = None
    """Of a device alone: entries 11, 12 and 22 of what its noise correlation matrix exceeds the thermal one by."""
    parts: Callable[[], Sequence[PartVoltage]] = tuple
    """Computes the voltage across each of its parts. Few callers need that, so it waits until it is asked for."""


def section_of(element: Element, points: Points, factors: Factors) -> Section:
    """Evaluate an element in the mode of each point, with a factor on the value of each of its parts."""
    frequency = points.frequency
    if isinstance(element, EmbeddedDevice):
        return Section(*element.entries_and_noise(frequency, factors))

    variants = in_each_mode(element)
    if len(variants) == 1:
        entries = chain_entries(element, frequency, factors)
        return Section(entries, parts=partial(_part_voltages, element, frequency, factors))

    def parts() -> list[PartVoltage]:
        by_mode = [_part_voltages(variant, frequency, factors) for variant in variants]
        by_part = zip(*by_mode, strict=True)
        return [PartVoltage(*_select_by_mode(voltages, points.mode)) for voltages in by_part]

    entries_by_mode = [chain_entries(variant, frequency, factors) for variant in variants]
    return Section(_select_by_mode(entries_by_mode, points.mode), parts=parts)


def sections_of(chain: Chain, points: Points, factors: Floats | None) -> list[Section]:
    """Evaluate each element of a cascade. `factors[trial, part]` scale the parts' values; None leaves them nominal.

    Two more columns may follow for the board: 1 plus the millimetres by which strips are wider, and a factor on its εr.
    """
    if factors is not None and factors.shape[1] > len(parts_of(chain)):
        return _sections_on_boards(chain, points, factors)

    columns = iter(() if factors is None else factors.T[:, :, None])
    sections = []
    for element in chain:
        element_factors = [next(columns, 1.0) for _ in parts_in(element)]
        sections.append(section_of(element, points, element_factors))
    return sections


def _sections_on_boards(chain: Chain, points: Points, factors: Floats) -> list[Section]:
    """Evaluate trials that vary the board too. Its strips have to be computed anew, once for each distinct board."""
    part_count = len(parts_of(chain))
    boards, board_of_trial = np.unique(factors[:, part_count:], axis=0, return_inverse=True)

    trial_rows = []
    sections_by_board = []
    for board, (etching_factor, permittivity_factor) in enumerate(boards.tolist()):
        rows = np.flatnonzero(board_of_trial.ravel() == board)
        extra_width = (etching_factor - 1) * 1e-3
        chain_on_board = on_another_board(chain, extra_width, permittivity_factor)
        trial_rows.append(rows)
        sections_by_board.append(sections_of(chain_on_board, points, factors[rows, :part_count]))
    return [_merge_trials(sections, trial_rows, len(points)) for sections in zip(*sections_by_board, strict=True)]


def _merge_trials(sections: Sequence[Section], trial_rows: Sequence[Integers], point_count: int) -> Section:
    """Merge the sections that were computed for each board into one, with its rows in the order of the trials."""
    trial_count = sum(len(rows) for rows in trial_rows)

    def merge(entries_by_board: Sequence[Sequence[Entry]]) -> tuple[Entry, ...]:
        merged = np.empty((len(entries_by_board[0]), trial_count, point_count), np.complex128)
        for entries, rows in zip(entries_by_board, trial_rows, strict=True):
            for k, entry in enumerate(entries):
                merged[k, rows] = entry
        return tuple(merged)

    def parts() -> list[PartVoltage]:
        by_board = [section.parts() for section in sections]
        return [PartVoltage(*merge(voltages)) for voltages in zip(*by_board, strict=True)]

    noise = None
    if sections[0].noise is not None:
        noise_11, noise_12, noise_22 = merge([section.noise or () for section in sections])
        noise = noise_11.real, noise_12, noise_22.real
    return Section(merge([section.entries for section in sections]), noise, parts)


def _select_by_mode(entries_by_mode: Sequence[Sequence[Entry]], mode_of_point: Integers) -> tuple[Entry, ...]:
    """Combine the entries that were computed for each mode, so that every point has those of its own mode."""
    is_in_mode = [mode_of_point == mode for mode in range(len(entries_by_mode))]
    selected = []
    for choices in zip(*entries_by_mode, strict=True):
        if all(choice is choices[0] for choice in choices):
            selected.append(choices[0])  # a plain 0 or 1 stays one, which is quicker to multiply by
        else:
            selected.append(np.select(is_in_mode, choices))
    return tuple(selected)


def _part_voltages(element: Element, frequency: Floats, factors: Factors) -> list[PartVoltage]:
    """Express the voltage across each part of an element by the voltages at the element's ports.

    The parts of a series element are in parallel, and those of a shunt element divide its voltage with its via.
    """
    if isinstance(element, Junction):  # it is short, so its members get the voltage at its input
        voltages = []
        for member, member_factors in paired_with_factors(element.members, factors):
            voltages += _part_voltages(member, frequency, member_factors)
        return voltages
    if element.connection == "cascade":
        return []

    if isinstance(element, Switched):  # counts as one part
        impedances = [switched_impedance(element, frequency, factors)]
    else:
        scaled_parts = zip(parts_in(element), factors, strict=True)
        impedances = [impedance_of(part, frequency, factor) for part, factor in scaled_parts]
    if element.connection == "series":
        weights = _weights_across_series_part(element, frequency, factors)
        return [PartVoltage(*weights, 1 / impedance) for impedance in impedances]

    if isinstance(element, SideLadder):
        shares = part_voltages(element, frequency, factors)
    elif isinstance(element, Resonator):
        z_inductor, z_lower = arm_impedances(element, frequency, factors)
        shares = [z_inductor / (z_inductor + z_lower), z_lower / (z_inductor + z_lower)]
        shares[1] = shares[1] * impedances[1] / over_via(element, impedances[1], frequency)
    else:
        shares = [impedance / over_via(element, impedance, frequency) for impedance in impedances]

    voltages = []
    for share, impedance in zip(shares, impedances, strict=True):
        if track_ahead_of(element):  # then it stands at the section's output
            voltages.append(PartVoltage(0.0, share, 1 / impedance))
        else:
            voltages.append(PartVoltage(share, 0.0, 1 / impedance))
    return voltages


def _weights_across_series_part(element: Element, frequency: Floats, factors: Factors) -> tuple[Entry, Entry]:
    """Find the weights of a section's input and output voltage in the voltage across its series element.

    Behind a track the element has (a - 1) V₂ + b I₂ across it, where a and b are its own entries. Those of the whole
    section give I₂ = (V₁ - A V₂) / B.
    """
    track, alone = split_off_track(element)
    if track is None:
        return 1.0, -1.0
    a, b, _, _ = chain_entries(alone, frequency, factors)
    whole_a, whole_b, _, _ = chain_entries(element, frequency, factors)
    return b / whole_b, a - 1 - b * whole_a / whole_b
