"""Designs in words and tables, for the terminal and the notebook alike."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from srft.circuit._elements import Element, Lumped, engineering
from srft.circuit._losses import ORDINARY_PARTS
from srft.io._table import Passage, Table

if TYPE_CHECKING:
    from srft.design._design import Design

_MUCH_WORSE_DB = 0.5
_ORDINARY = f"inductor Q {ORDINARY_PARTS.inductor_q:g}, capacitor Q {ORDINARY_PARTS.capacitor_q:g}"


def headline(design: "Design") -> str:
    setting = design._setting
    return f"{setting.load.name} matched to {setting.source.name} over {', '.join(map(str, design.bands))}"


def passages(design: "Design") -> list[Passage]:
    parts = (
        parts_table(design._named_parts(), "from the source")
        if design.ladder
        else "No parts: the load goes straight on the source."
    )
    shown: list[Passage] = [headline(design), parts, _figures_table(design)]
    if (ordinary := design.with_ordinary_parts) and not loss_warning(design):
        shown.append(f"With ordinary parts ({_ORDINARY}) the worst gain would be {ordinary.worst_gain_db:.3f} dB.")
    return [*shown, *design.notes]


def loss_warning(design: "Design") -> list[str]:
    ordinary = design.with_ordinary_parts
    if ordinary is None or ordinary.worst_gain_db > design.worst_gain_db - _MUCH_WORSE_DB:
        return []
    return [
        f"This design depends on lossless parts. With ordinary ones ({_ORDINARY}) it is much worse: "
        f"{ordinary.worst_gain_db:.2f} dB instead of {design.worst_gain_db:.2f} dB. Give the inductor Q and "
        "the capacitor ESR, and the search will allow for them."
    ]


def shortfalls(design: "Design") -> list[str]:
    """The stop bands that are not met, as clauses."""
    if not design.stop_bands:
        return []
    return [
        f"the stop band {stop} gets {reached:.2f} dB of rejection, {stop.rejection_db - reached:.3g} dB short of "
        f"the {stop.rejection_db:g} dB asked"
        for stop, reached in zip(design.stop_bands, design.rejections_db, strict=True)
        if reached < stop.rejection_db
    ]


def parts_table(parts: Sequence[tuple[str, Element]], title: str) -> Table:
    rows = [(name, part.connection, part.label, detail(part)) for name, part in parts]
    headings = (title, "connection", "value", "detail")
    width = 4 if any(row[3] for row in rows) else 3
    return Table(headings[:width], tuple(row[:width] for row in rows))


def detail(element: Element) -> str:
    if not isinstance(element, Lumped):
        return ""
    losses = [f"Q {element.q:g}"] if element.q else []
    return ", ".join(losses + ([f"ESR {engineering(element.resistance, 'Ω', 3)}"] if element.resistance else []))


def in_full(element: Element) -> str:
    return ", ".join(filter(None, (str(element), detail(element))))


def choices_table(heading: str, designs: Mapping[int, "Design"]) -> Table:
    rows = tuple(
        (str(key), str(design.ladder.part_count), f"{design.worst_gain_db:.3f} dB", str(design.ladder))
        for key, design in designs.items()
    )
    return Table((heading, "parts", "worst gain", "from source to load"), rows)


def _figures_table(design: "Design") -> Table:
    before, after = _figures(design.unmatched), _figures(design)
    return Table(("worst case", "before", "after"), tuple((name, before[name], after[name]) for name in after))


def _figures(design: "Design") -> dict[str, str]:
    figures = {
        "gain": f"{design.worst_gain_db:.3f} dB",
        "return loss": f"{design.worst_return_loss_db:.2f} dB",
        "VSWR": f"{design.worst_vswr:.2f}",
    }
    if len(design.bands) > 1:
        for band, gain in zip(design.bands, design.band_gains_db, strict=True):
            figures[f"gain in {band}"] = f"{gain:.3f} dB"
    for stop, rejection in zip(design.stop_bands, design.rejections_db, strict=True):
        figures[f"rejection in {stop}"] = f"{rejection:.2f} dB"
    return figures
