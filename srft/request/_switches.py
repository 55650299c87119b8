"""How many parts of a tunable network may change from state to state, and by what hardware."""

import re
from typing import Any, NamedTuple

from srft._arrays import whole_number
from srft._errors import InputError
from srft.circuit.elements._switched import Switch, TunableCapacitor
from srft.io._quantities import parse_number, parse_quantity, parse_span

_MOST_ON_RESISTANCE = 1e3
_MOST_OFF_CAPACITANCE = 1e-9
_MOST_CAPACITOR_STEPS = 65536


class Switching(NamedTuple):
    """The switch and the tunable capacitor that may be used, and in how many places."""

    count: Any = 0  # the most switched parts, as a whole number; None until it is known
    switch: Switch | None = None  # None where only tunable capacitors may be used
    capacitor: TunableCapacitor | None = None

    @classmethod
    def read(cls, count: int | None, switch: str | None, capacitor: str | None) -> "Switching":
        """Read the arguments `switched`, `switch` and `tunable_capacitor`. Without hardware, the switch is ideal."""
        if switch is None and capacitor is None:
            return cls(count, Switch())
        return cls(
            count,
            switch=None if switch is None else _read_switch(switch),
            capacitor=None if capacitor is None else _read_capacitor(capacitor),
        )


def _read_switch(text: str) -> Switch:
    """Read an on-resistance, an off-capacitance or both, in any order, like 1.5ohm,0.15pF."""
    resistance = capacitance = None
    for term in str(text).split(","):
        value = re.sub(r"(?i)^\s*(ron|coff)\s*=", "", term).strip()  # the unit tells which it is
        is_capacitance = value[-1:].lower() in ("f", "p")
        if is_capacitance and capacitance is None:
            capacitance = parse_quantity(value, "F", "the switch's off-capacitance", most=_MOST_OFF_CAPACITANCE)
        elif not is_capacitance and resistance is None:
            resistance = parse_quantity(value, "Ω", "the switch's on-resistance", most=_MOST_ON_RESISTANCE)
        else:
            raise InputError(
                f"Cannot read the switch {text!r}; give its on-resistance and off-capacitance, like 1.5ohm,0.15pF."
            )
    return Switch(resistance or 0.0, capacitance or 0.0)


def _read_capacitor(text: str) -> TunableCapacitor:
    """Read a range of capacitance, which the number of steps and the Q may follow: 0.7-4.6pF,steps=32,q=40."""
    span, *terms = str(text).split(",")
    low, high = parse_span(span, "F", "the tunable capacitor's range")
    settings = {}
    for term in terms:
        name, _, value = term.partition("=")
        settings[name.strip().lower()] = value

    has_bad_names = len(settings) < len(terms) or not settings.keys() <= {"steps", "q"}  # repeated, or unknown
    has_bad_steps = "steps" in settings and not settings["steps"].strip().isdigit()
    if not 0 < low < high or has_bad_names or has_bad_steps:
        raise InputError(f"Cannot read the tunable capacitor {text!r}; write it like 0.7-4.6pF,steps=32,q=40.")

    steps = q = None
    if "steps" in settings:
        steps = whole_number(int(settings["steps"]), "The tunable capacitor's steps", 2, _MOST_CAPACITOR_STEPS)
    if "q" in settings:
        q = parse_number(settings["q"], "Its Q", 1, 1e6)
    return TunableCapacitor((low, high), steps, q)
