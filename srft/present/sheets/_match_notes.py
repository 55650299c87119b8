"""What an engineer should be told of a match."""

import math
from itertools import permutations

from srft._errors import ConstraintError
from srft.analysis._as_built import as_built, with_other_pads
from srft.analysis._dc import DcPath, dc_path
from srft.analysis._match import MatchedLoad
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit._units import engineering
from srft.circuit.elements._line import Line
from srft.circuit.parts._packages import PACKAGES
from srft.present._summary import overstress
from srft.present.sentences._as_built import as_built_text, is_serious
from srft.present.sentences._cost import MUCH_WORSE_DB, limit_names, worse_than_bare_text
from srft.present.sentences._dc import SUPPLY_NOTE, bias_advice, dc_clause
from srft.present.sheets._pull_table import harmonic_clause

_LEAST_COUPLING = 0.005
_POOR_BALANCE = (1.0, 10.0)  # dB and degrees


def match_notes(match: MatchedLoad) -> list[str]:
    writers = (
        _coupling_note,
        _bias_note,
        _harmonics_note,
        _as_built_note,
        _pad_note,
        _limits_note,
        _balance_note,
        _noise_note,
        _microstrip_note,
    )
    return [*match.setting.faults, *filter(None, (write(match) for write in writers))]


def asides(match: MatchedLoad) -> list[str]:
    """What is worth a sentence, where it is not worth a note."""
    text, is_a_note = _as_built(match)
    said = [text] if text and not is_a_note else []
    return said + ([_dc_text(match)] if match.ladder and not _bias_note(match) else [])


def shortfalls(match: MatchedLoad) -> list[str]:
    """The limits that are not met, as clauses."""
    return (
        [
            f"the stop band {stop} gets {reached:.2f} dB of rejection, {stop.rejection_db - reached:.3g} dB short of "
            f"the {stop.rejection_db:g} dB asked"
            for stop, reached in match.unmet_stop_bands
        ]
        + [
            f"the VSWR in {band} reaches {reached:.3f} against the {band.max_vswr:.4g} allowed"
            for band, reached in match.unmet_vswrs
        ]
        + [harmonic_clause(own) for own in match.unmet_harmonics]
        + overstress(match)
    )


def against_the_limit(match: MatchedLoad) -> str:
    try:
        limit = match.limit
    except ConstraintError as declined:
        return str(declined)
    unknown_to_it = {
        "the parts' losses": bool(parts_of(match.ladder)) and match.with_ordinary_parts is None,
        "the bands' weights and offsets": len({(band.weight, band.offset_db) for band in match.setting.bands}) > 1,
        "the stop bands": bool(match.setting.stop_bands),
    }
    ignored = " or ".join(what for what, applies in unknown_to_it.items() if applies)
    caveat = ignored and f", which knows nothing of {ignored}"
    name = "bound" if limit.bound_from else "limit"
    return f"{limit} This design is {limit.limit_db - match.worst_gain_db:z.3f} dB under the {name}{caveat}."


def dc_paths(match: MatchedLoad) -> dict[str, DcPath]:
    source, load = match.netlist.networks[0].pins
    return {
        "source": dc_path(match.netlist.branches, source, load),
        "load": dc_path(match.netlist.branches, load, source),
    }


def _dc_text(match: MatchedLoad) -> str:
    paths = dc_paths(match)
    clauses = [dc_clause(f"the {side}", paths[side], f"the {other}") for side, other in permutations(paths)]
    is_through = paths["source"].reaches_other_end and not any(path.shorted_by for path in paths.values())
    return f"At DC {clauses[0] if is_through else ', and '.join(clauses)}."


def _bias_note(match: MatchedLoad) -> str:
    is_device = {"source": match.setting.source.is_device, "load": any(load.is_device for load in match.setting.loads)}
    if match.netlist.supplies:
        return f"{_dc_text(match)} {SUPPLY_NOTE}"
    if not any(is_device.values()):
        return ""
    return f"{_dc_text(match)} {bias_advice(path for side, path in dc_paths(match).items() if is_device[side])}"


def _harmonics_note(match: MatchedLoad) -> str:
    if not match.harmonics or match.setting.harmonic_region:
        return ""
    return "The table's harmonics were not aimed for. Give them a region, like harmonics='30deg' (--harmonics 30deg)."


def _coupling_note(match: MatchedLoad) -> str:
    if (coupling := match.coupling) is None or coupling.share < _LEAST_COUPLING:
        return ""
    return (
        f"Up to {100 * coupling.share:.0f} % of the power that the load takes leaves it again by its other ports, "
        f"and the gain counts that. For the power that stays in the load, the worst gain is "
        f"{coupling.worst_gain_db:.2f} dB."
    )


def _as_built(match: MatchedLoad) -> tuple[str, bool]:
    """What it would give if built, and whether that is bad enough for a note."""
    bare_db = match.unmatched.worst_gain_db
    if match.package and match.spread and match.spread.corner_gain_db < bare_db - 1e-9 and not match.setting.stop_bands:
        return (
            f"At the worst corner this is worse than no network, which gives {bare_db:.2f} dB.",
            True,
        )
    if (built := as_built(match)) is None:
        return "", False
    is_harmful = built.corner_gain_db < bare_db < match.worst_gain_db
    verdict = f"worse than no network ({bare_db:.2f} dB)"
    return as_built_text(built, match.worst_gain_db, verdict * is_harmful), is_harmful or is_serious(
        built, match.worst_gain_db
    )


def _as_built_note(match: MatchedLoad) -> str:
    text, is_a_note = _as_built(match)
    return text if is_a_note else ""


def _pad_note(match: MatchedLoad) -> str:
    lowest = min((other.worst_gain_db for other in with_other_pads(match)), default=math.inf)
    if lowest > match.worst_gain_db - MUCH_WORSE_DB / 2:
        return ""
    pad = PACKAGES[str(match.package)].losses.pad
    return (
        f"This design relies on pads of {engineering(pad, 'F')}, which is an assumption: with half as much more or "
        f"less, the worst gain would be {lowest:.2f} dB. Give the board's own with pad (--pad)."
    )


def _limits_note(match: MatchedLoad) -> str:
    """Say so where the limits that were asked for leave less gain than no network would."""
    bare_db = match.unmatched.worst_gain_db
    if match.worst_gain_db > bare_db - MUCH_WORSE_DB:
        return ""
    limits = limit_names(match.setting) + ["the harmonics' region"] * bool(match.setting.harmonic_region)
    return worse_than_bare_text("The worst gain", match.worst_gain_db, bare_db, limits) if limits else ""


def _balance_note(match: MatchedLoad) -> str:
    if not any(own > most for own, most in zip(match.balance or (), _POOR_BALANCE, strict=False)):
        return ""
    return "The lattice is poorly balanced over these bands. A transformer balun would do better."


def _noise_note(match: MatchedLoad) -> str:
    if (unearned := match.gain_from_negative_loss_db) < 0.005:
        return ""
    return (
        "Some of the vendor's data show negative loss, which is measurement noise. Without it the worst gain "
        f"would be {unearned:.3f} dB lower."
    )


def _microstrip_note(match: MatchedLoad) -> str:
    ideal = Ladder(Line(e.kind, e.value, e.delay) if isinstance(e, Line) else e for e in match.ladder)
    if ideal == match.ladder or match.layout:
        return ""
    return (
        f"The figures include the microstrip's loss and dispersion; ideal lines give "
        f"{match.with_ladder(ideal).worst_gain_db:.3f} dB. Steps, junctions, open ends and vias are left out here; "
        "a new design has them."
    )
