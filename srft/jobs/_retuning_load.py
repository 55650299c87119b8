"""Recover the load from a measurement that was made through the soldered network."""

from dataclasses import replace

import numpy as np

from srft._arrays import Complexes
from srft._errors import warn
from srft.analysis._match import MatchedLoad
from srft.circuit._ladder import Ladder
from srft.circuit._units import engineering
from srft.request._feed import without_fixture
from srft.request._setting import Setting

_HIDDEN_DB = -10.0  # at that gain, noise of 0.01 in the measurement moves the recovered reflection by 0.1
_JUST_PASSIVE = 0.995  # the magnitude that a reflection of 1 or more is cut back to


def setting_behind(soldered: Ladder, measured: Setting) -> tuple[Setting, list[str]]:
    """De-embed the soldered network, and any feed line after it, from each measurement.

    `measured` holds the source, the bands and, in the place of the loads, the measurements. Return the same with the
    true loads, and a remark, which is also issued as a warning, if the network passes too little to trust them.
    """
    measured = _with_constant_loads_sampled(measured)
    network = MatchedLoad(soldered, measured).chain
    loads = []
    for measurement in measured.loads:
        load = without_fixture(measurement, network)
        if measured.feed is not None:
            load = without_fixture(load, measured.feed)
        loads.append(replace(load, name=f"the load behind {load.name}", reflection=_made_passive(load.reflection)))
    setting = replace(measured, loads=tuple(loads), is_retuned=True)
    return setting, _hidden_load_remarks(soldered, setting)


def _with_constant_loads_sampled(setting: Setting) -> Setting:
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


def _hidden_load_remarks(soldered: Ladder, setting: Setting) -> list[str]:
    """Warn and remark if so little of the analyser's power reaches the load that noise may decide the answer."""
    points = setting.points.passing
    from_analyser = replace(points, source=0 * points.source)  # a 50 ohm source reflects nothing
    gains_db = -MatchedLoad(soldered, setting).response(from_analyser).loss_db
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
