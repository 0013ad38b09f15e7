"""Which rows below the header are data, and what to say about the rest."""

import numpy as np
import pyarrow.compute as pc

from ..source import Source, quoted
from ..text.cells import is_number
from ..text.grid import Grid, cell_at
from .headings import Headings
from .vocabulary import TIME, words

_MOST_BAD_SHARE = 0.1
_MOST_ROWS_EXAMINED = 20_000


def data_rows(
    grid: Grid,
    rows: np.ndarray,
    wall: np.ndarray,
    time_column: int,
    headings: Headings,
    side_by_side: bool,
    source: Source,
) -> np.ndarray:
    """A mask of the `rows` that have a time and fit the header."""
    stamped = np.isfinite(wall)
    unstamped = rows[~stamped & (grid.widths(rows) > 1)]
    if side_by_side:
        unstamped = unstamped[_filled(grid, time_column, unstamped)]
    last = rows[stamped][-1] if stamped.any() else len(grid)
    examined = unstamped[:_MOST_ROWS_EXAMINED]
    bad = [i for i in examined if _is_lost_data(grid, i, last, time_column, headings, source)]
    if bad or not stamped.any():
        line = int(bad[0] if bad else rows[0])
        count = round(len(bad) * max(len(unstamped) / _MOST_ROWS_EXAMINED, 1))
        cause = f"the time {quoted(cell_at(grid.row(line), time_column))} cannot be read"
        if count > max(_MOST_BAD_SHARE * len(rows), 1) or not stamped.any():
            message = "{cause}, nor can that of {more:,} more rows. Write times like 2024-01-31 14:00, or "
            message += "check {option}."
            raise source.error(message, line + 1, cause=cause, more=max(count - 1, 0), option="date_order")
        source.notice("unreadable_times", f"{cause}. Such rows are left out ({count:,} in all).", line + 1)
    return stamped & ~_misaligned(grid, rows, stamped, headings, source)


def _filled(grid: Grid, column: int, rows: np.ndarray) -> np.ndarray:
    return pc.not_equal(grid.column(column, rows), "").to_numpy(zero_copy_only=False)


def _is_lost_data(
    grid: Grid, index: int, last: int, time_column: int, headings: Headings, source: Source
) -> bool:
    """Whether a row without a time held readings. Blank rows, repeated headers and footers did not."""
    row = grid.row(index)
    time = cell_at(row, time_column)
    is_comment = any(row) and row[0].startswith("#") and row[0][1:2].isalpha()
    if is_comment or not any(row) or row in headings.rows or row in headings.preamble:
        return False
    has_numbers = any(map(is_number, row))
    if index < last and TIME.search(words(time)) and not has_numbers and sum(map(bool, row)) > 1:
        raise source.error(
            "a second table with other headings starts here. Save each table as a file of its own.", index + 1
        )
    return has_numbers and (index < last or time[:1].isdigit())


def _misaligned(
    grid: Grid, rows: np.ndarray, stamped: np.ndarray, headings: Headings, source: Source
) -> np.ndarray:
    """Rows with more values than there are headings, where a stray separator may have shifted the cells."""
    overrun = np.zeros(len(rows), dtype=bool)
    if not headings.rows:
        return overrun
    width = headings.width
    long = np.flatnonzero(stamped & (grid.widths(rows) > width))
    for column in range(width, int(grid.widths(rows[long]).max(initial=0)))[:20]:
        overrun[long] |= _filled(grid, column, rows[long])
    if not overrun.any():
        return overrun
    first = int(rows[overrun][0])
    cause = f"the row has more values than the {width} headings"
    has_points = any("." in cell and is_number(cell) for cell in grid.row(first))
    if overrun.sum() <= max(_MOST_BAD_SHARE * stamped.sum(), 1) < stamped.sum():
        message = f"{cause}. Such rows are left out ({overrun.sum():,} in all)."
        source.notice("misaligned_rows", message, first + 1)
        return overrun
    if grid.separator == "," and not has_points:
        raise source.error(
            f"{cause}, as when commas are both separator and decimal mark. "
            "Export with semicolons or with decimal points.",
            first + 1,
        )
    message = f"{cause}. Those past the last heading are not matched by name."
    source.notice("unheaded_values", message, first + 1)
    return np.zeros(len(rows), dtype=bool)
