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
    """Read the options for a search, and refuse those that contradict each other.

    `elements` is the most parts and lines in the network. If it is None, the topology or the default decides.
    """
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
    if "inductors" in options and not package:
        raise InputError("The option inductors chooses among the parts of a package. Give one, like package='0402'.")
    if package:
        implied = {"tolerance": Tolerance(package.tolerance), "robust": True}
        if "parts" not in options:
            # A package's shelf holds the name of a series, and then the least and the most value that is sold.
            implied |= {"inductance": package.inductors[1:], "capacitance": package.capacitors[1:]}
        options = implied | options
    if "bias_side" in options:
        options["bias"] = True
    return Rules(MOST_ELEMENTS, **options)


def with_feeds(rules: Rules, source: bool, load: bool) -> Rules:
    """Ask for a bias feed at each end that is a transistor, if the rules ask for bias at all.

    `source` and `load` say which ends are transistors. Options that would short a feed are refused, and so is a number
    of elements that leaves no room for the feeds.
    """
    if not rules.bias:
        return rules
    shorts_source = rules.balun == "source"
    shorts_load = rules.balun == "load" or rules.transformer or rules.dc == "ground"
    if (source and shorts_source) or (load and shorts_load):
        raise InputError(
            "A transformer, a balun or dc='ground' at a transistor would short its bias. Drop that option."
        )

    feed_count = source + load
    parts_for_dc = 2 if rules.dc == "ground" else 1  # the DC block, and what grounds the load behind it
    least_elements = feed_count + parts_for_dc + 2 * len(rules.notches)
    if least_elements > rules.elements and not rules.topology:
        feeds = "two feeds" if feed_count == 2 else "a feed"
        raise InputError(
            f"With {feeds} and a DC block, a network needs at least {least_elements} elements. Allow more."
        )
    return replace(rules, fed_ends=(source, load))
