"""What lies under and between the parts of a network: pads, vias, links and tracks.

A *place* is where one part, resonator or switched part is soldered, or could be. Each carries the board's figures
there. A *footprint* is a row of places that the user has listed, with a track from each to the next.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from srft._arrays import positive_number
from srft.circuit._ladder import Ladder, Soldered, on_pads, places_of, with_each_place
from srft.circuit._microstrip import LIGHT, Land, Substrate, dimensions, grounding_inductance, planar_guide
from srft.circuit.elements._composite import members_of
from srft.circuit.elements._element import Element, Part, track_ahead_of, via_under
from srft.circuit.elements._junction import is_between_networks
from srft.circuit.elements._line import Line
from srft.circuit.elements._vacancy import Vacancy
from srft.scattering._frequency import Z0

_TRACK_FREQUENCY = 1e9  # at which a track's width is found; its delay hardly depends on that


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


def board_of(substrate: Substrate, land: Land) -> Board:
    """Compute the figures of a board, to two digits, from its substrate and the size of its pads.

    A pad is a short strip, whose capacitance is its delay over its impedance. A link is such a strip from the middle of
    one pad to that of the other, whose inductance is its delay times its impedance. The via is the one that a layout
    draws. A track is as long as a pad.
    """
    guide = planar_guide(substrate, land.width)
    delay_per_metre = guide.permittivity**0.5 / LIGHT
    _, track_metres_per_picosecond = dimensions(substrate, Z0, 1e-12, _TRACK_FREQUENCY)
    figures = {
        "pad": land.length * delay_per_metre / guide.impedance,
        "via": grounding_inductance(substrate, land.width),
        "link": (land.length + land.gap) * delay_per_metre * guide.impedance,
        "track": land.length / track_metres_per_picosecond * 1e-12,
    }
    return Board(**{name: float(f"{figure:.2g}") for name, figure in figures.items()})


def board_under(place: Soldered) -> Board:
    """Read the figures that one place carries. Those that it has no use for are zero."""
    link = place.series_inductance if isinstance(place, Vacancy) and place.connection == "series" else 0.0
    return Board(place.pad, via_under(place), link, track_ahead_of(place))


def figures_in(elements: Iterable[Element], name: str) -> set[float]:
    """Collect the values other than zero that one figure of the board, such as "via", has among the elements."""
    return {getattr(board_under(place), name) for place in places_of(elements)} - {0.0}


def with_via_or_link(place: Soldered, board: Board) -> Soldered:
    """Give a place the board's via if it is grounded, and its link if it is bridged. Its pads and track stay."""
    if isinstance(place, Vacancy):
        return replace(place, series_inductance=board.link if place.connection == "series" else 0.0)
    return replace(place, via=board.via if place.connection == "shunt" else 0.0)


def on_board(ladder: Ladder, board: Board) -> Ladder:
    """Put the places of a footprint on a board, whatever they stood on before."""
    on_pads_and_vias = with_each_place(ladder, lambda place: with_via_or_link(on_pads(place, board.pad), board))
    return _with_tracks(on_pads_and_vias, board.track)


def completed_by(network: Sequence[Element], board: Board) -> Ladder:
    """Give the places of a network those figures of a board that they lack. What they carry already stays."""

    def completed(place: Soldered) -> Soldered:
        carried = board_under(place)
        if not carried.pad:
            place = on_pads(place, board.pad)
        if not (carried.via or carried.link):
            place = with_via_or_link(place, board)
        return place

    ladder = with_each_place(network, completed)
    return ladder if figures_in(ladder, "track") else _with_tracks(ladder, board.track)


def with_board_scaled(ladder: Ladder, factors: Mapping[str, float]) -> Ladder:
    """Multiply figures of the board at every place. `factors` are by the names of the fields of `Board`."""

    def scaled(place: Soldered) -> Soldered:
        carried = board_under(place)
        board = replace(carried, **{name: factor * getattr(carried, name) for name, factor in factors.items()})
        if "pad" in factors:
            place = on_pads(place, board.pad)
        if carried.track:
            assert isinstance(place, Part | Vacancy)
            place = replace(place, track=board.track)
        return with_via_or_link(place, board)

    return with_each_place(ladder, scaled)


def _with_tracks(ladder: Ladder, delay: float) -> Ladder:
    """Put a track ahead of each plain part and unused place, but for the first of its network.

    A network that has lines gets none, since those say what lies between its parts.
    """
    elements = []
    for _, run in groupby(ladder, is_between_networks):
        network = list(run)
        has_lines = any(isinstance(member, Line) for element in network for member in members_of(element))
        for index, element in enumerate(network):
            if isinstance(element, Part | Vacancy):
                element = replace(element, track=0.0 if index == 0 or has_lines else delay)
            elements.append(element)
    return Ladder(elements)
