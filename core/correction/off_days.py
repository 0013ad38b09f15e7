"""Days of normal control: those that the user marked, and those that look so in the log."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ..messages import InputError, Setting
from ..project.schema import Project
from .measurements import Measurements
from .replay.zone_log import ZoneLog, step_starts, zone_logs

OFF_DAYS = Setting("correction.off_days", "the off days", "--off-days")
SAME_LEVEL_K = 0.1
_LEAST_HOURS = 12
_STRAY_SHARE = 0.05
_HELD_SHARE = 0.2
_MOST_LEVELS = 8
_LIKELY_OFFSET_K = 1.0


@dataclass(frozen=True)
class NormalDays:
    """Days on which a zone follows the project's thermostat, all at one distance from it."""

    days: tuple[date, ...]
    level_k: float
    by_setpoint: bool
    """Whether logged setpoints show it. If not, the level includes the logger's offset."""


def off_rows(project: Project, measurements: Measurements) -> np.ndarray:
    """Whether the step that ends at each row lies in a day marked as off."""
    days = step_starts(project, measurements).normalize()
    off = days.isin(pd.DatetimeIndex(project.correction.off_days))
    if project.correction.off_days and not off[1:].any():
        raise InputError(
            "None of {off_days} lies within the log, {first:%Y-%m-%d} to {last:%Y-%m-%d}. Correct them.",
            id="off_days_outside",
            off_days=OFF_DAYS,
            first=days[1],
            last=days[-1],
        )
    return off


def suggest_off_days(project: Project, measurements: Measurements) -> tuple[date, ...]:
    """The days on which every controlled zone looks to be under normal control."""
    clock = step_starts(project, measurements)
    return shared_days(normal_days(log, clock) for log in zone_logs(project, measurements) if log.controlled)


def shared_days(found: Iterable[NormalDays | None]) -> tuple[date, ...]:
    return tuple(sorted(set.intersection(*[set(one.days if one else ()) for one in found] or [set()])))


def normal_days(log: ZoneLog, clock: pd.DatetimeIndex) -> NormalDays | None:
    """The days at the stated level if there are any; else at the steady level that would save least."""
    marked = {sign: log.logged[sign] - stated for sign, stated in log.stated.items()}
    by_setpoint = bool(np.isfinite(list(marked.values())).any(axis=0).mean() > 0.5)
    above = marked if by_setpoint else log.above(log.stated)
    width = SAME_LEVEL_K if by_setpoint else max(2 * log.sensor.tolerance_k, SAME_LEVEL_K)
    if not by_setpoint:
        above = {sign: log.sensor.smoothed(values) for sign, values in above.items()}
    signs, values = np.array(list(above))[:, None], np.array(list(above.values()))
    known, steady = np.isfinite(values).any(axis=0), by_setpoint or log.sensor.on_plateau(log.readings)
    number, days = pd.factorize(clock.normalize())
    rows = np.bincount(number, known)

    def days_at(level_k: np.ndarray) -> tuple[date, ...]:
        near = np.abs(values - level_k) <= width
        at_level = (near | np.isnan(values)).all(axis=0) & known if by_setpoint else near.any(axis=0)
        stray = (signs * (values - level_k) < -width).any(axis=0) | (steady & known & ~at_level)
        fits = (np.bincount(number, stray) <= _STRAY_SHARE * rows) & (
            np.bincount(number, at_level) >= _HELD_SHARE * rows
        )
        return tuple(days[fits & (rows * log.sensor.step_hours >= _LEAST_HOURS)].date)

    found = []
    for sign, row in zip(signs[:, 0], values, strict=True):
        for level_k in log.sensor.levels(row)[:_MOST_LEVELS]:
            # One setpoint may be stated wrong while the other is right; an offset logger moves both.
            if chosen := days_at(level_k * (signs == sign) if by_setpoint else np.array(level_k)):
                order = abs(level_k) <= SAME_LEVEL_K, len(log.stated) > 1 and -abs(level_k), sign * level_k
                # A pilot eases the setpoints, so the remaining days do not lie on the other side.
                others = row[~np.isin(number, days.get_indexer(pd.DatetimeIndex(chosen))) & np.isfinite(row)]
                if len(others) * log.sensor.step_hours < _LEAST_HOURS:
                    # Where all days are alike, only an offset logger is likelier than a steady pilot.
                    plausible = not by_setpoint and abs(level_k) <= _LIKELY_OFFSET_K
                else:
                    plausible = sign * (others.mean() - level_k) <= 0
                if order[0] or plausible:
                    found.append((order, NormalDays(chosen, level_k, by_setpoint)))
    return max(found, key=lambda pair: pair[0])[1] if found else None


def runs_of(days: Iterable[date]) -> list[tuple[date, date]]:
    """The first and last of each stretch of consecutive days."""
    runs: list[tuple[date, date]] = []
    for day in sorted(set(days)):
        runs.append((runs.pop()[0] if runs and (day - runs[-1][1]).days == 1 else day, day))
    return runs


def as_ranges(days: Iterable[date]) -> list[str]:
    """Such as ["2024-01-29..2024-01-31", "2024-02-05"], the form that the command line takes."""
    return ["..".join(day.isoformat() for day in dict.fromkeys(run)) for run in runs_of(days)]
