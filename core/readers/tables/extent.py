"""Where the table lies in a grid: its first row, and the column that marks a row as data."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest
from typing import Literal

import numpy as np

from ..source import Source
from ..text.cells import is_number, is_whole, means_no_value
from ..text.grid import Grid, cell_at
from ..time.spellings import calendar_day, month_number, split_stamp
from ..time.wall_clock import is_compact_date, is_numeric_time
from .vocabulary import CLOCK, DATE_PARTS, TIME, words

_SAMPLE_ROWS = 80
_HEAD_ROWS = 120
_LONGEST_PREAMBLE = 5_000

TimeStyle = Literal["text", "number", "parts"]


@dataclass(frozen=True)
class Layout:
    first_row: int
    style: TimeStyle
    """How times are written: as text, as one number, or in columns for year, month, day and so on."""
    time_columns: list[int]
    """Every column that could be the time."""
    sample: list[list[str]]
    """Data rows from all through the table."""
    head: list[list[str]] = field(default_factory=list)
    """The first rows, one after another."""

    @property
    def width(self) -> int:
        return max(len(row) for row in self.sample)

    def sampled(self, column: int) -> list[str]:
        """The filled cells of one column of the sample."""
        return self._columns[column] if column < len(self._columns) else []

    @cached_property
    def _columns(self) -> list[list[str]]:
        return [list(filter(None, cells)) for cells in zip_longest(*self.sample)]


def find_layout(grid: Grid, source: Source) -> Layout:
    filled = np.flatnonzero(np.diff(grid.starts) > 1)
    # Uneven strides, so that the sample does not lock on to one series or one time of day.
    count = np.clip(len(filled) // 4, _SAMPLE_ROWS // 4, _SAMPLE_ROWS)
    picks = np.unique(np.concatenate([np.linspace(0, 1, count) ** power for power in (1, 1.7)]))
    rows = np.unique(filled[(picks * (len(filled) - 1)).round().astype(int)]) if len(filled) else filled
    sample = [row for index in rows.tolist() if any(row := grid.row(index))]
    layout = (
        _by_cells(grid, sample, "text", lambda cell: split_stamp(cell) is not None)
        or _by_date_parts(grid, sample)
        or _by_cells(grid, sample, "number", is_numeric_time)
    )
    if layout is None:
        raise source.error(
            "no rows with a date, a time and a reading were found. The file needs a column of times, such as "
            "2024-01-31 14:00, and a column of values beside it."
        )
    return replace(layout, head=grid.rows(layout.first_row, layout.first_row + _HEAD_ROWS))


def date_part_columns(headings: list[str]) -> dict[str, int]:
    """The columns headed year, month, day, hour, minute and second."""
    found: dict[str, int] = {}
    for column, heading in enumerate(headings):
        text = re.sub(r" ?\b(utc|gmt|lst|local|[ce]e?[sd]?t)\b ?", "", words(re.split(r"[(\[]", heading)[0]))
        text = {"m": "month", "d": "day"}.get(text, text) if "year" in found and "day" not in found else text
        part = next((p for p, pattern in DATE_PARTS.items() if pattern.fullmatch(text)), None)
        if part is not None:
            found.setdefault("minute" if text == "mm" and "month" in found else part, column)
    if {"month", "day"} <= found.keys() and "hour" not in found:
        clocks = [
            c
            for c, heading in enumerate(headings)
            if c not in found.values() and CLOCK.search(words(heading))
        ]
        found |= {"hour": clocks[0]} if clocks else {}
    return found


def _by_date_parts(grid: Grid, sample: list[list[str]]) -> Layout | None:
    for index in range(min(len(grid), 200)):
        parts = date_part_columns(grid.row(index))
        if {"month", "day", "hour"} <= parts.keys():
            rows = [row for row in sample if is_whole(cell_at(row, parts["day"]))]
            rows = [row for row in rows if month_number(cell_at(row, parts["month"]))]
            later = range(index + 1, min(len(grid), index + 10))
            first = next((i for i in later if is_whole(cell_at(grid.row(i), parts["day"]))), None)
            if rows and first is not None:
                return Layout(first, "parts", [parts["day"]], rows)
    return None


def _by_cells(
    grid: Grid, sample: list[list[str]], style: TimeStyle, is_time: Callable[[str], bool]
) -> Layout | None:
    counts = Counter(column for row in sample for column, cell in enumerate(row) if is_time(cell))
    if not counts:
        return None
    anchor = max(sorted(counts), key=lambda column: counts[column])
    body = [row for row in sample if is_time(cell_at(row, anchor))]
    # A date or two in a preamble do not make a table, and a constant date does not tell the time.
    if len(body) < min(10, len(sample) / 10) or sum(_count_numbers(row) > 1 for row in sample) > 3 * len(
        body
    ):
        return None
    columns = [column for column in sorted(counts) if counts[column] >= counts[anchor] / 10]
    # A time of day such as 18.00.00 or 050000 passes for a date only now and then.
    if sound := [
        c for c in columns if _mostly_dates([cell for row in body if (cell := cell_at(row, c))], style)
    ]:
        columns, anchor = sound, anchor if anchor in sound else sound[0]
    first = _first_row(grid, body, anchor, is_time)
    if first is None:
        return None
    above = [grid.row(index) for index in range(max(first - 6, 0), first)]
    if style == "number":
        # A meter reading can look like an Excel day, so a number is a time only by its heading or place.
        named = [c for c in columns if any(TIME.search(words(cell_at(row, c))) for row in above)]
        columns = named or _unnamed_time(columns, body)
    preamble = [grid.row(index) for index in range(min(first, 200))]
    body = [row for row in body if row not in preamble]
    columns = [column for column in columns if any(is_time(cell_at(row, column)) for row in body)]
    return Layout(first, style, columns, body) if columns else None


def _mostly_dates(cells: list[str], style: TimeStyle) -> bool:
    def is_date(cell: str) -> bool:
        stamp = split_stamp(cell)
        return bool(stamp and any(calendar_day(stamp.date, order) for order in ("ymd", "dmy", "mdy")))

    return sum(map(is_date if style == "text" else is_numeric_time, cells)) > 0.8 * len(cells)


def _unnamed_time(columns: list[int], body: list[list[str]]) -> list[int]:
    """The first column, or the one after a station's number. That repeats, as a date such as 20240115 may."""
    for column in (0, 1, 2):
        cells = [cell_at(row, column) for row in body]
        varies = len(set(cells)) > len(cells) / 3
        if column in columns and (varies or is_compact_date(cells[-1])):
            return [column]
        if varies:
            break
    return [c for c in columns if c == 0 and len({cell_at(row, c) for row in body}) > 1]


def _count_numbers(row: list[str]) -> int:
    return sum(map(is_number, row[:8]))


def _header_follows(grid: Grid, index: int, anchor: int) -> bool:
    """Whether the next filled row heads a table, which makes a dated row before it part of the preamble."""
    later = (grid.row(other) for other in range(index + 1, min(index + 4, len(grid))))
    row = next((row for row in later if any(row)), [])
    heading = cell_at(row, anchor)
    return sum(map(bool, row)) > 1 and not any(map(is_number, row)) and _is_time_heading(heading)


def _is_time_heading(cell: str) -> bool:
    return TIME.search(words(cell)) is not None and split_stamp(cell) is None


def _first_row(grid: Grid, body: list[list[str]], anchor: int, is_time: Callable[[str], bool]) -> int | None:
    """The start of the first run of stamped rows that holds a reading where the table has its readings."""
    later = body[len(body) // 2 :]
    numeric = {c for row in later for c, cell in enumerate(row) if c != anchor and is_number(cell)}
    run_start = None
    for index in range(len(grid)):
        row = grid.row(index)
        if is_time(cell_at(row, anchor)):
            run_start = index if run_start is None else run_start
            cells = [cell for column in numeric if (cell := cell_at(row, column))]
            readings = sum(is_number(cell) or means_no_value(cell) for cell in cells)
            if (readings > len(cells) / 2 and not _header_follows(grid, index, anchor)) or (
                index - run_start > 20
            ):
                return run_start
        elif any(row):
            run_start = None
        if index > _LONGEST_PREAMBLE:
            return None
    return run_start
