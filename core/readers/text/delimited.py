"""Delimited text to a grid: finds the separator and splits the lines."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice

from .. import limits
from ..source import Source
from ..time.spellings import split_stamp
from .cells import is_number
from .encoding import find_encoding
from .grid import Grid

_SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "vertical bar", " ": "spaces"}
_SAMPLE_BYTES = 400_000
_SAMPLE_LINES = 30
_MOST_LINES_IN_A_ROW = 8
_TOP_ROWS = 200
_ONE_CELL = re.compile(r'"((?:[^"]|"")*+)"[;,\s]*')


def read_delimited(data: bytes, source: Source) -> Grid:
    encoding = find_encoding(data, source)
    limits.check_limit(source, data.count(b"\n"), limits.MAX_ROWS, "rows")
    start = data[:_SAMPLE_BYTES].decode(encoding, errors="replace")
    if not start.strip():
        raise source.error("it is empty. Export the data again.")
    if re.match(r'\s*(\{\s*"|\[\s*[{\["]|<\?xml|<!doctype|<html)', start, re.IGNORECASE):
        raise source.error("it holds JSON, XML or a web page, not a table. Export the data as CSV or xlsx.")
    sampled = [line for line in start.splitlines()[:2000] if line.strip()]
    cells = [match[1] for line in sampled if (match := _ONE_CELL.fullmatch(line))]
    requoted = len(cells) > len(sampled) / 2 or any(re.search(r'[,;\t]""|""[,;\t]', cell) for cell in cells)
    if requoted:
        start = "\n".join(map(_unquoted, sampled))
    separator = source.options.separator or _find_separator(start)
    if separator != " ":
        limits.check_limit(source, data.count(separator.encode()), limits.MAX_CELLS, "cells")
    source.inferred["Separator"] = _SEPARATORS[separator]
    lines = io.TextIOWrapper(io.BytesIO(data), encoding=encoding, errors="replace", newline=None)
    rows = _rows(map(_unquoted, lines) if requoted else lines, separator, source)
    top = _with_headings_split(list(islice(rows, _TOP_ROWS)), separator)
    return Grid.from_rows(chain(top, rows), source, separator)


def _unquoted(line: str) -> str:
    """A spreadsheet that opened the file with the wrong separator saves each line as one cell."""
    match = _ONE_CELL.fullmatch(line)
    return match[1].replace('""', '"') + "\n" if match else line


def _with_headings_split(rows: list[list[str]], separator: str) -> list[list[str]]:
    """Some exports write their headings with another separator than their rows."""
    stamped = (
        index for index, row in enumerate(rows) if any(map(split_stamp, row[:6])) and any(map(is_number, row))
    )
    first = next(stamped, 0)
    width = len(rows[first]) if rows else 0
    filled = max((column + 1 for column in range(width) if rows[first][column]), default=0)
    for index in range(max(first - 4, 0), first):
        line = separator.join(rows[index]).rstrip(separator)
        for other in [other for other in _SEPARATORS if other != separator]:
            cells = next(csv.reader([line[:100_000].strip()], delimiter=other, skipinitialspace=True), [])
            fits = 1 < filled <= len(cells) <= width + (cells[-1:] == [""])
            # A title has spaces too, so those split only a line that starts with the time's heading.
            is_heading = other != " " or re.match(r"(?i)(date|time|zeit)\w* ", line)
            if fits and is_heading and sum(map(bool, rows[index])) < min(filled, sum(map(bool, cells))):
                rows[index] = cells
                break
    return rows


def _rows(lines: Iterator[str], separator: str, source: Source) -> Iterator[list[str]]:
    """One row for each line, so that a row's position is its line number."""
    if separator == " ":
        lines = (line.strip() for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 0
    unclosed = "a quotation mark is never closed, or a cell is far too long. Mend or delete that line."
    try:
        for row in reader:
            line += 1
            if reader.line_num > line:
                if reader.line_num - line >= _MOST_LINES_IN_A_ROW:
                    raise source.error(unclosed, line)
                yield [cell.replace("\n", " ") for cell in row]
                yield from ([] for _ in range(reader.line_num - line))
                line = reader.line_num
            else:
                yield row
    except csv.Error as error:
        raise source.error(unclosed, line + 1) from error


def _find_separator(text: str) -> str:
    lines = [line[:4000] for line in text.splitlines() if line.strip(' ,;\t|"')]
    # The later lines are past any preamble.
    lines = lines[len(lines) // 3 :]
    lines = lines[:: len(lines) // _SAMPLE_LINES + 1]
    scores = {separator: _score(lines, separator) for separator in ",;\t|"}
    best = max(scores, key=lambda separator: scores[separator])
    # Spaces also split a date from its time, so they are the last resort.
    return " " if scores[best][1] < 0.2 and _score(lines, " ")[1] > 0.5 else best


def _score(lines: list[str], separator: str) -> tuple[bool, float]:
    """Whether most lines split into a stamp and something more, then the share of cells that make sense."""
    stamped = sensible = 0.0
    for line in (line for line in lines if separator in line):
        row = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        cells = [cell.strip() for cell in row if cell.strip()][:60]
        if len(row) > 1 and cells:
            # Across a tab, a negative reading would pass for the offset of a time.
            stamps = ["\t" not in cell and split_stamp(cell) is not None for cell in cells]
            stamped += any(stamps)
            sensible += sum(
                stamp or is_number(cell) for stamp, cell in zip(stamps, cells, strict=True)
            ) / len(cells)
    return stamped > len(lines) / 2, sensible / max(len(lines), 1)
