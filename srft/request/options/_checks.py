"""Refusals of options that contradict each other."""

from srft._errors import InputError
from srft.circuit.elements._lumped import SERIES_C, SHUNT_L
from srft.request.options._options import OF_THE_COPPER
from srft.request.options._rules import Rules
from srft.request.options._shapes import allows_shape
from srft.request.options._tolerance import board_shares


def check_rules(rules: Rules) -> None:
    """Raise `InputError` for the first pair of options that cannot hold together."""
    _check_consistent(rules)
    _check_technology(rules)


def _check_technology(rules: Rules) -> None:
    of_copper = {name: getattr(rules, name) for name in OF_THE_COPPER}
    of_copper["tolerance of the board"] = rules.tolerance and board_shares(rules.tolerance.limits)
    for name in (name for name, given in of_copper.items() if given and not rules.substrate):
        raise InputError(f"A {name} needs a substrate. Give one, like 'er=3.66,h=0.508mm,tand=0.004'.")
    for_parts: dict[str, object] = {
        "package": rules.package,
        "values": rules.values,
        "parts": rules.parts,
        "tolerance for parts alone": rules.tolerance and not board_shares(rules.tolerance.limits),
    }
    for_parts = ({} if rules.needed is SERIES_C else for_parts) | {"notch": rules.notches or rules.notch.are_free}
    for_lines: dict[str, object] = {
        "line_impedance": rules.line_impedance,
        "commensurate": rules.commensurate,
        "substrate": rules.substrate,
    }
    for name, given in (
        ({} if rules.topology else {"lines": for_parts, "lumped": for_lines}).get(rules.technology, {}).items()
    ):
        if given:
            raise InputError(
                f"The option {name} does not go with the technology {rules.technology!r}. Use 'mixed', or drop it."
                + " A board's tolerance is like etch=25um,er=2%." * name.startswith("tolerance")
            )
    if rules.topology and (rules.notches or rules.notch.are_free):
        raise InputError("A topology has a single part in each place, so no notch. Drop one of the two.")
    if (
        rules.topology
        and rules.technology == "lines"
        and not rules.needed
        and not all(place.is_line for place in rules.places)
    ):
        raise InputError("The topology has parts, which the technology 'lines' has not. Drop the technology.")
    if any(place.length for place in rules.places) and not rules.substrate:
        raise InputError("A line's length needs a substrate. Give one, or the line's delay, like 'line 50ohm 20ps'.")
    if rules.line_impedance and not rules.line_impedance[0]:
        raise InputError("The range of line impedances must start above zero.")
    if 2 * len(rules.notches) + (rules.needed is not None) > rules.elements:
        raise InputError(f"Each notch takes two parts, so {rules.elements} elements are too few. Allow more.")


def _check_consistent(rules: Rules) -> None:
    if rules.differential and rules.balun:
        raise InputError("With differential both ends are balanced, so there is no need of a balun. Drop one.")
    if rules.balun and rules.dc == "path":
        raise InputError("A lattice balun grounds one terminal at DC and blocks it, so it has no dc='path'.")
    if rules.bias and rules.dc == "path":
        raise InputError("With bias, every network blocks DC, so it has no dc='path'. Drop one of the two.")
    if rules.differential and rules.transformer:
        raise InputError("A symmetric network takes no ideal transformer. Drop one of the two.")
    if (rules.max_voltage or rules.max_current) and not rules.power:
        raise InputError("A limit on voltage or current needs the power, like power='100W'.")
    if rules.robust and rules.tolerance is None:
        raise InputError("A robust design needs a tolerance to be robust against, like tolerance='5%'.")
    if (rules.response, rules.dc) in {("lowpass", "block"), ("lowpass", "ground"), ("highpass", "path")}:
        raise InputError(
            f"No {rules.response} ladder gives dc={rules.dc!r}: a lowpass one passes DC and a highpass one "
            "does not. Drop one of the two."
        )
    if rules.dc == "path" and rules.transformer:
        raise InputError("A transformer passes no DC. Drop either the transformer or dc='path'.")
    if rules.topology is None:
        return
    if len(rules.topology) > rules.elements:
        raise InputError(f"The topology has {len(rules.topology)} parts, but elements is {rules.elements}.")
    if not rules.may_switch and any(place.is_switched for place in rules.places):
        raise InputError("The topology has a switched place, which needs states. Use tunable for that.")
    if not rules.bias and any(place.kind == "feed" for place in rules.places):
        raise InputError("The topology has a feed, which needs bias=True (--bias).")
    is_named = not rules.bias and all(place.kind in ("L", "C") for place in rules.places)
    for_dc = (SERIES_C, SHUNT_L) if rules.bias else ()
    if not set(rules.named_parts) <= {*rules.kinds, *for_dc} or (
        is_named and not allows_shape(rules, rules.named_parts)
    ):
        raise InputError("The topology contradicts the response or the dc option. Drop that option.")
