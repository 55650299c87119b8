"""What a network may be made of."""

import difflib
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypedDict

from srft._arrays import one_of, positive_number, whole_number
from srft._errors import InputError
from srft.circuit._arms import PARTS, SERIES_C, SHUNT_C, SHUNT_L, blocks_dc, code_of, is_inductor
from srft.circuit._elements import Element, Lumped, Part
from srft.circuit._ladder import Ladder
from srft.circuit._losses import Losses
from srft.circuit._preferred import SERIES
from srft.design._tolerance import Tolerance, as_tolerance
from srft.io._files import PathLike
from srft.io._library import Library, read_parts
from srft.io._quantities import parse_q, parse_quantity, parse_span

MOST_ELEMENTS = 12
DEFAULT_ELEMENTS = 4
_ANY_VALUE = (0.0, math.inf)


class Options(TypedDict, total=False):
    """The keyword arguments that say what a network may be made of."""

    inductor_q: float | str | None
    capacitor_q: float | str | None
    capacitor_esr: float | None
    inductance: str | tuple[float, float] | None
    capacitance: str | tuple[float, float] | None
    response: Literal["lowpass", "highpass"] | None
    dc: Literal["block", "path", "ground"] | None
    topology: str | Sequence[str] | None
    transformer: bool
    values: Literal["E6", "E12", "E24", "E48", "E96", "E192", "RF"] | None
    parts: PathLike | Library | None
    pad: str | float | None
    tolerance: str | Tolerance | None
    robust: bool


@dataclass(frozen=True)
class Rules:
    """`Options`, read and checked."""

    elements: int
    losses: Losses = field(default_factory=Losses)
    inductance: tuple[float, float] = _ANY_VALUE
    capacitance: tuple[float, float] = _ANY_VALUE
    response: str | None = None
    dc: str | None = None
    topology: tuple[int, ...] | None = None
    transformer: bool = False
    values: str | None = None
    library: Library | None = None
    tolerance: Tolerance | None = None
    robust: bool = False

    @classmethod
    def read(cls, elements: int | None, options: Options) -> "Rules":
        for name in options.keys() - Options.__annotations__.keys():
            near = difflib.get_close_matches(name, Options.__annotations__, 1)
            raise InputError(f"There is no option {name!r}." + (f" Did you mean {near[0]!r}?" if near else ""))
        one_of(options.get("response"), "response", ("lowpass", "highpass", None))
        one_of(options.get("dc"), "dc", ("block", "path", "ground", None))
        for name in ("transformer", "robust"):
            one_of(options.get(name, False), name, (True, False))
        values, parts = options.get("values"), options.get("parts")
        one_of(series := values and str(values).upper(), "values", (*SERIES, None))
        topology = _topology(options.get("topology"))
        if elements is None:
            elements = len(topology) if topology else DEFAULT_ELEMENTS
        inductance, capacitance = options.get("inductance"), options.get("capacitance")
        rules = cls(
            whole_number(elements, "The number of elements", 1, MOST_ELEMENTS),
            _losses(options),
            _ANY_VALUE if inductance is None else parse_span(inductance, "H", "the inductance range"),
            _ANY_VALUE if capacitance is None else parse_span(capacitance, "F", "the capacitance range"),
            options.get("response"),
            options.get("dc"),
            topology,
            options.get("transformer", False),
            series,
            parts if parts is None or isinstance(parts, Library) else read_parts(parts),
            as_tolerance(options.get("tolerance")),
            options.get("robust", False),
        )
        rules._check_consistent()
        return rules

    @property
    def codes(self) -> tuple[int, ...]:
        """The parts that may be used."""
        if self.response == "lowpass" or self.dc == "path":
            return tuple(code for code in PARTS if not blocks_dc(code))
        return tuple(code for code in PARTS if blocks_dc(code) or self.response != "highpass")

    @property
    def is_discrete(self) -> bool:
        return self.values is not None or self.library is not None

    @property
    def needed(self) -> int | None:
        """The part that must be there for the sake of DC."""
        return {"block": SERIES_C, "ground": SHUNT_L}.get(self.dc or "")

    @property
    def blocks_dc(self) -> bool:
        return self.needed is not None or self.response == "highpass" or any(map(blocks_dc, self.topology or ()))

    @property
    def has_ranges(self) -> bool:
        return self.inductance != _ANY_VALUE or self.capacitance != _ANY_VALUE

    @property
    def twins(self) -> frozenset[int]:
        """Parts of which two in one arm beat one: they share an ESR, or reach beyond the range."""
        ranged = {code for code in PARTS if self.range_of(code) != _ANY_VALUE}
        return frozenset(ranged | {SHUNT_C} if self.losses.capacitor_esr else ranged)

    def range_of(self, code: int) -> tuple[float, float]:
        return self.inductance if is_inductor(code) else self.capacitance

    def finished(self, ladder: Ladder) -> Ladder:
        """The ladder with its losses, and with no value outside its range by a rounding error."""
        return self.losses.on_ladder(Ladder(map(self._within_range, ladder)))

    def _within_range(self, element: Element) -> Element:
        if not isinstance(element, Lumped) or element.kind == "R":
            return element
        low, high = self.inductance if element.kind == "L" else self.capacitance
        return replace(element, value=min(max(element.value, low), high))

    def allows(self, codes: Sequence[int]) -> bool:
        """Whether a ladder of permitted parts does at DC what is asked."""
        if self.dc == "block":
            return SERIES_C in codes
        if self.dc == "ground":
            return next((code for code in reversed(codes) if blocks_dc(code)), None) == SHUNT_L
        return True

    def allows_ladder(self, ladder: Iterable[object]) -> bool:
        return self.allows(
            [code_of(part.kind, part.connection) for part in ladder if isinstance(part, Part) and part.kind != "R"]
        )

    def _check_consistent(self) -> None:
        if self.robust and self.tolerance is None:
            raise InputError("A robust design needs a tolerance to be robust against, like tolerance='5%'.")
        if (self.response, self.dc) in {("lowpass", "block"), ("lowpass", "ground"), ("highpass", "path")}:
            raise InputError(
                f"No {self.response} ladder gives dc={self.dc!r}: a lowpass one passes DC and a highpass one "
                "does not. Drop one of the two."
            )
        if self.dc == "path" and self.transformer:
            raise InputError("A transformer passes no DC. Drop either the transformer or dc='path'.")
        if self.topology is None:
            return
        if len(self.topology) > self.elements:
            raise InputError(f"The topology has {len(self.topology)} parts, but elements is {self.elements}.")
        if not (set(self.topology) <= set(self.codes) and self.allows(self.topology)):
            raise InputError("The topology contradicts the response or the dc option. Drop that option.")


def _losses(options: Options) -> Losses:
    esr = options.get("capacitor_esr")
    return Losses(
        *parse_q(options.get("inductor_q"), "the inductor Q"),
        *parse_q(options.get("capacitor_q"), "the capacitor Q"),
        0.0 if esr is None else positive_number(esr, "The capacitor ESR in ohms", or_zero=True),
        parse_quantity(options.get("pad") or 0.0, "F", "the pad capacitance"),
    )


def _topology(given: str | Sequence[str] | None) -> tuple[int, ...] | None:
    if given is None:
        return None
    codes = []
    for part in given if isinstance(given, list | tuple) else str(given).split(","):
        if not (found := re.fullmatch(r"\s*(series|shunt)[\s_-]*([LC])\s*", str(part), re.I)):
            raise InputError(
                f"Cannot read {part!r} in the topology; list the parts from source to load, like 'series L, shunt C'."
            )
        codes.append(code_of(found[2].upper(), found[1].lower()))
    if not 1 <= len(codes) <= MOST_ELEMENTS:
        raise InputError(f"The topology must have 1 to {MOST_ELEMENTS} parts, not {len(codes)}.")
    return tuple(codes)
