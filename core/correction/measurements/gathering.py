"""A building's logged temperatures and setpoints, matched to its zones and put on one grid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...messages import Notice, Setting, listed
from ...project.edits.apply import edited
from ...project.fabric import Zone
from ...project.schema import Project
from ...readers import Log
from ...readers.series import epoch_seconds, span_text, utc_index
from ...readers.source import quoted
from . import checks
from .catalogue import join
from .matching import Match, match_series
from .metering.collecting import Metering, collect
from .requirements import grid_for, require_controlled, require_outdoor_unit, require_shared_readings
from .resampling import Readings, Resampled, longest_run, resample_setpoint, resample_temperature
from .targets import OUTDOOR, SETPOINTS, LogError, Target


@dataclass(frozen=True, eq=False)
class Measurements(Metering):
    """Frames share one regular UTC index and have a column for each zone logged. NaN is unknown."""

    step_hours: float
    temperature_c: pd.DataFrame
    """At each row's instant."""
    heating_setpoint_c: pd.DataFrame
    """In force over the step that ends at each row, as are the other setpoints."""
    cooling_setpoint_c: pd.DataFrame
    setpoint_c: pd.DataFrame
    """Setpoints that the log marks as neither heating nor cooling."""
    outdoor_c: pd.Series | None
    matches: Mapping[str, str]
    """The series used for each target, as `correction.columns` would give it."""
    quality: pd.DataFrame
    """A row for each matched target."""
    notices: tuple[Notice, ...]
    """From reading, matching and checking the logs."""


def for_baseline_logs(project: Project) -> Project:
    """The project with the matches of its baseline logs, of which only temperatures are used."""
    columns = project.correction.columns | project.correction.baseline_columns
    return edited(project, {"correction.columns": columns, "correction.use_meters": False})


def gather(project: Project, logs: Sequence[Log], baseline: bool = False) -> Measurements:
    """Match the logs' series to the zones, check them, and put them on the controlled zones' span."""
    project = for_baseline_logs(project) if baseline else project
    matches, match_notices = match_series(project, logs)
    controlled = [Target(zone.name) for zone in project.zones if zone.role == "controlled"]
    require_controlled(controlled, matches, match_notices, logs)
    heeded = [log for log in logs if project.correction.use_meters or _holds_rooms(log, matches)]
    notices = [
        *dict.fromkeys(notice for log in heeded for notice in _notices_of(log, matches)),
        *match_notices,
    ]
    notices += _joining_notices(matches) + _clock_notices(project, heeded)
    require_outdoor_unit(controlled, matches)

    readings, facts = {}, {}
    for target, match in matches.items():
        cleaned, facts[target] = _clean(target, match)
        if len(cleaned.seconds) >= (facts[target]["readings"] / 2 if target.quantity == "temperature" else 1):
            readings[target] = cleaned
        elif target.quantity == "temperature":
            raise LogError(
                "{series}: most readings are impossible for {target}. Check its unit, or map another series.",
                id="impossible_series",
                series=match.entries[0].full_reference,
                target=quoted(target.name),
            )
        else:
            notices.append(_unused(target, match, "has no possible setpoint"))

    grid, step = grid_for({target: readings[target] for target in controlled}, project.timezone)
    columns = {}
    for target, cleaned in readings.items():
        is_setpoint = target.quantity != "temperature"
        column = (
            resample_setpoint(cleaned, grid, step) if is_setpoint else resample_temperature(cleaned, grid)
        )
        if np.isfinite(column.values).any():
            columns[target] = column
        elif is_setpoint or matches[target].how == "suggestion":
            notices.append(_unused(target, matches[target], "does not overlap the controlled zones' logs"))
        else:
            raise LogError(
                "The logs do not overlap: {series} covers {its}, and the controlled zones cover {theirs}. "
                "Check each file's dates and time zone, or leave that series out.",
                id="logs_apart",
                series=quoted(matches[target].reference),
                its=span_text(cleaned.seconds[0], cleaned.end),
                theirs=span_text(grid[0], grid[-1]),
            )
    require_shared_readings(controlled, columns)
    for target, column in columns.items():
        held = checks.longest_hold_hours(readings[target], grid, column.values)
        facts[target]["held_hours"] = held if target.quantity == "temperature" else 0.0

    index = utc_index(grid)
    zones = {zone.name: zone for zone in project.zones}
    clock = (index - pd.Timedelta(seconds=step / 2)).tz_convert(project.timezone).tz_localize(None)
    rows = {
        t.name: facts[t] | _quality(t, columns, zones.get(t.zone or ""), clock, step / 3600) for t in columns
    }
    quality = pd.DataFrame.from_dict(rows, orient="index").rename_axis("target")
    for zone in project.zones:
        if Target(zone.name) in columns:
            checks.require_plausible_level(zone, rows[zone.name]["series"], rows[zone.name]["mean_c"])

    def frame(quantity: str) -> pd.DataFrame:
        logged = {t.zone: column.values for t, column in columns.items() if t.zone and t.quantity == quantity}
        return pd.DataFrame(logged, index=index, dtype=float)

    outdoor_c = pd.Series(columns[OUTDOOR].values, index, name="outdoor") if OUTDOOR in columns else None
    metering, metered = (
        collect(project, logs, index, outdoor_c) if project.correction.use_meters else (Metering(), {})
    )
    return Measurements(
        **vars(metering),
        step_hours=step / 3600,
        temperature_c=frame("temperature"),
        heating_setpoint_c=frame("heating setpoint"),
        cooling_setpoint_c=frame("cooling setpoint"),
        setpoint_c=frame("setpoint"),
        outdoor_c=outdoor_c,
        matches={target.name: matches[target].reference for target in columns} | metered,
        quality=quality,
        notices=(*notices, *checks.quality_notices(quality, zones), *metering.meter_notices),
    )


def _holds_rooms(log: Log, matches: Mapping[Target, Match]) -> bool:
    return bool(log.temperatures) or any(
        one.log is log for match in matches.values() for one in match.entries
    )


def _notices_of(log: Log, matches: Mapping[Target, Match]) -> list[Notice]:
    """A zone's name may have made a series usable that the reader alone could not place."""
    return [one for one in log.notices if one.id != "no_usable_series" or not _holds_rooms(log, matches)]


def _clock_notices(project: Project, logs: Sequence[Log]) -> list[Notice]:
    """UTC is what a project has that states no clock."""
    local = next((log for log in logs if log.utc_offset_hours), None)
    if local is None or project.timezone != "UTC":
        return []
    message = (
        "The building's clock is taken as UTC, but {file} is on UTC{offset:+g}. Setpoints, prices and off "
        "days follow the building's clock, so set {key}."
    )
    key = Setting("timezone", "the time zone under Conditions")
    return [Notice("timezone_assumed", message, file=local.name, offset=local.utc_offset_hours, key=key)]


def _joining_notices(matches: Mapping[Target, Match]) -> list[Notice]:
    groups = [tuple(entry.log.name for entry in match.entries) for match in matches.values()]
    return [
        Notice(
            "files_joined",
            "{files} were joined as consecutive parts of the same series.",
            files=listed(names),
        )
        for names in dict.fromkeys(groups)
        if len(names) > 1
    ]


def _unused(target: Target, match: Match, reason: str) -> Notice:
    names = {"series": quoted(match.reference), "target": quoted(target.name)}
    return Notice("series_not_used", "{series} {reason}, so {target} is unlogged.", reason=reason, **names)


def _clean(target: Target, match: Match) -> tuple[Readings, dict[str, Any]]:
    """A match's possible readings, and what the quality table says of them."""
    series, end = join(match.entries)
    # No sensor resolves less, and later judgements then see the same numbers on any processor.
    series = replace(series, values=series.values.round(5))
    dropped = checks.impossible(series, target)
    seconds = epoch_seconds(series.values.index)
    outages = np.union1d(epoch_seconds(series.outages), seconds[dropped])
    last = end.timestamp() if series.change_of_value else seconds[~dropped].max(initial=0)
    readings = Readings(
        seconds[~dropped], series.values.to_numpy()[~dropped], series.change_of_value, outages, last
    )
    facts = {"series": match.reference, "unit": series.unit, "readings": len(seconds)}
    return readings, facts | {"dropped": int(dropped.sum()), "conflicts": series.conflicts}


def _quality(
    target: Target,
    columns: Mapping[Target, Resampled],
    zone: Zone | None,
    clock: pd.DatetimeIndex,
    hours: float,
) -> dict[str, Any]:
    values, filled = columns[target].values, columns[target].filled
    missing = np.isnan(values)
    stuck = drift = 0.0
    if target.quantity == "temperature":
        setpoints = [Target(target.zone, quantity) for quantity in SETPOINTS]
        logged = [columns[setpoint].values for setpoint in setpoints if setpoint in columns]
        stuck = checks.stuck_hours(values, hours, zone, logged)
        drift = checks.drift_share(values, clock, zone, logged) if zone else 0.0
    return {
        "coverage": float(np.mean(~missing & ~filled)),
        "filled_hours": float(filled.sum() * hours),
        "missing_hours": float(missing.sum() * hours),
        "longest_gap_hours": longest_run(missing | filled) * hours,
        "stuck_hours": stuck,
        "drift_share": drift,
        "mean_c": float(np.nanmean(values)),
        "min_c": float(np.nanmin(values)),
        "max_c": float(np.nanmax(values)),
    }
