"""The lines above a table: column names, rows of units, legends, and facts about the file."""

import re
from collections import Counter
from dataclasses import dataclass

from ..text.cells import is_number
from ..text.grid import Grid, cell_at
from .extent import Layout, date_part_columns
from .units import is_unit, temperature_scale
from .vocabulary import TIME, kind_of_name, words

_MOST_HEADER_ROWS = 8
_TITLE_KEY = re.compile(
    r"(plot |thermostat |point |device |logger |sensor |trend |module )?(title|name)|point|history"
)


@dataclass(frozen=True)
class Headings:
    names: list[str]
    units: list[str]
    """From a row of units; empty where it gives none."""
    contexts: list[str]
    """What the other header rows say about each column."""
    rows: list[list[str]]
    """The header rows as written; none if the table has no header."""
    preamble: list[list[str]]
    facts: dict[str, str]
    """The preamble's entries, by their key as `words`."""

    @property
    def width(self) -> int:
        """How many columns the header covers."""
        return max(map(len, self.rows), default=0)

    def legend(self, column: int) -> str:
        """What the preamble says of a column, as in "T = temperature in 0.1 °C"."""
        return self.facts.get(words(self.names[column]), "")

    @property
    def title(self) -> str:
        named = [value for key, value in self.facts.items() if _TITLE_KEY.fullmatch(key)]
        lone = [row[0] for row in self.preamble if row[0] and not any(row[1:])]
        return (named or lone or [""])[0][:200]


def read_headings(grid: Grid, layout: Layout) -> Headings:
    above = [row for index in range(layout.first_row) if any(row := grid.row(index)) and row != ["#"]]
    time_column = layout.time_columns[0]
    columns = [c for c in range(layout.width) if c not in layout.time_columns and layout.sampled(c)]
    main = _main_row(above, layout, columns)
    if main is None:
        blank = [""] * layout.width
        return Headings(blank, blank, blank, [], above, _facts(above))
    header, below, preamble = above[main], above[main + 1 :], above[:main]
    if time_column and len(header) == layout.width - 1 and _heads_time(header, [time_column - 1]):
        header = header if _heads_time(header, [time_column]) else ["", *header]  # R omits this heading.
    span = range(max(layout.width, len(header)))
    names = [cell_at(header, column)[:300] for column in span]
    facts = _facts(preamble)
    unit_rows = [row for row in below if _is_unit_row(row, columns)]
    others = [row for row in below if row not in unit_rows]
    if all(names[column].isdigit() for column in columns if column > time_column):
        # Numbered channels, with the quantity in a later row.
        naming = next((row for row in others if any(kind_of_name(cell_at(row, c)) for c in columns)), header)
        names = [cell_at(naming, c) if c > time_column else names[c] for c in span]
        others = [row for row in others if row is not naming][-1:]
    elif preamble and _is_group_row(preamble[-1], names, columns):
        others.append(_filled_rightwards(preamble[-1], len(span)))
    units = [
        next((cell.strip("()[] ") for row in unit_rows if (cell := cell_at(row, c).strip("-"))), "")
        or facts.get(f"{words(names[c])} units", "")
        for c in span
    ]
    contexts = [" ".join(cell for row in others if (cell := cell_at(row, c)))[:300] for c in span]
    legend = {row[0][:-1]: row[1] for row in preamble if len(row) > 1 and re.fullmatch(r"\D+\d+:", row[0])}
    legend = {key.casefold(): name for key, name in legend.items()}
    names = [legend.get(name.casefold()) or name for name in names]
    repeats = Counter(names)
    names = [
        f"{context} {name}".strip() if repeats[name] > 1 or not name else name
        for name, context in zip(names, contexts, strict=True)
    ]
    return Headings(names, units, contexts, [header, *below], preamble, facts)


def _main_row(above: list[list[str]], layout: Layout, columns: list[int]) -> int | None:
    """The row of column names: the lowest that heads the time column, or else the lowest full one."""
    nearest = range(len(above) - 1, max(len(above) - 1 - _MOST_HEADER_ROWS, -1), -1)
    if layout.style == "parts":
        return next(
            (i for i in nearest if {"month", "day", "hour"} <= date_part_columns(above[i]).keys()), None
        )
    full = [
        i for i in nearest if 2 * sum(bool(cell_at(above[i], c)) for c in columns) >= max(len(columns), 1)
    ]
    timed = [
        i for i in nearest if _heads_time(above[i], layout.time_columns) and sum(map(bool, above[i])) > 1
    ]
    naming = [i for i in full if not _is_unit_row(above[i], columns)]
    # Rows between the names and the data describe the same columns, so they are as wide.
    best = [i for i in naming if i in timed and all(len(row) >= len(above[i]) / 2 for row in above[i:])]
    return next(iter(best or naming or timed or full), None)


def _heads_time(row: list[str], time_columns: list[int]) -> bool:
    return any(TIME.search(words(cell_at(row, column))) for column in time_columns)


def _is_unit_row(row: list[str], columns: list[int]) -> bool:
    cells = [cell for column in columns if (cell := cell_at(row, column))]
    units = [cell for cell in cells if is_unit(cell) or cell.lower() in ("-", "[-]", "(-)", "unit", "units")]
    if all(len(cell) == 1 and cell.isalpha() for cell in cells) and len(set(cells)) == len(cells) > 1:
        return False  # Zones A, B and C.
    has_degrees = any(len(cell) > 1 and temperature_scale(cell) for cell in cells)
    return bool(cells) and (len(units) > 0.6 * len(cells) or has_degrees)


def _is_group_row(row: list[str], names: list[str], columns: list[int]) -> bool:
    """Whether the row above the names labels their columns, as it must where names repeat."""
    labels = [cell for column in columns if (cell := cell_at(row, column))]
    repeated = len({names[column] for column in columns}) < len(columns)
    return bool(labels or row[0]) and (repeated or (not row[0] and not all(map(is_number, labels))))


def _filled_rightwards(row: list[str], width: int) -> list[str]:
    """A merged heading is exported in its first cell only."""
    filled = [cell_at(row, 0)]
    for column in range(1, width):
        filled.append(cell_at(row, column) or filled[-1])
    return filled


def _facts(preamble: list[list[str]]) -> dict[str, str]:
    """Entries written as "key: value", as "key,value", or as a row of keys over a row of values."""
    facts: dict[str, str] = {}
    keys: list[str] = []
    for row in preamble:
        if any(map(is_number, row)):
            if len(keys) == len(row) > 2:
                facts |= {words(key): value for key, value in zip(keys, row, strict=True)}
            keys = []
        elif sum(bool(words(cell)) and not is_unit(cell) for cell in row) > 1:
            keys = row  # A remark or a row of units may still come before the values.
    for row in preamble:
        cells = [cell for cell in row if cell and cell != "#"]
        if cells and (entry := re.fullmatch(r"([^:=]+)[:=]\s*(.+)", cells[0])):
            facts.setdefault(words(entry[1]), entry[2])
        elif len(cells) in (2, 3):
            facts.setdefault(words(" ".join(cells[:-1])), cells[-1])
    first = preamble[0] if preamble else []
    if len(first) >= 7 and first[0].isdigit() and all(map(is_number, first[3:7])):
        # The station line of a TMY3 file has no keys.
        facts |= dict(zip(("time zone", "latitude", "longitude", "elevation"), first[3:7], strict=True))
    return facts
