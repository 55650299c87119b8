"""From what the search for one ladder found to a `Design`: the last step of `match` and of `retune`."""

from collections.abc import Collection, Sequence

from srft._errors import ConstraintError
from srft.analysis._as_built import is_sold
from srft.circuit._ladder import Ladder
from srft.circuit._units import UNITS
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._vacancy import Vacancy
from srft.jobs.results._design import Design
from srft.jobs.results._result import sheet_of
from srft.present._broken_limits import unmet_goals
from srft.present.sentences._copper import oversize_clauses
from srft.present.sentences._idle_options import idle_option_remarks
from srft.request._request import MatchRequest
from srft.request.options._rules import Rules
from srft.search.match._search import MatchFindings

_MISMATCH_WORTH_A_REMARK = 0.01


def design_from(
    findings: MatchFindings,
    request: MatchRequest,
    rules: Rules,
    command: str,
    given_options: Collection[str],
    soldered: Ladder | None = None,
    remarks: Sequence[str] = (),
) -> Design:
    """Make a design of what a search found, or raise `ConstraintError` if it misses a goal.

    `rules` are those that the search followed, `command` is the call as Python source, and `given_options` names the
    options of that call. A retuning also passes the ladder that is `soldered` now, and its own `remarks`, which
    become notes of the design.
    """
    best = findings.best
    request = request.with_ends(best.setting)

    def fits_max_size(ladder: Ladder | None) -> bool:
        if not ladder or not rules.max_size:
            return True
        return not oversize_clauses(best.with_ladder(ladder), rules.max_size)

    design = Design(
        best.ladder,
        request,
        _runners_up=tuple(ladder for ladder in findings.runners_up if fits_max_size(ladder)),
        _by_part_count=tuple(ladder if fits_max_size(ladder) else None for ladder in findings.by_part_count),
        _soldered=soldered,
        continuous_gain_db=findings.continuous.worst_gain_db if rules.values and not rules.parts else None,
        _remarks=(
            *remarks,
            *_empty_network_remarks(findings, rules),
            *_topology_remarks(best.ladder, rules),
            *(findings.stock.notes_on([best.ladder]) if findings.stock else ()),
            *idle_option_remarks(request, best.ladder, given_options),
        ),
        _command=command,
    )

    unmet = unmet_goals(sheet_of(design))
    if unmet:
        only_rejection_is_unmet = len(best.unmet_stop_bands) == len(unmet)
        way_out = _way_out(only_rejection_is_unmet, is_retuning=soldered is not None)
        raise ConstraintError(f"The request cannot be met. At best, {'; '.join(unmet)}. {way_out}", design)
    return design


def _way_out(only_rejection_is_unmet: bool, is_retuning: bool) -> str:
    """Say what the user can change so that the request can be met."""
    less = "less rejection" if only_rejection_is_unmet else "less"
    if not is_retuning:
        return f"Allow more parts or wider ranges of values, or ask for {less}."
    return (
        f"Allow more changes or wider ranges of values, or ask for {less}. A design's own limits hold in a retuning "
        "unless you give them anew."
    )


def _empty_network_remarks(findings: MatchFindings, rules: Rules) -> list[str]:
    """Explain a best network that has no parts, where the package or the ranges of values may be the reason."""
    if findings.best.ladder:
        return []
    if rules.package:
        return [f"No network of {rules.package.name} parts earns {rules.worth_a_part_db:g} dB a part here."]
    if rules.has_ranges and findings.best.points.passing.mismatch > _MISMATCH_WORTH_A_REMARK:
        return ["No part within the ranges of inductance and capacitance helps. Check their units."]
    return []


def _topology_remarks(ladder: Ladder, rules: Rules) -> list[str]:
    """Remark on each place of the user's topology whose part is better left out, or is not sold in the package."""
    named_elements = list(zip(ladder.names, ladder, strict=True))
    if rules.balun:  # the balun is added to the topology, and has no place in it
        named_elements = [(name, element) for name, element in named_elements if element.kind != "balun"]

    remarks = []
    for place, (name, element) in zip(rules.places, named_elements, strict=False):
        asks_for_a_part = place.kind in UNITS
        if asks_for_a_part and isinstance(element, Vacancy):
            advice = "fit a 0 Ω link there" if place.connection == "series" else "leave it out"
            remarks.append(f"{name} does not help: {advice}.")
        if rules.package and place.is_fixed and isinstance(element, Lumped) and not is_sold(element, rules.package):
            remarks.append(f"{name} ({element.label}) cannot be bought in {rules.package.name}.")
    return remarks
