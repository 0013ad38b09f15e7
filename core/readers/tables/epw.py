"""EnergyPlus weather files, whose columns have fixed places and no headings."""

import re
from datetime import timedelta, timezone

import numpy as np

from ..source import Source
from ..text.cells import parse_numbers
from ..text.grid import Grid, cell_at
from ..time.wall_clock import days_from_parts
from .raw_series import RawSeries, Table

# Name, column, unit, and the value from which a reading means "missing".
_FIELDS = (
    ("Outdoor dry bulb temperature", 6, "C", 99.9),
    ("Dew point temperature", 7, "C", 99.9),
    ("Global horizontal irradiance", 13, "W/m2", 9999),
    ("Direct normal irradiance", 14, "W/m2", 9999),
    ("Diffuse horizontal irradiance", 15, "W/m2", 9999),
    ("Wind speed", 21, "m/s", 999),
)
_LAST_NEEDED_COLUMN = 15


def is_epw(grid: Grid) -> bool:
    starts = [cell_at(row, 0).upper() for row in grid.rows(0, 20)]
    return "LOCATION" in starts and "DATA PERIODS" in starts


def read_epw(grid: Grid, source: Source) -> Table:
    """Hours run from 1 to 24, end their interval, and are in the site's standard time."""
    top = grid.rows(0, 20)
    starts = [cell_at(row, 0).upper() for row in top]
    location, periods = top[starts.index("LOCATION")], starts.index("DATA PERIODS")
    try:
        latitude, longitude, offset_hours, elevation = [cell for cell in location if cell][-4:]
        offset, per_hour = float(offset_hours) * 3600, int(cell_at(top[periods], 2))
        if not (abs(offset) <= 14 * 3600 and 1 <= per_hour <= 60):
            raise ValueError(offset_hours)
    except ValueError as error:
        raise source.error(
            "the LOCATION or DATA PERIODS line of this EPW file is damaged. Download the file again."
        ) from error
    rows = np.arange(periods + 1, len(grid))
    rows = rows[grid.widths(rows) > _LAST_NEEDED_COLUMN]
    parts = {part: grid.column(column, rows) for column, part in enumerate(("year", "month", "day"))}
    if _is_typical(parse_numbers(parts["year"]).values, top[:periods], per_hour):
        del parts["year"]
    stamps, hours = days_from_parts(parts, source), parse_numbers(grid.column(3, rows)).values
    wall = stamps.wall + np.where((hours >= 0) & (hours <= 24), hours * 3600, np.nan)
    if per_hour > 1:
        wall = wall - 3600 + _seconds_into_hour(wall, parse_numbers(grid.column(4, rows)).values, per_hour)
    rows, wall = rows[np.isfinite(wall)], wall[np.isfinite(wall)]
    if not len(rows):
        raise source.error("this EPW file has no hourly rows. Download it again.")
    utc, series = wall - offset, []
    for name, column, unit, missing in _FIELDS:
        numbers = parse_numbers(grid.column(column, rows), ".")
        values = np.where(numbers.values < missing, numbers.values, np.nan)
        series.append(RawSeries(name, "", unit, wall, utc, values, numbers.blank))
    source.inferred["Layout"] = "EnergyPlus weather file"
    source.inferred["Dates"] = "hours 1 to 24, each ending its interval"
    source.inferred["Clock"] = f"UTC{offset / 3600:+g}, standard time, stated in the file"
    source.stated_zone = timezone(timedelta(seconds=offset))
    facts = {"latitude": latitude, "longitude": longitude, "elevation": elevation}
    return Table(series, cell_at(location, 1), facts, stamps.yearless, True, stamps="end", is_epw=True)


def _seconds_into_hour(hours: np.ndarray, minutes: np.ndarray, per_hour: int) -> np.ndarray:
    """By the order of the rows, as EnergyPlus reads them. Writers disagree on the minute field."""
    starts = np.flatnonzero(np.diff(hours, prepend=np.nan) != 0)
    counts = np.diff(starts, append=len(hours))
    by_order = (np.arange(len(hours)) - starts.repeat(counts) + 1) * 3600 / per_hour
    by_field = np.where((minutes >= 0) & (minutes <= 60), 60 * np.where(minutes, minutes, 60), np.nan)
    # Where an hour lacks rows, only the field can say which.
    return np.where(
        (counts == per_hour).repeat(counts), by_order, np.where((counts == 1).all(), 3600, by_field)
    )


def _is_typical(years: np.ndarray, header: list[list[str]], per_hour: int) -> bool:
    """A typical year mixes calendar years, or gives all its rows one nominal year and claims no other."""
    years = years[np.isfinite(years)]
    changes = np.diff(years)
    if (changes < 0).any() or (changes > 1).any() or (years < 1900).all():
        return True
    text = " ".join(cell for row in header for cell in row)
    return len(years) == 8760 * per_hour and not re.search(r"\bAMY\b|\bactual\b", text, re.IGNORECASE)
