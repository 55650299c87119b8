"""What a network has to work between: its source and its load, and the bands in which it is judged."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import cycle, product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft._errors import InputError
from srft.circuit._chain import input_reflection, output_reflection, transducer_gain_db
from srft.circuit._ladder import Ladder
from srft.circuit._launch import Launch
from srft.circuit._termination import Termination
from srft.circuit._two_port import Measured
from srft.io._origin import input_files
from srft.io._read import read_blocks
from srft.request._bands import Band, Bands, StopBand, StopBands, check_notches, overlap, parse_bands, parse_stop_bands
from srft.request._efficiency import Efficiency, read_given, with_table
from srft.request._feed import PassiveTwoPort, data_grids, passive_two_port, without_fixture
from srft.request._harmonics import HarmonicTarget, harmonic_targets
from srft.request._one_or_many import as_list
from srft.request._points import BandGoal, Points, around, band_grid, steps_for, sweep_over
from srft.request._sweep_checks import lacks_resistance
from srft.request._terminations import OnePort, check_coverage, is_file_name, short_file_name, termination
from srft.request._total_efficiency import Mismatch, radiation_table, warn_of_one_total
from srft.request.options._rules import Rules
from srft.scattering._frequency import Z0

MOST_STATES = 32
_NEARLY_LOSSLESS = 0.9999
_PLOT_POINTS = 601


class Drive(NamedTuple):
    """The source's available power, and what no part may exceed with it."""

    power: float
    max_voltage: float | None = None  # peak
    max_current: float | None = None  # rms

    @classmethod
    def asked_by(cls, rules: Rules) -> "Drive | None":
        """Return the drive that the options ask for, or None if they give no power."""
        return cls(rules.power, rules.max_voltage, rules.max_current) if rules.power else None


@dataclass(frozen=True)
class Setting:
    """The two ends of a network, source and load, with the bands and what is asked in them.

    The load may have several states, such as an antenna in free space and in the hand, and one network serves them all.
    """

    source: Termination
    loads: tuple[Termination, ...]  # the states of the load
    bands: tuple[Band, ...]
    stop_bands: tuple[StopBand, ...] = ()
    feed: Measured | Ladder | None = None  # a passive two-port between the network and the load
    deembedded: bool = False  # whether a fixture was taken off the loads
    drive: Drive | None = None
    is_differential: bool = False  # whether both ends are balanced, and the ladder stands for each of two halves
    harmonic_region: tuple[float, float] | None = None  # the most degrees off a target, and the least reflection
    launch: Launch | None = None  # between the source and the network, where a retuning has learned one
    files: tuple[Path, ...] = field(default=(), compare=False)  # the inputs, which no output may overwrite
    is_retuned: bool = field(default=False, compare=False)  # whether a soldered network was just taken off the loads

    @classmethod
    def read(cls, *arguments: Any) -> "Setting":
        """Read the arguments of `unchecked`, and refuse a band in which no figure would mean anything."""
        setting = cls.unchecked(*arguments)
        faults = setting.faults
        if faults:
            raise InputError(faults[0])
        return setting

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
        """Read a user's arguments, with every check but that for `faults`.

        The fixture is taken off the load's data. `balanced` says which of "source" and "load" are balanced.
        """
        bands = parse_bands(band)
        stop_bands = parse_stop_bands(stop_band, bands)
        all_bands: list[Band | StopBand] = [*bands, *stop_bands]
        states = _states_of(load)
        loads = [termination(state, "load", all_bands, is_balanced="load" in balanced) for state in states]
        if fixture is not None:
            fixture_two_port = passive_two_port(fixture, "fixture", all_bands)
            bare_loads = (without_fixture(measured, fixture_two_port) for measured in loads)
            loads = [termination(bare, "de-embedded load", all_bands) for bare in bare_loads]
        feed_two_port = None if feed is None else passive_two_port(feed, "feed", all_bands)
        return cls(
            source=termination(source, "source", all_bands, is_balanced="source" in balanced),
            loads=tuple(loads),
            bands=bands,
            stop_bands=stop_bands,
            feed=feed_two_port,
            deembedded=fixture is not None,
            is_differential=len(balanced) == 2,
            files=input_files(source, feed, fixture, *states),
        )

    @property
    def faults(self) -> list[str]:
        """A sentence for each band in which the source or a state of the load has no resistance."""
        ends = [("source", "offers", self.source), *(("load", "takes", load) for load in self.loads)]
        faults = []
        for (role, verb, end), band in product(ends, self._all_bands):
            if lacks_resistance(end, band):
                kind = "band" if isinstance(band, Band) else "stop band"
                faults.append(
                    f"The {role} {end.name} has no resistance in the {kind} {band}, so it {verb} no power there, and "
                    f"neither gain nor rejection has a meaning. Drop that band, or give the {role} the resistance "
                    "that it really has there."
                )
        return faults

    # Other settings that are made from this one.

    def under(self, rules: Rules) -> "Setting":
        """Check the setting against the options, and add their efficiency, VSWR ceiling, drive and harmonics to it."""
        check_notches(rules.notches, self.bands)
        if rules.notch.are_free and not self.stop_bands:
            raise InputError("notch='auto' places notches for a stop band; give one, or the notches' frequencies.")
        if rules.harmonics:
            self._check_harmonics(rules)
        setting = replace(
            self.with_efficiency(rules.efficiency),
            bands=tuple(replace(band, max_vswr=band.max_vswr or rules.vswr_ceiling) for band in self.bands),
            drive=Drive.asked_by(rules) or self.drive,
            harmonic_region=rules.harmonics or self.harmonic_region,
        )
        return setting.with_files(*rules.parts.files) if rules.parts else setting

    def _check_harmonics(self, rules: Rules) -> None:
        """Refuse the option `harmonics` without rows for them, or if the ladder does not adjoin the transistor."""
        if not self.harmonic_targets:
            raise InputError(
                "There are no harmonics to meet. They are the last rows of a load-pull or source-pull table: at least "
                "an octave above its first, and far nearer the rim of the chart than the others."
            )
        for target in self.harmonic_targets:
            role = "load" if target.end else "source"
            if rules.balun == role or (role == "load" and self.feed is not None):
                raise InputError("The harmonics cannot be met through a feed or a balun at the transistor. Drop one.")

    def with_efficiency(self, given: Efficiency | Sequence[Efficiency] | None) -> "Setting":
        """Give the loads their radiation efficiency, from one efficiency for all the states or one for each."""
        if given is None:
            return self
        entries = as_list(given)
        if len(entries) not in (1, len(self.loads)):
            raise InputError(
                f"Give one efficiency, or one for each of the {len(self.loads)} states of the load. A table is a file, "
                "or a dictionary from frequency to efficiency."
            )
        efficiencies = [read_given(entry, self._all_bands) for entry in entries]
        tables = []
        for efficiency, load in zip(efficiencies, self.loads, strict=False):
            mismatch = Mismatch(load, is_behind_network=self.is_retuned)
            table, was_total = radiation_table(efficiency, mismatch, self.bands)
            if was_total and len(entries) < len(self.loads):
                warn_of_one_total(efficiency, mismatch)
            tables.append(table)
        files = [path for efficiency in efficiencies for path in efficiency.files]
        return self._with_efficiency_tables(tables).with_files(*files)

    def _with_efficiency_tables(self, tables: Sequence[Floats]) -> "Setting":
        """Give each state of the load its table of radiation efficiency. A single table serves all."""
        loads = (with_table(load, table, self._all_bands) for load, table in zip(self.loads, cycle(tables)))
        return replace(self, loads=tuple(loads))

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
        """Read a setting for another load. What is None stays as it is, as do the drive, efficiency and launch.

        The old fixture does not come along, and neither does a stop band that overlaps the new bands.
        """
        bands = self.bands if band is None else parse_bands(band)
        if stop_band is None:
            stop_band = [stop for stop in self.stop_bands if not any(overlap(stop, passband) for passband in bands)]
        new_source = self.source if source is None else source
        new_feed = self.feed if feed is None else feed
        new = Setting.read(new_source, load, bands, stop_band, new_feed, fixture, balanced)

        tables = [state.efficiency for state in self.loads]
        if len(tables) != len(new.loads) and not all(np.array_equal(tables[0], table) for table in tables):
            tables = [np.empty((2, 0))]  # none, as nothing tells which old state's table a new state should get
        harmonic_region = self.harmonic_region if new.harmonic_targets else None
        new = new._with_efficiency_tables(tables)
        return replace(new, drive=self.drive, harmonic_region=harmonic_region, launch=self.launch)

    def with_files(self, *given: object) -> "Setting":
        """Add the files that the arguments name to the inputs, which no output may overwrite."""
        return replace(self, files=self.files + input_files(*given))

    def without_end(self, end: int) -> "Setting":
        """Put 50 ohm in the place of the source (0) or of the load (1)."""
        matched = Termination.constant(Z0)
        return replace(self, loads=(matched,)) if end else replace(self, source=matched)

    @cached_property
    def states(self) -> tuple["Setting", ...]:
        """A setting for each state of the load."""
        if len(self.loads) == 1:
            return (self,)
        return tuple(replace(self, loads=(load,)) for load in self.loads)

    # What is known of the ends.

    @property
    def load(self) -> Termination:
        """The load in its first state."""
        return self.loads[0]

    @property
    def has_efficiency(self) -> bool:
        """Whether the load has a radiation efficiency."""
        return any(load.efficiency.size for load in self.loads)

    @property
    def drive_per_half(self) -> Drive | None:
        """The drive of the ladder, which gets half the power if it is one half of a symmetric network."""
        if self.drive and self.is_differential:
            return self.drive._replace(power=self.drive.power / 2)
        return self.drive

    def transistor_ends(self, side: str | None, otherwise: tuple[bool, bool] = (False, False)) -> tuple[bool, bool]:
        """Tell whether the source and the load are transistors. `side` is the option `bias_side`.

        The first of these clues that marks an end decides, and it is an error if none does.
        """
        clues = (
            (side in ("source", "both"), side in ("load", "both")),
            (self.source.is_device, self.load.is_device),  # it has a pull table
            (not self.source.is_constant, not self.load.is_constant),  # it has data
            (bool(self.source.reflection.any()), bool(self.load.reflection.any())),  # it is not 50 ohm
            otherwise,
        )
        for marks_source, marks_load in clues:
            if marks_source or marks_load:
                return bool(marks_source), bool(marks_load)
        raise InputError("Say which end is the transistor, with bias_side='source' or 'load' (--bias-side).")

    @cached_property
    def harmonic_targets(self) -> list[HarmonicTarget]:
        """What the source, and the load in its first state, want to see at the harmonics of the bands."""
        return harmonic_targets(self.source, 0, self.bands) + harmonic_targets(self.load, 1, self.bands)

    # The frequencies at which the network is judged and shown.

    @property
    def _all_bands(self) -> list[Band | StopBand]:
        return [*self.bands, *self.stop_bands]

    @property
    def grids(self) -> list[Floats]:
        """The frequencies of the data of the loads, the source and the feed. A constant has an empty grid."""
        feed_grids = [] if self.feed is None else data_grids(self.feed)
        return [*(load.frequency for load in self.loads), self.source.frequency, *feed_grids]

    @cached_property
    def points(self) -> Points:
        """The points at which the network is judged: those of the bands and of any harmonics, for each state."""
        state_points = []
        for index, state in enumerate(self.states):
            points = state.points_on([*state.grids, state.load.efficiency_grid])
            if self.harmonic_region:
                for target in state.harmonic_targets:
                    points = points + state.points_of(target)
            state_points.append(replace(points, state=points.state + index))
        return sum(state_points[1:], state_points[0])

    def points_of(self, target: HarmonicTarget) -> Points:
        """Make the points of one of the `harmonic_targets`, which count as further bands after the stop bands.

        They have 50 ohm in the transistor's place, so that the reflection there is that which it is presented with.
        """
        points = self.without_end(target.end).at(target.frequency)
        points.targets[:, target.end] = target.reflection
        index = next(k for k, known in enumerate(self.harmonic_targets) if known is target)
        return replace(points, band=points.band + len(self._all_bands) + index)

    def points_on(self, data: Sequence[Floats]) -> Points:
        """Make the first state's points in the bands and stop bands. They include the frequencies of the `data`."""
        bands = self._all_bands
        grids = [band_grid(band, data, steps_for(band)) for band in bands]
        band_index = np.repeat(np.arange(len(bands)), [len(grid) for grid in grids])
        goals = np.array([BandGoal.of(band) for band in bands], float)
        weight, offset_db, max_vswr = goals[band_index].T
        points = self.at(np.concatenate(grids))
        return replace(points, band=band_index, weight=weight, offset_db=offset_db, max_vswr=max_vswr)

    def at(self, frequency: Floats) -> Points:
        """Make the first state's points at any frequencies within the data, with passive ends and nothing asked."""
        self.check_covers(frequency)
        count = len(frequency)
        load = passive(self.load.at(frequency))
        feed_loss_db = np.zeros(count)
        if self.feed is not None:
            abcd = self.feed.abcd(frequency)
            through_feed = passive(input_reflection(abcd, load))
            feed_loss_db = -transducer_gain_db(abcd, through_feed.conj(), load)  # without the mismatch at its input
            load = through_feed
        source = passive(self.source.at(frequency))
        if self.launch is not None:  # it is lossless, so the gain and the VSWR are the same on both its sides
            source = output_reflection(self.launch.ladder.abcd(frequency), source)
        return Points(
            frequency=frequency,
            source=source,
            load=load,
            band=np.zeros(count, np.int64),
            weight=np.zeros(count),
            offset_db=np.zeros(count),
            state=np.zeros(count, np.int64),
            feed_loss_db=feed_loss_db - 10 * np.log10(self.load.efficiency_at(frequency)),
            max_vswr=np.full(count, np.inf),
            mode=np.zeros(count, np.int64),
            targets=np.zeros((count, 2), np.complex128),
        )

    def sweep(self, more: Sequence[Floats] = ()) -> Floats:
        """Choose the frequencies of a table of results, as far as the data and the grids in `more` reach.

        They are the load's own where it has any, so that its Network cascades with ours.
        """
        grids = self.grids
        if not any(len(grid) for grid in grids):
            grids = [sweep_over([], self._all_bands)]
        return sweep_over([*grids, *more], self._all_bands)

    def surroundings(self, more: Sequence[Floats] = ()) -> Floats:
        """Choose the frequencies of a plot: the bands and some way around them, as far as the data and `more` reach."""
        grids = [*self.grids, *(load.efficiency_grid for load in self.loads), *more]
        if not self.stop_bands:  # the plot then ends with the fundamental's rows of a pull table
            grids += [end.frequency[: end.fundamental_rows] for end in (self.source, *self.loads)]
        in_bands = self.points.frequency[self.points.weight != 0]
        return around(grids, in_bands, _PLOT_POINTS)

    def check_covers(self, frequency: Floats) -> None:
        """Refuse frequencies outside the data of the source, of the first state of the load, or of the feed."""
        for role, data in (("source", self.source), ("load", self.load), ("feed", self.feed)):
            if isinstance(data, Termination | Measured) and len(data.frequency):
                name = f"the {role} {data.name}"
                check_coverage(data.frequency, name, frequency.min(), frequency.max(), "frequency range")


def passive(reflection: Complexes) -> Complexes:
    """Pull points on or outside the rim of the Smith chart just inside it."""
    magnitude = np.abs(reflection)
    shrinking = _NEARLY_LOSSLESS / np.maximum(magnitude, 0.5)  # the floor only avoids a division by zero
    return np.asarray(reflection * np.where(magnitude > 1 - 1e-12, shrinking, 1))


def _states_of(load: OnePort | Termination | Sequence[OnePort | Termination]) -> list[OnePort | Termination]:
    """List the states of a load. Each entry of a list is one, and so is each block of a file."""
    states = as_list(load)
    if len(states) <= MOST_STATES:  # a list that is too long is refused without reading its files
        states = [state for entry in states for state in _states_in(entry)]
    if not 1 <= len(states) <= MOST_STATES:
        raise InputError(f"A load has 1 to {MOST_STATES} states, not {len(states)}.")
    return states


def _states_in(entry: Any) -> Sequence[OnePort | Termination]:
    if not is_file_name(entry):
        return [entry]
    networks = read_blocks(entry, MOST_STATES)
    if len(networks) == 1:
        networks[0].name = short_file_name(entry)
    return networks
