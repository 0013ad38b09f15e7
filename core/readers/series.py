"""What reading a file gives: named series on UTC, and an account of how they were read."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..messages import Notice

MAX_GAP = pd.Timedelta(hours=6)
"""The longest gap that is filled, as in CalTRACK's hourly methods."""


class Kind(StrEnum):
    """What a series measures."""

    AIR_TEMPERATURE = "air temperature"
    SETPOINT = "setpoint"
    OTHER_TEMPERATURE = "other temperature"
    IRRADIANCE = "irradiance"
    PRICE = "price"
    EMISSIONS = "emissions"
    OTHER = "other"

    @property
    def is_temperature(self) -> bool:
        return self in (Kind.AIR_TEMPERATURE, Kind.SETPOINT, Kind.OTHER_TEMPERATURE)


@dataclass(frozen=True, eq=False)
class Series:
    """One logged quantity."""

    name: str
    unit: str
    """The file's unit: "degC", "degF" or "K" for a temperature, otherwise as written, or empty."""
    kind: Kind
    values: pd.Series
    """Valid readings on a sorted, unique UTC index. Temperatures are in °C."""
    change_of_value: bool
    """Whether a reading holds until the next row."""
    count: int
    """Valid readings in the file, repeated stamps included."""
    mean_c: float | None
    first: str | None
    """Earliest valid reading, in ISO 8601 on the file's own clock; `--MM-DD` where there is no year."""
    last: str | None
    outages: pd.DatetimeIndex
    """Rows that say the value is unknown. Each ends the hold of a change-of-value reading."""
    conflicts: int = 0
    """Stamps that carried several different readings."""
    context: str = ""
    """Other words that the file attaches to the series, such as a group heading or a device name."""
    newest_first: bool = False

    def to_dict(self) -> dict[str, Any]:
        """As `crosszone inspect` gives it, with `first` and `last` in the order of the file."""
        keys = ("name", "unit", "count", "mean_c", "first", "last", "newest_first", "change_of_value")
        ends = {"first": self.last, "last": self.first} if self.newest_first else {}
        return {key: getattr(self, key) for key in keys} | ends | {"kind": self.kind.value}


@dataclass(frozen=True, eq=False)
class Log:
    """Everything read from one file."""

    name: str
    sha256: str
    series: tuple[Series, ...]
    inferred: Mapping[str, str]
    """How the file was read, in plain words, by topic."""
    notices: tuple[Notice, ...]
    title: str = ""
    """The name that the lines above the table give to the device or point."""
    latitude: float | None = None
    longitude: float | None = None
    typical_year: bool = False
    """Whether the dates belong to no particular year."""
    stamps_end_intervals: bool = False
    is_epw: bool = False

    @cached_property
    def temperatures(self) -> tuple[Series, ...]:
        """The air temperatures that have readings."""
        return tuple(one for one in self.series if one.kind is Kind.AIR_TEMPERATURE and one.count)

    def __getitem__(self, name: str) -> Series:
        return {one.name: one for one in self.series}[name]

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `crosszone inspect`."""
        return {
            "file": self.name,
            "sha256": self.sha256,
            "series": [one.to_dict() for one in self.series],
            "inferred": dict(self.inferred),
            "warnings": [{"id": notice.id, "message": notice.message} for notice in self.notices],
        }


def epoch_seconds(times: pd.DatetimeIndex) -> np.ndarray:
    """Seconds since 1970 in UTC, whatever the resolution of the index."""
    return times.as_unit("us").asi8 / 1e6


def utc_index(seconds: np.ndarray) -> pd.DatetimeIndex:
    """The inverse of `epoch_seconds`, to the millisecond."""
    microseconds = np.round(np.asarray(seconds, dtype=float) * 1e3).astype(np.int64) * 1000
    return pd.DatetimeIndex(microseconds.view("datetime64[us]"), tz="UTC")


def usual_step(seconds: np.ndarray) -> float:
    """The median time between sorted readings, in seconds; zero for a single reading."""
    return float(np.median(np.diff(seconds))) if len(seconds) > 1 else 0.0


def longest_bridge(step: float) -> float:
    """The longest time between two readings that is filled: six hours missing, plus one ordinary step."""
    return MAX_GAP.total_seconds() + min(step, 3600.0)


def span_text(start: float, end: float) -> str:
    """Two instants in epoch seconds, for a message."""
    first, last = utc_index(np.array([start, end]))
    return f"{first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M} UTC"
