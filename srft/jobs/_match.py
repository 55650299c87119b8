"""The main job: from a load and a band to a design."""

import inspect
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from srft._encoding import printable
from srft._errors import ConstraintError, InputError
from srft.analysis._as_built import is_sold
from srft.circuit._ladder import Ladder
from srft.circuit._units import UNITS
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._vacancy import Vacancy
from srft.jobs.results._design import Design
from srft.jobs.results._result import sheet_of
from srft.present._broken_limits import unmet_goals
from srft.present._call import call_text
from srft.present.sentences._copper import oversize
from srft.present.sentences._idle_options import idle_option_remarks
from srft.request._bands import Bands, StopBands
from srft.request._feed import PassiveTwoPort
from srft.request._request import MatchRequest
from srft.request._setting import Setting
from srft.request._terminations import OnePort
from srft.request.options._options import options_help
from srft.request.options._reading import read_rules, with_feeds
from srft.request.options._rules import Rules, side_name
from srft.scattering._frequency import Z0
from srft.search._workers import worker_pool
from srft.search.match._search import Findings, search_match


class Problem:
    """The arguments of `match`, read and checked but not yet solved.

    It holds the data rather than file names or functions, so it can be sent to another process or machine.
    """

    def __init__(
        self,
        load: OnePort | Sequence[OnePort],
        band: Bands,
        elements: int | None = None,
        *,
        source: OnePort = Z0,
        stop_band: StopBands = (),
        feed: PassiveTwoPort | None = None,
        fixture: PassiveTwoPort | None = None,
        **options: Any,
    ) -> None:
        rules = read_rules(elements, options)
        setting = Setting.read(source, load, band, stop_band, feed, fixture, rules.balanced_ends).under(rules)
        kept = options | {"parts": rules.parts}
        if rules.bias:
            rules = with_feeds(rules, *setting.transistor_ends(rules.bias_side))
            kept["bias_side"] = side_name(rules.fed_ends)  # other data might hint at the other end
        self._rules = rules
        self._request = MatchRequest(setting, elements=rules.elements).with_options(kept)
        ends = {"source": source, "stop_band": stop_band, "feed": feed, "fixture": fixture}
        self._command = call_text("match", load, band, self._rules.elements, **ends, **options)
        if self._rules.blocks_dc and any(band.low == 0 for band in self._setting.bands):
            raise InputError("A band starts at DC, which the network is asked not to pass. Raise its lower edge.")

    def solve(self, *, workers: int | None = None, progress: bool = True) -> Design:
        """Search on `workers` threads (by default one for each core); the result does not depend on how many."""
        with worker_pool(workers, progress) as pool:
            found = search_match(self._setting, self._rules, pool)
        return design_from(found, self._request, self._rules, self._command, self._request.options)

    @property
    def _setting(self) -> Setting:
        return self._request.setting

    def __repr__(self) -> str:
        bands = ", ".join(map(str, self._setting.bands))
        return printable(f"<Problem: {self._setting.load.name} over {bands}, at most {self._rules.elements} parts>")


def design_from(
    found: Findings,
    request: MatchRequest,
    rules: Rules,
    command: str,
    given: Collection[str],
    soldered: Ladder | None = None,
    remarks: Sequence[str] = (),
) -> Design:
    """Make a design of what a search found, or raise `ConstraintError` if it misses a goal.

    `rules` are those of the search, and `given` names the options of this call.
    """
    best = found.best
    request = request.with_ends(best.setting)

    def if_it_fits(ladder: Ladder | None) -> Ladder | None:
        is_too_large = ladder and rules.max_size and oversize(best.with_ladder(ladder), rules.max_size)
        return None if is_too_large else ladder

    design = Design(
        best.ladder,
        request,
        tuple(ladder for ladder in found.runners_up if if_it_fits(ladder) is not None),
        tuple(map(if_it_fits, found.by_part_count)),
        soldered,
        continuous_gain_db=found.continuous.worst_gain_db if rules.values and not rules.parts else None,
        _remarks=(*remarks, *_remarks(found, rules), *idle_option_remarks(request, best.ladder, given)),
        _command=command,
    )
    unmet = unmet_goals(sheet_of(design))
    if unmet:
        more = "parts" if soldered is None else "changes"
        less = "less rejection" if len(best.unmet_stop_bands) == len(unmet) else "less"
        carried = "" if soldered is None else " A design's own limits hold in a retuning unless you give them anew."
        raise ConstraintError(
            f"The request cannot be met. At best, {'; '.join(unmet)}. Allow more {more} or wider ranges of values, "
            f"or ask for {less}.{carried}",
            design,
        )
    return design


def _remarks(found: Findings, rules: Rules) -> Iterator[str]:
    ladder = found.best.ladder
    if not ladder and rules.package:
        yield f"No network of {rules.package.name} parts earns {rules.worth_a_part_db:g} dB a part here."
    elif not ladder and rules.has_ranges and found.best.points.passing.mismatch > 0.01:
        yield "No part within the ranges of inductance and capacitance helps. Check their units."
    placed = [
        (name, element)
        for name, element in zip(ladder.names, ladder, strict=True)
        if element.kind != "balun" or not rules.balun
    ]
    for place, (name, element) in zip(rules.places, placed, strict=False):
        if place.kind in UNITS and isinstance(element, Vacancy):
            yield f"{name} does not help: " + (
                "fit a 0 Ω link there." if place.connection == "series" else "leave it out."
            )
        if rules.package and place.is_fixed and isinstance(element, Lumped) and not is_sold(element, rules.package):
            yield f"{name} ({element.label}) cannot be bought in {rules.package.name}."
    yield from found.stock.notes_on([ladder]) if found.stock else ()


def match(
    load: OnePort | Sequence[OnePort],
    band: Bands,
    elements: int | None = None,
    *,
    source: OnePort = Z0,
    stop_band: StopBands = (),
    feed: PassiveTwoPort | None = None,
    fixture: PassiveTwoPort | None = None,
    workers: int | None = None,
    progress: bool = True,
    **options: Any,
) -> Design:
    """Design the ladder that gives the best worst-case transducer gain from `source` to `load`.

    load, source
        Ohms, a file, a one-port `skrf.Network`, or a function from frequencies in Hz to ohms. A list of
        loads is several states of one load, and the network is the best for the worst of them.
    band
        `"1.4-2.7GHz"`, a pair in Hz or a `Band`; or a list of them.
    elements
        The most parts that the network may have, up to 12; 4 if not given.
    stop_band
        `"3.6-4.4GHz:30dB"` or a `StopBand`; or a list of them.
    feed, fixture
        A two-port between network and load; one to take off the load's data.
    {options}
    workers, progress
        How many threads to use, and whether to show a progress bar once a search takes over a second.

    >>> design = match(200, "0.9-1.1GHz", elements=2, response="lowpass")
    >>> print(design.ladder, f"{design.worst_gain_db:.2f} dB")
    series L 13.71 nH, shunt C 1.371 pF -0.09 dB
    """
    problem = Problem(load, band, elements, source=source, stop_band=stop_band, feed=feed, fixture=fixture, **options)
    return problem.solve(workers=workers, progress=progress)


match.__doc__ = match.__doc__ and inspect.cleandoc(match.__doc__).replace("{options}\n", options_help())
