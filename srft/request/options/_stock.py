"""The parts that may be bought for one problem: preferred values, a vendor's models, or both."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product, zip_longest
from typing import Any

import numpy as np

from srft._arrays import Floats
from srft._errors import InputError
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit._termination import covers
from srft.circuit._units import engineering, span_text
from srft.circuit.elements._arm import Bounds, Scale
from srft.circuit.elements._composite import Composite
from srft.circuit.elements._element import Element, Part, apparent_value, with_parts
from srft.circuit.elements._lumped import PART_KINDS, Lumped
from srft.circuit.elements._printed import Printed
from srft.circuit.elements._resonator import Resonator, arm_impedances
from srft.circuit.elements._switched import Switched
from srft.circuit.elements._vendor import VendorPart, extended, without_negative_loss
from srft.circuit.parts._packages import RESONANCE_MARGIN, Package
from srft.circuit.parts._preferred import preferred_values
from srft.request._bands import Band
from srft.request._points import Points
from srft.request.options._options import ANY_VALUE
from srft.request.options._rules import Rules
from srft.scattering._frequency import angular

_WORDS = {"L": "inductor", "C": "capacitor"}
_NOTCH_SHIFT = 0.02
_REACH = 200  # preferred values are stocked from this much under the impedance level to this much over it


class Stock:
    """Each kind's parts in rising order of their effective value at the middle of the bands."""

    def __init__(self, rules: Rules, points: Points, *, passive: bool, reach: Band | None = None) -> None:
        """The parts must be known at the points and at the notches. `passive` takes negative loss for none.

        Over the rest of an amplifier's `reach`, their fitted models stand in.
        """
        needed, scale = [points.frequency.min(), points.frequency.max(), *rules.notches], points.scale
        low, high, self._top = min(needed), max(needed), points.passing.frequency.max()
        self._is_passive, self._rules, self._middle = passive, rules, np.array([scale.frequency]).clip(low, high)
        self._bottom = points.passing.frequency.min()
        self._altered: set[str] = set()
        self._effective_values: dict[str, float] = {}
        self.notes: list[str] = list(rules.parts.notes) if rules.parts else []
        self._shelves: dict[str, list[Part]] = {}
        for kind in _WORDS:
            shelf = self._vendors(kind, low, high) or self._preferred(kind, scale)
            shelf = [extended(part, reach.low, reach.high) for part in shelf] if reach else shelf
            self._shelves[kind] = sorted(shelf, key=self._effective)
        self._values = {kind: [self._effective(part) for part in shelf] for kind, shelf in self._shelves.items()}
        self._mounted: dict[tuple[str, str, Bounds], list[Part]] = {}

    def continuous(self, rules: Rules) -> Rules:
        """For a search over all values that comes near to what a vendor's parts can do."""
        for kind, shelf in self._shelves.items():
            values = [value for value in self._values[kind] if value > 0]
            if isinstance(shelf[0], VendorPart) and values:
                rules = replace(rules, **self._typical_losses(kind, rules.package))
            if values and (rules.package or isinstance(shelf[0], VendorPart)):
                rules = replace(rules, **{"inductance" if kind == "L" else "capacitance": (values[0], values[-1])})  # type: ignore[arg-type]
        return rules

    @property
    def is_dense(self) -> bool:
        """Whether every value that a search over all values can choose has a part close by."""
        return bool(self._rules.package and not self._rules.parts and self._rules.values in (None, "RF", "E96", "E192"))

    def near(self, element: Element, steps: int, within: Bounds | None = None) -> Sequence[Element]:
        """What can stand in an element's place, up to so many steps to either side; the nearest comes first."""
        if isinstance(element, Composite):
            return self._near_composite(element, steps)
        if isinstance(element, Switched):  # in the state that it is in
            if not isinstance(own := element.positions[element.state], Part):
                return [element]
            parts = self._near_part(own, steps, element.within or ANY_VALUE)
            return [element.with_position(element.state, replace(part, pad=0.0)) for part in parts]
        if isinstance(element, Resonator):
            return self._near_resonator(element, steps)
        if not isinstance(element, Part) or isinstance(element, Printed):
            return [element]
        return self._near_part(element, steps, within or ANY_VALUE)

    def between(self, kind: str, connection: str, within: Bounds) -> list[Part]:
        """All with a marked value in that range, in rising order."""
        if (kind, connection, within) in self._mounted:
            return self._mounted[kind, connection, within]
        low, high = within[0] * (1 - 1e-9), within[1] * (1 + 1e-9)
        shelf = self._mounted[kind, connection, within] = [
            # A library's parts have no pads, but those that come from a design keep theirs.
            replace(part, connection=connection, pad=self._rules.losses.pad if self._rules.sets_pads else part.pad)  # type: ignore[arg-type]
            for part in self._shelves.get(kind) or self._resistors
            if low <= part.value <= high
        ]
        return shelf

    @cached_property
    def _resistors(self) -> list[Part]:
        return [Lumped("R", "series", value) for value in preferred_values(self._rules.series_of("R"), "R", 0.1, 1e6)]

    def _near_composite(self, whole: Composite, steps: int) -> list[Element]:
        """A member whose range holds nothing in stock stays as it is."""
        pairs = list(zip_longest(whole.members, whole.within))
        is_free = [not (span and span[0] == span[1]) for _, span in pairs]
        reach = min(steps, 2 if sum(is_free) < 3 else 1)
        each = (
            (free and self.near(own, reach, span)) or [own] for (own, span), free in zip(pairs, is_free, strict=True)
        )
        return [replace(whole, members=members) for members in product(*each)]

    def _near_resonator(self, arm: Resonator, steps: int) -> list[Element]:
        """A notch that was asked for stays as near to its frequency as the values allow."""
        reach = max(steps, 3) if self._rules.notches else steps
        tuning = (self._rules.least_tuning_capacitance, math.inf)
        capacitors = self._near_part(arm.capacitor, reach, tuning) or self._near_part(arm.capacitor, reach)
        arms: list[Any] = [with_parts(arm, pair) for pair in product(self._near_part(arm.inductor, reach), capacitors)]
        if not self._rules.notches:
            return arms
        notch = np.array([min(self._rules.notches, key=lambda notch: abs(math.log(notch / arm.value)))])
        reactances = (np.concatenate(arm_impedances(own, notch, [1.0, 1.0])).imag for own in arms)
        detuning = [abs((coil + capacitor) / (2 * capacitor)) for coil, capacitor in reactances]
        allowed = max(min(detuning), _NOTCH_SHIFT)
        return [own for own, off in zip(arms, detuning, strict=True) if off <= allowed][: (2 * steps + 1) ** 2]

    def _near_part(self, element: Part, steps: int, within: Bounds = ANY_VALUE) -> list[Part]:
        shelf, wanted = self.between(element.kind, element.connection, within), self._effective(element)
        above = bisect_left(shelf, wanted, key=self._effective)
        around = shelf[max(above - steps - 1, 0) : above + steps + 1]
        return sorted(around, key=lambda part: (part != element, abs(self._effective(part) - wanted)))[: 2 * steps + 1]

    def everything(self) -> list[Element]:
        """Every part in every connection that the rules allow."""
        ways = [(kind, connection) for kind in _WORDS for connection in ("series", "shunt")]
        return [part for way in ways if PART_KINDS[way] in self._rules.kinds for part in self.between(*way, ANY_VALUE)]

    def notes_on(self, ladders: Sequence[Ladder]) -> list[str]:
        used = {part.name: part for ladder in ladders for part in parts_of(ladder) if isinstance(part, VendorPart)}
        notes = list(self.notes)
        if altered := sorted(used.keys() & self._altered):
            notes.append(
                f"The data of {', '.join(altered)} show negative loss, which is noise; it was taken as no loss."
            )
        notes += _fixture_notes([used[name] for name in sorted(used)], has_board_pads=self._rules.sets_pads)
        package = self._rules.package
        if package and any(
            one.kind == "L" and one.value == package.inductors.most for one in parts_of(sum(ladders, ()))
        ):
            notes.append(
                f"It uses the largest inductor that is sold in {package.name}; a larger package may do better."
            )
        return notes

    def _effective(self, part: Part) -> float:
        """Negative beyond self-resonance."""
        if not isinstance(part, VendorPart):
            return part.value
        if part.name not in self._effective_values:
            self._effective_values[part.name] = _effective_at(part, self._middle)
        return self._effective_values[part.name]

    def _vendors(self, kind: str, low: float, high: float) -> list[Part]:
        if self._rules.parts is None:
            return []
        least, most = self._rules.range_of(kind)
        own = [part for part in self._rules.parts.parts if part.kind == kind and least <= part.value <= most]
        if short := [part.name for part in own if not covers(part.data.frequency, low, high)]:
            listed = ", ".join(short[:5]) + (f" and {len(short) - 5} more" if len(short) > 5 else "")
            self.notes.append(f"Left out, since their data do not cover {span_text(low, high)}: {listed}.")
        own = [part for part in own if part.name not in short]
        if self._rules.package and kind == "L":
            top, most = np.array([self._top]), 1 / (1 - RESONANCE_MARGIN**-2)  # what an inductor seems to grow by
            own = [
                part
                for part in own
                if 0 < _effective_at(part, top) / apparent_value(part) <= most and self._effective(part) > 0
            ]
        if not own:
            models = (
                f"typical {self._rules.package.name} parts"
                if self._rules.package
                else (f"{self._rules.series_of(kind)} values with only the losses that were given")
            )
            self.notes.append(f"The library has no usable {_WORDS[kind]}, so those are {models}.")
        if self._is_passive:
            self._altered |= {part.name for part in own if part.data.immittance.real.min() < 0}
        return [without_negative_loss(part) if self._is_passive else part for part in own]

    def _preferred(self, kind: str, scale: Scale) -> list[Part]:
        (least, most), package = self._rules.range_of(kind), self._rules.package
        if package and (least, most) == ANY_VALUE:
            _, least, most = package.shelf(kind)
        if package and kind == "C" and most == package.capacitors.most:  # and not what the user asked for
            most = max(2 * least, min(most, package.largest_capacitor(self._bottom)))
        if package and kind == "L" and (most := min(most, package.largest_inductor(self._top))) < least:
            smaller = "a smaller package, or " * (package.name != "0201")
            raise InputError(
                f"Even {engineering(least, 'H')} in the package {package.name} is too near its self-resonance at "
                f"{engineering(self._top, 'Hz')}. Use {smaller}technology='lines'."
            )
        middle, series = PART_KINDS[kind, "series"].value(1.0, scale), self._rules.series_of(kind)
        ends = (least, most) if package and least else np.clip([middle / _REACH, middle * _REACH], least, most)
        if not (values := preferred_values(series, kind, *ends)):
            raise InputError(
                f"No {_WORDS[kind]} of the series {series} fits the range and the frequency. Widen the range."
            )
        return [self._rules.losses.on_part(Lumped("L" if kind == "L" else "C", "series", value)) for value in values]

    def _typical_losses(self, kind: str, package: Package | None) -> dict[str, Any]:
        """As options. The effective values hold the parasitics already, so those of a package go."""
        impedance = np.array([part.impedance(self._middle).item() for part in self._shelves[kind]])
        if package:
            parasitic: dict[str, Any] = {"inductor_capacitance" if kind == "L" else "capacitor_inductance": 0.0}
            package = package._replace(losses=replace(package.losses, **parasitic))
        if kind == "C":
            esr = float(np.clip(np.median(impedance.real), 0, 1))
            return {"capacitor_q": (None, None), "capacitor_esr": esr, "package": package}
        dissipation = max(float(np.median(impedance.real / np.abs(impedance))), 1e-4)
        return {"inductor_q": (1 / dissipation, None), "package": package}


def _fixture_notes(parts: Sequence[VendorPart], *, has_board_pads: bool) -> list[str]:
    """Say what became of the test fixtures that these parts were measured in."""
    notes = []
    deembedded = [part for part in parts if part.data.is_deembedded]
    if deembedded:
        note = f"The vendor's test fixture was taken off the data of {', '.join(part.name for part in deembedded)}."
        if not has_board_pads:
            vendors_pad = max(part.data.fixture_pad for part in deembedded)
            example = f" (the vendor's had {engineering(vendors_pad, 'F', 2)} each)" if vendors_pad else ""
            note += f" The figures count no pads{example}; give the board's own with the option pad or package."
        notes.append(note)
    embedded = [part.name for part in parts if part.data.includes_fixture]
    if embedded:
        notes.append(
            f"The saved data of {', '.join(embedded)} include a test fixture, so a part may act larger than its "
            "value. Give the vendor's files again with the option parts to have it taken off."
        )
    return notes


def _effective_at(part: VendorPart, frequency: Floats) -> float:
    return float((part.data.at(frequency).imag / angular(frequency)).item())
