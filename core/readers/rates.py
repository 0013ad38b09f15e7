"""Prices or emission factors that change with time, per kWh."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from ..messages import InputError, Notice
from ..project.read_options import ReadOptions
from .log import choose_column, read_source
from .rate_units import currency_in, emissions_factor, price_factor
from .series import Kind, epoch_seconds, span_text, utc_index
from .source import Source, quoted


@dataclass(frozen=True, eq=False)
class RateSeries:
    """Values that each hold from the start of their interval to its end."""

    name: str
    values: pd.Series
    """Money or kg per kWh, by the UTC start of each interval."""
    ends: pd.DatetimeIndex
    currency: str | None
    notices: tuple[Notice, ...]

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        return self.values.index[0], self.ends[-1]

    def sample(self, times: pd.DatetimeIndex) -> np.ndarray:
        """The value in force at each of `times`. The last one also holds at the very end of its interval."""
        wanted, starts, ends = map(epoch_seconds, (times, self.values.index, self.ends))
        rows = np.searchsorted(starts, wanted, side="right") - 1
        missing = (rows < 0) | ((wanted >= ends[rows]) & (wanted != ends[-1]))
        if missing.any():
            raise InputError(
                f"{self.name}: it covers {span_text(starts[0], ends[-1])} and has no value for "
                f"{utc_index(wanted[missing])[0]:%Y-%m-%d %H:%M} UTC, in the period "
                f"{span_text(wanted.min(), wanted.max())}. Move the period, or use a file that covers all "
                "of it."
            )
        return self.values.to_numpy()[rows]


def read_rates(
    data: bytes,
    name: str,
    options: ReadOptions | None = None,
    default_timezone: str = "UTC",
    quantity: Literal["price", "emissions"] = "price",
) -> RateSeries:
    """Read a price series into money per kWh, or an emissions series into kg per kWh."""
    source = Source(name, options or ReadOptions(), default_timezone, quantity)
    log = read_source(data, source)
    kind = Kind.PRICE if quantity == "price" else Kind.EMISSIONS
    filled = [one for one in log.series if one.count]
    candidates = [one for one in filled if one.kind is kind] or [
        one for one in filled if one.kind is Kind.OTHER
    ]
    series = log[choose_column(log, [one.name for one in candidates], quantity, source)]
    if series.conflicts:
        raise source.error(
            "{name} has different values for the same time. If that is the hour repeated in autumn, set "
            "{option} to the file's own; otherwise delete the wrong rows.",
            name=quoted(series.name),
            option="timezone",
        )
    described = (series.unit, series.name, series.context, log.title)
    texts = [
        re.sub(r"(?<=[a-z]{3})(?=[A-Z]{2}|[A-Z][a-z]{2}|[MK][wW]h)|_", " ", text).lower()
        for text in described
    ]
    source.notices = [*log.notices, *series.notices]
    intervals, currency = series.intervals, None
    assert intervals is not None
    if quantity == "price":
        factor, currency = price_factor(series.name, texts, intervals.values, source), currency_in(texts)
    else:
        factor = emissions_factor(series.name, texts, source)
    values = pd.Series(intervals.values * factor, utc_index(intervals.starts))
    return RateSeries(name, values, utc_index(intervals.ends), currency, tuple(source.notices))
