"""Results as tables of numbers, for CSV files. They are in SI, like the JSON."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

if TYPE_CHECKING:
    from .corrected import CorrectedSavings

_LABEL_KEYS = ("id", "input", "name")


def results_table(fields: Mapping[str, Any]) -> pd.DataFrame:
    """A result's `to_dict()` with one field to a row, such as "interval.low"."""
    return pd.DataFrame(list(_flattened(fields, "")), columns=["field", "value"], dtype=object)


def _flattened(value: Any, path: str) -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping):
        for key, inner in value.items():
            yield from _flattened(inner, f"{path}.{key}" if path else key)
    elif isinstance(value, list | tuple):
        for number, item in enumerate(value, start=1):
            label = next((key for key in _LABEL_KEYS if isinstance(item, Mapping) and key in item), None)
            rest = {key: inner for key, inner in item.items() if key != label} if label else item
            yield from _flattened(rest, f"{path}.{item[label] if label else number}")
    else:
        yield path, value


def cumulative_savings(result: CorrectedSavings) -> pd.DataFrame:
    """The "perceived" and "true" savings up to each instant, on the building's clock."""
    pilot = set(result.project.controlled_names)
    alone = {system.name for system in result.project.systems if set(system.zones) <= pilot}
    own = [account for account in result.savings if account in pilot | alone]
    sums = pd.DataFrame({"perceived": result.savings[own].sum(axis=1), "true": result.savings.sum(axis=1)})
    instants = result.baseline_temperature_c.index
    return sums.reindex(instants).cumsum().shift(fill_value=0.0).tz_convert(result.project.timezone)


def zones_to_plot(result: CorrectedSavings, most: int) -> list[str]:
    """Logged zones: the controlled ones, then those whose cost changed most."""
    roles = {zone.name: zone.role for zone in result.project.zones}
    logged = result.baseline_temperature_c.columns
    return sorted(logged, key=lambda name: (roles[name] != "controlled", -abs(result.zone_savings[name])))[
        :most
    ]


def series_table(result: CorrectedSavings) -> pd.DataFrame:
    """Temperatures at each instant, and savings over the step that starts there."""
    measured, currency = result.measurements, result.currency
    columns = {} if measured.outdoor_c is None else {"outdoor (°C)": measured.outdoor_c}
    for zone in result.project.zone_names:
        if zone in measured.temperature_c:
            columns[f"{zone} measured (°C)"] = measured.temperature_c[zone]
            columns[f"{zone} baseline (°C)"] = result.baseline_temperature_c[zone]
        columns[f"{zone} savings ({currency})"] = result.savings[zone]
    for handler in result.savings.columns.difference(result.project.zone_names, sort=False):
        columns[f"{handler} savings ({currency})"] = result.savings[handler]
    for kind, total in cumulative_savings(result).tz_convert("UTC").items():
        columns[f"cumulative {kind} savings ({currency})"] = total
    return pd.DataFrame(columns).tz_convert(result.project.timezone).rename_axis("timestamp")
