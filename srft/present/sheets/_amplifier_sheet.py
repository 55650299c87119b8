"""The sheet of an amplifier: the tables, notes, charts and records that it hands over to be presented.

A corner has every part at one limit of its tolerance. The runners-up are the next best amplifiers of the search.
"""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property, partial

import skrf

from srft._arrays import Floats, whole_number
from srft.analysis._amplifier import AmplifierCircuit, Supply
from srft.analysis._stability import Stability
from srft.circuit._ladder import Ladder
from srft.circuit._units import engineering
from srft.circuit.elements._element import Record
from srft.io._records import ladder_records, measured_record
from srft.plot._charts import Chart
from srft.present._sheet import Sheet
from srft.present._text import Table, TextBlock
from srft.present.exports._setting_records import setting_record
from srft.present.sentences._real_parts import overstress_clauses
from srft.present.sheets._amplifier_charts import (
    data_grids,
    gain_chart,
    noise_figure_chart,
    path_charts,
    smith_chart,
    stability_chart,
    vswr_chart,
)
from srft.present.sheets._amplifier_notes import (
    INFINITE_STABILITY,
    amplifier_notes,
    goal_row,
    instability,
    stability_figure_text,
    text_beside_limit,
    vswr_text,
)
from srft.present.sheets._circles_chart import circles_chart
from srft.present.sheets._device_vias import via_notes, via_tables


@dataclass(frozen=True)
class AmplifierSheet(Sheet):
    """What an amplifier hands over. `Sheet` says what each method is for."""

    circuit: AmplifierCircuit
    runners_up: tuple[Ladder, ...]  # each holds all of an amplifier's elements, its devices among them

    notes_its_figures = True

    @property
    def title(self) -> str:
        names = [device.name for device in self.circuit.stages.devices]
        is_one_device_repeated = len(names) > 1 and len(set(names)) == 1
        devices = f"{len(names)} x {names[0]}" if is_one_device_repeated else ", ".join(names)
        bands = ", ".join(str(band) for band in self.circuit.ends.bands)
        return f"{devices} over {bands}"

    def figures(self) -> list[TextBlock]:
        amplifier = self.circuit
        tables: list[TextBlock] = [*via_tables(amplifier)]
        tables.append(Table(("in band", "worst case"), tuple(_in_band_texts(amplifier).items())))
        goal_rows = tuple(goal_row(goal) for goal in amplifier.goals)
        if goal_rows:
            tables.append(Table(("goal", "limit", "reached", ""), goal_rows))
        tables.append(_stability_table(amplifier))
        if amplifier.supplies:
            tables.append(_supplies_table(amplifier))
        return tables

    def notes(self) -> list[str]:
        return [*self.remarks, *amplifier_notes(self.circuit, via_notes(self.circuit, self.request.rules.board))]

    def shortfalls(self) -> list[str]:
        amplifier = self.circuit
        clauses = []
        if not amplifier.is_stable:
            clauses.append(f"it may oscillate: {instability(amplifier)}")
        for goal in amplifier.goals:
            if not goal.met:
                row = goal_row(goal)
                clauses.append(f"the goal of {row.limit} for the {row.name} is {row.verdict}")
        return clauses + overstress_clauses(amplifier)

    def headline(self) -> dict[str, str]:
        return _in_band_texts(self.circuit) | {"least mu": stability_figure_text(self.circuit.stability.mu, 3)}

    def charts(self) -> dict[str, Callable[[], Chart]]:
        return {
            "gain": partial(gain_chart, self.circuit),
            "noise_figure": partial(noise_figure_chart, self.circuit),
            "vswr": partial(vswr_chart, self.circuit),
            "stability": partial(stability_chart, self.circuit),
            "smith": partial(smith_chart, self.circuit),
            "path": partial(path_charts, self.circuit),
            "circles": partial(circles_chart, self.circuit),
        }

    def overview(self) -> list[list[str]]:
        if self.circuit.worst_nf_db is None:
            return [["gain", "vswr", "stability"]]
        return [["gain", "noise_figure"], ["vswr", "stability"]]

    def quick_charts(self) -> list[Chart]:
        amplifier = self.circuit
        charts: list[Chart] = [gain_chart(amplifier), vswr_chart(amplifier)]
        if amplifier.worst_nf_db is not None:
            charts.append(noise_figure_chart(amplifier))
        charts.append(smith_chart(amplifier))
        return charts

    def sections(self) -> dict[str, list[TextBlock | Chart]]:
        sections: dict[str, list[TextBlock | Chart]] = {"Circles": [circles_chart(self.circuit)]}
        if self.runners_up:
            sections["Runners-up"] = [amplifiers_table(self._runner_up_circuits)]
        return sections

    def record(self) -> Record:
        amplifier = self.circuit
        return {
            **_figure_record(amplifier),
            "is_stable": amplifier.is_stable,
            "is_stable_at_corners": amplifier.is_stable_at_corners,
            **{f"worst_{side}_vswr": vswr for side, vswr in amplifier.worst_vswrs.items()},
            **_parts_record(amplifier),
            "runners_up": [_figure_record(other) | _parts_record(other) for other in self._runner_up_circuits],
            "supplies": [_supply_record(supply) for supply in amplifier.supplies],
            "corner_mu": amplifier.corner_mu,
            "stage_mus": list(amplifier.stage_mus),
            "bands": [asdict(band) for band in amplifier.ends.bands],
            "goals": [asdict(goal) | {"met": goal.met} for goal in amplifier.goals],
            "stability": asdict(amplifier.stability),
            "device_stability": [asdict(stability) for stability in amplifier.device_stability],
            "corner_reflections": list(amplifier.corner_reflections),
        }

    def saved_record(self) -> Record:
        return {
            "kind": "amplifier",
            **_parts_record(self.circuit),
            "runners_up": [_parts_record(other) for other in self._runner_up_circuits],
            "goals": asdict(self.circuit.specification),
            "devices": [measured_record(device) for device in self.circuit.stages.devices],
            **setting_record(self.circuit.ends),
        }

    def saved_ladders(self) -> list[Ladder]:
        return list(self.runners_up)

    def network(self, part: int | None, frequency: Floats | None) -> tuple[skrf.Network, str]:
        """Return the whole amplifier if `part` is None, and otherwise the network of that index, from the input."""
        amplifier = self.circuit
        if frequency is None:
            frequency = amplifier.sweep
        if part is None:
            return amplifier.network_on(frequency), "This is the whole amplifier."
        networks = amplifier.netlist.networks
        index = whole_number(part, "network", -len(networks), len(networks) - 1)
        return amplifier.ladders[index].network(frequency), f"This is the {networks[index].name} network alone."

    def span(self) -> tuple[float, float]:
        """Return the range that all the data cover, since stability matters everywhere."""
        grids = data_grids(self.circuit)
        return max(grid[0] for grid in grids), min(grid[-1] for grid in grids)

    @cached_property
    def _runner_up_circuits(self) -> list[AmplifierCircuit]:
        return [replace(self.circuit, elements=elements) for elements in self.runners_up]


def amplifiers_table(amplifiers: Sequence[AmplifierCircuit]) -> Table:
    """Tabulate runners-up, numbered from 1, with their main figures and their networks."""
    rows = []
    for number, amplifier in enumerate(amplifiers, 1):
        gain = f"{amplifier.worst_gain_db:.3f} dB"
        noise_figure = "" if amplifier.worst_nf_db is None else f"{amplifier.worst_nf_db:.2f} dB"
        goals = "met" if amplifier.meets_goals else "missed"
        networks = "; ".join(_elements_text(ladder) for ladder in amplifier.ladders)
        rows.append((str(number), gain, noise_figure, goals, networks))
    return Table(("runner-up", "worst gain", "noise figure", "goals", "networks, from the input"), tuple(rows))


def _elements_text(ladder: Ladder) -> str:
    if not ladder:
        return "nothing"
    return ", ".join(str(element) for element in ladder)


def _in_band_texts(amplifier: AmplifierCircuit) -> dict[str, str]:
    """Write the figures in the bands with their units, by the names that they are printed under."""
    noise_figure_db = amplifier.worst_nf_db
    texts = {
        "gain": f"{amplifier.worst_gain_db:.3f} to {amplifier.highest_gain_db:.3f} dB",
        "average gain": f"{amplifier.average_gain_db:.3f} dB",
        "noise figure": "no noise data" if noise_figure_db is None else f"{noise_figure_db:.3f} dB",
    }
    for side, vswr in amplifier.worst_vswrs.items():
        texts[f"{side} VSWR"] = vswr_text(vswr)
    return texts


def _supplies_table(amplifier: AmplifierCircuit) -> Table:
    """Tabulate what each supply feeds. The drop across its resistors is shown if a bias current was given."""
    rows = []
    for node, terminal, ohms, amperes in amplifier.supplies:
        drop = f"{engineering(ohms * amperes, 'V', 3)} at {engineering(amperes, 'A')}" if amperes else ""
        rows.append((node, terminal, engineering(ohms, "Ω"), drop))
    table = Table(("supply", "feeds", "through resistors of", "DC drop, without the choke's"), tuple(rows))
    return table if amplifier.dc_drops else table.without_last_column()


def _stability_table(amplifier: AmplifierCircuit) -> Table:
    """Tabulate the stability of each device and of the whole. At the corners, a device is judged by its reflection."""
    rows = []
    devices = zip(amplifier.device_stability, amplifier.corner_reflections, strict=True)
    for number, (stability, corner_reflection) in enumerate(devices, 1):
        at_corners = f"|Γ| {stability_figure_text(corner_reflection, 4)}"
        rows.append((f"Q{number} {stability.name}", *_stability_cells(stability), at_corners))
    at_corners = f"mu {stability_figure_text(amplifier.corner_mu, 4)}"
    rows.append(("the whole", *_stability_cells(amplifier.stability), at_corners))

    corner_heading = f"at the corners of {amplifier.stability_analysis.tolerance.limits}"
    return Table(("stability", "least K", "least mu", "largest |Γin|", "largest |Γout|", corner_heading), tuple(rows))


def _stability_cells(stability: Stability) -> list[str]:
    figures = (stability.k, stability.mu, stability.input_reflection, stability.output_reflection)
    return [_stability_text(figure) for figure in figures]


def _stability_text(figure: float) -> str:
    """Write a K, a mu or a reflection, all of which are read against 1."""
    if abs(figure - 1) < 1e-3:
        return text_beside_limit(figure, 1, 4)
    return f"{figure:.4g}" if figure < INFINITE_STABILITY else "infinite"


def _figure_record(amplifier: AmplifierCircuit) -> Record:
    return {
        "worst_gain_db": amplifier.worst_gain_db,
        "highest_gain_db": amplifier.highest_gain_db,
        "worst_nf_db": amplifier.worst_nf_db,
        "meets_goals": amplifier.meets_goals,
    }


def _parts_record(amplifier: AmplifierCircuit) -> Record:
    """Write the elements of each network, and those of each device's degeneration and feedback, and its vias."""
    return {
        "ladders": [ladder_records(ladder) for ladder in amplifier.ladders],
        "degeneration": [ladder_records(Ladder(device.degeneration)) for device in amplifier.devices],
        "feedback": [ladder_records(Ladder(device.feedback)) for device in amplifier.devices],
        "device_vias": [device.via for device in amplifier.devices],
    }


def _supply_record(supply: Supply) -> Record:
    drop_volts = None if supply.current is None else supply.current * supply.resistance
    return supply._asdict() | {"drop": drop_volts}
