"""Baseline temperatures that come from a log, in place of replayed thermostats."""

from typing import Literal

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions
from ...messages import InputError, Setting
from ...project.schema import Project
from ..measurements import Measurements
from ..off_days import OFF_DAYS
from ..pilot_log import PilotLog

Method = Literal["replay", "profile", "log"]
_LEAST_COVERED = 0.9
_METHOD = Setting("correction.baseline", "the baseline", "--baseline-method")


def choose_method(project: Project, measured: Measurements, baseline: Measurements | None) -> Method:
    stated = project.correction.baseline
    if stated == "replay" and baseline is not None:
        raise InputError(
            "A baseline log is given, but {method} is set to replay. Remove one of them.",
            id="baseline_log_unused",
            method=_METHOD,
        )
    if stated == "log" and baseline is None:
        raise InputError(
            "There is no baseline log, but {method} is set to use one. Give one, or choose the replay.",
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
        return "replay"
    times, span = measured.temperature_c.index, baseline.temperature_c.index
    return "log" if ((times >= span[0]) & (times <= span[-1])).mean() > 0.5 else "profile"


def baseline_temperatures(
    conditions: Conditions, method: Method, log: PilotLog, learnt_on: np.ndarray | bool = True
) -> np.ndarray:
    """By instant and zone; NaN where the thermostats are to be replayed. `learnt_on` limits the off days."""
    project, times, baseline = conditions.project, conditions.timeline.times, log.baseline
    known = pd.DataFrame(np.nan, times, project.zone_names)
    if method == "log":
        assert baseline is not None
        equipped = [z.name for z in project.zones if z.equipped and z.name in baseline.temperature_c]
        table = baseline.temperature_c[equipped]
        seconds, logged_seconds = (index.as_unit("s").asi8 for index in (times, table.index))
        for name in equipped:
            known[name] = np.interp(seconds, logged_seconds, table[name], left=np.nan, right=np.nan)
    elif method == "profile":
        within = log.normal & learnt_on
        source = log.measured.temperature_c[within] if baseline is None else baseline.temperature_c
        # A neighbour's profile would differ from the pilot by the weather, so neighbours are replayed.
        for name in known.columns[conditions.controlled]:
            known[name] = _typical_day(source[name].dropna(), conditions)
    return known.to_numpy()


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
