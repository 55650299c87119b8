"""What lies under and between the parts of a network: pads, vias, links and tracks."""

from dataclasses import dataclass, replace

from srft._arrays import positive_number
from srft.circuit._ladder import Ladder, with_pads
from srft.circuit.elements._element import Element, Part
from srft.circuit.elements._vacancy import Vacancy


@dataclass(frozen=True)
class Board:
    """The figures of a board, in SI units. They come from a package or a substrate, or a retuning fits them."""

    pad: float = 0.0  # the capacitance to ground under each terminal that is not grounded
    via: float = 0.0  # the inductance under each grounded part
    link: float = 0.0  # the inductance of a 0 ohm link
    track: float = 0.0  # the delay of the 50 ohm track between two neighbouring places of a footprint

    def __post_init__(self) -> None:
        for name, figure in vars(self).items():
            positive_number(figure, f"A board's {name}", or_zero=True)


def on_board(ladder: Ladder, board: Board) -> Ladder:
    """Put the places of a footprint on a board, whatever they stood on before."""
    elements: list[Element] = []
    for index, element in enumerate(with_pads(ladder, board.pad)):
        track = board.track if index else 0.0
        if isinstance(element, Part):
            element = replace(element, via=board.via if element.connection == "shunt" else 0.0, track=track)
        elif isinstance(element, Vacancy):
            inductance = board.link if element.connection == "series" else 0.0
            element = replace(element, series_inductance=inductance, track=track)
        elements.append(element)
    return Ladder(elements)
