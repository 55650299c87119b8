"""The best efficiency that a network at each port of an antenna could give, one frequency at a time.

At one frequency, a lossless network is no more than the reflection Γ that it presents. The waves into the antenna are
then (1 - Γ S)⁻¹ √(1 - |Γ|²), a column for each feed. The worst of the feeds in use is made as good as can be. That is a
local search from a few starts, among them the design itself, and so no proof.
"""

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Complexes, Floats
from srft.analysis._antenna import MatchedAntenna
from srft.request._antenna import AntennaSetting
from srft.request._bands import Band

_DIFFERENCE_STEP = 1e-6
_MATCHING_ROUNDS = 30
_SINGULARITY_GUARD = 1e-12  # keeps 1 - Γ S invertible at a lossless resonance
_REACTIVE_STARTS = (1, 1j, -1, -1j)  # reflections around the rim of the Smith chart


def best_efficiency_db(antenna: MatchedAntenna, frequency: Floats, state: int) -> Floats:
    """Estimate the best total efficiency of the worst feed at each frequency. It is NaN where no feed has a band."""
    best_db = np.full(len(frequency), np.nan)
    for k, hertz in enumerate(frequency.tolist()):
        feeds = _feeds_in_use(antenna.setting, hertz, state)
        if feeds:
            best_db[k] = 10 * np.log10(_best_efficiency(antenna, hertz, state, feeds))
    return best_db


def _feeds_in_use(setting: AntennaSetting, frequency: float, state: int) -> list[int]:
    """List the ports that have a passband at this frequency in this state."""
    ports = set()
    for port, demand_state, band in setting.demands:
        if demand_state == state and isinstance(band, Band) and band.low <= frequency <= band.high:
            ports.add(port)
    return sorted(ports)


def _best_efficiency(antenna: MatchedAntenna, frequency: float, state: int, feeds: list[int]) -> float:
    """Search for the best efficiency of the worst of these feeds at one frequency, as a power ratio."""
    setting = antenna.setting
    has_network = np.array([isinstance(end, str) for end in setting.ends])  # the others have fixed terminations
    feed_points = [setting.at(np.array([frequency]), port, state) for port in feeds]
    radiation_efficiencies = np.array([10 ** (-points.feed_loss_db.item() / 10) for points in feed_points])
    if len(feeds) == 1 and has_network.all():  # matched, with the other ports in reactances, it loses nothing
        return float(radiation_efficiencies.item())

    s = feed_points[0].scattering[0]
    designed = antenna.response(feed_points[0]).presented[0]
    matched = _conjugate_match(s, feeds, designed)
    starts = [designed, matched]
    is_free_to_tune = has_network & ~np.isin(np.arange(len(s)), feeds)
    if is_free_to_tune.any():
        starts += [np.where(is_free_to_tune, reflection, matched) for reflection in _REACTIVE_STARTS]
    return max(_maximize_worst_feed(s, start, has_network, feeds, radiation_efficiencies) for start in starts)


def _accepted_shares(s: Complexes, presented: Complexes, feeds: list[int]) -> Floats:
    """Compute the share [row, feed] of the available power that stays in the antenna, for `presented[row, port]`."""
    matrix = np.eye(len(s)) * (1 + _SINGULARITY_GUARD) - presented[:, :, None] * s
    incident = np.linalg.inv(matrix)[:, :, feeds]
    accepted = (abs(incident) ** 2 - abs(s @ incident) ** 2).sum(axis=1)
    return np.asarray(accepted * (1 - abs(presented[:, feeds]) ** 2))


def _conjugate_match(s: Complexes, feeds: list[int], start: Complexes) -> Complexes:
    """Present each feed in turn with the conjugate of what it shows. The other ports keep their reflections."""
    presented = start.copy()
    for _ in range(_MATCHING_ROUNDS):
        for port in feeds:
            presented[port] = 0
            loaded_s = s @ np.linalg.inv(np.eye(len(s)) - presented[:, None] * s)
            presented[port] = loaded_s[port, port].conj()
    return presented


def _maximize_worst_feed(
    s: Complexes, start: Complexes, has_network: NDArray[np.bool_], feeds: list[int], radiation_efficiencies: Floats
) -> float:
    """Vary the networks' reflections from `start`, and return the highest efficiency that the worst feed reaches.

    The unknowns x are the arcsines of the reflections' sizes, which keeps them passive, then their phases, and last
    a floor. The floor is maximized, while every feed's efficiency has to stay above it.
    """
    from scipy.optimize import minimize  # slow to import

    ports = np.flatnonzero(has_network)

    def efficiencies(x_rows: Floats) -> Floats:
        sizes = np.sin(x_rows[:, : len(ports)])
        phases = x_rows[:, len(ports) : -1]
        presented = np.tile(start, (len(x_rows), 1))
        presented[:, ports] = sizes * np.exp(1j * phases)
        return _accepted_shares(s, presented, feeds) * radiation_efficiencies

    def margins(x_rows: Floats) -> Floats:
        return efficiencies(x_rows) - x_rows[:, -1:]

    def margin_slopes(x: Floats) -> Floats:
        at_x, *stepped = margins(np.vstack([x, x + _DIFFERENCE_STEP * np.eye(len(x))]))
        return np.asarray((stepped - at_x).T / _DIFFERENCE_STEP)

    first_x = np.concatenate([np.arcsin(np.minimum(abs(start[ports]), 1)), np.angle(start[ports]), [0.0]])
    above_floor = {"type": "ineq", "fun": lambda x: margins(x[None])[0], "jac": margin_slopes}
    result = minimize(  # type: ignore[call-overload]
        lambda x: -x[-1],
        first_x,
        jac=lambda x: -np.eye(len(x))[-1],
        method="SLSQP",
        constraints=above_floor,
        tol=1e-7,
    )
    return float(max(efficiencies(x[None]).min() for x in (first_x, result.x)))
