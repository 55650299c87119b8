"""One feed of an antenna as a matching problem of its own, with the ladders at the other ports in place."""

from dataclasses import fields, replace

import numpy as np

from srft.analysis._antenna import MatchedAntenna
from srft.request._antenna import AntennaSetting
from srft.request._points import Points
from srft.request._setting import passive

_REJECTION_OF_OTHER_FEEDS_DB = 10.0


def seen_at_port(antenna: MatchedAntenna, port: int) -> Points:
    """Return the one-port that an antenna shows at a port without a ladder, at the points of all the feeds.

    Of the power that enters there, whatever does not stay in the antenna counts as the loss of a feed line.
    """
    points = antenna.setting.points
    ends = points.ends.copy()
    ends[:, port] = 0
    is_feed = points.is_feed.copy()
    is_feed[:, port] = True
    response = antenna.response(replace(points, feed=np.full_like(points.feed, port), ends=ends, is_feed=is_feed))
    load = passive(response.input_reflection)
    loss_beyond_mismatch_db = np.maximum(response.loss_db + 10 * np.log10(1 - abs(load) ** 2), 0)

    one_port = Points(*(getattr(points, column.name) for column in fields(Points)))
    feed_loss_db = points.feed_loss_db + loss_beyond_mismatch_db
    return replace(one_port, load=load, feed_loss_db=feed_loss_db, mode=np.zeros_like(points.mode))


def in_bands_of_feed(seen: Points, setting: AntennaSetting, port: int) -> Points:
    """Keep those of the points from `seen_at_port` that lie in the port's own bands and stop bands."""
    return seen[np.flatnonzero(setting.points.feed == port)]


def stop_bands_for_other_feeds(seen: Points, setting: AntennaSetting, port: int) -> Points:
    """Turn the other feeds' passbands into stop bands, but for those that overlap a band of this port."""
    frequency = in_bands_of_feed(seen, setting, port).frequency
    clear_bands = []
    for index, demand in enumerate(setting.demands):
        overlaps = ((frequency >= demand.band.low) & (frequency <= demand.band.high)).any()
        if demand.port != port and not overlaps:
            clear_bands.append(index)
    passbands = seen[np.flatnonzero(np.isin(seen.band, clear_bands) & (seen.weight > 0))]
    return replace(
        passbands,
        weight=-passbands.weight,
        offset_db=np.full(len(passbands), _REJECTION_OF_OTHER_FEEDS_DB),
        feed_loss_db=np.zeros(len(passbands)),
    )
