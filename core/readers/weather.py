"""Outdoor temperature and sun from a weather file, at any instants that it covers."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..messages import InputError, Notice
from ..project.read_options import ReadOptions, series_unit
from .log import choose_column, read_source
from .series import (
    MAX_GAP,
    Kind,
    Log,
    Series,
    epoch_seconds,
    longest_bridge,
    span_text,
    usual_step,
    utc_index,
)
from .source import Source, quoted
from .tables.vocabulary import DEW_POINT, OUTDOOR, TEMPERATURE, sky_component, words

_OUTDOOR_RANGE_C = (-90.0, 60.0)
_IRRADIANCE_RANGE = (-50.0, 1600.0)


@dataclass(frozen=True, eq=False)
class WeatherFile:
    """Weather readings, each at the instant that it stands for."""

    name: str
    readings: Mapping[str, pd.Series]
    """`outdoor_c`, and those of `ghi`, `dni` and `dhi` (W/m²) that the file has, on UTC."""
    latitude: float | None
    longitude: float | None
    typical_year: bool
    """Whether the file stands for any year."""
    notices: tuple[Notice, ...]
    utc_offset_hours: float | None = None
    """The standard offset that the file states. Zero, for UTC, says nothing of the site."""
    timezone: str | None = None
    elevation_m: float | None = None
    dew_point_c: pd.Series | None = None

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        """The first and last temperature, in UTC. A typical year is shown in a stand-in year."""
        index = self.readings["outdoor_c"].index
        return index[0], index[-1]

    def sample(self, times: pd.DatetimeIndex) -> pd.DataFrame:
        """The weather at `times`, linear between readings. Raises `InputError` where the file has none."""
        wanted = epoch_seconds(times)
        return pd.DataFrame(
            {column: self._sample(column, readings, wanted) for column, readings in self.readings.items()},
            index=times,
        )

    def sample_dew_point(self, times: pd.DatetimeIndex) -> np.ndarray | None:
        """In °C. None where the file has none for some of `times`, since a simulation can do without."""
        if self.dew_point_c is None:
            return None
        try:
            return self._sample("dew point", self.dew_point_c, epoch_seconds(times))
        except InputError:
            return None

    def _sample(self, column: str, readings: pd.Series, wanted: np.ndarray) -> np.ndarray:
        if not len(wanted):
            return wanted
        seconds, values = epoch_seconds(readings.index), readings.to_numpy()
        reach = min(usual_step(seconds), MAX_GAP.total_seconds())
        covered = span_text(seconds[0], seconds[-1]) + (" (in any year)" if self.typical_year else "")
        period = span_text(wanted.min(), wanted.max())
        if self.typical_year:
            seconds, values = _repeated_over(readings, wanted, self.longitude)
        what = "weather" if column == "outdoor_c" else f"irradiance ({column})"
        if wanted.min() < seconds[0] - reach or wanted.max() > seconds[-1] + reach:
            raise InputError(
                f"{self.name}: its {what} covers {covered}, but the period is {period}. "
                "Move the period, or use a file that covers it."
            )
        after = np.clip(np.searchsorted(seconds, wanted), 1, max(len(seconds) - 1, 1)) % len(seconds)
        start, end = seconds[after - 1], seconds[after]
        in_gap = (end - start > longest_bridge(reach)) & (wanted > start) & (wanted < end)
        if in_gap.any():
            raise InputError(
                f"{self.name}: its {what} covers {covered} but has a gap from "
                f"{span_text(start[in_gap][0], end[in_gap][0])}, inside the period {period}. "
                "Gaps over 6 hours are not filled. Move the period, or use a complete file."
            )
        return np.interp(wanted, seconds, values)


def _repeated_over(
    readings: pd.Series, wanted: np.ndarray, longitude: float | None
) -> tuple[np.ndarray, np.ndarray]:
    """A typical year laid over the years of the wanted instants. A missing 29 February repeats the 28th."""
    # Days are cut near the site's midnight, so that a repeated day joins its neighbours in the dark.
    shift = round((longitude or 0) / 15) * 3600 - 1
    local = utc_index(epoch_seconds(readings.index) + shift)
    own_year = local[len(local) // 2].year
    time_of_day = epoch_seconds(local) % 86_400
    months, days, values = local.month.to_numpy(), local.day.to_numpy(), readings.to_numpy()
    years = local.year.to_numpy() - own_year
    if not ((months == 2) & (days == 29)).any():
        copied = np.flatnonzero((months == 2) & (days == 28))
        rows = np.concatenate([np.arange(len(days)), copied])
        days = np.concatenate([days, days[copied] + 1])
        years, months, time_of_day, values = years[rows], months[rows], time_of_day[rows], values[rows]
    first, last = utc_index(np.array([wanted.min(), wanted.max()])).year
    all_seconds, all_values = [], []
    for year in range(first - 1, last + 2):
        month_starts = ((year + years - 1970) * 12 + months - 1).astype("datetime64[M]")
        dates = month_starts.astype("datetime64[D]") + (days - 1)
        exists = dates.astype("datetime64[M]") == month_starts
        all_seconds.append((dates.astype(np.int64) * 86_400 + time_of_day - shift)[exists])
        all_values.append(values[exists])
    seconds, kept = np.unique(np.concatenate(all_seconds), return_index=True)
    return seconds, np.concatenate(all_values)[kept]


def read_weather(
    data: bytes, name: str, options: ReadOptions | None = None, default_timezone: str = "UTC"
) -> WeatherFile:
    """Read an EPW file, or any table that `read_log` reads and that has an outdoor temperature."""
    source = Source(name, options or ReadOptions(), default_timezone, "weather")
    log = read_source(data, source)
    source.notices = list(log.notices)
    temperature = _outdoor_temperature(log, source)
    readings = {"outdoor_c": _within(temperature, _OUTDOOR_RANGE_C, source)}
    if len(readings["outdoor_c"]) < 2:
        raise source.error(f"{quoted(temperature.name)} has too few plausible temperatures. Check its unit.")
    step = usual_step(epoch_seconds(temperature.values.index))
    for column, series in _sun(log, source).items():
        if len(sun := _at_its_instants(series, step, log, source)) > 1:
            readings[column] = sun
    if log.typical_year:
        source.notice("typical_year", "it is a typical year, not the weather that occurred in the period.")
    site = (log.utc_offset_hours, log.timezone, log.elevation_m, _dew_point(log))
    return WeatherFile(
        name, readings, log.latitude, log.longitude, log.typical_year, tuple(source.notices), *site
    )


def _outdoor_temperature(log: Log, source: Source) -> Series:
    candidates = [one.name for one in log.temperatures]
    if not candidates and source.options.column is None:
        message = 'it holds no air temperature. Head its column like "temperature (°C)", or set {option}.'
        raise source.error(message, option="column")
    for preferred in (
        OUTDOOR,
        TEMPERATURE,
        re.compile(r"dry ?bulb|\b2 m\b"),
        re.compile(r"^(?!.*\b(min|max|hi|low?)\w*\b)"),
    ):
        candidates = [name for name in candidates if preferred.search(words(name))] or candidates
    series = log[choose_column(log, candidates, "outdoor temperature", source)]
    if not series.kind.is_temperature:
        message = "{name} is not known to be a temperature. Give its unit under {option}."
        raise source.error(message, name=quoted(series.name), option="units")
    if series.conflicts:
        message = f"different temperatures at the same time were averaged ({series.conflicts:,} in all)."
        source.notice("conflicting_duplicates", message)
    return series


def _at_its_instants(sun: Series, step: float, log: Log, source: Source) -> pd.Series:
    """In W/m². A mean over an interval stands at that interval's middle."""
    unit = series_unit(sun.unit) or "W/m2"
    if sun.intervals is not None and unit != "W/m2" and (unit, step) != ("Wh/m2", 3600):
        source.notices += [notice for notice in sun.notices if notice not in source.notices]
        return pd.Series(sun.intervals.values, utc_index((sun.intervals.starts + sun.intervals.ends) / 2))
    readings = _within(sun, _IRRADIANCE_RANGE, source).clip(lower=0)
    ending = log.is_epw or (log.typical_year and log.stamps_end_intervals)
    side = "end" if log.is_epw else source.options.stamps or ("end" if ending else None)
    readings.index += pd.Timedelta(seconds={"start": step / 2, "end": -step / 2, None: 0}[side])
    return readings


def _dew_point(log: Log) -> pd.Series | None:
    named = [
        one for one in log.series if one.kind is Kind.OTHER_TEMPERATURE and DEW_POINT.search(words(one.name))
    ]
    readings = [one.values[one.values.between(*_OUTDOOR_RANGE_C)] for one in named]
    return max((values for values in readings if len(values) > 1), key=len, default=None)


def _sun(log: Log, source: Source) -> dict[str, Series]:
    found: dict[str, Series] = {}
    for series in log.series:
        column = sky_component(series.name) if series.kind is Kind.IRRADIANCE else None
        if column and series.intervals is None:
            source.notice("irradiance_unit", f"{quoted(series.name)} is in no known unit, so it is not used.")
        elif column:
            found.setdefault(column, series)
    return {column: found[column] for column in ("ghi", "dni", "dhi") if column in found}


def _within(series: Series, limits: tuple[float, float], source: Source) -> pd.Series:
    possible = series.values.between(*limits)
    if not possible.all():
        message = f"impossible readings are left out of {quoted(series.name)} ({(~possible).sum():,} in all)."
        source.notice("impossible_readings", message)
    return series.values[possible]
