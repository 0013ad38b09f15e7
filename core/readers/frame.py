"""A pandas table as a log. Its times and numbers are taken as they are; only its names are interpreted."""

import hashlib
from dataclasses import replace

import numpy as np
import pandas as pd
from pandas.api.types import is_bool_dtype, is_datetime64_any_dtype, is_numeric_dtype

from ..project.read_options import ReadOptions
from .limits import check_shape
from .log import as_log, read_source
from .series import Log, epoch_seconds
from .source import Source
from .tables.raw_series import RawSeries, Table
from .tables.units import unit_in_heading
from .tables.vocabulary import INTERVAL_END, INTERVAL_START, words
from .time.to_utc import Clock
from .time.wall_clock import Stamps
from .time.zones import zone_of_offsets


def read_frame(
    frame: pd.DataFrame, name: str, options: ReadOptions | None = None, default_timezone: str = "UTC"
) -> Log:
    """Read a table with a time index, or one column of times, and a column of numbers for each series.

    Times without a zone are on `default_timezone`. Units come from the columns' names, as in a file. A table
    that holds text, such as a long one or one whose times are not parsed, is read as its CSV would be.
    """
    source = Source(name, options or ReadOptions(), default_timezone)
    if frame.empty:
        raise source.error("it has no readings. Give it a column for each series.", id="no_readings")
    check_shape(source, len(frame), len(frame.columns), frame.size)
    time_columns = [label for label, dtype in frame.dtypes.items() if is_datetime64_any_dtype(dtype)]
    if isinstance(frame.index, pd.PeriodIndex):
        frame = frame.to_timestamp().rename_axis("interval start")
    elif len(time_columns) == 1 and not isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.set_index(time_columns[0])
    if not isinstance(frame.index, pd.DatetimeIndex) or not all(map(is_numeric_dtype, frame.dtypes)):
        return read_source(frame.to_csv(index=not isinstance(frame.index, pd.RangeIndex)).encode(), source)

    frame = frame[frame.index.notna()]
    if frame.empty:
        raise source.error("none of its rows has a time. Check how its index was parsed.", id="no_readings")
    wall, utc = _times(pd.DatetimeIndex(frame.index), source)
    series = [_raw(label, column, wall, utc) for label, column in frame.items()]
    heading = words(str(frame.index.name or ""))
    side = "end" if INTERVAL_END.search(heading) else "start" if INTERVAL_START.search(heading) else None
    digest = hashlib.sha256(utc.tobytes())
    for one in series:
        digest.update(one.name.encode() + one.values.tobytes())
    log = as_log(Table(series, ending=side == "end", stamps=side), source)
    return replace(log, sha256=digest.hexdigest())


def _times(index: pd.DatetimeIndex, source: Source) -> tuple[np.ndarray, np.ndarray]:
    """Seconds since 1970, on the table's clock and in UTC."""
    wall = epoch_seconds(index.tz_localize(None))
    if index.tz is None:
        source.inferred["Clock"] = f"{source.local_zone}, since the table's times have no zone"
        return wall, Clock(source.local_zone).to_utc(Stamps(wall), np.arange(len(wall)))
    utc = epoch_seconds(index)
    source.inferred["Clock"] = f"{index.tz}, the zone of the table's times"
    source.stated_zone = zone_of_offsets(wall, wall - utc, source.local_zone)
    return wall, utc


def _raw(label: object, column: pd.Series, wall: np.ndarray, utc: np.ndarray) -> RawSeries:
    name = " ".join(map(str, label if isinstance(label, tuple) else [label])).strip()
    values = column.to_numpy(dtype=float, na_value=np.nan)
    unit = "on/off" if is_bool_dtype(column) else unit_in_heading(name)
    blank = ~np.isfinite(values)
    return RawSeries(name, "", unit, wall, utc, np.where(blank, np.nan, values), blank)
