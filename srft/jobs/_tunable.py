"""From an antenna and its states to one network with switched parts."""

from collections.abc import Mapping, Sequence
from typing import Any

from srft._errors import InputError
from srft.jobs._antenna import design_antenna
from srft.jobs.results._antenna import AntennaDesign
from srft.present._call import call_text
from srft.request._antenna_reading import bands_of_a_state
from srft.request._bands import Bands, StopBands
from srft.request._setting import MOST_STATES
from srft.request._terminations import OnePort
from srft.scattering._frequency import Z0


def tunable(
    load: OnePort | Sequence[OnePort],
    states: Sequence[Mapping[int, Bands] | Bands],
    elements: int | None = None,
    *,
    switched: int | None = None,
    switch: str | None = None,
    tunable_capacitor: str | None = None,
    tune: int | Sequence[int] = (),
    terminate: Mapping[int, OnePort] | Sequence[str] = (),
    min_isolation_db: float | None = None,
    source: OnePort = Z0,
    stop_band: Mapping[int, StopBands] | StopBands = (),
    workers: int | None = None,
    progress: bool = True,
    **options: Any,
) -> AntennaDesign:
    """Design one network for all the states, in which some parts take a value for each.

    load
        As for `match` or `multiport`; or a list, with one for each state.
    states
        The bands of each, like `["704-748MHz", ["880-960MHz", "1.71-1.88GHz"]]`; by port, if there are several feeds.
    switched
        The most parts that are switched; 1 if not given. The search chooses which.
    switch
        The on-resistance and the off-capacitance of each throw, like `"1.5ohm,0.15pF"`; ideal if not given.
    tunable_capacitor
        Like `"0.7-4.6pF,steps=32,q=40"`. Unless a `switch` is given too, only such capacitors are switched.

    The other arguments are those of `multiport`.
    """
    if not isinstance(states, list | tuple) or not 2 <= len(states) <= MOST_STATES:
        raise InputError(
            f"Give 2 to {MOST_STATES} states, each with its bands, like ['704-748MHz', '880-960MHz+1710-1880MHz']. "
            "For a single state, use match or multiport."
        )
    ends = {
        "tune": tune,
        "terminate": terminate,
        "min_isolation_db": min_isolation_db,
        "source": source,
        "stop_band": stop_band,
    }
    hardware = {"switched": switched, "switch": switch, "tunable_capacitor": tunable_capacitor}
    command = call_text("tunable", load, states, elements, **hardware, **ends, **options)
    bands = [bands_of_a_state(state) for state in states]
    return design_antenna(load, bands, elements, hardware, ends, options, command, workers, progress)
