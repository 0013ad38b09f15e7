"""Meters that count up, as a utility's dials do, and what they counted between two readings."""

import numpy as np

_MOST_TIMES_USUAL = 20
"""A rise this many times the highest usual rate is a new meter or a bad reading, not use."""


def counts_up(values: np.ndarray, after_midnight: np.ndarray, says_so: bool) -> bool:
    """Whether readings are a running total. `after_midnight` marks each day's first, where some restart."""
    kept = ~_strays(values)
    values, after_midnight = values[kept], after_midnight[kept]
    changes = np.diff(values)
    restarts = values[1:] < values[:-1] / 2
    rises, falls = (changes > 0).sum(), ((changes < 0) & ~restarts).sum()
    if rises < 5:
        # Coarse dials may move only a few times in a log.
        creeps = len(values) >= 12 and (rises > 1 or (rises and values[0] > 20 * changes.max()))
        return bool((changes >= 0).all() and (says_so or creeps or values[0] > 1000 * max(changes.max(), 1)))
    if not restarts.any() and np.median(values) > 200 * np.quantile(np.abs(changes), 0.99):
        # Behind solar panels, a register also runs backwards.
        return bool(abs(changes.sum()) > 0.2 * np.abs(changes).sum() or says_so)
    # A load that climbs all day and is switched off each evening does not wait for midnight.
    untimely = (restarts & ~after_midnight[1:]).sum()
    return bool(
        falls <= 0.02 * rises + (rises >= 20) and untimely <= max(rises / 25, 1) and restarts.sum() < rises
    )


def rising(values: np.ndarray, way: int) -> np.ndarray:
    """The count of a register that runs that way, as one that rises above zero."""
    turned = way * values
    return turned - 2 * turned.min() if np.median(turned) < 0 else turned


def counts_down(values: np.ndarray, after_midnight: np.ndarray) -> bool:
    """As a monitor's load circuits do, or the credit on a prepaid meter."""
    changes = np.diff(values)
    if len(values) < 12 or (changes < 0).sum() <= 5 * (changes > 0).sum():
        return False
    is_large = abs(np.median(values)) > 10 * abs(np.median(changes[changes < 0]))
    return bool(is_large and counts_up(rising(values, -1), after_midnight, says_so=False))


def increments(
    seconds: np.ndarray, values: np.ndarray, after_midnight: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The times of the sound readings, the use between them (NaN if unknown), and where the count broke."""
    kept = ~_strays(values)
    seconds, values, after_midnight = seconds[kept], values[kept], after_midnight[kept]
    used, lengths = np.diff(values), np.diff(seconds)
    rates = (used / lengths)[used > 0]
    most = (np.quantile(rates, 0.95, method="lower") if len(rates) else 0) * np.maximum(
        lengths, np.median(lengths)
    )
    restarts = (used < 0) & ((values[1:] < values[:-1] / 2) | (-used > _MOST_TIMES_USUAL * most))
    broke = restarts | (used > _MOST_TIMES_USUAL * most)
    used[broke] = np.nan
    for row in np.flatnonzero(restarts):
        before, after = values[row], values[row + 1]
        dials = (10 ** np.ceil(np.log10(max(before, 1) + 1e-9)), 2.0**16, 2.0**32)
        rolled = min((size - before + after for size in dials if size > before), default=np.inf)
        if after_midnight[row + 1] and restarts.sum() > 1 and not (restarts & ~after_midnight[1:]).any():
            # A count of today's use. If it reads zero, yesterday's last interval was never shown.
            used[row] = after if after > 0 or not used[max(row - 1, 0)] else np.nan
        elif rolled <= 3 * most[row]:
            used[row] = rolled
    return seconds, used, np.flatnonzero(broke)


def _strays(values: np.ndarray) -> np.ndarray:
    """Readings that leave the count and come back to it: a lone spike, or zeros while the link was down."""
    stray = np.zeros(len(values), dtype=bool)
    changes = np.abs(np.diff(values))
    if len(values) < 5 or not changes.any():
        return stray
    large = _MOST_TIMES_USUAL * np.quantile(changes[changes > 0], 0.75, method="lower")
    returns = np.abs(values[2:] - values[:-2]) <= large / 4
    stray[1:-1] = (changes[:-1] > large) & (changes[1:] > large) & returns
    highest = np.maximum.accumulate(np.where(stray, 0, values))
    following = values[
        np.minimum.accumulate(np.where(values != 0, np.arange(len(values)), len(values) - 1)[::-1])[::-1]
    ]
    return stray | ((values == 0) & (following > large) & (following >= highest))
