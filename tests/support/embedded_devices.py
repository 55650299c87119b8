"""Amplifier circuits whose devices have degeneration, feedback and bias feeds."""

import numpy as np

from srft.circuit._device import EmbeddedDevice, device_kind
from srft.circuit._ladder import Ladder
from srft.circuit.elements._arm import Arm, FixedKind, Scale, shape_of
from srft.circuit.elements._line import LINE
from srft.circuit.elements._lumped import SERIES_C, SERIES_L, SERIES_R, SHUNT_C, SHUNT_L
from srft.circuit.elements._printed import PRINTED
from srft.circuit.elements._side_ladder import DamperKind, feed_kind
from srft.request._setting import Setting
from srft.request._stages import read_stages
from srft.request.options._reading import read_rules
from srft.search._problem import SearchProblem
from srft.search.objective._rows import matching
from tests.support.paths import FET

STAGES = read_stages([FET, FET], Setting.read(40 + 9j, 60 - 20j, "2-11GHz"))
BARE = tuple(EmbeddedDevice.of(device) for device in STAGES.devices)
RULES, SCALE = read_rules(None, {"package": "0402", "inductance": "0-1uH"}), Scale(5e9, 50)


def feed(*members):
    return feed_kind(shape_of(members), None).of(members)


def device(number, degeneration, feedback):
    bare = FixedKind(number, BARE[number])
    return device_kind(shape_of(degeneration), shape_of(feedback), bare).of((*degeneration, *feedback, Arm(bare, 1.0)))


FEEDBACK = Arm(SERIES_R, 9.0), Arm(SERIES_L, 0.8), Arm(SERIES_C, 0.3)
DRAFTS = {
    "chokes": (
        Arm(SERIES_C, 0.5),
        feed(Arm(SERIES_L, 2.0), Arm(SHUNT_C, 1.5), Arm(SERIES_R, 0.7), Arm(SHUNT_C, 4.0)),
        device(0, (Arm(PRINTED, 0.1),), FEEDBACK),
        Arm(DamperKind(SERIES_R, SHUNT_C), 1.2, 0.4),
        Arm(SERIES_L, 0.3),
        device(1, (Arm(SERIES_L, 0.15), Arm(PRINTED, 0.03)), ()),
        feed(Arm(SERIES_L, 1.0), Arm(SHUNT_C, 3.0)),
    ),
    "lines": (
        Arm(DamperKind(SERIES_R, SHUNT_L), 2.0, 0.6),
        device(0, (), FEEDBACK),
        device(1, (Arm(LINE, 1.2, 0.1), Arm(PRINTED, 0.02)), FEEDBACK[::2]),
        feed(Arm(LINE, 1.6, 1.1), Arm(SERIES_R, 0.3), Arm(SHUNT_C, 3.0)),
        Arm(LINE, 0.8, 0.6),
    ),
}


def embedded_circuit(name):
    points = STAGES.points_in_bands[np.array([0, 50, 120])].in_modes(2)
    points.targets[:] = np.exp([0.4j, -2j])
    draft = DRAFTS[name]
    return points, draft, Ladder(SearchProblem(points, RULES, matching(points), SCALE, None, BARE).chain(draft))
