"""What stands behind the tuner widget: the sliders of a circuit, and the circuit that their positions give."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property
from typing import Generic, TypeVar

from srft.analysis._build_limits import value_limits
from srft.circuit._ladder import Ladder
from srft.circuit._layout import Layout
from srft.present._broken_limits import broken_limits
from srft.present._sheet import Sheet
from srft.request._changes import Changer
from srft.request._request import AntennaRequest
from srft.request._sliders import Slider, changes_at, sliders_of, with_step_at
from srft.search._adjusting import Adjustment

_Result = TypeVar("_Result")


class Tuning(Generic[_Result]):
    """The sliders of one circuit.

    `sheet` holds the circuit as it was designed, with its request and all that can be shown of it. `sheet_with` makes
    the sheet for the same request with another ladder. `result_with` makes a result of such a ladder and of the
    changed values by name. In the methods, `positions` holds the index of the step at which each slider stands.
    """

    def __init__(
        self,
        sheet: Sheet,
        sheet_with: Callable[[Ladder], Sheet],
        result_with: Callable[[Ladder, Mapping[str, float]], _Result],
    ) -> None:
        self._sheet = sheet
        self._sheet_with = sheet_with
        self._result_with = result_with

    @property
    def label(self) -> str:
        """The circuit's entry in the tuner's list of designs."""
        part_count = len(self._sheet.circuit.netlist.parts) or len(self._sheet.ladder)  # lines are no netlist parts
        return f"{self._sheet.circuit.worst_gain_db:.2f} dB with {part_count} parts"

    @cached_property
    def sliders(self) -> Sequence[Slider]:
        """A slider for each value that can be tuned."""
        request = self._sheet.request
        tunable_capacitor = request.switching.capacitor if isinstance(request, AntennaRequest) else None
        sliders = sliders_of(self._sheet.ladder, self._changer.rules, self._sheet.circuit.points, tunable_capacitor)

        # A value that the topology fixes may lie between the steps, and a part that has left it must find back.
        fixed_values = {}
        for limit in value_limits(self._sheet.ladder, request):
            if limit.is_pinned and limit.is_broken:
                fixed_values[limit.name] = limit.allowed[0]
        return [
            with_step_at(slider, fixed_values[slider.name]) if slider.name in fixed_values else slider
            for slider in sliders
        ]

    def sheet_at(self, positions: Mapping[str, int]) -> Sheet:
        """Make the sheet that the tuner shows while the sliders stand at these positions."""
        changes = changes_at(self.sliders, positions)
        return self._sheet_with(self._changer.changed(changes))

    def result_at(self, positions: Mapping[str, int]) -> _Result:
        """Make the result that the user takes from the tuner at these positions."""
        changes = changes_at(self.sliders, positions)
        return self._result_with(self._changer.changed(changes), changes)

    def best_from(self, positions: Mapping[str, int], locked: Collection[str]) -> dict[str, int]:
        """Find the best positions near these, without moving the `locked` sliders.

        The fewest broken limits win, and the gain decides only among those.
        """
        adjustment = Adjustment(self._sheet.circuit, self._sheet.request, self._changer, self.sliders, self._layout_of)
        best_first = adjustment.candidates(positions, locked)
        return min(best_first, key=lambda candidate: len(broken_limits(self.sheet_at(candidate))))

    def _layout_of(self, ladder: Ladder) -> Layout | None:
        return self._sheet_with(ladder).circuit.layout

    @cached_property
    def _changer(self) -> Changer:
        """What gives the ladder other values, with the losses or the vendors' models that its request asks for."""
        return Changer(self._sheet.request, self._sheet.ladder, self._sheet.circuit.points.scale.frequency)
