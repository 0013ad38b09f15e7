"""Evenly spaced instants in UTC, and the same instants on the building's clock."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from zoneinfo import ZoneInfo

import pandas as pd

from ..messages import InputError, Wording
from ..project.operation import Period


@dataclass(frozen=True)
class Timeline:
    times: pd.DatetimeIndex
    """The boundaries of the steps, in UTC: one more than there are steps."""
    timezone: str

    @property
    def steps(self) -> int:
        return len(self.times) - 1

    @cached_property
    def step_hours(self) -> float:
        return (self.times[1] - self.times[0]) / pd.Timedelta(hours=1)

    @cached_property
    def clock(self) -> pd.DatetimeIndex:
        """The boundaries as a wall clock shows them."""
        return self.on_clock(self.times)

    def on_clock(self, times: pd.DatetimeIndex) -> pd.DatetimeIndex:
        return times.tz_convert(self.timezone).tz_localize(None)

    def label(self, boundary: int) -> str:
        return f"{self.clock[boundary]:%Y-%m-%d %H:%M}"


def standard_offset_hours(timezone: str) -> float:
    offsets = [ZoneInfo(timezone).utcoffset(datetime(2023, month, 15)) for month in (1, 7)]
    return min(offset.total_seconds() for offset in offsets if offset is not None) / 3600


def timeline_of(period: Period, timezone: str) -> Timeline:
    start = pd.Timestamp(period.start)
    if start.tzinfo is None:
        start = start.tz_localize(timezone, ambiguous=True, nonexistent="NaT")
    if pd.isna(start):
        sentence = "{clocks} of {timezone} skip {start:%Y-%m-%d %H:%M}. Start an hour later."
        clocks = Wording("period.start: the clocks", "The clocks")
        raise InputError(sentence, id="start_skipped", clocks=clocks, timezone=timezone, start=period.start)
    step = pd.Timedelta(minutes=period.step_minutes)
    return Timeline(pd.date_range(start.tz_convert("UTC"), periods=period.steps + 1, freq=step), timezone)
