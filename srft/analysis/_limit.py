"""How good any match can be: the gain-bandwidth limit of a load.

The limit is known exactly for a rational model. So passive models of rising order are fitted to the load over the
bands, and the simplest that fits about as well as any gives the limit. A span is a stretch of frequencies (low, high)
that one band covers, or several that overlap.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from srft._arrays import Complexes, Floats
from srft._errors import ConstraintError
from srft._progress import Progress
from srft.circuit._units import span_text
from srft.request._bands import Band
from srft.request._setting import Setting
from srft.scattering._fitting import RationalModel, fitted_poles, passive_model

MOST_ORDER = 24
_FIRST_SLOW_ORDER = 10
_MIDDLE_SLOW_ORDER = 16
_MOST_POINTS = 300

# Errors of a fit, as reflection coefficients
_EXACT = 1e-4  # moves no limit by a visible amount
_ENOUGH_FOR_A_BOUND = 0.01
_WORST_FIT = 0.05  # of any point; beyond it the model is not the load
_NEAR_BEST = 1.3  # times the least error of any order
_NEAR_NOISE = 1.5  # times the data's own scatter

# A peak may lie between the points at which passivity was checked, so a model is shrunk by each of these in turn.
_PASSIVITY_MARGINS = (0, 1e-6, 1e-5, 1e-4, 1e-3)

_DIFFERENCE_ORDER = 6
_RMS_OVER_MEDIAN = 1.2  # of the size of a complex normal variable

_Span = tuple[float, float]


@dataclass(frozen=True)
class Limit:
    """The gain-bandwidth limit of a load, as `srft.limit` returns it.

    Errors are mismatches between the data and the model that was fitted to them, as reflection coefficients.

    Attributes
    ----------
    limit_db : float
        The best worst-case gain that any lossless network can give the model.
    order : int
        The number of the model's poles.
    fit_error : float
        The root mean square of the model's error over the bands.
    noise : float or None
        The root mean square of the data's own scatter from point to point. It is None if the bands hold too few
        points to tell.
    upper_bound_db : float
        What the data themselves cannot beat, allowing for the model's largest error.
    bound_from : tuple of (float, float), or None
        Where no model fits all the bands: the edges in Hz of those that gave the figures, which are then only a bound.

    Examples
    --------
    >>> import srft
    >>> limit = srft.limit(lambda f: 50 / (1 + 4j * f / 1e9), "0-1GHz")  # a resistor and a capacitor in parallel
    >>> limit.order, round(limit.limit_db, 2)
    (1, -1.01)
    """

    limit_db: float
    order: int
    fit_error: float
    noise: float | None
    upper_bound_db: float
    bound_from: tuple[tuple[float, float], ...] | None = None

    def to_dict(self) -> dict[str, Any]:
        """Return the figures as the command prints them with `--json`."""
        record = asdict(self)
        if self.bound_from:
            record["bound_from"] = [list(span) for span in self.bound_from]
        return record

    def __str__(self) -> str:
        limit_text = f"{self.limit_db:z.3f} dB"
        bound_text = f"{self.upper_bound_db:z.3f} dB"
        sentences = [f"No lossless network, of any size, can do better than a worst gain of {limit_text}."]
        if self.bound_from:
            spans = " and ".join(span_text(*span) for span in self.bound_from)
            sentences.append(
                f"No model fits all the bands, so this is a bound from {spans} alone; the limit may be lower."
            )
        if self.order or self.fit_error:
            noise = "" if self.noise is None else f" where the data's noise is {self.noise:.2g}"
            sentences.append(
                f"That is the limit of a passive model of order {self.order}, which fits the bands to "
                f"{self.fit_error:.2g}{noise}."
            )
        if bound_text != limit_text:
            sentences.append(f"Allowing for its largest error, the data's limit is at most {bound_text}.")
        return " ".join(sentences)


class _Fit(NamedTuple):
    """A model of the load, over frequencies that are normalized to the top of the bands."""

    model: RationalModel
    errors: Floats  # at each point in the bands

    @property
    def rms_error(self) -> float:
        return float(np.sqrt(np.mean(self.errors**2)))

    @property
    def is_usable(self) -> bool:
        return bool(self.errors.max() < _WORST_FIT)


def limit_of(setting: Setting, progress: bool = True) -> Limit:
    """Find the limit of a setting's load over its bands. Of several states of the load, return the lowest."""
    if not setting.source.is_constant or setting.source.reflection.imag.any():
        raise ConstraintError("The limit is known for a resistive source only.")
    limits = []
    # On matrices this small, the threads of the linear algebra only wait for each other.
    with Progress(progress) as bar, threadpool_limits(1):
        for state in setting.states:
            lossless_limit = _limit_or_bound(state, bar, _EXACT)
            limits.append(_with_feed_loss(lossless_limit, state.points.passing.feed_loss_db))
    return min(limits, key=lambda limit: limit.limit_db)


def _limit_or_bound(setting: Setting, bar: Progress, target_error: float) -> Limit:
    """Find the limit for one state of the load; or if no model fits all the bands, a bound from some of them.

    No network does better over all the bands than over some, so those on each side of the widest gap give bounds.
    """
    try:
        return _limit_from_model(setting, bar, target_error)
    except ConstraintError:
        bounds = []
        for bands in _split_at_widest_gap(setting.bands):
            with suppress(ConstraintError):
                bound = _limit_or_bound(replace(setting, bands=bands), bar, _ENOUGH_FOR_A_BOUND)
                bounds.append(replace(bound, bound_from=bound.bound_from or tuple(_spans_of(bands))))
        if not bounds:
            raise
    return min(bounds, key=lambda bound: bound.limit_db)


def _split_at_widest_gap(bands: Sequence[Band]) -> list[tuple[Band, ...]]:
    """Split bands into those below and those above the gap of the largest ratio. Without a gap, the list is empty."""
    gaps = [(lower[1], upper[0]) for lower, upper in pairwise(_spans_of(bands))]
    if not gaps:
        return []
    _, gap_top = max(gaps, key=lambda gap: gap[1] / gap[0])
    below = tuple(band for band in bands if band.low < gap_top)
    above = tuple(band for band in bands if band.low >= gap_top)
    return [below, above]


def _with_feed_loss(limit: Limit, loss_db: Floats) -> Limit:
    """Lower a limit by what a feed and an antenna lose, which is `loss_db` at the points in the bands.

    They take at least their least loss where the match is worst, and their highest loss somewhere.
    """

    def lowered(gain_db: float) -> float:
        perfect_match_db = 0.0
        return float(min(gain_db - loss_db.min(), perfect_match_db - loss_db.max()))

    return replace(limit, limit_db=lowered(limit.limit_db), upper_bound_db=lowered(limit.upper_bound_db))


def _limit_from_model(setting: Setting, bar: Progress, target_error: float) -> Limit:
    """Fit models until one is within `target_error` or the data's noise, and take the limit of the simplest good one.

    Raise `ConstraintError` if none fits.
    """
    spans = _spans_of(setting.bands)
    if not spans:  # single frequencies can all be matched perfectly
        return Limit(limit_db=0.0, order=0, fit_error=0.0, noise=None, upper_bound_db=0.0)
    top_frequency = spans[-1][1]
    noise = _measurement_noise(setting)
    close_enough = max(_NEAR_NOISE * (noise or 0), target_error)

    fits = []
    for fit in _fits_of_rising_order(setting, top_frequency):
        fits.append(fit)
        bar.report(len(fit.model.poles) / MOST_ORDER, f"fitting {span_text(spans[0][0], top_frequency)}")
        if fit.is_usable and fit.rms_error < close_enough:
            break

    usable_fits = [fit for fit in fits if fit.is_usable]
    least_error = min((fit.rms_error for fit in usable_fits), default=0.0)
    for fit in usable_fits:
        if fit.rms_error <= max(_NEAR_BEST * least_error, close_enough):
            limit = _limit_of_fit(fit, setting, spans, noise)
            if limit is not None:
                return limit
    raise ConstraintError(
        f"No passive model up to order {MOST_ORDER} fits {setting.load.name} over the bands: the best is off by "
        f"{min(fit.errors.max() for fit in fits):.2g}, and {_WORST_FIT} is allowed. So no limit is given. Noise does "
        "this, and so does a long cable in the data or a fixture that takes off more line than there is. Average more, "
        "give the fixture its true length, or narrow the bands."
    )


def _limit_of_fit(fit: _Fit, setting: Setting, spans: Sequence[_Span], noise: float | None) -> Limit | None:
    """Compute the limit of one model. Return None if it cannot be made strictly passive."""
    from srft.scattering._gain_bandwidth import least_reflection  # mpmath is slow to load

    top_frequency = spans[-1][1]
    normalized_spans = [(low / top_frequency, high / top_frequency) for low, high in spans]
    for margin in _PASSIVITY_MARGINS:
        model = fit.model.scaled(1 - margin)
        reflection = least_reflection(model, normalized_spans)
        if reflection is not None:
            largest_error = _model_errors(model, setting, top_frequency).max()
            least_for_data = max((reflection - largest_error) / (1 - reflection * largest_error), 0.0)
            return Limit(_gain_db(reflection), len(model.poles), fit.rms_error, noise, _gain_db(least_for_data))
    return None


def _fits_of_rising_order(setting: Setting, top_frequency: float) -> Iterator[_Fit]:
    """Yield a fit of each order: the better of one to the bands alone, and one whose poles also saw the data nearby."""
    band_frequency = _thinned(np.unique(setting.points.passing.frequency))
    band_omega = band_frequency / top_frequency
    band_reflection = setting.at(band_frequency).load
    wide_frequency = _thinned(setting.surroundings())
    wide_omega = wide_frequency / top_frequency
    wide_reflection = setting.at(wide_frequency).load
    weights = 1 / (1 - abs(band_reflection) ** 2)

    @cache
    def fit_of(order: int) -> _Fit:
        fits = []
        for omega, reflection in (band_omega, band_reflection), (wide_omega, wide_reflection):
            poles = fitted_poles(omega, reflection, order) if order else np.empty(0, np.complex128)
            model = passive_model(poles, band_omega, band_reflection, weights)
            fits.append(_Fit(model, _model_errors(model, setting, top_frequency)))
        return min(fits, key=lambda fit: fit.rms_error)

    yield from map(fit_of, range(_FIRST_SLOW_ORDER))

    # The high orders are slow. If a few are far off, so will the others be.
    probes = _FIRST_SLOW_ORDER - 1, _MIDDLE_SLOW_ORDER, MOST_ORDER
    if all(fit_of(order).errors.max() > 2 * _WORST_FIT for order in probes):
        yield from map(fit_of, (_MIDDLE_SLOW_ORDER, MOST_ORDER))
    else:
        yield from map(fit_of, range(_FIRST_SLOW_ORDER, MOST_ORDER + 1, 2))


def _model_errors(model: RationalModel, setting: Setting, top_frequency: float) -> Floats:
    points = setting.points.passing
    return _mismatch_between(model.at(points.frequency / top_frequency), points.load)


def _mismatch_between(a: Complexes, b: Complexes) -> Floats:
    """Compute the pseudo-hyperbolic distance |(a - b) / (1 - a b*)| between reflections.

    No lossless network changes it, so in this measure a model's error adds to the reflection of any match.
    """
    return np.nan_to_num(np.abs((a - b) / (1 - a * b.conj())), nan=1.0)


def _measurement_noise(setting: Setting) -> float | None:
    """Estimate the rms scatter of the load's data in the bands, in the measure of `_mismatch_between`.

    It comes from sixth differences, in which a smooth curve has long vanished. Return None if there are too few points.
    """
    frequency = setting.load.frequency
    if not len(frequency):
        return None
    noise_gain = math.sqrt(math.comb(2 * _DIFFERENCE_ORDER, _DIFFERENCE_ORDER))  # of those differences
    half_width = _DIFFERENCE_ORDER // 2
    scatter = []
    for band in setting.bands:
        reflection = setting.load.reflection[(frequency >= band.low) & (frequency <= band.high)]
        if len(reflection) > 2 * _DIFFERENCE_ORDER:
            absorbed_share = np.maximum(1 - abs(reflection[half_width:-half_width]) ** 2, 1e-4)
            scatter.append(np.abs(np.diff(reflection, _DIFFERENCE_ORDER)) / noise_gain / absorbed_share)
    return float(_RMS_OVER_MEDIAN * np.median(np.concatenate(scatter))) if scatter else None


def _spans_of(bands: Sequence[Band]) -> list[_Span]:
    """Merge the bands that overlap, in rising order. Single frequencies are left out."""
    spans: list[_Span] = []
    for band in sorted(bands, key=lambda band: band.low):
        if band.low == band.high:
            continue
        if spans and band.low <= spans[-1][1]:
            low, high = spans[-1]
            spans[-1] = low, max(high, band.high)
        else:
            spans.append((band.low, band.high))
    return spans


def _thinned(frequency: Floats) -> Floats:
    """Keep at most `_MOST_POINTS` of the frequencies, evenly by their index."""
    indices = np.linspace(0, len(frequency) - 1, _MOST_POINTS).round().astype(np.int64)
    return frequency.take(np.unique(indices))


def _gain_db(reflection: float) -> float:
    return 10 * math.log10(1 - reflection**2)
