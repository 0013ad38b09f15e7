"""What the logs must hold before any estimate can be made from them."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ...messages import InputError, Message, Notice, Wording, listed
from ...readers import Log
from ...readers.series import span_text
from ...readers.source import Source, quoted
from .catalogue import entries_of
from .matching import Match
from .resampling import Readings, Resampled, longest_run, make_grid
from .targets import IN_MATCHES, IN_UNITS, OUTDOOR, LogError, Target

MAX_DAYS = 1100


def require_controlled(
    controlled: list[Target], matches: Mapping[Target, Match], notices: list[Notice], logs: Sequence[Log]
) -> None:
    if not logs:
        raise LogError("There are no logs. Give at least one file of zone temperatures.", id="no_logs")
    if not matches and not any(log.temperatures for log in logs):
        raise LogError(
            "{files}: no temperatures were found, only {others}. The correction needs zone air temperatures. "
            "Export those, or give a series' unit {where} if it is one.",
            id="no_temperatures",
            files=", ".join(log.name for log in logs),
            others=listed(entry.series.name for entry in entries_of(logs)),
            where=IN_UNITS,
        )
    if not controlled:
        how = Wording(
            'Set role = "controlled" on the zones of the pilot', "Mark the pilot's zones as controlled"
        )
        raise InputError("No zone is controlled. {how}.", id="no_controlled_zone", how=how)
    if missing := [target.name for target in controlled if target not in matches]:
        causes = {f"cause{n}": notice for n, notice in enumerate(notices) if notice.id != "loose_match"}
        raise LogError(
            "No temperature was found for the controlled {zones} in {files}.{causes} The temperatures there "
            "are {there}. Head a column with the zone's name, or map a series to the zone {where}.",
            id="zone_not_logged",
            zones=f"zone{'s' * (len(missing) > 1)} {listed(missing)}",
            files=listed(log.name for log in logs),
            causes=Message("".join(f" {{{slot}}}" for slot in causes), **causes),
            there=listed(
                (one.reference for one in entries_of(logs) if one.series in one.log.temperatures), 12
            ),
            where=IN_MATCHES,
        )


def require_outdoor_unit(controlled: list[Target], matches: Mapping[Target, Match]) -> None:
    """Cold weather in °F passes for °C in a file of its own. Rooms logged in °F make that a real doubt."""
    if any(matches[target].entries[0].series.unit != "degF" for target in controlled):
        return
    for entry in matches[OUTDOOR].entries if OUTDOOR in matches else ():
        if entry.series.unit == "degC" and any(notice.id == "unit_assumed" for notice in entry.log.notices):
            cause = f"no unit is stated for {quoted(entry.series.name)}, and the rooms are logged in °F."
            raise Source(entry.log.name).question(cause, "unit", "CF")


def grid_for(controlled: Mapping[Target, Readings], timezone: str) -> tuple[np.ndarray, float]:
    start = max(readings.seconds[0] for readings in controlled.values())
    end = min(readings.end for readings in controlled.values())
    spans = "; ".join(
        f"{quoted(target.name)} covers {span_text(readings.seconds[0], readings.end)}"
        for target, readings in list(controlled.items())[:8]
    )
    if end < start:
        message = "The controlled zones' logs do not overlap: {spans}. Check each file's dates and zone."
        raise LogError(message, id="logs_apart", spans=spans)
    if end - start > MAX_DAYS * 86_400:
        message = (
            "The logs span more than {most:,} days: {spans}. Delete any row with a wrong date, or split them."
        )
        raise LogError(message, id="logs_too_long", most=MAX_DAYS, spans=spans)
    offset = pd.Timestamp(start, unit="s", tz=timezone).utcoffset().total_seconds()
    grid, step = make_grid(start, end, list(controlled.values()), offset)
    if len(grid) < 3:
        message = "The logs are too short to use: {spans}. Give logs that cover the whole pilot."
        raise LogError(message, id="logs_too_short", spans=spans)
    return grid, step


def require_shared_readings(controlled: list[Target], columns: Mapping[Target, Resampled]) -> None:
    known = [np.isfinite(columns[target].values) for target in controlled if target in columns]
    if len(known) < len(controlled) or longest_run(np.logical_and.reduce(known)) < 2:
        raise LogError(
            "The readings of {zones} are more than 6 hours apart, or never overlap. Export the logs with a "
            "reading at least every hour.",
            id="readings_too_sparse",
            zones=listed(target.name for target in controlled),
        )
