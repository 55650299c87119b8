"""What a match hands over to be presented."""

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass

import numpy as np
import skrf

from srft._arrays import Floats
from srft._errors import ConstraintError, InputError
from srft.analysis._match import MatchedLoad
from srft.analysis._smith_path import finite_ohms, path_through
from srft.analysis._spread import holds_at_corners
from srft.circuit._chain import return_loss_db
from srft.circuit._ladder import Ladder
from srft.circuit._units import engineering
from srft.circuit.elements._element import Record
from srft.io._records import ladder_records
from srft.plot._charts import Chart, Curve, PartCountChart, SmithChart
from srft.present._pictures import chart_over_bands, gain_chart, gain_name, path_chart, side_by_side, vswr_circles
from srft.present._sheet import Sheet
from srft.present._text import Table, TextBlock
from srft.present.exports._design_file import setting_record
from srft.present.sheets._match_notes import against_the_limit, asides, dc_paths, match_notes, shortfalls
from srft.present.sheets._pull_table import harmonics_table, pull_chart
from srft.scattering._frequency import Z0, make_network

_MOST_CURVES = 5
_KNEE_DB = 0.2


@dataclass(frozen=True)
class DesignSheet(Sheet):
    circuit: MatchedLoad
    runners_up: tuple[Ladder, ...]
    by_part_count: tuple[Ladder | None, ...]
    soldered: Ladder | None  # what a retuning started from

    @property
    def title(self) -> str:
        setting = self.circuit.setting
        loads = setting.load.name if len(setting.loads) == 1 else f"{len(setting.loads)} states of the load"
        return f"{loads} matched to {setting.source.name} over {', '.join(map(str, setting.bands))}"

    def figures(self) -> list[TextBlock]:
        before, after = _figure_texts(self.circuit.unmatched), _figure_texts(self.circuit)
        rows = tuple((name, before.get(name, ""), after[name]) for name in after)
        counts = [counts_table(self._by_count)] if self.circuit.package and self._by_count else []
        return [
            Table(("worst case", "before" if self.soldered is None else "bare load", "after"), rows),
            *harmonics_table(self.circuit),
            *self._retuning(),
            *counts,
            *self._budget(),
            *asides(self.circuit),
        ]

    def notes(self) -> list[str]:
        return [*self.remarks, *self._corner_notes(), *match_notes(self.circuit)]

    def charts(self) -> dict[str, Callable[[], Chart]]:
        return {
            "gain": self._gain,
            "return_loss": self._return_loss,
            "smith": self._smith,
            "path": self._path,
            "part_counts": self._counts,
        }

    def headline(self) -> dict[str, str]:
        return _figure_texts(self.circuit)

    def shortfalls(self) -> list[str]:
        return shortfalls(self.circuit)

    def overview(self) -> list[list[str]]:
        return [["gain", "return_loss", "smith"]]

    def sections(self) -> dict[str, list[TextBlock | Chart]]:
        others, counts = dict(enumerate(map(self.circuit.with_ladder, self.runners_up), 1)), self._by_count
        return {
            "From the load to the source, part by part": [self._path()] if self.circuit.ladder else [],
            "Runners-up": [choices_table("runner-up", others)] if others else [],
            "Would more parts help?": [
                against_the_limit(self.circuit),
                *([self._counts(), counts_table(counts)] if counts else []),
            ],
        }

    def record(self) -> Record:
        match, setting = self.circuit, self.circuit.setting
        form, bands = (
            match.belevitch,
            zip(setting.bands, match.band_gains_db, match.band_average_gains_db, match.band_vswrs, strict=True),
        )
        stops = zip(setting.stop_bands, match.rejections_db, strict=True)
        return _figure_record(match) | {
            "elements": ladder_records(match.ladder),
            "unmatched": _figure_record(match.unmatched),
            "bands": [
                asdict(band) | dict(zip(("worst_gain_db", "average_gain_db", "worst_vswr"), own, strict=True))
                for band, *own in bands
            ],
            "stop_bands": [asdict(stop) | {"worst_rejection_db": rejection} for stop, rejection in stops],
            "with_ordinary_parts": match.with_ordinary_parts and _figure_record(match.with_ordinary_parts),
            "belevitch": form and asdict(form) | {"h": form.h.tolist(), "f": form.f.tolist(), "g": form.g.tolist()},
            "runners_up": [_choice_record(match.with_ladder(ladder)) for ladder in self.runners_up],
            "by_part_count": [{"at_most": count} | _choice_record(best) for count, best in self._by_count.items()],
            "knee": _knee(self._by_count),
            "states": [{"name": state.setting.load.name} | _figure_record(state) for state in match.states],
            "differential": setting.is_differential,
            "balance": match.balance and dict(zip(("amplitude_db", "phase_degrees"), match.balance, strict=True)),
            "soldered": None
            if self.soldered is None
            else _choice_record(match.with_ladder(self.soldered))
            | {"changed": [match.ladder.names[k] for k in self._changed]},
            "power_budget": [
                {"to": name, "at_worst": worst, "on_average": mean}
                for name, (worst, mean) in match.power_budget.items()
            ],
            "harmonics": [own._asdict() for own in match.harmonics],
            "coupling": match.coupling and match.coupling._asdict(),
            "dc": {side: one._asdict() | {"resistors": list(one.resistors)} for side, one in dc_paths(match).items()},
        }

    def saved_record(self) -> Record:
        return {
            "kind": "match",
            "soldered": None if self.soldered is None else ladder_records(self.soldered),
            "elements": ladder_records(self.circuit.ladder),
            "runners_up": [ladder_records(ladder) for ladder in self.runners_up],
            "by_part_count": [None if ladder is None else ladder_records(ladder) for ladder in self.by_part_count],
            **setting_record(self.circuit.setting),
        }

    def saved_ladders(self) -> list[Ladder]:
        others = (*self.runners_up, *self.by_part_count, self.soldered, self.circuit.setting.feed)
        return [own for own in others if isinstance(own, Ladder)]

    def network(self, part: int | None, frequency: Floats | None) -> tuple[skrf.Network, str]:
        """Its only part is the matched load."""
        grid = self.circuit.sweep if frequency is None else frequency
        if part is None:
            return self.circuit.chain.network(grid), "This is the network alone; port 1 faces the source." + "".join(
                f" The {end}'s port is differential." for end in self.circuit.balanced_ends
            )
        reflection = self.circuit.input_reflection(grid)[:, None, None]
        return make_network(grid, reflection, Z0), "This is the load behind its network."

    def export_sweep(self, part: int | None) -> Floats | None:
        return self.circuit.export_sweep if part is None else None

    def span(self) -> tuple[float, float]:
        shown = self.circuit.surroundings
        return shown[0], max([shown[-1], *(own.high for own in self.circuit.harmonics)])

    def _corner_notes(self) -> list[str]:
        match = self.circuit
        if not (self.request.rules.robust and match.has_limits and match.meets_limits):
            return []
        if match.spread is None or holds_at_corners(match.spread):
            return []
        return ["The limits are met with the nominal values, but not at every corner of the tolerance."]

    @property
    def _changed(self) -> list[int]:
        return [k for k, old in enumerate(self.soldered or ()) if str(old) != str(self.circuit.ladder[k])]

    def _retuning(self) -> list[TextBlock]:
        if self.soldered is None:
            return []
        new, old_db = self.circuit.ladder, self.circuit.with_ladder(self.soldered).worst_gain_db
        if not self._changed:
            return ["Leave the board as it is: no change is worth making."]
        rows = ((self.soldered.names[k], str(self.soldered[k]), str(new[k])) for k in self._changed)
        outcome = (
            f"That takes the worst gain from {old_db:.3f} dB, as measured, to {self.circuit.worst_gain_db:.3f} dB."
        )
        return [Table(("change at place", "from", "to"), tuple(rows)), outcome]

    def _budget(self) -> list[Table]:
        if not (self.circuit.setting.has_efficiency or self.circuit.setting.drive):
            return []
        shares = self.circuit.power_budget.items()
        rows = (
            (name if name[0].islower() else f"burnt in {name}", *(f"{100 * own:z.1f} %" for own in both))
            for name, both in shares
        )
        return [Table(("where the power goes", "at the worst", "on average"), tuple(rows))]

    @property
    def _by_count(self) -> dict[int, MatchedLoad]:
        return {k: self.circuit.with_ladder(one) for k, one in enumerate(self.by_part_count, 1) if one is not None}

    @property
    def _compared(self) -> dict[str, MatchedLoad]:
        """A curve for each state, if they are few enough to tell apart."""
        states = {f"state {number}": state for number, state in enumerate(self.circuit.states, 1)}
        return {"before": self.circuit.unmatched} | (
            states if 1 < len(states) <= _MOST_CURVES else {"after": self.circuit}
        )

    def _gain(self) -> Chart:
        match, frequency = self.circuit, self.circuit.surroundings
        curves = [
            Curve(f"{name}: {one.worst_gain_db:.2f} dB", one.gain_db(frequency), name == "before")
            for name, one in self._compared.items()
        ]
        lowest = match.spread.corner_gain_db if match.spread else match.worst_gain_db
        floor = min(1.3 * match.unmatched.worst_gain_db, 2 * lowest, -0.5, *(-1.4 * r for r in match.rejections_db))
        return gain_chart(match, match.setting, frequency, curves, (floor, -0.04 * floor))

    def _return_loss(self) -> Chart:
        frequency, curves = self.circuit.surroundings, []
        for name, one in self._compared.items():
            worst = np.max([abs(state.mismatch(frequency)) for state in one.states], axis=0)
            curves.append(Curve(f"{name}: {one.worst_return_loss_db:.1f} dB", return_loss_db(worst), name == "before"))
        deepest = min(max(curve.values.max() for curve in curves) + 1, 2 * self.circuit.worst_return_loss_db + 15, 60)
        capped = ((band.low, band.high, band.max_vswr) for band in self.circuit.setting.bands if band.max_vswr)
        limits = [(low, high, 20 * math.log10((most + 1) / (most - 1))) for low, high, most in capped]
        return chart_over_bands(self.circuit.setting, "return loss (dB)", frequency, curves, (deepest, 0))._replace(
            limits=limits
        )

    def _smith(self) -> Chart:
        setting, curves = self.circuit.setting, []
        if setting.source.is_device or (setting.load.is_device and setting.feed is None):
            return pull_chart(self.circuit, int(not setting.source.is_device))
        for name, one in self._compared.items():
            gaps = np.flatnonzero(np.diff(one.points.passing.stretch)) + 1
            curves.append(Curve(name, np.insert(one.reflections, gaps, np.nan), name == "before"))
        return SmithChart(curves, contours=vswr_circles(band.max_vswr for band in setting.bands))

    def _path(self) -> Chart:
        """In the middle of each band, for the first state."""
        match, charts = self.circuit, []
        for band in match.setting.bands:
            point = match.setting.states[0].at(np.array([middle := (band.low + band.high) / 2]))
            load, source = finite_ohms(point.load[0]), finite_ohms(point.source[0])
            arcs = path_through(match.ladder.names, match.chain, middle, load)
            chart = path_chart(f"at {engineering(middle, 'Hz')}", ("load", load), arcs, source, band.max_vswr)
            charts.append(chart._replace(outcome=match.states[0].mismatch(np.linspace(band.low, band.high, 101))))
        return side_by_side(charts)

    def _counts(self) -> Chart:
        if not self._by_count:
            raise InputError("This design did not come from a search over part counts, so there are none to plot.")
        try:
            limit = self.circuit.limit
            limit_db, name = limit.limit_db, "bound" if limit.bound_from else "limit"
        except ConstraintError:
            limit_db, name = None, ""
        counts = self._by_count
        corners = {count: best.spread.corner_gain_db for count, best in counts.items() if best.spread}
        return PartCountChart(
            {count: best.worst_gain_db for count, best in counts.items()}, corners, _knee(counts), limit_db, name
        )


def choices_table(heading: str, choices: Mapping[int, MatchedLoad], knee: int | None = None) -> Table:
    rows = []
    for key, one in choices.items():
        gains = [one.worst_gain_db, *([one.spread.corner_gain_db] if one.spread else [])]
        cells = str(one.ladder.part_count), *(f"{gain:.3f} dB" for gain in gains), str(one.ladder)
        rows.append((f"{key} (knee)" if key == knee else str(key), *cells))
    corner = ["at the corner"] * any(one.spread for one in choices.values())
    return Table((heading, "parts", "worst gain", *corner, "from source to load"), tuple(rows))


def counts_table(choices: Mapping[int, MatchedLoad]) -> Table:
    return choices_table("at most", choices, _knee(choices))


def _knee(choices: Mapping[int, MatchedLoad]) -> int | None:
    """With a package: the fewest parts that come within `_KNEE_DB` of the best, at the worst corner."""
    gains = {count: one.spread.corner_gain_db for count, one in choices.items() if one.spread}
    return next((count for count in gains if gains[count] >= max(gains.values()) - _KNEE_DB), None)


def _figure_texts(match: MatchedLoad) -> dict[str, str]:
    setting, gain = match.setting, gain_name(match.setting)
    figures = {gain: f"{match.worst_gain_db:.3f} dB"}
    if match.package and match.spread:
        figures[f"{gain} at the worst corner"] = f"{match.spread.corner_gain_db:.3f} dB"
    if match.coupling:
        figures[f"{gain} less what leaves by other ports"] = f"{match.coupling.worst_gain_db:.3f} dB"
    figures |= {
        "band average": f"{match.average_gain_db:.3f} dB",
        "return loss": f"{match.worst_return_loss_db:.2f} dB",
        "VSWR": f"{match.worst_vswr:.2f}",
    }
    each = zip(setting.bands, match.band_gains_db, match.band_average_gains_db, match.band_vswrs, strict=True)
    for band, worst, average, ratio in each if len(setting.bands) > 1 else ():
        figures |= {f"{gain} in {band}": f"{worst:.3f} dB", f"average in {band}": f"{average:.3f} dB"}
        figures |= {f"VSWR in {band}": f"{ratio:.2f}"} if band.max_vswr else {}
    for number, state in enumerate(match.states if len(match.states) > 1 else (), 1):
        figures[f"{gain} in state {number}, {state.setting.load.name}"] = f"{state.worst_gain_db:.3f} dB"
    if match.balance:
        figures |= {"amplitude imbalance": f"{match.balance[0]:.2f} dB", "phase imbalance": f"{match.balance[1]:.1f}°"}
    for stop, rejection in zip(setting.stop_bands, match.rejections_db, strict=True):
        figures[f"rejection in {stop}"] = f"{rejection:.2f} dB"
    return figures


def _figure_record(match: MatchedLoad) -> Record:
    return {name: getattr(match, name) for name in ("worst_gain_db", "worst_return_loss_db", "worst_vswr")}


def _choice_record(match: MatchedLoad) -> Record:
    corner = {"corner_gain_db": match.spread.corner_gain_db} if match.spread else {}
    return {"worst_gain_db": match.worst_gain_db, **corner, "elements": ladder_records(match.ladder)}
