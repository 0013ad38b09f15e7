"""Raw series to tidy ones: converted, sorted, without sentinels or repeated stamps."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np
import pandas as pd

from ...messages import listed
from ..meters.faults import error_codes
from ..meters.means import with_intervals
from ..meters.water import heat_meters
from ..series import Kind, Series, utc_index
from ..source import Source, quoted
from .change_of_value import which_log_changes
from .last_check import check_series
from .meaning import Meaning
from .raw_series import RawSeries, Table
from .scales import is_sentinel
from .units import UNIT_NAMES, to_celsius

_NO_TIMES = utc_index(np.empty(0))


def tidy_series(table: Table, meanings: list[Meaning], source: Source) -> tuple[Series, ...]:
    """Every series with a reading, and any empty temperature, since the user may be looking for it."""
    indexes: dict[int, pd.DatetimeIndex] = {}
    kept = [
        (raw, meaning)
        for raw, meaning in zip(table.series, meanings, strict=True)
        if (np.isfinite(raw.values).any() or (meaning.kind is Kind.AIR_TEMPERATURE and raw.unit))
        and (raw.unit != "on/off" or meaning.kind is Kind.RUNTIME)
    ]
    yearless = table.yearless and not source.options.year
    series = [_tidy(raw, meaning, yearless, indexes, source) for raw, meaning in kept]
    if not any(one.count for one in series):
        raise source.error(
            "it has times but no readings. Check the separator, or export the data again.", id="no_readings"
        )
    for one, (raw, _) in zip(series, kept, strict=True):
        check_series(one, raw, source)
    _report_faults(table, meanings, source)
    if source.options.change_of_value is not None:
        holds = [source.options.change_of_value] * len(series)
    else:
        holds = [True] * len(series) if table.logs_changes else which_log_changes(series)
    if held_names := [one.name for one, held in zip(series, holds, strict=True) if held and one.count]:
        source.inferred["Change of value"] = f"each reading holds until the next in {listed(held_names)}"
    series = [
        with_intervals(replace(one, change_of_value=held), raw, meaning.measure, table, source)
        for one, held, (raw, meaning) in zip(series, holds, kept, strict=True)
    ]
    flows = [
        one
        for one, (_, meaning) in zip(series, kept, strict=True)
        if meaning.measure and meaning.measure.is_water and one.intervals
    ]
    # A heat meter's own count of energy is better than one made from its rounded readings.
    if len(flows) > 1 or not any(_counts_heat(one) for one in series):
        names = {one.name for one in series}
        series += [meter for meter in heat_meters(flows, series, source) if meter.name not in names]
    _say_if_unusable(series, source)
    return tuple(replace(one, intervals=None) if one in flows else one for one in series)


def _counts_heat(series: Series) -> bool:
    return series.kind is Kind.POWER and series.fuel == "heat"


def _say_if_unusable(series: list[Series], source: Source) -> None:
    if source.holds == "log" and all(one.kind is Kind.OTHER and not one.notices for one in series):
        source.notice(
            "no_usable_series",
            "nothing in it is known as a temperature, a meter or a trend, so it is not used. What is the "
            "unit of {names}? Give it under {option}.",
            names=listed(one.name for one in series),
            option="units",
        )


def _tidy(
    raw: RawSeries, meaning: Meaning, yearless: bool, indexes: dict[int, pd.DatetimeIndex], source: Source
) -> Series:
    values = raw.values
    if meaning.scale:
        missing = is_sentinel(values)
        values = to_celsius(np.where(missing, np.nan, values) if missing.any() else values, meaning.scale)
    notices = []
    is_meter = meaning.measure and meaning.measure.is_known and not meaning.scale and not source.holds_rates
    if is_meter and (coded := error_codes(values)).any():
        message = "error codes such as {code:.10g} are left out of {name} ({count:,} in all)."
        slots: dict[str, Any] = {"code": values[coded][0], "name": quoted(raw.name), "count": coded.sum()}
        notices.append(source.remark("sentinel_values", message, **slots))
        values = np.where(coded, np.nan, values)
    valid = np.isfinite(values)
    # The columns of a wide table share their times, and so can share one index.
    if id(raw.utc) not in indexes:
        indexes[id(raw.utc)] = utc_index(raw.utc)
    index = indexes[id(raw.utc)]
    readings = pd.Series(values, index, name=raw.name, copy=False)
    readings = readings if valid.all() else readings[valid]
    count, mean = len(readings), float(readings.to_numpy().mean()) if meaning.scale and valid.any() else None
    readings, conflicts = merge_repeats(readings, meaning.kind)
    repeated = f"{quoted(raw.name)} has different readings at the same time ({conflicts:,} in all)."
    if conflicts and meaning.kind is not Kind.OTHER and source.holds == "log":
        notices.append(source.remark("conflicting_duplicates", repeated))
    first = last = None
    wall, utc = raw.wall[valid], raw.utc[valid]
    if count:
        first, last = _as_written(wall[utc.argmin()], yearless), _as_written(wall[utc.argmax()], yearless)
    return Series(
        name=raw.name,
        unit=UNIT_NAMES[meaning.scale] if meaning.scale else source.options.units.get(raw.name, raw.unit),
        kind=meaning.kind,
        values=readings,
        change_of_value=False,
        count=count,
        mean_c=mean,
        first=first,
        last=last,
        outages=index[down].sort_values() if (down := ~valid & ~raw.blank).any() else _NO_TIMES,
        conflicts=conflicts,
        context=raw.context,
        newest_first=bool(count and utc[0] > utc[-1]),
        notices=tuple(notices),
    )


def merge_repeats(readings: pd.Series, kind: Kind) -> tuple[pd.Series, int]:
    """Readings on a sorted, unique index, and how many stamps had readings that disagreed."""
    if not readings.index.is_monotonic_increasing:
        readings = readings.sort_index(kind="stable")
    if readings.index.is_unique:
        return readings, 0
    by_time = readings.groupby(level=0)
    conflicts = int((by_time.max() - by_time.min() > 1e-6).sum())
    # The mean of two setpoints was never in force.
    return by_time.last() if kind in (Kind.SETPOINT, Kind.RUNTIME) else by_time.mean(), conflicts


def _as_written(wall: float, yearless: bool) -> str:
    text = (datetime(1970, 1, 1) + timedelta(milliseconds=round(wall * 1e3))).isoformat()
    return f"-{text[4:]}" if yearless else text


def _report_faults(table: Table, meanings: list[Meaning], source: Source) -> None:
    used = [pair for pair in zip(table.series, meanings, strict=True) if pair[1].kind is not Kind.OTHER]
    if unreadable := [(raw.name, *raw.unreadable) for raw, _ in used if raw.unreadable]:
        name, _, line, text = unreadable[0]
        total = sum(count for _, count, _, _ in unreadable)
        message = (
            f"{quoted(text)} in {quoted(name)} is not a number. Such cells are left out ({total:,} in all)."
        )
        source.notice("unreadable_values", message, line)
    if names := [raw.name for raw, meaning in used if meaning.scale and is_sentinel(raw.values).any()]:
        source.notice(
            "sentinel_values", f"codes for a missing value, such as -999, are left out of {listed(names)}."
        )
