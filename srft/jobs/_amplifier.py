"""From transistors and goals to an amplifier."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from srft._arrays import one_of
from srft._errors import ConstraintError, InputError, warn
from srft.jobs.results._amplifier import Amplifier
from srft.jobs.results._result import sheet_of
from srft.present._broken_limits import broken_limits
from srft.present._call import call_text
from srft.present.sentences._idle_options import idle_option_remarks
from srft.present.sheets._amplifier_notes import corner_instability, instability, missed_goals
from srft.request._bands import Bands, StopBands
from srft.request._embedding import PerDevice, read_embeddings, rules_for_each_network
from srft.request._request import AmplifierRequest
from srft.request._setting import Setting
from srft.request._specification import Specification, Target, check_noise_data, target_in_bands
from srft.request._stages import read_stages
from srft.request._terminations import OnePort, TwoPort
from srft.request.options._options import DECLARATIONS
from srft.request.options._reading import read_rules
from srft.request.options._stock import Stock
from srft.scattering._frequency import Z0
from srft.search._workers import worker_pool
from srft.search.amplifier._loading_cost import notes_on_loading
from srft.search.amplifier._search import AmplifierTask, search_amplifier
from srft.search.amplifier._stabilize import Loading, loading_for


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
    **options: Any,
) -> Amplifier:
    """Design the input, interstage and output networks around one or more devices.

    devices
        Files or two-port Networks, from input to output.
    elements
        The most parts in each network.
    gain_db, ripple_db
        A flat gain, a pair for a slope from the lowest band edge to the highest, or a function of Hz.
        The gain is kept as near to it as can be, and the goal is met within `ripple_db`. Without a
        target the worst-case gain is made as high as can be.
    max_nf_db, max_input_vswr, max_output_vswr
        Ceilings in the bands. A goal that is missed brings a warning, and `goals` says by how much.
    min_mu
        The least mu of the whole at all the data's frequencies; 1 is unconditional stability. Damping is added for it.
    stabilize
        First add the least resistive loading that makes each device unconditionally stable. With degeneration,
        feedback or bias it stands for `min_mu=1`.
    degeneration
        From the common terminal to ground: `"auto"`, an inductance or a range of them.
    feedback
        From output to input: `"auto"`, or values and ranges like `"470ohm"` or `"200-800ohm,2nH,100pF"`.
    bias_current
        Into the output, like `"20mA"`, for the DC drop. Each of these three is one for all devices, or a list.
    topology
        One for each network, as a list or parted by `|`; `"auto"` leaves one free.

    The other arguments are those of `match`. Raises `ConstraintError` unless every device port reflects
    less than 1 at all the data's frequencies, and warns unless it does so at every corner of the `tolerance` (2 % if
    none is given).
    """
    for name in (name for name, declared in DECLARATIONS.items() if not declared.for_amplifiers and options.get(name)):
        raise InputError(f"An amplifier's networks take no {name}. Drop that option.")
    one_of(stabilize, "stabilize", (True, False))
    rules = read_rules(elements, options | {"topology": None})
    kept = options | {"parts": rules.parts}
    stages = read_stages(devices, Setting.read(source, load, band, stop_band).under(rules))
    each_rules = rules_for_each_network(len(stages.devices), elements, kept)
    embeddings = read_embeddings(len(stages.devices), degeneration, feedback, bias_current)
    if (currents := tuple(own.current for own in embeddings if own.current)) and not rules.bias:
        raise InputError("A bias_current needs feeds to flow through. Add bias=True (--bias).")
    is_bare = not rules.bias and all(own.degeneration is None and own.feedback is None for own in embeddings)
    least_mu = 1.0 if stabilize and not is_bare and min_mu is None else min_mu
    stages = replace(stages, for_any_ends=least_mu is not None)
    ceilings = (ripple_db, max_nf_db, max_input_vswr, max_output_vswr)
    asked = Specification(target_in_bands(gain_db, stages), *ceilings, least_mu, currents or None)
    check_noise_data(stages, asked)
    loadings = [
        loading_for(own, stages, asked, rules) if stabilize and is_bare else Loading() for own in stages.devices
    ]
    stock = Stock(rules, stages.points_in_bands, passive=True, reach=stages.reach) if rules.is_discrete else None
    task = AmplifierTask(stages, asked, each_rules, embeddings, loadings, stock)
    with worker_pool(workers, progress) as pool:
        found, continuous, others = search_amplifier(task, pool)
        remarks = notes_on_loading(task, found, pool)
    remarks += stock.notes_on([found.elements]) if stock else []
    named = {
        "gain_db": gain_db,
        **{name: own for name, own in asdict(asked).items() if name.startswith(("max_", "ripple"))},
    }
    named |= {"min_mu": min_mu, "stabilize": stabilize, "degeneration": degeneration, "feedback": feedback}
    named |= {"bias_current": bias_current, "source": source, "load": load, "stop_band": stop_band}
    kept |= {"ripple_db": asked.ripple_db, "stabilize": stabilize}
    kept |= {"degeneration": degeneration, "feedback": feedback, "bias_current": bias_current}
    request = AmplifierRequest(stages, asked, elements=rules.elements).with_options(kept)
    remarks += idle_option_remarks(request, found.elements, request.options)
    result = Amplifier(
        found.elements,
        request,
        others,
        continuous_gain_db=continuous.worst_gain_db if rules.values and not rules.parts else None,
        _remarks=tuple(remarks),
        _command=call_text("amplifier", devices, band, rules.elements, **named, **options),
    )
    if not found.is_stable:
        way_out = (
            "Allow" if stabilize or min_mu else "Add resistors with min_mu=1 or stabilize=True (--stabilize), or allow"
        )
        raise ConstraintError(
            f"No stable amplifier was found. At best, {instability(found)}. {way_out} more parts.", result
        )
    too_large = [limit.clause for limit in broken_limits(sheet_of(result)) if limit.subject == "size"]
    if too_large:
        raise ConstraintError(f"The request cannot be met. At best, {'; '.join(too_large)}. Allow more room.", result)
    if not found.is_stable_at_corners:
        warn(corner_instability(found))
    for sentence in missed_goals(found):
        warn(sentence)
    return result
