"""The table and the chart that a match has when its source or its load is a transistor's pull table.

A load-pull or source-pull table gives the impedances that a transistor wants to see, in the band and at its harmonics.
"""

import numpy as np

from srft._arrays import Complexes
from srft.analysis._harmonics import Harmonic
from srft.analysis._match import MatchedLoad
from srft.circuit._units import span_text
from srft.plot._charts import Curve, Sector, SmithChart
from srft.present._text import Table

_ORDINAL_ENDINGS = {2: "nd", 3: "rd"}


def harmonic_clause(harmonic: Harmonic) -> str:
    """Say how far the reflection that the transistor sees at one harmonic is from its target."""
    return (
        f"the {_harmonic_name(harmonic.order)} ({span_text(harmonic.low, harmonic.high)}) is up to "
        f"{harmonic.phase_error_degrees:.1f}° off its target, with a reflection of {harmonic.reflection:.3f} or more"
    )


def harmonics_tables(match: MatchedLoad) -> list[Table]:
    """Tabulate what the transistor sees at each harmonic, and what was asked. Empty if there is neither."""
    rows = []
    for harmonic in match.harmonics:
        name = f"{_harmonic_name(harmonic.order)} at the {harmonic.side}"
        span = span_text(harmonic.low, harmonic.high)
        rows.append((name, span, f"{harmonic.phase_error_degrees:.1f}°", f"{harmonic.reflection:.3f}"))
    if match.setting.harmonic_region:
        most_degrees, least_reflection = match.setting.harmonic_region
        rows.append(("asked", "", f"{most_degrees:g}°", f"{least_reflection:g}"))
    if not rows:
        return []
    return [Table(("presented", "over", "most phase error", "least reflection"), tuple(rows))]


def pull_chart(match: MatchedLoad, end: int) -> SmithChart:
    """Chart the reflections that the transistor wants and sees. It is the source if `end` is 0, and the load if 1.

    A shaded sector shows where each harmonic is allowed to lie.
    """
    wanted_by_order: dict[int, list[Complexes]] = {}  # an array for each band; order 1 is the band itself
    presented_by_order: dict[int, list[Complexes]] = {}
    sectors = []
    for order, wanted, presented in match.wanted_and_presented(end):
        wanted_by_order.setdefault(order, []).append(wanted)
        presented_by_order.setdefault(order, []).append(presented)
        if order > 1 and match.setting.harmonic_region:
            most_degrees, least_reflection = match.setting.harmonic_region
            degrees = np.degrees(np.unwrap(np.angle(wanted)))
            sectors.append(Sector(degrees.min() - most_degrees, degrees.max() + most_degrees, least_reflection))

    curves = []
    for order in wanted_by_order:
        target_label = "target" if order == 1 else ""  # one entry in the legend serves all the targets
        label = "in band" if order == 1 else _harmonic_name(order)
        curves.append(Curve(target_label, _joined_with_gaps(wanted_by_order[order]), is_reference=True))
        curves.append(Curve(label, _joined_with_gaps(presented_by_order[order])))
    return SmithChart(curves, "what the transistor sees, to 50 Ω", sectors=sectors)


def _harmonic_name(order: int) -> str:
    return f"{order}{_ORDINAL_ENDINGS.get(order, 'th')} harmonic"


def _joined_with_gaps(pieces: list[Complexes]) -> Complexes:
    """Join the pieces of a curve, with a NaN after each so that no line is drawn between them."""
    return np.concatenate([np.append(piece, np.nan) for piece in pieces])
