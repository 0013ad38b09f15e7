"""The role of each column: time, value, status, unit, or the name of a series in a long table."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from ...project.read_options import series_unit
from ..text.cells import is_number, is_validity, means_no_value
from .clock_columns import end_columns, past_the_hour, suffix_columns, time_of_day_column
from .extent import Layout, date_part_columns
from .headings import Headings
from .units import is_unit, temperature_scale, unit_in_heading, without_unit
from .vocabulary import (
    INTERVAL_END,
    ROW_NUMBER,
    SERIES_KEY,
    STATUS,
    TIME,
    UNIT_COLUMN,
    VALUE,
    words,
)


@dataclass(frozen=True)
class Block:
    """Columns that share one time. Most tables have one block; some exports give each point its own."""

    time: int
    time_of_day: int | None
    suffixes: list[int]
    """Columns that finish the time of day: AM or PM, and the zone."""
    parts: dict[str, int]
    """Columns for the year, the month, the minute and so on, where they give the time."""
    values: list[int]
    labels: list[int]
    """Columns that may name a row's series."""
    statuses: list[int]
    units: list[int]
    end: list[int] = field(default_factory=list)
    """The date or time, or both, at which the row's interval ends."""
    counters: list[int] = field(default_factory=list)
    """Columns headed like row numbers. One that repeats may number the sensors."""

    def describing(self, value: int, candidates: list[int], names: list[str]) -> list[int]:
        """The status or unit columns among `candidates` that belong to a value column."""
        subjects = {column: _subject(names[column]) for column in self.values}
        named = {}
        for column in candidates:
            owner = _owner(names[column])
            exact = [one for one, subject in subjects.items() if owner and subject == owner]
            if owned := exact or [one for one, subject in subjects.items() if _owns(owner, subject)]:
                named[column] = owned
        general = [column for column in candidates if column not in named]
        if len(general) > 1 and len(self.values) > 1:
            if general[0] < self.values[0]:
                start = max((column for column in self.values if column < value), default=-1)
                general = [column for column in general if start < column < value]
            else:
                end = min((column for column in self.values if column > value), default=len(names))
                general = [column for column in general if value < column < end]
        return general + [column for column, owned in named.items() if value in owned]


def _subject(heading: str) -> str:
    """What "Ch1 Value" or "Ch1 (°C)" shares with "Ch1 Status"."""
    unit = unit_in_heading(heading)
    bare = re.sub(rf"[(\[] *{re.escape(unit)} *[)\]]", "", heading) if unit else heading
    return words(without_unit(bare)).removesuffix(" value")


def _owner(heading: str) -> str:
    """Whose status or unit a column holds: "gas" in "gas_status" or in "Status of gas"."""
    text = words(heading)
    return (
        " ".join(re.sub(r"\bof\b", "", STATUS.sub("", text, 1)).split())
        if STATUS.search(text)
        else text.rpartition(" ")[0]
    )


def _owns(owner: str, subject: str) -> bool:
    return bool(owner) and f" {owner} " in f" {subject} "


def is_generic(heading: str) -> bool:
    """Whether a heading says no more than "value"."""
    return VALUE.fullmatch(words(re.sub(r"[(\[].*", "", heading))) is not None


def find_blocks(layout: Layout, headings: Headings) -> list[Block]:
    names = headings.names
    columns = [column for column in range(len(names)) if column not in layout.time_columns]
    times = layout.time_columns
    spans = list(zip(times, [*times[1:], len(names)], strict=True))
    stems = {re.sub(r"\d| ", "", words(names[column])) for column in times}
    repeated = len(stems) == 1 or all(TIME.search(words(names[column])) for column in times)
    if len(times) > 1 and repeated:
        blocks = [_block(time, list(range(time + 1, end)), layout, headings) for time, end in spans]
        if all(any(layout.sampled(column) for column in block.values) for block in blocks):
            return blocks
    return [_block(max(times, key=lambda c: _merit_as_time(c, layout, names)), columns, layout, headings)]


def _merit_as_time(column: int, layout: Layout, names: list[str]) -> tuple[bool, ...]:
    cells, heading = layout.sampled(column), words(names[column])
    most = max(len(set(layout.sampled(other))) for other in layout.time_columns)
    return (
        len(set(cells)) > most / 2,
        not INTERVAL_END.search(heading),
        bool(
            re.search(r"\b(utc|gmt)\b", heading)
            or re.search(r"(Z|:\d\d[-+]\d\d:?\d\d)$", cells[0] if cells else "")
        ),
        bool(TIME.search(heading)),
    )


def _block(time: int, columns: list[int], layout: Layout, headings: Headings) -> Block:
    names = headings.names
    parts = date_part_columns(names)
    time_of_day = (
        parts["hour"] if layout.style == "parts" else time_of_day_column(time, columns, layout, names, parts)
    )
    spare = set(parts.values()) if len(parts) > 2 else set()
    if layout.style != "parts":
        parts = past_the_hour(time_of_day, parts, layout, names)
    suffixes = suffix_columns(time if time_of_day is None else time_of_day, columns, layout, names)
    end = end_columns(time if time_of_day is None else time_of_day, layout, names)
    timing = {time_of_day, *end, *suffixes, *spare, *parts.values()}
    headed = set(map(_subject, names))
    roles: dict[str, list[int]] = defaultdict(list)
    for column in columns:
        if column not in timing:
            leading = column < time and bool(headings.rows)
            roles[_role(names[column], layout.sampled(column), headed, leading)].append(column)
    # A zone may be called "Room" or "Space": with no value beside it, such a column is the value.
    values = roles["value"] or [c for c in roles["label"] if all(map(is_number, layout.sampled(c)))]
    return Block(
        time,
        time_of_day,
        suffixes,
        parts,
        values,
        roles["label"],
        roles["status"],
        roles["unit"],
        end,
        roles["row number"],
    )


def _role(name: str, cells: list[str], headed: set[str], leading: bool) -> str:
    """What a column holds, from its heading and a sample. A `leading` one stands before the time."""
    heading = words(name)
    numbers = sum(map(is_number, cells))
    numeric = numbers >= max(sum(not means_no_value(cell) for cell in cells) / 2, 1)
    # Statuses, identifiers and row numbers have no decimals, so a zone called "Status" is still read.
    if numeric and heading != "excel time" and any(re.search(r"[.,]\d*[1-9]", cell) for cell in cells):
        return "value"
    owned = any(_owns(_owner(name), other) for other in headed if other != _subject(name))
    is_status = STATUS.search(heading) and (
        _owner(name) in headed or (not numeric and (owned or any(map(is_validity, cells))))
    )
    in_braces = bool(cells) and all(cell.startswith("{") for cell in cells)
    if STATUS.fullmatch(heading) or is_status or in_braces:
        return "status"
    if cells and not numeric and _holds_units(heading, cells):
        return "unit"
    if SERIES_KEY.fullmatch(heading):
        return "label"
    if _numbers_rows(name, heading, leading) and (numeric or len(set(cells)) > len(cells) / 2 or not cells):
        return "row number"
    if numeric or is_generic(name) or all(map(means_no_value, cells)) or (numbers and unit_in_heading(name)):
        return "value"
    return "label"


def _numbers_rows(name: str, heading: str, leading: bool) -> bool:
    if not heading:
        return name == "#" or (not name and leading)
    return ROW_NUMBER.fullmatch(heading) is not None and (leading or len(heading) > 2)


def _holds_units(heading: str, cells: list[str]) -> bool:
    if UNIT_COLUMN.fullmatch(heading) and any(map(is_unit, cells)):
        return True
    if not SERIES_KEY.fullmatch(heading) and all(len(cell) > 1 and series_unit(cell) for cell in cells):
        return True
    # Under a heading of its own, a lone C or F is as likely a flag.
    spelt = not heading or heading == "scale" or all(len(cell) > 1 for cell in cells)
    return spelt and not SERIES_KEY.fullmatch(heading) and all(map(temperature_scale, cells))
