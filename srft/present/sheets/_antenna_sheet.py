"""The sheet of an antenna with several ports or states: the tables, notes, charts and records that it hands over.

A feed is a port that is driven, and a state is one setting of the switches. The runners-up are the next best designs
that the search found.
"""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial

import skrf

from srft._arrays import Floats, one_of
from srft.analysis._antenna import MatchedAntenna
from srft.circuit._ladder import Ladder, in_mode
from srft.circuit._netlist import Subcircuit, port_ladders
from srft.circuit._units import span_text
from srft.circuit.elements._element import Record
from srft.circuit.elements._switched import Switched
from srft.io._records import ladder_records
from srft.plot._charts import Chart
from srft.present._sheet import Sheet
from srft.present._text import Table, TextBlock
from srft.present.exports._setting_records import antenna_record
from srft.present.sheets._antenna_charts import (
    coupling_chart,
    efficiency_chart,
    efficiency_name,
    feed_name,
    passbands,
    path_charts,
    return_loss_chart,
    smith_chart,
)
from srft.present.sheets._antenna_notes import antenna_notes, antenna_shortfalls, feed_of_band
from srft.request._antenna import Demand
from srft.scattering._frequency import Z0, make_network


@dataclass(frozen=True)
class AntennaSheet(Sheet):
    """What a multiport or a tunable design hands over. `Sheet` says what each method is for."""

    circuit: MatchedAntenna
    runners_up: tuple[Ladder, ...]  # each holds the networks of all the ports, in a row

    @property
    def title(self) -> str:
        setting = self.circuit.setting
        distinct_names = dict.fromkeys(antenna.name for antenna in setting.antennas)
        title = f"{', '.join(distinct_names)} matched to {setting.source.name}"
        if len(setting.feeds) > 1:
            title += f", {len(setting.feeds)} feeds"
        if setting.state_count > 1:
            title += f", {setting.state_count} states"
        return title

    def figures(self) -> list[TextBlock]:
        antenna = self.circuit
        tables: list[TextBlock] = []
        if _switched_parts(antenna):
            tables.append(_states_table(antenna))
        tables.append(_bands_table(antenna))
        if antenna.isolation_db:
            tables.append(_isolation_table(antenna))
        if antenna.setting.stop_bands:
            tables.append(_rejection_table(antenna))
        return tables

    def notes(self) -> list[str]:
        return [*self.remarks, *antenna_notes(self.circuit)]

    def shortfalls(self) -> list[str]:
        return antenna_shortfalls(self.circuit)

    def headline(self) -> dict[str, str]:
        antenna = self.circuit
        texts = {"gain": f"{antenna.worst_gain_db:.3f} dB", "VSWR": f"{antenna.worst_vswr:.2f}"}
        for band in antenna.band_figures:
            texts[f"{feed_of_band(antenna, band)}, {span_text(band.low, band.high)}"] = f"{band.worst_gain_db:.3f} dB"
        if antenna.isolation_db:
            texts["isolation"] = f"{min(antenna.isolation_db.values()):.1f} dB"
        return texts

    def charts(self) -> dict[str, Callable[[], Chart]]:
        chart_makers: dict[str, Callable[[], Chart]] = {
            "gain": partial(efficiency_chart, self.circuit),
            "return_loss": partial(return_loss_chart, self.circuit),
            "path": partial(path_charts, self.circuit),
            "smith": partial(smith_chart, self.circuit),
        }
        if len(self.circuit.setting.feeds) > 1:
            chart_makers["coupling"] = partial(coupling_chart, self.circuit)
        return chart_makers

    def overview(self) -> list[list[str]]:
        if len(self.circuit.setting.feeds) > 1:
            return [["gain", "return_loss", "coupling"]]
        return [["gain", "return_loss", "smith"]]

    def quick_charts(self) -> list[Chart]:
        antenna = self.circuit
        return [efficiency_chart(antenna, with_bound=False), return_loss_chart(antenna), smith_chart(antenna)]

    def sections(self) -> dict[str, list[TextBlock | Chart]]:
        if not self.runners_up:
            return {}
        return {"Runners-up": [antennas_table(self._runner_up_circuits())]}

    def record(self) -> Record:
        antenna = self.circuit
        bare = antenna.unmatched
        return _choice_record(antenna) | {
            "worst_vswr": antenna.worst_vswr,
            "bands": [figures._asdict() for figures in antenna.band_figures],
            "stop_bands": [
                {"port": port + 1, "state": state + 1, **asdict(stop), "worst_rejection_db": rejection_db}
                for (port, state, stop), rejection_db in _stop_bands_with_rejections(antenna)
            ],
            "isolation": [
                {"ports": list(ports), "isolation_db": isolation_db}
                for ports, isolation_db in antenna.isolation_db.items()
            ],
            "states": state_values(antenna),
            "unmatched": {"worst_gain_db": bare.worst_gain_db, "worst_vswr": bare.worst_vswr},
            "runners_up": [_choice_record(other) for other in self._runner_up_circuits()],
        }

    def saved_record(self) -> Record:
        return {
            "kind": "antenna",
            "ladders": _records_by_port(self.circuit.elements),
            "runners_up": [_records_by_port(elements) for elements in self.runners_up],
            **antenna_record(self.circuit.setting),
        }

    def saved_ladders(self) -> list[Ladder]:
        return list(self.runners_up)

    def network(self, part: tuple[int | None, int] | None, frequency: Floats | None) -> tuple[skrf.Network, str]:
        """Return one port's network, or the matched antenna as its feeds see it.

        `part` holds a port, counted from 1, or None for the matched antenna; and a state, counted from 0.
        """
        antenna = self.circuit
        setting = antenna.setting
        port, state = part or (None, 0)
        if frequency is None:
            frequency = antenna.sweep(state)
        in_state = f" in state {state + 1}" if setting.state_count > 1 else ""
        if port is None:
            feeds = ", ".join(str(feed + 1) for feed in setting.feeds)
            network = make_network(frequency, antenna.scattering(frequency, state), Z0, "matched")
            return network, f"This is the matched antenna{in_state}; its ports are the feeds {feeds}."

        one_of(port, "The port", tuple(antenna.ladders))
        outer_end = "the source" if setting.ends[port - 1] == "feed" else "nothing: leave it open"
        network = in_mode(antenna.ladders[port], state).network(frequency)
        return network, f"This is the network at port {port}{in_state}; its port 1 faces {outer_end}."

    def subcircuits(self) -> list[Subcircuit]:
        """List each port's network for SPICE. One that is switched stands once for each state."""
        antenna = self.circuit
        networks_by_state = [antenna.netlist_in(state).networks for state in range(antenna.setting.state_count)]
        subcircuits = []
        for network_in_each_state in zip(*networks_by_state, strict=True):
            is_switched = len(set(network_in_each_state)) > 1
            if is_switched:
                for number, network in enumerate(network_in_each_state, 1):
                    subcircuits.append(network._replace(name=f"{network.name} state {number}"))
            else:
                subcircuits.append(network_in_each_state[0])
        return subcircuits

    def span(self) -> tuple[float, float]:
        charted = self.circuit.surroundings
        return charted[0], charted[-1]

    def _runner_up_circuits(self) -> list[MatchedAntenna]:
        return [replace(self.circuit, elements=elements) for elements in self.runners_up]


def state_values(antenna: MatchedAntenna) -> list[dict[str, float | str]]:
    """List, for each state, each switched part's value by its name. A value may also be "open" or "short"."""
    switched_parts = _switched_parts(antenna)
    values = []
    for state in range(antenna.setting.state_count):
        values.append({name: part.value[state] for name, part in switched_parts.items()})
    return values


def antennas_table(antennas: Sequence[MatchedAntenna]) -> Table:
    """Tabulate runners-up, numbered from 1, with their gains and their networks."""
    rows = []
    for number, antenna in enumerate(antennas, 1):
        row = [str(number), str(antenna.elements.part_count), f"{antenna.worst_gain_db:.3f} dB"]
        if antenna.spread:
            row.append(f"{antenna.spread.corner_gain_db:.3f} dB")
        row.append("; ".join(f"port {port}: {ladder}" for port, ladder in antenna.ladders.items()))
        rows.append(tuple(row))
    headings = ["runner-up", "parts", "worst gain"]
    if any(antenna.spread for antenna in antennas):
        headings.append("at the corner")
    headings.append("towards the antenna")
    return Table(tuple(headings), tuple(rows))


def _states_table(antenna: MatchedAntenna) -> Table:
    """Tabulate each state's bands, and the value that each switched part has in it."""
    switched_parts = _switched_parts(antenna)
    rows = []
    for state in range(antenna.setting.state_count):
        bands = [str(band) for _, band_state, band in passbands(antenna.setting) if band_state == state]
        distinct_bands = dict.fromkeys(bands)  # several feeds may share one
        values = [part.labels[state] for part in switched_parts.values()]
        rows.append((str(state + 1), ", ".join(distinct_bands), *values))
    return Table(("state", "bands", *switched_parts), tuple(rows))


def _bands_table(antenna: MatchedAntenna) -> Table:
    """Tabulate the figures in each band of each feed, beside the bare antenna's worst gain."""
    rows = []
    for matched, bare in zip(antenna.band_figures, antenna.unmatched.band_figures, strict=True):
        row = (
            feed_of_band(antenna, matched),
            span_text(matched.low, matched.high),
            f"{bare.worst_gain_db:.3f} dB",
            f"{matched.worst_gain_db:.3f} dB",
            f"{matched.average_gain_db:.3f} dB",
            f"{matched.worst_vswr:.2f}",
        )
        rows.append(row)
    return Table((efficiency_name(antenna.setting), "band", "before", "worst", "average", "VSWR"), tuple(rows))


def _isolation_table(antenna: MatchedAntenna) -> Table:
    rows = []
    for (port, other_port), matched_db in antenna.isolation_db.items():
        bare_db = antenna.unmatched.isolation_db[port, other_port]
        rows.append((f"ports {port} and {other_port}", f"{bare_db:.2f} dB", f"{matched_db:.2f} dB"))
    return Table(("least isolation", "before", "after"), tuple(rows))


def _rejection_table(antenna: MatchedAntenna) -> Table:
    rows = []
    for (port, state, stop), rejection_db in _stop_bands_with_rejections(antenna):
        rows.append((feed_name(antenna, port, state), str(stop), f"{rejection_db:.2f} dB"))
    return Table(("least rejection", "stop band", "reached"), tuple(rows))


def _stop_bands_with_rejections(antenna: MatchedAntenna) -> list[tuple[Demand, float]]:
    """Pair the port, state and stop band of each rejection that was asked for with the decibels that it gets."""
    setting = antenna.setting
    stop_demands = setting.demands[len(setting.bands) :]  # the passbands come first
    return list(zip(stop_demands, antenna.rejections_db, strict=True))


def _switched_parts(antenna: MatchedAntenna) -> dict[str, Switched]:
    branches = antenna.netlist.branches
    return {branch.name: branch.element for branch in branches if isinstance(branch.element, Switched)}


def _records_by_port(elements: Ladder) -> list[list[Record]]:
    """Split the row of all the ports' elements, and write each port's as records."""
    return [ladder_records(ladder) for ladder in port_ladders(elements)]


def _choice_record(antenna: MatchedAntenna) -> Record:
    """Describe the design or a runner-up by its gain and its networks. A port's role is "feed" or "tune"."""
    ladders = [
        {"port": port, "role": antenna.setting.ends[port - 1], "elements": ladder_records(ladder)}
        for port, ladder in antenna.ladders.items()
    ]
    return {"worst_gain_db": antenna.worst_gain_db, "ladders": ladders}
