"""A place on the board that has pads for a part, but takes none."""

from dataclasses import KW_ONLY, dataclass, replace

from srft._arrays import Floats, one_of
from srft._encoding import printable
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm import Arm, ArmKind, Bounds, Ranges, Scale
from srft.circuit.elements._chain_polynomials import ONE, ZERO, ChainPolynomials
from srft.circuit.elements._codes import SERIES_L_CODE, SHUNT_C_CODE
from srft.circuit.elements._element import Branch, Connection, Element, Entries, Factors, Nodes, Record, Stroke, Symbol
from srft.circuit.elements._spice_deck import LOOP_BREAKER, SpiceDeck
from srft.scattering._frequency import angular


@dataclass(frozen=True)
class Vacancy(Element):
    """An unused place for a part, of which only the board's own figures are left.

    In series it is bridged by a link, and is listed as a resistor of 0 Ω. In shunt it stays empty, and is listed as a
    capacitor of 0 F.
    """

    connection: Connection
    _: KW_ONLY
    pad: float = 0.0
    designator: str | None = None
    meant_for: str | None = None  # the kind of part that the place was to take, after which it is named
    series_inductance: float = 0.0  # of a link
    track: float = 0.0  # as for a `Part`
    value = 0.0
    part_count = 0

    def __post_init__(self) -> None:
        one_of(self.connection, "A place's connection", ("series", "shunt"))
        generic.check_designator(self.designator)
        for name in ("pad", "series_inductance", "track"):
            self._check_number(name, generic.not_negative)

    @property
    def kind(self) -> str:  # type: ignore[override]
        return "R" if self.connection == "series" else "C"

    @property
    def label(self) -> str:
        return "0 Ω link" if self.connection == "series" else "not fitted"

    def __str__(self) -> str:
        return printable(f"{self.connection} {self.label}")


@generic.chain_entries.register
def _entries(place: Vacancy, frequency: Floats, factors: Factors) -> Entries:
    p = 1j * angular(frequency)
    entries: Entries = (1, 0, p * place.pad, 1)
    if place.connection == "series":
        entries = generic.arm_entries("series", p * place.series_inductance, place.pad, frequency)
    return generic.behind_track(place.track, entries, frequency)


@generic.chain_polynomials.register
def _polynomials(place: Vacancy, frequency: float, resistance: float) -> ChainPolynomials:
    return ChainPolynomials(ONE, ZERO, ZERO, ONE, ONE)


@generic.branches_of.register
def _branches(place: Vacancy, name: str, nodes: Nodes) -> list[Branch]:
    return [Branch(name, replace(place, pad=0.0), nodes, generic.pads_at(nodes, place.pad))]


@generic.spice_lines.register
def _spice(place: Vacancy, name: str, nodes: Nodes, deck: SpiceDeck) -> list[str]:
    if place.connection == "shunt":
        return []
    start, end = nodes
    if place.series_inductance:
        return [f"{name} {start} {name}_1 {LOOP_BREAKER:g}", f"Ls{name} {name}_1 {end} {place.series_inductance!r}"]
    return [f"{name} {start} {end} {LOOP_BREAKER:g}"]


@generic.symbol_of.register
def _symbol(place: Vacancy) -> Symbol:
    if place.connection == "series":
        strokes = [Stroke("R")]
    else:
        first_pad, second_pad = (0.35, 0), (0.65, 0)
        strokes = [
            Stroke("wire", (0, 0), first_pad),
            Stroke("wire", second_pad, (1, 0)),
            Stroke("pad", first_pad),
            Stroke("pad", second_pad),
        ]
    return Symbol(strokes, [place.label], place.connection)


@generic.record_of.register
def _record(place: Vacancy) -> Record:
    return generic.record_of_fields(place) | {"value": 0.0}


generic.RECORD_READERS["vacant"] = lambda record, vendor: generic.from_fields(Vacancy, record)


class _VacancyKind(ArmKind):
    """An unused place as the search sees it. To the kernels, it is a series inductor or a shunt capacitor of size 0."""

    connection: Connection
    part_count = 0

    def element(self, arm: Arm, scale: Scale) -> Vacancy:
        return Vacancy(self.connection)

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        return [(0.0, 0.0)]


VACANCIES = {"series": _VacancyKind((SERIES_L_CODE,), "series"), "shunt": _VacancyKind((SHUNT_C_CODE,), "shunt")}
