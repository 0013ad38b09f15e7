"""A model's schedules as a typical week for each month, and those as a project's schedules."""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any

import numpy as np

from ...project.schedules import DAYS, MONTHS, Schedule

Weeks = np.ndarray
"""Values by month, day from Monday, and quarter of an hour."""
QUARTERS = 96


def constant(value: float) -> Weeks:
    return np.broadcast_to(float(value), (12, 7, QUARTERS))


def day_of(until: Iterable[tuple[float, float]]) -> np.ndarray:
    """From values that each hold until a minute of the day."""
    minutes, values = np.array(list(until), dtype=float).T
    return values[np.searchsorted(minutes, 15 * np.arange(QUARTERS) + 7.5).clip(max=len(values) - 1)]


def months_within(first: tuple[int, int], last: tuple[int, int]) -> list[int]:
    """The months whose middle lies from one (month, day) to another, which may be in the next year."""
    middles = [(month, 15) for month in range(1, 13)]
    if first <= last:
        return [month for month, middle in enumerate(middles) if first <= middle <= last]
    return [month for month, middle in enumerate(middles) if not last < middle < first]


def as_schedule(weeks: Weeks, decimals: int) -> Schedule:
    """As short as it can be written."""
    return _grouped(weeks.round(decimals) + 0.0, MONTHS, lambda week: _grouped(week, DAYS, _by_clock))


def _grouped(rows: np.ndarray, cycle: tuple[str, ...], inner: Callable[[np.ndarray], Any]) -> Schedule:
    alike: dict[bytes, list[int]] = {}
    for position, row in enumerate(rows):
        alike.setdefault(row.tobytes(), []).append(position)
    table = {_ranges(positions, cycle): inner(rows[positions[0]]) for positions in alike.values()}
    return table if len(table) > 1 else next(iter(table.values()))


def _ranges(positions: list[int], cycle: tuple[str, ...]) -> str:
    runs = [[at for _, at in run] for _, run in groupby(enumerate(positions), lambda pair: pair[1] - pair[0])]
    text = ",".join(cycle[run[0]] + f"-{cycle[run[-1]]}" * (len(run) > 1) for run in runs)
    return {"mon-fri": "weekday", "sat-sun": "weekend"}.get(text, text)


def _by_clock(day: np.ndarray) -> Schedule:
    changes = np.flatnonzero(day != np.roll(day, 1)).tolist()
    return {f"{at // 4:02}:{at % 4 * 15:02}": float(day[at]) for at in changes} or float(day[0])
