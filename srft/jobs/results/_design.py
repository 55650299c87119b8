"""The result of a match."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import skrf
from numpy.typing import ArrayLike

from srft._arrays import Floats
from srft.analysis._limit import Limit
from srft.analysis._match import Harmonic, MatchedLoad
from srft.circuit._chain import ohms_of
from srft.circuit._ladder import Ladder
from srft.circuit.parts._losses import ORDINARY_PARTS
from srft.io._files import PathLike
from srft.io._touchstone_writer import TouchstoneStyle
from srft.jobs.results._choices import ShownAsTable
from srft.jobs.results._result import FromCircuit, Result
from srft.present._call import followed_by
from srft.present._text import Table
from srft.present.sheets._match_sheet import DesignSheet, choices_table, counts_table
from srft.request._request import MatchRequest
from srft.request._setting import Setting
from srft.scattering._belevitch import Belevitch
from srft.scattering._frequency import Z0, make_network
from srft.scattering._mixed import MixedBelevitch


@dataclass(frozen=True, repr=False)
class Design(Result[MatchRequest]):
    """What `match` and `analyze` return. It shows itself in a notebook, and prints as text.

    Every figure is computed from the parts of `ladder`, at all the data's points in the bands and at
    interpolated ones between points that lie far apart.

    The views of `plot` are "schematic", "gain", "return_loss", "smith", "path", "part_counts" and, on a
    substrate, "layout".
    """

    ladder: Ladder
    _request: MatchRequest
    _runners_up: tuple[Ladder, ...] = ()
    _by_part_count: tuple[Ladder | None, ...] = ()
    _soldered: Ladder | None = None

    band_gains_db = FromCircuit[tuple[float, ...]]("The lowest gain in each band.")
    worst_return_loss_db = FromCircuit[float](
        "The lowest return loss in the bands that the source sees, a positive number."
    )
    power_budget = FromCircuit[dict[str, tuple[float, float]]](
        "Shares of the available power, where the gain is worst and on average."
    )
    balance = FromCircuit[tuple[float, float] | None]("A balun's worst imbalance in the bands, in dB and in degrees.")
    harmonics = FromCircuit[tuple[Harmonic, ...]]("For a pull table with harmonic rows: how near each harmonic comes.")
    worst_vswr = FromCircuit[float]()
    limit = FromCircuit[Limit](
        "The gain-bandwidth limit of this load and these bands. Raises `ConstraintError` where it is declined."
    )

    @cached_property
    def states(self) -> tuple["Design", ...]:
        """The same network on each state of the load alone. `matched` is that of the first."""
        nominal = replace(self._request, tolerance=None)
        return tuple(Design(self.ladder, nominal.with_ends(setting)) for setting in self._setting.states)

    @property
    def matched(self) -> skrf.Network:
        """The one-port that the source sees. It is referred to the source, so S11 = 0 is a conjugate match."""
        sweep = self._circuit.sweep
        source, reflection = self._setting.at(sweep).source, self._circuit.mismatch(sweep)
        return make_network(sweep, reflection[:, None, None], ohms_of(source)[:, None], "matched")

    @property
    def belevitch(self) -> Belevitch | MixedBelevitch | None:
        """The polynomials of the ladder's values, without losses or pads, for 50 ohm.

        p = j at the top band edge. There are none if the ladder has resistors, or lines of different lengths.
        """
        return self._circuit.belevitch

    @property
    def h(self) -> Floats | None:
        return None if self.belevitch is None else self.belevitch.h

    @property
    def g(self) -> Floats | None:
        return None if self.belevitch is None else self.belevitch.g

    @property
    def f(self) -> Floats | None:
        return None if self.belevitch is None else self.belevitch.f

    @property
    def unmatched(self) -> "Design":
        """The load straight on the source, for the figures before matching."""
        return Design(Ladder(), MatchRequest(self._setting))

    @property
    def with_ordinary_parts(self) -> "Design | None":
        """For a lossless design: the same values with inductors of Q 50 and capacitors of Q 200."""
        ordinary = self._circuit.with_ordinary_parts
        if ordinary is None:
            return None
        losses = {"inductor_q": ORDINARY_PARTS.inductor_q, "capacitor_q": ORDINARY_PARTS.capacitor_q}
        return Design(ordinary.ladder, replace(self._request, tolerance=None).with_options(losses))

    @property
    def runners_up(self) -> "Choices":
        """The next best designs, each of another topology, best first."""
        return Choices(self._as_runners_up(self._runners_up))

    @property
    def by_part_count(self) -> "PartCounts":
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
        """Write the network as .s2p or, with `matched`, the matched load as .s1p; .ts means version 2.

        `frequency`, in Hz, defaults to the load's, or for a pull table to a sweep past the third harmonic.
        Version 2 may have a `z0` for each port.
        """
        self._write_touchstone(path, 1 if matched else None, frequency, TouchstoneStyle(form, version, z0))

    def __repr__(self) -> str:
        return f"<Design: {self.ladder}; worst gain {self.worst_gain_db:.3f} dB>"

    @property
    def _setting(self) -> Setting:
        return self._request.setting

    @property
    def _compared(self) -> MatchedLoad:
        """The circuit as a table of choices shows it: at its corners only if it is made of a package's parts."""
        return self._circuit if self._request.package else self._circuit.with_ladder(self.ladder)

    @property
    def _ladder(self) -> Ladder:
        return self.ladder

    def _with(self, ladder: Ladder) -> Self:
        return replace(self, ladder=ladder, _runners_up=(), _by_part_count=())

    @cached_property
    def _circuit(self) -> MatchedLoad:
        return MatchedLoad(self.ladder, self._setting, tolerance=self._request.tolerance, package=self._request.package)

    @property
    def _sheet(self) -> DesignSheet:
        return DesignSheet(*self._sheet_fields(), self._runners_up, self._by_part_count, self._soldered)


class Choices(ShownAsTable, tuple[Design, ...]):
    """A tuple of designs that shows itself as a table."""

    def _table(self) -> Table:
        return choices_table("runner-up", {number: design._compared for number, design in enumerate(self, 1)})


class PartCounts(ShownAsTable, dict[int, Design]):
    """A dictionary from a limit on the parts to the best design within it; it shows itself as a table."""

    def _table(self) -> Table:
        return counts_table({count: design._compared for count, design in self.items()})


def match_of(design: Design) -> MatchedLoad:
    return design._circuit
