"""A network that exists already, tried on other data or with other values."""

import math
import os
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from srft._errors import InputError, warn
from srft.analysis._as_built import is_sold, typical
from srft.analysis._match import MatchedLoad
from srft.circuit._ladder import Ladder, parts_of, with_each_part
from srft.circuit._termination import covers
from srft.circuit.elements._element import Element
from srft.circuit.elements._lumped import Lumped
from srft.circuit.parts._packages import PACKAGES
from srft.io._files import PathLike
from srft.io._library import Library
from srft.io._origin import input_files
from srft.jobs._other_data import with_other_antenna, with_other_data
from srft.jobs._read_design import read_design
from srft.jobs.results._amplifier import Amplifier, amplifier_of
from srft.jobs.results._antenna import AntennaDesign
from srft.jobs.results._design import Design, match_of
from srft.jobs.results._result import request_of, sheet_of
from srft.present._call import call_text
from srft.present.sentences._changes import change_remarks, package_remarks
from srft.present.sheets._amplifier_notes import instability
from srft.request._bands import Bands, StopBands
from srft.request._carrying import NewEnds, carried_over
from srft.request._changes import Changer, Changes
from srft.request._efficiency import Efficiency
from srft.request._feed import PassiveTwoPort, without_fixture
from srft.request._request import MatchRequest
from srft.request._setting import Setting
from srft.request._terminations import OnePort
from srft.request.options._tolerance import Tolerance
from srft.scattering._frequency import Z0


def analyze(
    design: Design | Amplifier | AntennaDesign | PathLike | Sequence[Element],
    load: OnePort | Sequence[OnePort] | None = None,
    band: Bands | None = None,
    *,
    changed: Changes | None = None,
    source: OnePort | None = None,
    stop_band: StopBands | None = None,
    feed: PassiveTwoPort | None = None,
    fixture: PassiveTwoPort | None = None,
    tolerance: str | Tolerance | None = None,
    package: str | None = None,
    efficiency: Efficiency | Sequence[Efficiency] | None = None,
    power: str | float | None = None,
    parts: PathLike | Library | None = None,
) -> Any:
    """Put the parts of a design, a design file or a ladder in front of a load, such as a new measurement.

    For an amplifier, two-ports as the `load` take the place of its devices, and a one-port that of its load. Without
    a `load`, the data are the design's own. `changed` gives parts other values, like `{"L1": "3.3nH"}`, or
    lines other dimensions, like `{"TL1.width": "1.2mm"}`. `parts` is a library to take the changed parts from.

    All that the design was asked for holds unless it is given anew, and a note names each limit that is broken.
    A fixture belongs to one measurement, and is not carried over. A bare ladder needs a band. With a `package`,
    plain inductors and capacitors become its typical parts, with its tolerance.

    >>> from srft import Lumped
    >>> analyze([Lumped("C", "series", 1e-12)], "50+159.155j", "1GHz").worst_vswr  # doctest: +NUMBER
    1.000
    """
    ends = NewEnds(load, band, source, stop_band, feed, fixture)
    options = {"tolerance": tolerance, "package": package, "power": power, "parts": parts}
    named = {"changed": changed, "source": source, "stop_band": stop_band, "feed": feed, "fixture": fixture}
    command = call_text("analyze", design, load, band, **named, **options, efficiency=efficiency)

    known = read_design(design) if isinstance(design, str | os.PathLike) else design
    result, remarks = _on_new_ends(known, ends, efficiency)
    old_package = request_of(result).package
    request = request_of(result).with_options(options).with_input_files(input_files(design))
    if old_package not in (None, request.package):
        raise InputError(f"This design is made of {old_package} parts already. Design it again for {request.package}.")

    ladder = sheet_of(result).ladder
    if changed:
        frequency = sheet_of(result).circuit.points.scale.frequency
        changed_ladder = Changer(request, ladder, frequency).changed(changed)
        remarks += change_remarks(ladder, changed_ladder, request)
        ladder = changed_ladder
    if package:
        ladder = with_each_part(ladder, partial(typical, package=PACKAGES[str(request.package)]))
        remarks += package_remarks(ladder)
    if request.package and (package or changed):
        remarks += _unsold_remarks(ladder, request.package)

    occasion = "On this load" if isinstance(result, Design) and not changed else "As it is now,"
    result = type(result)(ladder, request, _remarks=tuple(remarks), _command=command, _occasion=occasion)
    if isinstance(result, Amplifier) and not result.is_stable:
        warn(f"It may oscillate: {instability(amplifier_of(result))}.")
    return result


def _on_new_ends(known: object, ends: NewEnds, efficiency: Any) -> tuple[Any, list[str]]:
    """Return the same circuit between the new ends, and what there is to say of them."""
    if isinstance(known, Amplifier):
        _refuse("An amplifier", feed=ends.feed, fixture=ends.fixture, efficiency=efficiency)
        return with_other_data(known, ends)
    if isinstance(known, AntennaDesign):
        unusable = {"band": ends.band, "stop_band": ends.stop_band, "feed": ends.feed, "fixture": ends.fixture}
        _refuse("A design for several ports or states", **unusable)
        return with_other_antenna(known, ends.load, ends.source, efficiency), []

    if isinstance(known, Design):
        ladder = known.ladder
        request, remarks = carried_over(request_of(known), ends, {}, match_of(known).balanced_ends)
        remarks += _doubts_on_the_load(match_of(known), request.setting, ends)
    else:
        request, remarks = _request_for_a_ladder(known, ends), []
        ladder = Ladder(known)  # type: ignore[arg-type]
    return Design(ladder, request.with_ends(request.setting.with_efficiency(efficiency))), remarks


def _refuse(what: str, **arguments: object) -> None:
    for name, given in arguments.items():
        if given is not None:
            raise InputError(f"{what} is analyzed without a new {name}. Drop that option.")


def _request_for_a_ladder(ladder: object, ends: NewEnds) -> MatchRequest:
    if not isinstance(ladder, Sequence):
        raise InputError(f"Only a design, its file or a ladder can be analyzed, not {type(ladder).__name__}.")
    if ends.band is None or ends.load is None:
        raise InputError("A ladder has no band of its own, and no load; give both, like band='2.4-2.5GHz'.")
    source = Z0 if ends.source is None else ends.source
    return MatchRequest(Setting.read(source, ends.load, ends.band, ends.stop_band or (), ends.feed, ends.fixture))


def _unsold_remarks(ladder: Ladder, package: str) -> list[str]:
    plain_parts = (part for part in parts_of(ladder) if isinstance(part, Lumped))
    unsold = (part for part in plain_parts if not is_sold(part, PACKAGES[package]))
    return [f"{part.label} cannot be bought in {package}." for part in unsold]


def _doubts_on_the_load(old: MatchedLoad, new: Setting, ends: NewEnds) -> list[str]:
    """Remark on a new load that may still hold a fixture, or the network itself."""
    if ends.load is None or ends.fixture is not None:
        return []
    remarks = []
    if old.setting.deembedded:
        remarks.append(
            "A fixture was taken off the design's load, but none off this one. If it is in these data too, "
            "give it again."
        )
    share = _distance_left_without_network(old, new)
    if share < math.inf:
        remarks.append(
            "These data are far from the design's load. If they were measured through this network, it is now in "
            "the figures twice: use retune, or give the design file as the fixture too."
        )
    if share < 0.5:
        warn(remarks[-1])
    return remarks


def _distance_left_without_network(old: MatchedLoad, new: Setting) -> float:
    """Find the share of the new load's distance from the old one that is left once the network is taken off it.

    It is infinite if there is no distance to speak of, or no way to tell.
    """
    frequency = np.unique(old.points.passing.frequency)
    if new.load.is_constant or new.feed or not covers(new.load.frequency, frequency[0], frequency[-1]):
        return math.inf
    known, behind = old.setting.load.at(frequency), without_fixture(new.load, old.chain)
    if not covers(behind.frequency, frequency[0], frequency[-1]):
        return math.inf
    as_it_is, without = (float(np.mean(abs(load.at(frequency) - known))) for load in (new.load, behind))
    return without / as_it_is if as_it_is > 0.1 and old.ladder else math.inf
