"""What a network has to work between."""

import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import cycle, product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft._errors import InputError
from srft.circuit._chain import input_reflection, transducer_gain_db
from srft.circuit._ladder import Ladder, known_frequencies
from srft.circuit._termination import Termination
from srft.circuit._two_port import Measured
from srft.io._origin import input_files
from srft.io._quantities import parse_impedance
from srft.io._read import read_blocks
from srft.request._bands import Band, Bands, StopBand, StopBands, check_notches, parse_bands, parse_stop_bands
from srft.request._efficiency import Efficiency, read_given, with_table
from srft.request._feed import PassiveTwoPort, passive_two_port, without_fixture
from srft.request._harmonics import HarmonicTarget, harmonic_targets
from srft.request._points import FINE_STEPS, LEAST_STEPS, Points, around, band_grid, sweep_over
from srft.request._sweep_checks import lacks_resistance
from srft.request._terminations import OnePort, check_coverage, termination
from srft.request._total_efficiency import Mismatch, radiation_table, warn_of_one_total
from srft.request.options._rules import Rules
from srft.scattering._frequency import Z0

MOST_STATES = 32
_NEARLY_LOSSLESS = 0.9999


class Drive(NamedTuple):
    """The source's available power, and what no part may exceed with it."""

    power: float
    max_voltage: float | None = None  # peak
    max_current: float | None = None  # rms


@dataclass(frozen=True)
class Setting:
    source: Termination
    loads: tuple[Termination, ...]  # the states of the load
    bands: tuple[Band, ...]
    stop_bands: tuple[StopBand, ...] = ()
    feed: Measured | Ladder | None = None
    deembedded: bool = False  # whether a fixture was taken off the loads
    drive: Drive | None = None
    is_differential: bool = False  # whether both ends are balanced, and the ladder stands for each of two halves
    harmonic_region: tuple[float, float] | None = None  # the most degrees off a target, and the least reflection
    files: tuple[Path, ...] = field(default=(), compare=False)
    is_retuned: bool = field(default=False, compare=False)  # whether a soldered network was just taken off the loads

    @classmethod
    def read(cls, *arguments: Any) -> "Setting":
        """Takes the arguments of `unchecked`, and refuses a band in which no figure would mean anything."""
        setting = cls.unchecked(*arguments)
        for fault in setting.faults:
            raise InputError(fault)
        return setting

    @property
    def faults(self) -> list[str]:
        bands: list[Band | StopBand] = [*self.bands, *self.stop_bands]
        return [
            f"The {role} {end.name} has no resistance in the {'band' if band in self.bands else 'stop band'} {band}, "
            f"so it {verb} no power there, and neither gain nor rejection has a meaning. Drop that band, or give "
            f"the {role} the resistance that it really has there."
            for role, verb, ends in (("source", "offers", (self.source,)), ("load", "takes", self.loads))
            for end, band in product(ends, bands)
            if lacks_resistance(end, band)
        ]

    @classmethod
    def unchecked(
        cls,
        source: OnePort | Termination,
        load: OnePort | Termination | Sequence[OnePort | Termination],
        band: Bands,
        stop_band: StopBands = (),
        feed: PassiveTwoPort | Measured | None = None,
        fixture: PassiveTwoPort | None = None,
        balanced: Collection[str] = (),
    ) -> "Setting":
        bands = parse_bands(band)
        stops = parse_stop_bands(stop_band, bands)
        every: list[Band | StopBand] = [*bands, *stops]
        given = list(load) if isinstance(load, list | tuple) else [load]
        states = [state for one in given for state in _states_in(one)] if len(given) <= MOST_STATES else given
        if not 1 <= len(states) <= MOST_STATES:
            raise InputError(f"A load has 1 to {MOST_STATES} states, not {len(states)}.")
        loads = [termination(state, "load", every, is_balanced="load" in balanced) for state in states]
        if fixture is not None:
            removed = passive_two_port(fixture, "fixture", every)
            loads = [termination(without_fixture(state, removed), "de-embedded load", every) for state in loads]
        fed = None if feed is None else passive_two_port(feed, "feed", every)
        return cls(
            termination(source, "source", every, is_balanced="source" in balanced),
            tuple(loads),
            bands,
            stops,
            fed,
            fixture is not None,
            is_differential=len(balanced) == 2,
            files=input_files(source, feed, fixture, *states),
        )

    def under(self, rules: Rules) -> "Setting":
        """Checked against the rules, and with what they ask of the ends and the bands."""
        check_notches(rules.notches, self.bands)
        if rules.notch.are_free and not self.stop_bands:
            raise InputError("notch='auto' places notches for a stop band; give one, or the notches' frequencies.")
        if rules.harmonics:
            self._check_harmonics(rules)
        ceiling = rules.vswr_ceiling
        return replace(
            self.with_efficiency(rules.efficiency),
            bands=tuple(
                band if band.max_vswr or not ceiling else replace(band, max_vswr=ceiling) for band in self.bands
            ),
            drive=Drive(rules.power, rules.max_voltage, rules.max_current) if rules.power else self.drive,
            harmonic_region=rules.harmonics or self.harmonic_region,
        ).with_files(*(rules.parts.files if rules.parts else ()))

    def _check_harmonics(self, rules: Rules) -> None:
        if not self.harmonic_targets:
            raise InputError(
                "There are no harmonics to meet. They are the last rows of a load-pull or source-pull table: at least "
                "an octave above its first, and far nearer the rim of the chart than the others."
            )
        for end in {target.end for target in self.harmonic_targets}:
            if rules.balun == ("source", "load")[end] or (end and self.feed is not None):
                raise InputError("The harmonics cannot be met through a feed or a balun at the transistor. Drop one.")

    def transistor_ends(self, side: str | None, otherwise: tuple[bool, bool] = (False, False)) -> tuple[bool, bool]:
        """Unless it is given: those with a pull table, or else those with data, or else those that are not 50 ohm."""
        ends = self.source, self.load
        given = side in ("source", "both"), side in ("load", "both")
        clues = (
            [end.is_device for end in ends],
            [not end.is_constant for end in ends],
            [end.reflection.any() for end in ends],
        )
        for source, load in filter(any, (given, *clues, otherwise)):
            return bool(source), bool(load)
        raise InputError("Say which end is the transistor, with bias_side='source' or 'load' (--bias-side).")

    def with_efficiency(self, given: Efficiency | Sequence[Efficiency] | None) -> "Setting":
        """Give the loads their radiation efficiency, from one efficiency for all the states or one for each."""
        if given is None:
            return self
        each: list[Any] = list(given) if isinstance(given, list | tuple) else [given]
        if len(each) not in (1, len(self.loads)):
            raise InputError(
                f"Give one efficiency, or one for each of the {len(self.loads)} states of the load. A table is a file, "
                "or a dictionary from frequency to efficiency."
            )
        bands: list[Band | StopBand] = [*self.bands, *self.stop_bands]
        efficiencies = [read_given(efficiency, bands) for efficiency in each]
        tables = []
        for efficiency, load in zip(efficiencies, self.loads, strict=False):
            mismatch = Mismatch(load, is_behind_network=self.is_retuned)
            table, was_total = radiation_table(efficiency, mismatch, self.bands)
            if was_total and len(each) < len(self.loads):
                warn_of_one_total(efficiency, mismatch)
            tables.append(table)
        loads = tuple(with_table(load, table, bands) for load, table in zip(self.loads, cycle(tables)))
        files = [path for efficiency in efficiencies for path in efficiency.files]
        return replace(self, loads=loads).with_files(*files)

    def carried_to(
        self,
        load: OnePort | Sequence[OnePort | Termination],
        band: Bands | None,
        source: OnePort | None,
        stop_band: StopBands | None,
        feed: PassiveTwoPort | None,
        fixture: PassiveTwoPort | None,
        balanced: Collection[str],
    ) -> "Setting":
        """For another load. What is None stays as it is, and so do the drive and the efficiency; a fixture does not."""
        bands = self.bands if band is None else parse_bands(band)
        clear = [stop for stop in self.stop_bands if all(b.high < stop.low or stop.high < b.low for b in bands)]
        new = Setting.read(
            self.source if source is None else source,
            load,
            bands,
            clear if stop_band is None else stop_band,
            self.feed if feed is None else feed,
            fixture,
            balanced,
        )
        tables = [load.efficiency for load in self.loads]
        if len(tables) != len(new.loads) and not all(np.array_equal(tables[0], own) for own in tables):
            tables = [np.empty((2, 0))]  # nothing tells which state's it would be
        loads = (with_table(own, table, [*bands, *new.stop_bands]) for own, table in zip(new.loads, cycle(tables)))
        region = self.harmonic_region if new.harmonic_targets else None
        return replace(new, loads=tuple(loads), drive=self.drive, harmonic_region=region)

    @property
    def drive_per_half(self) -> Drive | None:
        return self.drive._replace(power=self.drive.power / 2) if self.drive and self.is_differential else self.drive

    def with_files(self, *given: object) -> "Setting":
        """Further inputs, which may not be overwritten."""
        return replace(self, files=self.files + input_files(*given))

    @property
    def has_efficiency(self) -> bool:
        return any(load.efficiency.size for load in self.loads)

    @property
    def load(self) -> Termination:
        """The first state."""
        return self.loads[0]

    @cached_property
    def states(self) -> tuple["Setting", ...]:
        return (self,) if len(self.loads) == 1 else tuple(replace(self, loads=(load,)) for load in self.loads)

    @property
    def grids(self) -> list[Floats]:
        """The frequencies of all the data, the first state's first; none for what is known everywhere."""
        feed = [self.feed.frequency] if isinstance(self.feed, Measured) else known_frequencies(self.feed or ())
        return [*(load.frequency for load in self.loads), self.source.frequency, *feed]

    @cached_property
    def points(self) -> Points:
        each = [state.points_on([*state.grids, state.load.efficiency_grid]) for state in self.states]
        if self.harmonic_region:
            each = [
                sum(map(state.points_of, state.harmonic_targets), own)
                for state, own in zip(self.states, each, strict=True)
            ]
        return sum((replace(own, state=own.state + k) for k, own in enumerate(each[1:], 1)), each[0])

    @cached_property
    def harmonic_targets(self) -> list[HarmonicTarget]:
        """Of the first state."""
        return [
            one for end, own in enumerate((self.source, self.load)) for one in harmonic_targets(own, end, self.bands)
        ]

    def without_end(self, end: int) -> "Setting":
        matched = Termination.constant(Z0)
        return replace(self, loads=(matched,)) if end else replace(self, source=matched)

    def points_of(self, target: HarmonicTarget) -> Points:
        """With 50 ohm in the transistor's place, so that a reflection is that which it is presented with."""
        points = self.without_end(target.end).at(target.frequency)
        points.targets[:, target.end] = target.reflection
        index = next(k for k, own in enumerate(self.harmonic_targets) if own is target)
        return replace(points, band=points.band + len(self.bands) + len(self.stop_bands) + index)

    def points_on(self, data: Sequence[Floats]) -> Points:
        """For the first state."""
        bands: list[Band | StopBand] = [*self.bands, *self.stop_bands]
        grids = [band_grid(band, data, LEAST_STEPS if isinstance(band, Band) else FINE_STEPS) for band in bands]
        index = np.repeat(np.arange(len(bands)), [len(grid) for grid in grids])
        asked = np.array(
            [
                (b.weight, b.offset_db, b.max_vswr or np.inf) if isinstance(b, Band) else (-1, b.rejection_db, np.inf)
                for b in bands
            ],
            float,
        )
        weight, offset_db, max_vswr = asked[index].T
        return replace(
            self.at(np.concatenate(grids)), band=index, weight=weight, offset_db=offset_db, max_vswr=max_vswr
        )

    def at(self, frequency: Floats) -> Points:
        """The first state at any frequencies within the data, with nothing asked there. Both ends are passive."""
        self.check_covers(frequency)
        load, nothing, first = (
            passive(self.load.at(frequency)),
            np.zeros(len(frequency)),
            np.zeros(len(frequency), np.int64),
        )
        feed_loss_db = nothing
        if self.feed is not None:
            seen = passive(input_reflection(abcd := self.feed.abcd(frequency), load))
            load, feed_loss_db = seen, -transducer_gain_db(abcd, seen.conj(), load)
        feed_loss_db = feed_loss_db - 10 * np.log10(self.load.efficiency_at(frequency))
        source = passive(self.source.at(frequency))
        targets = np.zeros((len(frequency), 2), np.complex128)
        return Points(
            frequency, source, load, first, nothing, nothing, first, feed_loss_db, nothing + np.inf, first, targets
        )

    def sweep(self, more: Sequence[Floats] = ()) -> Floats:
        """Where results are tabulated: the load's own frequencies, so that its Network cascades with ours."""
        own = self.grids if any(map(len, self.grids)) else [sweep_over([], [*self.bands, *self.stop_bands])]
        return sweep_over([*own, *more], [*self.bands, *self.stop_bands])

    def surroundings(self, more: Sequence[Floats] = ()) -> Floats:
        """Frequencies for a plot: the bands, and some way around them as far as the data allow."""
        pulled = [end.frequency[: end.fundamental_rows] for end in (self.source, *self.loads) if not self.stop_bands]
        known = [*self.grids, *pulled, *(load.efficiency_grid for load in self.loads), *more]
        return around(known, self.points.frequency[self.points.weight != 0], 601)

    def check_covers(self, frequency: Floats) -> None:
        for role, data in (("source", self.source), ("load", self.load), ("feed", self.feed)):
            if isinstance(data, Termination | Measured) and len(data.frequency):
                check_coverage(
                    data.frequency, f"the {role} {data.name}", frequency.min(), frequency.max(), "frequency range"
                )


def _states_in(load: OnePort | Termination) -> Sequence[OnePort | Termination]:
    """Each block of a file is a state."""
    if not isinstance(load, str | os.PathLike) or (isinstance(load, str) and parse_impedance(load) is not None):
        return [load]
    states = read_blocks(load, MOST_STATES)
    if len(states) == 1:
        states[0].name = Path(load).name
    return states


def passive(reflection: Complexes) -> Complexes:
    """Pull points on or outside the rim of the Smith chart just inside it."""
    size = np.abs(reflection)
    return np.asarray(reflection * np.where(size > 1 - 1e-12, _NEARLY_LOSSLESS / np.maximum(size, 0.5), 1))
