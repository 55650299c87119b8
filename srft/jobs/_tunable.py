"""Design one matching network whose switched parts move an antenna from band to band."""

from collections.abc import Sequence
from typing import Unpack

from srft._errors import InputError
from srft.jobs._antenna import (
    BandsByPort,
    PortArguments,
    StopBandsByPort,
    SwitchArguments,
    TerminationsByPort,
    design_antenna,
)
from srft.jobs._keywords import AntennaOptions
from srft.jobs._signatures import docstring_naming_options, signature_with_options
from srft.jobs.results._antenna import AntennaDesign
from srft.present._call import call_text
from srft.request._antenna_reading import bands_of_a_state
from srft.request._setting import MOST_STATES
from srft.request._terminations import OnePort
from srft.scattering._frequency import Z0


@signature_with_options("antenna")
@docstring_naming_options("antenna")
def tunable(
    load: OnePort | Sequence[OnePort],
    states: Sequence[BandsByPort],
    elements: int | None = None,
    *,
    switched: int | None = None,
    switch: str | None = None,
    tunable_capacitor: str | None = None,
    tune: int | Sequence[int] = (),
    terminate: TerminationsByPort = (),
    min_isolation_db: float | None = None,
    source: OnePort = Z0,
    stop_band: StopBandsByPort = (),
    workers: int | None = None,
    progress: bool = True,
    **options: Unpack[AntennaOptions],
) -> AntennaDesign:
    """Design one network for several states, in which some parts are switched to another value for each state.

    Parameters
    ----------
    load : complex, path, skrf.Network or callable, or a list of them
        The antenna, as for `match` or `multiport`. A list has the antenna's data for each state.
    states : list
        The bands of each state, like ``["704-748MHz", ["880-960MHz", "1.71-1.88GHz"]]``. With several feeds, the
        bands of a state are given by port, as for `multiport`.
    elements : int, optional
        The most parts at each port. The default is 4.
    switched : int, optional
        The most parts that are switched; the search chooses which. The default is 1, or as many as `topology` marks.
    switch : str, optional
        The on-resistance and the off-capacitance of each throw, like ``"1.5ohm,0.15pF"``. The default is ideal.
    tunable_capacitor : str, optional
        The range, the steps and the Q of a tunable capacitor, like ``"0.7-4.6pF,steps=32,q=40"``. Unless a `switch` is
        given too, only such capacitors are switched.
    tune, terminate, min_isolation_db, source, stop_band, workers, progress
        These mean what they do in `multiport`.

    Returns
    -------
    AntennaDesign
        The network with its figures. Its `states` hold the values of the switched parts.

    Other Parameters
    ----------------
    **options
        These are options of `match`, which describes each of them. They apply as they do in `multiport`.

    Raises
    ------
    ConstraintError
        If no design meets the stop bands or another limit. Its `design` is the nearest attempt.

    Examples
    --------
    >>> import srft
    >>> design = srft.tunable(50 - 100j, ["1GHz", "2GHz"], elements=1)
    >>> [f"{state['L1'] * 1e9:.1f} nH" for state in design.states]
    ['15.9 nH', '8.0 nH']
    """
    if not isinstance(states, list | tuple) or not 2 <= len(states) <= MOST_STATES:
        raise InputError(
            f"Give 2 to {MOST_STATES} states, each with its bands, like ['704-748MHz', '880-960MHz+1710-1880MHz']. "
            "For a single state, use match or multiport."
        )
    ports = PortArguments(tune, terminate, min_isolation_db, source, stop_band)
    switches = SwitchArguments(switched, switch, tunable_capacitor)
    command = call_text("tunable", load, states, elements, **switches._asdict(), **ports._asdict(), **options)
    state_bands = [bands_of_a_state(state) for state in states]
    return design_antenna(
        load, state_bands, elements, ports, switches, options, command=command, workers=workers, progress=progress
    )
