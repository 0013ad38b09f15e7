"""Meters that contradict the temperatures: stuck, wrongly timed, swapped or wrongly scaled.

A fault is named when another reading of the meter follows the heat balance far better than the one given.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from ...building.network import AS_STATED, air_links
from ...hvac.emitters import emitter_of
from ...messages import Message, Notice, Setting, listed
from .. import settings
from .hourly import HourlyLog
from .observations import Observation
from .regression import Regression

Fault = tuple[str, Message] | None
"""A notice's id and the cause."""

_SHIFT_HOURS = (*range(-24, 25), *range(48, 169, 24), *range(-168, -47, 24))
_SLOW_EMITTER = " A heated floor also delays its heat: if the zone has one, choose it as the emitter."
_MAPPING = Setting("correction.meters", "what each meter covers")


def screened(
    hourly: HourlyLog, observations: list[Observation], watch: Callable[[float], None]
) -> tuple[list[Observation], list[Notice], tuple[str, ...]]:
    """Those that can be used, less any hours in which they were stuck; why; and the faulty ones."""
    kept, notices, faulty = [], [], []
    observations = _open_rooms_together(hourly, observations)
    for number, observation in enumerate(observations):
        watch(number / len(observations))
        never_ran = not np.nan_to_num(observation.kw).any() and (
            observation.kind == "airflow" or not _busy(hourly, observation)
        )
        if never_ran or observation.weights.any(axis=1).mean() < settings.SELDOM_SHARE:
            continue
        observation, stuck_hours = _unstuck(hourly, observation)
        if stuck_hours:
            sentence = (
                'The meter "{name}" is stuck: it repeats one reading for {hours:,} hours in which the '
                "temperatures show that the load changed. Those hours are left out of the calibration."
            )
            notices.append(Notice("meter_stuck", sentence, name=observation.name, hours=stuck_hours))
        if fault := _fault(hourly, observation):
            sentence = 'The meter "{name}" is left out of the calibration: {cause}'
            notices.append(Notice(fault[0], sentence, name=observation.name, cause=fault[1]))
            faulty.append(observation.name)
        else:
            kept.append(observation)
    return kept, notices, tuple(faulty)


def _open_rooms_together(hourly: HourlyLog, observations: list[Observation]) -> list[Observation]:
    """Among rooms that are open to each other, one heater can do another's work. Their meters then add up."""
    conditions = hourly.conditions
    single = [one for one in observations if one.zones.sum() == 1 and one.kind in ("meter", "heat")]
    metered = np.any([np.zeros_like(hourly.given), *(one.zones for one in single)], axis=0)
    # Doors are seldom all drawn. With only two meters, though, a sum would hide a wrong multiplier.
    linked = (hourly.entered.network.zone_to_zone > 0) & np.outer(metered, metered) & (len(single) > 2)
    for first, second, _ in air_links(conditions.project, conditions.building, AS_STATED):
        linked[first, second] = True
    group = connected_components(linked, directed=False)[1]
    alike: dict[tuple[int, str, float], list[Observation]] = {}
    for one in single:
        alike.setdefault((group[one.zones][0], one.kind, one.interval_hours), []).append(one)
    for parts in alike.values():
        # A thousandth is a wrong unit.
        if (
            len(parts) < 2
            or not 0.01 < min(level_ratio(hourly, one) for one in parts) < 1 / settings.WRONG_SCALE
        ):
            continue
        sums: dict[str, Any] = {
            key: sum(getattr(one, key) for one in parts)
            for key in ("kw", "weights", "fixed_kw", "standby_kw")
        }
        whole = replace(parts[0], name=" + ".join(one.name for one in parts), **sums)
        if _fault(hourly, whole) is None:
            observations = [one for one in observations if not any(one is part for part in parts)] + [whole]
    return observations


def level_ratio(hourly: HourlyLog, observation: Observation) -> float:
    """Of its reading to that of the building as entered, as root mean squares."""
    known = np.isfinite(observation.kw)
    expected = (observation.seen(hourly.parts_kw["all"]) + observation.fixed_kw)[known]
    return float(np.linalg.norm(observation.kw[known]) / max(float(np.linalg.norm(expected)), 1e-9))


def has_enough(observation: Observation) -> bool:
    """Readings count in runs of four hours or more: scattered ones make no block for the fit."""
    runs = np.convolve(np.isfinite(observation.kw), np.ones(4), "same") == 4
    return bool(
        runs.sum() + 3 >= 24 * settings.LEAST_METER_DAYS * (3 if observation.interval_hours > 6 else 1)
    )


def _fault(hourly: HourlyLog, observation: Observation) -> Fault:
    known = ~np.isnan(observation.kw)
    if observation.interval_hours > 25:
        return "meter_too_coarse", Message("it is read less than once a day. Give hourly or daily readings.")
    if not has_enough(observation):
        return "meter_too_short", Message(
            "it has only {hours} usable hours within the log. The calibration needs {days} days, or "
            "{more} of daily readings.",
            hours=int(known.sum()),
            days=settings.LEAST_METER_DAYS,
            more=3 * settings.LEAST_METER_DAYS,
        )
    if np.ptp(observation.kw[known]) < 1e-9:
        return "meter_flat", Message("its reading never changes. Check that it is connected and logging.")
    if observation.kind == "airflow":
        return None
    balance, busy = Regression(hourly, observation), _busy(hourly, observation)
    # With few readings, a regression follows anything.
    enough = known.sum() / observation.whole_hours >= settings.LEAST_READINGS
    return (
        (_misplaced(hourly, observation, balance) if enough else None)
        or _wrongly_scaled(observation, balance, busy)
        or (_unrelated(observation, balance) if busy and observation.kind != "building" else None)
    )


def _misplaced(hourly: HourlyLog, observation: Observation, balance: Regression) -> Fault:
    misfit, least = (
        balance.misfit(observation.kw),
        settings.CLEARLY_BETTER * np.isfinite(observation.kw).sum(),
    )
    zones = hourly.conditions.project.zones
    # Worked back through a slab, the load is too blurred to time a meter closely.
    in_floor = any(emitter_of(zones[zone]).in_floor for zone in np.flatnonzero(observation.zones))
    moved = (
        (hours, _later(observation.kw, hours))
        for hours in _SHIFT_HOURS
        if hours % observation.whole_hours == 0 and not (in_floor and 0 < abs(hours) <= 2)
    )
    shifts = {hours: balance.misfit(kw) for hours, kw in moved if np.isfinite(kw).sum() >= least}
    shift = min(shifts, key=shifts.__getitem__)
    zone, elsewhere = _best_other_zone(hourly, observation)
    if shifts[shift] < min(settings.CLEARLY_BETTER * misfit, elsewhere):
        return "meter_wrongly_timed", Message(
            "its times run {hours} h {way} the loggers'. Check its time zone, daylight saving, and whether "
            "it stamps the start or the end of each interval.{slow}",
            slow=_SLOW_EMITTER if 0 < shift <= settings.LAGS_HOURS[1] and not in_floor else "",
            hours=abs(shift),
            way="behind" if shift > 0 else "ahead of",
        )
    own = Regression(hourly, observation, coupled=False)
    alone = own.misfit(observation.kw)
    # Among many similar zones, some other one fits a good meter better by chance.
    at_home = alone < settings.GOOD_MISFIT and own.rises_with_zone(observation.kw)
    if not at_home and elsewhere < min(settings.CLEARLY_BETTER * alone, settings.GOOD_MISFIT):
        return "meter_swapped", Message(
            "it follows the temperatures of {zone} far better than those of the zones that it is said to "
            "cover. It may be swapped: check {mapping}.",
            zone=listed([zone]),
            mapping=_MAPPING,
        )
    return None


def _wrongly_scaled(observation: Observation, balance: Regression, busy: bool) -> Fault:
    """A wrong balance point moves the level and not the swing, and a steady load has no swing to speak of."""
    expected, read = (kw[np.isfinite(observation.kw)] for kw in (balance.stated, observation.kw))
    level = np.sqrt((read**2).mean() / max((expected**2).mean(), 1e-18))
    swing = (
        balance.least_slope(observation.kw)
        if observation.kind == "building"
        else read.std() / max(expected.std(), 1e-9)
    )
    if min(swing, level) > settings.WRONG_SCALE or (busy and max(swing, level) < 1 / settings.WRONG_SCALE):
        return "meter_wrongly_scaled", Message(
            "it reads about {ratio} times what its zones could draw. Check its unit, its multiplier "
            "and {mapping}.",
            ratio=np.format_float_positional(swing if swing > 1 else level, 2, fractional=False, trim="-"),
            mapping=_MAPPING,
        )
    return None


def _unrelated(observation: Observation, balance: Regression) -> Fault:
    expected, read = (kw[np.isfinite(observation.kw)] for kw in (balance.stated, observation.kw))
    if balance.misfit(observation.kw) ** 2 > 1 - settings.SELDOM_SHARE or np.cov(expected, read)[0, 1] < 0:
        return "meter_unrelated", Message(
            "it does not follow its zones' temperatures and the weather. Check {mapping}, its dates, and "
            "that it holds no other loads.",
            mapping=_MAPPING,
        )
    return None


def _busy(hourly: HourlyLog, observation: Observation) -> bool:
    """Whether its equipment must often have run, by the heat balance and the temperatures."""
    return bool(_called(hourly, observation).mean() > settings.SELDOM_SHARE)


def _called(hourly: HourlyLog, observation: Observation) -> np.ndarray:
    """By hour, whether the equipment of one of its zones ran, as judged without the meters."""
    return np.asarray(((observation.weights * hourly.mode > 0) & (hourly.running > 0.5)).any(axis=1))


def _later(kw: np.ndarray, hours: int) -> np.ndarray:
    place = np.arange(len(kw)) - hours
    return np.where((place >= 0) & (place < len(kw)), kw[place % len(kw)], np.nan)


def _best_other_zone(hourly: HourlyLog, observation: Observation) -> tuple[str, float]:
    """For a meter on one zone, the other logged zone that it follows best, and its misfit there."""
    if observation.zones.sum() > 1:
        return "", np.inf
    zones, own = hourly.conditions.project.zones, observation.weights.sum(axis=1, keepdims=True)
    controlled, misfits = hourly.conditions.controlled, {}
    for index, zone in enumerate(zones):
        # A swap between two zones outside the pilot would hardly matter, and is the likeliest false alarm.
        matters = controlled[index] or controlled[observation.zones].any()
        if matters and zone.equipped and hourly.logged[index] and not observation.zones[index]:
            balance = Regression(
                hourly, replace(observation, weights=own * (np.arange(len(zones)) == index)), False
            )
            if balance.rises_with_zone(observation.kw):
                misfits[zone.name] = balance.misfit(observation.kw)
    return min(misfits.items(), key=lambda item: item[1], default=("", np.inf))


def _unstuck(hourly: HourlyLog, observation: Observation) -> tuple[Observation, int]:
    """An idle or flat-out heater repeats itself too, but the heat balance then agrees with it."""
    run = np.cumsum(~(np.abs(np.diff(observation.kw, prepend=np.nan)) < 1e-9))
    lengths = np.bincount(run)
    flat = lengths[run] >= max(settings.STUCK_HOURS, 3 * observation.whole_hours)
    if not flat.any() or observation.kind == "airflow":
        return observation, 0
    balance = Regression(hourly, observation)
    moving = np.isfinite(observation.kw) & ~flat
    if moving.sum() < settings.LEAST_READINGS:
        return observation, 0
    residual, size = np.nan_to_num(balance.residual(observation.kw, moving)), observation.kw[moving].mean()
    usual = max(np.sqrt((residual[moving] ** 2).mean()), settings.NEGLIGIBLE_SHARE * size)
    shortfall, square, called = (
        (np.bincount(run, values) / lengths.clip(1))[run]
        for values in (-residual, residual**2, _called(hourly, observation))
    )
    # A level that the meter keeps returning to is a state of the equipment, such as off or fan only.
    levels, visits = np.unique(observation.kw[flat & (np.diff(run, prepend=0) > 0)], return_counts=True)
    resting = np.isin(observation.kw, levels[visits > 2]) | (
        observation.kw <= np.nanmin(observation.kw) + settings.LEAST_METER_ERROR * size
    )
    missing = (
        (shortfall > size / 2) & (lengths[run] >= 3 * settings.STUCK_HOURS) & (called > settings.SELDOM_SHARE)
    )
    stuck = flat & (square > (settings.OUTLIER_SDS * usual) ** 2) & (missing | ~resting)
    # It stuck, and came free, somewhere within the hours on either side.
    spoilt = np.convolve(stuck, np.ones(2 * observation.whole_hours + 1), "same") > 0
    return replace(observation, kw=np.where(spoilt, np.nan, observation.kw)), int(stuck.sum())
