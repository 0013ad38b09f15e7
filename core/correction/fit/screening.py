"""Meters that contradict the temperatures: stuck, wrongly timed, swapped or wrongly scaled.

A fault is named when another reading of the meter follows the heat balance far better than the one given.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...messages import Message, Notice, Setting, listed
from .gauges import Gauge
from .record import Record
from .regression import Regression

Fault = tuple[str, Message] | None
"""A notice's id and the cause."""

LEAST_DAYS = 3
_LEAST_READINGS, _LEAST_OVERLAP = 60, 0.7
_COARSEST_HOURS = 24
_STUCK_HOURS = 8
_STUCK_MISFIT = 3.0
_SHIFT_HOURS = (*range(-24, 25), *range(48, 169, 24), *range(-168, -47, 24))
_CLEARLY_BETTER = 0.75
_LEAST_EXPLAINED = 0.25
_GOOD_MISFIT = 0.35
_SCALE = 3.0
_AT_SETPOINT_K, _BUSY_SHARE = 0.3, 0.4
_IN_MODE_SHARE = 0.25
"""A fuel that the season seldom calls for says little: its meter then reads fans and standby."""
_MAPPING = Setting("correction.meters", "what each meter covers")


def screened(
    record: Record, gauges: list[Gauge], watch: Callable[[float], None]
) -> tuple[list[Gauge], list[Notice], tuple[str, ...]]:
    """The gauges that can be used, less any hours in which they were stuck; why; and the faulty ones."""
    kept, notices, faulty = [], [], []
    for number, gauge in enumerate(gauges):
        watch(number / len(gauges))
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


def has_enough(gauge: Gauge) -> bool:
    """Readings count in runs of four hours or more: scattered ones make no block for the fit."""
    runs = np.convolve(np.isfinite(gauge.kw), np.ones(4), "same") == 4
    return bool(runs.sum() + 3 >= 24 * LEAST_DAYS * (3 if gauge.interval_hours > 6 else 1))


def _fault(record: Record, gauge: Gauge) -> Fault:
    known = ~np.isnan(gauge.kw)
    if gauge.interval_hours > _COARSEST_HOURS + 1:
        return "meter_too_coarse", Message("it is read less than once a day. Give hourly or daily readings.")
    if not has_enough(gauge):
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
    balance, busy = Regression(record, gauge), _busy(record, gauge)
    # With few readings, a regression follows anything.
    enough = known.sum() / gauge.whole_hours >= _LEAST_READINGS
    return (
        (_misplaced(record, gauge, balance) if enough else None)
        or _wrongly_scaled(gauge, balance, busy)
        or (_unrelated(gauge, balance) if busy and gauge.kind != "building" else None)
    )


def _misplaced(record: Record, gauge: Gauge, balance: Regression) -> Fault:
    misfit, least = balance.misfit(gauge.kw), _LEAST_OVERLAP * np.isfinite(gauge.kw).sum()
    moved = ((hours, _later(gauge.kw, hours)) for hours in _SHIFT_HOURS if hours % gauge.whole_hours == 0)
    shifts = {hours: balance.misfit(kw) for hours, kw in moved if np.isfinite(kw).sum() >= least}
    shift = min(shifts, key=shifts.__getitem__)
    zone, elsewhere = _best_other_zone(record, gauge)
    if shifts[shift] < min(_CLEARLY_BETTER * misfit, elsewhere):
        return "meter_wrongly_timed", Message(
            "its times run {hours} h {way} the loggers'. Check its time zone, daylight saving, and whether "
            "it stamps the start or the end of each interval.",
            hours=abs(shift),
            way="behind" if shift > 0 else "ahead of",
        )
    alone = Regression(record, gauge, coupled=False).misfit(gauge.kw)
    if elsewhere < min(_CLEARLY_BETTER * alone, _GOOD_MISFIT):
        return "meter_swapped", Message(
            "it follows the temperatures of {zone} far better than those of the zones that it is said to "
            "cover. It may be swapped: check {mapping}.",
            zone=listed([zone]),
            mapping=_MAPPING,
        )
    return None


def _wrongly_scaled(gauge: Gauge, balance: Regression, busy: bool) -> Fault:
    """A wrong balance point moves the level and not the swing, and a steady load has no swing to speak of."""
    expected, read = (kw[np.isfinite(gauge.kw)] for kw in (balance.stated, gauge.kw))
    level = np.sqrt((read**2).mean() / max((expected**2).mean(), 1e-18))
    swing = (
        balance.least_slope(gauge.kw) if gauge.kind == "building" else read.std() / max(expected.std(), 1e-9)
    )
    if min(swing, level) > _SCALE or (busy and max(swing, level) < 1 / _SCALE):
        return "meter_wrongly_scaled", Message(
            "it reads about {ratio} times what its zones could draw. Check its unit, its multiplier "
            "and {mapping}.",
            ratio=np.format_float_positional(swing if swing > 1 else level, 2, fractional=False, trim="-"),
            mapping=_MAPPING,
        )
    return None


def _unrelated(gauge: Gauge, balance: Regression) -> Fault:
    expected, read = (kw[np.isfinite(gauge.kw)] for kw in (balance.stated, gauge.kw))
    if balance.misfit(gauge.kw) ** 2 > 1 - _LEAST_EXPLAINED or np.cov(expected, read)[0, 1] < 0:
        return "meter_unrelated", Message(
            "it does not follow its zones' temperatures and the weather. Check {mapping}, its dates, and "
            "that it holds no other loads.",
            mapping=_MAPPING,
        )
    return None


def _busy(record: Record, gauge: Gauge) -> bool:
    """Whether its equipment must often have run, by the heat balance and the temperatures."""
    return bool(_called(record, gauge).mean() > _BUSY_SHARE)


def _called(record: Record, gauge: Gauge) -> np.ndarray:
    """By hour, whether one of its zones has a load and is not coasting past its usual setpoint."""
    conditions, weights = record.conditions, gauge.weights
    setpoints = [record.hours.means(one.setpoint_c) for one in (conditions.heating, conditions.cooling)]
    slack_k = np.sign(weights) * (record.air_c - np.where(weights > 0, *setpoints))
    return ((weights * record.parts_kw["all"] > 0) & (slack_k < _AT_SETPOINT_K)).any(axis=1)


def _later(kw: np.ndarray, hours: int) -> np.ndarray:
    place = np.arange(len(kw)) - hours
    return np.where((place >= 0) & (place < len(kw)), kw[place % len(kw)], np.nan)


def _best_other_zone(record: Record, gauge: Gauge) -> tuple[str, float]:
    """For a meter on one zone, the other logged zone that it follows best, and its misfit there."""
    if gauge.zones.sum() > 1:
        return "", np.inf
    zones, own = record.conditions.project.zones, gauge.weights.sum(axis=1, keepdims=True)
    misfits = {}
    for index, zone in enumerate(zones):
        if zone.equipped and record.logged[index] and not gauge.zones[index]:
            balance = Regression(
                record, replace(gauge, weights=own * (np.arange(len(zones)) == index)), False
            )
            if balance.rises_with_zone(gauge.kw):
                misfits[zone.name] = balance.misfit(gauge.kw)
    return min(misfits.items(), key=lambda item: item[1], default=("", np.inf))


def _unstuck(record: Record, gauge: Gauge) -> tuple[Gauge, int]:
    """An idle or flat-out heater repeats itself too, but the heat balance then agrees with it."""
    run = np.cumsum(~(np.abs(np.diff(gauge.kw, prepend=np.nan)) < 1e-9))
    lengths = np.bincount(run)
    flat = lengths[run] >= max(_STUCK_HOURS, 3 * gauge.whole_hours)
    if not flat.any() or gauge.kind == "airflow":
        return gauge, 0
    balance = Regression(record, gauge)
    moving = np.isfinite(gauge.kw) & ~flat
    if moving.sum() < 48:
        return gauge, 0
    residual, size = np.nan_to_num(balance.residual(gauge.kw, moving)), gauge.kw[moving].mean()
    usual = max(np.sqrt((residual[moving] ** 2).mean()), 0.05 * size)
    shortfall, square, called = (
        (np.bincount(run, values) / lengths.clip(1))[run]
        for values in (-residual, residual**2, _called(record, gauge))
    )
    # A level that the meter keeps returning to is a state of the equipment, such as off or fan only.
    levels, visits = np.unique(gauge.kw[flat & (np.diff(run, prepend=0) > 0)], return_counts=True)
    resting = np.isin(gauge.kw, levels[visits > 2]) | (gauge.kw <= np.nanmin(gauge.kw) + 0.01 * size)
    missing = (shortfall > size / 2) & (lengths[run] >= 3 * _STUCK_HOURS) & (called > _BUSY_SHARE)
    stuck = flat & (square > (_STUCK_MISFIT * usual) ** 2) & (missing | ~resting)
    # It stuck, and came free, somewhere within the hours on either side.
    spoilt = np.convolve(stuck, np.ones(2 * gauge.whole_hours + 1), "same") > 0
    return replace(gauge, kw=np.where(spoilt, np.nan, gauge.kw)), int(stuck.sum())
