"""What was uploaded and is not used, so that a result never looks as if it rested on it."""

from collections.abc import Sequence
from contextlib import suppress

from ..messages import InputError
from ..project.schema import Project
from ..readers import Log
from .measurements.catalogue import Entry, entries_of
from .measurements.matching import match_series
from .measurements.metering.collecting import match_metering


def unused_series(project: Project, logs: Sequence[Log]) -> list[Entry]:
    """Those with readings that serve no zone, setpoint, meter or trend."""
    used: list[Entry] = []
    with suppress(InputError):  # A match that is refused is reported where it is made.
        used += [entry for match in match_series(project, logs)[0].values() for entry in match.entries]
        if project.correction.use_meters:
            meters, trends, _ = match_metering(project, logs)
            covering = [meter for meter in meters if meter.match and meter.match.covers != "nothing"]
            used += [entry for meter in covering for entry in meter.entries]
            used += [entry for match in trends.values() for entry in match.entries]
    taken = {entry.full_reference for entry in used}
    return [entry for entry in entries_of(logs) if entry.full_reference not in taken]


def unused_files(logs: Sequence[Log], unused: Sequence[Entry]) -> list[str]:
    """The names of those whose series are all among the `unused`."""
    return [
        log.name
        for log in logs
        if "Continues" not in log.inferred
        and sum(entry.log is log for entry in unused) == sum(bool(one.count) for one in log.series)
    ]
