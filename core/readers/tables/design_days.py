"""The sizing days that a simulation writes before its run."""

import re
from datetime import date
from itertools import groupby

import numpy as np

from ...messages import listed
from ..source import Source
from ..text.grid import Grid, cell_at
from ..time.spellings import NO_YEAR, calendar_day, split_stamp
from ..time.wall_clock import DAY, LEAP_YEAR

_MOST_ROWS = 30 * 1440


def after_design_days(
    grid: Grid, rows: np.ndarray, column: int, names: list[str], source: Source
) -> np.ndarray:
    """The rows less each leading day that ends at 24:00 and is not followed by the next day."""
    first = split_stamp(cell_at(grid.row(rows[0]), column))
    days = [calendar_day(first.date, order) for order in ("mdy", "dmy")] if first else []
    is_simulated = any(re.search(r"\]\s?\((timestep|hourly)\)", name.lower()) for name in names)
    if not any(day and (is_simulated or day[0] == NO_YEAR) for day in days):
        return rows
    stamps = (split_stamp(cell.as_py()) for cell in grid.column(column, rows[:_MOST_ROWS]))
    stamped = ((row, stamp) for row, stamp in enumerate(stamps) if stamp)
    start, dropped, closed = 0, [], None
    for row, stamp in stamped:
        if closed and stamp.seconds < DAY:
            if _follows(stamp.date, closed):
                break
            dropped.append(closed)
            start, closed = row, None
        elif stamp.seconds == DAY:
            closed = stamp.date
    if dropped:
        message = "the design days before the run, {days}, are left out. Its readings start here."
        source.notice(
            "design_days", message, int(rows[start]) + 1, days=listed(day for day, _ in groupby(dropped))
        )
    return rows[start:]


def _follows(text: str, before: str) -> bool:
    for order in ("mdy", "dmy"):
        one, two = calendar_day(before, order), calendar_day(text, order)
        if one and two:
            gap = (date(LEAP_YEAR, *two[1:]) - date(LEAP_YEAR, *one[1:])).days % 366
            if gap == 1 or (one[1:], two[1:]) == ((2, 28), (3, 1)):
                return True
    return False
