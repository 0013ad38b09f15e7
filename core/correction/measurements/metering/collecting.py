"""All the meters and trends of a set of logs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from ....building.surfaces import survey
from ....messages import Notice, listed
from ....project.schema import Project
from ....readers import Kind, Log
from ..catalogue import Entry, entries_of, name_key, without
from ..matching import Match, as_temperature, match_series
from ..targets import OUTDOOR_HUMIDITY, SKY, WIND, Target
from .headings import Headings
from .meter_matching import IN_METERS, METER_KINDS, MeterSeries, list_meters, meters_to_use
from .meters import Meter, meters_on
from .sky import typical_sky
from .trends import Trends, match_trends, named_by, saved_entries, trends_on


@dataclass(frozen=True, eq=False, kw_only=True)
class Metering:
    """Means over the step that ends at each row. All are empty unless `correction.use_meters`."""

    meters: tuple[Meter, ...] = ()
    irradiance: pd.DataFrame = field(default_factory=pd.DataFrame)
    """In W/m²: those of `ghi`, `dhi` and `dni` that are logged."""
    outdoor_humidity: pd.Series | None = None
    wind_m_per_s: pd.Series | None = None
    zone_trends: Trends = field(default_factory=Trends)
    system_trends: Trends = field(default_factory=Trends)
    meter_notices: tuple[Notice, ...] = ()
    """From matching and checking these."""


def match_metering(
    project: Project, logs: Sequence[Log]
) -> tuple[list[MeterSeries], dict[Target, Match], list[Notice]]:
    """What is or could be a meter, and the series of each trend."""
    entries = entries_of(logs)
    trends, trend_notices = match_trends(project, entries)
    others = without(_no_trends(project, entries), *(match.entries for match in trends.values()))
    meters, meter_notices = list_meters(project, others, _thermostats(project, logs))
    return meters, trends, meter_notices + trend_notices


def collect(
    project: Project, logs: Sequence[Log], index: pd.DatetimeIndex, outdoor_c: pd.Series | None
) -> tuple[Metering, dict[str, str]]:
    """The series on the grid, and the reference of each by what it is used for."""
    found, trends, notices = match_metering(project, logs)
    used, unused = meters_to_use(project, found)
    notices += unused + _unmatched(project, logs, found, trends) + _without_units(project, logs)
    if not used and not trends:
        return Metering(meter_notices=tuple(notices)), {}
    floor_m2 = dict(zip(project.zone_names, survey(project).floor_m2, strict=True))
    meters, doubts = meters_on(index, project, used, floor_m2)
    served = {system.name: sum(floor_m2[zone] for zone in system.zones) for system in project.systems}
    typical = {
        t: match for t, match in trends.items() if t.zone is None and match.entries[0].log.typical_year
    }
    columns, faults = trends_on(
        index, {t: one for t, one in trends.items() if t not in typical}, served | floor_m2
    )
    sky, remarks = typical_sky(index, typical, outdoor_c)
    columns |= sky
    sun = {part: columns[Target(None, name)] for part, name in SKY.items() if Target(None, name) in columns}
    metering = Metering(
        meters=meters,
        irradiance=pd.DataFrame(sun, index, dtype=float),
        outdoor_humidity=pd.Series(columns[OUTDOOR_HUMIDITY], index) if OUTDOOR_HUMIDITY in columns else None,
        wind_m_per_s=pd.Series(columns[WIND], index) if WIND in columns else None,
        zone_trends=Trends.of(list(floor_m2), columns, index),
        system_trends=Trends.of(list(served), columns, index),
        meter_notices=tuple(dict.fromkeys([*notices, *doubts, *faults, *remarks])),
    )
    references = {meter.label: meter.name for meter in meters} | {
        t.name: trends[t].reference for t in columns
    }
    return metering, references


def _thermostats(project: Project, logs: Sequence[Log]) -> dict[int, str]:
    mixed = any(log.temperatures and any(one.kind in METER_KINDS for one in log.series) for log in logs)
    zones: dict[int, set[str]] = defaultdict(set)
    for target, match in match_series(project, logs)[0].items() if mixed else ():
        for entry in match.entries if target.zone else ():
            zones[id(entry.log)].add(target.zone or "")
    return {log: names.pop() for log, names in zones.items() if len(names) == 1}


def _no_trends(project: Project, entries: Sequence[Entry]) -> list[Entry]:
    """A trend that is left out does not become a meter, unless it is saved as one. Nor does a room."""
    headings, saved = Headings(project), saved_entries(project, entries)
    zones = {name_key(name): name for name in project.zone_names}

    def is_room(entry: Entry) -> bool:
        zone = zones.get(name_key(entry.series.name))
        return bool(zone and not entry.series.kind.is_temperature and as_temperature(entry, zone))

    return [entry for entry in entries if entry in saved or not (named_by(entry, headings) or is_room(entry))]


def _unmatched(
    project: Project, logs: Sequence[Log], meters: Sequence[MeterSeries], trends: dict[Target, Match]
) -> list[Notice]:
    entries = _no_trends(project, entries_of(logs))
    taken = [match.entries for match in trends.values()] + [one.entries for one in meters if one.match]
    free = without(entries, *taken, saved_entries(project, entries))
    names = [one.reference for one in free if one.series.kind in (Kind.POWER, Kind.AIRFLOW)]
    message = (
        "Not used, since the heading names no zone or system's HVAC: {names}. If one is a meter of heating "
        "or cooling, or of the building, say what it covers {where}."
    )
    return [Notice("series_not_matched", message, names=listed(names), where=IN_METERS)] if names else []


def _without_units(project: Project, logs: Sequence[Log]) -> list[Notice]:
    """The reader's remarks on series that are headed like meters or trends, but not read as such."""
    unread = [one for log in logs for one in log.series if one.notices and one.intervals is None]
    headings = Headings(project)
    return [
        notice
        for one in unread
        if headings.meter(one.name) or headings.trend(one.name)
        for notice in one.notices
    ]
