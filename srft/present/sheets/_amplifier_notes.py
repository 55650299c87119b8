"""What an engineer should be told of an amplifier, above all of its stability and of the goals that it misses.

A corner has every part at one limit of its tolerance. Devices are numbered from the input: Q1, Q2 and so on.
"""

from collections.abc import Sequence
from typing import NamedTuple

from srft.analysis._amplifier import AmplifierCircuit, Goal
from srft.analysis._as_built import as_built
from srft.analysis._dc import dc_path
from srft.analysis._other_boards import with_estimates_off
from srft.circuit._device import EmbeddedDevice
from srft.circuit._ladder import parts_of
from srft.circuit._two_port import rollett_k
from srft.circuit.elements._vendor import VendorPart
from srft.present.sentences._as_built import as_built_text
from srft.present.sentences._board import board_advice, board_notes, estimates_text
from srft.present.sentences._dc import SUPPLY_NOTE, bias_advice, dc_clause
from srft.present.sentences._real_parts import overstress_clauses

INFINITE_STABILITY = 1e12  # a K or a mu from here on is that of a two-port without feedback or reflection
_POOR_VSWR = 5.0  # nearly half of the power is reflected
_MOST_DECIMALS = 9  # beyond that a difference is rounding error
_GOAL_NAMES_AND_UNITS = {  # by the keyword that asks for the goal
    "ripple_db": ("stray from the target gain", " dB"),
    "max_nf_db": ("noise figure", " dB"),
    "max_input_vswr": ("input VSWR", ""),
    "max_output_vswr": ("output VSWR", ""),
    "min_mu": ("least mu", ""),
    "stage_mu": ("least mu of a stage", ""),
}


class GoalRow(NamedTuple):
    """A goal in words, as a row of the table of goals."""

    name: str
    limit: str
    reached: str
    verdict: str  # like "met" or "missed by 0.2 dB"


def amplifier_notes(amplifier: AmplifierCircuit, via_notes: Sequence[str]) -> list[str]:
    """List all the notes on an amplifier, the gravest first. Those on the vias under its devices are given."""
    return [
        *_oscillation_notes(amplifier),
        *missed_goal_sentences(amplifier),
        *_poor_match_notes(amplifier),
        *amplifier.ends.faults,
        *_as_built_notes(amplifier),
        *_board_notes(amplifier),
        *via_notes,
        _dc_note(amplifier),
        *_extended_data_notes(amplifier),
        *_mu_notes(amplifier),
        *_short_data_notes(amplifier),
        *_positive_feedback_notes(amplifier),
        _checked_range_note(amplifier),
    ]


def instability(amplifier: AmplifierCircuit) -> str:
    """Say, as a clause, at which port of which device an unstable amplifier has its largest reflection."""
    reflections = []
    for number, device in enumerate(amplifier.device_stability, 1):
        reflections.append((device.input_reflection, "input", number, device.name))
        reflections.append((device.output_reflection, "output", number, device.name))
    magnitude, port, number, name = max(reflections)
    return f"the reflection at the {port} of Q{number} ({name}) reaches {magnitude:.4f}, and must stay under 1"


def corner_instability(amplifier: AmplifierCircuit) -> str:
    """Write the warning for an amplifier that is stable with its nominal values, but not at every corner."""
    magnitude, number = max((magnitude, number) for number, magnitude in enumerate(amplifier.corner_reflections, 1))
    limits = amplifier.stability_analysis.tolerance.limits
    return (
        f"It may oscillate with parts that stray by {limits}: a reflection at Q{number} "
        f"then reaches {magnitude:.4f}, and must stay under 1. Allow more parts, use closer tolerances, "
        f"or {_damping_advice(amplifier)}."
    )


def missed_goal_sentences(amplifier: AmplifierCircuit) -> list[str]:
    """Write a sentence on each goal that is missed, and on each limit on the parts' stress that is broken."""
    sentences = []
    for goal in amplifier.goals:
        if not goal.met:
            row = goal_row(goal)
            sentences.append(f"The {row.name} is {row.reached} against {row.limit}: {row.verdict}.")
    for clause in overstress_clauses(amplifier):
        sentences.append(f"{clause}.")
    return sentences


def goal_row(goal: Goal) -> GoalRow:
    """Put a goal into words. One that is a hair beyond its limit and still counts as met says by how much."""
    if goal.name in _GOAL_NAMES_AND_UNITS:
        name, unit = _GOAL_NAMES_AND_UNITS[goal.name]
    else:
        name = goal.name.replace("stop_band", "rejection in")
        unit = " dB"
    limit = f"{goal.limit:g}{unit}"
    if not goal.met:
        reached = text_beside_limit(goal.reached, goal.limit, 3)
        return GoalRow(name, limit, f"{reached}{unit}", f"missed by {goal.shortfall:.3g}{unit}")

    is_ceiling = goal.name.startswith(("max_", "ripple"))
    excess = goal.reached - goal.limit if is_ceiling else goal.limit - goal.reached
    excess = round(excess, 3)
    verdict = f"met, to within {excess:g}{unit}" if excess > 0 else "met"
    reached = f"{goal.reached:.3f}{unit}" if goal.reached < INFINITE_STABILITY else "infinite"
    return GoalRow(name, limit, reached, verdict)


def text_beside_limit(figure: float, limit: float, decimals: int) -> str:
    """Write a figure with so many decimals, or with as many more as show on which side of a limit it lies."""
    while figure != limit and decimals < _MOST_DECIMALS:
        rounding_hides_the_side = (round(figure, decimals) - limit) * (figure - limit) <= 0
        if not rounding_hides_the_side:
            break
        decimals += 1
    return f"{figure:.{decimals}f}"


def stability_figure_text(figure: float, decimals: int) -> str:
    """Write a mu or a reflection with so many decimals, or with as many as show on which side of 1 it lies."""
    return text_beside_limit(figure, 1, decimals) if figure < INFINITE_STABILITY else "infinite"


def vswr_text(vswr: float) -> str:
    return f"{vswr:.2f}" if vswr < 1e4 else "over 10000"


def _oscillation_notes(amplifier: AmplifierCircuit) -> list[str]:
    """Warn if it may oscillate between its own source and load, as it is or at a corner."""
    if not amplifier.is_stable:
        return [f"It may oscillate: {instability(amplifier)}."]
    if not amplifier.is_stable_at_corners:
        return [corner_instability(amplifier)]
    if max(amplifier.corner_reflections) >= 1:
        return ["A reflection over 1 at the corners is harmless here: its resistors keep it stable."]
    return []


def _poor_match_notes(amplifier: AmplifierCircuit) -> list[str]:
    """Warn of a high VSWR at the input or the output, unless a ceiling was set for it."""
    goal_names = {goal.name for goal in amplifier.goals}
    notes = []
    for side, vswr in amplifier.worst_vswrs.items():
        if vswr > _POOR_VSWR and f"max_{side}_vswr" not in goal_names:
            notes.append(
                f"The {side} is badly matched in the band, with a VSWR of {vswr_text(vswr)}. Set a ceiling with "
                f"max_{side}_vswr (--max-{side}-vswr); stabilize=True (--stabilize) brings a low one within reach."
            )
    return notes


def _as_built_notes(amplifier: AmplifierCircuit) -> list[str]:
    """Say what a design of ideal parts would give with ordinary ones, and which goals it would then miss."""
    built = as_built(amplifier)
    if built is None:
        return []
    assert isinstance(built.circuit, AmplifierCircuit)
    verdicts = []
    for on_paper, when_built in zip(amplifier.goals, built.circuit.goals, strict=True):
        if on_paper.met and not when_built.met:
            row = goal_row(when_built)
            verdicts.append(f"the {row.name} would be {row.reached}")
    if not built.circuit.is_stable_at_corners:
        verdicts.append("it may oscillate")
    return [as_built_text(built, amplifier.worst_gain_db, ", and ".join(verdicts))]


def _board_notes(amplifier: AmplifierCircuit) -> list[str]:
    """Warn if the stability, the gain or a rejection depends on the estimates of the board under the parts."""
    variants = with_estimates_off(amplifier)
    notes = board_notes(amplifier, variants)
    if not variants or not amplifier.is_stable:
        return notes

    reflections = [0.0]
    for variant in variants:
        if not variant.stability_analysis.is_stable_by_its_resistors:
            for device in variant.device_stability:
                reflections += [device.input_reflection, device.output_reflection]
    if max(reflections) < 1:
        return notes
    advice = [*board_advice(amplifier), _damping_advice(amplifier)]
    warning = (
        f"It may oscillate on another board: the {estimates_text(amplifier)} are estimates, and with half as much more "
        f"or less a reflection reaches {max(reflections):.4f}. To be safe, {', or '.join(advice)}."
    )
    return [warning, *notes]


def _damping_advice(amplifier: AmplifierCircuit) -> str:
    has_resistors = any(part.kind == "R" for part in amplifier.netlist.parts.values())
    if has_resistors:
        return "load the device more heavily than its resistors do"
    return "add resistors with min_mu=1 (--min-mu 1) or stabilize=True (--stabilize)"


def _dc_note(amplifier: AmplifierCircuit) -> str:
    """Say where DC goes from each port of each device, and how to bias it. With bias feeds there is less to say."""
    netlist = amplifier.netlist
    if netlist.supplies:
        return SUPPLY_NOTE
    devices = [device.name for device in netlist.blocks]
    # What stands before and after each network, from the input network to the output network.
    before_network = ["the source", *(f"the output of {name}" for name in devices)]
    after_network = [*(f"the input of {name}" for name in devices), "the load"]

    paths = []
    clauses = []
    for k, network in enumerate(netlist.networks):
        source_side, load_side = network.pins
        follows_a_device = k > 0
        leads_to_a_device = k < len(devices)
        if follows_a_device:
            path = dc_path(network.branches, source_side, load_side)
            paths.append(path)
            clauses.append(dc_clause(before_network[k], path, after_network[k]))
        if leads_to_a_device:
            path = dc_path(network.branches, load_side, source_side)
            paths.append(path)
            clauses.append(dc_clause(after_network[k], path, before_network[k]))
    return f"At DC {'; '.join(clauses)}. {bias_advice(paths)}"


def _extended_data_notes(amplifier: AmplifierCircuit) -> list[str]:
    """Name the vendors' parts whose data had to be extended by a model for the stability check."""
    parts = parts_of(amplifier.stability_analysis.chain)
    names = sorted({part.name for part in parts if isinstance(part, VendorPart) and part.data.beyond})
    if not names:
        return []
    return [
        f"The data of {', '.join(names)} do not cover {amplifier.stages.reach}. For the stability check alone, a model "
        "fitted to each stands in outside its data; it has only the first self-resonance."
    ]


def _mu_notes(amplifier: AmplifierCircuit) -> list[str]:
    """Warn if the stability factor mu is under 1, or falls under the one asked for at a corner."""
    min_mu = amplifier.specification.min_mu
    if amplifier.stability.mu < 1:
        note = "The whole is not unconditionally stable: another source or load could make it oscillate."
        if min_mu is None:
            note += " min_mu=1 (--min-mu 1) damps it."
        return [note]
    if min_mu and amplifier.corner_mu < min_mu <= amplifier.stability.mu:
        limits = amplifier.stability_analysis.tolerance.limits
        return [f"With parts that stray by {limits}, mu falls to {text_beside_limit(amplifier.corner_mu, min_mu, 4)}."]
    return []


def _short_data_notes(amplifier: AmplifierCircuit) -> list[str]:
    """Warn if stability could not be checked as far as the devices' data reach."""
    device_range = amplifier.stages.reach_of_devices
    if amplifier.stages.reach == device_range:
        return []
    return [
        f"The source's or the load's data end short of the devices' {device_range}, and it may oscillate beyond them. "
        "min_mu=1 (--min-mu 1) makes it stable there whatever they are."
    ]


def _positive_feedback_notes(amplifier: AmplifierCircuit) -> list[str]:
    """Warn of feedback that lowers a device's stability factor K in the band, and leaves it under 1."""
    frequency = amplifier.stages.points.passing.frequency
    notes = []
    for number, device in enumerate(amplifier.devices, 1):
        without_feedback = EmbeddedDevice.of(device.data, device.degeneration, via=device.via)
        k_with = rollett_k(device.block(frequency).scattering()).min()
        k_without = rollett_k(without_feedback.block(frequency).scattering()).min()
        if k_with < min(k_without, 1):
            notes.append(
                f"The feedback around Q{number} is positive in the band: it lowers K from {k_without:.2f} to "
                f"{k_with:.2f}. Drop it, or give it a purpose with gain_db, a VSWR or min_mu."
            )
    return notes


def _checked_range_note(amplifier: AmplifierCircuit) -> str:
    stages = amplifier.stages
    whose = "the devices'" if stages.for_any_ends else "all the"
    return f"Stability was checked over {stages.reach}, where {whose} data reach. Nothing is known outside that."
