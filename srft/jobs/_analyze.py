"""Evaluate a network that already exists, on other data or with other values. Nothing is searched."""

import math
import os
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TypedDict, TypeVar, Unpack, overload

import numpy as np

from srft._errors import InputError, warn
from srft.analysis._as_built import as_typical_parts, is_sold
from srft.analysis._match import MatchedLoad
from srft.circuit._ladder import Ladder, parts_of, with_each_part
from srft.circuit._termination import covers
from srft.circuit.elements._element import Element, Part
from srft.circuit.elements._lumped import Lumped
from srft.circuit.parts._losses import Losses
from srft.circuit.parts._packages import Package
from srft.io._files import PathLike
from srft.io._library import Library
from srft.io._origin import input_files
from srft.jobs._other_data import amplifier_with_other_data, antenna_with_other_data
from srft.jobs._read_design import AnyResult, read_design
from srft.jobs._signatures import short_signature
from srft.jobs.results._amplifier import Amplifier, amplifier_of
from srft.jobs.results._antenna import AntennaDesign
from srft.jobs.results._design import Design, match_of
from srft.jobs.results._result import request_of, sheet_of
from srft.present._call import call_text
from srft.present.sentences._changes import change_remarks, package_remarks
from srft.present.sentences._idle_options import idle_option_remarks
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

_FAR_APART = 0.1  # the mean distance between the reflections of two loads beyond which they are not the same load
_MOSTLY_EXPLAINED = 0.5  # if taking the network off leaves less than this share of that distance, it was in the data

_Loads = OnePort | Sequence[OnePort]
_SameKind = TypeVar("_SameKind", bound=AnyResult)


class _Keywords(TypedDict, total=False):
    """The keywords of `analyze`, so that its overloads need not each repeat them."""

    changed: Changes | None
    source: OnePort | None
    stop_band: StopBands | None
    feed: PassiveTwoPort | None
    fixture: PassiveTwoPort | None
    tolerance: str | Tolerance | None
    package: str | None
    inductors: str | None
    efficiency: Efficiency | Sequence[Efficiency] | None
    power: str | float | None
    parts: PathLike | Library | None


@overload
def analyze(
    design: _SameKind, load: _Loads | None = None, band: Bands | None = None, **keywords: Unpack[_Keywords]
) -> _SameKind: ...
@overload
def analyze(
    design: Sequence[Element], load: _Loads | None = None, band: Bands | None = None, **keywords: Unpack[_Keywords]
) -> Design: ...
@overload
def analyze(
    design: PathLike, load: _Loads | None = None, band: Bands | None = None, **keywords: Unpack[_Keywords]
) -> AnyResult: ...
@short_signature
def analyze(
    design: AnyResult | PathLike | Sequence[Element],
    load: _Loads | None = None,
    band: Bands | None = None,
    *,
    changed: Changes | None = None,
    source: OnePort | None = None,
    stop_band: StopBands | None = None,
    feed: PassiveTwoPort | None = None,
    fixture: PassiveTwoPort | None = None,
    tolerance: str | Tolerance | None = None,
    package: str | None = None,
    inductors: str | None = None,
    efficiency: Efficiency | Sequence[Efficiency] | None = None,
    power: str | float | None = None,
    parts: PathLike | Library | None = None,
) -> AnyResult:
    """Compute the figures of an existing network on other data, such as a new measurement, or with other values.

    All that the design was asked for still holds unless it is given anew, and a note names each limit that is broken.

    Parameters
    ----------
    design : Design, Amplifier, AntennaDesign, path or list of elements
        A result, its design file, or a bare ladder. A bare ladder needs a `load` and a `band`.
    load : complex, path, skrf.Network or callable, or a list of them, optional
        The new data; the default is the design's own. For an amplifier, two-ports take the place of its devices, and a
        one-port takes that of its load.
    band : str, (low, high) or Band, or a list of them, optional
        The frequencies at which to judge it. The default is the design's own.
    changed : dict, optional
        Other values for parts, like ``{"L1": "3.3nH"}``, or other dimensions for lines, like ``{"TL1.width": "1mm"}``.
    source, stop_band, feed, tolerance, efficiency, power
        These mean what they do in `match`, and default to the design's own.
    fixture : path, skrf.Network, str or list of elements, optional
        A two-port to de-embed from the load. It belongs to one measurement, so the design's own is not carried over.
    package : str, optional
        A size like ``"0402"``. Plain inductors and capacitors become its typical parts, with its tolerance,
        and the pads, vias, links and tracks that the design lacks become its typical ones.
    inductors : {"wire-wound", "multilayer", "film"}, optional
        The construction of the package's inductors. The default is the design's own.
    parts : path, or what `read_parts` returns, optional
        The vendors' models to take the `changed` parts from.

    Returns
    -------
    Design, Amplifier or AntennaDesign
        A result of the same kind as `design`. A bare ladder gives a `Design`.

    Examples
    --------
    >>> import srft
    >>> ladder = [srft.Lumped("C", "series", 1e-12)]
    >>> srft.analyze(ladder, "50+159.155j", "1GHz").worst_vswr  # doctest: +NUMBER
    1.000
    """
    ends = NewEnds(load, band, source, stop_band, feed, fixture)
    options = {"tolerance": tolerance, "package": package, "inductors": inductors, "power": power, "parts": parts}
    keywords = {"changed": changed, "source": source, "stop_band": stop_band, "feed": feed, "fixture": fixture}
    command = call_text("analyze", design, load, band, **keywords, **options, efficiency=efficiency)

    original = read_design(design) if isinstance(design, str | os.PathLike) else design
    on_new_data, remarks = _between_new_ends(original, ends, efficiency)
    sheet = sheet_of(on_new_data)
    old_package = sheet.request.package
    request = sheet.request.with_options(options).with_input_files(input_files(design))
    new_package = request.rules.package
    if old_package and new_package and old_package.name != new_package.name:
        raise InputError(
            f"This design is made of {old_package.name} parts already. Design it again for {new_package.name}."
        )

    ladder = sheet.ladder
    if changed:
        changed_ladder = Changer(request, ladder, sheet.circuit.points.scale.frequency).changed(changed)
        remarks += change_remarks(ladder, changed_ladder, request)
        ladder = changed_ladder
    if old_package and old_package != new_package:
        ladder = with_each_part(ladder, partial(_with_other_inductor, losses=request.rules.losses))
    if new_package and package:
        ladder = as_typical_parts(ladder, request)
        remarks += package_remarks(ladder)
    if new_package and (package or inductors or changed):
        remarks += _unsold_remarks(ladder, new_package)
    if inductors:
        remarks += idle_option_remarks(request, ladder, ["inductors"])

    # The occasion is the words with which a note on a broken limit begins.
    occasion = "On this load" if isinstance(on_new_data, Design) and not changed else "As it is now,"
    result_class = type(on_new_data)
    result = result_class(ladder, request, _remarks=tuple(remarks), _command=command, _occasion=occasion)  # type: ignore[arg-type]
    if isinstance(result, Amplifier) and not result.is_stable:
        warn(f"It may oscillate: {instability(amplifier_of(result))}.")
    return result


def _between_new_ends(
    original: AnyResult | Sequence[Element], ends: NewEnds, efficiency: Efficiency | Sequence[Efficiency] | None
) -> tuple[AnyResult, list[str]]:
    """Return the same circuit with the new data and bands, and the remarks that its notes should make on them."""
    if isinstance(original, Amplifier):
        _refuse_if_given("An amplifier", feed=ends.feed, fixture=ends.fixture, efficiency=efficiency)
        return amplifier_with_other_data(original, ends)
    if isinstance(original, AntennaDesign):
        unusable = {"band": ends.band, "stop_band": ends.stop_band, "feed": ends.feed, "fixture": ends.fixture}
        _refuse_if_given("A design for several ports or states", **unusable)
        return antenna_with_other_data(original, ends.load, ends.source, efficiency), []

    if isinstance(original, Design):
        circuit = match_of(original)
        request, remarks = carried_over(request_of(original), ends, {}, circuit.balanced_ends)
        remarks += _doubts_on_the_load(circuit, request.setting, ends)
        ladder = original.ladder
    else:
        request = _request_for_a_ladder(original, ends)
        remarks = []
        ladder = Ladder(original)
    return Design(ladder, request.with_ends(request.setting.with_efficiency(efficiency))), remarks


def _refuse_if_given(kind_of_design: str, **arguments: object) -> None:
    for name, value in arguments.items():
        if value is not None:
            raise InputError(f"{kind_of_design} is analyzed without a new {name}. Drop that option.")


def _request_for_a_ladder(ladder: object, ends: NewEnds) -> MatchRequest:
    """Make the request for a bare ladder, which brings no data or bands of its own."""
    if not isinstance(ladder, Sequence):
        raise InputError(f"Only a design, its file or a ladder can be analyzed, not {type(ladder).__name__}.")
    if ends.band is None or ends.load is None:
        raise InputError("A ladder has no band of its own, and no load; give both, like band='2.4-2.5GHz'.")
    source = Z0 if ends.source is None else ends.source
    return MatchRequest(Setting.read(source, ends.load, ends.band, ends.stop_band or (), ends.feed, ends.fixture))


def _with_other_inductor(part: Part, losses: Losses) -> Part:
    """Give a plain inductor the loss and the self-resonance of another construction. It stays on its board."""
    if type(part) is not Lumped or part.kind != "L":
        return part
    return replace(losses.on_part(part), pad=part.pad, via=part.via, track=part.track)


def _unsold_remarks(ladder: Ladder, package: Package) -> list[str]:
    """Remark on each part whose value is not sold in the package."""
    remarks = []
    for part in parts_of(ladder):
        if isinstance(part, Lumped) and not is_sold(part, package):
            remarks.append(f"{part.label} cannot be bought in {package.name}.")
    return remarks


def _doubts_on_the_load(old: MatchedLoad, new: Setting, ends: NewEnds) -> list[str]:
    """Remark on a new load whose data may still hold a fixture, or the network itself. Warn if the latter is likely."""
    if ends.load is None or ends.fixture is not None:
        return []
    remarks = []
    if old.setting.deembedded:
        remarks.append(
            "A fixture was taken off the design's load, but none off this one. If it is in these data too, "
            "give it again."
        )
    share_left = _distance_left_without_network(old, new)
    if share_left < math.inf:
        remark = (
            "These data are far from the design's load. If they were measured through this network, it is now in "
            "the figures twice: use retune, or give the design file as the fixture too."
        )
        remarks.append(remark)
        if share_left < _MOSTLY_EXPLAINED:
            warn(remark)
    return remarks


def _distance_left_without_network(old: MatchedLoad, new: Setting) -> float:
    """Find the share of the new load's distance from the old one that is left once the network is taken off it.

    A distance is the mean of |reflection - old reflection| in the bands. The share is infinite if the loads are close
    anyway, or if there is no way to tell.
    """
    frequency = np.unique(old.points.passing.frequency)
    if new.load.is_constant or new.feed or not covers(new.load.frequency, frequency[0], frequency[-1]):
        return math.inf
    old_reflection = old.setting.load.at(frequency)
    behind_network = without_fixture(new.load, old.chain)
    if not covers(behind_network.frequency, frequency[0], frequency[-1]):
        return math.inf

    distance = float(np.mean(abs(new.load.at(frequency) - old_reflection)))
    distance_without_network = float(np.mean(abs(behind_network.at(frequency) - old_reflection)))
    if distance > _FAR_APART and old.ladder:
        return distance_without_network / distance
    return math.inf
