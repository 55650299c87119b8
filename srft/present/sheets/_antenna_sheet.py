"""What a design for an antenna with several ports or states hands over to be presented."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial

import skrf

from srft._arrays import Floats, one_of
from srft.analysis._antenna import MatchedAntenna
from srft.analysis._as_built import as_built
from srft.circuit._ladder import Ladder, in_mode
from srft.circuit._netlist import Subcircuit, port_ladders
from srft.circuit._units import engineering, span_text
from srft.circuit.elements._element import Record
from srft.circuit.elements._switched import Switch, Switched
from srft.io._records import ladder_records
from srft.plot._charts import Chart
from srft.present._sheet import Sheet
from srft.present._summary import overstress
from srft.present._text import Table, TextBlock
from srft.present.exports._design_file import antenna_record
from srft.present.sentences._as_built import as_built_text
from srft.present.sentences._cost import MUCH_WORSE_DB, limit_names, worse_than_bare_text
from srft.present.sheets import _antenna_charts as charts
from srft.request._antenna import Demand
from srft.scattering._frequency import Z0, make_network


@dataclass(frozen=True)
class AntennaSheet(Sheet):
    circuit: MatchedAntenna
    runners_up: tuple[Ladder, ...]

    @property
    def title(self) -> str:
        setting = self.circuit.setting
        names = ", ".join(dict.fromkeys(own.name for own in setting.antennas))
        counts = {"feeds": len(setting.feeds), "states": setting.state_count}
        return f"{names} matched to {setting.source.name}" + "".join(
            f", {count} {word}" for word, count in counts.items() if count > 1
        )

    def figures(self) -> list[TextBlock]:
        antenna, bare = self.circuit, self.circuit.unmatched
        rows = [
            (
                charts.group_name(antenna, own.port - 1, own.state - 1),
                span_text(own.low, own.high),
                *(f"{gain:.3f} dB" for gain in (old.worst_gain_db, own.worst_gain_db, own.average_gain_db)),
                f"{own.worst_vswr:.2f}",
            )
            for own, old in zip(antenna.band_figures, bare.band_figures, strict=True)
        ]
        name = "total efficiency" if antenna.setting.has_efficiency else "power into the antenna"
        tables: list[TextBlock] = [
            *self._states_table(),
            Table((name, "band", "before", "worst", "average", "VSWR"), tuple(rows)),
        ]
        rows = [
            (f"ports {p} and {q}", f"{bare.isolation_db[p, q]:.2f} dB", f"{own:.2f} dB")
            for (p, q), own in antenna.isolation_db.items()
        ]
        tables += [Table(("least isolation", "before", "after"), tuple(rows))] if rows else []
        rows = [
            (charts.group_name(antenna, port, state), str(stop), f"{own:.2f} dB")
            for (port, state, stop), own in self._stops
        ]
        return [*tables, *([Table(("least rejection", "stop band", "reached"), tuple(rows))] if rows else [])]

    def notes(self) -> list[str]:
        antenna, said = self.circuit, [*self.remarks]
        switches = {own.switch for own in antenna.elements if isinstance(own, Switched)} - {None}
        if Switch() in switches:
            said.append("The switches are ideal. Real ones change the best values: give switch='1.5ohm,0.15pF'.")
        elif switches:
            (ohms, farad), *_ = switches  # type: ignore[misc]
            said.append(
                f"Each state's part has a throw of its own, "
                f"with {engineering(ohms, 'Ω')} on and {engineering(farad, 'F')} off."
            )
        if antenna.setting.has_efficiency and len(antenna.setting.ends) > 1:
            said.append(
                "Each feed's radiation efficiency is taken to stay as it was given, whatever the other ports see."
            )
        if built := as_built(antenna):
            is_harmful = built.corner_gain_db < (bare_db := antenna.unmatched.worst_gain_db) < antenna.worst_gain_db
            said.append(
                as_built_text(built, antenna.worst_gain_db, f"worse than no network ({bare_db:.2f} dB)" * is_harmful)
            )
        return said + _worse_than_bare_notes(antenna)

    def charts(self) -> dict[str, Callable[[], Chart]]:
        views: dict[str, Callable[[MatchedAntenna], Chart]] = {
            "gain": charts.efficiency,
            "return_loss": charts.return_loss,
            "path": charts.paths,
            "smith": charts.smith,
        }
        views |= {"coupling": charts.coupling} if len(self.circuit.setting.feeds) > 1 else {}
        return {name: partial(view, self.circuit) for name, view in views.items()}

    def headline(self) -> dict[str, str]:
        antenna = self.circuit
        figures = {"gain": f"{antenna.worst_gain_db:.3f} dB", "VSWR": f"{antenna.worst_vswr:.2f}"}
        for own in antenna.band_figures:
            name = charts.group_name(antenna, own.port - 1, own.state - 1)
            figures[f"{name}, {span_text(own.low, own.high)}"] = f"{own.worst_gain_db:.3f} dB"
        return figures | ({"isolation": f"{min(antenna.isolation_db.values()):.1f} dB"} if antenna.isolation_db else {})

    def shortfalls(self) -> list[str]:
        return antenna_shortfalls(self.circuit)

    def quick_charts(self) -> list[Chart]:
        return [
            charts.efficiency(self.circuit, with_best=False),
            charts.return_loss(self.circuit),
            charts.smith(self.circuit),
        ]

    def overview(self) -> list[list[str]]:
        return [["gain", "return_loss", list(self.charts())[-1]]]

    def sections(self) -> dict[str, list[TextBlock | Chart]]:
        return {"Runners-up": [antennas_table(self._others)] if self.runners_up else []}

    def record(self) -> Record:
        antenna = self.circuit
        return _choice_record(antenna) | {
            "worst_vswr": antenna.worst_vswr,
            "bands": [own._asdict() for own in antenna.band_figures],
            "stop_bands": [
                {"port": p + 1, "state": s + 1, **asdict(stop), "worst_rejection_db": own}
                for (p, s, stop), own in self._stops
            ],
            "isolation": [{"ports": list(ports), "isolation_db": own} for ports, own in antenna.isolation_db.items()],
            "states": state_values(antenna),
            "unmatched": {"worst_gain_db": antenna.unmatched.worst_gain_db, "worst_vswr": antenna.unmatched.worst_vswr},
            "runners_up": [_choice_record(own) for own in self._others],
        }

    def saved_record(self) -> Record:
        own, *others = (
            [ladder_records(one) for one in port_ladders(chain)] for chain in (self.circuit.elements, *self.runners_up)
        )
        return {"kind": "antenna", "ladders": own, "runners_up": others, **antenna_record(self.circuit.setting)}

    def saved_ladders(self) -> list[Ladder]:
        return list(self.runners_up)

    def subcircuits(self) -> list[Subcircuit]:
        """One that is switched, for each state."""
        states = [self.circuit.netlist_in(state).networks for state in range(self.circuit.setting.state_count)]
        return [
            own._replace(name=f"{own.name} state {state}") if len(set(each)) > 1 else own
            for each in zip(*states, strict=True)
            for state, own in enumerate(dict.fromkeys(each), 1)
        ]

    def network(self, part: tuple[int | None, int] | None, frequency: Floats | None) -> tuple[skrf.Network, str]:
        """A part is a port, from 1, or None for the whole; and a state, from 0."""
        antenna, (port, state) = self.circuit, part or (None, 0)
        grid, when = (
            antenna.sweep(state) if frequency is None else frequency,
            f" in state {state + 1}" * (antenna.setting.state_count > 1),
        )
        if port is None:
            feeds = ", ".join(str(feed + 1) for feed in antenna.setting.feeds)
            return make_network(
                grid, antenna.scattering(grid, state), Z0, "matched"
            ), f"This is the matched antenna{when}; its ports are the feeds {feeds}."
        one_of(port, "The port", tuple(antenna.ladders))
        end = "the source" if antenna.setting.ends[port - 1] == "feed" else "nothing: leave it open"
        return in_mode(antenna.ladders[port], state).network(
            grid
        ), f"This is the network at port {port}{when}; its port 1 faces {end}."

    def span(self) -> tuple[float, float]:
        shown = self.circuit.surroundings
        return shown[0], shown[-1]

    @property
    def _stops(self) -> list[tuple[Demand, float]]:
        setting = self.circuit.setting
        return list(zip(setting.demands[len(setting.bands) :], self.circuit.rejections_db, strict=True))

    @property
    def _others(self) -> list[MatchedAntenna]:
        return [replace(self.circuit, elements=own) for own in self.runners_up]

    def _states_table(self) -> list[Table]:
        switched, setting = _switched(self.circuit), self.circuit.setting
        rows = (
            (
                str(state + 1),
                ", ".join(
                    dict.fromkeys(str(own.band) for own in setting.demands[: len(setting.bands)] if own.state == state)
                ),
                *(own.labels[state] for own in switched.values()),
            )
            for state in range(setting.state_count)
        )
        return [Table(("state", "bands", *switched), tuple(rows))] if switched else []


def antenna_shortfalls(antenna: MatchedAntenna) -> list[str]:
    """List the limits on its figures that are not met, as clauses."""
    clauses = []
    for band, figures in antenna.unmet_vswrs:
        feed = charts.group_name(antenna, figures.port - 1, figures.state - 1)
        clauses.append(
            f"the VSWR of {feed} in {band} reaches {figures.worst_vswr:.3f} against the {band.max_vswr:.4g} allowed"
        )
    least_db = antenna.setting.min_isolation_db
    for (port, other_port), reached_db in antenna.unmet_isolations.items():
        clauses.append(
            f"ports {port} and {other_port} are isolated by {reached_db:.2f} dB of the {least_db:g} dB asked"
        )
    for stop, reached_db in antenna.unmet_stop_bands:
        clauses.append(f"the stop band {stop} gets {reached_db:.2f} dB of the {stop.rejection_db:g} dB asked")
    return clauses + overstress(antenna)


def _worse_than_bare_notes(antenna: MatchedAntenna) -> list[str]:
    """Name the band that loses the most against the bare antenna.

    A good band often gives something up for a poor one. That is worth a note only where a limit may be the cause, or
    where the worst band has not gained either.
    """
    bare = antenna.unmatched
    limits = ["the isolation"] * (antenna.setting.min_isolation_db is not None) + limit_names(antenna.setting)
    if not limits and antenna.worst_gain_db > bare.worst_gain_db - MUCH_WORSE_DB:
        return []
    pairs = zip(antenna.band_figures, bare.band_figures, strict=True)
    after, before = min(pairs, key=lambda pair: pair[0].worst_gain_db - pair[1].worst_gain_db)
    if after.worst_gain_db > before.worst_gain_db - MUCH_WORSE_DB:
        return []
    feed = charts.group_name(antenna, after.port - 1, after.state - 1)
    figure = f"The efficiency of {feed} in {span_text(after.low, after.high)}"
    return [worse_than_bare_text(figure, after.worst_gain_db, before.worst_gain_db, limits)]


def state_values(antenna: MatchedAntenna) -> list[dict[str, float | str]]:
    return [
        {name: own.value[state] for name, own in _switched(antenna).items()}
        for state in range(antenna.setting.state_count)
    ]


def antennas_table(antennas: Sequence[MatchedAntenna]) -> Table:
    def row(number: int, own: MatchedAntenna) -> tuple[str, ...]:
        gains = (f"{gain:.3f} dB" for gain in [own.worst_gain_db, *([own.spread.corner_gain_db] if own.spread else [])])
        ladders = "; ".join(f"port {port}: {ladder}" for port, ladder in own.ladders.items())
        return str(number), str(own.elements.part_count), *gains, ladders

    corner = ["at the corner"] * any(own.spread for own in antennas)
    headings = ("runner-up", "parts", "worst gain", *corner, "towards the antenna")
    return Table(headings, tuple(row(number, own) for number, own in enumerate(antennas, 1)))


def _switched(antenna: MatchedAntenna) -> dict[str, Switched]:
    return {name: own for name, own, *_ in antenna.netlist.branches if isinstance(own, Switched)}


def _choice_record(antenna: MatchedAntenna) -> Record:
    ladders = [
        {"port": port, "role": antenna.setting.ends[port - 1], "elements": ladder_records(own)}
        for port, own in antenna.ladders.items()
    ]
    return {"worst_gain_db": antenna.worst_gain_db, "ladders": ladders}
