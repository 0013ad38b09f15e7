"""Days of normal control: those that the user marked, and those that look so in the log."""

from collections.abc import Iterable
from datetime import date

import numpy as np
import pandas as pd

from ..messages import InputError, Setting
from ..project.schema import Project
from . import settings
from .measurements import Measurements
from .sensors import ZoneLog, step_starts, zone_logs

OFF_DAYS = Setting("correction.off_days", "the off days", "--off-days")
EXCLUDED_DAYS = Setting("correction.excluded_days", "the days left out", "--exclude-days")


def off_rows(project: Project, measurements: Measurements) -> np.ndarray:
    """Whether the step that ends at each row lies in a day marked as off."""
    days = step_starts(project, measurements).normalize()
    off = rows_in(project.correction.off_days, days)
    if project.correction.off_days and not off[1:].any():
        raise InputError(
            "None of {off_days} lies within the log, {first:%Y-%m-%d} to {last:%Y-%m-%d}. Correct them.",
            id="off_days_outside",
            off_days=OFF_DAYS,
            first=days[1],
            last=days[-1],
        )
    return off


def rows_in(days: Iterable[date], clock: pd.DatetimeIndex) -> np.ndarray:
    """`clock` has the start of the step that ends at each row. The first row goes with the second."""
    inside = clock.normalize().isin(pd.DatetimeIndex(list(days)))
    inside[0] = inside[1]
    return inside


def suggest_off_days(project: Project, measurements: Measurements) -> tuple[date, ...]:
    """The days on which every pilot zone looks to be under normal control."""
    clock = step_starts(project, measurements)
    found = [
        _normal_days(zone, clock, measurements.step_hours, project.uncertainty.logger_offset_k)
        for zone in zone_logs(project, measurements)
        if zone.controlled and zone.stated
    ]
    return tuple(sorted(set.intersection(*found))) if found else ()


def _normal_days(zone: ZoneLog, clock: pd.DatetimeIndex, step_hours: float, offset_k: float) -> set[date]:
    """A pilot sets its zone back for part of each day, so the days' lowest levels fall into two groups."""
    by_setpoint = zone.lacks_setpoint.mean() < 0.5
    shown = {
        side: np.where(np.isnan(logged), zone.unmarked, logged) if by_setpoint else zone.smoothed
        for side, logged in zone.logged.items()
    }
    margin_k = np.fmin.reduce([side * (shown[side] - stated) for side, stated in zone.stated.items()])
    margins = pd.Series(margin_k, clock).dropna()
    days = margins.groupby(margins.index.date)
    lowest_k = days.quantile(settings.DAY_QUANTILE)
    above_lowest_k = margins - lowest_k[margins.index.date].to_numpy()
    held = (above_lowest_k < 2 * settings.NOTABLE_K).groupby(
        margins.index.date
    ).mean() > settings.SELDOM_SHARE
    # A day that never comes near the stated setpoint shows nothing of the thermostat.
    lowest_k = lowest_k[
        (days.size() * step_hours >= 12) & (by_setpoint | (lowest_k < 2 * offset_k))
    ].sort_values()
    if lowest_k.empty:
        return set()
    split = _best_split(lowest_k.to_numpy())
    # Where all days are alike, they are normal only if a sensor's offset could explain their level.
    if split is None and abs(lowest_k.median()) > (settings.SAME_LEVEL_K if by_setpoint else offset_k):
        return set()
    return {day for day in lowest_k.index[split:] if held[day]}


def _best_split(ordered: np.ndarray) -> int | None:
    """Where rising values part into two groups with the least scatter within them. None if they form one."""
    splits = range(1, len(ordered))
    squares = [at * ordered[:at].var() + (len(ordered) - at) * ordered[at:].var() for at in splits]
    if not squares:
        return None
    at = splits[int(np.argmin(squares))]
    scatter_k = np.sqrt(min(squares) / len(ordered))
    apart_k = ordered[at:].mean() - ordered[:at].mean()
    return at if apart_k > max(settings.OUTLIER_SDS * scatter_k, 2 * settings.NOTABLE_K) else None


def runs_of(days: Iterable[date]) -> list[tuple[date, date]]:
    """The first and last of each stretch of consecutive days."""
    runs: list[tuple[date, date]] = []
    for day in sorted(set(days)):
        runs.append((runs.pop()[0] if runs and (day - runs[-1][1]).days == 1 else day, day))
    return runs


def as_ranges(days: Iterable[date]) -> list[str]:
    """Such as ["2024-01-29..2024-01-31", "2024-02-05"], the form that the command line takes."""
    return ["..".join(day.isoformat() for day in dict.fromkeys(run)) for run in runs_of(days)]
