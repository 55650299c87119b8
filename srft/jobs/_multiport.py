"""From an antenna with several ports to a network for each."""

from collections.abc import Mapping, Sequence
from typing import Any

from srft.jobs._antenna import design_antenna
from srft.jobs.results._antenna import AntennaDesign
from srft.present._call import call_text
from srft.request._antenna_reading import by_port
from srft.request._bands import Bands, StopBands
from srft.request._terminations import OnePort, TwoPort
from srft.scattering._frequency import Z0


def multiport(
    antenna: TwoPort,
    bands: Mapping[int, Bands] | Bands,
    elements: int | None = None,
    *,
    tune: int | Sequence[int] = (),
    terminate: Mapping[int, OnePort] | Sequence[str] = (),
    min_isolation_db: float | None = None,
    source: OnePort = Z0,
    stop_band: Mapping[int, StopBands] | StopBands = (),
    workers: int | None = None,
    progress: bool = True,
    **options: Any,
) -> AntennaDesign:
    """Design the ladders at all the ports of a coupled antenna together, for the best worst total efficiency.

    antenna
        A file or a Network, with up to 8 ports. They count from 1.
    bands
        For each feed, like `{1: "1.92-2.17GHz", 2: "2.5-2.69GHz"}`, or as text like `"1:1.92-2.17GHz"`.
    elements
        The most parts at each port; 4 if not given.
    tune
        The ports to end in reactive parts that the search chooses.
    terminate
        For each other port: `"open"`, `"short"`, ohms or a one-port.
    min_isolation_db
        Between any two feeds, in the bands of both.

    The other arguments are those of `match`. `stop_band`, `efficiency` and `topology` hold for every feed, or are
    given by port as the bands are.
    """
    ends = {
        "tune": tune,
        "terminate": terminate,
        "min_isolation_db": min_isolation_db,
        "source": source,
        "stop_band": stop_band,
    }
    command = call_text("multiport", antenna, bands, elements, **ends, **options)
    return design_antenna(
        antenna, [by_port(bands)], elements, {"switched": 0}, ends, options, command, workers, progress
    )
