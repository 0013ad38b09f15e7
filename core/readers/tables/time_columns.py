"""The columns that tell a row's time: where it starts and, if the file says, where it ends."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from ...messages import InputError
from ..source import Source
from ..text.grid import Grid, cell_at
from ..time.spellings import split_time_of_day
from ..time.wall_clock import (
    DAY,
    Stamps,
    stamps_from_numbers,
    stamps_from_parts,
    stamps_from_text,
    with_time_of_day,
)
from .column_roles import Block
from .extent import Layout
from .headings import Headings

# The far side of a range, with its date or without.
_RANGE = (
    r"^.*\d:\d\d.*?(?:\s(?:[-–]|to|bis)\s|/)(\S+[ T].*\d:\d\d.*)$"
    r"|^.*\d:\d\d(?: ?[AaPp][Mm])?\s?(?:[-–]|to|bis)\s?(\d\d?:\d\d(?: ?[AaPp][Mm])?)$"
)


def time_heading(block: Block, headings: Headings) -> str:
    columns = [block.time] if block.time_of_day is None else [block.time, block.time_of_day]
    return " ".join(cell_at(row, column) for row in headings.rows for column in columns)[:500]


def read_stamps(
    grid: Grid, rows: np.ndarray, block: Block, layout: Layout, heading: str, source: Source
) -> Stamps:
    if block.parts:
        return stamps_from_parts({part: grid.column(c, rows) for part, c in block.parts.items()}, source)
    clock = grid.column(block.time if block.time_of_day is None else block.time_of_day, rows)
    if block.suffixes:
        clock = pc.binary_join_element_wise(clock, *(grid.column(c, rows) for c in block.suffixes), " ")
    dates = clock if block.time_of_day is None else grid.column(block.time, rows)
    is_text = layout.style == "text"
    stamps = stamps_from_text(dates, heading, source) if is_text else stamps_from_numbers(dates, source)
    return stamps if block.time_of_day is None else with_time_of_day(stamps, clock)


def read_ends(
    grid: Grid, rows: np.ndarray, stamps: Stamps, block: Block, layout: Layout, source: Source
) -> np.ndarray | None:
    """The wall time at which each row ends, from a column of its own or the far side of a range."""
    if stamps.ending or block.parts or not len(rows):
        return None
    clock = block.time if block.time_of_day is None else block.time_of_day
    if block.end is not None:
        cells = grid.column(block.end, rows)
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
    return ends if np.mean(ends > stamps.wall) > 0.5 else None


def _is_offset(cell: str) -> bool:
    """In "2024-01-15 10:00-05:00" the dash is a sign."""
    return re.search(r"\d[-/.]\d.*\d:\d\d ?-\d\d:\d\d$", cell) is not None
