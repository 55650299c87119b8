"""From a measurement of a board as it is soldered to the next values to try."""

import math
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import Any, cast

import numpy as np

from srft._arrays import Complexes, whole_number
from srft._errors import InputError, warn
from srft.analysis._as_built import as_built
from srft.analysis._match import MatchedLoad
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit._units import engineering
from srft.circuit.elements._element import Element, Part
from srft.circuit.elements._junction import with_each_line
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._vacancy import Vacancy
from srft.circuit.elements._vendor import VendorPart
from srft.io._files import PathLike
from srft.io._origin import input_files
from srft.jobs._match import design_from
from srft.jobs._read_design import read_design
from srft.jobs.results._design import Design, match_of
from srft.jobs.results._result import options_of
from srft.present._call import call_text
from srft.request._bands import Bands, StopBands
from srft.request._feed import PassiveTwoPort, without_fixture
from srft.request._setting import Setting
from srft.request._terminations import OnePort
from srft.request.options._fitting import designated, fixed_element
from srft.request.options._footprint import MOST_ELEMENTS, Place, read_footprint
from srft.request.options._options import OF_THE_PLACES
from srft.request.options._portable import portable
from srft.request.options._rules import Rules
from srft.scattering._frequency import Z0
from srft.search._match import search_match
from srft.search._workers import worker_pool

_HIDDEN_DB = -10.0  # at that gain, noise of 0.01 in the measurement moves the answer's reflection by 0.1
_RIM = 0.995
_MUCH_WORSE_DB = 0.5
_CEILINGS = ("max_vswr", "min_return_loss_db")


def retune(
    design: Design | PathLike | Sequence[str | Element],
    measurement: OnePort | Sequence[OnePort],
    band: Bands | None = None,
    *,
    changes: int | None = None,
    source: OnePort | None = None,
    stop_band: StopBands | None = None,
    feed: PassiveTwoPort | None = None,
    fixture: PassiveTwoPort | None = None,
    workers: int | None = None,
    progress: bool = True,
    **options: Any,
) -> Design:
    """Take the soldered network off a measurement that was made through it, and choose again for the same places.

    design
        What is soldered: a design, its file, a ladder, or a topology with values like `"shunt C 1pF, series 0"`.
    measurement
        The one-port at the source's end of the network; or a list of its states.
    changes
        The most places that may change; any if not given.
    fixture
        A two-port between the analyser and the network.

    The rest is as for `match`, and is a design's own unless given. Lines and resonators stay as they are.
    """
    named = {"changes": changes, "source": source, "stop_band": stop_band, "feed": feed, "fixture": fixture}
    command = call_text("retune", design, measurement, band, **named, **options)
    for name in sorted(name for name in OF_THE_PLACES if options.get(name)):
        raise InputError(f"A retuning keeps the places that are soldered, so it takes no {name}. Use match for that.")
    known = read_design(design) if _names_a_file(design) else design  # type: ignore[arg-type]
    if isinstance(known, Design):
        old = match_of(known)
        options = dict(options_of(known) or _options_like(old)) | {
            name: own for name, own in options.items() if own is not None
        }
        setting = old.setting.carried_to(measurement, band, source, stop_band, feed, fixture, old.balanced_ends)
        soldered, tolerance = old.ladder, old.tolerance
    elif not isinstance(known, str | list | tuple):
        raise InputError(f"Only a match, its design file or its parts can be retuned, not {type(known).__name__}.")
    elif band is None:
        raise InputError("What is soldered has no band of its own; give one, like band='2.4-2.5GHz'.")
    else:
        balanced = ("source", "load") if options.get("differential") else ()
        setting = Setting.read(
            Z0 if source is None else source, measurement, band, stop_band or (), feed, fixture, balanced
        )
        soldered, tolerance = _typed(known, options, setting.points.scale.frequency), None
    if not soldered:
        raise InputError("That design has no parts, so no places. Use match with the board's topology.")
    has_ceiling = any([*(band.max_vswr for band in setting.bands), *map(options.get, _CEILINGS)])
    given = {"tolerance": tolerance} | options | {"topology": _places(soldered, options.get("topology"), has_ceiling)}
    rules = Rules.read(None, given)
    if rules.parts is None and any(isinstance(part, VendorPart) for part in parts_of(soldered)):
        raise InputError("That design is made of a vendor's parts. Give their folder with parts= (--parts).")
    setting, remarks = _behind(soldered, setting.with_files(design))
    most_changes = None if changes is None else whole_number(changes, "changes", 1, MOST_ELEMENTS)
    with worker_pool(workers, progress) as pool:
        found = search_match(setting.under(rules), rules, pool, most_changes)
    remarks += _doubts(found.best.with_ladder(soldered), found.best, rules)
    return design_from(found, rules, command, portable(options), soldered, remarks)


def _doubts(old: MatchedLoad, new: MatchedLoad, rules: Rules) -> Iterator[str]:
    if as_built(old):
        yield (
            "The soldered parts were taken as free of parasitics, so theirs were put down to the load, and the figures "
            "for ordinary parts count them twice. Give their size with package (--package)."
        )
    is_forced = not old.meets_limits or rules.dc or rules.response or rules.average_weight
    if new.worst_gain_db < old.worst_gain_db - _MUCH_WORSE_DB and not is_forced:
        warn(
            doubt := (
                "The new values have less gain than the board has now, and win only at the worst corner. "
                "Check that the soldered values are given right before you change anything."
            )
        )
        yield doubt


def _names_a_file(design: object) -> bool:
    is_typed = isinstance(design, str) and re.match(
        r"(?i)\s*(\w+\s*[:=]\s*)?(series|shunt|line|open|shorted)\b", design
    )
    return isinstance(design, str | os.PathLike) and not (is_typed and not input_files(design))


def _typed(given: str | Sequence[Any], options: Mapping[str, Any], frequency: float) -> Ladder:
    if not isinstance(given, str) and all(isinstance(element, Element) for element in given):
        return Ladder(cast(Sequence[Element], given))
    rules = Rules.read(None, {**options, "topology": given, "dc": None, "response": None})
    if not all(place.is_fixed for place in rules.places):
        raise InputError("Give the value that is soldered at each place, like 'shunt C 1pF, series 0, shunt open'.")
    elements = (designated(fixed_element(place, rules, frequency), place) for place in rules.places)
    artwork = rules.artwork(frequency, (False, True)) if rules.substrate else None
    return Ladder(with_each_line(own, lambda line: replace(line, artwork=artwork)) for own in elements)


def _places(soldered: Ladder, topology: str | Sequence[str] | None, has_ceiling: bool) -> list[Place]:
    """Those of the footprint that it was designed for, or else open to any part. Each keeps its name.

    Without a ceiling on the VSWR to serve, a resistor stays as it is.
    """
    designed, places = iter(read_footprint(topology) if topology else ()), []
    for name, element in zip(soldered.names, soldered, strict=True):
        place = None if element.kind in ("balun", "transformer") else next(designed, None)
        is_resistor = isinstance(element, Part) and element.kind == "R"
        if not isinstance(element, Part | Vacancy) or (is_resistor and not has_ceiling):
            place = Place(element.connection, "kept")
        elif place is None:
            place = Place(element.connection, "R" if is_resistor else None)
        places.append(replace(place, fitted=element, designator=name if hasattr(element, "designator") else None))
    return places


def _options_like(old: MatchedLoad) -> dict[str, Any]:
    """The losses and the pads of its parts, for a design that does not recall its options."""
    options: dict[str, Any] = {}
    frequency = old.points.scale.frequency
    for part in (part for part in parts_of(old.ladder) if isinstance(part, Lumped)):
        if part.kind == "L" and (part.q or part.resistance):
            options["inductor_q"] = (
                part.q or f"{2 * math.pi * frequency * part.value / part.resistance!r}@{frequency!r}Hz"
            )
        elif part.kind == "C" and (part.q or part.resistance):
            options |= {"capacitor_q": part.q, "capacitor_esr": part.resistance}
        options |= {"pad": part.pad} if part.pad else {}
    return options


def _behind(soldered: Ladder, measured: Setting) -> tuple[Setting, list[str]]:
    """The setting with the loads that lie behind the network and its feed, and what there is to warn of."""
    if any(load.is_constant for load in measured.loads):
        frequency = np.unique(measured.points.frequency)
        loads = [
            replace(one, frequency=frequency, reflection=one.at(frequency)) if one.is_constant else one
            for one in measured.loads
        ]
        measured = replace(measured, loads=tuple(loads))
    between = [MatchedLoad(soldered, measured).chain, *([] if measured.feed is None else [measured.feed])]
    loads = [reduce(without_fixture, between, load) for load in measured.loads]
    inside = [
        replace(load, name=f"the load behind {load.name}", reflection=_passive(load.reflection)) for load in loads
    ]
    setting = replace(measured, loads=tuple(inside), is_retuned=True)
    points = setting.points.passing
    gains_db = -MatchedLoad(soldered, setting).response(replace(points, source=0 * points.source)).loss_db
    if gains_db.min() < _HIDDEN_DB:
        where = engineering(points.frequency[gains_db.argmin()], "Hz")
        warn(
            remark := (
                f"The network hides the load: at {where} only {gains_db.min():.0f} dB of the analyser's power "
                "reaches it, so the next values may be noise. Check that the measurement is of this network; or "
                "measure again with links in the series places and the shunt places empty."
            )
        )
        return setting, [remark]
    return setting, []


def _passive(reflection: Complexes) -> Complexes:
    """Noise carries a load that is well hidden over the rim of the chart."""
    size = np.abs(reflection)
    return np.asarray(np.where(size < 1, reflection, reflection / np.maximum(size, 1) * _RIM))
