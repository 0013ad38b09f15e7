"""Whether a series has a row only where its value changed, so that a pause is no gap."""

from collections.abc import Sequence

import numpy as np

from ..series import Kind, Series, epoch_seconds, usual_step


def which_log_changes(series: Sequence[Series]) -> list[bool]:
    """For the series of one file. Where one clearly logs changes, weaker evidence serves for the others."""
    clear = [_logs_changes(one) for one in series]
    if not any(clear):
        return clear
    return [sure or _may_log_changes(one) for sure, one in zip(clear, series, strict=True)]


def _logs_changes(series: Series) -> bool:
    if len(series.values) < 2:
        return series.kind is Kind.SETPOINT
    seconds = epoch_seconds(series.values.index)
    steps, step, changes = np.diff(seconds), usual_step(seconds), _changes(series)
    regular = np.mean(np.abs(steps - step) <= 0.1 * step)
    if series.kind is Kind.SETPOINT:
        return bool((changes.all() and step > 3600) or regular < 0.5 or (changes.all() and regular < 1))
    if len(steps) < 8 or np.mean(changes == 0) > 0.1:
        return False
    # A logger that reports a little late or early, or whose rate was changed, is still periodic.
    if np.mean(np.abs(np.diff(steps)) <= 0.4 * steps[1:]) < 0.7 and regular < 0.5:
        return True
    # A periodic log whose changes are often as small as its resolution would also repeat some values.
    coarse = np.mean(changes < 1.5 * changes.min()) > 0.25 and regular < 0.95
    return bool(changes.all() and len(steps) > 30 and (coarse or _rests_at_one_value(series, 4)))


def _may_log_changes(series: Series) -> bool:
    if len(series.values) < 3:
        return True
    # A few pauses among thousands of rows are the gaps of a periodic log.
    pauses = _pauses(series)
    frequent = pauses.sum() > 1 and pauses.mean() > 0.02
    return bool(_changes(series).all() and (len(pauses) < 8 or frequent or _rests_at_one_value(series, 2)))


def _changes(series: Series) -> np.ndarray:
    """The size of each change. An export may close with a row that repeats the last value."""
    changes = np.abs(np.diff(series.values.to_numpy()))
    return changes[:-1] if len(changes) > 1 and not changes[-1] else changes


def _pauses(series: Series) -> np.ndarray:
    seconds = epoch_seconds(series.values.index)
    return np.diff(seconds) > 1.5 * usual_step(seconds)


def _rests_at_one_value(series: Series, times: int) -> bool:
    """Whether most pauses start at the same value, as they do where a thermostat holds it."""
    resting = series.values.to_numpy()[:-1][_pauses(series)]
    most = np.unique(resting, return_counts=True)[1].max(initial=0)
    return bool(most >= max(times, len(resting) / 2))
