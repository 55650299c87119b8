"""One problem as the searches see it: its frequencies, its rules, what is asked, and the kernels that compute that.

A search works on drafts, which are ladders in normalized values. This module optimizes ("polishes") their values, and
turns them into chains of real elements.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial

import numpy as np

from srft._arrays import Floats
from srft.circuit._microstrip import Artwork
from srft.circuit.elements._arm import Arm, ArmKind, Draft, Ranges, Scale
from srft.circuit.elements._codes import fixed_code
from srft.circuit.elements._element import Element
from srft.circuit.elements._lumped import PARTS, RESISTORS, SERIES_L
from srft.circuit.elements._printed import PRINTED, PRINTED_TOLERANCE
from srft.circuit.elements._resonator import NOTCHES, TANK, TRAP, NotchKind
from srft.circuit.parts._losses import Losses
from srft.request._points import Points
from srft.request.options._mounting import mounted, mounted_within_ranges
from srft.request.options._rules import Rules
from srft.request.options._tolerance import TYPICAL_TOLERANCE, Tolerance, limits_for
from srft.search._grounded_notches import ranges_of_tunable_traps, with_via_taken_off
from srft.search._tracks import BehindTrack, with_track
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
    """All that is needed to rate a draft and to find its best values.

    A corner of the tolerance is a choice, for each part, of the high or the low end of its value.
    """

    points: Points
    rules: Rules
    objective: Objective
    scale: Scale  # the frequency and the resistance to which drafts are normalized
    workers: Workers
    fixed: Links = ()  # elements with nothing to choose; in a draft, `FixedKind(k, ...)` stands for `fixed[k]`
    least_mu: float = 1.0  # the stability factor from which an amplifier's margin is counted
    artworks: Sequence[Artwork] | None = None  # each network's port strips; None where the strips have theirs already
    track: float = 0.0  # the delay of the track ahead of each arm whose kind is `BehindTrack`
    _exact_results: dict[Draft, RatedDraft] = field(default_factory=dict, init=False)

    def polisher(self) -> Polisher:
        """Make a polisher on the fastest model that can describe this problem."""
        model: Model
        if self._is_plain:
            model = LadderModel.at(self.points, self.scale, self.losses)
            if self._polishes_at_corners:
                model = model._replace(tolerances=self._tolerance_table)
        else:
            model = self.model
        return Polisher(self.points.thinned, len(self.points), model, self.objective, self._bounds, self.workers)

    @property
    def tolerance(self) -> Tolerance | None:
        """The tolerance at whose corners some of the objective must hold; None if only nominal values count."""
        if not self.objective.at_corners.any():
            return None
        return self.rules.tolerance or TYPICAL_TOLERANCE

    @property
    def losses(self) -> Losses:
        """The losses and the board for the kernels. The rules, being those of one network, may lack another's track."""
        return replace(self.rules.losses, board=replace(self.rules.board, track=self.track))

    def robust(self, entry: RatedDraft) -> RatedDraft:
        """Move a polished draft's values to where they are best once the corners of the tolerance count."""
        if self.tolerance is None or self._polishes_at_corners:
            return entry
        return self.exactly(entry.draft)

    def exactly(self, draft: Draft) -> RatedDraft:
        """Polish a draft at all the points, and at the corners where those count."""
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
        new_drafts = [draft for draft in dict.fromkeys(drafts) if draft not in self._exact_results]
        results = self.workers.map(polish, new_drafts)
        self._exact_results.update(zip(new_drafts, results, strict=True))
        for result in results:
            self._exact_results.setdefault(result.draft, result)
        return [self._exact_results[draft] for draft in drafts]

    def rated(self, draft: Draft) -> RatedDraft:
        """Rate a draft as it is, and mark it as finished, so that `exactly` will leave its values alone."""
        entry = RatedDraft(self.rating.merit(self.chain(draft)), draft)
        self._exact_results[draft] = entry
        return entry

    def chain(self, draft: Draft) -> Links:
        """Return the real elements that a draft stands for, with their losses and on the board."""
        return tuple(self._element(arm) for arm in draft)

    def is_sound(self, draft: Draft) -> bool:
        """Tell whether a draft's resonators can be trusted.

        A free one must not have its notch in a passband, where a narrow one could hide between the points. One for a
        given frequency must be able to reach that.
        """
        via_size = self.rules.board.via / SERIES_L.value(1.0, self.scale)
        for arm in draft:
            if self._is_notch_on_via(arm.kind) and arm.kind not in self._ranges_of_traps:
                return False
            if arm.kind in (TANK, TRAP):
                partner_size = arm.second + via_size if arm.kind is TRAP else arm.second
                notch = self.scale.frequency / math.sqrt(arm.size * partner_size)
                if any(low <= notch <= high for low, high in self._passbands):
                    return False
        return True

    @cached_property
    def model(self) -> TolerantModel:
        """The compiled model that gives the objective's quantities and their slopes for any draft."""
        model_class = StressModel if self.objective.limits_stress else ChainModel
        return self.configured(model_class.at(self.points, self.scale, self.losses, self.fixed))

    def configured(self, model: ChainModel) -> ChainModel:
        """Tell a model which quantities to compute, and by which tolerances and rules."""
        return model._replace(
            quantities=int(self.objective.quantity.max()) + 1,
            tolerances=self._tolerance_table,
            is_commensurate=self.rules.is_commensurate,
            least_mu=self.least_mu,
        )

    @cached_property
    def etching(self) -> Etching | None:
        """The optimizer for the dimensions of microstrip; None if there can be none."""
        if not self.rules.may_have_strips:
            return None
        return Etching(self.rating, self.rules, self.scale.frequency, self.artworks)

    @cached_property
    def rating(self) -> Rating:
        """The judge of chains of real elements, which does not use the kernels."""
        return Rating(self.points, self.objective, self.tolerance, self.least_mu)

    def _element(self, arm: Arm) -> Element:
        element = self._mounted(arm)
        return with_track(element, self.track) if isinstance(arm.kind, BehindTrack) else element

    def _mounted(self, arm: Arm) -> Element:
        if arm.kind.exact:
            return arm.kind.exact
        ideal = arm.kind.element(arm, self.scale)
        if self._is_notch_on_via(arm.kind):
            ideal = with_via_taken_off(ideal, self.rules.board.via, self.scale)
        if arm.kind.own_ranges:  # those hold in place of the rules' ranges
            return mounted(ideal, self.rules, self.scale.frequency)
        return mounted_within_ranges(ideal, self.rules, self.scale.frequency)

    def _is_notch_on_via(self, kind: ArmKind) -> bool:
        return self.rules.board.via > 0 and isinstance(kind, NotchKind) and kind.connection == "shunt"

    @property
    def _is_plain(self) -> bool:
        """Whether there are only single inductors and capacitors, and only the loss counts."""
        return not self.fixed and self.rules.is_plain and bool((self.objective.quantity == LOSS).all())

    @property
    def _polishes_at_corners(self) -> bool:
        """Whether the fast model itself allows for the tolerance.

        That is only nearly exact, which will do where parts in stock are chosen afterwards.
        """
        return bool(self._is_plain and self.rules.robust and self.rules.package)

    @cached_property
    def _tolerance_table(self) -> Floats:
        """[code, 2]: for each of the kernels' codes of a variable, its relative and normalized absolute tolerance."""
        table = np.zeros((fixed_code(len(self.fixed)), 2))
        if self.tolerance is None:
            return table
        given_notches = [kind for tank_and_trap in NOTCHES for kind in tank_and_trap]
        for kind in (*PARTS, *RESISTORS, TANK, TRAP, *given_notches):
            for code, unit_part in zip(kind.codes, kind.unit_parts(self.scale), strict=False):
                relative, absolute = limits_for(self.tolerance.limits, unit_part.kind)
                table[code] = relative, absolute / unit_part.value
        table[PRINTED.codes[0]] = PRINTED_TOLERANCE, 0.0
        return table

    @cached_property
    def _passbands(self) -> list[tuple[float, float]]:
        """The lower and the upper edge of each passband."""
        passing = self.points.passing
        edges = []
        for band in np.unique(passing.band):
            frequency = passing.frequency[passing.band == band]
            edges.append((frequency.min(), frequency.max()))
        return edges

    @cached_property
    def _bounds(self) -> BoundsOf:
        """The function that gives the normalized bounds on the variables of a kind of element."""
        ranges, ranges_of_traps, scale = self._ranges, self._ranges_of_traps, self.scale
        return cache(lambda kind: kind.bounds(ranges_of_traps.get(kind, ranges), scale))

    @cached_property
    def _ranges(self) -> Ranges:
        rules = self.rules
        return Ranges(
            rules.inductance,
            rules.capacitance,
            rules.line_range(self.scale.frequency),
            rules.needed,
            pad=rules.board.pad,
            least_tuning=rules.least_tuning_capacitance,
        )

    @cached_property
    def _ranges_of_traps(self) -> dict[ArmKind, Ranges]:
        """The ranges of the traps for given frequencies, where a via makes them differ from the usual ones."""
        via = self.rules.board.via
        return ranges_of_tunable_traps(self._ranges, via, self.scale) if via else {}
