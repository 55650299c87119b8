"""Recover the load from a measurement that was made through the soldered network."""

from dataclasses import replace
from functools import partial

import numpy as np

from srft._arrays import Complexes, Floats
from srft._errors import warn
from srft.analysis._match import MatchedLoad
from srft.analysis.bench._learning import Learning
from srft.circuit._ladder import Ladder
from srft.circuit._launch import Launch
from srft.circuit._units import engineering
from srft.request._feed import without_fixture
from srft.request._setting import Setting

_HIDDEN_DB = -10.0  # at that gain, noise of 0.01 in the measurement moves the recovered reflection by 0.1
_JUST_PASSIVE = 0.995  # the magnitude that a reflection of 1 or more is cut back to


def setting_behind(
    soldered: Ladder, measured: Setting, learning: Learning, launch: Launch | None
) -> tuple[Setting, list[str]]:
    """Find the load behind the launch, the soldered network, and any feed line after it.

    `measured` holds the source, the bands and, in the place of the loads, the measurements. Return the same with the
    true loads, and a remark, which is also issued as a warning, if the network passes too little to trust them.
    Where a board was fitted, all its measurements count; or else the last is de-embedded alone.
    """
    if learning.fit is not None:
        behind_network = learning.loads()
    else:
        network = Ladder([*(launch.ladder if launch else ()), *MatchedLoad(soldered, measured).chain])
        behind_network = [without_fixture(measurement, network) for measurement in measured.loads]

    loads = []
    for load in behind_network:
        if measured.feed is not None:
            load = without_fixture(load, measured.feed)
        loads.append(replace(load, name=f"the load behind {load.name}", reflection=_made_passive(load.reflection)))
    setting = replace(measured, loads=tuple(loads), is_retuned=True)
    clearest = max(
        (learning.measurements[index].soldered for index in learning.used), key=partial(_least_gain_db, setting)
    )
    return setting, _hidden_load_remarks(clearest, setting)


def with_constant_loads_sampled(setting: Setting) -> Setting:
    """Turn a measurement that was typed as one impedance into a sweep, since the load behind it is not constant."""
    if not any(load.is_constant for load in setting.loads):
        return setting
    frequency = np.unique(setting.points.frequency)
    loads = [
        replace(load, frequency=frequency, reflection=load.at(frequency)) if load.is_constant else load
        for load in setting.loads
    ]
    return replace(setting, loads=tuple(loads))


def _made_passive(reflection: Complexes) -> Complexes:
    """Pull reflections back inside the Smith chart. Noise carries a load that is well hidden over its rim."""
    magnitude = np.abs(reflection)
    return np.asarray(np.where(magnitude < 1, reflection, reflection / np.maximum(magnitude, 1) * _JUST_PASSIVE))


def _gains_from_analyser_db(setting: Setting, soldered: Ladder) -> Floats:
    points = setting.points.passing
    from_analyser = replace(points, source=0 * points.source)  # a 50 ohm source reflects nothing
    return -MatchedLoad(soldered, setting).response(from_analyser).loss_db


def _least_gain_db(setting: Setting, soldered: Ladder) -> float:
    return float(_gains_from_analyser_db(setting, soldered).min())


def _hidden_load_remarks(soldered: Ladder, setting: Setting) -> list[str]:
    """Warn and remark if so little of the analyser's power reaches the load that noise may decide the answer."""
    points = setting.points.passing
    gains_db = _gains_from_analyser_db(setting, soldered)
    if gains_db.min() < _HIDDEN_DB:
        frequency = engineering(points.frequency[gains_db.argmin()], "Hz")
        remark = (
            f"The network hides the load: at {frequency} only {gains_db.min():.0f} dB of the analyser's power "
            "reaches it, so the next values may be noise. Check that the measurement is of this network; or "
            "measure again with links in the series places and the shunt places empty."
        )
        warn(remark)
        return [remark]
    return []
