"""What reading a file gives: named series on UTC, and an account of how they were read."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..messages import Notice
from .intervals import Intervals

MAX_GAP = pd.Timedelta(hours=6)
"""The longest gap that is filled, as in CalTRACK's hourly methods."""


class Kind(StrEnum):
    """What a series measures."""

    AIR_TEMPERATURE = "air temperature"
    SETPOINT = "setpoint"
    OTHER_TEMPERATURE = "other temperature"
    IRRADIANCE = "irradiance"
    POWER = "power"
    RUNTIME = "runtime"
    AIRFLOW = "airflow"
    HUMIDITY = "humidity"
    WIND = "wind speed"
    PRICE = "price"
    EMISSIONS = "emissions"
    OTHER = "other"

    @property
    def is_temperature(self) -> bool:
        return self in (Kind.AIR_TEMPERATURE, Kind.SETPOINT, Kind.OTHER_TEMPERATURE)


MEAN_UNITS = {
    Kind.POWER: "kW",
    Kind.RUNTIME: "",
    Kind.AIRFLOW: "kg/s",
    Kind.HUMIDITY: "",
    Kind.IRRADIANCE: "W/m2",
    Kind.WIND: "m/s",
}
"""The unit of `Series.intervals`, for each kind that is no temperature."""


@dataclass(frozen=True, eq=False)
class Series:
    """One logged quantity."""

    name: str
    unit: str
    """The file's unit: "degC", "degF" or "K" for a temperature, otherwise as written, or empty."""
    kind: Kind
    values: pd.Series
    """Valid readings on a sorted, unique UTC index. Temperatures are in °C, and the rest as written."""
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
    intervals: Intervals | None = None
    """Means over known intervals: power in kW, airflow in kg/s, irradiance in W/m², wind in m/s, runtime
    and relative humidity from 0 to 1, and temperatures other than of rooms and setpoints in °C."""
    fuel: str | None = None
    """Where the file says: "electricity", "gas", "oil", "propane", or "heat" as delivered."""
    notices: tuple[Notice, ...] = ()
    """What was assumed of this series alone. It matters only where the series is used."""

    def to_dict(self) -> dict[str, Any]:
        """As `crosszone inspect` gives it, with `first` and `last` in the order of the file."""
        keys = ("name", "unit", "count", "mean_c", "first", "last", "newest_first", "change_of_value")
        ends = {"first": self.last, "last": self.first} if self.newest_first else {}
        described = {key: getattr(self, key) for key in keys} | ends | {"kind": self.kind.value}
        if self.kind in MEAN_UNITS and self.intervals is not None and len(self.intervals.values):
            mean = np.average(self.intervals.values, weights=self.intervals.ends - self.intervals.starts)
            described |= {"mean": float(mean), "mean_unit": MEAN_UNITS[self.kind], "fuel": self.fuel}
            described["interval_minutes"] = self.intervals.step / 60
        return described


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
    utc_offset_hours: float | None = None
    """The standard offset that the file itself states. Zero, for UTC, says nothing of the site."""
    timezone: str | None = None
    """An IANA name for the clock that the file states, where one fits."""
    elevation_m: float | None = None

    @property
    def all_notices(self) -> tuple[Notice, ...]:
        """The file's, then those of each series."""
        return tuple(
            dict.fromkeys([*self.notices, *(notice for one in self.series for notice in one.notices)])
        )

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
            "warnings": [{"id": notice.id, "message": notice.message} for notice in self.all_notices],
        }


def epoch_seconds(times: pd.DatetimeIndex) -> np.ndarray:
    """Seconds since 1970 in UTC, whatever the resolution of the index."""
    return (times if times.unit == "us" else times.as_unit("us")).asi8 / 1e6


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
