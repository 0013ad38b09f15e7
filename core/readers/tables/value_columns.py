"""Columns of readings as numbers, less those that a status flags, and in one unit each."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ...project.read_options import series_unit
from ..meters.units import ratio
from ..source import Source
from ..text.cells import is_bad_status, parse_numbers
from ..text.grid import Grid, distinct
from .column_roles import Block
from .units import temperature_scale, to_celsius


@dataclass(frozen=True)
class Column:
    """One value column over all data rows, with flagged readings removed."""

    index: int
    values: np.ndarray
    blank: np.ndarray
    unreadable: np.ndarray
    units: np.ndarray | None


def value_columns(
    grid: Grid, rows: np.ndarray, block: Block, names: list[str], source: Source
) -> list[Column]:
    flagged = {}
    for status in block.statuses:
        texts, codes = distinct(grid.column(status, rows))
        flagged[status] = np.array([is_bad_status(text) for text in texts])[codes]
    columns, dropped = [], np.zeros(len(rows), dtype=bool)
    for index in block.values:
        cells = grid.column(index, rows)
        numbers = parse_numbers(cells, source.options.decimal)
        if numbers.decimal == ",":
            source.inferred["Decimal mark"] = "comma"
            if grid.separator != ";" and not source.options.decimal and _may_group_thousands(cells):
                source.inferred["Decimal mark"] = "comma, though it could group thousands"
                source.commas_in_doubt = True
                if source.holds_rates:
                    raise source.question(
                        "its commas could mark decimals or group thousands.", "decimal", ",."
                    )
        units = numbers.units
        for unit_column in block.describing(index, block.units, names)[:1] if block.units else []:
            texts, codes = distinct(grid.column(unit_column, rows))
            units = np.array(texts, dtype=object)[codes]
        for status in block.describing(index, block.statuses, names) if block.statuses else []:
            dropped |= flagged[status] & np.isfinite(numbers.values)
            numbers.values[flagged[status]] = np.nan
        columns.append(Column(index, numbers.values, numbers.blank, numbers.unreadable, units))
    if dropped.any():
        source.notice(
            "flagged_readings",
            f"readings whose status says they were not measured are left out ({dropped.sum():,} in all).",
            int(rows[dropped][0]) + 1,
        )
    return columns


def _may_group_thousands(cells: pa.Array) -> bool:
    return bool(pc.all(pc.match_substring_regex(cells, r"^[^,]*$|^-?[1-9]\d{0,2},\d{3}$")).as_py())


def in_one_unit(values: np.ndarray, units: np.ndarray | None) -> tuple[np.ndarray, str]:
    """Values and their usual unit, where each row states one. A logger may be switched between °F and °C."""
    if units is None:
        return values, ""
    counts = Counter(units[np.isfinite(values)])
    usual = max(counts, key=lambda unit: counts[unit], default="")
    scales = {unit: scale for unit in counts if (scale := temperature_scale(unit))}
    if len(counts) > 1 and not scales and series_unit(usual):
        # A meter may write 950 W and then 1.2 kW. What cannot be converted is some other quantity.
        factors = {unit: 1.0 if unit in ("", usual) else ratio(unit, usual) for unit in counts}
        return values * pd.Series(units).map(factors).to_numpy(dtype=float), usual
    if len(counts) <= 1 or not scales:
        # A stray suffix, such as NOAA's "s" for suspect, marks a reading that cannot be trusted.
        stray = [unit for unit in counts if not usual and re.fullmatch(r"[^$€£]+", unit)]
        return np.where(pd.Series(units).isin(stray), np.nan, values) if stray else values, usual
    if len(set(scales.values())) == 1 and (usual in scales or not usual):
        known = pd.Series(units).isin(["", *scales]).to_numpy()
        if usual or counts[""] < 10 * sum(counts[unit] for unit in scales):
            return np.where(known, values, np.nan), next(iter(scales))
        return np.where(units == "", values, np.nan), ""
    celsius = np.full(len(values), np.nan)
    for unit, scale in scales.items():
        celsius[units == unit] = to_celsius(values[units == unit], scale)
    return celsius, "C"
