"""The sheet of a match: the tables, notes, charts and records that it hands over to be presented.

A state is one of several loads that the same network has to match. A corner has every part at one limit of its
tolerance. The runners-up are the next best networks that the search found.
"""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from functools import partial

import skrf

from srft._arrays import Floats
from srft.analysis._match import MatchedLoad
from srft.analysis._spread import holds_at_corners
from srft.circuit._ladder import Ladder
from srft.circuit.elements._element import Record
from srft.io._records import ladder_records
from srft.plot._charts import Chart
from srft.present._sheet import Sheet
from srft.present._text import Table, TextBlock
from srft.present.exports._bench_records import bench_history_record
from srft.present.exports._setting_records import setting_record
from srft.present.sheets._bench_sheet import bench_blocks, bench_record, rounds_chart
from srft.present.sheets._match_charts import gain_chart, part_count_chart, path_charts, return_loss_chart, smith_chart
from srft.present.sheets._match_notes import against_the_limit, asides, dc_paths, match_notes, shortfalls
from srft.present.sheets._pull_table import harmonics_tables
from srft.request._request import MatchRequest
from srft.scattering._frequency import Z0, make_network

_KNEE_DB = 0.2  # more parts are not worth a smaller gain than this


@dataclass(frozen=True)
class MatchSheet(Sheet):
    """What a match, a retuning or an analysis of a ladder hands over. `Sheet` says what each method is for."""

    circuit: MatchedLoad
    request: MatchRequest
    runners_up: tuple[Ladder, ...]
    by_part_count: tuple[Ladder | None, ...]  # the best with at most 1, 2, ... parts; None where there is none
    soldered: Ladder | None  # what a retuning started from

    @property
    def title(self) -> str:
        setting = self.circuit.setting
        loads = setting.load.name if len(setting.loads) == 1 else f"{len(setting.loads)} states of the load"
        bands = ", ".join(str(band) for band in setting.bands)
        return f"{loads} matched to {setting.source.name} over {bands}"

    def figures(self) -> list[TextBlock]:
        match = self.circuit
        before = _figure_texts(match.unmatched)
        after = _figure_texts(match)
        rows = tuple((name, before.get(name, ""), text) for name, text in after.items())
        before_heading = "before" if self.soldered is None else "bare load"

        blocks: list[TextBlock] = [Table(("worst case", before_heading, "after"), rows)]
        blocks += harmonics_tables(match)
        blocks += self._retuning_blocks()
        blocks += bench_blocks(self.request)
        best_by_count = self._best_by_count()
        if match.package and best_by_count:
            blocks.append(counts_table(best_by_count))
        if match.setting.has_efficiency or match.setting.drive:
            blocks.append(_power_budget_table(match))
        blocks += asides(match)
        return blocks

    def notes(self) -> list[str]:
        return [*self.remarks, *self._corner_notes(), *match_notes(self.circuit)]

    def shortfalls(self) -> list[str]:
        return shortfalls(self.circuit)

    def headline(self) -> dict[str, str]:
        return _figure_texts(self.circuit)

    def charts(self) -> dict[str, Callable[[], Chart]]:
        return {
            "gain": partial(gain_chart, self.circuit),
            "return_loss": partial(return_loss_chart, self.circuit),
            "smith": partial(smith_chart, self.circuit),
            "path": partial(path_charts, self.circuit),
            "part_counts": self._part_count_chart,
            "rounds": partial(rounds_chart, self.request),
        }

    def overview(self) -> list[list[str]]:
        return [["gain", "return_loss", "smith"]]

    def sections(self) -> dict[str, list[TextBlock | Chart]]:
        match = self.circuit
        sections: dict[str, list[TextBlock | Chart]] = {}
        if match.ladder:
            sections["From the load to the source, part by part"] = [path_charts(match)]
        if self.request.measurements:
            sections["Promised and measured, round by round"] = [rounds_chart(self.request)]
        if self.runners_up:
            runners_up = {number: match.with_ladder(ladder) for number, ladder in enumerate(self.runners_up, 1)}
            sections["Runners-up"] = [choices_table("runner-up", runners_up)]

        on_more_parts: list[TextBlock | Chart] = [against_the_limit(match)]
        best_by_count = self._best_by_count()
        if best_by_count:
            on_more_parts += [self._part_count_chart(), counts_table(best_by_count)]
        sections["Would more parts help?"] = on_more_parts
        return sections

    def record(self) -> Record:
        match = self.circuit
        with_ordinary_parts = match.with_ordinary_parts
        best_by_count = self._best_by_count()
        return _figure_record(match) | {
            "elements": ladder_records(match.ladder),
            "unmatched": _figure_record(match.unmatched),
            "bands": _band_records(match),
            "stop_bands": _stop_band_records(match),
            "with_ordinary_parts": _figure_record(with_ordinary_parts) if with_ordinary_parts else None,
            "belevitch": _belevitch_record(match),
            "runners_up": [_choice_record(match.with_ladder(ladder)) for ladder in self.runners_up],
            "by_part_count": [{"at_most": count} | _choice_record(best) for count, best in best_by_count.items()],
            "knee": _knee(best_by_count),
            "states": [{"name": state.setting.load.name} | _figure_record(state) for state in match.states],
            "differential": match.setting.is_differential,
            "balance": _balance_record(match),
            "soldered": self._soldered_record(),
            **bench_record(self.request),
            "power_budget": [
                {"to": name, "at_worst": at_worst, "on_average": on_average}
                for name, (at_worst, on_average) in match.power_budget.items()
            ],
            "harmonics": [harmonic._asdict() for harmonic in match.harmonics],
            "coupling": match.coupling._asdict() if match.coupling else None,
            "dc": {
                side: path._asdict() | {"resistors": list(path.resistors)} for side, path in dc_paths(match).items()
            },
        }

    def saved_record(self) -> Record:
        return {
            "kind": "match",
            "soldered": None if self.soldered is None else ladder_records(self.soldered),
            "elements": ladder_records(self.circuit.ladder),
            "runners_up": [ladder_records(ladder) for ladder in self.runners_up],
            "by_part_count": [None if ladder is None else ladder_records(ladder) for ladder in self.by_part_count],
            **setting_record(self.circuit.setting),
            **bench_history_record(self.request),
        }

    def saved_ladders(self) -> list[Ladder]:
        measured = [measurement.soldered for measurement in self.request.measurements]
        candidates = (*self.runners_up, *self.by_part_count, self.soldered, *measured, self.circuit.setting.feed)
        return [candidate for candidate in candidates if isinstance(candidate, Ladder)]

    def network(self, part: int | None, frequency: Floats | None) -> tuple[skrf.Network, str]:
        """Return the network alone if `part` is None, and otherwise the one-port of the load behind it."""
        match = self.circuit
        if frequency is None:
            frequency = match.sweep
        if part is not None:
            s = match.input_reflection(frequency)[:, None, None]
            return make_network(frequency, s, Z0), "This is the load behind its network."
        description = "This is the network alone; port 1 faces the source."
        if match.setting.launch:
            description += " It starts at the first pad, behind the launch."
        for end in match.balanced_ends:
            description += f" The {end}'s port is differential."
        return match.chain.network(frequency), description

    def export_sweep(self, part: int | None) -> Floats | None:
        return self.circuit.export_sweep if part is None else None

    def span(self) -> tuple[float, float]:
        """Return the range of the charts, extended over the harmonics of a transistor's pull table."""
        charted = self.circuit.surroundings
        harmonic_tops = [harmonic.high for harmonic in self.circuit.harmonics]
        return charted[0], max([charted[-1], *harmonic_tops])

    def _best_by_count(self) -> dict[int, MatchedLoad]:
        """Return the best match with at most so many parts, by that number."""
        best_by_count = {}
        for count, ladder in enumerate(self.by_part_count, 1):
            if ladder is not None:
                best_by_count[count] = self.circuit.with_ladder(ladder)
        return best_by_count

    def _part_count_chart(self) -> Chart:
        best_by_count = self._best_by_count()
        return part_count_chart(self.circuit, best_by_count, _knee(best_by_count))

    def _corner_notes(self) -> list[str]:
        """Warn if a robust design meets its limits only with the nominal values."""
        match = self.circuit
        if not (self.request.rules.robust and match.has_limits and match.meets_limits):
            return []
        if match.spread is None or holds_at_corners(match.spread):
            return []
        return ["The limits are met with the nominal values, but not at every corner of the tolerance."]

    def _retuning_blocks(self) -> list[TextBlock]:
        """Tell which of the soldered parts to change, and what that gains. Empty unless this is a retuning."""
        soldered = self.soldered
        if soldered is None:
            return []
        match = self.circuit
        changed = _changed_indices(soldered, match.ladder)
        if not changed:
            return ["Leave the board as it is: no change is worth making."]
        rows = tuple((soldered.names[k], str(soldered[k]), str(match.ladder[k])) for k in changed)
        now = match.with_ladder(soldered)
        effect = f"That takes the worst gain from {now.worst_gain_db:.3f} dB, as it is soldered,"
        effect += f" to {match.worst_gain_db:.3f} dB."
        if now.spread and match.spread:  # the corner may be the whole reason for the change
            effect += f" At the worst corner it goes from {now.spread.corner_gain_db:.3f}"
            effect += f" to {match.spread.corner_gain_db:.3f} dB."
        return [Table(("change at place", "from", "to"), rows), effect]

    def _soldered_record(self) -> Record | None:
        if self.soldered is None:
            return None
        match = self.circuit
        changed_names = [match.ladder.names[k] for k in _changed_indices(self.soldered, match.ladder)]
        return _choice_record(match.with_ladder(self.soldered)) | {"changed": changed_names}


def choices_table(heading: str, choices: Mapping[int, MatchedLoad], knee: int | None = None) -> Table:
    """Tabulate numbered alternatives with their gains and parts. The one whose number is `knee` is marked."""
    rows = []
    for number, match in choices.items():
        row = [f"{number} (knee)" if number == knee else str(number)]
        row += [str(match.ladder.part_count), f"{match.worst_gain_db:.3f} dB"]
        if match.spread:
            row.append(f"{match.spread.corner_gain_db:.3f} dB")
        row.append(str(match.ladder))
        rows.append(tuple(row))
    headings = [heading, "parts", "worst gain"]
    if any(match.spread for match in choices.values()):
        headings.append("at the corner")
    headings.append("from source to load")
    return Table(tuple(headings), tuple(rows))


def counts_table(choices: Mapping[int, MatchedLoad]) -> Table:
    """Tabulate the best match for each number of parts."""
    return choices_table("at most", choices, _knee(choices))


def _knee(best_by_count: Mapping[int, MatchedLoad]) -> int | None:
    """Find the fewest parts that come within `_KNEE_DB` of the best, at the worst corner.

    Only designs with a package are compared at their corners; for others this is None.
    """
    gains_db = {count: match.spread.corner_gain_db for count, match in best_by_count.items() if match.spread}
    for count, gain_db in gains_db.items():
        if gain_db >= max(gains_db.values()) - _KNEE_DB:
            return count
    return None


def _changed_indices(soldered: Ladder, retuned: Ladder) -> list[int]:
    """Find the elements that a retuning changes by enough to show in print."""
    return [k for k, element in enumerate(soldered) if str(element) != str(retuned[k])]


def _power_budget_table(match: MatchedLoad) -> Table:
    """Tabulate where the available power goes, where the gain is worst and on average."""
    rows = []
    for name, (at_worst, on_average) in match.power_budget.items():
        is_a_part = not name[0].islower()  # a designator like L1; the other entries are words
        destination = f"burnt in {name}" if is_a_part else name
        rows.append((destination, f"{100 * at_worst:z.1f} %", f"{100 * on_average:z.1f} %"))
    return Table(("where the power goes", "at the worst", "on average"), tuple(rows))


def _figure_texts(match: MatchedLoad) -> dict[str, str]:
    """Write the match's figures with their units, by the names that they are printed under."""
    setting = match.setting
    gain = "total efficiency" if setting.has_efficiency else "gain"
    texts = {gain: f"{match.worst_gain_db:.3f} dB"}
    if match.package and match.spread:
        texts[f"{gain} at the worst corner"] = f"{match.spread.corner_gain_db:.3f} dB"
    if match.coupling:
        texts[f"{gain} less what leaves by other ports"] = f"{match.coupling.worst_gain_db:.3f} dB"
    texts["band average"] = f"{match.average_gain_db:.3f} dB"
    texts["return loss"] = f"{match.worst_return_loss_db:.2f} dB"
    texts["VSWR"] = f"{match.worst_vswr:.2f}"

    if len(setting.bands) > 1:
        for k, band in enumerate(setting.bands):
            texts[f"{gain} in {band}"] = f"{match.band_gains_db[k]:.3f} dB"
            texts[f"average in {band}"] = f"{match.band_average_gains_db[k]:.3f} dB"
            if band.max_vswr:
                texts[f"VSWR in {band}"] = f"{match.band_vswrs[k]:.2f}"
    if len(match.states) > 1:
        for number, state in enumerate(match.states, 1):
            texts[f"{gain} in state {number}, {state.setting.load.name}"] = f"{state.worst_gain_db:.3f} dB"
    if match.balance:
        amplitude_db, phase_degrees = match.balance
        texts["amplitude imbalance"] = f"{amplitude_db:.2f} dB"
        texts["phase imbalance"] = f"{phase_degrees:.1f}°"
    for stop, rejection_db in zip(setting.stop_bands, match.rejections_db, strict=True):
        texts[f"rejection in {stop}"] = f"{rejection_db:.2f} dB"
    return texts


def _figure_record(match: MatchedLoad) -> Record:
    return {
        "worst_gain_db": match.worst_gain_db,
        "worst_return_loss_db": match.worst_return_loss_db,
        "worst_vswr": match.worst_vswr,
    }


def _choice_record(match: MatchedLoad) -> Record:
    """Describe an alternative to the design, such as a runner-up, by its gain and its elements."""
    record: Record = {"worst_gain_db": match.worst_gain_db}
    if match.spread:
        record["corner_gain_db"] = match.spread.corner_gain_db
    record["elements"] = ladder_records(match.ladder)
    return record


def _band_records(match: MatchedLoad) -> list[Record]:
    records = []
    for k, band in enumerate(match.setting.bands):
        figures = {
            "worst_gain_db": match.band_gains_db[k],
            "average_gain_db": match.band_average_gains_db[k],
            "worst_vswr": match.band_vswrs[k],
        }
        records.append(asdict(band) | figures)
    return records


def _stop_band_records(match: MatchedLoad) -> list[Record]:
    stops_and_rejections = zip(match.setting.stop_bands, match.rejections_db, strict=True)
    return [asdict(stop) | {"worst_rejection_db": rejection_db} for stop, rejection_db in stops_and_rejections]


def _belevitch_record(match: MatchedLoad) -> Record | None:
    """Write the network's polynomials h, f and g, if it has such a form."""
    form = match.belevitch
    if form is None:
        return None
    return asdict(form) | {"h": form.h.tolist(), "f": form.f.tolist(), "g": form.g.tolist()}


def _balance_record(match: MatchedLoad) -> Record | None:
    if match.balance is None:
        return None
    amplitude_db, phase_degrees = match.balance
    return {"amplitude_db": amplitude_db, "phase_degrees": phase_degrees}
