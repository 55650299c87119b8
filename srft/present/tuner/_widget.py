"""The tuner's side in Python. Its page only draws: every figure is computed here."""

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


class Tunable(Protocol):
    """One circuit. Positions count each slider's values from 0."""

    @property
    def label(self) -> str: ...

    @property
    def sliders(self) -> Sequence[Slider]: ...

    def sheet_at(self, positions: Mapping[str, int]) -> Sheet: ...

    def result_at(self, positions: Mapping[str, int]) -> Any: ...

    def best_from(self, positions: Mapping[str, int], locked: Collection[str]) -> dict[str, int]: ...


class Tuner(anywidget.AnyWidget):  # type: ignore[misc]
    """What `tune` returns.

    `locked` lists the sliders that `optimize` leaves alone, and `choice` is 0 or a runner-up's number.
    """

    _esm, _css = (Path(__file__).with_name(name).read_text("utf-8") for name in ("page.js", "page.css"))

    locked = traitlets.List(traitlets.Unicode()).tag(sync=True)
    choice = traitlets.Int(0).tag(sync=True)
    _choices = traitlets.List().tag(sync=True)
    _sliders = traitlets.List().tag(sync=True)
    _positions = traitlets.Dict().tag(sync=True)
    _start = traitlets.Dict().tag(sync=True)
    _view = traitlets.Dict().tag(sync=True)

    def __init__(self, circuits: Sequence[Tunable]) -> None:
        self._circuits = circuits
        super().__init__(_choices=[own.label for own in circuits])
        self._take_up_the_choice()
        self._start = self._view
        self.observe(self._take_up_the_choice, "choice")
        self.observe(self._redraw, "_positions")
        self.on_msg(self._on_request)

    @property
    def design(self) -> Any:
        """The circuit as it stands, as an ordinary result."""
        return self._circuit.result_at(self._positions)

    def optimize(self) -> None:
        """Move the sliders that are not locked to their best values."""
        names = [own.name for own in self._circuit.sliders]
        for name in sorted(set(self.locked) - set(names)):
            raise InputError(f"There is no slider {name} to lock; there are {', '.join(names)}.")
        self._positions = self._circuit.best_from(self._positions, self.locked)

    def __repr__(self) -> str:
        return f"<Tuner: {', '.join(own['name'] for own in self._sliders)}>"

    @property
    def _circuit(self) -> Tunable:
        return self._circuits[int(self.choice)]

    @traitlets.validate("choice")  # type: ignore[misc,untyped-decorator,unused-ignore]
    def _known_choice(self, proposal: Mapping[str, int]) -> int:
        if not 0 <= proposal["value"] < len(self._circuits):
            raise InputError(f"The choice is 0 for the design, or up to {len(self._circuits) - 1} for a runner-up.")
        return proposal["value"]

    def _take_up_the_choice(self, _: object = None) -> None:
        with self.hold_sync():
            sliders, self.locked = self._circuit.sliders, []
            self._sliders = [{"name": own.name, "labels": own.labels, "start": own.start} for own in sliders]
            self._positions = {own.name: own.start for own in sliders}
            self._redraw()

    def _redraw(self, _: object = None) -> None:
        try:
            sheet = self._circuit.sheet_at(self._positions)
            self._view = {
                "figures": list(sheet.headline().items()),
                "shortfalls": [limit.clause for limit in broken_limits(sheet)],
                "charts": chart_records(sheet.quick_charts()),
            }
        except SrftError as error:  # what a callback raises is seen by nobody
            self._view = {"figures": [], "shortfalls": [str(error)], "charts": []}

    def _on_request(self, _: object, request: str, buffers: object) -> None:
        said = ""
        try:
            self.optimize()
        except SrftError as error:
            said = str(error)
        finally:
            self.send({"said": said})
