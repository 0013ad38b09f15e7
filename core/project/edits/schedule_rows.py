"""A schedule as the rows of a table, and back."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from ...messages import InputError
from ..schedules import MONTHS, Schedule

Pattern = Literal["constant", "daily", "weekly", "seasonal"]
LEVELS: dict[Pattern, tuple[str, ...]] = {
    "constant": (),
    "daily": ("time",),
    "weekly": ("days", "time"),
    "seasonal": ("months", "days", "time"),
}
_WHOLE = {"months": "jan-dec", "days": "mon-sun", "time": "00:00"}


def to_rows(schedule: Schedule) -> list[dict[str, Any]]:
    """One row of `months`, `days`, `time` and `value` for each entry."""
    if not isinstance(schedule, dict):
        return [{**_WHOLE, "value": schedule}]
    return [row | {_level_of(key): key} for key, inner in schedule.items() for row in to_rows(inner)]


def from_rows(rows: Sequence[Mapping[str, Any]], pattern: Pattern) -> Schedule:
    """The schedule that the rows state. A row that is not filled in yet is left out."""
    levels = LEVELS[pattern]
    schedule: dict[str, Any] = {}
    for row in rows:
        if row["value"] is None or not all(row[level] for level in levels):
            continue
        table = schedule
        for level in levels[:-1]:
            table = table.setdefault(row[level].strip().lower(), {})
        time = row["time"].strip()
        time = f"{time}:00".zfill(5) if time.isdecimal() else time.zfill(5) if ":" in time else time
        if time in table:
            sentence = "Two rows start at {time} on the same days. Change or delete one of them."
            raise InputError(sentence, id="repeated_time", time=time)
        table[time] = row["value"]
    return schedule


def pattern_of(schedule: Schedule) -> Pattern:
    if not isinstance(schedule, dict):
        return "constant"
    patterns: dict[str, Pattern] = {"months": "seasonal", "days": "weekly", "time": "daily"}
    return patterns[_level_of(next(iter(schedule)))]


def with_pattern(schedule: Schedule, pattern: Pattern) -> Schedule:
    """A finer pattern repeats the schedule; a coarser one keeps its first season, days or value."""
    order = list(LEVELS)
    while isinstance(schedule, dict) and order.index(pattern_of(schedule)) > order.index(pattern):
        schedule = next(iter(schedule.values()))
    if pattern_of(schedule) == pattern:
        return schedule
    keys = {"daily": ("00:00",), "weekly": ("weekday", "weekend"), "seasonal": ("oct-may", "jun-sep")}
    return dict.fromkeys(keys[pattern], schedule)


def _level_of(key: str) -> str:
    if ":" in key:
        return "time"
    return "months" if re.split("[-,]", key)[0].strip() in MONTHS else "days"
