"""The degeneration and the feedback that a device may have, as arms (elements in normalized values) to start from.

Degeneration lies between the device's common terminal and ground, and feedback between its output and its input.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import product

from srft._errors import InputError
from srft.circuit._device import EmbeddedDevice, device_kind
from srft.circuit._units import engineering
from srft.circuit.elements._arm import Arm, Bounds, Draft, FixedKind, Restricted, Scale, shape_of
from srft.circuit.elements._line import LINE
from srft.circuit.elements._lumped import SERIES_C, SERIES_L, SERIES_R
from srft.circuit.elements._printed import PRINTED
from srft.request._embedding import Embedding, common_via_inductance
from srft.request._stages import Stages
from srft.request.options._options import ANY_VALUE
from srft.request.options._rules import Rules

_LEAST_PRINTED_INDUCTANCE = 20e-12  # where the board has no via: that of four of 0.3 mm through 0.5 mm
_MOST_PRINTED_INDUCTANCE = 1e-9
_FEEDBACK_OHMS = (100.0, 3000.0)

# A size is a resistance or a reactance over 50 ohm; that of a short line is its length in radians.
_LARGEST_INDUCTOR_SIZE = 2.0  # of a degeneration or a feedback inductor whose range is not given
_DEGENERATION_SIZES = (0.03, 0.15)
_DEGENERATION_PART_SIZE = 0.1
_FEEDBACK_RESISTOR_SIZES = (8.0, 30.0)
_FEEDBACK_INDUCTOR_SIZE = 0.5
_FEEDBACK_BLOCK_SIZE = 0.01


def devices_on_vias(stages: Stages, embeddings: Sequence[Embedding], rules: Rules) -> list[EmbeddedDevice]:
    """Stand each device on the board's vias, but for those that are to have a degeneration."""
    pairs = zip(stages.devices, embeddings, strict=True)
    return [EmbeddedDevice.of(data, via=embedding.via_on(rules.board)) for data, embedding in pairs]


def device_starts(
    bare: FixedKind, embedding: Embedding, rules: Rules, scale: Scale, blocking_capacitance: float
) -> list[Arm]:
    """List a device with each way to start the degeneration and the feedback that are asked for, as one arm each.

    `blocking_capacitance` is a short in the bands.
    """
    degenerations: list[Draft] = [()]
    if embedding.degeneration and embedding.is_degenerated:
        degenerations = _degenerations(embedding.degeneration, rules, scale)
    feedbacks: list[Draft] = [()]
    if embedding.feedback is not None:
        feedbacks = _feedbacks(embedding.feedback, scale, blocking_capacitance)
    starts = []
    for degeneration, feedback in product(degenerations, feedbacks):
        kind = device_kind(shape_of(degeneration), shape_of(feedback), bare)
        starts.append(kind.of((*degeneration, *feedback, Arm(bare, 1.0))))
    return starts


def _feedbacks(ranges: Mapping[str, Bounds], scale: Scale, blocking_capacitance: float) -> list[Draft]:
    """List the ways to start a feedback path: a resistor, perhaps an inductor, and a DC block in series.

    `ranges` has those that were given, by the letter of the part. If some were, but none for L, there is no inductor.
    """
    resistor = Restricted(SERIES_R, resistance=ranges.get("R", _FEEDBACK_OHMS))
    reactances = []
    if "L" in ranges or not ranges:
        usual_range = (0.0, SERIES_L.value(_LARGEST_INDUCTOR_SIZE, scale))
        inductor = Restricted(SERIES_L, inductance=ranges.get("L", usual_range))
        reactances.append(Arm(inductor, _FEEDBACK_INDUCTOR_SIZE))
    block = Restricted(SERIES_C, capacitance=ranges.get("C", (blocking_capacitance, blocking_capacitance)))
    reactances.append(Arm(block, _FEEDBACK_BLOCK_SIZE))
    return [(Arm(resistor, size), *reactances) for size in _FEEDBACK_RESISTOR_SIZES]


def _degenerations(inductance: Bounds, rules: Rules, scale: Scale) -> list[Draft]:
    """List the ways to start a degeneration within a range of inductance.

    A small one is printed, and includes the vias. A part or a line stands on the vias. If the whole range
    lies under what the board's vias have, the user has a better ground in mind, and the top of the range holds.
    """
    least, most = inductance
    of_vias = common_via_inductance(rules.board) or _LEAST_PRINTED_INDUCTANCE
    has_board = bool(rules.board.via) or rules.via is not None
    if not has_board and most < of_vias * 0.999:
        raise InputError(
            f"The vias alone have {engineering(of_vias, 'H', 2)}, more than that degeneration. Allow more, "
            "or give the inductance of your own with via (--via)."
        )
    vias = Arm(Restricted(PRINTED, inductance=(of_vias, of_vias)), 1.0)
    if rules.technology == "lines" and inductance == ANY_VALUE:
        return [(Arm(LINE, 1.0, length), vias) for length in _DEGENERATION_SIZES]

    least = max(least, min(of_vias, most))
    if most == math.inf:
        most = max(SERIES_L.value(_LARGEST_INDUCTOR_SIZE, scale), least)
    smallest_part = rules.package.inductors.least if rules.package else 0.0
    most_printed = max(_MOST_PRINTED_INDUCTANCE, smallest_part, of_vias)
    starts: list[Draft] = []
    if least <= most_printed:
        printed = Restricted(PRINTED, inductance=(least, min(most, most_printed)))
        starts += [(Arm(printed, size),) for size in _DEGENERATION_SIZES]
    if most > most_printed:
        inductor = Restricted(SERIES_L, inductance=(max(least, most_printed), most))
        starts.append((Arm(inductor, _DEGENERATION_PART_SIZE), vias))
    return starts
