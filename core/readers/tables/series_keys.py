"""Which columns of a long table tell its series apart."""

import re

import numpy as np
import pandas as pd

from ...project.read_options import series_unit
from ..meters.spans import is_regular
from ..series import Kind, usual_step
from ..text.cells import is_whole, parse_numbers
from ..text.grid import Grid, cell_at, distinct
from .column_roles import Block, is_generic
from .units import temperature_scale, unit_in_heading
from .vocabulary import SERIES_KEY, WEAK_SERIES_KEY, kind_of_name, words


def series_keys(grid: Grid, rows: np.ndarray, wall: np.ndarray, block: Block, names: list[str]) -> list[int]:
    """The label columns that tell the series of a long table apart; none for a wide table."""
    named = [column for column in block.labels if SERIES_KEY.fullmatch(words(names[column]))]
    bare_values = any(is_generic(names[column]) for column in block.values)
    first_row = grid.row(rows[0])
    if bare_values and not named:
        named = [
            c for c in block.labels if WEAK_SERIES_KEY.fullmatch(words(names[c])) and cell_at(first_row, c)
        ]
    # Of a point's number and its name, which split the rows alike, the name says more.
    named.sort(key=lambda column: cell_at(first_row, column).isdigit())
    candidates = named + [column for column in block.labels if column not in named][:20]
    codes = {column: distinct(grid.column(column, rows))[1] for column in candidates}
    numbered = _numbered(grid, rows, block, names)
    codes |= numbered
    candidates += list(numbered)
    keys: list[int] = []
    groups = pd.factorize(wall)[0].astype(np.int32)
    while candidates and groups.max() + 1 < 0.9 * len(rows):
        splits = {c: _split_groups(groups, codes[c]) for c in candidates}
        best = max(candidates, key=lambda c: (splits[c].max(), not cell_at(first_row, c).isdigit()))
        if splits[best].max() + 1 < 1.05 * (groups.max() + 1):
            break
        keys.append(best)
        groups = splits[best]
    if keys and (groups.max() + 1 >= 0.9 * len(rows) or not numbered.keys() & keys):
        return sorted(keys)
    if keys := [key for key in keys if key not in numbered]:
        return sorted(keys)
    if key := _by_unit(grid, rows, block, codes):
        return key
    # Stamps that never coincide, as in change-of-value logs, leave the heading and the values to go by.
    varying = [column for column in named if 0 < codes[column].max() < len(rows) / 2]
    if varying:
        chosen = [max(varying, key=lambda column: codes[column].max())]
        for column in varying:
            if len(np.unique(codes[chosen[0]] * len(rows) + codes[column])) > codes[chosen[0]].max() + 1:
                chosen.append(column)
        return sorted(chosen)
    measured = [c for c in block.values if c not in numbered]
    readings = [c for c in measured if is_generic(names[c]) or kind_of_name(names[c]) is Kind.AIR_TEMPERATURE]
    readings = readings or measured[: len(measured) == 1]
    for column in candidates if readings else []:
        if codes[column].max():
            values = parse_numbers(grid.column(readings[0], rows)).values
            if _sorts_sensors(codes[column], wall, values) and (
                column not in numbered or _come_round(codes[column], wall)
            ):
                return [column]
    return named[:1] if bare_values else []


def _numbered(grid: Grid, rows: np.ndarray, block: Block, names: list[str]) -> dict[int, np.ndarray]:
    """The codes of each column of a few whole numbers that its heading does not call a quantity."""
    first = grid.row(rows[0])
    spare = [c for c in block.values if not is_generic(names[c]) and not unit_in_heading(names[c])]
    spare = [
        c
        for c in spare
        if kind_of_name(names[c]) is None
        or re.search(r"\b(id|code|station|meter|number|no|nr)$", words(names[c]))
    ]
    found = {}
    for column in [c for c in block.counters + spare if is_whole(cell_at(first, c))][:4]:
        texts, codes = distinct(grid.column(column, rows))
        has_others = len(block.values) > (column in block.values)
        if has_others and 1 < len(texts) <= len(rows) / 5 and all(is_whole(text) for text in texts):
            found[column] = codes
    return found


def _by_unit(grid: Grid, rows: np.ndarray, block: Block, codes: dict[int, np.ndarray]) -> list[int]:
    """A utility lists kWh and therms in one column. The label that goes with the unit, or else the unit."""
    for column in block.units[:1]:
        texts, units = distinct(grid.column(column, rows))
        if len({series_unit(text).lstrip("kMG") for text in texts if not temperature_scale(text)} - {""}) > 1:
            return [next((c for c in codes if np.array_equal(codes[c], units)), column)]
    return []


def _come_round(codes: np.ndarray, wall: np.ndarray) -> bool:
    """Whether the labels come round evenly, as sensors do. A logged number, such as a mode, does not."""
    counts = np.bincount(codes)
    in_time = codes[np.argsort(wall, kind="stable")]
    turns = np.mean(np.diff(in_time) != 0)
    by_label = wall[np.lexsort((wall, codes))]
    each_keeps_time = (
        is_regular(by_label) and np.quantile(np.diff(np.sort(wall)), 0.1) < usual_step(by_label) / 4
    )
    return bool(each_keeps_time or (np.median(counts) > counts.max() / 2 and turns > 0.45))


def _sorts_sensors(codes: np.ndarray, wall: np.ndarray, values: np.ndarray) -> bool:
    """Whether labels alternate in time, yet each has a block of rows, steadier values or steadier times."""
    rows = np.argsort(wall, kind="stable")
    rows = rows[np.isfinite(values[rows])]
    if len(rows) < 10 * (codes.max() + 1) or np.mean(np.diff(codes[rows]) != 0) < 0.2:
        return False
    counts, by_label = np.bincount(codes), rows[np.argsort(codes[rows], kind="stable")]
    return bool(
        np.count_nonzero(np.diff(codes)) == codes.max()
        or (counts.min() > 0.7 * counts.max() and is_regular(wall[by_label]) and not is_regular(wall[rows]))
        or np.abs(np.diff(values[by_label])).mean() < np.abs(np.diff(values[rows])).mean() / 2
    )


def _split_groups(groups: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """Number the pairs of a group and a code from zero."""
    pairs = groups.astype(np.int64) * (int(codes.max()) + 1) + codes
    if pairs.max() > 4 * len(pairs):
        return pd.factorize(pairs)[0].astype(np.int32)
    # A hash table of millions of pairs would take several times the memory of this.
    used = np.zeros(pairs.max() + 1, dtype=bool)
    used[pairs] = True
    return (np.cumsum(used, dtype=np.int32) - 1)[pairs]
