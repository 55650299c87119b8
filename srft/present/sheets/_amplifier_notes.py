"""What an engineer should be told of an amplifier."""

from srft.analysis._amplifier import AmplifierCircuit, Goal
from srft.analysis._as_built import as_built, with_other_pads
from srft.analysis._dc import dc_path
from srft.circuit._device import EmbeddedDevice
from srft.circuit._ladder import parts_of
from srft.circuit._two_port import rollett_k
from srft.circuit.elements._vendor import VendorPart
from srft.present._summary import overstress
from srft.present.sentences._as_built import as_built_text
from srft.present.sentences._dc import SUPPLY_NOTE, bias_advice, dc_clause

_POOR_VSWR = 5.0  # nearly half of the power is reflected
_MOST_DECIMALS = 9  # beyond that a difference is rounding error
_WORDS = {
    "ripple_db": ("stray from the target gain", " dB"),
    "max_nf_db": ("noise figure", " dB"),
    "max_input_vswr": ("input VSWR", ""),
    "max_output_vswr": ("output VSWR", ""),
    "min_mu": ("least mu", ""),
    "stage_mu": ("least mu of a stage", ""),
}


def amplifier_notes(amplifier: AmplifierCircuit) -> list[str]:
    reach, said = amplifier.stages.reach, []
    if not amplifier.is_stable:
        said.append(f"It may oscillate: {instability(amplifier)}.")
    elif not amplifier.is_stable_at_corners:
        said.append(corner_instability(amplifier))
    elif max(amplifier.corner_reflections) >= 1:
        said.append("A reflection over 1 at the corners is harmless here: its resistors keep it stable.")
    said += missed_goals(amplifier)
    for side, reached in amplifier.worst_vswrs.items():
        if reached > _POOR_VSWR and f"max_{side}_vswr" not in [goal.name for goal in amplifier.goals]:
            said.append(
                f"The {side} is badly matched in the band, with a VSWR of {vswr_text(reached)}. Set a ceiling with "
                f"max_{side}_vswr (--max-{side}-vswr); stabilize=True (--stabilize) brings a low one within reach."
            )
    said += [
        *amplifier.ends.faults,
        *filter(None, [_as_built_note(amplifier), _pad_note(amplifier)]),
        _dc_note(amplifier),
    ]
    parts = parts_of(amplifier.stability_analysis.chain)
    if fitted := sorted({part.name for part in parts if isinstance(part, VendorPart) and part.data.beyond}):
        said.append(
            f"The data of {', '.join(fitted)} do not cover {reach}. For the stability check alone, a model fitted to "
            "each stands in outside its data; it has only the first self-resonance."
        )
    least = amplifier.specification.min_mu
    if amplifier.stability.mu < 1:
        said.append(
            "The whole is not unconditionally stable: another source or load could make it oscillate."
            + " min_mu=1 (--min-mu 1) damps it." * (least is None)
        )
    elif least and amplifier.corner_mu < least <= amplifier.stability.mu:
        limits = amplifier.stability_analysis.tolerance.limits
        said.append(f"With parts that stray by {limits}, mu falls to {shown_beside(amplifier.corner_mu, least, 4)}.")
    if reach != (wider := amplifier.stages.reach_of_devices):
        said.append(
            f"The source's or the load's data end short of the devices' {wider}, and it may oscillate beyond them. "
            "min_mu=1 (--min-mu 1) makes it stable there whatever they are."
        )
    said += _regeneration(amplifier)
    whose = "the devices'" if amplifier.stages.for_any_ends else "all the"
    return [*said, f"Stability was checked over {reach}, where {whose} data reach. Nothing is known outside that."]


def _as_built_note(amplifier: AmplifierCircuit) -> str:
    if (built := as_built(amplifier)) is None:
        return ""
    assert isinstance(built.circuit, AmplifierCircuit)
    newly = (new for new, old in zip(built.circuit.goals, amplifier.goals, strict=True) if old.met and not new.met)
    verdicts = [f"the {name} would be {reached}" for name, _, reached, _ in map(goal_row, newly)]
    verdicts += ["it may oscillate"] * (not built.circuit.is_stable_at_corners)
    return as_built_text(built, amplifier.worst_gain_db, ", and ".join(verdicts))


def _regeneration(amplifier: AmplifierCircuit) -> list[str]:
    frequency, said = amplifier.stages.points.passing.frequency, []
    for number, device in enumerate(amplifier.devices, 1):
        without = EmbeddedDevice.of(device.data, device.degeneration)
        k, before = (rollett_k(own.block(frequency).scattering()).min() for own in (device, without))
        if k < min(before, 1):
            said.append(
                f"The feedback around Q{number} is positive in the band: it lowers K from {before:.2f} to {k:.2f}. "
                "Drop it, or give it a purpose with gain_db, a VSWR or min_mu."
            )
    return said


def _pad_note(amplifier: AmplifierCircuit) -> str:
    if (
        not (others := with_other_pads(amplifier))
        or not amplifier.is_stable
        or amplifier.stability_analysis.is_stable_by_its_resistors
    ):
        return ""
    each = (own for other in others for own in other.device_stability)
    if (size := max(max(own.input_reflection, own.output_reflection) for own in each)) < 1:
        return ""
    return (
        f"It may oscillate on another board: the pads are an assumption, and with half as much more or less a "
        f"reflection reaches {size:.4f}. Give the board's own with pad (--pad), or {_remedy(amplifier)}."
    )


def _remedy(amplifier: AmplifierCircuit) -> str:
    has_resistors = any(part.kind == "R" for part in amplifier.netlist.parts.values())
    return (
        "load the device more heavily than its resistors do"
        if has_resistors
        else "add resistors with min_mu=1 (--min-mu 1) or stabilize=True (--stabilize)"
    )


def _dc_note(amplifier: AmplifierCircuit) -> str:
    netlist, clauses, paths = amplifier.netlist, [], []
    ports = [f"the {port} of {device.name}" for device in netlist.blocks for port in ("input", "output")]
    names = ["the source", *ports, "the load"]
    pins = [(network, pin) for network in netlist.networks for pin in network.pins]
    for place in range(1, len(pins) - 1):
        other = place - 1 if place % 2 else place + 1  # the far end of the same network
        paths.append(dc_path(pins[place][0].branches, pins[place][1], pins[other][1]))
        clauses.append(dc_clause(names[place], paths[-1], names[other]))
    return SUPPLY_NOTE if netlist.supplies else f"At DC {'; '.join(clauses)}. {bias_advice(paths)}"


def instability(amplifier: AmplifierCircuit) -> str:
    size, port, number, name = max(
        (size, port, number, own.name)
        for number, own in enumerate(amplifier.device_stability, 1)
        for port, size in (("input", own.input_reflection), ("output", own.output_reflection))
    )
    return f"the reflection at the {port} of Q{number} ({name}) reaches {size:.4f}, and must stay under 1"


def corner_instability(amplifier: AmplifierCircuit) -> str:
    size, number = max((size, number) for number, size in enumerate(amplifier.corner_reflections, 1))
    limits = amplifier.stability_analysis.tolerance.limits
    return (
        f"It may oscillate with parts that stray by {limits}: a reflection at Q{number} "
        f"then reaches {size:.4f}, and must stay under 1. Allow more parts, use closer tolerances, "
        f"or {_remedy(amplifier)}."
    )


def missed_goals(amplifier: AmplifierCircuit) -> list[str]:
    return [_unmet(goal) for goal in amplifier.goals if not goal.met] + [
        f"{clause}." for clause in overstress(amplifier)
    ]


def _unmet(goal: Goal) -> str:
    name, limit, reached, verdict = goal_row(goal)
    return f"The {name} is {reached} against {limit}: {verdict}."


def goal_row(goal: Goal) -> tuple[str, ...]:
    name, unit = _WORDS.get(goal.name, (goal.name.replace("stop_band", "rejection in"), " dB"))
    if not goal.met:
        reached = shown_beside(goal.reached, goal.limit, 3)
        return name, f"{goal.limit:g}{unit}", f"{reached}{unit}", f"missed by {goal.shortfall:.3g}{unit}"
    is_ceiling = goal.name.startswith(("max_", "ripple"))
    excess = round(goal.reached - goal.limit if is_ceiling else goal.limit - goal.reached, 3)
    verdict = f"met, to within {excess:g}{unit}" if excess > 0 else "met"
    return name, f"{goal.limit:g}{unit}", f"{goal.reached:.3f}{unit}", verdict


def shown_beside(figure: float, limit: float, decimals: int) -> str:
    """Write a figure with so many decimals, or with as many more as show on which side of a limit it lies."""
    while figure != limit and (round(figure, decimals) - limit) * (figure - limit) <= 0 and decimals < _MOST_DECIMALS:
        decimals += 1
    return f"{figure:.{decimals}f}"


def vswr_text(vswr: float) -> str:
    return f"{vswr:.2f}" if vswr < 1e4 else "over 10000"
