"""Finds the columns that complete a date: the time of day, its minutes and zone, and an interval's end."""

import re
from collections.abc import Callable
from itertools import chain, pairwise

import numpy as np

from ..series import Kind
from ..text.cells import is_number, is_whole
from ..text.grid import cell_at
from ..time.spellings import split_time_of_day
from ..time.time_of_day import spelt_as_clock
from .extent import Layout
from .vocabulary import CLOCK, INTERVAL_END, INTERVAL_START, ZONE_COLUMN, kind_of_name, words


def time_of_day_column(
    time: int, columns: list[int], layout: Layout, names: list[str], parts: dict[str, int]
) -> int | None:
    """The column that completes a column of bare dates."""
    dates = layout.sampled(time)
    if layout.style == "number" and not all(date.isdigit() and len(date) in (5, 8) for date in dates):
        return None
    if any(
        re.search(r"\d:\d", date) and not re.search(r"[ T]0?0:00(:00)?( ?Z)?$|12:00(:00)? AM$", date)
        for date in dates
    ):
        return None
    # The date of an interval's end does not go with the time of its start, however near that stands.
    sides = (INTERVAL_START, INTERVAL_END)
    opposite = [other for own, other in (sides, sides[::-1]) if own.search(words(names[time]))]
    nearest = sorted(
        columns,
        key=lambda c: (any(side.search(words(names[c])) for side in opposite), abs(c - time), c < time),
    )[:40]
    cells = {c: [spelt_as_clock(cell) for cell in layout.sampled(c)] for c in nearest if layout.sampled(c)}
    numeric = [column for column in cells if all(map(is_number, cells[column]))]
    headed = [column for column in cells if CLOCK.search(words(names[column]))]

    def most_are(column: int, test: Callable[[str], object]) -> bool:
        return sum(bool(test(cell)) for cell in cells[column]) > len(cells[column]) / 2

    found = chain(
        (c for c in cells if most_are(c, split_time_of_day)),
        (c for c in numeric if c == parts.get("hour") or words(names[c]) in ("time", "hhmm", "hr mn")),
        (c for c in numeric if c in headed and _runs_with_the_day(c, time, layout)),
        (
            c
            for c in numeric[:3]
            if kind_of_name(names[c]) in (None, Kind.SETPOINT) and _runs_with_the_day(c, time, layout)
        ),
        (
            c
            for c in numeric
            if c == time + 1 and not names[c] and all(re.fullmatch(r"[01]?\d|2[0-4]", x) for x in cells[c])
        ),
        # One that cannot be read is still the time, and no series' name.
        (
            c
            for c in cells
            if c not in numeric
            and most_are(c, re.compile(r"\d" if c in headed else r"\d:\d\d").search)
            and len(set(cells[c])) > 3
            and len(set(dates)) < len(dates)
        ),
    )
    return next(found, None)


def _runs_with_the_day(column: int, time: int, layout: Layout) -> bool:
    """Whether its numbers move one way through each date and start again at the next, as a clock's do."""
    pairs = [
        (cell_at(row, time), spelt_as_clock(cell_at(row, column)).replace(",", ".")) for row in layout.head
    ]
    numbers = [
        (day, float(cell))
        for day, cell in pairs
        if re.search(r"\d", day) and re.fullmatch(r"\d{1,6}(\.\d+)?", cell)
    ]
    moves = [(a[0] == b[0], np.sign(b[1] - a[1])) for a, b in pairwise(numbers) if a[1] != b[1]]
    within, across = ([move for same, move in moves if same is side] for side in (True, False))
    way = np.sign(sum(within))
    return (
        len(within) >= 5 and abs(sum(within)) > 0.85 * len(within) and way * sum(across) <= -len(across) / 3
    )


def past_the_hour(
    hour: int | None, parts: dict[str, int], layout: Layout, names: list[str]
) -> dict[str, int]:
    """Beside a date and a number of the hour: the column of minutes, or of the hour's quarters."""
    if hour is None or hour + 1 >= len(names) or not all(is_whole(cell) for cell in layout.sampled(hour)):
        return {}
    is_part = parts.get("minute") == hour + 1 or re.search(r"\b(interval|quarter)$", words(names[hour + 1]))
    return (
        {"minute": hour + 1} if is_part and all(is_whole(cell) for cell in layout.sampled(hour + 1)) else {}
    )


def end_columns(clock: int, layout: Layout, names: list[str]) -> list[int]:
    """The end of each row's interval: a stamp, a time of day, or a date and a time of day."""
    near = [
        c for c in range(max(clock - 3, 0), min(clock + 4, len(names))) if c != clock and layout.sampled(c)
    ]
    headed = [column for column in near if INTERVAL_END.search(words(names[column]))]
    dates = [column for column in headed if column in layout.time_columns][:1]
    times = [column for column in headed if all(map(split_time_of_day, layout.sampled(column)[:10]))][:1]
    is_bare = bool(dates) and ":" not in layout.sampled(dates[0])[0] and layout.style == "text"
    return dates + times if is_bare else dates or times


def suffix_columns(clock: int, columns: list[int], layout: Layout, names: list[str]) -> list[int]:
    def all_like(column: int, pattern: str) -> bool:
        cells = layout.sampled(column)
        return bool(cells) and all(re.fullmatch(pattern, cell, re.IGNORECASE) for cell in cells)

    if not all_like(clock, r".*\d:\d\d( ?[ap]m)?") or re.search(r"\b(utc|gmt)\b", words(names[clock])):
        return []
    zone = r"[a-z]{3,4}|[a-z]+/[\w/]+|(utc|gmt)?[-+]\d\d:\d\d"
    zones = [c for c in columns if ZONE_COLUMN.fullmatch(words(names[c])) and all_like(c, zone)]
    has_offset = all_like(clock, r".*:\d\d(\.\d+)? ?[-+]\d\d:\d\d")
    return [c for c in columns if all_like(c, "[ap]m")][:1] + ([] if has_offset else zones[:1])
