"""A grid to raw series: each with its name, stated unit, times and numbers, but not yet a meaning."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ..limits import MAX_SERIES, check_limit
from ..series import Kind
from ..source import Source, quoted
from ..text.cells import is_number, is_state, parse_states
from ..text.grid import Grid, cell_at, distinct
from ..time.spellings import split_time_of_day
from ..time.to_utc import find_clock
from ..time.wall_clock import DAY, Stamps
from .column_roles import Block, find_blocks, is_generic
from .data_rows import data_rows
from .design_days import after_design_days
from .extent import find_layout
from .headings import Headings, read_headings
from .sections import stacked_sections
from .series_keys import series_keys
from .time_columns import read_ends, read_stamps, time_heading
from .units import in_tenths, meter_unit_in, unit_in_heading, unit_in_name
from .value_columns import in_one_unit, value_columns
from .vendors import convention_of
from .vocabulary import (
    BARE_METER,
    ENERGY,
    EQUIPMENT,
    INTERVAL_END,
    INTERVAL_START,
    NOT_MEASURED,
    POWER,
    SERIES_KEY,
    TIME,
    kind_of_name,
    says,
    words,
)


@dataclass(frozen=True, eq=False)
class RawSeries:
    """The rows of one series, in file order."""

    name: str
    context: str
    unit: str
    wall: np.ndarray
    utc: np.ndarray
    values: np.ndarray
    """NaN where the row has no valid reading."""
    blank: np.ndarray
    unreadable: tuple[int, int, str] | None = None
    """How many cells could not be read, with the line and the text of the first."""
    end_wall: np.ndarray | None = None
    """Where each row's interval ends, if the rows say."""
    cumulative: bool | None = None
    """Whether the readings are a running total, if the file says."""


@dataclass(frozen=True)
class Table:
    series: list[RawSeries]
    title: str = ""
    facts: dict[str, str] = field(default_factory=dict)
    yearless: bool = False
    ending: bool = False
    logs_changes: bool = False
    """Whether the file says that it has a row only where a value changed."""
    is_epw: bool = False
    stamps: str | None = None
    """Whether a time marks the "start" or the "end" of its interval, if the file says."""

    @cached_property
    def last_utc(self) -> float:
        return max(float(one.utc.max()) for one in self.series)


def read_table(grid: Grid, source: Source) -> Table:
    layout = find_layout(grid, source)
    headings = read_headings(grid, layout)
    if sum(split_time_of_day(name) is not None for name in headings.names) >= 12:
        message = (
            "its times of day run across the top, but its rows are not days. Export one row for each time."
        )
        raise source.error(message)
    blocks = find_blocks(layout, headings)
    if (
        not headings.rows
        and headings.preamble
        and TIME.search(words(line := " ".join(headings.preamble[-1])))
    ):
        message = "{text} may be its headings, but does not split like the rows. The columns have no names."
        source.notice("headings_not_read", message, text=quoted(line))
    facts = dict(headings.facts)
    for name, cell in zip(headings.names, layout.sample[-1], strict=False):
        facts.setdefault(words(name), cell)
    series: list[RawSeries] = []
    for block in blocks:
        heading = time_heading(block, headings)
        rows = np.arange(layout.first_row, len(grid), dtype=np.int32)
        rows = after_design_days(grid, rows, block.time, headings.names, source)
        stamps = read_stamps(grid, rows, block, layout, heading, source)
        kept = data_rows(grid, rows, stamps.wall, block.time, headings, len(blocks) > 1, source)
        zones = None if stamps.zones is None else stamps.zones[kept]
        ending = stamps.ending or INTERVAL_END.search(words(heading)) is not None
        midnights = None if stamps.midnights is None else stamps.midnights[kept]
        stamps = replace(stamps, wall=stamps.wall[kept], zones=zones, ending=ending, midnights=midnights)
        stamps = replace(stamps, end_wall=read_ends(grid, rows[kept], stamps, block, layout, source))
        series += _read_block(grid, rows[kept], stamps, block, headings, source)
    if len(blocks) > 1:
        source.inferred["Layout"] = f"{len(blocks)} tables side by side, each with its own times"
    source.inferred["Layout"] += f"; data from line {layout.first_row + 1}"
    ending = stamps.ending or stamps.closes_day
    side = "end" if ending else "start" if INTERVAL_START.search(words(heading)) else None
    changes = convention_of(heading).logs_changes
    return Table(series, headings.title, facts, stamps.yearless, ending, changes, stamps=side)


def _read_block(
    grid: Grid, rows: np.ndarray, stamps: Stamps, block: Block, headings: Headings, source: Source
) -> Iterator[RawSeries]:
    names = headings.names
    keys = series_keys(grid, rows, stamps.wall, block, names)
    sections = [] if keys else stacked_sections(grid, rows, stamps.wall, headings, source)
    is_split = bool(keys or sections)
    block = replace(block, values=[column for column in block.values if column not in keys])
    if not keys:
        # In a wide table, whole numbers under "Room" are that room's temperatures.
        numeric = [c for c in block.labels if words(names[c]) in ("room", "zone", "space", "raum", "zona")]
        switches = [c for c in block.labels + block.statuses if _holds_states(grid, rows, c)]
        switches = [c for c in switches if EQUIPMENT.search(words(names[c])) or not block.values]
        block = replace(block, values=sorted({*block.values, *numeric, *switches}))
    elif any(is_generic(names[column]) for column in block.values):
        # Beside a value column, other numbers without a meaning are counters or codes.
        meant = [
            c
            for c in block.values
            if is_generic(names[c]) or kind_of_name(names[c]) or unit_in_heading(names[c])
        ]
        block = replace(block, values=meant)
    columns = value_columns(grid, rows, block, names, source)
    by_name = [(names[column.index], column.values) for column in columns]
    clock = find_clock(stamps, by_name, time_heading(block, headings), headings, source)
    source.inferred["Layout"] = (
        f"long: series named by {' and '.join(quoted(names[key]) for key in keys)}"
        if keys
        else f"{len(sections)} stacked tables, named by their titles"
        if sections
        else "wide: one column for each series"
    )
    if keys and not (stamps.wall % DAY).any() and any(_may_be_hours(grid, rows, key) for key in keys):
        message = "its dates have no time of day. If the series' names are times, write them like 14:00."
        source.notice("no_time_of_day", message)
    check_limit(source, len(sections) * len(columns), MAX_SERIES, "series")
    filled = sum(np.isfinite(column.values).any() for column in columns)
    tags = [c for c in block.labels if c not in keys and SERIES_KEY.fullmatch(words(names[c]))]
    unit_above = meter_unit_in(cell for row in headings.preamble[-40:] for cell in row[:40])
    for key, members in sections or _groups(grid, rows, keys, len(columns), source):
        wall, utc = stamps.wall[members], clock.to_utc(stamps, members)
        end_wall = None if stamps.end_wall is None else stamps.end_wall[members]
        first_row = grid.row(rows[members[0]])
        described = [cell for column in tags if not is_number(cell := cell_at(first_row, column))]
        labels = [
            cell_at(first_row, c)
            for c in block.labels
            if c not in keys and _is_steady(grid, rows[members], c)
        ]
        pick = members if is_split else slice(None)
        for column in columns:
            heading = names[column.index]
            if not is_split:
                name = heading or f"column {column.index + 1}"
            else:
                name = key if key and (filled == 1 or is_generic(heading)) else f"{key} {heading}".strip()
            values, unit = in_one_unit(
                column.values[pick], None if column.units is None else column.units[pick]
            )
            stated = headings.units[column.index] or unit_in_heading(key) or unit_in_heading(heading)
            if not stated and _takes_shared_unit(f"{key} {heading}", heading, filled):
                stated = meter_unit_in(labels) or unit_above
            if in_tenths(f"{heading} ({headings.units[column.index]}) {headings.legend(column.index)}"):
                values, unit = np.where(np.abs(values) < 999, values / 10, values), "C"
            context = [heading if name == key else "", headings.contexts[column.index], *described]
            unreadable = None
            if len(bad := rows[members[column.unreadable[pick]]]):
                unreadable = (len(bad), int(bad[0]) + 1, cell_at(grid.row(bad[0]), column.index))
            if not np.isfinite(values).any() and unreadable:
                states = parse_states(grid.column(column.index, rows[members]))
                values, unit, unreadable = (
                    (values, unit, unreadable) if states is None else (states, "on/off", None)
                )
            if not is_split or np.isfinite(values).any():
                about = " ".join(filter(None, context))
                yield RawSeries(
                    name, about, unit or stated, wall, utc, values, column.blank[pick], unreadable, end_wall
                )


def _takes_shared_unit(name: str, heading: str, columns: int) -> bool:
    """Whether a meter's unit that is stated for the whole table, or the whole row, is this column's."""
    if unit_in_name(name) or says(NOT_MEASURED, words(heading)):
        return False
    is_meter = (
        POWER.search(words(heading)) or ENERGY.search(words(heading)) or BARE_METER.search(words(heading))
    )
    kind = kind_of_name(name)
    return kind is None or (kind is Kind.OTHER and bool(is_meter or is_generic(heading) or columns == 1))


def _is_steady(grid: Grid, rows: np.ndarray, column: int) -> bool:
    return len(set(grid.column(column, rows[:: len(rows) // 50 + 1]).to_pylist())) == 1


def _may_be_hours(grid: Grid, rows: np.ndarray, column: int) -> bool:
    texts = distinct(grid.column(column, rows))[0]
    return len(texts) >= 12 and all(re.search(r"\d", text) for text in texts)


def _holds_states(grid: Grid, rows: np.ndarray, column: int) -> bool:
    return any(map(is_state, grid.column(column, rows[:: len(rows) // 20 + 1]).to_pylist()))


def _groups(
    grid: Grid, rows: np.ndarray, keys: list[int], columns: int, source: Source
) -> Iterator[tuple[str, np.ndarray]]:
    """Each series name of a long table with the positions of its rows; one nameless group for a wide one."""
    groups = np.zeros(len(rows), dtype=np.int64)
    for key in keys:
        texts, codes = distinct(grid.column(key, rows))
        groups = pd.factorize(groups * len(texts) + codes)[0]
    sizes = np.bincount(groups)
    check_limit(source, len(sizes) * columns, MAX_SERIES, "series")
    for members in np.split(np.argsort(groups, kind="stable"), np.cumsum(sizes)[:-1]):
        row = grid.row(rows[members[0]])
        yield " ".join(cell_at(row, key) for key in keys).strip()[:300], members
