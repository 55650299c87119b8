"""What every result has: its main figures, showing itself, and writing its files."""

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


_Figure = TypeVar("_Figure")
_Request = TypeVar("_Request", bound=Request)


class FromCircuit(Generic[_Figure]):
    """A result's attribute that is its circuit's figure of the same name."""

    def __init__(self, doc: str = "") -> None:
        self.__doc__ = doc

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: "Result[Any] | None", owner: type) -> _Figure:
        return self if result is None else getattr(result._circuit, self._name)  # type: ignore[return-value]


@dataclass(frozen=True, repr=False, kw_only=True)
class Result(ABC, Generic[_Request]):
    continuous_gain_db: float | None = None
    """With preferred values: the worst gain that the best continuous values would have given."""
    _remarks: tuple[str, ...] = ()
    _command: str = field(default="", compare=False)
    _occasion: str = field(default="As it stands,", compare=False)  # how a note on a broken limit begins

    if TYPE_CHECKING:  # each subclass has it as its second field

        @property
        def _request(self) -> _Request: ...

    worst_gain_db = FromCircuit[float](
        "The lowest transducer gain in the bands: power into the load over power available."
    )
    average_gain_db = FromCircuit[float]("The mean of the gain as a power ratio over a band; of several, the lowest.")
    stress = FromCircuit[dict[str, Stress] | None]("With a `power`: the most that each part gets in the bands.")
    rejections_db = FromCircuit[tuple[float, ...]]("The least rejection in each stop band.")
    spread = FromCircuit[Spread | None]("What the parts' tolerances do to the gain, if a tolerance was given.")

    def with_tolerance(self, tolerance: str | Tolerance) -> Self:
        """The same design with a `spread`, which its text, its plot and its files then show."""
        command = followed_by(self._command, f".with_tolerance({as_source(tolerance)})")
        return replace(self._asked(replace(self._request, tolerance=as_tolerance(tolerance))), _command=command)

    @property
    def bands(self) -> tuple[Band, ...]:
        return self._circuit.ends.bands

    @property
    def stop_bands(self) -> tuple[StopBand, ...]:
        return self._circuit.ends.stop_bands

    def gain_db(self, frequency: skrf.Frequency | ArrayLike) -> Floats:
        """The transducer gain at frequencies in Hz, which must lie within the data. Of several states, the lowest."""
        return self._circuit.gain_db(hertz(frequency))

    @property
    def network(self) -> skrf.Network:
        """The two-port on the data's frequencies, referred to 50 ohm. Port 1 faces the source.

        That of an amplifier is the whole, with noise data where all its devices have it.
        """
        return self._sheet.network(None, None)[0]

    @property
    def notes(self) -> tuple[str, ...]:
        """What should be known before building it."""
        return tuple(map(printable, all_notes(self._sheet)))

    def plot(self, path: PathLike | None = None, *, view: str = "overview") -> "Figure":
        """Draw the overview or one of its views. With a path that ends in .png, .svg or .pdf, write it there."""
        figure = figure_of(self._sheet, view, on_screen=path is None)
        if path is not None:
            self._write(path, image_bytes(figure, path))
        return figure

    def tune(self, *, parts: PathLike | Library | None = None) -> "Tuner":
        """Show a slider for each part, in a notebook. The tuner's `design` is the circuit as it stands there.

        `parts` is a library to take other values from, in place of the design's own.
        """
        try:
            from srft.present.tuner._widget import Tuner
        except ModuleNotFoundError as error:
            raise SrftError(f"The tuner needs {error.name}. Install it with: pip install 'srft[tune]'") from None
        first = self if parts is None else self._asked(self._request.with_options({"parts": parts}))
        results = (first, *first.runners_up)
        return Tuner([Tuning(result._sheet, result._bare_sheet, result._tuned) for result in results])

    def write_spice(self, path: PathLike) -> None:
        """Write each network as a subcircuit with its losses.

        A match also gets an AC test bench, unless the name ends in .lib, .sub, .inc or .mod.
        """
        self._write(path, spice_text(self._sheet, path))

    def write_parts_list(self, path: PathLike) -> None:
        """Write the parts as CSV."""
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
        """What the command prints with `--json`."""
        return json_record(self._sheet)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle as the design record and the public name that reads it, both of which every later release keeps."""
        return pkgutil.resolve_name("srft:read_design"), (pickled_record(self._sheet),)

    def __str__(self) -> str:
        return as_text(text_blocks(self._sheet))

    def _repr_html_(self) -> str:
        return inline(figure_of(self._sheet, "overview")) + as_html(text_blocks(self._sheet))

    def _write(self, path: PathLike, content: str | bytes) -> None:
        write_files({path: content}, self._circuit.ends.files)

    def _write_touchstone(
        self, path: PathLike, part: Any, frequency: skrf.Frequency | ArrayLike | None, style: TouchstoneStyle
    ) -> None:
        self._write(
            path, touchstone_text(self._sheet, path, part, None if frequency is None else hertz(frequency), style)
        )

    def _asked(self, request: _Request) -> Self:
        """Return the same circuit under another request."""
        return replace(self, _request=request)  # type: ignore[call-arg]

    def _sheet_fields(self) -> tuple[Any, tuple[str, ...], str, float | None, Request, Ladder, str]:
        """Return what every kind of sheet starts with."""
        remarks, command, continuous_db = self._remarks, self._command, self.continuous_gain_db
        return self._circuit, remarks, command, continuous_db, self._request, self._ladder, self._occasion

    def _bare_sheet(self, ladder: Ladder) -> Sheet:
        """Show another ladder without the tolerance, whose trials take long."""
        return self._with(ladder)._asked(replace(self._request, tolerance=None))._sheet

    def _tuned(self, ladder: Ladder, changes: Mapping[str, float]) -> Self:
        if not changes:
            return self
        remarks = tuple(change_remarks(self._ladder, ladder, self._request))
        tuned = self._variant(ladder, with_changes_by_hand(self._command, changes), remarks)
        return replace(tuned, _occasion="As it is tuned,")

    def _as_runners_up(self, ladders: Sequence[Ladder]) -> list[Self]:
        return [self._variant(own, followed_by(self._command, f".runners_up[{k}]")) for k, own in enumerate(ladders)]

    def _variant(self, ladder: Ladder, command: str, remarks: tuple[str, ...] = ()) -> Self:
        """Other parts for the same job. What the search said of its own does not hold for them."""
        return replace(self._with(ladder), _remarks=remarks, _command=command, continuous_gain_db=None)

    @property
    @abstractmethod
    def runners_up(self) -> Sequence[Self]: ...

    @property
    @abstractmethod
    def _ladder(self) -> Ladder:
        """All its elements in a row."""

    @abstractmethod
    def _with(self, ladder: Ladder) -> Self:
        """With those in their place, and without the other designs that were found."""

    @property
    @abstractmethod
    def _circuit(self) -> Circuit: ...

    @property
    @abstractmethod
    def _sheet(self) -> Sheet: ...


def sheet_of(result: Result[Any]) -> Sheet:
    return result._sheet


def request_of(result: Result[_Request]) -> _Request:
    return result._request
