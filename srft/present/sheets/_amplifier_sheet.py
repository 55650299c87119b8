"""What an amplifier hands over to be presented."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property, partial

import numpy as np
import skrf

from srft._arrays import Floats, whole_number
from srft._errors import InputError
from srft.analysis._amplifier import AmplifierCircuit
from srft.analysis._smith_path import finite_ohms, path_through
from srft.circuit._chain import as_impedance_ratio, vswr
from srft.circuit._ladder import Ladder, known_frequencies
from srft.circuit._units import engineering
from srft.circuit.elements._element import Record
from srft.io._records import ladder_records, measured_record
from srft.plot._charts import Chart, Curve, FrequencyChart, SmithChart
from srft.present._pictures import chart_over_bands, gain_chart, path_chart, side_by_side, vswr_circles
from srft.present._sheet import Sheet
from srft.present._summary import overstress
from srft.present._text import Table, TextBlock
from srft.present.exports._design_file import setting_record
from srft.present.sheets._amplifier_notes import amplifier_notes, goal_row, instability, shown_beside, vswr_text
from srft.present.sheets._circles_chart import circles_chart
from srft.request._points import around


@dataclass(frozen=True)
class AmplifierSheet(Sheet):
    circuit: AmplifierCircuit
    runners_up: tuple[Ladder, ...]

    @property
    def title(self) -> str:
        names = [device.name for device in self.circuit.stages.devices]
        devices = f"{len(names)} x {names[0]}" if len(set(names)) == 1 < len(names) else ", ".join(names)
        return f"{devices} over {', '.join(map(str, self.circuit.ends.bands))}"

    def figures(self) -> list[TextBlock]:
        goals = Table(("goal", "limit", "reached", ""), tuple(map(goal_row, self.circuit.goals)))
        return [
            Table(("in band", "worst case"), tuple(self._in_band.items())),
            *([goals] if goals.rows else []),
            self._stability_table(),
            *self._supplies(),
        ]

    def headline(self) -> dict[str, str]:
        return self._in_band | {"least mu": shown_beside(self.circuit.stability.mu, 1, 3)}

    notes_its_figures = True

    def shortfalls(self) -> list[str]:
        missed = [goal_row(goal) for goal in self.circuit.goals if not goal.met]
        unstable = [] if self.circuit.is_stable else [f"it may oscillate: {instability(self.circuit)}"]
        goals = [f"the goal of {limit} for the {name} is {verdict}" for name, limit, _, verdict in missed]
        return unstable + goals + overstress(self.circuit)

    def quick_charts(self) -> list[Chart]:
        noise = [] if self.circuit.worst_nf_db is None else [self._noise_figure()]
        return [self._gain(), self._vswr(), *noise, self._smith()]

    def notes(self) -> list[str]:
        return [*self.remarks, *amplifier_notes(self.circuit)]

    def charts(self) -> dict[str, Callable[[], Chart]]:
        return {
            "gain": self._gain,
            "noise_figure": self._noise_figure,
            "vswr": self._vswr,
            "stability": self._stability,
            "smith": self._smith,
            "path": self._path,
            "circles": partial(circles_chart, self.circuit),
        }

    def sections(self) -> dict[str, list[TextBlock | Chart]]:
        return {
            "Circles": [circles_chart(self.circuit)],
            "Runners-up": [amplifiers_table(self._others)] if self._others else [],
        }

    def overview(self) -> list[list[str]]:
        if self.circuit.worst_nf_db is None:
            return [["gain", "vswr", "stability"]]
        return [["gain", "noise_figure"], ["vswr", "stability"]]

    def record(self) -> Record:
        amplifier = self.circuit
        names = ("worst_gain_db", "highest_gain_db", "worst_nf_db", "meets_goals", "is_stable", "is_stable_at_corners")
        return {name: getattr(amplifier, name) for name in names} | {
            **{f"worst_{side}_vswr": worst for side, worst in amplifier.worst_vswrs.items()},
            **_parts_record(amplifier),
            "runners_up": [
                {name: getattr(own, name) for name in names[:4]} | _parts_record(own) for own in self._others
            ],
            "supplies": [
                own._asdict() | {"drop": own.current and own.current * own.resistance} for own in amplifier.supplies
            ],
            "corner_mu": amplifier.corner_mu,
            "stage_mus": list(amplifier.stage_mus),
            "bands": [asdict(band) for band in amplifier.ends.bands],
            "goals": [asdict(goal) | {"met": goal.met} for goal in amplifier.goals],
            "stability": asdict(amplifier.stability),
            "device_stability": [asdict(own) for own in amplifier.device_stability],
            "corner_reflections": list(amplifier.corner_reflections),
        }

    def saved_record(self) -> Record:
        return {
            "kind": "amplifier",
            **_parts_record(self.circuit),
            "runners_up": [_parts_record(own) for own in self._others],
            "goals": asdict(self.circuit.specification),
            "devices": [measured_record(device) for device in self.circuit.stages.devices],
            **setting_record(self.circuit.ends),
        }

    def saved_ladders(self) -> list[Ladder]:
        return list(self.runners_up)

    def network(self, part: int | None, frequency: Floats | None) -> tuple[skrf.Network, str]:
        """Its parts are its networks."""
        grid, networks = self.circuit.sweep if frequency is None else frequency, self.circuit.netlist.networks
        if part is None:
            return self.circuit.network_on(grid), "This is the whole amplifier."
        index = whole_number(part, "network", -len(networks), len(networks) - 1)
        return self.circuit.ladders[index].network(grid), f"This is the {networks[index].name} network alone."

    def span(self) -> tuple[float, float]:
        return max(known[0] for known in self._known), min(known[-1] for known in self._known)

    @cached_property
    def _others(self) -> list[AmplifierCircuit]:
        return [replace(self.circuit, elements=own) for own in self.runners_up]

    @property
    def _in_band(self) -> dict[str, str]:
        amplifier, noise = self.circuit, self.circuit.worst_nf_db
        return {
            "gain": f"{amplifier.worst_gain_db:.3f} to {amplifier.highest_gain_db:.3f} dB",
            "average gain": f"{amplifier.average_gain_db:.3f} dB",
            "noise figure": "no noise data" if noise is None else f"{noise:.3f} dB",
            **{f"{side} VSWR": vswr_text(worst) for side, worst in amplifier.worst_vswrs.items()},
        }

    def _supplies(self) -> list[Table]:
        rows = [
            (
                node,
                terminal,
                engineering(ohms, "Ω"),
                f"{engineering(ohms * current, 'V', 3)} at {engineering(current, 'A')}" if current else "",
            )
            for node, terminal, ohms, current in self.circuit.supplies
        ]
        width = 4 if self.circuit.dc_drops else 3
        headings = ("supply", "feeds", "through resistors of", "DC drop, without the choke's")
        return [Table(headings[:width], tuple(row[:width] for row in rows))] if rows else []

    def _stability_table(self) -> Table:
        amplifier, rows = self.circuit, []
        named = {f"Q{k} {own.name}": own for k, own in enumerate(amplifier.device_stability, 1)}
        corners = [f"|Γ| {shown_beside(size, 1, 4)}" for size in amplifier.corner_reflections]
        corners.append(f"mu {shown_beside(amplifier.corner_mu, 1, 4)}")
        for (name, own), corner in zip((named | {"the whole": amplifier.stability}).items(), corners, strict=True):
            figures = (own.k, own.mu, own.input_reflection, own.output_reflection)
            rows.append((name, *map(_stability_text, figures), corner))
        headings = ("stability", "least K", "least mu", "largest |Γin|", "largest |Γout|")
        return Table((*headings, f"at the corners of {amplifier.stability_analysis.tolerance.limits}"), tuple(rows))

    @property
    def _known(self) -> list[Floats]:
        return [self.circuit.stages.everywhere, *known_frequencies(self.circuit.netlist.parts.values())]

    @property
    def _near_bands(self) -> Floats:
        return around(self._known, self.circuit.points.frequency, 401)

    def _gain(self) -> Chart:
        amplifier, frequency, target = self.circuit, self._near_bands, self.circuit.specification.target()
        low, high = amplifier.worst_gain_db, amplifier.highest_gain_db
        curves = [Curve(f"{low:.2f} to {high:.2f} dB", amplifier.gain_db(frequency))]
        if target is not None:
            known, first = np.unique(amplifier.stages.points.passing.frequency, return_index=True)
            inside = np.any([(frequency >= b.low) & (frequency <= b.high) for b in amplifier.ends.bands], axis=0)
            curves.append(Curve("target", np.where(inside, np.interp(frequency, known, target[first]), np.nan), True))
            low, high = min(low, target.min()), max(high, target.max())
        floor = min([low - 3, *(-stop.rejection_db - 5 for stop in amplifier.ends.stop_bands)])
        return gain_chart(amplifier, amplifier.ends, frequency, curves, (floor, high + 1.5))

    def _noise_figure(self) -> Chart:
        if (worst := self.circuit.worst_nf_db) is None:
            raise InputError("Not every device has noise data across the bands, so there is no noise figure to plot.")
        stages = self.circuit.stages
        known = [*self._known, *(device.noise_frequency for device in stages.devices)]
        frequency = around(known, stages.points.passing.frequency, 401)
        curves = [Curve(f"at most {worst:.2f} dB", self.circuit.nf_db(frequency))]
        chart = chart_over_bands(stages.ends, "noise figure (dB)", frequency, curves, (0, 1.5 * worst + 0.2))
        return self._with_ceilings(chart, self.circuit.specification.max_nf_db)

    def _vswr(self) -> Chart:
        frequency, asked = self._near_bands, self.circuit.specification
        top = min(1.3 * max(self.circuit.worst_vswrs.values()) + 0.5, 100)
        curves = [
            Curve("input", self.circuit.worst_at(frequency, lambda own: vswr(own.input_reflection))),
            Curve("output", self.circuit.worst_at(frequency, lambda own: vswr(own.output_reflection))),
        ]
        chart = chart_over_bands(self.circuit.ends, "VSWR", frequency, curves, (1, top))
        return self._with_ceilings(chart, asked.max_input_vswr, asked.max_output_vswr)

    def _smith(self) -> Chart:
        points, response, asked = self.circuit.points.passing, self.circuit.in_band, self.circuit.specification
        gaps = np.flatnonzero(np.diff(points.stretch)) + 1
        ends = (
            ("input", response.input_reflection, points.source),
            ("output", response.output_reflection, points.load),
        )
        curves = [Curve(name, np.insert(as_impedance_ratio(own, end), gaps, np.nan)) for name, own, end in ends]
        return SmithChart(curves, contours=vswr_circles([asked.max_input_vswr, asked.max_output_vswr]))

    def _path(self) -> Chart:
        """Outward from the first device and from the last, in the middle of the first band."""
        amplifier, band, asked, charts = self.circuit, self.circuit.ends.bands[0], self.circuit.specification, []
        point = amplifier.ends.at(np.array([middle := (band.low + band.high) / 2]))
        ends = (
            ("input", 0, point.source, asked.max_input_vswr),
            ("output", len(amplifier.devices) - 1, point.load, asked.max_output_vswr),
        )
        for port, (side, device, end, ceiling) in enumerate(ends):
            start = finite_ohms(amplifier.response(point).device_reflection(device, port)[0])
            names = [name for name, _ in amplifier.netlist.networks[-port].elements]
            arcs = path_through(names, amplifier.ladders[-port], middle, start, to_the_load=bool(port))
            title = f"{side} at {engineering(middle, 'Hz')}"
            charts.append(path_chart(title, (f"Q{device + 1}", start), arcs, finite_ohms(end[0]), ceiling))
        return side_by_side(charts)

    def _stability(self) -> Chart:
        frequency = self.circuit.stages.everywhere
        reflections, mu = self.circuit.stability_analysis.curves()
        curves = [
            *(Curve(f"|Γ| at Q{k}", own) for k, own in enumerate(reflections, 1)),
            Curve("mu of the whole", mu, True),
        ]
        chart = chart_over_bands(self.circuit.ends, "larger port reflection; mu", frequency, curves, (0, 2))
        return chart._replace(limits=[(frequency[0], frequency[-1], 1)])

    def _with_ceilings(self, chart: FrequencyChart, *levels: float | None) -> Chart:
        return chart._replace(limits=[(*band, level) for level in levels if level is not None for band in chart.bands])


def amplifiers_table(amplifiers: Sequence[AmplifierCircuit]) -> Table:
    def row(number: int, own: AmplifierCircuit) -> tuple[str, ...]:
        noise = "" if own.worst_nf_db is None else f"{own.worst_nf_db:.2f} dB"
        parts = "; ".join(", ".join(map(str, ladder)) or "nothing" for ladder in own.ladders)
        return str(number), f"{own.worst_gain_db:.3f} dB", noise, "met" if own.meets_goals else "missed", parts

    headings = ("runner-up", "worst gain", "noise figure", "goals", "networks, from the input")
    return Table(headings, tuple(row(number, own) for number, own in enumerate(amplifiers, 1)))


def _stability_text(figure: float) -> str:
    """Write a K, a mu or a reflection, all of which are read against 1."""
    if abs(figure - 1) < 1e-3:
        return shown_beside(figure, 1, 4)
    return f"{figure:.4g}" if figure < 1e12 else "infinite"


def _parts_record(amplifier: AmplifierCircuit) -> Record:
    return {
        "ladders": [ladder_records(ladder) for ladder in amplifier.ladders],
        "degeneration": [ladder_records(Ladder(device.degeneration)) for device in amplifier.devices],
        "feedback": [ladder_records(Ladder(device.feedback)) for device in amplifier.devices],
    }
