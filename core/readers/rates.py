"""Prices or emission factors that change with time, per kWh."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from ..messages import InputError, Notice
from ..project.read_options import ReadOptions
from .log import choose_column, read_source
from .series import Kind, Series, epoch_seconds, span_text, utc_index
from .source import Source, quoted

_PER = r"\s*(?:/|per|pro|par)?\s*"
_CO2 = r"\s*(?:co\s?[2₂]\s?(?:eq?)?)?"
# For each unit: how a heading writes it, and the factor to money or kg per kWh. The first match wins.
_PRICE_UNITS = {
    "cents_per_kwh": (rf"(?:¢|\b(?:c|ct|cts|\w*cents?|p|pence|ore|öre|øre|rp|c€)){_PER}k\s?wh", 0.01),
    "per_mwh": (r"m\s?wh", 0.001),
    "per_kwh": (r"k\s?wh", 1.0),
}
_EMISSIONS_UNITS = {
    "kg_per_kwh": (rf"\bkg{_CO2}{_PER}k\s?wh|\b(?:t|tonnes?){_CO2}{_PER}m\s?wh", 1.0),
    "g_per_kwh": (rf"\bg{_CO2}{_PER}k\s?wh", 0.001),
    "kg_per_mwh": (rf"\bkg{_CO2}{_PER}m\s?wh", 0.001),
    "lb_per_mwh": (rf"\blbs?{_CO2}{_PER}m\s?wh", 0.45359237e-3),
}
_CURRENCY_CODE = re.compile(
    r"\b(usd|eur|gbp|chf|cad|aud|nzd|jpy|cny|inr|sek|nok|dkk|pln|czk|huf|ron|brl|mxn|zar)\b"
)
_CURRENCY_SIGNS = {"€": "EUR", "£": "GBP"}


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
    if "thousands" in log.inferred.get("Decimal mark", ""):
        raise source.question("its commas could mark decimals or group thousands.", "decimal", (",", "."))
    description = f"{series.unit} {series.name} {series.context} {log.title}".lower().replace("_", " ")
    intervals = series.intervals
    assert intervals is not None
    values = intervals.values * _factor(series, description, quantity, source)
    currency = _currency(description) if quantity == "price" else None
    return RateSeries(
        name,
        pd.Series(values, utc_index(intervals.starts)),
        utc_index(intervals.ends),
        currency,
        (*log.notices, *series.notices),
    )


def _factor(series: Series, description: str, quantity: str, source: Source) -> float:
    units = _PRICE_UNITS if quantity == "price" else _EMISSIONS_UNITS
    option = f"{quantity}_unit"
    stated = (unit for unit, (pattern, _) in units.items() if re.search(pattern, description))
    unit = getattr(source.options, option) or next(stated, None)
    if unit is None:
        raise source.question(f"the unit of {quoted(series.name)} is not stated.", option, list(units))
    return units[unit][1]


def _currency(description: str) -> str | None:
    """A dollar sign names no one currency, so it gives None."""
    if code := _CURRENCY_CODE.search(description):
        return code[1].upper()
    return next((code for sign, code in _CURRENCY_SIGNS.items() if sign in description), None)
