"""What an amplifier's result says of the vias under its devices' common terminals, and of how much depends on them."""

import math
from dataclasses import replace

from srft.analysis._amplifier import AmplifierCircuit
from srft.circuit._device import EmbeddedDevice
from srft.circuit._units import engineering
from srft.circuit.elements._printed import Printed
from srft.circuit.parts._board import Board
from srft.present._text import Table
from srft.present.sheets._amplifier_notes import goal_row, stability_figure_text
from srft.request._embedding import VIAS_PER_DEVICE, common_via_inductance

VIAS_ADVICE = (
    "Give one via's inductance with via (--via), or all that is under a device with degeneration (--degeneration), "
    "which is 0 if its data were measured with such vias in place."
)

_NOTABLE_GAIN_DB = 0.5
_ROUNDING = 1e-3  # the share by which a degeneration may lie under the vias and still be made of them


def via_tables(amplifier: AmplifierCircuit) -> list[Table]:
    """Tabulate the vias under the devices, if any has them. A degeneration is listed with the parts instead."""
    rows = []
    for number, device in enumerate(amplifier.devices, 1):
        if device.via:
            one_via = _henries(device.via * VIAS_PER_DEVICE)
            rows.append((f"Q{number}", _henries(device.via), f"{VIAS_PER_DEVICE} vias of {one_via} in parallel"))
    if not rows:
        return []
    return [Table(("common terminal", "to ground", "made of"), tuple(rows))]


def via_notes(amplifier: AmplifierCircuit, board: Board) -> list[str]:
    """Write the notes on the vias under the devices of an amplifier that was designed for a board."""
    return [*_small_degeneration_notes(amplifier, board), *_sensitivity_notes(amplifier, board)]


def _small_degeneration_notes(amplifier: AmplifierCircuit, board: Board) -> list[str]:
    """Say how many vias it takes where a device is to have less inductance than the usual number of them gives."""
    usual = common_via_inductance(board)
    notes = []
    for number, device in enumerate(amplifier.devices, 1):
        printed = _printed_inductor(device)
        if printed and printed.value < usual * (1 - _ROUNDING):
            via_count = math.ceil(board.via / printed.value * (1 - _ROUNDING))
            notes.append(
                f"The figures are for {_henries(printed.value)} under Q{number}, where {VIAS_PER_DEVICE} of this "
                f"board's vias have {_henries(usual)}. That takes at least {via_count} vias, or a thinner board."
            )
    return notes


def _sensitivity_notes(amplifier: AmplifierCircuit, board: Board) -> list[str]:
    """Give the gain and the stability with half and with one and a half times the vias' inductance, if it matters."""
    less = _with_vias_times(amplifier, board, 0.5)
    more = _with_vias_times(amplifier, board, 1.5)
    if more.elements == amplifier.elements:
        return []
    gain_change_db = max(abs(variant.worst_gain_db - amplifier.worst_gain_db) for variant in (less, more))
    if gain_change_db < _NOTABLE_GAIN_DB and not _losses(amplifier, less) and not _losses(amplifier, more):
        return []
    return [
        "This design relies on the inductance of the vias under each common terminal. "
        f"With half of it, {_outcome(amplifier, less)}. With half as much again, {_outcome(amplifier, more)}. "
        f"{VIAS_ADVICE}"
    ]


def _with_vias_times(amplifier: AmplifierCircuit, board: Board, factor: float) -> AmplifierCircuit:
    """Scale the inductance of the vias under each device. Of a printed degeneration, only their share is scaled."""
    devices = []
    for device in amplifier.devices:
        members = list(device.members)
        printed = _printed_inductor(device)
        if printed:
            of_vias = min(printed.value, common_via_inductance(board))
            members[device.degeneration_count - 1] = replace(printed, value=printed.value + (factor - 1) * of_vias)
        devices.append(replace(device, members=tuple(members), via=factor * device.via))
    return amplifier.with_devices(devices)


def _outcome(designed: AmplifierCircuit, variant: AmplifierCircuit) -> str:
    """Give the gain and the mu of a variant as a clause, and what it loses."""
    mu = stability_figure_text(variant.stability.mu, 3)
    figures = f"the worst gain would be {variant.worst_gain_db:.2f} dB and the least mu {mu}"
    return ", and ".join([figures, *_losses(designed, variant)])


def _losses(designed: AmplifierCircuit, variant: AmplifierCircuit) -> list[str]:
    """List, as clauses, the stability and the goals that an amplifier has as designed and lacks in a variant."""
    clauses = []
    if designed.is_stable and not variant.is_stable and variant.stability.mu <= 1:
        clauses.append("it may oscillate")
    elif variant.stability.mu < 1 <= designed.stability.mu:
        clauses.append("it would not be unconditionally stable")
    is_less_stable = bool(clauses)

    for as_designed, goal in zip(designed.goals, variant.goals, strict=True):
        is_told_already = is_less_stable and goal.name.endswith("_mu")
        if as_designed.met and not goal.met and not is_told_already:
            row = goal_row(goal)
            clauses.append(f"the {row.name} would be {row.reached} against {row.limit}")
    return clauses


def _printed_inductor(device: EmbeddedDevice) -> Printed | None:
    """Return the inductor of vias and track in which a device's degeneration ends."""
    if device.degeneration and isinstance(device.degeneration[-1], Printed):
        return device.degeneration[-1]
    return None


def _henries(inductance: float) -> str:
    return engineering(inductance, "H", 3)
