"""The result of a design for an antenna with several ports or states."""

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
    """What `multiport` and `tunable` return. It shows itself in a notebook, and prints as text.

    Its gains are total efficiencies: the power that stays in the antenna, over that available at one feed. Ports and
    states count from 1. `network` is the matched antenna between its feeds, in the first state.

    The views of `plot` are "schematic", "gain", "return_loss", "smith", "path" and, with several feeds, "coupling".
    """

    _elements: Ladder
    _request: AntennaRequest
    _runners_up: tuple[Ladder, ...] = ()

    ladders = FromCircuit[dict[int, Ladder]]("By port, for feeds and tuners; each runs towards the antenna.")
    band_figures = FromCircuit[tuple[BandFigures, ...]]("For each band of each feed in each state.")
    isolation_db = FromCircuit[dict[tuple[int, int], float]]("The least between each two feeds, in the bands of both.")
    worst_vswr = FromCircuit[float]()

    @property
    def states(self) -> tuple[dict[str, float | str], ...]:
        """For each state, each switched part's value by its name; or "open" or "short"."""
        return tuple(state_values(self._circuit))

    @property
    def unmatched(self) -> "AntennaDesign":
        """The feeds straight on the antenna, with the tuner ports open."""
        return AntennaDesign(self._circuit.unmatched.elements, AntennaRequest(self._setting))

    @property
    def runners_up(self) -> "AntennaChoices":
        """The next best designs, each of another topology, best first."""
        return AntennaChoices(self._as_runners_up(self._runners_up))

    def efficiency_db(
        self, frequency: skrf.Frequency | ArrayLike, *, port: int | None = None, state: int = 1
    ) -> Floats:
        """The total efficiency of one feed, by default the first, at frequencies in Hz."""
        feeds = tuple(feed + 1 for feed in self._setting.feeds)
        one_of(port := feeds[0] if port is None else port, "The feed's port", feeds)
        return self._circuit.efficiency_db(hertz(frequency), port - 1, self._state(state))

    def best_efficiency_db(self, frequency: skrf.Frequency | ArrayLike, *, state: int = 1) -> Floats:
        """What the worst feed in use could have at each frequency alone, with any lossless network at each port.

        It is NaN outside the bands.
        """
        return best_efficiency_db(self._circuit, hertz(frequency), self._state(state))

    def network_of(self, *, port: int | None = None, state: int = 1) -> skrf.Network:
        """The matched antenna in one state; or the two-port at one of its ports, whose port 2 faces the antenna."""
        return self._sheet.network((port, self._state(state)), None)[0]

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
        """Write what `network_of` gives."""
        self._write_touchstone(path, (port, self._state(state)), frequency, TouchstoneStyle(form, version, z0))

    def __repr__(self) -> str:
        counts = f"{len(self._setting.feeds)} feeds, {self._setting.state_count} states"
        return f"<AntennaDesign: {counts}; worst gain {self.worst_gain_db:.3f} dB>"

    def _state(self, state: int) -> int:
        return whole_number(state, "The state", 1, self._setting.state_count) - 1

    @property
    def _setting(self) -> AntennaSetting:
        return self._request.setting

    @property
    def _ladder(self) -> Ladder:
        return self._elements

    def _with(self, ladder: Ladder) -> Self:
        return replace(self, _elements=ladder, _runners_up=())

    @cached_property
    def _circuit(self) -> MatchedAntenna:
        request = self._request
        return MatchedAntenna(self._elements, request.setting, tolerance=request.tolerance, package=request.package)

    @property
    def _sheet(self) -> AntennaSheet:
        return AntennaSheet(*self._sheet_fields(), self._runners_up)


class AntennaChoices(ShownAsTable, tuple[AntennaDesign, ...]):
    """A tuple of designs that shows itself as a table."""

    def _table(self) -> Table:
        return antennas_table([own._circuit for own in self])


def antenna_of(design: AntennaDesign) -> MatchedAntenna:
    return design._circuit
