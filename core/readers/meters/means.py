"""Gives each meter, trend and price its `intervals`."""

from dataclasses import replace

import numpy as np

from ...messages import Notice
from ..intervals import Intervals
from ..series import MAX_GAP, Kind, Series, epoch_seconds, usual_step, utc_index
from ..source import Source, quoted
from ..tables.raw_series import RawSeries, Table
from ..tables.vocabulary import REGISTER, words
from ..time.wall_clock import DAY
from .faults import size_doubts
from .measures import Measure
from .registers import counts_down, counts_up, increments, rising
from .spans import is_regular, judge_market_stamps, judge_stamps, spans, stated_ends

_LONGEST_S = MAX_GAP.total_seconds()
_POSSIBLE = {
    Kind.RUNTIME: (0, 1.05),
    Kind.HUMIDITY: (0, 1.05),
    Kind.IRRADIANCE: (-50, 1600),
    Kind.WIND: (0, 75),
}


def with_intervals(
    series: Series, raw: RawSeries, measure: Measure | None, table: Table, source: Source
) -> Series:
    is_rate = source.holds_rates
    if measure is None or not (is_rate or measure.is_known):
        return replace(series, notices=series.notices + measure.notices) if measure else series
    readings = series.values
    if readings.empty:
        return series
    stamps, values = epoch_seconds(readings.index), readings.to_numpy()
    notices = [*series.notices, *measure.notices]
    if source.commas_in_doubt and measure.kind is Kind.POWER:
        message = 'its commas were read as decimal marks. If they group thousands, set {option} to ".".'
        notices.append(source.remark("decimal_assumed", message, option="decimal"))
    if measure.is_amount and (way := _register_way(raw, stamps, values, measure, source)):
        intervals = _from_register(series, raw, stamps, rising(values, way), notices, source)
        intervals = replace(intervals, values=way * intervals.values)
    else:
        intervals = _from_rows(series, raw, stamps, values, measure, table, notices, source)
    hours = (intervals.ends - intervals.starts) / 3600 if measure.is_amount else 1.0
    if measure.is_amount or measure.factor != 1:
        intervals = replace(intervals, values=intervals.values * measure.factor / hours)
    if measure.kind in _POSSIBLE:
        intervals = _possible(intervals, series.name, measure.kind, notices, source)
    if measure.kind is Kind.POWER and not is_rate:
        notices += size_doubts(intervals, series.name, source)
    return replace(series, intervals=intervals, fuel=measure.fuel, notices=tuple(notices))


def _rows_at(raw: RawSeries, stamps: np.ndarray) -> np.ndarray:
    """The file's row for each of a tidy series' stamps."""
    order = np.argsort(raw.utc, kind="stable")
    return order[np.minimum(np.searchsorted(raw.utc[order], stamps - 1e-3), len(order) - 1)]


def _local(stamps: np.ndarray, source: Source) -> np.ndarray:
    return epoch_seconds(utc_index(stamps).tz_convert(source.local_zone).tz_localize(None))


def _after_midnight(raw: RawSeries, stamps: np.ndarray, source: Source) -> np.ndarray:
    """Readings that are the first of a day, at or after 00:00, on the file's clock or the project's."""
    clocks = (raw.wall[_rows_at(raw, stamps)], _local(stamps, source))
    return np.any(
        [np.diff((wall - tick) // DAY, prepend=np.inf) > 0 for wall in clocks for tick in (0, 1)], axis=0
    )


def _register_way(
    raw: RawSeries, stamps: np.ndarray, values: np.ndarray, measure: Measure, source: Source
) -> int:
    """1 for a running total, -1 for one that counts down, and 0 for amounts in each interval."""
    if len(values) < 2:
        return 0
    stated = raw.cumulative if source.options.cumulative is None else source.options.cumulative
    if stated is not None and measure.kind is Kind.POWER:
        return 0 if not stated else -1 if np.sign(np.diff(values)).sum() < 0 else 1
    # Runtime and sun climb and fall to zero by nature, so only a count past any interval's worth tells.
    most = {Kind.RUNTIME: 1.05, Kind.IRRADIANCE: 1600}.get(measure.kind)
    if most and np.quantile(values, 0.9) * measure.factor <= most * usual_step(stamps) / 3600:
        return 0
    midnights, says_so = _after_midnight(raw, stamps, source), REGISTER.search(words(raw.name)) is not None
    if counts_down(values, midnights):
        return -1
    return int(counts_up(rising(values, 1), midnights, says_so))


def _from_register(
    series: Series,
    raw: RawSeries,
    stamps: np.ndarray,
    values: np.ndarray,
    notices: list[Notice],
    source: Source,
) -> Intervals:
    if raw.end_wall is not None:
        # A total that is given for an interval stands at its end.
        rows = _rows_at(raw, stamps)
        stamps = stated_ends(stamps, raw.wall[rows], raw.end_wall[rows], stamps)
    stamps, used, breaks = increments(stamps, values, _after_midnight(raw, stamps, source))
    source.add_inference("Running totals", series.name)
    if len(lost := breaks[np.isnan(used[breaks])]):
        message = (
            "the running total {name} restarts or jumps, first at {time:%Y-%m-%d %H:%M} UTC. The use in such "
            "intervals is unknown and left out ({count:,} in all)."
        )
        time = utc_index(stamps[lost[:1] + 1])[0]
        notices.append(
            source.remark("register_reset", message, name=quoted(series.name), time=time, count=len(lost))
        )
    # The total over a long gap is known, but not when it was used.
    short = np.diff(stamps) <= max(_LONGEST_S, 1.5 * usual_step(stamps))
    return Intervals(stamps[:-1], stamps[1:], used).where(np.isfinite(used) & (short | (used == 0)))


def _from_rows(
    series: Series,
    raw: RawSeries,
    stamps: np.ndarray,
    values: np.ndarray,
    measure: Measure,
    table: Table,
    notices: list[Notice],
    source: Source,
) -> Intervals:
    if raw.end_wall is not None and source.options.stamps != "end":
        rows = _rows_at(raw, stamps)
        ends = stated_ends(stamps, raw.wall[rows], raw.end_wall[rows], spans(stamps, False)[1])
        source.inferred["Intervals"] = "from the start to the end that each row gives"
        return Intervals(stamps, ends, values)
    regular, told = is_regular(stamps), source.options.change_of_value
    switches = measure.is_state and bool(np.diff(values).all())
    is_rate = source.holds_rates
    changes_only = table.logs_changes or switches or (series.change_of_value if is_rate else not regular)
    ending = (source.options.stamps or table.stamps) == "end"
    if not measure.is_amount and not ending and (changes_only if told is None else told):
        return _held(series, stamps, values, table, series.change_of_value or measure.is_state)
    side = source.options.stamps or table.stamps
    # Half a step is nothing to a humidity, the wind or a duct's temperature, and any logger has those.
    matters = measure.kind not in (Kind.HUMIDITY, Kind.WIND, Kind.OTHER_TEMPERATURE)
    if not side and (side := _assumed_side(raw, stamps, measure, source)) and matters:
        message = "each time was taken as the {side} of its interval. If it is the {other}, set {option}."
        other = "start" if side == "end" else "end"
        notices.append(source.remark("stamps_assumed", message, side=side, other=other, option="stamps"))
    reason = "as set" if source.options.stamps else "as the file says" if table.stamps else "assumed"
    if matters:
        source.inferred["Intervals"] = f"each time is the {side or 'start'} of its interval, {reason}"
    return Intervals(*spans(stamps, side == "end", None if regular or is_rate else _LONGEST_S), values)


def _held(
    series: Series, stamps: np.ndarray, values: np.ndarray, table: Table, any_length: bool
) -> Intervals:
    """Each reading holds until the next, until a row says that it is unknown, or until the file ends."""
    starts, ends = spans(stamps, False, np.inf if any_length else _LONGEST_S)
    if any_length:
        ends[-1] = max(ends[-1], table.last_utc)
    outages = np.append(epoch_seconds(series.outages), np.inf)
    ends = np.minimum(ends, outages[np.searchsorted(outages, starts, side="right")])
    return Intervals(starts, ends, values).where(ends > starts)


def _assumed_side(raw: RawSeries, stamps: np.ndarray, measure: Measure, source: Source) -> str | None:
    # Blank rows at either end still show where the export was cut.
    dense = len(stamps) > 0.6 * len(raw.utc)
    rows = np.array([raw.utc.argmin(), raw.utc.argmax()]) if dense else _rows_at(raw, stamps[[0, -1]])
    clocks, step = [raw.wall[rows], _local(raw.utc[rows], source)], usual_step(stamps)
    if source.holds_rates:
        return judge_market_stamps(clocks, step, source.local_zone)
    return judge_stamps(clocks, step) or ("start" if measure.is_state else "end")


def _possible(
    intervals: Intervals, name: str, kind: Kind, notices: list[Notice], source: Source
) -> Intervals:
    low, high = _POSSIBLE[kind]
    possible = (intervals.values >= low) & (intervals.values <= high)
    if not possible.all():
        message = "impossible readings are left out of {name} ({count:,} in all). Check its unit."
        notices.append(
            source.remark("impossible_readings", message, name=quoted(name), count=(~possible).sum())
        )
    kept = intervals.where(possible)
    return replace(kept, values=np.clip(kept.values, 0, 1 if kind in (Kind.RUNTIME, Kind.HUMIDITY) else None))
