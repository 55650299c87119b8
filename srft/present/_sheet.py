"""The sheet: what a result hands over to be presented.

All of it is plain: sentences, tables, charts, records and a netlist. Text, pictures and files are made from a sheet
alone, so they need not know what kind of result it came from. Each kind has its subclass in `sheets/`.
"""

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

# Chooses what a Touchstone file shows of a result; None is the whole. Its type depends on the kind of sheet, and each
# sheet's `network` says what it takes.
NetworkChoice = Any


@dataclass(frozen=True)
class Sheet(ABC):
    """All that can be shown of one result. Each item is computed when it is asked for, since some take seconds."""

    circuit: Circuit
    remarks: tuple[str, ...]  # notes from the job that made the result
    command: str  # the call or the command line that reproduces it; may be empty
    continuous_gain_db: float | None  # with preferred values: the worst gain that continuous ones would have given
    request: Request
    ladder: Ladder  # all the circuit's elements in a row
    occasion: str  # how a note on a broken limit begins, like "As it stands,"

    notes_its_figures: ClassVar[bool] = False  # whether `notes` already tells of each figure that misses its goal

    @property
    @abstractmethod
    def title(self) -> str:
        """What was designed, in one line."""

    @abstractmethod
    def figures(self) -> list[TextBlock]:
        """Return the tables and sentences on its performance, which follow the parts in the printed text."""

    @abstractmethod
    def notes(self) -> list[str]:
        """Return the remarks, and the notes that only this kind of result has."""

    @abstractmethod
    def shortfalls(self) -> list[str]:
        """List the limits on its figures that it misses, as clauses. `broken_limits` adds the other limits."""

    @abstractmethod
    def headline(self) -> dict[str, str]:
        """Return the few figures to watch while tuning, by name."""

    @abstractmethod
    def charts(self) -> dict[str, Callable[[], Chart]]:
        """Return a function that makes each chart, by the name of its view. The schematic is not among them."""

    @abstractmethod
    def overview(self) -> list[list[str]]:
        """Name the views that stand under the schematic in the overview, row by row."""

    def quick_charts(self) -> list[Chart]:
        """Make the charts to watch while tuning."""
        chart_makers = self.charts()
        return [chart_makers[view]() for view in ("gain", "return_loss", "smith")]

    def sections(self) -> dict[str, list[TextBlock | Chart]]:
        """Return further sections for the HTML report, by heading. An empty one is left out."""
        return {}

    @abstractmethod
    def record(self) -> Record:
        """Return the keys of the JSON output that only this kind of result has."""

    @abstractmethod
    def saved_record(self) -> Record:
        """Return the keys of the design file that only this kind of result has."""

    def saved_ladders(self) -> list[Ladder]:
        """List the ladders in `saved_record` beside the circuit's, so that their vendors' data are saved too."""
        return []

    @abstractmethod
    def network(self, part: NetworkChoice, frequency: Floats | None) -> tuple[skrf.Network, str]:
        """Return the S-parameters of the whole or of a part of the result, and a sentence on what they are.

        Without a `frequency`, they are on the frequencies of the data.
        """

    def export_sweep(self, part: NetworkChoice) -> Floats | None:
        """Return the frequencies for a Touchstone file, or None if those of the data will do."""
        return None

    def subcircuits(self) -> list[Subcircuit]:
        """List the subcircuits of a SPICE file: every network, and the parts or vias around each device."""
        netlist = self.circuit.build_netlist(etched=True)
        return [
            subcircuit
            for subcircuit in netlist.subcircuits
            if subcircuit.branches or subcircuit.via or subcircuit in netlist.networks
        ]

    @abstractmethod
    def span(self) -> tuple[float, float]:
        """Return the lowest and the highest frequency that a simulation should cover, in Hz."""
