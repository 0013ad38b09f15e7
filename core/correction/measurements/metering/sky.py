"""A typical year's sun and wind, which serve only where the logs show that this weather occurred."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ....messages import Notice
from ....readers import Log
from ....readers.series import epoch_seconds
from ..catalogue import intervals_of
from ..matching import Match
from ..targets import Target

_SAME_WEATHER_K = 1.0


def typical_sky(
    index: pd.DatetimeIndex, matches: Mapping[Target, Match], outdoor_c: pd.Series | None
) -> tuple[dict[Target, np.ndarray], list[Notice]]:
    """Means over each step, from files whose dates belong to no year."""
    columns, notices = {}, []
    for target, match in matches.items():
        log = match.entries[0].log
        if outdoor_c is not None and _occurred(log, outdoor_c):
            intervals = intervals_of(match.entries)
            middles = _in_year_of(log, index - (index[1] - index[0]) / 2)
            columns[target] = np.interp(
                middles, (intervals.starts + intervals.ends) / 2, intervals.values, np.nan, np.nan
            )
        else:
            message = (
                "{file} is a typical year, not the weather that was logged, so its sun and wind are not used."
            )
            notices.append(Notice("series_not_used", message, file=log.name))
    return columns, notices


def _occurred(log: Log, outdoor_c: pd.Series) -> bool:
    logged = outdoor_c.dropna()
    seconds = _in_year_of(log, logged.index)
    return any(
        np.std(logged - np.interp(seconds, epoch_seconds(one.values.index), one.values)) < _SAME_WEATHER_K
        for one in log.temperatures
    )


def _in_year_of(log: Log, times: pd.DatetimeIndex) -> np.ndarray:
    """The same dates and times in the year that stands in for the file's, in epoch seconds."""
    own = next(series.values.index for series in log.series if series.count)
    seconds = epoch_seconds(times)
    for year in times.year.unique():
        rows = times.year == year
        seconds[rows] = epoch_seconds(times[rows] + pd.DateOffset(years=own[len(own) // 2].year - year))
    return seconds
