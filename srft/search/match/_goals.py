"""What is asked of a match between one source and one load, as the search and the tuner both judge it."""

from srft.request._points import Points
from srft.request._setting import Setting
from srft.search.match._balanced import half_circuit
from srft.search.objective._rows import Objective, harmonic_limits, match_objective


def single_ended_points(setting: Setting, mode_count: int) -> Points:
    """Return the frequencies and terminations at which a ladder is judged; of a differential match, those of one half.

    They are repeated for each mode of the network, such as with its supplies open and with them shorted.
    """
    points = half_circuit(setting.points) if setting.is_differential else setting.points
    return points.in_modes(mode_count)


def setting_objective(points: Points, setting: Setting, average_weight: float) -> Objective:
    """Ask for the most gain at these points, within the limits on stop bands, VSWR, stress and harmonics.

    `average_weight`, from 0 to 1, is how much each band's mean gain counts beside its worst.
    """
    harmonics = harmonic_limits(points, setting.harmonic_region)
    return match_objective(points, setting.drive_per_half, average_weight, harmonics)
