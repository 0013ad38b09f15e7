"""Meters that contradict the temperatures: stuck, wrongly timed, swapped or wrongly scaled.

Each is regressed on the parts of its zones' heat balance, which no error in the drawing can upset. A fault
is named when another reading of the meter follows that balance far better than the one given.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...messages import Message, Notice, Setting, listed
from .gauges import Gauge
from .record import Record

LEAST_DAYS = 3
_COARSEST_HOURS = 24
_STUCK_HOURS = 8
_STUCK_MISFIT = 3.0
_SHIFT_HOURS = 24
_CLEARLY_BETTER = 0.75
_LEAST_EXPLAINED = 0.25
_GOOD_MISFIT = 0.35
_SCALE = 3.0
_AT_SETPOINT_K, _BUSY_SHARE = 0.3, 0.4
_IN_MODE_SHARE = 0.25
"""A fuel that the season seldom calls for says little: its meter then reads fans and standby."""
_MAPPING = Setting("correction.meters", "what each meter covers")


def screened(record: Record, gauges: list[Gauge]) -> tuple[list[Gauge], list[Notice], tuple[str, ...]]:
    """The gauges that can be used, less any hours in which they were stuck; why; and the faulty ones."""
    kept, notices, faulty = [], [], []
    for gauge in gauges:
        never_ran = not np.nan_to_num(gauge.kw).any() and (
            gauge.kind == "airflow" or not _busy(record, gauge)
        )
        if never_ran or gauge.weights.any(axis=1).mean() < _IN_MODE_SHARE:
            continue
        gauge, stuck_hours = _unstuck(record, gauge)
        if stuck_hours:
            sentence = (
                'The meter "{name}" is stuck: it repeats one reading for {hours:,} hours in which the '
                "temperatures show that the load changed. Those hours are left out of the fit."
            )
            notices.append(Notice("meter_stuck", sentence, name=gauge.name, hours=stuck_hours))
        if fault := _fault(record, gauge):
            sentence = 'The meter "{name}" is left out of the fit: {cause}'
            notices.append(Notice(fault[0], sentence, name=gauge.name, cause=fault[1]))
            faulty.append(gauge.name)
        else:
            kept.append(gauge)
    return kept, notices, tuple(faulty)


def _fault(record: Record, gauge: Gauge) -> tuple[str, Message] | None:
    known = ~np.isnan(gauge.kw)
    if gauge.interval_hours > _COARSEST_HOURS + 1:
        return "meter_too_coarse", Message("it is read less than once a day. Give hourly or daily readings.")
    if known.sum() < 24 * LEAST_DAYS * (3 if gauge.interval_hours > 6 else 1):
        return "meter_too_short", Message(
            "it has only {hours} usable hours within the log. The fit needs {days} days, or {more} of "
            "daily readings.",
            hours=int(known.sum()),
            days=LEAST_DAYS,
            more=3 * LEAST_DAYS,
        )
    if np.ptp(gauge.kw[known]) < 1e-9:
        return "meter_flat", Message("its reading never changes. Check that it is connected and logging.")
    if gauge.kind == "airflow":
        return None
    balance = _Regression(record, gauge)
    misfit = balance.misfit(gauge.kw)
    shifts = {
        hours: balance.misfit(_later(gauge.kw, hours)) for hours in range(-_SHIFT_HOURS, _SHIFT_HOURS + 1)
    }
    shift = min(shifts, key=shifts.__getitem__)
    zone, elsewhere = _best_other_zone(record, gauge)
    if shifts[shift] < min(_CLEARLY_BETTER * misfit, elsewhere):
        return "meter_wrongly_timed", Message(
            "its times run {hours} h {way} the loggers'. Check its time zone, daylight saving, and whether "
            "it stamps the start or the end of each interval.",
            hours=abs(shift),
            way="behind" if shift > 0 else "ahead of",
        )
    if elsewhere < min(_CLEARLY_BETTER * misfit, _GOOD_MISFIT):
        return "meter_swapped", Message(
            "it follows the temperatures of {zone} far better than those of the zones that it is said to "
            "cover. It may be swapped: check {mapping}.",
            zone=listed([zone]),
            mapping=_MAPPING,
        )
    if gauge.kind == "building":
        return None
    expected, read = (balance.smoothed(kw)[balance.rows(gauge.kw)] for kw in (balance.stated, gauge.kw))
    # A wrong balance point moves the mean and not the swing, and a steady load has no swing to speak of.
    ratios = (
        read.std() / max(expected.std(), 1e-9),
        np.sqrt((read**2).mean() / max((expected**2).mean(), 1e-18)),
    )
    busy = _busy(record, gauge)
    if min(ratios) > _SCALE or (busy and max(ratios) < 1 / _SCALE):
        return "meter_wrongly_scaled", Message(
            "it reads about {ratio} times what its zones could draw. Check its unit, its multiplier "
            "and {mapping}.",
            ratio=np.format_float_positional(ratios[0], 2, fractional=False, trim="-"),
            mapping=_MAPPING,
        )
    if busy and (misfit**2 > 1 - _LEAST_EXPLAINED or np.corrcoef(expected, read)[0, 1] < 0):
        return "meter_unrelated", Message(
            "it does not follow its zones' temperatures and the weather. Check {mapping}, its dates, and "
            "that it holds no other loads.",
            mapping=_MAPPING,
        )
    return None


def _busy(record: Record, gauge: Gauge) -> bool:
    """Whether its equipment must often have run, by the heat balance and the temperatures."""
    conditions, weights = record.conditions, gauge.weights
    setpoints = [record.hours.means(one.setpoint_c) for one in (conditions.heating, conditions.cooling)]
    slack_k = np.sign(weights) * (record.air_c - np.where(weights > 0, *setpoints))
    running = (weights * record.parts_kw["all"] > 0) & ((slack_k < _AT_SETPOINT_K) | conditions.controlled)
    return bool(running.any(axis=1).mean() > _BUSY_SHARE)


class _Regression:
    def __init__(self, record: Record, gauge: Gauge) -> None:
        self.window = max(round(gauge.interval_hours), 1)
        self.stated = gauge.seen(record.parts_kw["all"]) + gauge.fixed_kw
        hours, conditions = record.hours, record.conditions
        sun = hours.means(conditions.solar.through_windows)
        # The walls may be lighter or heavier than drawn, so the weather may act at once or with a lag.
        weather = [
            pd.DataFrame(one).ewm(span=span).mean().to_numpy()
            for one in (sun, record.outdoor_c)
            for span in (1, 8)
        ]
        parts = [*record.parts_kw.values(), *weather, record.rise_k, record.air_c, np.ones(1)]
        columns = [*(gauge.seen(part) for part in parts), np.ones(len(gauge.kw))]
        if gauge.kind == "building":
            columns += [np.arange(len(gauge.kw)) % 24 == hour for hour in range(23)]
        self.columns = np.column_stack([self.smoothed(column) for column in columns])

    def smoothed(self, hourly: np.ndarray) -> np.ndarray:
        return np.convolve(hourly, np.full(self.window, 1 / self.window), "same")

    def rows(self, kw: np.ndarray) -> np.ndarray:
        return ~np.isnan(self.smoothed(kw))

    def residual(self, kw: np.ndarray, learnt_on: np.ndarray) -> np.ndarray:
        read = self.smoothed(kw)
        return read - self.columns @ np.linalg.lstsq(self.columns[learnt_on], read[learnt_on], rcond=1e-8)[0]

    def misfit(self, kw: np.ndarray) -> float:
        """The scatter that is left, as a share of the meter's own."""
        rows = self.rows(kw)
        if rows.sum() < 24:
            return np.inf
        return float(self.residual(kw, rows)[rows].std() / max(self.smoothed(kw)[rows].std(), 1e-12))


def _later(kw: np.ndarray, hours: int) -> np.ndarray:
    place = np.arange(len(kw)) - hours
    return np.where((place >= 0) & (place < len(kw)), kw[place % len(kw)], np.nan)


def _best_other_zone(record: Record, gauge: Gauge) -> tuple[str, float]:
    """For a meter on one zone, the other logged zone that it follows best, and its misfit there."""
    if gauge.zones.sum() > 1:
        return "", np.inf
    zones, own = record.conditions.project.zones, gauge.weights.sum(axis=1, keepdims=True)
    misfits = {
        zone.name: _Regression(record, replace(gauge, weights=own * (np.arange(len(zones)) == index))).misfit(
            gauge.kw
        )
        for index, zone in enumerate(zones)
        if zone.equipped and record.logged[index] and not gauge.zones[index]
    }
    return min(misfits.items(), key=lambda item: item[1], default=("", np.inf))


def _unstuck(record: Record, gauge: Gauge) -> tuple[Gauge, int]:
    """An idle or flat-out heater repeats itself too, but the heat balance then agrees with it."""
    run = np.cumsum(~(np.abs(np.diff(gauge.kw, prepend=np.nan)) < 1e-9))
    lengths = np.bincount(run)
    flat = lengths[run] >= max(_STUCK_HOURS, 3 * gauge.interval_hours)
    if not flat.any() or gauge.kind == "airflow":
        return gauge, 0
    balance = _Regression(record, gauge)
    moving = balance.rows(gauge.kw) & ~flat
    if moving.sum() < 48:
        return gauge, 0
    residual, size = np.nan_to_num(balance.residual(gauge.kw, moving)), gauge.kw[moving].mean()
    usual = max(np.sqrt((residual[moving] ** 2).mean()), 0.05 * size)
    shortfall, square = (
        (np.bincount(run, values) / lengths.clip(1))[run] for values in (-residual, residual**2)
    )
    # A level that the meter keeps returning to is a state of the equipment, such as off or fan only.
    levels, visits = np.unique(gauge.kw[flat & (np.diff(run, prepend=0) > 0)], return_counts=True)
    resting = np.isin(gauge.kw, levels[visits > 2]) | (gauge.kw <= np.nanmin(gauge.kw) + 0.01 * size)
    missing = (shortfall > size / 2) & (lengths[run] >= 3 * _STUCK_HOURS)
    stuck = flat & (square > (_STUCK_MISFIT * usual) ** 2) & (missing | ~resting)
    return replace(gauge, kw=np.where(stuck, np.nan, gauge.kw)), int(stuck.sum())
