"""Readings on to one regular grid, without inventing any across a long gap. Times are epoch seconds."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...readers import Intervals
from ...readers.series import MAX_GAP, epoch_seconds, longest_bridge, usual_step

_FINE_STEP, _COARSE_STEP = 300.0, 900.0
_LONG_LOG = 60 * 86_400.0
_JITTER = 5.0
"""How far a controller's stamps may stray from the clock and still count as on it."""


@dataclass(frozen=True, eq=False)
class Readings:
    seconds: np.ndarray
    values: np.ndarray
    holds: bool
    """Whether each reading holds until the next, as in a change-of-value log."""
    outages: np.ndarray
    end: float
    """When logging stopped."""

    @cached_property
    def step(self) -> float:
        return usual_step(self.seconds)


@dataclass(frozen=True, eq=False)
class Resampled:
    values: np.ndarray
    filled: np.ndarray
    """Rows whose value bridges a gap."""


def make_grid(
    start: float, end: float, leading: Sequence[Readings], utc_offset: float
) -> tuple[np.ndarray, float]:
    """The multiples of a step on the local clock from `start` to `end`, and that step."""
    step = min(_natural_step(readings, utc_offset) for readings in leading)
    if end - start > _LONG_LOG:
        step = max(step, _COARSE_STEP)
    first = np.ceil((start + utc_offset - _JITTER) / step)
    last = np.floor((end + utc_offset + _JITTER) / step)
    return np.arange(first, last + 1) * step - utc_offset, step


def _natural_step(readings: Readings, utc_offset: float) -> float:
    step = readings.step
    if readings.holds and len(readings.seconds) > 1:
        step = min(np.diff(readings.seconds).min(), _COARSE_STEP)
    step = round(step / 60) * 60.0
    if step >= _FINE_STEP and 3600 % step == 0:
        strays = np.abs((readings.seconds + utc_offset + step / 2) % step - step / 2) > _JITTER
        if strays.mean() < 0.02:
            return step
    return _FINE_STEP if step < _COARSE_STEP else _COARSE_STEP


def resample_temperature(readings: Readings, grid: np.ndarray) -> Resampled:
    """The temperature at each instant: linear between periodic readings, held between changes of value."""
    if readings.holds:
        return _held(readings, grid, until=readings.end + MAX_GAP.total_seconds())
    values = np.interp(grid, readings.seconds, readings.values)
    return _without_long_gaps(readings, grid, values)


def resample_setpoint(readings: Readings, grid: np.ndarray, step: float) -> Resampled:
    """The setpoint in force over the step that ends at each row."""
    if readings.holds:
        middles = grid - step / 2
        # The first row's step lies before a log that starts with the grid.
        middles[0] = max(middles[0], min(readings.seconds[0], grid[0] + _JITTER))
        return _held(readings, middles, until=np.inf)
    # A periodic row describes the interval before it. Of several in a step, the last goes with the step's
    # temperature. In a gap, the last known setpoint stays.
    middles = grid - min(step, readings.step or step) / 2
    after = np.minimum(np.searchsorted(readings.seconds, middles, side="right"), len(readings.seconds) - 1)
    beyond_reach = readings.seconds[after] - middles > readings.step + _JITTER
    values = readings.values[np.maximum(after - beyond_reach, 0)]
    return _without_long_gaps(
        readings, np.where(beyond_reach, grid, readings.seconds[after].clip(middles)), values
    )


def step_means(intervals: Intervals, index: pd.DatetimeIndex) -> np.ndarray:
    """The mean over the step that ends at each row, which conserves energy."""
    ends = epoch_seconds(index)
    return intervals.over(np.append(2 * ends[0] - ends[1], ends))


def _without_long_gaps(readings: Readings, times: np.ndarray, values: np.ndarray) -> Resampled:
    seconds = readings.seconds
    after = np.searchsorted(seconds, times)
    earlier, later = seconds[np.maximum(after - 1, 0)], seconds[np.minimum(after, len(seconds) - 1)]
    distance = np.minimum(np.abs(times - earlier), np.abs(later - times))
    between = distance > _JITTER
    outside = (after == 0) | (after == len(seconds))
    too_far = np.where(
        outside, distance > min(readings.step, 3600), later - earlier > longest_bridge(readings.step)
    )
    unknown = between & too_far
    filled = between & ~unknown & (later - earlier > 1.5 * readings.step)
    return Resampled(np.where(unknown, np.nan, values), filled)


def _held(readings: Readings, times: np.ndarray, until: float) -> Resampled:
    seconds = readings.seconds
    rows = np.searchsorted(seconds, times, side="right") - 1
    # Each reading holds until the first outage after it, and a short outage is bridged.
    outage = np.append(readings.outages, np.inf)[np.searchsorted(readings.outages, seconds)][rows]
    resumes = np.append(seconds[1:], np.inf)[rows]
    in_outage = times > outage
    too_early = times < seconds[0] - _JITTER
    unknown = too_early | (times > until) | (in_outage & (resumes > outage + MAX_GAP.total_seconds()))
    return Resampled(np.where(unknown, np.nan, readings.values[np.maximum(rows, 0)]), in_outage & ~unknown)


def longest_run(mask: np.ndarray) -> int:
    """The length of the longest run of true values."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return int((edges[1::2] - edges[::2]).max(initial=0))
