"""Design a matching network for each port of a coupled antenna."""

from collections.abc import Sequence
from typing import Unpack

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
from srft.request._antenna_reading import by_port
from srft.request._terminations import OnePort, TwoPort
from srft.scattering._frequency import Z0


@signature_with_options("antenna")
@docstring_naming_options("antenna")
def multiport(
    antenna: TwoPort,
    bands: BandsByPort,
    elements: int | None = None,
    *,
    tune: int | Sequence[int] = (),
    terminate: TerminationsByPort = (),
    min_isolation_db: float | None = None,
    source: OnePort = Z0,
    stop_band: StopBandsByPort = (),
    workers: int | None = None,
    progress: bool = True,
    **options: Unpack[AntennaOptions],
) -> AntennaDesign:
    """Design the ladders at all the ports of a coupled antenna together, for the best worst-case total efficiency.

    Each port is either a feed, which has bands, or is tuned, or is terminated.

    Parameters
    ----------
    antenna : path or skrf.Network
        The antenna's S-parameters, with up to 8 ports. Ports count from 1.
    bands : dict, str or list of str
        The bands of each feed, like ``{1: "1.92-2.17GHz", 2: "2.5-2.69GHz"}``, or as text like ``"1:1.92-2.17GHz"``.
    elements : int, optional
        The most parts at each port. The default is 4.
    tune : int or list of int, optional
        The ports to end in reactive parts, which the search chooses.
    terminate : dict or list of str, optional
        What each remaining port ends in, like ``{3: "open"}``: ``"open"``, ``"short"``, ohms or a one-port.
    min_isolation_db : float, optional
        The least isolation between any two feeds, in the bands of both.
    source : complex, path, skrf.Network or callable, default 50
        The impedance that drives each feed.
    stop_band : str, StopBand, list or dict, optional
        A band to reject at every feed, like ``"3.6-4.4GHz:30dB"``, or such bands by port.
    workers, progress
        These mean what they do in `match`.

    Returns
    -------
    AntennaDesign
        The ladder at each port, with the figures of the matched antenna.

    Other Parameters
    ----------------
    **options
        These are options of `match`, which describes each of them. `efficiency` and `topology` hold for every feed,
        or are given by port as the bands are.

    Raises
    ------
    ConstraintError
        If no design meets the isolation or another limit. Its `design` is the nearest attempt.

    Examples
    --------
    >>> import skrf, srft
    >>> pair = skrf.Network(f=[1e9, 3e9], s=[[[0.5j, 0.2], [0.2, 0.5j]]] * 2, f_unit="Hz")
    >>> design = srft.multiport(pair, {1: "1.9GHz", 2: "2.4GHz"}, elements=1)
    >>> list(design.ladders), design.worst_gain_db > design.unmatched.worst_gain_db
    ([1, 2], True)
    """
    ports = PortArguments(tune, terminate, min_isolation_db, source, stop_band)
    command = call_text("multiport", antenna, bands, elements, **ports._asdict(), **options)
    states = [by_port(bands)]
    return design_antenna(
        antenna,
        states,
        elements,
        ports,
        SwitchArguments(),
        options,
        command=command,
        workers=workers,
        progress=progress,
    )
