"""Design the matching networks of an amplifier, from its transistors' data and its goals."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Unpack

from srft._arrays import one_of
from srft._errors import ConstraintError, InputError, warn
from srft.analysis._amplifier import AmplifierCircuit
from srft.jobs._keywords import AmplifierOptions
from srft.jobs._signatures import docstring_naming_options, signature_with_options
from srft.jobs.results._amplifier import Amplifier
from srft.jobs.results._result import sheet_of
from srft.present._broken_limits import broken_limits
from srft.present._call import call_text
from srft.present.sentences._idle_options import idle_option_remarks
from srft.present.sheets._amplifier_notes import corner_instability, instability, missed_goal_sentences
from srft.present.sheets._device_vias import VIAS_ADVICE
from srft.request._bands import Bands, StopBands
from srft.request._embedding import Embedding, PerDevice, read_embeddings, rules_for_each_network
from srft.request._request import AmplifierRequest
from srft.request._setting import Setting
from srft.request._specification import Specification, Target, check_noise_data, target_in_bands
from srft.request._stages import read_stages
from srft.request._terminations import OnePort, TwoPort
from srft.request.options._options import refused_options
from srft.request.options._reading import read_rules
from srft.request.options._rules import Rules
from srft.request.options._stock import Stock
from srft.scattering._frequency import Z0
from srft.search._workers import worker_pool
from srft.search.amplifier._devices import devices_on_vias
from srft.search.amplifier._loading_cost import notes_on_loading
from srft.search.amplifier._search import AmplifierTask, search_amplifier
from srft.search.amplifier._stabilize import Loading, loading_for


@signature_with_options("amplifier")
@docstring_naming_options("amplifier")
def amplifier(
    devices: TwoPort | Sequence[TwoPort],
    band: Bands,
    elements: int | None = None,
    *,
    gain_db: Target | tuple[float, float] | None = None,
    ripple_db: float = 0.5,
    max_nf_db: float | None = None,
    max_input_vswr: float | None = None,
    max_output_vswr: float | None = None,
    min_mu: float | None = None,
    stabilize: bool = False,
    degeneration: PerDevice = None,
    feedback: PerDevice = None,
    bias_current: PerDevice = None,
    source: OnePort = Z0,
    load: OnePort = Z0,
    stop_band: StopBands = (),
    workers: int | None = None,
    progress: bool = True,
    **options: Unpack[AmplifierOptions],
) -> Amplifier:
    """Design the input, interstage and output networks around one or more transistors.

    Parameters
    ----------
    devices : path or skrf.Network, or a list of them
        The two-port data of each transistor, from input to output.
    band : str, (low, high) or Band, or a list of them
        The frequencies to amplify, like ``"5-6GHz"`` or a pair in Hz.
    elements : int, optional
        The most parts in each network. The default is 4.
    gain_db : float, (float, float) or callable, optional
        The gain to aim for: a flat gain, a pair for a slope from the lowest band edge to the highest, or a function
        of frequencies in Hz. Without it, the worst-case gain is made as high as it can be.
    ripple_db : float, default 0.5
        How far the gain may stray from `gain_db` for that goal to count as met.
    max_nf_db, max_input_vswr, max_output_vswr : float, optional
        The highest noise figure, input VSWR and output VSWR to allow in the bands.
    min_mu : float, optional
        The least stability factor mu of the whole amplifier, at all the data's frequencies. A mu of 1 is
        unconditional stability. The search adds damping parts to reach it.
    stabilize : bool, default False
        Whether to begin by adding the least resistive loading that makes each device unconditionally stable. With
        degeneration, feedback or bias, it stands for ``min_mu=1`` instead.
    degeneration : str or float, or a list with one for each device, optional
        An inductance from the common terminal to ground: ``"auto"``, a value, or a range like ``"0.1-0.5nH"``.
        Up to 1 nH it includes the vias. Without it, the terminal stands on four of the board's vias in parallel.
        Give 0 for data that were measured with such vias in place.
    feedback : str or float, or a list with one for each device, optional
        A branch from output to input: ``"auto"``, or values and ranges like ``"470ohm"`` or ``"200-800ohm,2nH,100pF"``.
    bias_current : str or float, or a list with one for each device, optional
        The DC current into the device's output, like ``"20mA"``, which gives the voltage that its bias feed drops.
    source, load : complex, path, skrf.Network or callable, default 50
        The impedance that drives the amplifier, and the one that it drives.
    stop_band, workers, progress
        These mean what they do in `match`.

    Returns
    -------
    Amplifier
        The networks with the amplifier's figures. Its `goals` say which goals are missed, and by how much.

    Other Parameters
    ----------------
    **options
        These options of `match`, which describes each of them, hold for every network. But a `notch` goes into the
        output network alone, and `topology` has an entry for each network, as a list or separated by ``|``, where
        ``"auto"`` leaves a network free.

    Raises
    ------
    ConstraintError
        Unless every device port reflects less than 1 at all the data's frequencies, or if the copper exceeds
        `max_size`. Its `design` is the nearest attempt.

    Warns
    -----
    SrftWarning
        If a goal is missed, or if the amplifier is unstable with its parts at the limits of the `tolerance`, which is
        2 % if none is given.

    Examples
    --------
    >>> import skrf, srft
    >>> device = skrf.Network(f=[1e9, 2e9], s=[[[0.6j, 0], [4, 0.5]]] * 2, f_unit="Hz")
    >>> design = srft.amplifier(device, "1.5GHz", elements=2)
    >>> print(f"{design.worst_gain_db:.1f} dB", design.is_stable)
    15.2 dB True
    """
    refused = refused_options("amplifier", options)
    if refused:
        raise InputError(f"An amplifier's networks take no {refused[0]}. Drop that option.")
    one_of(stabilize, "stabilize", (True, False))

    # Read the data, the rules for the networks, and what is embedded around each device (degeneration and feedback).
    rules = read_rules(elements, {**options, "topology": None})  # those that all the networks share
    network_options: dict[str, Any] = {**options, "parts": rules.parts}  # so that the library is read only once
    stages = read_stages(devices, Setting.read(source, load, band, stop_band).under(rules))
    network_rules = rules_for_each_network(len(stages.devices), elements, network_options)
    embeddings = read_embeddings(len(stages.devices), degeneration, feedback, bias_current)
    bias_currents = tuple(embedding.current for embedding in embeddings if embedding.current)
    if bias_currents and not rules.bias:
        raise InputError("A bias_current needs feeds to flow through. Add bias=True (--bias).")

    # Read the goals. Resistive loading is worked out for a bare device, so any other is stabilized through its mu.
    adds_loading = stabilize and _devices_are_bare(embeddings, rules)
    least_mu = min_mu
    if stabilize and not adds_loading and min_mu is None:
        least_mu = 1.0
    stages = replace(stages, for_any_ends=least_mu is not None)
    target_db = target_in_bands(gain_db, stages)
    goals = Specification(
        target_db, ripple_db, max_nf_db, max_input_vswr, max_output_vswr, least_mu, bias_currents or None
    )
    check_noise_data(stages, goals)

    loadings = [Loading() for _ in stages.devices]
    if adds_loading:
        loadings = [loading_for(device, stages, goals, rules) for device in devices_on_vias(stages, embeddings, rules)]
    stock = Stock(rules, stages.points_in_bands, passive=True, reach=stages.reach) if rules.is_discrete else None
    task = AmplifierTask(stages, goals, network_rules, embeddings, loadings, stock)
    with worker_pool(workers, progress) as pool:
        best, with_continuous_values, runners_up = search_amplifier(task, pool)
        remarks = notes_on_loading(task, best, pool)
    if stock:
        remarks += stock.notes_on([best.elements])

    around_devices = {
        "stabilize": stabilize,
        "degeneration": degeneration,
        "feedback": feedback,
        "bias_current": bias_current,
    }
    request = AmplifierRequest(stages, goals, elements=rules.elements)
    request = request.with_options({**network_options, "ripple_db": goals.ripple_db, **around_devices})
    remarks += idle_option_remarks(request, best.elements, request.options)
    command = call_text(
        "amplifier",
        devices,
        band,
        rules.elements,
        gain_db=gain_db,
        ripple_db=goals.ripple_db,
        max_nf_db=goals.max_nf_db,
        max_input_vswr=goals.max_input_vswr,
        max_output_vswr=goals.max_output_vswr,
        min_mu=min_mu,
        **around_devices,
        source=source,
        load=load,
        stop_band=stop_band,
        **options,
    )
    result = Amplifier(
        best.elements,
        request,
        runners_up,
        continuous_gain_db=with_continuous_values.worst_gain_db if rules.values and not rules.parts else None,
        _remarks=tuple(remarks),
        _command=command,
    )
    _report_shortfalls(result, best, may_have_resistors=bool(stabilize or min_mu))
    return result


def _devices_are_bare(embeddings: Sequence[Embedding], rules: Rules) -> bool:
    """Tell whether no device has bias feeds, degeneration or feedback."""
    if rules.bias:
        return False
    return all(not embedding.is_degenerated and embedding.feedback is None for embedding in embeddings)


def _report_shortfalls(result: Amplifier, circuit: AmplifierCircuit, may_have_resistors: bool) -> None:
    """Raise `ConstraintError` if the amplifier is unstable or too large, and warn of whatever else it misses."""
    if not circuit.is_stable:
        if may_have_resistors:
            way_out = "Allow more parts."
        else:
            way_out = "Add resistors with min_mu=1 or stabilize=True (--stabilize), or allow more parts."
        if any(device.via for device in circuit.devices):
            way_out += f" {VIAS_ADVICE}"
        raise ConstraintError(f"No stable amplifier was found. At best, {instability(circuit)}. {way_out}", result)

    too_large = [limit.clause for limit in broken_limits(sheet_of(result)) if limit.subject == "size"]
    if too_large:
        raise ConstraintError(f"The request cannot be met. At best, {'; '.join(too_large)}. Allow more room.", result)

    if not circuit.is_stable_at_corners:
        warn(corner_instability(circuit))
    for sentence in missed_goal_sentences(circuit):
        warn(sentence)
