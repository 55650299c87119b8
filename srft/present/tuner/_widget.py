"""The tuner's side in Python. Its page, `page.js`, only draws: every figure is computed here."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any, Protocol

import anywidget
import traitlets

from srft._errors import InputError, SrftError
from srft.present._broken_limits import broken_limits
from srft.present._sheet import Sheet
from srft.present.tuner._view import chart_records
from srft.request._sliders import Slider

AnyResult = Any  # a design of any kind; their classes lie in a layer above this one


class Tunable(Protocol):
    """One circuit with its sliders. `positions` gives, by each slider's name, an index into its values."""

    @property
    def label(self) -> str:
        """Its entry in the menu of circuits."""

    @property
    def sliders(self) -> Sequence[Slider]: ...

    def sheet_at(self, positions: Mapping[str, int]) -> Sheet:
        """Return the figures and charts of the circuit with its sliders at these positions."""

    def result_at(self, positions: Mapping[str, int]) -> AnyResult:
        """Return the circuit with its sliders at these positions, as an ordinary result."""

    def best_from(self, positions: Mapping[str, int], locked: Collection[str]) -> dict[str, int]:
        """Find the best positions near these, without moving the locked sliders."""


class Tuner(anywidget.AnyWidget):  # type: ignore[misc]
    """A notebook widget with a slider for each part, and charts that follow them. A result's `tune` returns it.

    Attributes
    ----------
    locked : list of str
        The names of the sliders that `optimize` leaves alone.
    choice : int
        The circuit that is being tuned: 0 for the design, or the number of a runner-up.
    design : result
        The circuit as it stands.
    """

    _esm = Path(__file__).with_name("page.js").read_text("utf-8")
    _css = Path(__file__).with_name("page.css").read_text("utf-8")

    # These are kept in step with the page, which reads them by name.
    locked = traitlets.List(traitlets.Unicode()).tag(sync=True)
    choice = traitlets.Int(0).tag(sync=True)
    _choices = traitlets.List().tag(sync=True)  # the label of each circuit
    _sliders = traitlets.List().tag(sync=True)  # each one's name, the labels of its values, and where it starts
    _positions = traitlets.Dict().tag(sync=True)
    _view = traitlets.Dict().tag(sync=True)  # the figures, broken limits and charts at those positions
    _start = traitlets.Dict().tag(sync=True)  # the view of the design before any tuning

    def __init__(self, circuits: Sequence[Tunable]) -> None:
        self._circuits = circuits
        super().__init__(_choices=[circuit.label for circuit in circuits])
        self._show_chosen_circuit()
        self._start = self._view
        self.observe(self._show_chosen_circuit, "choice")
        self.observe(self._update_view, "_positions")
        self.on_msg(self._on_optimize_button)

    @property
    def design(self) -> AnyResult:
        """The circuit as it stands, as an ordinary result."""
        return self._circuit.result_at(self._positions)

    def optimize(self) -> None:
        """Move the sliders that are not locked to their best values.

        Raises
        ------
        InputError
            If `locked` names a slider that does not exist.
        """
        names = [slider.name for slider in self._circuit.sliders]
        unknown = sorted(set(self.locked) - set(names))
        if unknown:
            raise InputError(f"There is no slider {unknown[0]} to lock; there are {', '.join(names)}.")
        self._positions = self._circuit.best_from(self._positions, self.locked)

    def __repr__(self) -> str:
        names = [slider["name"] for slider in self._sliders]
        return f"<Tuner: {', '.join(names)}>"

    @property
    def _circuit(self) -> Tunable:
        return self._circuits[int(self.choice)]

    @traitlets.validate("choice")  # type: ignore[misc,untyped-decorator,unused-ignore]
    def _check_choice(self, proposal: Mapping[str, int]) -> int:
        choice = proposal["value"]
        if not 0 <= choice < len(self._circuits):
            raise InputError(f"The choice is 0 for the design, or up to {len(self._circuits) - 1} for a runner-up.")
        return choice

    def _show_chosen_circuit(self, _change: object = None) -> None:
        """Replace the sliders by those of the chosen circuit, unlocked and at their starting positions."""
        with self.hold_sync():
            sliders = self._circuit.sliders
            self.locked = []
            self._sliders = [
                {"name": slider.name, "labels": slider.labels, "start": slider.start} for slider in sliders
            ]
            self._positions = {slider.name: slider.start for slider in sliders}
            self._update_view()

    def _update_view(self, _change: object = None) -> None:
        """Compute the figures and charts at the sliders' positions, for the page to draw."""
        try:
            sheet = self._circuit.sheet_at(self._positions)
            self._view = {
                "figures": list(sheet.headline().items()),
                "shortfalls": [limit.clause for limit in broken_limits(sheet)],
                "charts": chart_records(sheet.quick_charts()),
            }
        except SrftError as error:  # what a callback raises is seen by nobody
            self._view = {"figures": [], "shortfalls": [str(error)], "charts": []}

    def _on_optimize_button(self, _widget: object, _message: str, _buffers: object) -> None:
        """Optimize at the page's request. It always gets a reply, since its button is disabled until then."""
        error_text = ""
        try:
            self.optimize()
        except SrftError as error:
            error_text = str(error)
        finally:
            self.send({"error": error_text})
