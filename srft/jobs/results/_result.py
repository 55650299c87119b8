"""The base class of `Design`, `Amplifier` and `AntennaDesign`: the figures, the display and the files of them all.

A result holds only its elements and its *request*, which is all that the user asked for. From those it makes a
*circuit*, which computes the figures, and a *sheet*, which holds the sentences, tables and charts that `srft.present`
turns into text, pictures and files.
"""

from __future__ import annotations  # so that help() shows `ArrayLike`, and not the long union behind it

import pkgutil
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

import skrf
from numpy.typing import ArrayLike

from srft._arrays import Floats
from srft._encoding import printable
from srft._errors import SrftError
from srft.analysis._circuit import Circuit
from srft.analysis._power import Stress
from srft.analysis._spread import Spread
from srft.circuit._ladder import Ladder
from srft.io._files import PathLike, write_files
from srft.io._library import Library
from srft.io._touchstone_writer import TouchstoneStyle
from srft.jobs.results._tuning import Tuning
from srft.present._call import as_source, followed_by, with_changes_by_hand
from srft.present._pictures import figure_of, image_bytes, inline
from srft.present._sheet import Sheet
from srft.present._summary import all_notes, json_record, text_blocks
from srft.present._text import as_html, as_text
from srft.present.exports._design_file import design_text, pickled_record
from srft.present.exports._layout_files import layout_text
from srft.present.exports._parts_list import parts_csv
from srft.present.exports._report import report_html
from srft.present.exports._spice import spice_text
from srft.present.exports._touchstone import touchstone_text
from srft.present.sentences._changes import change_remarks
from srft.request._bands import Band, StopBand
from srft.request._request import Request
from srft.request.options._tolerance import Tolerance, as_tolerance
from srft.scattering._frequency import hertz

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from srft.present.tuner._widget import Tuner


_Value = TypeVar("_Value")
_Request = TypeVar("_Request", bound=Request)


class FromCircuit(Generic[_Value]):
    """A read-only attribute of a result, whose value is the attribute of the same name of the result's circuit."""

    def __init__(self, doc: str) -> None:
        self.__doc__ = doc

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: Result[Any] | None, owner: type) -> _Value:
        if result is None:  # it is looked up on the class, as by help()
            return self  # type: ignore[return-value]
        value: _Value = getattr(result._circuit, self._name)
        return value


@dataclass(frozen=True, repr=False, kw_only=True)
class Result(ABC, Generic[_Request]):
    """What all the results of a design have in common."""

    continuous_gain_db: float | None = None
    """With preferred values, the worst gain that the best continuous values would have given."""
    _remarks: tuple[str, ...] = ()  # the notes that come from the job that made it, and not from its circuit
    _command: str = field(default="", compare=False)  # the call that reproduces it
    _occasion: str = field(default="As it stands,", compare=False)  # how a note on a broken limit begins

    if TYPE_CHECKING:  # each subclass has it as its second field

        @property
        def _request(self) -> _Request: ...

    worst_gain_db = FromCircuit[float](
        "The lowest transducer gain in the bands: the power into the load over the power available."
    )
    average_gain_db = FromCircuit[float](
        "The mean of the gain as a power ratio over a band. With several bands, it is the lowest of their means."
    )
    stress = FromCircuit[dict[str, Stress] | None](
        "Each part's highest voltage, current and dissipation in the bands, or None if no `power` was given."
    )
    rejections_db = FromCircuit[tuple[float, ...]]("The least rejection in each stop band.")
    spread = FromCircuit[Spread | None]("What the parts' tolerances do to the gain, or None if it has no tolerance.")

    @property
    def bands(self) -> tuple[Band, ...]:
        """The bands that it was designed for."""
        return self._circuit.ends.bands

    @property
    def stop_bands(self) -> tuple[StopBand, ...]:
        """The bands that it was asked to reject."""
        return self._circuit.ends.stop_bands

    @property
    def network(self) -> skrf.Network:
        """The two-port on the data's frequencies, referred to 50 ohm. Port 1 faces the source.

        That of an amplifier is the whole amplifier, with noise data where all its devices have it.
        """
        network, _ = self._sheet.network(None, None)
        return network

    @property
    def notes(self) -> tuple[str, ...]:
        """The sentences that say what should be known before building it."""
        return tuple(map(printable, all_notes(self._sheet)))

    @property
    @abstractmethod
    def runners_up(self) -> Sequence[Self]:
        """The next best results, each of another topology, best first."""

    def gain_db(self, frequency: skrf.Frequency | ArrayLike) -> Floats:
        """Compute the transducer gain at frequencies in Hz within the data. Of several states, the lowest counts."""
        return self._circuit.gain_db(hertz(frequency))

    def with_tolerance(self, tolerance: str | Tolerance) -> Self:
        """Return the same design with a `spread` for this tolerance, which its text, plot and files then show.

        Parameters
        ----------
        tolerance : str or Tolerance
            The limits of the parts' values, like ``"5%"`` or ``"L=5%,C=0.1pF"``.

        Examples
        --------
        >>> import srft
        >>> design = srft.match(200, "1GHz", elements=2).with_tolerance("5%")
        >>> design.spread.corner_gain_db < design.worst_gain_db
        True
        """
        command = followed_by(self._command, f".with_tolerance({as_source(tolerance)})")
        request = replace(self._request, tolerance=as_tolerance(tolerance))
        return replace(self._with_request(request), _command=command)

    def plot(self, path: PathLike | None = None, *, view: str = "overview") -> Figure:
        """Draw the schematic with the main charts, or a single view.

        Parameters
        ----------
        path : path, optional
            A .png, .svg or .pdf file to write. Without it, the figure is made through pyplot, to be shown.
        view : str, default "overview"
            What to draw, like ``"gain"`` or ``"smith"``. The help of the result's class lists its views.

        Returns
        -------
        matplotlib.figure.Figure
        """
        figure = figure_of(self._sheet, view, on_screen=path is None)
        if path is not None:
            self._write(path, image_bytes(figure, path))
        return figure

    def tune(self, *, parts: PathLike | Library | None = None) -> Tuner:
        """Show a slider for each part, in a notebook.

        Parameters
        ----------
        parts : path, or what `read_parts` returns, optional
            The vendors' models to take other values from, in place of the design's own.

        Returns
        -------
        Tuner
            The widget. Its `design` is the circuit as the sliders stand.
        """
        try:
            from srft.present.tuner._widget import Tuner
        except ModuleNotFoundError as error:
            raise SrftError(f"The tuner needs {error.name}. Install it with: pip install 'srft[tune]'") from None
        first = self if parts is None else self._with_request(self._request.with_options({"parts": parts}))
        results = (first, *first.runners_up)
        return Tuner([Tuning(result._sheet, result._nominal_sheet, result._tuned_by_hand) for result in results])

    def write_spice(self, path: PathLike) -> None:
        """Write each network as a SPICE subcircuit with its losses.

        A match also gets an AC test bench, unless the name ends in .lib, .sub, .inc or .mod.
        """
        self._write(path, spice_text(self._sheet, path))

    def write_parts_list(self, path: PathLike) -> None:
        """Write the list of parts as CSV."""
        self._write(path, parts_csv(self._circuit))

    def write_layout(self, path: PathLike) -> None:
        """Write the copper of a design on a substrate, as a KiCad footprint (.kicad_mod) or as DXF (.dxf)."""
        self._write(path, layout_text(self._circuit.layout, path))

    def write_report(self, path: PathLike) -> None:
        """Write one self-contained HTML page with everything about the design."""
        self._write(path, report_html(self._sheet))

    def save(self, path: PathLike) -> None:
        """Write the design file, which `read_design` turns back into an equal object."""
        self._write(path, design_text(self._sheet))

    def to_dict(self) -> dict[str, Any]:
        """Return the parts and the figures as plain values, as the command prints them with ``--json``."""
        return json_record(self._sheet)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle as the design record and the public name that reads it, both of which every later release keeps."""
        return pkgutil.resolve_name("srft:read_design"), (pickled_record(self._sheet),)

    def __str__(self) -> str:
        return as_text(text_blocks(self._sheet))

    def _repr_html_(self) -> str:
        return inline(figure_of(self._sheet, "overview")) + as_html(text_blocks(self._sheet))

    def _write(self, path: PathLike, content: str | bytes) -> None:
        """Write a file, unless it is one of the design's input files."""
        write_files({path: content}, self._circuit.ends.files)

    def _write_touchstone(
        self, path: PathLike, which: object, frequency: skrf.Frequency | ArrayLike | None, style: TouchstoneStyle
    ) -> None:
        """Write the whole if `which` is None, and else the network that it selects in this kind of sheet."""
        frequency_hz = None if frequency is None else hertz(frequency)
        self._write(path, touchstone_text(self._sheet, path, which, frequency_hz, style))

    def _sheet_fields(self) -> tuple[Any, tuple[str, ...], str, float | None, _Request, Ladder, str]:
        """Return the fields of `Sheet`, with which every kind of sheet starts."""
        return (
            self._circuit,
            self._remarks,
            self._command,
            self.continuous_gain_db,
            self._request,
            self._ladder,
            self._occasion,
        )

    def _with_request(self, request: _Request) -> Self:
        """Return the same elements under another request."""
        return replace(self, _request=request)  # type: ignore[call-arg]

    def _nominal_sheet(self, ladder: Ladder) -> Sheet:
        """Make the sheet for another ladder without the tolerance, whose trials are too slow to follow a slider."""
        nominal_request = replace(self._request, tolerance=None)
        return self._with_ladder(ladder)._with_request(nominal_request)._sheet

    def _tuned_by_hand(self, ladder: Ladder, changes: Mapping[str, float]) -> Self:
        """Return the result for a ladder from the tuner. `changes` holds the new values by name."""
        if not changes:
            return self
        remarks = tuple(change_remarks(self._ladder, ladder, self._request))
        tuned = self._variant(ladder, with_changes_by_hand(self._command, changes), remarks)
        return replace(tuned, _occasion="As it is tuned,")

    def _as_runners_up(self, ladders: Sequence[Ladder]) -> list[Self]:
        """Make a result of each runner-up's ladder."""
        return [
            self._variant(ladder, followed_by(self._command, f".runners_up[{index}]"))
            for index, ladder in enumerate(ladders)
        ]

    def _variant(self, ladder: Ladder, command: str, remarks: tuple[str, ...] = ()) -> Self:
        """Return a result with another ladder for the same request, without what the search said of the best one."""
        return replace(self._with_ladder(ladder), _remarks=remarks, _command=command, continuous_gain_db=None)

    @property
    @abstractmethod
    def _ladder(self) -> Ladder:
        """All its elements in one row, also where they make several networks."""

    @abstractmethod
    def _with_ladder(self, ladder: Ladder) -> Self:
        """Return a copy with these elements in place of `_ladder`, and without the other designs that were found."""

    @property
    @abstractmethod
    def _circuit(self) -> Circuit:
        """The elements between their source and load, which computes the figures."""

    @property
    @abstractmethod
    def _sheet(self) -> Sheet:
        """All that can be shown or written of it."""


# Other modules reach a result's private attributes through these functions, so that users see none of them as public.


def sheet_of(result: Result[Any]) -> Sheet:
    return result._sheet


def request_of(result: Result[_Request]) -> _Request:
    return result._request
