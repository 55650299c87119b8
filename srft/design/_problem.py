"""The main job: from a load and a band to a design."""

from typing import Any, Unpack

from srft._errors import InputError, SrftError
from srft.circuit._arms import Draft
from srft.circuit._ladder import Ladder
from srft.design._bands import Bands, StopBands
from srft.design._describe import shortfalls
from srft.design._design import Design
from srft.design._rules import ANY_VALUE, Options, Rules
from srft.design._setting import Setting
from srft.design._terminations import OnePort
from srft.design.search._choice import runners_up, winners
from srft.design.search._crew import crew_of
from srft.design.search._ladders import search_ladders, search_values
from srft.design.search._moves import ABSENT
from srft.scattering._frequency import Z0


class ConstraintError(SrftError, ValueError):
    """No design meets the request. The message says what fails and by how much; `design` is the nearest."""

    def __init__(self, message: str, design: Any = None) -> None:
        super().__init__(message)
        self.design = design


class Problem:
    """The arguments of `match`, read and checked but not yet solved.

    It holds the data rather than file names or functions, so it can be sent to another process or machine.
    """

    def __init__(
        self,
        load: OnePort,
        band: Bands,
        elements: int | None = None,
        *,
        source: OnePort = Z0,
        stop_band: StopBands = (),
        **options: Unpack[Options],
    ) -> None:
        self._rules = Rules.read(elements, options)
        self._setting = Setting.read(source, load, band, stop_band)
        if self._rules.blocks_dc and any(band.low == 0 for band in self._setting.bands):
            raise InputError("A band starts at DC, which the network is asked not to pass. Raise its lower edge.")

    def solve(self, *, workers: int | None = None, progress: bool = True) -> Design:
        """Search on `workers` threads (by default one for each core); the result does not depend on how many."""
        points, rules = self._setting.points, self._rules
        with crew_of(workers, progress) as crew:
            if rules.topology:
                draft = search_values(points, rules, crew).draft
                return _checked(Design(self._ladder(draft), self._setting, _remarks=self._idle_places(draft)))
            rankings = search_ladders(points, rules, crew)
        chosen = winners(rankings)
        assert chosen[-1] is not None
        best = chosen[-1].draft
        others = [self._if_it_meets(draft) for draft in runners_up(rankings[-1], best)]
        by_part_count = tuple(entry and self._if_it_meets(entry.draft) for entry in chosen)
        return _checked(
            Design(self._ladder(best), self._setting, tuple(filter(None, others)), by_part_count, self._remarks(best))
        )

    def __repr__(self) -> str:
        bands = ", ".join(map(str, self._setting.bands))
        return f"<Problem: {self._setting.load.name} over {bands}, at most {self._rules.elements} parts>"

    def _ladder(self, draft: Draft) -> Ladder:
        return self._rules.finished(self._setting.points.scale.ladder(draft))

    def _if_it_meets(self, draft: Draft) -> Ladder | None:
        ladder = self._ladder(draft)
        return None if shortfalls(Design(ladder, self._setting)) else ladder

    def _remarks(self, best: Draft) -> tuple[str, ...]:
        ranged = any(self._rules.range_of(code) != ANY_VALUE for code in self._rules.codes)
        if ranged and not best and self._setting.points.passing.mismatch > 0.01:
            return ("No part within the ranges of inductance and capacitance helps. Check their units.",)
        return ()

    def _idle_places(self, draft: Draft) -> tuple[str, ...]:
        ladder = self._ladder(draft)
        return tuple(
            f"{name} does not help: " + ("fit a 0 Ω link there." if part.connection == "series" else "leave it out.")
            for name, part, (_, x) in zip(ladder.names, ladder, draft, strict=True)
            if x <= 2 * ABSENT
        )


def match(
    load: OnePort,
    band: Bands,
    elements: int | None = None,
    *,
    source: OnePort = Z0,
    stop_band: StopBands = (),
    workers: int | None = None,
    progress: bool = True,
    **options: Unpack[Options],
) -> Design:
    """Design the ladder that gives the best worst-case transducer gain from `source` to `load`.

    load, source
        Ohms, a file, a one-port `skrf.Network`, or a function from frequencies in Hz to ohms.
    band
        `"1.4-2.7GHz"`, a pair in Hz or a `Band`; or a list of them.
    elements
        The most parts that the network may have, up to 12; 4 if not given.
    stop_band
        `"3.6-4.4GHz:30dB"` or a `StopBand`; or a list of them.
    inductor_q, capacitor_q, capacitor_esr
        Losses. A Q is constant, or a fixed resistance if written like `"30@1GHz"`. The ESR is in ohms.
    inductance, capacitance
        The values allowed, like `"1-47nH"` and `"0.2-100pF"`.
    response, dc
        `"lowpass"` or `"highpass"`; and `"block"`, `"path"` (source to load) or `"ground"` (at the load).
    topology
        Parts that are already on the board, like `"shunt C, series L"`. Only their values are chosen.
    transformer
        Allow an ideal transformer at the load. It does not count as a part.
    workers, progress
        How many threads to use, and whether to show a progress bar once a search takes over a second.

    >>> design = match(200, "0.9-1.1GHz", elements=2, response="lowpass")
    >>> print(design.ladder, f"{design.worst_gain_db:.2f} dB")
    series L 13.71 nH, shunt C 1.371 pF -0.09 dB
    """
    problem = Problem(load, band, elements, source=source, stop_band=stop_band, **options)
    return problem.solve(workers=workers, progress=progress)


def _checked(design: Design) -> Design:
    if unmet := shortfalls(design):
        raise ConstraintError(
            f"The request cannot be met. At best, {'; '.join(unmet)}. "
            "Allow more parts or wider ranges of values, or ask for less rejection.",
            design,
        )
    return design
