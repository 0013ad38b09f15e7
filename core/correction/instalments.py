"""Logs that arrive in instalments: which earlier file a later export continues, and the two as one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import Any

from ..project.schema import Project
from ..readers import Intervals, Log, Series
from ..readers.time.spellings import is_month_name
from .measurements.catalogue import Entry, can_join, join, name_key

APART, UNDECIDED = "", "?"
"""What `Project.instalments` has for a file that could continue another and does not, or not yet."""
_PERIOD = re.compile(r"(?:part|week|month)\d+|20\d\d[01]\d[0-3]\d")


def is_instalment(project: Project, name: str) -> bool:
    return project.instalments.get(name, APART) not in (APART, UNDECIDED)


def joined(project: Project, logs: Sequence[Log]) -> list[Log]:
    """The logs, with the readings of each later instalment moved into the file that it continues.

    Matches then go on naming the first file. An instalment stays in the list, for its name and checksum.
    """
    by_name = {log.name: log for log in logs}
    for name, first in project.instalments.items():
        if name in by_name and first in by_name and name != first:
            by_name[first], by_name[name] = _moved(by_name[first], by_name[name])
        elif (log := by_name.get(name)) and first in (APART, UNDECIDED) and not log.title.endswith(name):
            # Matching would join files of one title whose names differ only by what could be a date.
            by_name[name] = replace(log, title=f"{log.title} {name}".strip())
    return [by_name[log.name] for log in logs]


def could_continue(later: Log, first: Log) -> bool:
    """Whether they have series in common, and agree in each wherever they overlap."""
    pairs = _pairs(first, later)
    return bool(pairs) and all(can_join(pair) for pair in pairs)


def surely_continued(later: Log, candidates: Sequence[Log], zone_names: Sequence[str]) -> Log | None:
    """Of the logs that it `could_continue`, the one that names or headings point to, if they point to one."""
    words = _words(later)
    if len(candidates) == 1:
        (only,) = candidates
        zones = {name_key(name) for name in zone_names}
        headings = (name_key(first.series.name.partition("(")[0]) for first, _ in _pairs(only, later))
        alike = _undated(words) == _undated(_words(only)) != set()
        return only if alike or _stem(later) == _stem(only) or zones.intersection(headings) else None
    # A word that only one of them has tells it from the others, such as a serial number or a room.
    told = [
        log
        for log in candidates
        if words & _words(log).difference(*(_words(other) for other in candidates if other is not log))
    ]
    return told[0] if len(told) == 1 and _undated(words) == _undated(_words(told[0])) else None


def pinned(columns: Mapping[str, str], held: Sequence[Log], new: Log) -> dict[str, str]:
    """The matches, each with its file's name where a new logger's series is about to share its own."""
    shared = {one.name for one in new.series}
    owners = {name: [log.name for log in held if name in {one.name for one in log.series}] for name in shared}
    return {
        target: f"{owners[series][0]}: {series}" if len(owners.get(series, ())) == 1 else series
        for target, series in columns.items()
    }


def without_file(project: Project, name: str, logs: Sequence[Log]) -> dict[str, Any]:
    """The changes for removing a file. Its matches pass to its next instalment, or to a corrected copy."""
    correction = project.correction
    links = {later: first for later, first in project.instalments.items() if later != name}
    heir = next((later for later, first in links.items() if first == name), None) or _copy_of(
        project, name, logs
    )
    if heir is None:
        return {"instalments": links}

    def passed(reference: str) -> str:
        return heir + reference.removeprefix(name) if reference.startswith(f"{name}: ") else reference

    links = {later: heir if first == name else first for later, first in links.items() if later != heir}
    return {
        "instalments": links,
        "correction.columns": {target: passed(one) for target, one in correction.columns.items()},
        "correction.baseline_columns": {
            target: passed(one) for target, one in correction.baseline_columns.items()
        },
        "correction.meters": {passed(series): match for series, match in correction.meters.items()},
    }


def _copy_of(project: Project, name: str, logs: Sequence[Log]) -> str | None:
    """Of the files with the same series that nothing is matched to, the one named most like it."""
    old = next((log for log in logs if log.name == name), None)
    if old is None:
        return None
    correction = project.correction
    claims = [*correction.columns.values(), *correction.baseline_columns.values(), *correction.meters]
    copies = {
        log.name: len(_words(log) & _words(old))
        for log in logs
        if log is not old
        and not is_instalment(project, log.name)
        and {one.name for one in log.series} >= {one.name for one in old.series}
        and not any(claim.startswith(f"{log.name}: ") for claim in claims)
    }
    best = [copy for copy, shared in copies.items() if shared == max(copies.values())]
    return best[0] if len(best) == 1 else None


def _pairs(first: Log, later: Log) -> list[tuple[Entry, Entry]]:
    known = {(one.name, one.kind): one for one in first.series if one.count}
    return [
        (Entry(first, known[one.name, one.kind], one.name), Entry(later, one, one.name))
        for one in later.series
        if one.count and (one.name, one.kind) in known
    ]


def _moved(first: Log, later: Log) -> tuple[Log, Log]:
    """A series that is new in the later file, or that contradicts the first, stays where it is."""
    whole = {pair[0].series.name: _one_series(pair) for pair in _pairs(first, later) if can_join(pair)}
    if not whole:
        return first, later
    return (
        replace(first, series=tuple(whole.get(one.name, one) for one in first.series)),
        replace(
            later,
            series=tuple(one for one in later.series if one.name not in whole),
            inferred={"Continues": first.name, **later.inferred},
        ),
    )


def _one_series(pair: Sequence[Entry]) -> Series:
    means = [entry.series.intervals for entry in pair if entry.series.intervals is not None]
    series = join(pair)[0]
    return replace(
        series,
        intervals=Intervals.joined(means) if len(means) == len(pair) else None,
        mean_c=series.mean_c if series.kind.is_temperature else None,
    )


def _stem(log: Log) -> str:
    """Less the "(2)" that a browser or the dashboard adds to a second file of the same name."""
    return re.sub(r" ?\(\d+\)$", "", PureWindowsPath(log.name).stem).casefold()


def _words(log: Log) -> set[str]:
    return set(re.findall(r"[^\W_]+", _PERIOD.sub(" ", f"{_stem(log)} {log.title.casefold()}")))


def _undated(words: set[str]) -> set[str]:
    return {word for word in words if not word.isdecimal() and not is_month_name(word)}
