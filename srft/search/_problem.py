"""One problem as the searches see it: its points, its rules, what is asked, and the kernels for that."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, partial

import numpy as np

from srft._arrays import Floats
from srft.circuit._microstrip import Artwork
from srft.circuit.elements._arm import Arm, Draft, Ranges, Scale
from srft.circuit.elements._codes import fixed_code
from srft.circuit.elements._element import Element
from srft.circuit.elements._lumped import PARTS, RESISTORS
from srft.circuit.elements._printed import PRINTED, PRINTED_TOLERANCE
from srft.circuit.elements._resonator import NOTCHES, TANK, TRAP
from srft.request._points import Points
from srft.request.options._mounting import mounted, mounted_within_ranges
from srft.request.options._rules import Rules
from srft.request.options._tolerance import TYPICAL_TOLERANCE, Tolerance, limits_for
from srft.search._workers import Workers
from srft.search.kernels._chain_model import ChainModel
from srft.search.kernels._ladder_model import LadderModel
from srft.search.kernels._quantities import LOSS
from srft.search.kernels._stress_model import StressModel
from srft.search.objective._rating import Links, Rating
from srft.search.objective._rows import Objective
from srft.search.polish._etching import Etching
from srft.search.polish._polisher import BoundsOf, Model, Polisher, RatedDraft
from srft.search.polish._robust import TolerantModel, made_robust


@dataclass(frozen=True)
class SearchProblem:
    """In a draft, `FixedKind(k, ...)` stands for `fixed[k]`."""

    points: Points
    rules: Rules
    objective: Objective
    scale: Scale
    workers: Workers
    fixed: Links = ()
    least_mu: float = 1.0
    artworks: Sequence[Artwork] | None = None  # on a substrate, of each network; None where the strips have theirs
    _exact: dict[Draft, RatedDraft] = field(default_factory=dict, init=False)

    def polisher(self) -> Polisher:
        model: Model
        if self._is_plain:
            model = LadderModel.at(self.points, self.scale, self.rules.losses)
            model = model._replace(tolerances=self._tolerances) if self._polishes_at_corners else model
        else:
            model = self.model
        return Polisher(self.points.thinned, len(self.points), model, self.objective, self._bounds, self.workers)

    @property
    def tolerance(self) -> Tolerance | None:
        """That at whose corners some of the rows must hold."""
        return (self.rules.tolerance or TYPICAL_TOLERANCE) if self.objective.at_corners.any() else None

    def robust(self, entry: RatedDraft) -> RatedDraft:
        """With the values moved to where they are best once the corners of the tolerance count."""
        if self.tolerance is None or self._polishes_at_corners:
            return entry
        return self.exactly(entry.draft)

    def exactly(self, draft: Draft) -> RatedDraft:
        """Polished at all the points, and at the corners where those count."""
        return self.each_exactly([draft])[0]

    def each_exactly(self, drafts: Sequence[Draft]) -> list[RatedDraft]:
        """Do as `exactly` does for several drafts, on all the workers.

        One draft may be the very result of another. So only the calling thread uses the table of known results:
        otherwise it would depend on the faster thread whether that draft is polished once more.
        """
        polish = partial(
            made_robust,
            points=self.points,
            model=self.model,
            objective=self.objective,
            bounds=self._bounds,
            workers=self.workers,
        )
        new = [draft for draft in dict.fromkeys(drafts) if draft not in self._exact]
        results = self.workers.map(polish, new)
        self._exact.update(zip(new, results, strict=True))
        for result in results:
            self._exact.setdefault(result.draft, result)
        return [self._exact[draft] for draft in drafts]

    def rated(self, draft: Draft) -> RatedDraft:
        """As it is; and `exactly` will leave it so."""
        self._exact[draft] = RatedDraft(self.rating.merit(self.chain(draft)), draft)
        return self._exact[draft]

    def chain(self, draft: Draft) -> Links:
        """The elements that a draft stands for, with their losses."""
        return tuple(arm.kind.exact or self._finished(arm) for arm in draft)

    def _finished(self, arm: Arm) -> Element:
        finish = mounted if arm.kind.own_ranges else mounted_within_ranges
        return finish(arm.kind.element(arm, self.scale), self.rules, self.scale.frequency)

    def is_sound(self, draft: Draft) -> bool:
        """Whether no resonator has its notch in a passband, where a narrow one could hide between the points."""
        notches = [self.scale.frequency / math.sqrt(x * y) for kind, x, y, _ in draft if kind in (TANK, TRAP)]
        return not any(low <= notch <= high for notch in notches for low, high in self._passbands)

    @property
    def _is_plain(self) -> bool:
        return not self.fixed and self.rules.is_plain and bool((self.objective.quantity == LOSS).all())

    @property
    def _polishes_at_corners(self) -> bool:
        """That is only nearly exact, which will do where parts in stock are chosen afterwards."""
        return bool(self._is_plain and self.rules.robust and self.rules.package)

    @cached_property
    def _tolerances(self) -> Floats:
        """For each code, the relative limit and the normalized absolute one."""
        tolerances = np.zeros((fixed_code(len(self.fixed)), 2))
        if self.tolerance is None:
            return tolerances
        for kind in (*PARTS, *RESISTORS, TANK, TRAP, *(kind for kinds in NOTCHES for kind in kinds)):
            for code, part in zip(kind.codes, kind.unit_parts(self.scale), strict=False):
                relative, absolute = limits_for(self.tolerance.limits, part.kind)
                tolerances[code] = relative, absolute / part.value
        tolerances[PRINTED.codes[0]] = PRINTED_TOLERANCE, 0.0
        return tolerances

    @cached_property
    def _passbands(self) -> list[tuple[float, float]]:
        passing = self.points.passing
        return [
            (f.min(), f.max()) for f in (passing.frequency[passing.band == band] for band in np.unique(passing.band))
        ]

    @cached_property
    def model(self) -> TolerantModel:
        model_class = StressModel if self.objective.quantity.min() < 0 else ChainModel
        return self.set_up(model_class.at(self.points, self.scale, self.rules.losses, self.fixed))

    def set_up(self, model: ChainModel) -> ChainModel:
        return model._replace(
            quantities=int(self.objective.quantity.max()) + 1,
            tolerances=self._tolerances,
            is_commensurate=self.rules.is_commensurate,
            least_mu=self.least_mu,
        )

    @cached_property
    def etching(self) -> Etching | None:
        return Etching(self.rating, self.rules, self.scale.frequency, self.artworks) if self.rules.substrate else None

    @cached_property
    def rating(self) -> Rating:
        return Rating(self.points, self.objective, self.tolerance, self.least_mu)

    @cached_property
    def _bounds(self) -> BoundsOf:
        rules, scale = self.rules, self.scale
        ranges = Ranges(rules.inductance, rules.capacitance, rules.line_range(scale.frequency), rules.needed)
        ranges = ranges._replace(pad=rules.losses.pad, least_tuning=rules.least_tuning_capacitance)
        return cache(lambda kind: kind.bounds(ranges, scale))
