"""The series of several files: how each is referred to, and when two continue one another."""

import re
import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath

import numpy as np
import pandas as pd

from ...project.read_options import ReadOptions
from ...project.schema import Project
from ...readers import Intervals, Log, Series, read_log
from ...readers.series import MAX_GAP, epoch_seconds
from ...readers.tables.tidy import merge_repeats
from ...readers.tables.vocabulary import words
from ...readers.time.spellings import is_month_name

_PERIOD_IN_FILE_NAME = re.compile(
    r"(?<!\d)(?:19|20)\d\d(?:[-_. ]?\d\d){0,5}(?!\d)|(?:part|week|month)[-_ ]?\d+|\(\d+\)", re.IGNORECASE
)


@dataclass(frozen=True, eq=False)
class Entry:
    """One series of one file."""

    log: Log
    series: Series
    reference: str
    """Its name, or "file name: name" where another file has that name too."""

    @property
    def full_reference(self) -> str:
        return f"{self.log.name}: {self.series.name}"


def read_logs(project: Project, files: Mapping[str, bytes]) -> list[Log]:
    """Read each named file on the project's clock, with the options that the project saves for it."""
    saved = project.correction.files
    return [
        read_log(data, name, saved.get(name) or saved.get(PureWindowsPath(name).name), project.timezone)
        for name, data in files.items()
    ]


def read_to_keep(content: bytes, name: str, options: ReadOptions | None, timezone: str) -> Log:
    """A log whose pickle, which keys later results, does not change on first use."""
    log = read_log(content, name, options, timezone)
    _ = log.temperatures
    return log


def entries_of(logs: Sequence[Log]) -> list[Entry]:
    """Every series that has readings."""
    filled = [(log, series) for log in logs for series in log.series if series.count]
    uses = Counter(series.name for _, series in filled)
    return [
        Entry(log, series, series.name if uses[series.name] == 1 else f"{log.name}: {series.name}")
        for log, series in filled
    ]


def without(entries: Iterable[Entry], *taken: Iterable[Entry]) -> list[Entry]:
    """The entries whose series is in none of `taken`."""
    known = {id(entry.series) for group in taken for entry in group}
    return [entry for entry in entries if id(entry.series) not in known]


def series_references(logs: Sequence[Log]) -> dict[str, Series]:
    """What `correction.columns` may refer to, temperatures first."""
    entries = sorted(entries_of(logs), key=lambda entry: not entry.series.kind.is_temperature)
    return {entry.reference: entry.series for entry in entries}


def name_key(name: str) -> str:
    """A name less case and spaces, and less the apostrophe that guards a formula in a spreadsheet."""
    return re.sub(r"[\s_]+", "", unicodedata.normalize("NFKC", name).casefold()).removeprefix("'")


def referred_to(reference: str, entries: Sequence[Entry], references: set[str]) -> list[Entry]:
    """The series of that name, or that file's with its continuations, less those that `references` claim."""
    for spelling in (str, name_key):
        wanted = spelling(reference)
        if found := [entry for entry in entries if spelling(entry.series.name) == wanted]:
            return found
        for entry in entries:
            short = f"{PureWindowsPath(entry.log.name).name}: {entry.series.name}"
            if wanted in (spelling(entry.full_reference), spelling(short)):
                unclaimed = [e for e in entries if e is entry or e.full_reference not in references]
                return continuations(entry, unclaimed)
    return []


def file_words(log: Log) -> str:
    """The words of a file's name, less those that say which period it covers."""
    text = words(_PERIOD_IN_FILE_NAME.sub(" ", PureWindowsPath(log.name).stem))
    return " ".join(word for word in text.split() if not is_month_name(word))


def continuations(entry: Entry, entries: Sequence[Entry]) -> list[Entry]:
    """`entry`, with the same series from the same device's files for other periods."""
    alike = [
        other
        for other in entries
        if (other.series.name, other.log.title) == (entry.series.name, entry.log.title)
        and file_words(other.log) == file_words(entry.log)
    ]
    return alike if can_join(alike) else [entry]


def can_join(entries: Sequence[Entry]) -> bool:
    """Whether the entries could be one sensor: from different files, and equal where they overlap."""
    if len({id(entry.log) for entry in entries}) < len(entries):
        return False
    parts = sorted((entry.series.values for entry in entries), key=lambda values: values.index[0])
    starts = [part.index[0] for part in parts]
    # Only those that overlap are compared, or a year of daily files would make 66,000 pairs.
    return all(
        _agree(part, later)
        for number, part in enumerate(parts)
        for later in parts[number + 1 : bisect_right(starts, part.index[-1])]
    )


def _agree(first: pd.Series, second: pd.Series) -> bool:
    shared = first[second.index[0] : second.index[-1]]
    if len(shared) <= 2:
        return len(second[first.index[0] : first.index[-1]]) <= 2
    other = np.interp(epoch_seconds(shared.index), epoch_seconds(second.index), second.to_numpy())
    return bool(np.mean(np.abs(shared.to_numpy() - other) < 0.06) > 0.99)


def join(entries: Sequence[Entry]) -> tuple[Series, pd.Timestamp]:
    """One series from consecutive files, and the time up to which those files were logging."""
    ordered = sorted(entries, key=lambda entry: entry.series.values.index[0])
    parts = [entry.series for entry in ordered]
    ends = [_logging_until(entry) for entry in ordered]
    if len(parts) == 1:
        return parts[0], ends[0]
    values, conflicts = merge_repeats(pd.concat([part.values for part in parts]), parts[0].kind)
    # A change-of-value reading does not hold across a missing file.
    breaks = [end for end, part in zip(ends, parts[1:], strict=False) if part.values.index[0] - end > MAX_GAP]
    outages = pd.DatetimeIndex(breaks, tz="UTC").append([part.outages for part in parts]).sort_values()
    joined = replace(
        parts[0],
        values=values,
        outages=outages,
        change_of_value=max(parts, key=lambda part: part.count).change_of_value,
        count=sum(part.count for part in parts),
        mean_c=float(values.mean()),
        last=parts[-1].last,
        conflicts=conflicts + sum(part.conflicts for part in parts),
    )
    return joined, max(ends)


def intervals_of(entries: Sequence[Entry]) -> Intervals:
    """The means of a meter or trend, from consecutive files."""
    return Intervals.joined([entry.series.intervals or _between_readings(entry.series) for entry in entries])


def _between_readings(series: Series) -> Intervals:
    """For a supply temperature that was read as a room's."""
    seconds, values = epoch_seconds(series.values.index), series.values.to_numpy()
    means = values[:-1] if series.change_of_value else (values[:-1] + values[1:]) / 2
    known = series.change_of_value | (np.diff(seconds) <= MAX_GAP.total_seconds())
    return Intervals(seconds[:-1][known], seconds[1:][known], means[known])


def _logging_until(entry: Entry) -> pd.Timestamp:
    if not entry.series.change_of_value:
        return entry.series.values.index[-1]
    return max(series.values.index[-1] for series in entry.log.series if series.count)
