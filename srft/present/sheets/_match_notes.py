"""What an engineer should be told of a match.

A note warns of something that should be known before building. An aside is only worth a sentence among the figures.
Each function whose name ends in `_note` returns an empty string if it has nothing to say.
"""

from typing import NamedTuple

from srft._errors import ConstraintError
from srft.analysis._as_built import as_built
from srft.analysis._dc import DcPath, dc_path
from srft.analysis._match import MatchedLoad
from srft.analysis._other_boards import with_estimates_off
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit.elements._element import Element
from srft.circuit.elements._line import Line
from srft.present.sentences._as_built import as_built_text, harm_verdict, is_serious
from srft.present.sentences._board import board_notes
from srft.present.sentences._cost import MUCH_WORSE_DB, limit_names, worse_than_bare_text
from srft.present.sentences._dc import SUPPLY_NOTE, bias_advice, dc_clause
from srft.present.sentences._real_parts import overstress_clauses
from srft.present.sheets._pull_table import harmonic_clause

# Less than these is not worth a note.
_LEAST_COUPLED_SHARE = 0.005
_LEAST_NEGATIVE_LOSS_DB = 0.005
_POOR_AMPLITUDE_BALANCE_DB = 1.0
_POOR_PHASE_BALANCE_DEGREES = 10.0

_ROUNDING_DB = 1e-9


class _AsBuiltRemark(NamedTuple):
    text: str
    is_serious: bool  # enough to be a note, and no aside


def match_notes(match: MatchedLoad) -> list[str]:
    """List the faults of the match's data, and then the notes on the design."""
    as_built_remark = _as_built_remark(match)
    notes = [
        _coupling_note(match),
        _bias_note(match),
        _harmonics_note(match),
        as_built_remark.text if as_built_remark.is_serious else "",
        *board_notes(match, with_estimates_off(match), can_retune=True),
        _cost_of_limits_note(match),
        _balance_note(match),
        _negative_loss_note(match),
        _old_microstrip_note(match),
    ]
    return list(match.setting.faults) + [note for note in notes if note]


def asides(match: MatchedLoad) -> list[str]:
    """Tell of the gain as built and of the paths at DC, where they are not worth a note."""
    sentences = []
    as_built_remark = _as_built_remark(match)
    if as_built_remark.text and not as_built_remark.is_serious:
        sentences.append(as_built_remark.text)
    if match.ladder and not _bias_note(match):
        sentences.append(_dc_sentence(match))
    return sentences


def shortfalls(match: MatchedLoad) -> list[str]:
    """List, as clauses, the limits on rejection, VSWR, harmonics and stress that the match does not meet."""
    clauses = []
    for stop, reached_db in match.unmet_stop_bands:
        clauses.append(
            f"the stop band {stop} gets {reached_db:.2f} dB of rejection, {stop.rejection_db - reached_db:.3g} dB "
            f"short of the {stop.rejection_db:g} dB asked"
        )
    for band, vswr in match.unmet_vswrs:
        clauses.append(f"the VSWR in {band} reaches {vswr:.3f} against the {band.max_vswr:.4g} allowed")
    for harmonic in match.unmet_harmonics:
        clauses.append(harmonic_clause(harmonic))
    return clauses + overstress_clauses(match)


def against_the_limit(match: MatchedLoad) -> str:
    """Compare the worst gain with the load's gain-bandwidth limit, or say why there is no such limit."""
    try:
        limit = match.limit
    except ConstraintError as refusal:
        return str(refusal)

    ignored = []
    has_lossy_parts = parts_of(match.ladder) and match.with_ordinary_parts is None
    if has_lossy_parts:
        ignored.append("the parts' losses")
    if len({(band.weight, band.offset_db) for band in match.setting.bands}) > 1:
        ignored.append("the bands' weights and offsets")
    if match.setting.stop_bands:
        ignored.append("the stop bands")
    caveat = f", which knows nothing of {' or '.join(ignored)}" if ignored else ""
    name = "bound" if limit.bound_from else "limit"
    return f"{limit} This design is {limit.limit_db - match.worst_gain_db:z.3f} dB under the {name}{caveat}."


def dc_paths(match: MatchedLoad) -> dict[str, DcPath]:
    """Trace where DC goes from the "source" and from the "load"."""
    source, load = match.netlist.networks[0].pins
    return {
        "source": dc_path(match.netlist.branches, source, load),
        "load": dc_path(match.netlist.branches, load, source),
    }


def _dc_sentence(match: MatchedLoad) -> str:
    paths = dc_paths(match)
    from_source = dc_clause("the source", paths["source"], "the load")
    is_shorted = any(path.shorted_by for path in paths.values())
    if paths["source"].reaches_other_end and not is_shorted:  # the load's side would say the same
        return f"At DC {from_source}."
    from_load = dc_clause("the load", paths["load"], "the source")
    return f"At DC {from_source}, and {from_load}."


def _bias_note(match: MatchedLoad) -> str:
    """Tell of the paths at DC, if the match has a bias feed or a transistor at either end."""
    if match.netlist.supplies:
        return f"{_dc_sentence(match)} {SUPPLY_NOTE}"
    transistor_sides = []
    if match.setting.source.is_device:
        transistor_sides.append("source")
    if any(load.is_device for load in match.setting.loads):
        transistor_sides.append("load")
    if not transistor_sides:
        return ""
    paths = dc_paths(match)
    advice = bias_advice(paths[side] for side in transistor_sides)
    return f"{_dc_sentence(match)} {advice}"


def _harmonics_note(match: MatchedLoad) -> str:
    if not match.harmonics or match.setting.harmonic_region:
        return ""
    return "The table's harmonics were not aimed for. Give them a region, like harmonics='30deg' (--harmonics 30deg)."


def _coupling_note(match: MatchedLoad) -> str:
    """Warn if the load is one port of several, and some of its power leaves by the others."""
    coupling = match.coupling
    if coupling is None or coupling.share < _LEAST_COUPLED_SHARE:
        return ""
    return (
        f"Up to {100 * coupling.share:.0f} % of the power that the load takes leaves it again by its other ports, "
        f"and the gain counts that. For the power that stays in the load, the worst gain is "
        f"{coupling.worst_gain_db:.2f} dB."
    )


def _as_built_remark(match: MatchedLoad) -> _AsBuiltRemark:
    """Say what the match would give with real parts at the worst corner of their tolerance."""
    bare_db = match.unmatched.worst_gain_db
    if match.package and match.spread:
        is_harmful = match.spread.corner_gain_db < bare_db - _ROUNDING_DB
        if is_harmful and not match.setting.stop_bands:
            text = f"At the worst corner this is worse than no network, which gives {bare_db:.2f} dB."
            return _AsBuiltRemark(text, is_serious=True)

    built = as_built(match)
    if built is None:
        return _AsBuiltRemark("", is_serious=False)
    harm = harm_verdict(built, match.worst_gain_db, bare_db)
    text = as_built_text(built, match.worst_gain_db, harm)
    return _AsBuiltRemark(text, is_serious=bool(harm) or is_serious(built, match.worst_gain_db))


def _cost_of_limits_note(match: MatchedLoad) -> str:
    """Warn if the limits that were asked for leave less gain than no network would."""
    bare_db = match.unmatched.worst_gain_db
    if match.worst_gain_db > bare_db - MUCH_WORSE_DB:
        return ""
    limits = limit_names(match.setting)
    if match.setting.harmonic_region:
        limits.append("the harmonics' region")
    if not limits:
        return ""
    return worse_than_bare_text("The worst gain", match.worst_gain_db, bare_db, limits)


def _balance_note(match: MatchedLoad) -> str:
    balance = match.balance
    if balance is None:
        return ""
    amplitude_db, phase_degrees = balance
    if amplitude_db > _POOR_AMPLITUDE_BALANCE_DB or phase_degrees > _POOR_PHASE_BALANCE_DEGREES:
        return "The lattice is poorly balanced over these bands. A transformer balun would do better."
    return ""


def _negative_loss_note(match: MatchedLoad) -> str:
    unearned_db = match.gain_from_negative_loss_db
    if unearned_db < _LEAST_NEGATIVE_LOSS_DB:
        return ""
    return (
        "Some of the vendor's data show negative loss, which is measurement noise. Without it the worst gain "
        f"would be {unearned_db:.3f} dB lower."
    )


def _old_microstrip_note(match: MatchedLoad) -> str:
    """Say what the figures leave out if the match has microstrip but no layout, as one from an old design file has."""
    with_ideal_lines = Ladder(_without_substrate(element) for element in match.ladder)
    if with_ideal_lines == match.ladder or match.layout:
        return ""
    return (
        f"The figures include the microstrip's loss and dispersion; ideal lines give "
        f"{match.with_ladder(with_ideal_lines).worst_gain_db:.3f} dB. Steps, junctions, open ends and vias are left "
        "out here; a new design has them."
    )


def _without_substrate(element: Element) -> Element:
    if isinstance(element, Line):
        return Line(element.kind, element.value, element.delay)
    return element
