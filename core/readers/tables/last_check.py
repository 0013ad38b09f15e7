"""One look at each finished series, for what a wrong guess on the way would have left behind."""

import numpy as np

from ..series import Kind, Series, epoch_seconds, utc_index
from ..source import Source, quoted
from .raw_series import RawSeries

_MOST_CONFLICTS_SHARE = 0.3
# A setpoint may be a boiler's.
_POSSIBLE_MEAN_C = {Kind.AIR_TEMPERATURE: (-60.0, 70.0), Kind.SETPOINT: (-60.0, 130.0)}
_EXAMINED = 3000
_ONE_EACH = "Give each sensor a column of its own, or add a column that names it."


def check_series(series: Series, raw: RawSeries, source: Source) -> None:
    if series.kind is not Kind.OTHER:
        _check_times(series, raw, source)
    if series.kind is Kind.AIR_TEMPERATURE and len(series.values) >= 24:
        _check_one_sensor(series, raw, source)
    if series.kind in _POSSIBLE_MEAN_C and series.mean_c is not None:
        _check_level(series, raw, source)


def _check_times(series: Series, raw: RawSeries, source: Source) -> None:
    times = len(series.values)
    if series.conflicts <= _MOST_CONFLICTS_SHARE * times or (
        series.conflicts <= 3 and series.count < 4 * times + 4
    ):
        return
    valid = np.isfinite(raw.values)
    first = utc_index(raw.wall[valid][utc_index(raw.utc[valid]).duplicated()][:1])[0].tz_localize(None)
    where = f"{series.conflicts:,} times, first at" if times > 1 else "since every row has the same time,"
    raise source.error(
        f"{quoted(series.name)} has different readings at the same time, {where} {first.isoformat()}. Either "
        "the times lack their hour or AM/PM, or several sensors share a column. Export full times, and name "
        "each sensor."
    )


def _check_one_sensor(series: Series, raw: RawSeries, source: Source) -> None:
    """Air warms and cools smoothly. Readings that take turns between levels come from several sensors."""
    values, seconds = series.values.to_numpy()[:_EXAMINED], epoch_seconds(series.values.index[:_EXAMINED])
    changes = np.diff(values)
    jump, steps = np.abs(changes).mean(), np.diff(seconds)
    sudden = np.mean((np.abs(changes) > 1) & (steps <= 60) & (steps < np.median(steps) / 10)) > 0.05
    if not sudden and (jump < 0.2 or np.mean(changes[1:] * changes[:-1] < 0) < 0.3):
        return
    takes_turns = min(np.abs(values[turn:] - values[:-turn]).mean() for turn in range(2, 13)) < jump / 2.5
    in_bursts = np.quantile(steps, 0.3) < np.mean(steps) / 2
    cause = f"{quoted(series.name)} jumps back and forth, as if several sensors shared it."
    if sudden or (takes_turns and in_bursts) or _is_smoother_as_written(raw):
        raise source.error(f"{cause} {_ONE_EACH}", id="sensors_interleaved")
    erratic = np.quantile(np.abs(changes), 0.75) > 1.5 and np.median(steps) <= 1800
    if takes_turns or (erratic and np.std(changes) > np.std(values)):
        source.notice("sensors_interleaved", f"{cause} If they do, its readings mean nothing. {_ONE_EACH}")


def _is_smoother_as_written(raw: RawSeries) -> bool:
    """As when one sensor's rows follow another's, over the same days."""
    valid = np.isfinite(raw.values)
    values, utc = raw.values[valid], raw.utc[valid]
    in_time = values[np.argsort(utc, kind="stable")]
    is_sorted_by_value = np.mean(np.sign(np.diff(utc)) == np.sign(np.median(np.diff(utc)))) < 0.8
    return not is_sorted_by_value and bool(
        np.abs(np.diff(values)).mean() < np.abs(np.diff(in_time)).mean() / 3
    )


def _check_level(series: Series, raw: RawSeries, source: Source) -> None:
    low, high = _POSSIBLE_MEAN_C[series.kind]
    if not low <= np.median(series.values.to_numpy()[:: series.count // _EXAMINED + 1]) <= high:
        source.notice(
            "impossible_temperature",
            "{name} reads about {level:.4g}, which no air does in {unit}. If it is in another unit, such as "
            "tenths of a degree, give that under {option}.",
            name=quoted(series.name),
            level=np.nanmedian(raw.values),
            unit=series.unit.replace("deg", "°"),
            option="units",
        )
