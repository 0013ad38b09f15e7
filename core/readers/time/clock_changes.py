"""Wall-clock times on a zone to UTC, and what a log shows of the zone's two clock changes."""

from datetime import tzinfo

import numpy as np
import pandas as pd

_HOUR = 3600.0


def _both_passes(wall: np.ndarray, zone: tzinfo) -> tuple[np.ndarray, np.ndarray]:
    """The earlier and later instant of each wall time: equal unless it is repeated, NaN if it is skipped."""
    whole = np.floor(wall)
    naive = pd.DatetimeIndex(whole.astype(np.int64).view("datetime64[s]"))
    passes = []
    for summer in (True, False):
        aware = naive.tz_localize(zone, ambiguous=np.full(len(wall), summer), nonexistent="NaT")
        passes.append(np.where(aware.isna(), np.nan, aware.as_unit("s").asi8 + (wall - whole)))
    return np.minimum(*passes), np.maximum(*passes)


def localize(wall: np.ndarray, zone: tzinfo) -> np.ndarray:
    if (fixed := zone.utcoffset(None)) is not None:
        return wall - fixed.total_seconds()
    utc, later = _both_passes(wall, zone)
    repeated = np.flatnonzero(later > utc)
    if np.sign(np.diff(wall)).sum() < 0:
        repeated = repeated[::-1]
    for night in np.unique(wall[repeated] // 86_400):
        rows = repeated[wall[repeated] // 86_400 == night]
        steps = np.diff(wall[rows], prepend=-np.inf)
        second = rows[(steps == 0) | np.logical_or.accumulate(steps < 0)]
        utc[second] = later[second]
    skipped = np.isnan(utc)
    utc[skipped] = _both_passes(wall[skipped] - 3 * _HOUR, zone)[0] + 3 * _HOUR
    return utc


def runs_through_skipped_hour(wall: np.ndarray, zone: tzinfo) -> bool:
    """A lone 02:00 in place of 03:00 is only a stamp written just before the change."""
    if zone.utcoffset(None) is not None:
        return False
    skipped = wall[np.isnan(_both_passes(wall, zone)[0])]
    return bool((skipped % _HOUR > 60).any() or np.isin(skipped + _HOUR, wall).any())


def ends_keep_old_clock(wall: np.ndarray, zone: tzinfo) -> bool:
    """Whether the interval before a clock change ends at 02:00, as markets write, not at 03:00 or 01:00."""
    times, counts = np.unique(wall, return_counts=True)

    def fit(nudge: float) -> float:
        earlier, later = _both_passes(times - nudge, zone)
        return counts[later > earlier].sum() - counts[np.isnan(earlier)].sum()

    return bool(fit(1) >= fit(0))


def skips_hour(wall: np.ndarray, zone: tzinfo) -> bool:
    """Whether sorted wall times jump over the hour that `zone` skips, and are otherwise steady there."""
    utc = _both_passes(wall, zone)[0]
    jumps = np.diff(wall) - np.diff(utc) > 1
    return bool((np.diff(utc)[jumps] <= _HOUR).any() and not np.isnan(utc).any())


def passes_repeated_hour_once(wall: np.ndarray, zone: tzinfo) -> bool:
    if zone.utcoffset(None) is not None:
        return False
    times = np.unique(wall)
    earlier, later = _both_passes(times, zone)
    inside = wall[np.isin(wall, times[later > earlier])]
    steps = np.diff(inside)
    return bool(len(inside) and ((steps > 0).all() or (steps < 0).all()) and times[-1] > inside.max() + _HOUR)


def clocks_differ(wall: np.ndarray, zone: tzinfo, other: tzinfo) -> bool:
    return bool((localize(wall, zone) != localize(wall, other)).any())
