"""The gain-bandwidth limit of a load."""

from collections.abc import Sequence

from srft.analysis._limit import Limit, limit_of
from srft.jobs._signatures import short_signature
from srft.request._bands import Bands
from srft.request._feed import PassiveTwoPort
from srft.request._setting import Setting
from srft.request._terminations import OnePort
from srft.scattering._frequency import Z0


@short_signature
def limit(
    load: OnePort | Sequence[OnePort],
    band: Bands,
    *,
    feed: PassiveTwoPort | None = None,
    fixture: PassiveTwoPort | None = None,
    progress: bool = True,
) -> Limit:
    """Compute the best worst-case gain that any lossless network can reach over the bands, from a resistive source.

    The limit is that of a passive model which is fitted to the load. The source's resistance does not matter, and nor
    do the bands' weights.

    Parameters
    ----------
    load : complex, path, skrf.Network or callable, or a list of them
        The load, as for `match`. Of several states of a load, the one with the lowest limit counts.
    band : str, (low, high) or Band, or a list of them
        The frequencies to match, like ``"1.4-2.7GHz"`` or a pair in Hz.
    feed, fixture, progress
        These mean what they do in `match`.

    Returns
    -------
    Limit
        The limit in dB, with the error of the fit. Where no model fits all the bands, it is a bound from some of them.

    Raises
    ------
    ConstraintError
        If no passive model fits the load in any of the bands.

    Examples
    --------
    >>> import srft
    >>> parallel_rc = lambda f: 50 / (1 + 4j * f / 1e9)
    >>> print(f"{srft.limit(parallel_rc, '0-1GHz').limit_db:.3f} dB")
    -1.012 dB
    """
    return limit_of(Setting.read(Z0, load, band, (), feed, fixture), progress)
