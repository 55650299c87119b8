"""The main job: design the network that matches a load to a source over one or more bands."""

from collections.abc import Sequence
from typing import Any, Unpack

from srft._encoding import printable
from srft._errors import InputError
from srft.jobs._from_findings import design_from
from srft.jobs._keywords import MatchOptions
from srft.jobs._signatures import docstring_describing_options, docstring_naming_options, signature_with_options
from srft.jobs.results._design import Design
from srft.present._call import call_text
from srft.request._bands import Bands, StopBands
from srft.request._feed import PassiveTwoPort
from srft.request._request import MatchRequest
from srft.request._setting import Setting
from srft.request._terminations import OnePort
from srft.request.options._reading import read_rules, with_feeds
from srft.request.options._rules import side_name
from srft.scattering._frequency import Z0
from srft.search._workers import worker_pool
from srft.search.match._search import search_match


@signature_with_options("match")
@docstring_describing_options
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
    **options: Unpack[MatchOptions],
) -> Design:
    """Design the ladder network that gives the best worst-case transducer gain from a source to a load.

    Parameters
    ----------
    load : complex, path, skrf.Network or callable, or a list of them
        The impedance in ohms, a file, a one-port, or a function from frequencies in Hz to ohms. A list holds several
        states of one load, and the network is then the best for the worst of them.
    band : str, (low, high) or Band, or a list of them
        The frequencies to match, like ``"1.4-2.7GHz"`` or a pair in Hz.
    elements : int, optional
        The most parts that the network may have, up to 12. The default is 4.
    source : complex, path, skrf.Network or callable, default 50
        The impedance that drives the network.
    stop_band : str or StopBand, or a list of them, optional
        A band to reject, and by how much, like ``"3.6-4.4GHz:30dB"``.
    feed : path, skrf.Network, str or list of elements, optional
        A two-port that lies between the network and the load, or a line like ``"50ohm,120ps"``.
    fixture : path, skrf.Network, str or list of elements, optional
        A two-port or a line that the load was measured through. It is de-embedded from the load's data.
    workers : int, optional
        The number of threads. The default is one for each core, and the result does not depend on it.
    progress : bool, default True
        Whether to show a progress bar once the search has taken a second.

    Returns
    -------
    Design
        The network with its figures. It prints as text, plots itself and writes files.

    Other Parameters
    ----------------
    **options
        What the network may be made of, such as `package`, `values` or `topology`. ``help(srft.match)`` describes
        each option.

    Raises
    ------
    InputError
        If an argument or a file cannot be used.
    ConstraintError
        If no network meets the stop bands or another limit. Its `design` is the nearest attempt.

    Examples
    --------
    >>> import srft
    >>> design = srft.match(200, "0.9-1.1GHz", elements=2, response="lowpass")
    >>> print(design.ladder, f"{design.worst_gain_db:.2f} dB")
    series L 13.71 nH, shunt C 1.371 pF -0.09 dB
    """
    problem = Problem(load, band, elements, source=source, stop_band=stop_band, feed=feed, fixture=fixture, **options)
    return problem.solve(workers=workers, progress=progress)


@docstring_naming_options("match")
class Problem:
    """The arguments of `match`, read and checked but not yet solved.

    It holds the data rather than file names or functions, so it can be sent to another process or machine.

    Parameters
    ----------
    load, band, elements, source, stop_band, feed, fixture
        These mean what they do in `match`.

    Other Parameters
    ----------------
    **options
        These are the options of `match`, which describes each of them.

    Examples
    --------
    >>> import srft
    >>> problem = srft.Problem(200, "0.9-1.1GHz", elements=2, response="lowpass")
    >>> print(problem.solve(workers=1).ladder)
    series L 13.71 nH, shunt C 1.371 pF
    """

    @signature_with_options("match")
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
        **options: Unpack[MatchOptions],
    ) -> None:
        rules = read_rules(elements, options)
        setting = Setting.read(source, load, band, stop_band, feed, fixture, rules.balanced_ends).under(rules)
        options_to_keep: dict[str, Any] = {**options, "parts": rules.parts}  # so that the library is read only once
        if rules.bias:
            rules = with_feeds(rules, *setting.transistor_ends(rules.bias_side))
            options_to_keep["bias_side"] = side_name(rules.fed_ends)  # other data might hint at the other end

        self._rules = rules
        self._request = MatchRequest(setting, elements=rules.elements).with_options(options_to_keep)
        ends = {"source": source, "stop_band": stop_band, "feed": feed, "fixture": fixture}
        self._command = call_text("match", load, band, rules.elements, **ends, **options)
        if rules.blocks_dc and any(passband.low == 0 for passband in setting.bands):
            raise InputError("A band starts at DC, which the network is asked not to pass. Raise its lower edge.")

    def solve(self, *, workers: int | None = None, progress: bool = True) -> Design:
        """Search for the best network, and return it as `match` does.

        Parameters
        ----------
        workers : int, optional
            The number of threads. The default is one for each core, and the result does not depend on it.
        progress : bool, default True
            Whether to show a progress bar once the search has taken a second.
        """
        with worker_pool(workers, progress) as pool:
            findings = search_match(self._setting, self._rules, pool)
        return design_from(findings, self._request, self._rules, self._command, self._request.options)

    @property
    def _setting(self) -> Setting:
        """The source, the load and the bands."""
        return self._request.setting

    def __repr__(self) -> str:
        bands = ", ".join(map(str, self._setting.bands))
        return printable(f"<Problem: {self._setting.load.name} over {bands}, at most {self._rules.elements} parts>")
