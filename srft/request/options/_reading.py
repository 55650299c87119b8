"""From the keywords of a call to the rules for a network."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from srft._arrays import whole_number
from srft._errors import InputError
from srft.request.options._checks import check_rules
from srft.request.options._footprint import MOST_ELEMENTS
from srft.request.options._options import read_options
from srft.request.options._rules import Rules
from srft.request.options._tolerance import Tolerance

_DEFAULT_ELEMENTS = 4


def read_rules(elements: int | None, given: Mapping[str, Any], *, may_switch: bool = False) -> Rules:
    """Read the options for a search, and refuse those that contradict each other."""
    rules = unchecked_rules(given)
    if elements is None:
        elements = len(rules.topology) if rules.topology else _DEFAULT_ELEMENTS + 2 * len(rules.notches)
    elements = whole_number(elements, "The number of elements", 1, MOST_ELEMENTS)
    rules = replace(rules, elements=elements, may_switch=may_switch)
    check_rules(rules)
    return rules


def unchecked_rules(given: Mapping[str, Any]) -> Rules:
    """Read each option by itself, and add those that a package implies. That is enough to judge a circuit."""
    options = read_options(given)
    package = options.get("package")
    if package:
        implied = {"tolerance": Tolerance(package.tolerance), "robust": True}
        if "parts" not in options:
            implied |= {"inductance": package.inductors[1:], "capacitance": package.capacitors[1:]}
        options = implied | options
    if "bias_side" in options:
        options["bias"] = True
    return Rules(MOST_ELEMENTS, **options)


def with_feeds(rules: Rules, source: bool, load: bool) -> Rules:
    """For a network whose source, load or both are transistors."""
    if not rules.bias:
        return rules
    if ((rules.transformer or rules.dc == "ground") and load) or (rules.balun, True) in (
        ("source", source),
        ("load", load),
    ):
        raise InputError(
            "A transformer, a balun or dc='ground' at a transistor would short its bias. Drop that option."
        )
    if (
        least := source + load + 1 + (rules.dc == "ground") + 2 * len(rules.notches)
    ) > rules.elements and not rules.topology:
        feeds = "two feeds" if source and load else "a feed"
        raise InputError(f"With {feeds} and a DC block, a network needs at least {least} elements. Allow more.")
    return replace(rules, fed_ends=(source, load))
