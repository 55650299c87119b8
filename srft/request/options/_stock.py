"""The parts that may be bought for one problem: preferred values, a vendor's models, or both.

A shelf is all the inductors, or all the capacitors. It is in rising order of effective value, which is the value that a
part acts with at the middle of the bands, its parasitics included.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product, zip_longest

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
from srft.circuit.parts._packages import RESONANCE_MARGIN
from srft.circuit.parts._preferred import E24_THEN_E12, preferred_values
from srft.request._bands import Band
from srft.request._points import Points
from srft.request.options._options import ANY_VALUE
from srft.request.options._rules import Rules
from srft.scattering._frequency import angular

_KIND_NAMES = {"L": "inductor", "C": "capacitor"}
_DENSE_SERIES = (None, "RF", "E96", "E192")  # None stands for the package's own
_COARSE_SERIES = ("E12", E24_THEN_E12)  # of those that are a package's own
_REACTANCE_SPAN = 200  # preferred values are stocked from this factor under the impedance level to this factor over it
_RESISTOR_OHMS = (0.1, 1e6)
_NOTCH_SHIFT = 0.02  # the share of its frequency by which rounding may always move a notch that was asked for
_LEAST_STEPS_FOR_A_NOTCH = 3
_MOST_NAMES_IN_A_NOTE = 5
_MOST_TYPICAL_ESR = 1.0
_LEAST_DISSIPATION_FACTOR = 1e-4


class Stock:
    """The inductors, capacitors and resistors that the rules allow, and the choices near any value."""

    def __init__(self, rules: Rules, points: Points, *, passive: bool, reach: Band | None = None) -> None:
        """Fill the shelves with the parts whose data cover the points and the notches.

        `passive` takes negative loss in a vendor's data for none. `reach` is the wider band in which an amplifier's
        stability is judged; beyond their data, the parts' fitted models stand in there.
        """
        self._rules = rules
        self._is_passive = passive
        needed_frequencies = [points.frequency.min(), points.frequency.max(), *rules.notches]
        low, high = min(needed_frequencies), max(needed_frequencies)
        self._middle_frequency = np.array([points.scale.frequency]).clip(low, high)
        self._lowest_passing = points.passing.frequency.min()
        self._highest_passing = points.passing.frequency.max()

        self.notes: list[str] = list(rules.parts.notes) if rules.parts else []
        self._made_passive: set[str] = set()  # the names of the parts whose negative loss was taken out
        self._effective_by_name: dict[str, float] = {}
        self._mounted: dict[tuple[str, str, Bounds], list[Part]] = {}
        self._shelves: dict[str, list[Part]] = {}
        for kind in _KIND_NAMES:
            shelf = self._vendor_parts(kind, low, high) or self._preferred_parts(kind, points.scale)
            if reach:
                shelf = [extended(part, reach.low, reach.high) for part in shelf]
            self._shelves[kind] = sorted(shelf, key=self._effective_value)

    def continuous(self, rules: Rules) -> Rules:
        """Give rules the ranges and the typical losses of the stock, for a search over all values that is near it."""
        for kind, shelf in self._shelves.items():
            values = [value for value in map(self._effective_value, shelf) if value > 0]
            if not values:
                continue
            is_from_vendor = isinstance(shelf[0], VendorPart)
            if is_from_vendor:
                rules = self._with_typical_losses(rules, kind)
            if is_from_vendor or rules.package:
                rules = with_range(rules, kind, (values[0], values[-1]))
        return rules

    @property
    def is_dense(self) -> bool:
        """Whether every value that a search over all values can choose has a part close by."""
        if self._rules.series_of("L") in _COARSE_SERIES:
            return False
        return bool(self._rules.package and not self._rules.parts and self._rules.values in _DENSE_SERIES)

    def near(self, element: Element, steps: int, within: Bounds | None = None) -> Sequence[Element]:
        """List what can stand in an element's place, up to so many values to either side; the nearest comes first.

        `within` is a range for the value of a single part. What is not bought, such as a line, has only itself.
        """
        if isinstance(element, Composite):
            return self._near_composite(element, steps)
        if isinstance(element, Switched):
            return self._near_switched(element, steps)
        if isinstance(element, Resonator):
            return self._near_resonator(element, steps)
        if not isinstance(element, Part) or isinstance(element, Printed):
            return [element]
        return self._near_part(element, steps, within or ANY_VALUE)

    def between(self, kind: str, connection: str, within: Bounds) -> list[Part]:
        """List the parts of a kind (L, C or R) with a marked value in a range, mounted in series or in shunt."""
        key = kind, connection, within
        if key not in self._mounted:
            low = within[0] * (1 - 1e-9)
            high = within[1] * (1 + 1e-9)
            shelf = self._shelves.get(kind) or self._resistors
            self._mounted[key] = [self._mount(part, connection) for part in shelf if low <= part.value <= high]
        return self._mounted[key]

    def everything(self) -> list[Element]:
        """List every inductor and capacitor in every connection that the rules allow."""
        parts: list[Element] = []
        for kind, connection in product(_KIND_NAMES, ("series", "shunt")):
            if PART_KINDS[kind, connection] in self._rules.kinds:
                parts += self.between(kind, connection, ANY_VALUE)
        return parts

    def notes_on(self, ladders: Sequence[Ladder]) -> list[str]:
        """Say what the user should know of the stock, and of the parts of it that these ladders use."""
        parts = [part for ladder in ladders for part in parts_of(ladder)]
        vendor_parts = {part.name: part for part in parts if isinstance(part, VendorPart)}
        notes = list(self.notes)
        made_passive = sorted(vendor_parts.keys() & self._made_passive)
        if made_passive:
            notes.append(
                f"The data of {', '.join(made_passive)} show negative loss, which is noise; it was taken as no loss."
            )
        by_name = [vendor_parts[name] for name in sorted(vendor_parts)]
        notes += _fixture_notes(by_name, has_board_pads=self._rules.sets_pads)
        package = self._rules.package
        if package and any(part.kind == "L" and part.value == package.inductors.most for part in parts):
            notes.append(
                f"It uses the largest inductor that is sold in {package.name}; a larger package may do better."
            )
        return notes

    def _mount(self, part: Part, connection: str) -> Part:
        # A library's parts have no pads, but those that come from a design keep theirs.
        pad = self._rules.losses.board.pad if self._rules.sets_pads else part.pad
        if connection == "series":
            return replace(part, connection="series", pad=pad, via=0.0, track=0.0)
        return replace(part, connection="shunt", pad=pad, via=self._rules.board.via, track=0.0)

    @cached_property
    def _resistors(self) -> list[Part]:
        values = preferred_values(self._rules.series_of("R"), "R", *_RESISTOR_OHMS)
        return [Lumped("R", "series", value) for value in values]

    def _near_part(self, part: Part, steps: int, within: Bounds = ANY_VALUE) -> list[Part]:
        """List the 2 steps + 1 parts that are nearest in effective value, each behind the part's track.

        If the part is in stock, it comes first.
        """
        shelf = self.between(part.kind, part.connection, within)
        wanted = self._effective_value(part)
        above = bisect_left(shelf, wanted, key=self._effective_value)
        around = shelf[max(above - steps - 1, 0) : above + steps + 1]
        if part.track:
            around = [replace(other, track=part.track) for other in around]
        around.sort(key=lambda other: (other != part, abs(self._effective_value(other) - wanted)))
        return around[: 2 * steps + 1]

    def _near_switched(self, switched: Switched, steps: int) -> list[Element]:
        """Vary the part of the state that a switched element is in."""
        part_in_use = switched.positions[switched.state]
        if not isinstance(part_in_use, Part):  # an open or a short
            return [switched]
        parts = self._near_part(part_in_use, steps, switched.within or ANY_VALUE)
        return [switched.with_position(switched.state, replace(part, pad=0.0, via=0.0)) for part in parts]

    def _near_composite(self, composite: Composite, steps: int) -> list[Element]:
        """Combine the choices for each member. One whose range is one value, or has nothing in stock, stays."""
        members_and_ranges = list(zip_longest(composite.members, composite.within))
        free_count = sum(not _is_single_value(within) for _, within in members_and_ranges)
        steps = steps_in_combination(steps, free_count)
        choices_by_member = []
        for member, within in members_and_ranges:
            choices = [] if _is_single_value(within) else self.near(member, steps, within)
            choices_by_member.append(choices or [member])
        return [replace(composite, members=members) for members in product(*choices_by_member)]

    def _near_resonator(self, resonator: Resonator, steps: int) -> list[Element]:
        """Combine nearby inductors and capacitors. A notch that was asked for stays as near as the values allow."""
        notches = self._rules.notches
        part_steps = max(steps, _LEAST_STEPS_FOR_A_NOTCH) if notches else steps
        inductors = self._near_part(resonator.inductor, part_steps)
        capacitors = self._near_part(resonator.capacitor, part_steps, (self._rules.least_tuning_capacitance, math.inf))
        if not capacitors:
            capacitors = self._near_part(resonator.capacitor, part_steps)
        choices = [with_parts(resonator, pair) for pair in product(inductors, capacitors)]
        if not notches:
            return choices

        its_notch = min(notches, key=lambda notch: abs(math.log(notch / resonator.value)))
        detunings = [_detuning(choice, its_notch) for choice in choices]
        most_detuning = max(min(detunings), _NOTCH_SHIFT)
        in_tune = [choice for choice, detuning in zip(choices, detunings, strict=True) if detuning <= most_detuning]
        return in_tune[: (2 * steps + 1) ** 2]

    def _effective_value(self, part: Part) -> float:
        """Return the value that a part acts with at the middle of the bands; negative beyond its self-resonance."""
        if not isinstance(part, VendorPart):
            return part.value
        if part.name not in self._effective_by_name:
            self._effective_by_name[part.name] = _effective_value_at(part, self._middle_frequency)
        return self._effective_by_name[part.name]

    def _vendor_parts(self, kind: str, low: float, high: float) -> list[Part]:
        """List the library's parts of a kind that are usable between two frequencies, and note what is left out."""
        if self._rules.parts is None:
            return []
        least, most = self._rules.range_of(kind)
        parts = [part for part in self._rules.parts.parts if part.kind == kind and least <= part.value <= most]
        uncovered = [part.name for part in parts if not covers(part.data.frequency, low, high)]
        if uncovered:
            self.notes.append(f"Left out, since their data do not cover {span_text(low, high)}: {_listed(uncovered)}.")
        parts = [part for part in parts if part.name not in uncovered]
        if self._rules.package and kind == "L":
            parts = [part for part in parts if self._is_well_under_resonance(part)]
        if not parts:
            self.notes.append(_note_on_missing_kind(kind, self._rules))
        if not self._is_passive:
            return list(parts)
        self._made_passive |= {part.name for part in parts if part.data.immittance.real.min() < 0}
        return [without_negative_loss(part) for part in parts]

    def _is_well_under_resonance(self, inductor: VendorPart) -> bool:
        """Tell whether an inductor's self-resonance is at least RESONANCE_MARGIN times the top of the bands.

        Towards its resonance at f0, an inductor seems to grow by 1 / (1 - (f / f0)²).
        """
        growth = _effective_value_at(inductor, np.array([self._highest_passing])) / apparent_value(inductor)
        most_growth = 1 / (1 - RESONANCE_MARGIN**-2)
        return 0 < growth <= most_growth and self._effective_value(inductor) > 0

    def _preferred_parts(self, kind: str, scale: Scale) -> list[Part]:
        """List the parts of a kind with preferred values, and with the losses that the rules give them."""
        least, most = self._usable_range(kind)
        if not (self._rules.package and least):
            at_impedance_level = PART_KINDS[kind, "series"].value(1.0, scale)
            useful = [at_impedance_level / _REACTANCE_SPAN, at_impedance_level * _REACTANCE_SPAN]
            least, most = np.clip(useful, least, most)
        series = self._rules.series_of(kind)
        values = preferred_values(series, kind, least, most)
        if not values:
            raise InputError(
                f"No {_KIND_NAMES[kind]} of the series {series} fits the range and the frequency. Widen the range."
            )
        return [self._rules.losses.on_part(Lumped("L" if kind == "L" else "C", "series", value)) for value in values]

    def _usable_range(self, kind: str) -> Bounds:
        """Return the range of values that the rules allow, and that their package has and can use in the bands."""
        least, most = self._rules.range_of(kind)
        package = self._rules.package
        if not package:
            return least, most
        if (least, most) == ANY_VALUE:
            _, least, most = package.shelf(kind)
        if kind == "C":
            if most == package.capacitors.most:  # and not what the user asked for
                most = max(2 * least, min(most, package.largest_capacitor(self._lowest_passing)))
            return least, most

        most = min(most, package.largest_inductor(self._highest_passing))
        if most < least:
            remedy = "technology='lines'" if package.name == "0201" else "a smaller package, or technology='lines'"
            raise InputError(
                f"Even {engineering(least, 'H')} in the package {package.name} is too near its self-resonance at "
                f"{engineering(self._highest_passing, 'Hz')}. Use {remedy}."
            )
        return least, most

    def _with_typical_losses(self, rules: Rules, kind: str) -> Rules:
        """Give rules the median loss of a shelf of vendor's parts.

        The effective values hold the parasitics already, so those of the rules' package go.
        """
        impedances = np.array([part.impedance(self._middle_frequency).item() for part in self._shelves[kind]])
        package = rules.package
        if kind == "C":
            if package:
                package = package._replace(losses=replace(package.losses, capacitor_inductance=0.0))
            esr = float(np.clip(np.median(impedances.real), 0, _MOST_TYPICAL_ESR))
            return replace(rules, capacitor_q=(None, None), capacitor_esr=esr, package=package)
        if package:
            losses = replace(package.losses, inductor_capacitance=0.0, winding_capacitance=0.0)
            package = package._replace(losses=losses)
        dissipation_factor = max(float(np.median(impedances.real / np.abs(impedances))), _LEAST_DISSIPATION_FACTOR)
        return replace(rules, inductor_q=(1 / dissipation_factor, None), package=package)


def steps_in_combination(steps: int, part_count: int) -> int:
    """Limit the steps to either side for the parts of one element, so that their combinations stay few."""
    return min(steps, 2 if part_count < 3 else 1)


def with_range(rules: Rules, kind: str, values: Bounds) -> Rules:
    """Return rules with another range for the inductors (L) or the capacitors (C)."""
    if kind == "L":
        return replace(rules, inductance=values)
    return replace(rules, capacitance=values)


def _is_single_value(within: Bounds | None) -> bool:
    return within is not None and within[0] == within[1]


def _detuning(resonator: Element, frequency: float) -> float:
    """Estimate the share of a frequency by which a resonator misses it: |X_L + X_C| / |2 X_C|."""
    assert isinstance(resonator, Resonator)
    impedances = arm_impedances(resonator, np.array([frequency]), [1.0, 1.0])
    inductor_reactance, capacitor_reactance = np.concatenate(impedances).imag
    return float(abs((inductor_reactance + capacitor_reactance) / (2 * capacitor_reactance)))


def _effective_value_at(part: VendorPart, frequency: Floats) -> float:
    """Return an inductor's reactance, or a capacitor's susceptance, over the angular frequency."""
    return float((part.data.at(frequency).imag / angular(frequency)).item())


def _listed(names: Sequence[str]) -> str:
    """Join the first few names, and count the others."""
    text = ", ".join(names[:_MOST_NAMES_IN_A_NOTE])
    if len(names) > _MOST_NAMES_IN_A_NOTE:
        text += f" and {len(names) - _MOST_NAMES_IN_A_NOTE} more"
    return text


def _note_on_missing_kind(kind: str, rules: Rules) -> str:
    """Say what stands in for a kind of part that the library lacks."""
    if rules.package:
        stand_ins = f"typical {rules.package.name} parts"
    else:
        stand_ins = f"{rules.series_of(kind)} values with only the losses that were given"
    return f"The library has no usable {_KIND_NAMES[kind]}, so those are {stand_ins}."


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
