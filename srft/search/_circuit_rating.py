"""Rating a finished circuit of any kind by the objective that its search had.

Each kind's objective is stated once, in its own folder. This only finds that function's arguments in the circuit.
"""

from srft.analysis._amplifier import AmplifierCircuit
from srft.analysis._antenna import MatchedAntenna
from srft.analysis._circuit import Circuit
from srft.analysis._match import MatchedLoad
from srft.request.options._rules import Rules
from srft.search.amplifier._goals import amplifier_objective, least_mu_of
from srft.search.antenna._problem import PortsRating, antenna_objective
from srft.search.match._goals import setting_objective, single_ended_points
from srft.search.objective._rating import Rating


def rating_of(circuit: Circuit, rules: Rules) -> Rating:
    """Make the rating for variants of a circuit. A robust design is judged at the corners of its tolerance."""
    is_robust = bool(rules.robust and circuit.tolerance)
    tolerance = circuit.tolerance if is_robust else None

    if isinstance(circuit, AmplifierCircuit):
        points = circuit.stages.points.in_modes(circuit.modes)
        objective = amplifier_objective(points, circuit.stages, circuit.specification, circuit.is_stable_at_corners)
        return Rating(
            points,
            objective.with_strictness(is_robust=is_robust),
            circuit.stability_analysis.tolerance,  # stability is judged at the corners in any design
            least_mu_of(circuit.specification),
        )

    if isinstance(circuit, MatchedAntenna):
        objective = antenna_objective(circuit.points, circuit.setting, rules.average_weight)
        return PortsRating(circuit.points, objective.with_strictness(is_robust=is_robust), tolerance, least_mu=1.0)

    assert isinstance(circuit, MatchedLoad)
    points = single_ended_points(circuit.setting, circuit.modes)
    objective = setting_objective(points, circuit.setting, rules.average_weight)
    return Rating(points, objective.with_strictness(is_robust=is_robust), tolerance, least_mu=1.0)
