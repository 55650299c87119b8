"""What a result hands over to be presented. All of it is plain: sentences, tables, charts, records and a netlist."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import skrf

from srft._arrays import Floats
from srft.analysis._circuit import Circuit
from srft.circuit._ladder import Ladder
from srft.circuit._netlist import Subcircuit
from srft.circuit.elements._element import Record
from srft.plot._charts import Chart
from srft.present._text import TextBlock
from srft.request._request import Request


@dataclass(frozen=True)
class Sheet(ABC):
    """Each member is computed when it is asked for, since some take seconds."""

    circuit: Circuit
    remarks: tuple[str, ...]  # from the job that made it
    command: str
    continuous_gain_db: float | None
    request: Request
    ladder: Ladder  # all the circuit's elements in a row
    occasion: str  # how a note on a broken limit begins

    notes_its_figures: ClassVar[bool] = False  # whether `notes` already tells of each figure that misses its goal

    @property
    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def figures(self) -> list[TextBlock]: ...

    @abstractmethod
    def notes(self) -> list[str]: ...

    @abstractmethod
    def charts(self) -> dict[str, Callable[[], Chart]]:
        """By the name of the view. The schematic is not among them."""

    @abstractmethod
    def overview(self) -> list[list[str]]:
        """The views that stand under the schematic, in rows."""

    @abstractmethod
    def headline(self) -> dict[str, str]:
        """The few figures to watch while tuning, by name."""

    @abstractmethod
    def shortfalls(self) -> list[str]:
        """List the limits on its figures that it misses, as clauses. `broken_limits` has the others too."""

    def quick_charts(self) -> list[Chart]:
        """Those to watch while tuning."""
        return [self.charts()[name]() for name in ("gain", "return_loss", "smith")]

    def sections(self) -> dict[str, list[TextBlock | Chart]]:
        """More for the report, by heading."""
        return {}

    @abstractmethod
    def record(self) -> Record:
        """Its own keys in the JSON."""

    @abstractmethod
    def saved_record(self) -> Record:
        """Its own keys in the design file."""

    def saved_ladders(self) -> list[Ladder]:
        """Those among them that are not in the netlist."""
        return []

    @abstractmethod
    def network(self, part: Any, frequency: Floats | None) -> tuple[skrf.Network, str]:
        """The whole two-port or a part of the result, for Touchstone; and a sentence on what it is."""

    def export_sweep(self, part: Any) -> Floats | None:
        """The frequencies of a Touchstone file, where they are not those of `network`."""
        return None

    def subcircuits(self) -> list[Subcircuit]:
        """For SPICE."""
        netlist = self.circuit.lowered(etched=True)
        return [own for own in netlist.subcircuits if own.branches or own in netlist.networks]

    @abstractmethod
    def span(self) -> tuple[float, float]:
        """The frequencies that a simulation of it should cover."""
