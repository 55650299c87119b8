"""Plain records of what is to be drawn. They need no matplotlib, and the tuner's page draws some of them too."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Complexes, Floats
from srft.circuit._layout import Layout
from srft.circuit.elements._element import Symbol

Spans = Sequence[tuple[float, float]]  # the lower and the upper edge of each band, in Hz


class Curve(NamedTuple):
    """One labelled line of a chart. A NaN among its values breaks it."""

    label: str
    values: NDArray[np.inexact[Any]]  # real over frequency; complex reflections on a Smith chart
    is_reference: bool = False  # there for comparison, like the bare load or a target; grey and dashed
    is_bound: bool = False  # the best that any network could do; red and dotted


class Envelope(NamedTuple):
    """The shaded range over which tolerances move a curve, at each frequency of its chart."""

    label: str
    lowest: Floats
    highest: Floats


class LimitLine(NamedTuple):
    """A level that a curve must not cross between two frequencies in Hz."""

    low: float
    high: float
    level: float


class FrequencyChart(NamedTuple):
    """Curves over frequency, with the bands and the stop bands shaded."""

    quantity: str  # the label of the vertical axis
    frequency: Floats
    curves: Sequence[Curve]
    extent: tuple[float, float]  # the values at the bottom of the chart and at its top
    bands: Spans
    stop_bands: Spans
    limits: Sequence[LimitLine] = ()
    envelope: Envelope | None = None


class Contour(NamedTuple):
    """A circle on a Smith chart, such as one of constant gain, noise figure or VSWR."""

    group: str  # its entry in the legend, which also chooses its style
    label: str  # written on the circle itself
    centre: complex
    radius: float
    unstable_side: str = ""  # of a stability circle: "inside" or "outside", which is shaded


class Sector(NamedTuple):
    """The shaded region of a Smith chart between two phases, from a least magnitude out to the rim."""

    first_degrees: float
    last_degrees: float
    least_reflection: float


class SmithChart(NamedTuple):
    """Curves of reflection coefficients. A *path* follows the impedance through a ladder, with an arc for each part."""

    curves: Sequence[Curve]
    title: str = "in band; a dot is a lower edge"
    contours: Sequence[Contour] = ()
    sectors: Sequence[Sector] = ()
    is_a_path: bool = False  # whether each curve goes on from the one before
    outcome: Complexes | None = None  # where a path ends at the other frequencies of its band


class Panels(NamedTuple):
    """Several Smith charts in one figure. No row is longer than the first."""

    rows: Sequence[Sequence[SmithChart]]


class PartCountChart(NamedTuple):
    """The worst gain of the best design with at most so many parts, over that number."""

    gains_db: Mapping[int, float]
    corner_gains_db: Mapping[int, float]  # the same at the worst corner of the tolerance; may be empty
    knee: int | None  # the count beyond which more parts gain little
    limit_db: float | None  # what no network can exceed
    limit_name: str


class Copper(NamedTuple):
    """A microstrip layout, to be drawn to scale."""

    layout: Layout
    sizes: Mapping[str, tuple[float, float]]  # each strip's width and length in metres, by its name


class SchematicRow(NamedTuple):
    """One row of a schematic: how many of the symbols stand in it, and the labels of its two terminals."""

    symbol_count: int
    left_label: str  # empty if the row starts without a terminal
    right_label: str


class Schematic(NamedTuple):
    """The symbols of a circuit along its signal line. A balanced circuit has a second line under the first."""

    symbols: Sequence[Symbol]  # from source to load
    lower_symbols: Mapping[int, Symbol]  # those of the second line, by the index of the symbol that each mirrors
    balanced_ends: tuple[bool, bool]  # of the source and of the load
    rows: Sequence[SchematicRow] = ()  # for separate networks, like an antenna's; otherwise one line is wrapped


Chart = FrequencyChart | SmithChart | Panels | Copper | PartCountChart | Schematic
