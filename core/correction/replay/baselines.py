"""Baseline temperatures that come from a log, in place of replayed thermostats."""

from typing import Literal

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions
from ...messages import InputError, Setting
from ...project.edits.apply import edited
from ...project.schema import Project
from ..measurements import Measurements

Method = Literal["replay", "profile", "log"]
_LEAST_COVERED = 0.9
OFF_DAYS = Setting("correction.off_days", "the off days", "--off-days")
_METHOD = Setting("correction.baseline", "the baseline", "--baseline-method")


def for_baseline_logs(project: Project) -> Project:
    """The project with the mapping of series to zones that its baseline logs use."""
    correction = project.correction
    return edited(project, {"correction.columns": correction.columns | correction.baseline_columns})


def choose_method(project: Project, measured: Measurements, baseline: Measurements | None) -> Method:
    stated = project.correction.baseline
    if stated == "replay" and baseline is not None:
        raise InputError(
            'A baseline log is given, but {method} is "replay". Remove one of them.',
            id="baseline_log_unused",
            method=_METHOD,
        )
    if stated == "log" and baseline is None:
        raise InputError(
            'There is no baseline log, but {method} is "log". Give one, or choose "replay".',
            id="baseline_log_missing",
            method=_METHOD,
        )
    if stated == "profile" and baseline is None and not project.correction.off_days:
        raise InputError(
            "A typical-day baseline needs a log from before the pilot, or {off_days}. Give one.",
            id="typical_day_missing",
            off_days=OFF_DAYS,
        )
    if stated is not None:
        return stated
    if baseline is None:
        return "profile" if project.correction.off_days else "replay"
    times, span = measured.temperature_c.index, baseline.temperature_c.index
    return "log" if ((times >= span[0]) & (times <= span[-1])).mean() > 0.5 else "profile"


def baseline_temperatures(
    conditions: Conditions, method: Method, measured: Measurements, baseline: Measurements | None
) -> np.ndarray:
    """By instant and zone; NaN where the thermostats are to be replayed."""
    project, times = conditions.project, conditions.timeline.times
    known = pd.DataFrame(np.nan, times, project.zone_names)
    if method == "log":
        assert baseline is not None
        equipped = [z.name for z in project.zones if z.equipped and z.name in baseline.temperature_c]
        table = baseline.temperature_c[equipped]
        seconds, logged_seconds = (index.as_unit("s").asi8 for index in (times, table.index))
        for name in equipped:
            known[name] = np.interp(seconds, logged_seconds, table[name], left=np.nan, right=np.nan)
    elif method == "profile":
        source = _off_days(conditions, measured) if baseline is None else baseline.temperature_c
        # A neighbour's profile would differ from the pilot by the weather, so neighbours are replayed.
        for name in known.columns[conditions.controlled]:
            known[name] = _typical_day(source[name].dropna(), conditions)
    return known.to_numpy()


def _off_days(conditions: Conditions, measured: Measurements) -> pd.DataFrame:
    off = conditions.timeline.clock.normalize().isin(pd.DatetimeIndex(conditions.project.correction.off_days))
    if not off.any():
        first, last = conditions.timeline.clock[[0, -1]]
        raise InputError(
            "None of {off_days} lies within the log, {first:%Y-%m-%d} to {last:%Y-%m-%d}. Correct them.",
            id="off_days_outside",
            off_days=OFF_DAYS,
            first=first,
            last=last,
        )
    return measured.temperature_c[off]


def _typical_day(readings: pd.Series, conditions: Conditions) -> np.ndarray:
    """The mean at each clock time, for weekdays and weekends apart where the readings cover them."""
    timeline = conditions.timeline
    clock = timeline.on_clock(readings.index)
    minutes, wanted = clock.hour * 60 + clock.minute, timeline.clock.hour * 60 + timeline.clock.minute

    def profile(chosen: np.ndarray) -> np.ndarray | None:
        if len(np.unique(clock.hour[chosen])) < _LEAST_COVERED * 24:
            return None
        means = readings[chosen].groupby(minutes[chosen]).mean()
        return np.interp(wanted, means.index, means, period=1440)

    every_day = profile(np.ones(len(clock), dtype=bool))
    if every_day is None:
        raise InputError(
            f'The baseline readings of "{readings.name}" do not cover a whole day. Give more days.',
            id="typical_day_short",
        )
    weekday, weekend = (profile((clock.day_of_week >= 5) == at_weekend) for at_weekend in (False, True))
    if weekday is None or weekend is None:
        return every_day
    return np.where(timeline.clock.day_of_week >= 5, weekend, weekday)
