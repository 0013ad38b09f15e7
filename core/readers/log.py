"""The one reader of logs, meters, weather and prices. It infers a file's structure."""

import hashlib
import re
from collections import Counter
from dataclasses import replace

import numpy as np

from ..messages import InputError, listed
from ..project.read_options import ReadOptions
from .meters.green_button import is_green_button, read_green_button
from .meters.nem12 import is_nem12, read_nem12
from .series import Kind, Log
from .source import AmbiguousInput, Source, quoted
from .tables.across import upright
from .tables.epw import is_epw, read_epw
from .tables.meaning import interpret
from .tables.raw_series import RawSeries, Table, read_table
from .tables.scales import in_whole_degrees
from .tables.tidy import tidy_series
from .text.cells import is_number
from .text.containers import is_workbook, read_sheets, unpack
from .text.delimited import read_delimited
from .text.grid import Grid
from .time.zones import standard_offset_hours, zone_name


def read_log(
    data: bytes, name: str, options: ReadOptions | None = None, default_timezone: str = "UTC"
) -> Log:
    """Read a CSV, TSV, Excel, EPW, NEM12 or Green Button file into series on UTC, with temperatures in °C.

    `default_timezone` is the clock of stamps for which neither the file nor `options` gives one. Raises
    `AmbiguousInput` where only the user can tell how to read the file, and `InputError` where nobody can.
    """
    return read_source(data, Source(name, options or ReadOptions(), default_timezone))


def read_source(data: bytes, source: Source) -> Log:
    content = unpack(data, source)
    if is_workbook(content):
        log = _read_workbook(content, source)
    elif is_green_button(content):
        log = as_log(read_green_button(content, source), source)
    else:
        log = _read_grid(read_delimited(content, source), source)
    return replace(log, sha256=hashlib.sha256(data).hexdigest())


def _read_workbook(data: bytes, source: Source) -> Log:
    """The sheets side by side, or else the first with temperatures. A notice names each table left out."""
    logs: dict[str, Log] = {}
    errors: list[InputError] = []
    for sheet, grid in read_sheets(data, source):
        own = replace(source, inferred={"Sheet": sheet}, notices=[], sheet=sheet)
        try:
            if len(grid) > 1 and np.diff(grid.starts).max() == 1:
                # A CSV file that was pasted into the first column.
                grid = read_delimited("\n".join(grid.cells.to_pylist()).encode(), own)
            logs[sheet] = _read_grid(grid, own)
        except InputError as error:
            if isinstance(error, AmbiguousInput) and not any(log.temperatures for log in logs.values()):
                raise
            errors.append(error)
            if isinstance(error, AmbiguousInput) or (error.id != "no_readings" and _holds_numbers(grid)):
                source.notice("sheets_not_read", "a sheet was left out. {cause}", cause=error.text)
    if not logs:
        raise errors[0] if errors else source.error("the workbook has no sheets. Export the data again.")
    measured = {
        sheet: log for sheet, log in logs.items() if any(s.kind is not Kind.OTHER for s in log.series)
    }
    merged = _side_by_side(measured) if len(measured) > 1 and not source.holds_rates else None
    chosen = next(iter([sheet for sheet, log in logs.items() if log.temperatures] or measured or logs))
    others = [
        sheet for sheet in logs if sheet != chosen and (sheet in measured or logs[sheet].series[0].count > 9)
    ]
    if others := [sheet for sheet in others if not (merged and sheet in measured)]:
        message = "only {read} was read, not {rest}. Set {option} to read another, or save each as a file."
        read = listed(measured) if merged else f"the sheet {quoted(chosen)}"
        source.notice("sheets_not_read", message, read=read, rest=listed(others), option="sheet")
    log = merged or logs[chosen]
    return replace(log, notices=(*log.notices, *source.notices))


def _holds_numbers(grid: Grid) -> bool:
    """Whether a sheet ends like a table of readings, and not like a cover or a list of settings."""
    last = [grid.row(index) for index in range(len(grid))[-30:]]
    columns = Counter(column for row in last for column, cell in enumerate(row[:50]) if is_number(cell))
    return max(columns.values(), default=0) >= max(0.7 * len(last), 3)


def _side_by_side(sheets: dict[str, Log]) -> Log | None:
    """Sheets that each hold other sensors, as one log. None where they may be months or summaries."""
    series = [(sheet, one) for sheet, log in sheets.items() for one in log.series if one.count]
    uses = Counter(one.name for _, one in series)
    repeated = [one for _, one in series if uses[one.name] > 1]
    if times := [one.values.index for one in repeated if one.kind.is_temperature or one.kind is Kind.POWER]:
        overlap = max(index[0] for index in times) < min(index[-1] for index in times)
        if not overlap or any(len(log.temperatures) > 1 for log in sheets.values()):
            return None
    first = next(iter(sheets.values()))
    return replace(
        first,
        series=tuple(
            replace(one, name=f"{sheet} {one.name}" if uses[one.name] > 1 else one.name, context=sheet)
            for sheet, one in series
        ),
        inferred={**first.inferred, "Sheet": ", ".join(sheets)},
        notices=tuple(dict.fromkeys(notice for log in sheets.values() for notice in log.notices)),
        title="",
    )


def _read_grid(grid: Grid, source: Source) -> Log:
    if is_epw(grid):
        return as_log(read_epw(grid, source), source)
    if is_nem12(grid):
        return as_log(read_nem12(grid, source), source)
    return as_log(read_table(upright(grid, source), source), source)


def as_log(table: Table, source: Source) -> Log:
    table = replace(table, series=[in_whole_degrees(one, source) for one in _uniquely_named(table.series)])
    series = tidy_series(table, interpret(table, source), source)
    typical = table.yearless and source.options.year is None
    if typical:
        year = next(one.values.index[len(one.values) // 2].year for one in series if one.count)
        source.inferred["Year"] = f"none in particular; {year} stands in for it"
        if not table.is_epw and source.holds != "weather":
            message = "its dates give no one year, so {year} stands in. Set {option} to change it."
            source.notice("year_assumed", message, year=year, option="year")
    latitude, longitude = _location(table.facts)
    return Log(
        name=source.name,
        sha256="",
        series=series,
        inferred=source.inferred,
        notices=tuple(source.notices),
        title=table.title,
        latitude=latitude,
        longitude=longitude,
        typical_year=typical,
        stamps_end_intervals=table.ending,
        is_epw=table.is_epw,
        utc_offset_hours=standard_offset_hours(source.stated_zone) if source.stated_zone else None,
        timezone=zone_name(source.stated_zone) if source.stated_zone else None,
        elevation_m=_elevation(table.facts),
    )


def _uniquely_named(series: list[RawSeries]) -> list[RawSeries]:
    seen: Counter[str] = Counter()
    named = []
    for one in series:
        name = one.name
        while seen[name]:
            seen[one.name] += 1
            name = f"{one.name} #{seen[one.name]}"
        seen[name] = 1
        named.append(replace(one, name=name))
    return named


def _location(facts: dict[str, str]) -> tuple[float | None, float | None]:
    def entry(pattern: str) -> str:
        return next((value for key, value in facts.items() if re.fullmatch(pattern, key)), "")

    text = entry(r"coordinates lat lon") or f"{entry(r'lat|latitude.*')} {entry(r'lon|longitude.*')}"
    match = re.fullmatch(r"\(?(-?\d+(?:[.,]\d+)?),? (-?\d+(?:[.,]\d+)?)\)?", text)
    if match is None:
        return None, None
    latitude, longitude = (float(number.replace(",", ".")) for number in match.groups())
    return (latitude, longitude) if abs(latitude) <= 90 and abs(longitude) <= 180 else (None, None)


def _elevation(facts: dict[str, str]) -> float | None:
    for key, text in facts.items():
        named = re.fullmatch(r"(site |station |model )?(elevation|altitude|elev)( m| ft| surface)?", key)
        if named and (number := re.fullmatch(r"(-?[0-9]{1,5}(?:[.,][0-9]+)?) ?(m|ft)?", text)):
            metres = float(number[1].replace(",", ".")) * (0.3048 if " ft" in key or number[2] == "ft" else 1)
            return metres if -450 <= metres <= 6000 else None
    return None


def choose_column(log: Log, candidates: list[str], what: str, source: Source) -> str:
    """The series that the `column` option names, or the only candidate. Asks if there are several."""
    names = [one.name for one in log.series if one.count]
    if (column := source.options.column) is not None:
        if column not in names:
            raise source.question(f"it has no series {quoted(column)}.", "column", candidates or names)
        return column
    if len(candidates) > 1:
        raise source.question(f"several series could be the {what}.", "column", candidates)
    if not candidates:
        raise source.question(f"no series is marked as the {what}.", "column", names)
    return candidates[0]
