"""Tables about the logs: how each file was read, and how good its readings are."""

import pandas as pd

from ..correction.measurements import Measurements, Meter
from ..messages.table import Table
from ..messages.units import PERCENT, SI, Units, format_number
from ..project.fabric import ELECTRICITY
from ..readers import Kind, Log, Series
from ..readers.meters.units import AIRFLOW_KG_PER_S

_UNIT_SYMBOLS = {"degC": "°C", "degF": "°F"}
COVER_NAMES = {"hvac": "All HVAC", "building": "Whole building, with other loads", "nothing": "Not used"}
_ZONES_NAMED = 4


def reading_table(log: Log) -> Table:
    return Table(("Topic", "Read as"), list(log.inferred.items()))


def series_table(log: Log, units: Units) -> Table:
    rows = [
        (
            series.name,
            series.kind.value,
            _UNIT_SYMBOLS.get(series.unit, series.unit),
            f"{series.count:,}",
            _mean(series, units),
            *((stamp or "").replace("T", " ") for stamp in (series.first, series.last)),
        )
        for series in log.series
    ]
    return Table(("Series", "Kind", "File's unit", "Readings", "Mean", "First", "Last"), rows, "lllrr")


def _mean(series: Series, units: Units) -> str:
    """For a meter, a check on the unit and the interval that it was read in."""
    if series.mean_c is not None:
        return units.temperature.format(series.mean_c)
    read = series.to_dict()
    if "mean" not in read:
        return ""
    if series.kind in (Kind.RUNTIME, Kind.HUMIDITY):
        return PERCENT.format(read["mean"])
    if series.kind is Kind.WIND:
        return f"{format_number(read['mean'], 1)} m/s"
    if series.kind is Kind.AIRFLOW:
        return units.airflow.format(read["mean"] / AIRFLOW_KG_PER_S["L/s"])
    return (units.electric_power if series.kind is Kind.POWER else units.heat_flux).format(read["mean"])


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
            _share(row["coverage"]),
            *(format_number(row[hours], 1) for hours in ("filled_hours", "missing_hours")),
            f"{row['dropped']:,}",
            " to ".join(ends),
        )

    headings = ("Used for", "Series", "Readings", "Coverage", "Filled (h)", "Missing (h)", "Dropped")
    rows = [(str(target), *cells(row)) for target, row in measurements.quality.iterrows()]
    return Table((*headings, degrees.title("Range")), rows, "llrrrrrr")


def _coverage(meter: Meter) -> str:
    """Such as "Office, Hall: heating"."""
    zones = ", ".join(meter.zones) if len(meter.zones) <= _ZONES_NAMED else f"{len(meter.zones)} zones"
    named = {"zones": zones, "system": meter.system}
    subject = named.get(meter.covers) or COVER_NAMES[meter.covers]
    return subject if meter.use == "all" else f"{subject}: {meter.use}"


def meters_table(measurements: Measurements, units: Units = SI) -> Table:
    rows = []
    for meter in measurements.meters:
        kw, minutes = meter.kw.iloc[1:], meter.interval_hours * 60
        every = f"{minutes:.3g} min" if minutes < 60 else f"{meter.interval_hours:.3g} h"
        unit = SI.electricity if meter.fuel == ELECTRICITY else units.fuel
        energy = unit.format(kw.sum() * measurements.step_hours)
        rows.append((meter.name, _coverage(meter), meter.fuel, every, _share(kw.notna().mean()), energy))
    return Table(("Meter", "Covers", "Of", "Read every", "Coverage", "Energy"), rows, "lllrrr")


def trends_table(measurements: Measurements) -> Table:
    """What was matched that is neither a temperature, a setpoint nor a meter."""
    others = {*measurements.quality.index, *(meter.label for meter in measurements.meters)}
    return Table(
        ("Used for", "Series"), [pair for pair in measurements.matches.items() if pair[0] not in others]
    )


def _share(share: float) -> str:
    """Rounded down, so that 100% means no gap at all."""
    return PERCENT.format(int(share * 1000 + 1e-6) / 1000, 1)
