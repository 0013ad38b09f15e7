"""A column of its own for the time of day: a clock, hours, HHMM, HH.MM, or a market's period numbers."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from ..text.cells import parse_numbers
from ..text.grid import distinct
from .spellings import Stamp, split_time_of_day
from .wall_clock import DAY, Stamps, closes_day, row_zones, snapped

_PERIODS_IN_A_DAY = (24, 48, 96, 144, 288)
_HOUR_NUMBER = re.compile(r"(?:h|he|hour|sp|p)\s?(\d{1,3})|(\d\d?)\s?(?:h|uhr)", re.IGNORECASE)
_HOUR_RANGE = re.compile(r"(\d\d?)h?\s*[-–]\s*\d\d?h?")


def spelt_as_clock(text: str) -> str:
    """With colons for "07.30.00" and for the hours "07 - 08", and a bare number for "HE07"."""
    if hours := _HOUR_RANGE.fullmatch(text):
        return f"{hours[1]}:00"
    if number := _HOUR_NUMBER.fullmatch(text):
        return number[1] or number[2]
    return re.sub(
        r"^(\d\d?)\.(\d\d)(?:\.(\d\d)|(?= ?[a-zA-Z]))", lambda m: ":".join(filter(None, m.groups())), text
    )


def with_time_of_day(days: Stamps, cells: pa.Array, minutes: np.ndarray | None = None) -> Stamps:
    """`days` are midnights. `minutes` are those past the hour, or number the parts of an hour from 1."""
    texts, codes = distinct(cells)
    texts = [spelt_as_clock(text) for text in texts]
    times = [split_time_of_day(text) or Stamp("", np.nan, "") for text in texts]
    seconds = np.array([time.seconds for time in times])
    if np.isfinite(seconds).any():
        seconds = seconds[codes]
        return replace(
            days, wall=days.wall + seconds, zones=row_zones(times, codes), closes_day=closes_day(seconds)
        )
    numbers = parse_numbers(pa.array(texts, pa.string())).values
    dated = np.bincount(codes[np.isfinite(days.wall)], minlength=len(texts)) > 0
    numbers[(numbers < 0) | (numbers > 240_000) | ~dated] = np.nan
    known, numbers = np.unique(numbers[np.isfinite(numbers)]), numbers[codes]
    if not len(known):
        return replace(days, wall=numbers)
    if period := _period_length(known):
        return _from_periods(days, numbers, period, known[0] == 0, minutes)
    past = 0 if minutes is None else minutes * 60
    return replace(days, wall=days.wall + _seconds(numbers, known) + past)


def _seconds(numbers: np.ndarray, known: np.ndarray) -> np.ndarray:
    fractions = np.round(known % 1, 6)
    if known[-1] <= 1 and fractions.any():
        return snapped(numbers * DAY)
    if np.median(known) > 2400:
        return _valid(numbers // 10_000, numbers // 100 % 100, numbers % 100)
    if np.median(known) > 25:
        return _valid(numbers // 100, numbers % 100)
    # 23.45 is a clock, where 23.75, or 23.5 beside 23.0, is decimal hours.
    is_clock = fractions.max() < 0.595 and np.allclose(fractions, fractions.round(2))
    if is_clock and not np.isin(fractions, (0, 0.25, 0.5)).all():
        return _valid(np.floor(numbers), np.round(numbers % 1 * 100))
    return np.where(numbers <= 25, snapped(numbers * 3600), np.nan)


def _valid(hours: np.ndarray, minutes: np.ndarray, seconds: np.ndarray | float = 0) -> np.ndarray:
    return np.where((hours <= 24) & (minutes < 60), hours * 3600 + minutes * 60 + seconds, np.nan)


def _period_length(known: np.ndarray) -> float | None:
    """Seconds in each, if the numbers count the equal periods of a day. A clock change alters the count."""
    if (known % 1).any() or known[0] > 1:
        return DAY / 24 if known[-1] == 24 and not (known % 1).any() else None
    count = known[-1] + (known[0] == 0)
    if count <= 25:
        # A lone day of 23 is the one on which the clocks go forward.
        return DAY / 24 if known[-1] >= 24 or (known[0] == 1 and len(known) == 23) else None
    fitting = [size for size in _PERIODS_IN_A_DAY if abs(count - size) <= size / 24]
    return DAY / fitting[0] if fitting and len(known) > 0.9 * count else None


def _from_periods(
    days: Stamps, numbers: np.ndarray, period: float, from_zero: bool, minutes: np.ndarray | None
) -> Stamps:
    if period == 3600:
        # Some markets number the repeated hour 25, and list it after the first pass.
        before = np.roll(numbers, 1)
        numbers = np.where(
            (numbers == 25) & (before < 4) & (np.roll(days.wall, 1) == days.wall), before, numbers
        )
    seconds = numbers * period
    if minutes is not None:
        parts = np.nanmax(minutes, initial=0)
        are_numbered = np.nanmin(minutes, initial=99) == 1 and parts in (2, 4, 6, 12)
        seconds += (minutes / parts - (not from_zero)) * period if are_numbered else minutes * 60
        return replace(
            days, wall=days.wall + seconds, ending=are_numbered or not from_zero, midnights=days.wall
        )
    return replace(days, wall=days.wall + seconds, ending=not from_zero, midnights=days.wall)
