"""NEM12, the Australian market's meter file: a 200 record names a channel, and each 300 record is a day."""

import re
from collections import defaultdict
from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pyarrow as pa

from .. import limits
from ..source import Source, quoted
from ..tables.raw_series import RawSeries, Table
from ..text.cells import parse_numbers
from ..text.grid import Grid, cell_at
from ..time.wall_clock import DAY

_MARKET_TIME = timezone(timedelta(hours=10))
_FLOWS = {"E": "Electricity", "B": "Electricity exported", "Q": "Reactive", "K": "Reactive exported"}
"""By the first letter of a channel's suffix."""
_NULL = "N"
_REMEDY = "Download the NEM12 file again."

Day = tuple[np.ndarray, np.ndarray, np.ndarray]
"""The starts, ends and values of its intervals."""


def is_nem12(grid: Grid) -> bool:
    """Retailers often leave out the 100 record."""
    top = grid.rows(0, 20)
    has_channel = any(cell_at(row, 0) == "200" and cell_at(row, 8).isdigit() for row in top)
    return has_channel and any(
        cell_at(row, 0) == "300" and re.fullmatch(r"\d{8}", cell_at(row, 1)) for row in top
    )


def read_nem12(grid: Grid, source: Source) -> Table:
    channels: dict[tuple[str, str, str], dict[str, Day]] = defaultdict(dict)
    channel, minutes, values = None, 0, np.empty(0)
    for index in range(len(grid)):
        row = grid.row(index)
        try:
            if cell_at(row, 0) == "200":
                channel, minutes = (row[1], row[4], row[7]), int(row[8])
            elif cell_at(row, 0) == "300" and channel:
                # A day that comes again is a revision.
                _, _, values = channels[channel][row[1]] = _day(row, minutes, source)
            elif cell_at(row, 0) == "400" and row[3].startswith(_NULL):
                values[int(row[1]) - 1 : int(row[2])] = np.nan
        except (ValueError, IndexError, ZeroDivisionError) as error:
            message = "this NEM12 record, {record}, is damaged or does not hold a whole day. " + _REMEDY
            raise source.error(message, index + 1, record=quoted(",".join(row))) from error
    if not channels:
        raise source.error(f"this NEM12 file has no day of readings under a 200 record. {_REMEDY}")
    limits.check_limit(source, len(channels), limits.MAX_SERIES, "series")
    zone = source.local_zone if source.options.timezone else _MARKET_TIME
    # Meter data never follows daylight saving.
    offset = min(
        (zone.utcoffset(datetime(2023, month, 1)) or timedelta()) for month in (1, 7)
    ).total_seconds()
    several = len({site for site, _, _ in channels}) > 1
    series = []
    for (site, suffix, unit), days in channels.items():
        starts, ends, values = map(np.concatenate, zip(*days.values(), strict=True))
        name = f"{site * several} {_FLOWS.get(suffix[:1], 'Channel')} {suffix} ({unit})".strip()
        blank = np.zeros(len(values), dtype=bool)
        series.append(RawSeries(name, "", unit, starts, starts - offset, values, blank, None, ends, False))
    source.stated_zone = timezone(timedelta(seconds=offset))
    source.inferred |= {"Layout": "NEM12", "Clock": f"UTC{offset / 3600:+g}, all year"}
    if not source.options.timezone:
        message = (
            "its times were read on UTC+10, the market time of NEM12. In Western Australia, set {option}."
        )
        source.notice("clock_assumed", message, option="timezone")
    return Table(series, "utility meter", stamps="start")


def _day(row: list[str], minutes: int, source: Source) -> Day:
    count = 1440 // minutes
    midnight = datetime.strptime(row[1], "%Y%m%d").replace(tzinfo=UTC).timestamp()
    cells = row[2 : 2 + count]
    # The format has no grouped thousands, so a comma is the decimal mark of a spreadsheet.
    numbers = parse_numbers(
        pa.array(cells), source.options.decimal or ("," if "," in "".join(cells) else ".")
    )
    quality = cell_at(row, 2 + count)
    if (
        count * minutes != 1440
        or len(numbers.values) != count
        or numbers.unreadable.any()
        or quality[:1].isdigit()
    ):
        raise ValueError(row)
    edges = midnight + np.linspace(0, DAY, count + 1)
    return edges[:-1], edges[1:], np.full(count, np.nan) if quality.startswith(_NULL) else numbers.values
