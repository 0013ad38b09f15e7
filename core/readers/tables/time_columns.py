"""The columns that tell a row's time: where it starts and, if the file says, where it ends."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from ...messages import InputError
from ..source import Source, quoted
from ..text.cells import is_whole, parse_numbers
from ..text.grid import Grid, cell_at
from ..time.spellings import split_time_of_day
from ..time.time_of_day import with_time_of_day
from ..time.wall_clock import (
    DAY,
    Stamps,
    days_from_parts,
    stamps_from_numbers,
    stamps_from_text,
)
from .column_roles import Block
from .extent import Layout
from .headings import Headings
from .vocabulary import words

# The far side of a range, with its date or without.
_RANGE = (
    r"^.*\d:\d\d.*?(?:\s(?:[-–]|to|bis)\s|/)(\S+[ T].*\d:\d\d.*)$"
    r"|^.*\d:\d\d(?: ?[AaPp][Mm])?\s?(?:[-–]|to|bis)\s?(\d\d?:\d\d(?: ?[AaPp][Mm])?)$"
)


def time_heading(block: Block, headings: Headings) -> str:
    columns = [c for c in (block.time, block.time_of_day, block.parts.get("minute")) if c is not None]
    return " ".join(cell_at(row, column) for row in headings.rows for column in columns)[:500]


def read_stamps(
    grid: Grid, rows: np.ndarray, block: Block, layout: Layout, heading: str, source: Source
) -> Stamps:
    parts = {part: grid.column(column, rows) for part, column in block.parts.items()}
    clock = grid.column(block.time if block.time_of_day is None else block.time_of_day, rows)
    if block.suffixes:
        clock = pc.binary_join_element_wise(clock, *(grid.column(c, rows) for c in block.suffixes), " ")
    dates = clock if block.time_of_day is None else grid.column(block.time, rows)
    if layout.style == "parts":
        days = days_from_parts(parts, source)
    else:
        days = (
            stamps_from_text(dates, heading, source)
            if layout.style == "text"
            else stamps_from_numbers(dates, source)
        )
    if block.time_of_day is None:
        return days
    minutes = None
    if "minute" in parts:
        minutes = parse_numbers(parts["minute"]).values
        minutes += parse_numbers(parts["second"]).values / 60 if "second" in parts else 0
        minutes[(minutes < 0) | (minutes > 61)] = np.nan
    stamps = with_time_of_day(days, clock, minutes)
    is_numbered = re.search(r"\b(period[eo]?|sp|slot|interval)$", words(heading)) and is_whole(
        clock[0].as_py()
    )
    if is_numbered and stamps.midnights is None:
        cause = f"the periods under {quoted(heading)} fill no whole day, so their length is unknown."
        raise source.error(f"{cause} Export whole days, or times like 14:00.")
    unread = np.flatnonzero(np.isfinite(days.wall) & np.isnan(stamps.wall))
    if len(unread) > max(np.isfinite(days.wall).sum() / 4, 1):
        raise source.error(
            f"{quoted(clock[unread[0]].as_py())} in the time column {quoted(heading.strip())} cannot be "
            "read. Write times of day like 14:00.",
            int(rows[unread[0]]) + 1,
        )
    return stamps


def read_ends(
    grid: Grid, rows: np.ndarray, stamps: Stamps, block: Block, layout: Layout, source: Source
) -> np.ndarray | None:
    """The wall time at which each row ends, from a column of its own or the far side of a range."""
    if stamps.ending or layout.style == "parts" or not len(rows):
        return None
    clock = block.time if block.time_of_day is None else block.time_of_day
    if block.end:
        cells = pc.binary_join_element_wise(*(grid.column(column, rows) for column in block.end), " ")
    elif re.fullmatch(_RANGE, first := cell_at(grid.row(rows[0]), clock)) and not _is_offset(first):
        cells = pc.replace_substring_regex(grid.column(clock, rows), _RANGE, r"\1\2")
    else:
        return None
    if split_time_of_day(cells[0].as_py()):
        ends = with_time_of_day(Stamps(stamps.wall // DAY * DAY), cells).wall
        return np.where(ends > stamps.wall - 3601, ends, ends + DAY)
    options = source.options.model_copy(update={"date_order": source.options.date_order or stamps.order})
    quiet = replace(source, options=options, inferred={}, notices=[])
    try:
        ends = (
            stamps_from_text(cells, "", quiet)
            if layout.style == "text"
            else stamps_from_numbers(cells, quiet)
        ).wall
    except InputError:
        return None
    if layout.style == "text" and not re.search(r"\d:\d", cells[0].as_py()):
        # Whether a last day is included shows only in where the next row starts.
        meets = [np.isin(ends + extra, stamps.wall)[ends + extra > stamps.wall].sum() for extra in (0, DAY)]
        if not any(meets):
            return None
        ends = ends + DAY * (meets[1] > meets[0])
    return ends if np.mean(ends > stamps.wall) > 0.5 else None


def _is_offset(cell: str) -> bool:
    """In "2024-01-15 10:00-05:00" the dash is a sign."""
    return re.search(r"\d[-/.]\d.*\d:\d\d ?-\d\d:\d\d$", cell) is not None
