"""Tables whose dates or times of day run across the top, turned into one row for each time."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from ..source import Source
from ..text.cells import is_number
from ..text.grid import Grid, cell_at
from ..time.spellings import calendar_day, split_stamp, split_time_of_day
from ..time.wall_clock import is_compact_date
from .units import is_unit
from .vocabulary import ROW_NUMBER, words

_TOP_ROWS = 40
_LEAST_DATES, _LEAST_TIMES = 3, 12
_NUMBERED = re.compile(r"(?i)(?:h[er]?|hour(?: ending)?|interval|int|period|p|kwh)?[ _]?(\d\d?)(?: ?h)?")
_TIME_IN_HEADING = re.compile(r"(?i)\D{0,20}?(\d\d?)(:\d\d(?::\d\d)?|(?= ?[ap]m))( ?[ap]m)?\D{0,12}")


def upright(grid: Grid, source: Source) -> Grid:
    """The grid itself, unless a row near its top holds a run of dates or of times of day."""
    for index in range(min(len(grid), _TOP_ROWS)):
        if grid.starts[index + 1] - grid.starts[index] <= _LEAST_DATES:
            continue
        header = grid.row(index)
        if dates := _dates_in(header):
            rows = _from_dates(grid, index, dates)
        elif (times := _times_in(header)) and (date := _date_column(grid, index, times)) is not None:
            rows = _from_times(grid, index, times, date)
        elif any(map(_is_date, header[:6])) and any(map(is_number, header)):
            return grid
        else:
            continue
        above = [grid.row(line) for line in range(index)]
        source.lines_moved = True
        what = "dates" if dates else "times of day"
        source.notice("times_across", f"its {what} run across the top, and were read as if they ran down.")
        return Grid.from_rows(chain(above, rows), source, grid.separator)
    return grid


def _is_date(cell: str) -> bool:
    stamp = split_stamp(cell)
    return bool(stamp and any(calendar_day(stamp.date, order) for order in ("ymd", "dmy", "mdy")))


def _dates_in(header: list[str]) -> list[int]:
    """The columns of a run of different dates. A row of readings has numbers between or after its dates."""
    if not any(map(_is_date, header[-4:])) or any(is_number(cell) and not _is_date(cell) for cell in header):
        return []
    columns = [column for column, cell in enumerate(header) if _is_date(cell)]
    is_run = len({header[column] for column in columns}) >= _LEAST_DATES
    return columns if is_run and columns[-1] - columns[0] == len(columns) - 1 else []


def _times_in(header: list[str]) -> dict[int, str]:
    """The time of day that each column stands for: as written, or from its number in the day."""
    written = {}
    for column, cell in enumerate(header[:1500]):
        if (clock := split_time_of_day(cell)) and not is_unit(clock.zone):
            written[column] = cell
        elif match := _TIME_IN_HEADING.fullmatch(cell):
            written[column] = f"{match[1]}{match[2] or ':00'}{match[3] or ''}"
    if len(written) >= _LEAST_TIMES:
        first, *_, last = written
        clocks = [split_time_of_day(written[column]) for column in (first, last)]
        if clocks[0] and clocks[1] and clocks[0].seconds and not clocks[1].seconds:
            written[last] = "24:00"
        return written
    numbers = {
        column: int(match[1]) for column, cell in enumerate(header) if (match := _NUMBERED.fullmatch(cell))
    }
    if len(numbers) not in (24, 48, 96) or any(b - a != 1 for a, b in pairwise(numbers.values())):
        return {}
    # Periods that count from 1 are named by their end.
    minutes = {column: number * 1440 // len(numbers) for column, number in numbers.items()}
    return {c: f"{m // 60:02}:{m % 60:02}" for c, m in minutes.items()} if min(numbers.values()) < 2 else {}


def _body(grid: Grid, header: int) -> Iterator[list[str]]:
    return (row for index in range(header + 1, len(grid)) if any(row := grid.row(index)))


def _date_column(grid: Grid, header: int, times: dict[int, str]) -> int | None:
    """That of each row's day. Rows that have a time of day too are readings of numbered channels."""
    rows = [grid.row(index) for index in range(header + 1, min(header + 6, len(grid)))]
    for column in range(min(times)):
        days = [cell for row in rows if _is_date(cell := cell_at(row, column)) or is_compact_date(cell)]
        if days:
            clocks = [cell for row in rows for cell in row[: min(times)] if re.search(r"\d:\d\d", cell)]
            return None if any(not re.search(r"\b0?0:00\b", cell) for cell in clocks) else column
    return None


def _from_times(grid: Grid, header: int, times: dict[int, str], date: int) -> Iterator[list[str]]:
    """A row for each cell, with the row's labels. The numbers beside a day's readings are its totals."""
    names = grid.row(header)
    first = next(_body(grid, header))
    labels = [
        column
        for column in range(len(names))
        if column != date and column not in times and not ROW_NUMBER.fullmatch(words(names[column]))
        if not is_number(cell := cell_at(first, column))
        or (column < min(times) and _is_label(names[column], cell))
    ]
    unit = next(
        (found[1] for c in times if (found := re.search(r"(?i)(?<![a-z])([km]?wh?)\b", names[c]))), ""
    )
    yield [*(names[column] for column in labels), "Date", "Time", f"Value ({unit})" if unit else "Value"]
    for row in _body(grid, header):
        day = re.sub(r"[ T]0?0:00(:00)?$", "", cell_at(row, date))
        if _is_date(day) or is_compact_date(day):
            about = [cell_at(row, column) for column in labels]
            yield from ([*about, day, time, cell] for c, time in times.items() if (cell := cell_at(row, c)))


def _is_label(heading: str, cell: str) -> bool:
    return cell.isdigit() and not re.search(r"total|sum|max|min|peak|count|length", words(heading))


def _from_dates(grid: Grid, header: int, dates: list[int]) -> Iterator[list[str]]:
    """Each row is a series, or else a time of day."""
    names = grid.row(header)
    rows = [row for row in _body(grid, header) if any(is_number(cell_at(row, column)) for column in dates)]
    timed = [row for row in rows if split_time_of_day(row[0])]
    if len(timed) > len(rows) / 2:
        yield ["Date", "Time", "Value"]
        yield from ([names[c], row[0], cell] for c in dates for row in timed if (cell := cell_at(row, c)))
        return
    yield ["Time", *(_series_name(row[: dates[0]]) for row in rows)]
    yield from ([names[column], *(cell_at(row, column) for row in rows)] for column in dates)


def _series_name(labels: list[str]) -> str:
    units = [cell for cell in labels[1:] if is_unit(cell)]
    name = next((cell for cell in labels if cell and cell not in units), "")
    return f"{name} ({units[0]})" if units else name
