"""A design under the hand: where its sliders stand, and what follows from that."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property
from typing import Any

from srft.analysis._build_limits import value_limits
from srft.circuit._ladder import Ladder
from srft.circuit._layout import Layout
from srft.present._broken_limits import broken_limits
from srft.present._sheet import Sheet
from srft.request._changes import Changer
from srft.request._request import AntennaRequest
from srft.request._sliders import Slider, changes_at, sliders_of, with_step_at
from srft.search._adjusting import Adjustment


class Tuning:
    """The sliders of one circuit. `sheet_with` shows it with another ladder, and `result_with` makes that a result."""

    def __init__(
        self,
        sheet: Sheet,
        sheet_with: Callable[[Ladder], Sheet],
        result_with: Callable[[Ladder, Mapping[str, float]], Any],
    ) -> None:
        self._sheet, self._sheet_with, self._result_with = sheet, sheet_with, result_with

    @property
    def label(self) -> str:
        parts = len(self._sheet.circuit.netlist.parts) or len(self._sheet.ladder)
        return f"{self._sheet.circuit.worst_gain_db:.2f} dB with {parts} parts"

    @cached_property
    def sliders(self) -> Sequence[Slider]:
        request = self._sheet.request
        capacitor = request.switching.capacitor if isinstance(request, AntennaRequest) else None
        sliders = sliders_of(self._sheet.ladder, self._changer.rules, self._sheet.circuit.points, capacitor)
        # A value that the topology gives may lie between the steps, and a part that has left it must find back.
        limits = value_limits(self._sheet.ladder, request)
        pinned = {limit.name: limit.allowed[0] for limit in limits if limit.is_pinned and limit.is_broken}
        return [with_step_at(slider, pinned[slider.name]) if slider.name in pinned else slider for slider in sliders]

    def sheet_at(self, positions: Mapping[str, int]) -> Sheet:
        return self._sheet_with(self._changer.changed(changes_at(self.sliders, positions)))

    def result_at(self, positions: Mapping[str, int]) -> Any:
        changes = changes_at(self.sliders, positions)
        return self._result_with(self._changer.changed(changes), changes)

    def best_from(self, positions: Mapping[str, int], locked: Collection[str]) -> dict[str, int]:
        """Find the best positions near these. No gain makes up for one more broken limit."""
        adjustment = Adjustment(self._sheet.circuit, self._sheet.request, self._changer, self.sliders, self._layout_of)
        ranked = adjustment.candidates(positions, locked)
        return min(ranked, key=lambda candidate: len(broken_limits(self.sheet_at(candidate))))

    def _layout_of(self, ladder: Ladder) -> Layout | None:
        return self._sheet_with(ladder).circuit.layout

    @cached_property
    def _changer(self) -> Changer:
        return Changer(self._sheet.request, self._sheet.ladder, self._sheet.circuit.points.scale.frequency)
