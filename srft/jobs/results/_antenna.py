"""The result of a design for an antenna with several ports or states."""

from __future__ import annotations  # so that help() shows `ArrayLike`, and not the long union behind it

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import skrf
from numpy.typing import ArrayLike

from srft._arrays import Floats, one_of, whole_number
from srft.analysis._antenna import BandFigures, MatchedAntenna
from srft.analysis._best_efficiency import best_efficiency_db
from srft.circuit._ladder import Ladder
from srft.io._files import PathLike
from srft.io._touchstone_writer import TouchstoneStyle
from srft.jobs.results._choices import ShownAsTable
from srft.jobs.results._result import FromCircuit, Result
from srft.present._text import Table
from srft.present.sheets._antenna_sheet import AntennaSheet, antennas_table, state_values
from srft.request._antenna import AntennaSetting
from srft.request._request import AntennaRequest
from srft.scattering._frequency import Z0, hertz


@dataclass(frozen=True, repr=False)
class AntennaDesign(Result[AntennaRequest]):
    """An antenna with the networks at its ports, as `multiport` and `tunable` return it.

    It prints as text, and shows itself in a notebook. Its gains are total efficiencies: the power that stays in the
    antenna, over that available at one feed. Ports and states count from 1. `network` is the matched antenna between
    its feeds, in the first state.

    The views of `plot` are "schematic", "gain", "return_loss", "smith", "path" and, with several feeds, "coupling".

    Examples
    --------
    >>> import srft
    >>> design = srft.tunable(50 - 100j, ["1GHz", "2GHz"], elements=1)
    >>> bool(design.efficiency_db([2e9], state=2) > design.efficiency_db([2e9], state=1))
    True
    """

    _elements: Ladder  # the ladders of all the ports in one row
    _request: AntennaRequest
    _runners_up: tuple[Ladder, ...] = ()

    ladders = FromCircuit[dict[int, Ladder]](
        "The ladder at each port that is fed or tuned, by port. Each runs towards the antenna."
    )
    band_figures = FromCircuit[tuple[BandFigures, ...]]("The figures for each band of each feed in each state.")
    isolation_db = FromCircuit[dict[tuple[int, int], float]](
        "The least isolation between each two feeds, in the bands of both."
    )
    worst_vswr = FromCircuit[float]("The highest VSWR at any feed in its bands, over all the states.")

    @property
    def states(self) -> tuple[dict[str, float | str], ...]:
        """For each state, the value of each switched part by its name. A value may also be "open" or "short"."""
        return tuple(state_values(self._circuit))

    @property
    def unmatched(self) -> AntennaDesign:
        """The feeds straight on the antenna, with the tuned ports open, for the figures before matching."""
        return AntennaDesign(self._circuit.unmatched.elements, AntennaRequest(self._setting))

    @property
    def runners_up(self) -> AntennaChoices:
        """The next best designs, each of another topology, best first."""
        return AntennaChoices(self._as_runners_up(self._runners_up))

    def efficiency_db(
        self, frequency: skrf.Frequency | ArrayLike, *, port: int | None = None, state: int = 1
    ) -> Floats:
        """Compute the total efficiency of the feed at one port, by default the first feed, at frequencies in Hz."""
        feed_ports = tuple(index + 1 for index in self._setting.feeds)
        if port is None:
            port = feed_ports[0]
        one_of(port, "The feed's port", feed_ports)
        return self._circuit.efficiency_db(hertz(frequency), port - 1, self._state_index(state))

    def best_efficiency_db(self, frequency: skrf.Frequency | ArrayLike, *, state: int = 1) -> Floats:
        """Compute the best total efficiency that any lossless networks at the ports could give the worst feed in use.

        Each frequency, in Hz, is taken alone. The result is NaN outside the bands.
        """
        return best_efficiency_db(self._circuit, hertz(frequency), self._state_index(state))

    def network_of(self, *, port: int | None = None, state: int = 1) -> skrf.Network:
        """Return the matched antenna in one state, or the two-port at a `port`, whose port 2 faces the antenna."""
        network, _ = self._sheet.network((port, self._state_index(state)), None)
        return network

    def write_touchstone(
        self,
        path: PathLike,
        *,
        port: int | None = None,
        state: int = 1,
        frequency: skrf.Frequency | ArrayLike | None = None,
        form: Literal["RI", "MA", "DB"] = "RI",
        version: Literal[1, 2] | None = None,
        z0: float | tuple[float, float] = Z0,
    ) -> None:
        """Write the matched antenna, or the network at one of its ports, as a Touchstone file.

        Parameters
        ----------
        path : path
            The file, as .sNp for N ports or as .ts.
        port : int, optional
            The port whose two-port to write. The default is the matched antenna between its feeds.
        state : int, default 1
            The state of the switched parts.
        frequency : array or skrf.Frequency, optional
            The frequencies in Hz. The default is those of the data.
        form : {"RI", "MA", "DB"}, default "RI"
            Whether to write real and imaginary parts, magnitude and angle, or dB and angle.
        version : {1, 2}, optional
            The version of the Touchstone format. The default is 1, or 2 for a name that ends in .ts.
        z0 : float or (float, float), default 50
            The reference impedance. Version 2 may have one for each port.
        """
        self._write_touchstone(path, (port, self._state_index(state)), frequency, TouchstoneStyle(form, version, z0))

    def __repr__(self) -> str:
        counts = f"{len(self._setting.feeds)} feeds, {self._setting.state_count} states"
        return f"<AntennaDesign: {counts}; worst gain {self.worst_gain_db:.3f} dB>"

    def _state_index(self, state: int) -> int:
        """Check a state's number, which counts from 1, and return its index, which counts from 0."""
        return whole_number(state, "The state", 1, self._setting.state_count) - 1

    @property
    def _setting(self) -> AntennaSetting:
        """The antenna's data, its bands, and what lies at each of its ports."""
        return self._request.setting

    @property
    def _ladder(self) -> Ladder:
        return self._elements

    def _with_ladder(self, ladder: Ladder) -> Self:
        return replace(self, _elements=ladder, _runners_up=())

    @cached_property
    def _circuit(self) -> MatchedAntenna:
        request = self._request
        return MatchedAntenna(
            self._elements, request.setting, tolerance=request.tolerance, package=request.package, request=request
        )

    @property
    def _sheet(self) -> AntennaSheet:
        return AntennaSheet(*self._sheet_fields(), self._runners_up)


class AntennaChoices(ShownAsTable, tuple[AntennaDesign, ...]):
    """A tuple of designs that shows itself as a table."""

    def _table(self) -> Table:
        return antennas_table([design._circuit for design in self])


def antenna_of(design: AntennaDesign) -> MatchedAntenna:
    """Return the circuit that computes a design's figures. This is for the other jobs, and is not public."""
    return design._circuit
