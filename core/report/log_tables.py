"""Tables about the logs: how each file was read, and how good its readings are."""

import pandas as pd

from ..correction.measurements import Measurements
from ..messages.table import Table
from ..messages.units import PERCENT, Units, format_number
from ..readers import Log

_UNIT_SYMBOLS = {"degC": "°C", "degF": "°F"}


def reading_table(log: Log) -> Table:
    return Table(("Topic", "Read as"), list(log.inferred.items()))


def series_table(log: Log, units: Units) -> Table:
    rows = [
        (
            series.name,
            series.kind.value,
            _UNIT_SYMBOLS.get(series.unit, series.unit),
            f"{series.count:,}",
            "" if series.mean_c is None else units.temperature.format(series.mean_c),
            *((stamp or "").replace("T", " ") for stamp in (series.first, series.last)),
        )
        for series in log.series
    ]
    return Table(("Series", "Kind", "File's unit", "Readings", "Mean", "First", "Last"), rows, "lllrr")


def readings_table(measurements: Measurements, timezone: str, units: Units) -> pd.DataFrame:
    """The zones' temperatures as they are used: cleaned, and on one grid."""
    degrees = units.temperature
    table = degrees.to_display(measurements.temperature_c).rename(columns=degrees.title)
    return table.tz_convert(timezone).rename_axis("time")


def quality_table(measurements: Measurements, units: Units) -> Table:
    degrees = units.temperature

    def cells(row: pd.Series) -> tuple[str, ...]:
        ends = (format_number(degrees.to_display(row[end]), 1) for end in ("min_c", "max_c"))
        return (
            row["series"],
            f"{row['readings']:,}",
            # Rounded down, so that 100% means no gap at all.
            PERCENT.format(int(row["coverage"] * 1000 + 1e-6) / 1000, 1),
            *(format_number(row[hours], 1) for hours in ("filled_hours", "missing_hours")),
            f"{row['dropped']:,}",
            " to ".join(ends),
        )

    headings = ("Used for", "Series", "Readings", "Coverage", "Filled (h)", "Missing (h)", "Dropped")
    rows = [(str(target), *cells(row)) for target, row in measurements.quality.iterrows()]
    return Table((*headings, degrees.title("Range")), rows, "llrrrrrr")
