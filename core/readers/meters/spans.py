"""The stretch of time that each row stands for."""

from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from ..series import usual_step
from ..time.wall_clock import DAY
from ..time.zones import standard_offset_hours


def judge_stamps(clocks: list[np.ndarray], step: float) -> str | None:
    """Exports hold whole days, so 00:15 to 24:00 are ends and 00:00 to 23:45 are starts.

    `clocks` has the first and last stamp on each clock that the days may have been cut on.
    """
    if step > 0.9 * DAY:
        return "start"

    def at_midnight(wall: float) -> bool:
        return abs((wall + DAY / 2) % DAY - DAY / 2) <= min(step / 4, 60)

    for both in (all, any):
        for first, last in clocks:
            ends = both([at_midnight(first - step), at_midnight(last)])
            if ends != both([at_midnight(first), at_midnight(last + step)]):
                return "end" if ends else "start"
    return None


def judge_market_stamps(clocks: list[np.ndarray], step: float, local: ZoneInfo) -> str | None:
    """None where nothing casts doubt on the start, which most markets stamp."""
    # A market's day may start at 01:00 in the next zone, so hours go by the file's own clock alone.
    late = [
        last for first, last in clocks[: 2 if step < 3600 else 1] if 0 < step <= 3600 and first % DAY == step
    ]
    if not late:
        return None
    east_of_market = step == 3600 and local.key.startswith("Europe/") and standard_offset_hours(local) == 2
    return "end" if any(last % DAY == 0 for last in late) and not east_of_market else "start"


def is_regular(stamps: np.ndarray) -> bool:
    """Whether most steps are like the one before. A rate of logging may change, and rows may be missing."""
    steps = np.diff(stamps)
    return len(steps) < 3 or bool(np.mean(np.abs(np.diff(steps)) <= 0.25 * steps[1:]) >= 0.6)


def spans(stamps: np.ndarray, ending: bool, longest: float | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Each row's start and end. One beside missing rows lasts as long as its neighbours, or `longest`."""
    if ending:
        starts, ends = spans(-stamps[::-1], False, longest)
        return -ends[::-1], -starts[::-1]
    if len(stamps) < 2:
        return stamps, stamps + 3600
    steps = np.diff(stamps)
    if longest is not None:
        lengths = np.minimum(steps, max(longest, usual_step(stamps)))
    elif np.ptp(steps) == 0:
        lengths = steps
    else:
        # Judged on both sides, since markets change their resolution from hours to quarters.
        before = pd.Series(steps).rolling(7, min_periods=1).median().shift(1).to_numpy()
        after = pd.Series(steps[::-1]).rolling(7, min_periods=1).median().shift(1).to_numpy()[::-1]
        usual = np.fmax(before, after)
        lengths = np.where(steps > 1.5 * usual, usual, steps)
    return stamps, stamps + np.append(lengths, np.median(steps[-7:]))


def stated_ends(starts: np.ndarray, wall: np.ndarray, end_wall: np.ndarray, usual: np.ndarray) -> np.ndarray:
    """Ends in UTC from those written on the clock. "00:14" before "00:15" means up to the next row."""
    lengths = end_wall - wall
    for tick in (1, 60):
        lengths = np.where((lengths % 300 == 300 - tick) & (lengths > 60), lengths + tick, lengths)
    following = np.append(starts[1:], np.inf)
    # The clock may change within an interval, which then still ends where the next one starts.
    meets = np.append(np.abs(wall + lengths - np.roll(wall, -1))[:-1] < 1, False)
    return np.where(meets, following, np.minimum(np.where(lengths > 0, starts + lengths, usual), following))
