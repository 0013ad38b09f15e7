"""Which columns of a long table tell its series apart."""

import numpy as np
import pandas as pd

from ..series import Kind
from ..text.cells import parse_numbers
from ..text.grid import Grid, cell_at, distinct
from .column_roles import Block, is_generic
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
    keys: list[int] = []
    groups = pd.factorize(wall)[0].astype(np.int32)
    while candidates and groups.max() + 1 < 0.9 * len(rows):
        splits = {c: _split_groups(groups, codes[c]) for c in candidates}
        best = max(candidates, key=lambda c: (splits[c].max(), not cell_at(first_row, c).isdigit()))
        if splits[best].max() + 1 < 1.05 * (groups.max() + 1):
            break
        keys.append(best)
        groups = splits[best]
    if keys:
        return sorted(keys)
    # Stamps that never coincide, as in change-of-value logs, leave the heading and the values to go by.
    varying = [column for column in named if 0 < codes[column].max() < len(rows) / 2]
    if varying:
        chosen = [max(varying, key=lambda column: codes[column].max())]
        for column in varying:
            if len(np.unique(codes[chosen[0]] * len(rows) + codes[column])) > codes[chosen[0]].max() + 1:
                chosen.append(column)
        return sorted(chosen)
    readings = [
        c for c in block.values if is_generic(names[c]) or kind_of_name(names[c]) is Kind.AIR_TEMPERATURE
    ]
    for column in candidates if readings else []:
        if codes[column].max():
            values = parse_numbers(grid.column(readings[0], rows)).values
            if _sorts_sensors(codes[column], wall, values):
                return [column]
    return named[:1] if bare_values else []


def _sorts_sensors(codes: np.ndarray, wall: np.ndarray, values: np.ndarray) -> bool:
    """Whether labels alternate in time, yet each has a block of rows, or far steadier values."""
    rows = np.argsort(wall, kind="stable")
    rows = rows[np.isfinite(values[rows])]
    if len(rows) < 10 * (codes.max() + 1) or np.mean(np.diff(codes[rows]) != 0) < 0.2:
        return False
    by_label = rows[np.argsort(codes[rows], kind="stable")]
    return bool(
        np.count_nonzero(np.diff(codes)) == codes.max()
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
