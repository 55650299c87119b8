"""A place on the board that takes no part."""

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
    """In series a link, which is a resistor of 0 Ω; in shunt nothing, which is a capacitor of 0 F. The pads stay."""

    connection: Connection
    _: KW_ONLY
    pad: float = 0.0
    designator: str | None = None
    meant_for: str | None = None  # the kind of part that the place was to take, after which it is named
    value = 0.0
    part_count = 0

    def __post_init__(self) -> None:
        one_of(self.connection, "A place's connection", ("series", "shunt"))
        generic.check_designator(self.designator)
        self._settle("pad", generic.not_negative)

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
    return 1, 0, 1j * angular(frequency) * place.pad * (2 if place.connection == "series" else 1), 1


@generic.chain_polynomials.register
def _polynomials(place: Vacancy, frequency: float, resistance: float) -> ChainPolynomials:
    return ONE, ZERO, ZERO, ONE, ONE


@generic.branches_of.register
def _branches(place: Vacancy, name: str, nodes: Nodes) -> list[Branch]:
    return [Branch(name, replace(place, pad=0.0), nodes, generic.pads_at(nodes, place.pad))]


@generic.spice_lines.register
def _spice(place: Vacancy, name: str, nodes: Nodes, deck: SpiceDeck) -> list[str]:
    return [f"{name} {' '.join(nodes)} {LOOP_BREAKER:g}"] if place.connection == "series" else []


@generic.symbol_of.register
def _symbol(place: Vacancy) -> Symbol:
    gap = [
        Stroke("wire", (0, 0), (0.35, 0)),
        Stroke("wire", (0.65, 0)),
        Stroke("pad", (0.35, 0)),
        Stroke("pad", (0.65, 0)),
    ]
    return Symbol([Stroke("R")] if place.connection == "series" else gap, [place.label], place.connection)


@generic.record_of.register
def _record(place: Vacancy) -> Record:
    return generic.own_fields(place) | {"value": 0.0}


generic.RECORD_READERS["vacant"] = lambda record, _: generic.from_fields(Vacancy, record)


class _VacancyKind(ArmKind):
    """To the kernels, it is a series inductor or a shunt capacitor of size 0."""

    connection: Connection
    part_count = 0

    def element(self, arm: Arm, scale: Scale) -> Vacancy:
        return Vacancy(self.connection)

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        return [(0.0, 0.0)]


VACANCIES = {"series": _VacancyKind((SERIES_L_CODE,), "series"), "shunt": _VacancyKind((SHUNT_C_CODE,), "shunt")}
