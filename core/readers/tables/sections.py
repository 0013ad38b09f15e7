"""Tables stacked in one file, each under a title that names its point. The headings may stand only once."""

from itertools import zip_longest

import numpy as np

from ..series import Kind
from ..source import Source
from ..text.grid import Grid
from ..time.spellings import is_month_name
from .headings import Headings
from .vocabulary import kind_of_name, words

_MOST_SECTIONS = 2_000
_MOST_TITLE_ROWS = 30
_RULES = "#[]=*-: "


def _name_sensors(titles: list[str]) -> bool:
    """Whether they differ in more than a page's number or a month, and each names a temperature."""
    stems = {
        tuple(w for w in words(title).split() if w.isalpha() and not is_month_name(w)) for title in titles
    }
    return len(stems) == len(titles) and all(kind_of_name(title) is Kind.AIR_TEMPERATURE for title in titles)


def _disagree(grid: Grid, rows: np.ndarray, wall: np.ndarray, first: np.ndarray, second: np.ndarray) -> bool:
    """Whether two tables differ at the times they share. Two exports of one series do not."""
    _, ours, theirs = np.intersect1d(wall[first], wall[second], return_indices=True)
    pairs = list(zip(rows[first[ours]], rows[second[theirs]], strict=True))[:: len(ours) // 50 + 1]
    return sum(grid.row(one) != grid.row(other) for one, other in pairs) > 0.1 * len(pairs)


def stacked_sections(
    grid: Grid, rows: np.ndarray, wall: np.ndarray, headings: Headings, source: Source
) -> list[tuple[str, np.ndarray]]:
    """Each table's title with the positions of its `rows`. Empty for one table, or for pages of one."""
    breaks = np.flatnonzero(np.diff(rows) > 1) + 1
    if len(breaks) > _MOST_SECTIONS:
        return []
    # The first table's title stands above the headings or below them.
    header = headings.rows[0] if headings.rows else None
    starts, preambles = [0], [[*headings.preamble[-_MOST_TITLE_ROWS:], *headings.rows[1:]]]
    for start in breaks.tolist():
        lines = range(max(rows[start - 1] + 1, rows[start] - _MOST_TITLE_ROWS), rows[start])
        between = [row for line in lines if any(row := grid.row(line))]
        titles = [row for row in between if row != header]
        if header in between or (titles and all(sum(map(bool, row)) <= 2 for row in titles)):
            starts.append(start)
            preambles.append(titles)
    if len(starts) < 2:
        return []
    members = np.split(np.arange(len(rows)), starts[1:])
    first = wall[members[0]]
    overlap = any(first.min() <= np.median(wall[other]) <= first.max() for other in members[1:])
    # Lines are paired from the headings upwards. The topmost that differs between tables is the title.
    paired = zip_longest(*(lines[::-1] for lines in preambles))
    texts = [[" ".join(filter(None, row)) for row in line] for line in paired if None not in line]
    names = next((line for line in reversed(texts) if len(set(line)) > 1), [])
    if not overlap and not _name_sensors(names):
        return []
    if not names and _disagree(grid, rows, wall, members[0], members[1]):
        message = (
            "it has {count} tables of the same times under one title. They are numbered in their order: "
            "check which is which, such as import, export and net."
        )
        source.notice("sections_numbered", message, count=len(members))
        return [
            (f"{headings.title.strip(_RULES)} table {n}".strip(), one) for n, one in enumerate(members, 1)
        ]
    named: dict[str, list[np.ndarray]] = {}
    for title, positions in zip(names, members, strict=False):
        named.setdefault(title.strip(_RULES)[:300], []).append(positions)
    return [(title, np.concatenate(parts)) for title, parts in named.items()]
