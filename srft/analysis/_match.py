"""A ladder between its source and its load, and every figure that follows from its parts.

The load may have several states, such as an antenna in free space and in the hand. The ladder has two modes if it holds
a bias feed, with the supply open and shorted. A figure is the worst of all states and modes unless it says otherwise.
An end is 0 for the source and 1 for the load. A pull table gives the impedances that a transistor at one end wants.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Complexes, Floats
from srft.analysis._allowance import is_outside_region, is_vswr_over
from srft.analysis._circuit import Circuit
from srft.analysis._harmonics import Harmonic, HarmonicCase, harmonic_cases, trials_within_region, worst_harmonics
from srft.analysis._limit import Limit, limit_of
from srft.analysis._peaks import rejections_db
from srft.analysis._power import power_budget, thinned_band_points
from srft.analysis._response import Response, in_series
from srft.analysis._sections import Section
from srft.circuit._chain import (
    as_impedance_ratio,
    input_reflection,
    mismatch,
    ohms_of,
    output_reflection,
    return_loss_db,
    vswr,
)
from srft.circuit._ladder import Ladder, both_halves, known_frequencies, parts_of, with_each_part
from srft.circuit._netlist import Netlist, behind_launch, match_netlist
from srft.circuit._polynomials import belevitch_of
from srft.circuit._two_port import Measured
from srft.circuit.elements._arm import Scale
from srft.circuit.elements._lattice import Lattice, terminal_voltages
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._resonator import Resonator
from srft.circuit.elements._vendor import without_negative_loss
from srft.circuit.parts._board import Board, figures_in
from srft.circuit.parts._losses import ORDINARY_PARTS
from srft.request._bands import Band
from srft.request._points import Points, averaging_shares, merge_grids, sweep_over
from srft.request._setting import Setting, passive
from srft.request._terminations import check_coverage
from srft.scattering._belevitch import Belevitch
from srft.scattering._frequency import Z0
from srft.scattering._mixed import MixedBelevitch

_VSWR_ROUNDING = 1e-12
_LEAST_SHARE = 1e-10  # of the power; keeps a level finite
_EXPORT_STEPS = 300  # at least
_EXPORTED_HARMONICS = 3


class Coupling(NamedTuple):
    """What a load that is one port of several passes on to its other ports."""

    share: float  # the most of the load's power that leaves by them
    worst_gain_db: float  # with that power counted as lost


@dataclass(frozen=True)
class MatchedLoad(Circuit):
    """A matching network with its source and its load."""

    ladder: Ladder  # from source to load; of a differential network, one half
    setting: Setting

    def with_ladder(self, ladder: Ladder) -> "MatchedLoad":
        """Return a copy with another ladder. Only a package's tolerance is kept: its designs are compared with it."""
        return replace(self, ladder=ladder, tolerance=self.tolerance if self.package else None)

    def with_changed_elements(self, change: Callable[[Ladder], Ladder]) -> "MatchedLoad":
        return replace(self, ladder=change(self.ladder))

    @property
    def ends(self) -> Setting:
        return self.setting

    @property
    def chain(self) -> Ladder:
        return both_halves(self.ladder) if self.setting.is_differential else self.ladder

    @cached_property
    def points(self) -> Points:
        return self.setting.points.in_modes(self.modes)

    @cached_property
    def states(self) -> tuple["MatchedLoad", ...]:
        return tuple(MatchedLoad(self.ladder, setting) for setting in self.setting.states)

    @cached_property
    def unmatched(self) -> "MatchedLoad":
        """The source and the load with no network between them."""
        setting = self.setting if self.setting.launch is None else replace(self.setting, launch=None)
        return MatchedLoad(Ladder(), setting)

    @property
    def balanced_ends(self) -> tuple[str, ...]:
        """Those of "source" and "load" that have two terminals, neither of them ground."""
        if self.setting.is_differential:
            return "source", "load"
        return tuple(element.balanced_side for element in self.ladder if isinstance(element, Lattice))

    def build_netlist(self, *, etched: bool) -> Netlist:
        setting = self.setting
        feed = setting.feed
        if isinstance(feed, Ladder) and "load" in self.balanced_ends:  # a netlist takes a balanced feed as data only
            feed = Measured.of(feed.network(np.unique(self.points.frequency)), "feed", "feed")
        return match_netlist(self.ladder, feed, setting.loads, in_halves=setting.is_differential, etched=etched)

    @property
    def whole_netlist(self) -> Netlist:
        launch = self.setting.launch
        return self.netlist if launch is None else behind_launch(self.netlist, launch.ladder)

    def response(self, points: Points, factors: Floats | None = None) -> Response:
        if factors is None or not self.setting.is_differential:
            return Response.of(self.chain, points, factors)
        # The parts of the two halves stray independently.
        halves = [Response.of(self.ladder, points, half).entries for half in self._factors_by_half(factors)]
        return Response([Section(in_series(*halves))], points.source, points.load)

    def _factors_by_half(self, factors: Floats) -> list[Floats]:
        """Split the factors on the parts between the halves of a differential network. Each gets the board's too."""
        half_count = 2 if self.setting.is_differential else 1
        part_factors, board_factors = np.hsplit(factors, [len(self.netlist.parts)])
        return [np.hstack([half, board_factors]) for half in np.hsplit(part_factors, half_count)]

    # Gain and match

    @property
    def worst_gain_db(self) -> float:
        return min(self.band_gains_db)

    @cached_property
    def band_gains_db(self) -> tuple[float, ...]:
        """The worst gain in each band. A notch inside a band counts, even if it falls between the points."""
        points = self.points.passing
        gains_db = self._gain_at_points_db(points)
        notches = np.array([element.value for element in self.ladder if isinstance(element, Resonator)])
        worst_db = []
        for index, band in enumerate(self.setting.bands):
            in_band_db = gains_db[points.band == index]
            notches_in_band = notches[(notches >= band.low) & (notches <= band.high)]
            if len(notches_in_band):
                in_band_db = np.append(in_band_db, self.gain_db(notches_in_band))
            worst_db.append(float(in_band_db.min()))
        return tuple(worst_db)

    @cached_property
    def rejections_db(self) -> tuple[float, ...]:
        return rejections_db(self.points, lambda frequency: self._gains_by_state_db(frequency).max(axis=0))

    @cached_property
    def reflections(self) -> Complexes:
        """The input's reflection (Z - Zₛ*) / (Z + Zₛ) against the source, at the points in the bands."""
        points = self.points.passing
        return as_impedance_ratio(self.response(points).input_reflection, points.source)

    @property
    def worst_return_loss_db(self) -> float:
        return float(return_loss_db(self.reflections).min())

    @property
    def worst_vswr(self) -> float:
        return float(vswr(self.reflections).max())

    @property
    def band_vswrs(self) -> list[float]:
        """The worst VSWR in each band."""
        vswrs = vswr(self.reflections)
        band_of_point = self.points.passing.band
        return [float(vswrs[band_of_point == band].max()) for band in range(len(self.setting.bands))]

    def gain_db(self, frequency: Floats) -> Floats:
        low, high = frequency.min(), frequency.max()
        for load in self.setting.loads:
            if len(load.efficiency_grid):
                check_coverage(load.efficiency_grid, "the radiation efficiency", low, high, "frequency range")
        return np.asarray(self._gains_by_state_db(frequency).min(axis=0))

    def input_reflection(self, frequency: Floats) -> Complexes:
        """Compute what the source sees with the load's first state, referred to 50 ohm.

        A measured reflection that is a hair over 1 stays as it is.
        """
        at_first_pad = self._reflection_at_first_pad(frequency)
        launch = self.setting.launch
        return at_first_pad if launch is None else input_reflection(launch.ladder.abcd(frequency), at_first_pad)

    def mismatch(self, frequency: Floats) -> Complexes:
        """Compute the input's reflection against the source, which is zero at a conjugate match."""
        return mismatch(passive(self.setting.source.at(frequency)), self.input_reflection(frequency))

    def mismatch_at_first_pad(self, frequency: Floats) -> Complexes:
        """Compute the same behind any launch, against the source as it is seen through that."""
        return mismatch(self.setting.at(frequency).source, self._reflection_at_first_pad(frequency))

    def _reflection_at_first_pad(self, frequency: Floats) -> Complexes:
        self.setting.check_covers(frequency)
        load = self.setting.at(frequency).load if self.setting.feed else self.setting.load.at(frequency)
        return input_reflection(self.chain.abcd(frequency), load)

    def _gains_by_state_db(self, frequency: Floats) -> Floats:
        """Compute the gain at frequencies in Hz, with a row for each state in each mode."""
        gains_db = [self._gain_at_points_db(state.at(frequency).in_modes(self.modes)) for state in self.setting.states]
        return np.reshape(gains_db, (-1, len(frequency)))

    def _gain_at_points_db(self, points: Points) -> Floats:
        return -self.response(points).loss_db - points.feed_loss_db

    # A transistor's pull table

    @cached_property
    def harmonics(self) -> tuple[Harmonic, ...]:
        """What the transistor sees at each harmonic of its pull table that the other data reach."""
        return worst_harmonics(self.response, self._harmonic_cases)

    @cached_property
    def _harmonic_cases(self) -> list[HarmonicCase]:
        return harmonic_cases(self.ladder, self.setting, self.balanced_ends)

    def wanted_and_presented(self, end: int) -> list[tuple[int, Complexes, Complexes]]:
        """Compare what the transistor at one end wants with what it gets, for the load's first state.

        Each band, and then each harmonic, gives its order and the two curves of reflections to 50 ohm.
        """
        state = self.setting.states[0]
        in_band = state.points.passing
        curves = []
        for band in np.unique(in_band.band):
            points = in_band[np.flatnonzero(in_band.band == band)]
            transistor = points.load if end else points.source
            curves.append((1, transistor.conj(), self._presented_to(end, points)))
        for _, _, target in harmonic_cases(self.ladder, state, self.balanced_ends):
            if target.end == end:
                curves.append((target.order, target.reflection, self._presented_to(end, state.points_of(target))))
        return curves

    def _presented_to(self, end: int, points: Points) -> Complexes:
        abcd = self.chain.abcd(points.frequency)
        return output_reflection(abcd, points.source) if end else input_reflection(abcd, points.load)

    # Limits

    @property
    def has_limits(self) -> bool:
        """Whether anything is asked for beside the gain: stop bands, or limits on harmonics, VSWR or stress."""
        setting = self.setting
        limits_vswr = any(band.max_vswr for band in setting.bands)
        limits_stress = setting.drive and (setting.drive.max_voltage or setting.drive.max_current)
        return bool(setting.stop_bands or setting.harmonic_region or limits_vswr or limits_stress)

    @property
    def meets_limits(self) -> bool:
        """Whether it meets every limit with no allowance for a tiny miss, which is what the search chooses by."""
        verdicts = [self.meets_stop_bands]
        for index, band in enumerate(self.setting.bands):
            if band.max_vswr:
                verdicts.append(self.band_vswrs[index] <= band.max_vswr + _VSWR_ROUNDING)
        verdicts += [stress.reached <= stress.limit for stress in self.highest_stresses]
        if self.setting.harmonic_region:
            most_degrees, least_reflection = self.setting.harmonic_region
            for harmonic in self.harmonics:
                verdicts += [harmonic.phase_error_degrees <= most_degrees, harmonic.reflection >= least_reflection]
        return all(verdicts)

    @property
    def unmet_vswrs(self) -> list[tuple[Band, float]]:
        """Each band whose VSWR is over its ceiling, with that VSWR."""
        unmet = []
        for index, band in enumerate(self.setting.bands):
            if band.max_vswr and is_vswr_over(self.band_vswrs[index], band.max_vswr):
                unmet.append((band, self.band_vswrs[index]))
        return unmet

    @property
    def unmet_harmonics(self) -> list[Harmonic]:
        """The harmonics at which the transistor sees a reflection outside the region that was asked for."""
        region = self.setting.harmonic_region
        if not region:
            return []
        return [
            harmonic
            for harmonic in self.harmonics
            if is_outside_region(harmonic.phase_error_degrees, harmonic.reflection, *region)
        ]

    def passing_trials(self, factors: Floats) -> NDArray[np.bool_] | None:
        """Tell for each row of factors whether VSWR, stress and harmonics keep their limits. None if there are none.

        For VSWR and stress, each half of a differential network is tried as if the other were like it.
        """
        verdicts = []
        for half in self._factors_by_half(factors):
            passed = self.trials_within_vswr_and_stress(partial(Response.of, self.chain), half)
            if passed is not None:
                verdicts.append(passed)
        region = self.setting.harmonic_region
        if region:
            verdicts += [trials_within_region(self.response, case, region, factors) for case in self._harmonic_cases]
        return np.all(np.array(verdicts), axis=0) if verdicts else None

    # Further figures

    @property
    def balance(self) -> tuple[float, float] | None:
        """The most by which a balun's terminals differ in dB, and by which they miss 180 degrees; None without one."""
        balun = next((element for element in self.ladder if isinstance(element, Lattice)), None)
        if balun is None:
            return None
        points = self.points.passing
        balanced_end = points.source if balun.balanced_side == "source" else points.load
        first_voltage, second_voltage = terminal_voltages(balun, points.frequency, ohms_of(balanced_end))
        ratio = -(first_voltage / second_voltage)  # 1 for a perfect balun
        amplitude_error_db = abs(20 * np.log10(abs(ratio))).max()
        phase_error_degrees = abs(np.angle(ratio, deg=True)).max()
        return float(amplitude_error_db), float(phase_error_degrees)

    @cached_property
    def power_budget(self) -> dict[str, tuple[float, float]]:
        """Where the available power goes in the worst state: each share where the gain is worst, and on average."""
        state = min(self.states, key=lambda state: state.worst_gain_db)
        in_band = state.setting.points.passing
        worst_point = in_band[np.array([state._gain_at_points_db(in_band).argmin()])]
        sample = thinned_band_points(state.setting.points)
        by_band = [averaging_shares(sample.frequency[sample.band == band]) for band in np.unique(sample.band)]
        weights = np.concatenate(by_band)

        budget = power_budget(state.build_netlist(etched=True), worst_point + sample, state.setting.load)
        return {name: (float(share[0]), float(weights @ share[1:] / weights.sum())) for name, share in budget.items()}

    @cached_property
    def coupling(self) -> Coupling | None:
        """What leaves by the load's other ports; None unless the load is one port of several."""
        if not any(len(load.coupled) for load in self.setting.loads):
            return None
        points = self.points.passing
        shares = np.zeros(len(points))
        for state, load in enumerate(self.setting.loads):
            if len(load.coupled):
                is_in_state = points.state == state
                shares[is_in_state] = np.interp(points.frequency[is_in_state], load.frequency, load.coupled)
        kept_db = self._gain_at_points_db(points) + 10 * np.log10(np.maximum(1 - shares, _LEAST_SHARE))
        return Coupling(float(shares.max()), float(kept_db.min()))

    @cached_property
    def belevitch(self) -> Belevitch | MixedBelevitch | None:
        """The polynomials h, g and f of the ladder without its losses; None if it has no such form."""
        top_frequency = max(band.high for band in self.setting.bands)
        return belevitch_of(self.chain, Scale(top_frequency, Z0))

    @cached_property
    def limit(self) -> Limit:
        """The gain-bandwidth limit of the load."""
        return limit_of(self.setting)

    @cached_property
    def with_ordinary_parts(self) -> "MatchedLoad | None":
        """The same values with ordinary losses; None unless it has parts, and all are plain and lossless."""
        parts = parts_of(self.ladder)
        if not parts or not all(isinstance(part, Lumped) and not (part.q or part.resistance) for part in parts):
            return None
        via = max(figures_in(self.ladder, "via"), default=0.0)
        board = Board(pad=max(part.pad for part in parts), via=via)
        losses = replace(ORDINARY_PARTS, board=board)
        return self.with_ladder(losses.on_ladder(self.ladder))

    @property
    def gain_from_negative_loss_db(self) -> float:
        """What the worst gain owes to measurement noise that makes a vendor's part look active."""
        passive = with_each_part(self.ladder, without_negative_loss)
        return 0.0 if passive == self.ladder else self.worst_gain_db - self.with_ladder(passive).worst_gain_db

    # Frequencies for plots and files

    @property
    def sweep(self) -> Floats:
        """The frequencies of the data, as far as all of them reach."""
        return self.setting.states[0].sweep(known_frequencies(self.ladder))

    @property
    def export_sweep(self) -> Floats:
        """The frequencies at which the network alone is written to a file.

        They are those of `sweep`. A pull table's few rows would not do, so with one they reach the third harmonic.
        """
        setting = self.setting.states[0]
        data = next((end for end in (setting.load, setting.source) if not end.is_constant), None)
        if data is None or not data.is_device:
            return self.sweep
        highest_edge = max(band.high for band in (*setting.bands, *setting.stop_bands))
        grid = _round_grid(max(data.frequency[-1], _EXPORTED_HARMONICS * highest_edge))
        return sweep_over([merge_grids(data.frequency, grid), *known_frequencies(self.ladder)], setting.bands)

    @property
    def surroundings(self) -> Floats:
        """Frequencies across the bands and somewhat beyond them."""
        return self.setting.surroundings(known_frequencies(self.ladder))


def _round_grid(top_frequency: float) -> Floats:
    """Make even steps up to a frequency, each of 1, 2 or 5 times a power of ten."""
    largest_step = top_frequency / _EXPORT_STEPS
    decade = 10 ** np.floor(np.log10(largest_step))
    step = decade * max(multiple for multiple in (1, 2, 5) if decade * multiple <= largest_step)
    return np.asarray(step * np.arange(1, np.ceil(top_frequency / step) + 1))
