"""Refusals of options that contradict each other."""

from srft._errors import InputError
from srft.circuit.elements._lumped import SERIES_C, SHUNT_L
from srft.request.options._options import OF_THE_COPPER
from srft.request.options._rules import Rules
from srft.request.options._shapes import allows_shape
from srft.request.options._tolerance import board_tolerances

_IMPOSSIBLE_RESPONSE_AND_DC = {("lowpass", "block"), ("lowpass", "ground"), ("highpass", "path")}


def check_rules(rules: Rules) -> None:
    """Raise `InputError` for the first pair of options that cannot hold together."""
    _check_ends(rules)
    _check_prerequisites(rules)
    _check_dc(rules)
    _check_topology_can_be_filled(rules)
    _check_topology_suits_dc(rules)
    _check_copper_has_substrate(rules)
    _check_options_suit_technology(rules)
    _check_topology_suits_technology(rules)
    _check_line_impedance(rules)
    _check_room_for_notches(rules)


def _check_ends(rules: Rules) -> None:
    """Refuse what cannot go with a balanced end, or with an end that gets a bias."""
    if rules.differential and rules.balun:
        raise InputError("With differential both ends are balanced, so there is no need of a balun. Drop one.")
    if rules.balun and rules.dc == "path":
        raise InputError("A lattice balun grounds one terminal at DC and blocks it, so it has no dc='path'.")
    if rules.bias and rules.dc == "path":
        raise InputError("With bias, every network blocks DC, so it has no dc='path'. Drop one of the two.")
    if rules.differential and rules.transformer:
        raise InputError("A symmetric network takes no ideal transformer. Drop one of the two.")


def _check_prerequisites(rules: Rules) -> None:
    """Refuse an option that means nothing without another."""
    if (rules.max_voltage or rules.max_current) and not rules.power:
        raise InputError("A limit on voltage or current needs the power, like power='100W'.")
    if rules.robust and rules.tolerance is None:
        raise InputError("A robust design needs a tolerance to be robust against, like tolerance='5%'.")


def _check_dc(rules: Rules) -> None:
    """Refuse a behaviour at DC that the response or a transformer rules out."""
    if (rules.response, rules.dc) in _IMPOSSIBLE_RESPONSE_AND_DC:
        raise InputError(
            f"No {rules.response} ladder gives dc={rules.dc!r}: a lowpass one passes DC and a highpass one "
            "does not. Drop one of the two."
        )
    if rules.dc == "path" and rules.transformer:
        raise InputError("A transformer passes no DC. Drop either the transformer or dc='path'.")


def _check_topology_can_be_filled(rules: Rules) -> None:
    """Refuse a topology with too many places, or with a switch or a bias feed that this design cannot have."""
    if len(rules.places) > rules.elements:
        raise InputError(f"The topology has {len(rules.places)} parts, but elements is {rules.elements}.")
    if not rules.may_switch and any(place.is_switched for place in rules.places):
        raise InputError("The topology has a switched place, which needs states. Use tunable for that.")
    if not rules.bias and any(place.kind == "feed" for place in rules.places):
        raise InputError("The topology has a feed, which needs bias=True (--bias).")


def _check_topology_suits_dc(rules: Rules) -> None:
    """Refuse a topology whose inductors and capacitors contradict the response, or what is asked at DC."""
    if rules.topology is None:
        return
    contradiction = "The topology contradicts the response or the dc option. Drop that option."
    allowed_kinds = set(rules.kinds)
    if rules.bias:
        allowed_kinds |= {SERIES_C, SHUNT_L}  # the DC block and the choke, whatever the response
    if not set(rules.named_parts) <= allowed_kinds:
        raise InputError(contradiction)
    # The order of the parts can be judged only if the search has no kind of part left to choose.
    names_every_part = not rules.bias and all(place.kind in ("L", "C") for place in rules.places)
    if names_every_part and not allows_shape(rules, rules.named_parts):
        raise InputError(contradiction)


def _check_copper_has_substrate(rules: Rules) -> None:
    """Refuse the options for the layout of microstrip if there is no substrate."""
    if rules.substrate:
        return
    given = [name for name in OF_THE_COPPER if getattr(rules, name)]
    if _has_board_tolerance(rules):
        given.append("tolerance of the board")
    if given:
        raise InputError(f"A {given[0]} needs a substrate. Give one, like 'er=3.66,h=0.508mm,tand=0.004'.")


def _check_options_suit_technology(rules: Rules) -> None:
    """Refuse options for parts in a network of lines alone, and options for lines in a lumped network."""
    if rules.topology:
        return  # its places say what the network is made of
    if rules.technology == "lumped":
        for name in ("line_impedance", "commensurate"):
            if getattr(rules, name):
                raise InputError(_wrong_technology_message(name, rules))
        if _has_board_tolerance(rules):  # it is for the etching of strips
            raise InputError(_wrong_technology_message("tolerance for the board", rules))
    if rules.technology != "lines":
        return
    if rules.needed is not SERIES_C:  # a DC block is a part, even among lines
        for name in ("package", "values", "parts"):
            if getattr(rules, name):
                raise InputError(_wrong_technology_message(name, rules))
        if rules.tolerance and not _has_board_tolerance(rules):
            message = _wrong_technology_message("tolerance for parts alone", rules)
            raise InputError(f"{message} A board's tolerance is like etch=25um,er=2%.")
    if rules.may_have_notches:
        raise InputError(_wrong_technology_message("notch", rules))


def _check_topology_suits_technology(rules: Rules) -> None:
    """Refuse a topology together with notches, with parts among lines alone, or with lengths but no substrate."""
    if not rules.topology:
        return
    if rules.may_have_notches:
        raise InputError("A topology has a single part in each place, so no notch. Drop one of the two.")
    has_parts = not all(place.is_line for place in rules.places)
    if has_parts and rules.technology == "lines" and not rules.needed:
        raise InputError("The topology has parts, which the technology 'lines' has not. Drop the technology.")
    if any(place.length for place in rules.places) and not rules.substrate:
        raise InputError("A line's length needs a substrate. Give one, or the line's delay, like 'line 50ohm 20ps'.")


def _check_line_impedance(rules: Rules) -> None:
    if rules.line_impedance and rules.line_impedance[0] == 0:
        raise InputError("The range of line impedances must start above zero.")


def _check_room_for_notches(rules: Rules) -> None:
    parts_for_dc = 0 if rules.needed is None else 1
    if 2 * len(rules.notches) + parts_for_dc > rules.elements:
        raise InputError(f"Each notch takes two parts, so {rules.elements} elements are too few. Allow more.")


def _has_board_tolerance(rules: Rules) -> bool:
    return rules.tolerance is not None and bool(board_tolerances(rules.tolerance.limits))


def _wrong_technology_message(option: str, rules: Rules) -> str:
    return f"The option {option} does not go with the technology {rules.technology!r}. Use 'mixed', or drop it."
