"""The result of a match: one ladder between a source and a load."""

from __future__ import annotations  # so that help() shows `ArrayLike`, and not the long union behind it

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import skrf
from numpy.typing import ArrayLike

from srft._arrays import Floats
from srft.analysis._harmonics import Harmonic
from srft.analysis._limit import Limit
from srft.analysis._match import MatchedLoad
from srft.circuit._chain import ohms_of
from srft.circuit._ladder import Ladder
from srft.circuit.parts._losses import ORDINARY_PARTS
from srft.io._files import PathLike
from srft.io._touchstone_writer import TouchstoneStyle
from srft.jobs.results._choices import ShownAsTable
from srft.jobs.results._result import FromCircuit, Result
from srft.present._call import followed_by
from srft.present._text import Table
from srft.present.sheets._match_sheet import MatchSheet, choices_table, counts_table
from srft.request._request import MatchRequest
from srft.request._setting import Setting, passive
from srft.scattering._belevitch import Belevitch
from srft.scattering._frequency import Z0, make_network
from srft.scattering._mixed import MixedBelevitch

MATCHED_LOAD = 1  # what selects the matched load among the networks of a `MatchSheet`


@dataclass(frozen=True, repr=False)
class Design(Result[MatchRequest]):
    """A matching network between its source and its load, as `match`, `retune` and `analyze` return it.

    It prints as text, and shows itself in a notebook. Every figure is computed from the parts of `ladder`, at all the
    data's points in the bands, and at interpolated ones between points that lie far apart.

    The views of `plot` are "schematic", "gain", "return_loss", "smith", "path", "part_counts"; on a substrate,
    "layout"; and after a retuning, "rounds".

    Attributes
    ----------
    ladder : Ladder
        The elements, from the source to the load.

    Examples
    --------
    >>> import srft
    >>> design = srft.match(200, "0.9-1.1GHz", elements=2)
    >>> print(f"VSWR {design.unmatched.worst_vswr:.1f} before, {design.worst_vswr:.1f} after")
    VSWR 4.0 before, 1.3 after
    """

    ladder: Ladder
    _request: MatchRequest
    _runners_up: tuple[Ladder, ...] = ()
    _by_part_count: tuple[Ladder | None, ...] = ()  # the best with at most 1, 2, ... parts; None where there is none
    _soldered: Ladder | None = None  # after a retuning, what was on the board

    band_gains_db = FromCircuit[tuple[float, ...]]("The lowest gain in each band.")
    worst_return_loss_db = FromCircuit[float](
        "The lowest return loss in the bands that the source sees, a positive number."
    )
    power_budget = FromCircuit[dict[str, tuple[float, float]]](
        "Where the available power goes. Each entry has its share where the gain is worst, and its share on average."
    )
    balance = FromCircuit[tuple[float, float] | None](
        "A balun's worst imbalance in the bands, in dB and in degrees, or None without a balun."
    )
    harmonics = FromCircuit[tuple[Harmonic, ...]](
        "How near the network comes to each harmonic impedance of a load-pull or source-pull table."
    )
    worst_vswr = FromCircuit[float]("The highest VSWR in the bands that the source sees.")
    limit = FromCircuit[Limit](
        "The gain-bandwidth limit of this load and these bands. Raises `ConstraintError` if no model fits the load."
    )

    @cached_property
    def states(self) -> tuple[Design, ...]:
        """A design for each state of the load alone, with the same network and without the tolerance."""
        nominal_request = replace(self._request, tolerance=None)
        return tuple(Design(self.ladder, nominal_request.with_ends(setting)) for setting in self._setting.states)

    @property
    def matched(self) -> skrf.Network:
        """The one-port that the source sees, with the load in its first state.

        It is referred to the source's impedance, so S11 = 0 is a conjugate match. It is seen through any launch that
        a retuning has learned, as the analyser would see it.
        """
        frequency = self._circuit.sweep
        source_ohms = ohms_of(passive(self._setting.source.at(frequency)))
        reflection = self._circuit.mismatch(frequency)
        return make_network(frequency, reflection[:, None, None], source_ohms[:, None], "matched")

    @property
    def belevitch(self) -> Belevitch | MixedBelevitch | None:
        """The ladder without its losses and pads as polynomials, with S11 = h/g and S21 = f/g for 50 ohm.

        The frequency is normalized so that p = j at the top band edge. It is None if the ladder has resistors, or
        lines of different lengths.
        """
        return self._circuit.belevitch

    @property
    def h(self) -> Floats | None:
        """The numerator of S11 in `belevitch`, from the constant term upward."""
        return None if self.belevitch is None else self.belevitch.h

    @property
    def g(self) -> Floats | None:
        """The denominator of S11 and S21 in `belevitch`, from the constant term upward."""
        return None if self.belevitch is None else self.belevitch.g

    @property
    def f(self) -> Floats | None:
        """The numerator of S21 in `belevitch`, from the constant term upward."""
        return None if self.belevitch is None else self.belevitch.f

    @property
    def unmatched(self) -> Design:
        """The load straight on the source, for the figures before matching."""
        return Design(Ladder(), MatchRequest(self._circuit.unmatched.setting))

    @property
    def with_ordinary_parts(self) -> Design | None:
        """The same values with inductors of Q 50 and capacitors of Q 200, or None unless the design is lossless."""
        ordinary = self._circuit.with_ordinary_parts
        if ordinary is None:
            return None
        losses = {"inductor_q": ORDINARY_PARTS.inductor_q, "capacitor_q": ORDINARY_PARTS.capacitor_q}
        return Design(ordinary.ladder, replace(self._request, tolerance=None).with_options(losses))

    @property
    def runners_up(self) -> Choices:
        """The next best designs, each of another topology, best first."""
        return Choices(self._as_runners_up(self._runners_up))

    @property
    def by_part_count(self) -> PartCounts:
        """The best design for each limit on the number of parts, where one meets the constraints."""
        designs = PartCounts()
        for count, ladder in enumerate(self._by_part_count, 1):
            if ladder is not None:
                designs[count] = self._variant(ladder, followed_by(self._command, f".by_part_count[{count}]"))
        return designs

    def write_touchstone(
        self,
        path: PathLike,
        *,
        matched: bool = False,
        frequency: skrf.Frequency | ArrayLike | None = None,
        form: Literal["RI", "MA", "DB"] = "RI",
        version: Literal[1, 2] | None = None,
        z0: float | tuple[float, float] = Z0,
    ) -> None:
        """Write the network, or the matched load, as a Touchstone file.

        Parameters
        ----------
        path : path
            The file: .s2p for the network, .s1p for the matched load, or .ts for either.
        matched : bool, default False
            Whether to write the matched load in place of the network.
        frequency : array or skrf.Frequency, optional
            The frequencies in Hz. The default is the load's, or for a pull table a sweep past the third harmonic.
        form : {"RI", "MA", "DB"}, default "RI"
            Whether to write real and imaginary parts, magnitude and angle, or dB and angle.
        version : {1, 2}, optional
            The version of the Touchstone format. The default is 1, or 2 for a name that ends in .ts.
        z0 : float or (float, float), default 50
            The reference impedance. Version 2 may have one for each port.
        """
        which = MATCHED_LOAD if matched else None
        self._write_touchstone(path, which, frequency, TouchstoneStyle(form, version, z0))

    def __repr__(self) -> str:
        return f"<Design: {self.ladder}; worst gain {self.worst_gain_db:.3f} dB>"

    @property
    def _setting(self) -> Setting:
        """The source, the load and the bands."""
        return self._request.setting

    @property
    def _circuit_to_compare(self) -> MatchedLoad:
        """The circuit for a table of choices, which shows the tolerance only for a package's parts."""
        return self._circuit if self._request.package else self._circuit.with_ladder(self.ladder)

    @property
    def _ladder(self) -> Ladder:
        return self.ladder

    def _with_ladder(self, ladder: Ladder) -> Self:
        return replace(self, ladder=ladder, _runners_up=(), _by_part_count=())

    @cached_property
    def _circuit(self) -> MatchedLoad:
        request = self._request
        return MatchedLoad(
            self.ladder, self._setting, tolerance=request.tolerance, package=request.package, request=request
        )

    @property
    def _sheet(self) -> MatchSheet:
        return MatchSheet(*self._sheet_fields(), self._runners_up, self._by_part_count, self._soldered)


class Choices(ShownAsTable, tuple[Design, ...]):
    """A tuple of designs that shows itself as a table."""

    def _table(self) -> Table:
        return choices_table("runner-up", {number: design._circuit_to_compare for number, design in enumerate(self, 1)})


class PartCounts(ShownAsTable, dict[int, Design]):
    """A dictionary from a limit on the parts to the best design within it; it shows itself as a table."""

    def _table(self) -> Table:
        return counts_table({count: design._circuit_to_compare for count, design in self.items()})


def match_of(design: Design) -> MatchedLoad:
    """Return the circuit that computes a design's figures. This is for the other jobs, and is not public."""
    return design._circuit
