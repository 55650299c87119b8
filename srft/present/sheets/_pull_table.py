"""What a match to a load-pull or source-pull table shows beyond any other."""

import numpy as np

from srft.analysis._match import Harmonic, MatchedLoad
from srft.circuit._units import span_text
from srft.plot._charts import Curve, Sector, SmithChart
from srft.present._text import Table


def harmonic_name(order: int) -> str:
    return f"{order}{ {2: 'nd', 3: 'rd'}.get(order, 'th') } harmonic"


def harmonic_clause(own: Harmonic) -> str:
    return (
        f"the {harmonic_name(own.order)} ({span_text(own.low, own.high)}) is up to {own.phase_error_degrees:.1f}° off "
        f"its target, with a reflection of {own.reflection:.3f} or more"
    )


def harmonics_table(match: MatchedLoad) -> list[Table]:
    region = match.setting.harmonic_region
    rows = [
        (f"{harmonic_name(order)} at the {side}", span_text(low, high), f"{degrees:.1f}°", f"{size:.3f}")
        for side, order, low, high, degrees, size in match.harmonics
    ]
    rows += [("asked", "", f"{region[0]:g}°", f"{region[1]:g}")] if region else []
    return [Table(("presented", "over", "most phase error", "least reflection"), tuple(rows))] if rows else []


def pull_chart(match: MatchedLoad, end: int) -> SmithChart:
    each, curves, sectors = match.against_the_table(end), [], []
    for order in dict.fromkeys(order for order, _, _ in each):
        wanted, presented = (
            np.concatenate([np.append(own[k], np.nan) for own in each if own[0] == order]) for k in (1, 2)
        )
        curves += [
            Curve("target" * (order == 1), wanted, True),
            Curve("in band" if order == 1 else harmonic_name(order), presented),
        ]
    for _, wanted, _ in (own for own in each if own[0] > 1 and match.setting.harmonic_region):
        (degrees, least), phase = match.setting.harmonic_region or (0, 0), np.degrees(np.unwrap(np.angle(wanted)))
        sectors.append(Sector(phase.min() - degrees, phase.max() + degrees, least))
    return SmithChart(curves, "what the transistor sees, to 50 Ω", sectors=sectors)
