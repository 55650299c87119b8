"""What `stabilize=True` costs against `min_mu=1`.

A loading is the resistors that `stabilize` puts at a device's input and output. `loaded` is the amplifier with them,
and `damped` the one that is found with `min_mu` instead.

A resistor that makes a device stable where it is least so, often far below the band, loads the band as well. Damping
within the networks can spare the band. Only a second search can tell by how much, so it runs only where much gain
is missing.
"""

from dataclasses import replace

from srft.analysis._amplifier import AmplifierCircuit
from srft.request.options._stock import Stock
from srft.search._workers import Workers
from srft.search.amplifier._search import AmplifierTask, search_amplifier
from srft.search.amplifier._stabilize import Loading, most_gain_db
from srft.search.networks._growth import fits_its_room

_SUSPECT_SHORTFALL_DB = 3.0  # under the maximum gain, for each device
_WORTH_A_NOTE_DB = 1.0


def notes_on_loading(task: AmplifierTask, loaded: AmplifierCircuit, workers: Workers) -> list[str]:
    """Say so if the task gives much more gain without its loading resistors than `loaded`, which has them."""
    has_its_gain = any(goal.name == "ripple_db" and goal.met for goal in loaded.goals)
    if has_its_gain or not loaded.is_stable or not _may_be_costly(task, loaded):
        return []

    damped = search_amplifier(_with_damping_instead(task), workers).best
    cost_db = damped.worst_gain_db - loaded.worst_gain_db
    if cost_db < _WORTH_A_NOTE_DB or not _does_as_well(damped, loaded):
        return []
    if not fits_its_room(damped, task.rules[-1]):
        return []

    least_mu = f"{damped.specification.min_mu:g}"
    return [
        f"stabilize=True costs {cost_db:.1f} dB here, as its resistors load the band too. With min_mu={least_mu} "
        f"(--min-mu {least_mu}) and without stabilize, the worst gain is {damped.worst_gain_db:.1f} dB, and the "
        "amplifier is unconditionally stable as a whole."
    ]


def _may_be_costly(task: AmplifierTask, loaded: AmplifierCircuit) -> bool:
    """Tell whether there are resistors, and the gain is far under the most that the devices have when stable."""
    if all(loading == Loading() for loading in task.loadings):
        return False
    devices = task.devices
    frequency = task.stages.points.passing.frequency
    ceiling_db = sum(most_gain_db(device.block(frequency)) for device in devices)
    return ceiling_db - loaded.worst_gain_db > _SUSPECT_SHORTFALL_DB * len(devices)


def _with_damping_instead(task: AmplifierTask) -> AmplifierTask:
    """Return the task as it would have been read with `min_mu` in place of `stabilize`."""
    stages = replace(task.stages, for_any_ends=True)
    least_mu = max(task.specification.min_mu or 1.0, 1.0)
    stock = None
    if task.stock:  # its parts must be known as far as stability is judged
        stock = Stock(task.rules[-1], stages.points_in_bands, passive=True, reach=stages.reach)
    return task._replace(
        stages=stages,
        specification=replace(task.specification, min_mu=least_mu),
        loadings=[Loading() for _ in stages.devices],
        stock=stock,
    )


def _does_as_well(damped: AmplifierCircuit, loaded: AmplifierCircuit) -> bool:
    """Tell whether the damped amplifier is stable, and misses nothing that the loaded one meets."""
    if not (damped.is_stable_at_corners and damped.reaches_its_mu):
        return False
    if damped.overstressed and not loaded.overstressed:
        return False
    met_before = {goal.name for goal in loaded.goals if goal.met}
    return all(goal.met for goal in damped.goals if goal.name in met_before)
