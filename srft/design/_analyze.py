"""A network that exists already, tried on a load."""

import os
from collections.abc import Sequence
from dataclasses import replace

from srft._errors import InputError
from srft.circuit._elements import Element
from srft.circuit._ladder import Ladder
from srft.design._bands import Bands, StopBands
from srft.design._between import Between
from srft.design._describe import shortfalls
from srft.design._design import Design
from srft.design._design_file import read_design
from srft.design._setting import Setting
from srft.design._terminations import OnePort
from srft.design._tolerance import Tolerance, as_tolerance
from srft.io._files import PathLike, input_files
from srft.scattering._frequency import Z0


def analyze(
    design: Design | PathLike | Sequence[Element],
    load: OnePort | Sequence[OnePort],
    band: Bands | None = None,
    *,
    source: OnePort | None = None,
    stop_band: StopBands | None = None,
    feed: Between | None = None,
    fixture: Between | None = None,
    tolerance: str | Tolerance | None = None,
) -> Design:
    """Put the parts of a design, a design file or a ladder in front of a load, such as a new measurement.

    The bands, the source, the feed and the tolerance are the design's own unless given. A bare ladder needs a band.

    >>> from srft import Lumped
    >>> analyze([Lumped("C", "series", 1e-12)], "50+159.155j", "1GHz").worst_vswr  # doctest: +NUMBER
    1.000
    """
    known = read_design(design) if isinstance(design, str | os.PathLike) else design
    if isinstance(known, Design):
        old, ladder = known._setting, known.ladder
        stops = stop_band if stop_band is not None else old.stop_bands if band is None else ()
        setting = Setting.read(
            old.source if source is None else source,
            load,
            old.bands if band is None else band,
            stops,
            old.feed if feed is None else feed,
            fixture,
        )
        tolerance = tolerance or known._tolerance
    elif not isinstance(known, Sequence):
        raise InputError(f"Only a match, its design file or a ladder can be put on a load, not {type(known).__name__}.")
    elif band is None:
        raise InputError("A ladder has no band of its own; give one, like band='2.4-2.5GHz'.")
    else:
        ladder, setting = (
            Ladder(known),
            Setting.read(Z0 if source is None else source, load, band, stop_band or (), feed, fixture),
        )
    result = Design(
        ladder, replace(setting, files=setting.files + input_files(design)), _tolerance=as_tolerance(tolerance)
    )
    return replace(result, _remarks=tuple(f"On this load {shortfall}." for shortfall in shortfalls(result)))
