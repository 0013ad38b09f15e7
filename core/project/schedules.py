"""Schedules: a number, a table by clock time, or such tables by day of the week and by month."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import PlainValidator

from ..messages import InputError
from .base import OutOfRange
from .suggest import did_you_mean

Schedule = float | dict[str, Any]

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_DAY_GROUPS = {"weekday": "mon-fri", "weekend": "sat-sun"}
_CLOCK = re.compile(r"([01]?\d|2[0-3]):([0-5]\d)")


def schedule_between(low: float, high: float) -> PlainValidator:
    """A validator for schedules whose values lie from `low` to `high`."""
    return PlainValidator(lambda raw: _checked(raw, low, high, [MONTHS, DAYS]))


Temperatures = Annotated[Schedule, schedule_between(-90, 70)]
Prices = Annotated[Schedule, schedule_between(-1e6, 1e6)]
Amounts = Annotated[Schedule, schedule_between(0, 1e6)]


def sample(schedule: Schedule, local: pd.DatetimeIndex) -> np.ndarray:
    """The value in force at each local clock time."""
    if not isinstance(schedule, dict):
        return np.full(len(local), float(schedule))
    return _sampled(schedule, local.to_numpy().astype("datetime64[m]"))


def _sampled(schedule: Schedule, local: np.ndarray) -> np.ndarray:
    if not isinstance(schedule, dict):
        return np.full(len(local), float(schedule))
    cycle, minutes = _cycle_of(next(iter(schedule))), local.astype(np.int64)
    if cycle is None:
        starts = [_minute_of(key) for key in schedule]
        # Index -1, before the day's first entry, wraps to the last one.
        return np.array(list(schedule.values()))[np.searchsorted(starts, minutes % 1440, side="right") - 1]
    # Numpy counts from January 1970, which began on a Thursday.
    position = local.astype("datetime64[M]").astype(np.int64) if cycle is MONTHS else minutes // 1440 + 3
    values = np.empty(len(local))
    for key, inner in schedule.items():
        chosen = np.bincount(_members(key, cycle), minlength=len(cycle))[position % len(cycle)] > 0
        values[chosen] = _sampled(inner, local[chosen])
    return values


def values_of(schedule: Schedule) -> Iterator[float]:
    """Every value that the schedule names."""
    if isinstance(schedule, dict):
        for inner in schedule.values():
            yield from values_of(inner)
    else:
        yield schedule


def map_values(schedule: Schedule, change: Callable[[float], float]) -> Schedule:
    """The same schedule with `change` applied to each value."""
    if isinstance(schedule, dict):
        return {key: map_values(inner, change) for key, inner in schedule.items()}
    return change(schedule)


def change_times(*schedules: Schedule) -> pd.DatetimeIndex:
    """Local times that between them meet every combination of the schedules' values."""
    minutes = {0}
    pending = list(schedules)
    while pending:
        if isinstance(table := pending.pop(), dict):
            minutes.update(_minute_of(key) for key in table if _CLOCK.fullmatch(key))
            pending.extend(table.values())
    first_weeks = np.arange("2024-01", "2025-01", dtype="datetime64[M]").astype("datetime64[D]")
    days = (first_weeks[:, None] + np.arange(7)).astype("datetime64[m]").ravel()
    return pd.DatetimeIndex((days[:, None] + np.array(sorted(minutes))).ravel())


def _checked(raw: object, low: float, high: float, cycles: list[tuple[str, ...]]) -> Schedule:
    if not isinstance(raw, Mapping):
        return _checked_number(raw, low, high)
    if not raw:
        raise ValueError('the schedule is empty. Give a number, or times such as { "06:00" = 21 }')
    table = {str(key).strip().lower(): inner for key, inner in raw.items()}
    cycle = _cycle_of(next(iter(table)))
    if cycle is None:
        by_minute = {_minute_of(key): _checked_number(value, low, high) for key, value in table.items()}
        if len(by_minute) < len(raw):
            raise ValueError("the schedule names one clock time twice. Remove one of them")
        return {f"{minute // 60:02}:{minute % 60:02}": by_minute[minute] for minute in sorted(by_minute)}
    if cycle not in cycles:
        raise ValueError("a schedule nests months, then days, then clock times. Put them in that order")
    named = [member for key in table for member in _members(key, cycle)]
    for index, name in enumerate(cycle):
        if named.count(index) != 1:
            fault = "twice" if index in named else "nowhere"
            raise ValueError(
                f'"{name}" stands {fault} in the schedule. Cover each of {", ".join(cycle)} once'
            )
    inner_cycles = cycles[cycles.index(cycle) + 1 :]
    return {key: _checked(inner, low, high, inner_cycles) for key, inner in table.items()}


def _checked_number(raw: object, low: float, high: float) -> float:
    if isinstance(raw, bool) or not isinstance(raw, int | float):
        raise ValueError(f'{raw!r:.40} is not a number. Give a number, or a table such as {{ "06:00" = 21 }}')
    if not low <= raw <= high:
        fault = "not a number" if isinstance(raw, float) and math.isnan(raw) else "out of range"
        said = f"{raw!r:.40} is {fault}. Give a value from {low:,.0f} to {high:,.0f}."
        raise InputError(OutOfRange(said, low, high), id="out_of_range")
    return float(raw)


def _minute_of(key: str) -> int:
    clock = _CLOCK.fullmatch(key)
    if clock is None:
        hint = did_you_mean(key, [*_DAY_GROUPS, *DAYS, *MONTHS])
        raise ValueError(
            f'"{key}" is not a clock time from "00:00" to "23:59".{hint} '
            "One table holds clock times, days (weekday, weekend, mon-thu) or months (jun-sep), not a mix"
        )
    return int(clock[1]) * 60 + int(clock[2])


def _cycle_of(key: str) -> tuple[str, ...] | None:
    first = re.split("[-,]", _DAY_GROUPS.get(key, key))[0].strip()
    return next((cycle for cycle in (MONTHS, DAYS) if first in cycle), None)


def _members(key: str, cycle: tuple[str, ...]) -> list[int]:
    """Positions in the cycle that a key such as "oct-may" or "mon,wed" covers."""
    members: list[int] = []
    for part in _DAY_GROUPS.get(key, key).split(","):
        ends = [end.strip() for end in part.split("-")]
        if len(ends) > 2 or not set(ends) <= set(cycle):
            hint = did_you_mean(key, [*cycle, *_DAY_GROUPS])
            raise ValueError(f'"{key}" is not one of {", ".join(cycle)}, or a range of them.{hint}')
        first, last = cycle.index(ends[0]), cycle.index(ends[-1])
        members += [(first + offset) % len(cycle) for offset in range((last - first) % len(cycle) + 1)]
    return members
