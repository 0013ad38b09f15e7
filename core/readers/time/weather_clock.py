"""Whether a weather record that states no zone is on UTC, from its headings and its daily cycle."""

import re
from datetime import tzinfo

import numpy as np

from ..series import Kind
from ..tables.headings import Headings
from ..tables.vocabulary import OUTDOOR, STATION, kind_of_name, sky_component, words
from .clock_changes import localize
from .wall_clock import DAY
from .zones import standard_offset_hours

Columns = list[tuple[str, np.ndarray]]
"""Each heading with its values."""

# Headings of services that write only UTC: DWD, NOAA's ISD, PVGIS and ERA5.
_ALWAYS_UTC = ({"mess datum"}, {"report type", "tmp"}, {"t 2 m", "ws 10 m"}, {"valid time", "t 2 m"})
# Those of services that write UTC unless asked not to, such as IEM and Meteostat.
_OF_A_SERVICE = re.compile(rf"{STATION.pattern}|lat|latitude.*|valid( time)?|dwp[tcf]|wspd|[td] 2 m|icao|wmo")
# The solar hour at which each peaks, and by how many hours it may miss. Both are judgement.
_SUN, _AIR = (12.0, 1.5), (15.0, 3.0)


def always_writes_utc(headings: Headings) -> bool:
    names = set(map(words, headings.names))
    return any(marks <= names for marks in _ALWAYS_UTC)


def is_from_a_service(headings: Headings) -> bool:
    return any(_OF_A_SERVICE.fullmatch(key) for key in [*map(words, headings.names), *headings.facts])


def day_runs_on_utc(wall: np.ndarray, columns: Columns, local: tzinfo) -> bool:
    """Whether the sun, or else the warmth of the day, peaks when it would on UTC and not on `local`."""
    sun = [
        values for name, values in columns if kind_of_name(name) is Kind.IRRADIANCE and sky_component(name)
    ]
    air = [values for name, values in columns if kind_of_name(name) is Kind.AIR_TEMPERATURE]
    air = air or [
        values for name, values in columns if not kind_of_name(name) and OUTDOOR.search(words(name))
    ]
    if not sun and not air:
        return False
    solar_hour, tolerance = _SUN if sun else _AIR
    peak = _peak_hour(wall, (sun or air)[0])
    if peak is None:
        return False
    standard = standard_offset_hours(local)
    some = wall[:: len(wall) // 100 + 1]
    summer = np.mean(some - localize(some, local)) / 3600 - standard

    def miss(expected: float) -> float:
        return abs((peak - expected + 12) % 24 - 12)

    on_local, on_utc = miss(solar_hour + summer), miss(solar_hour - standard)
    return bool(on_local > tolerance > on_utc and on_local > 2 * on_utc)


def _peak_hour(wall: np.ndarray, values: np.ndarray) -> float | None:
    """Of the daily harmonic, if that stands out from what a trend through each day leaves."""
    known = np.isfinite(values) & (np.abs(values) < 999)
    order = np.argsort(wall[known], kind="stable")
    wall, values = wall[known][order], values[known][order]
    if len(wall) < 16 or np.ptp(wall) < 1.9 * DAY:
        return None
    days = (wall // DAY - wall[0] // DAY).astype(int)
    counts = np.bincount(days)
    noons, means = [np.bincount(days, weights)[counts > 0] / counts[counts > 0] for weights in (wall, values)]
    swing = values - np.interp(wall, noons, means)
    harmonic = np.mean(swing * np.exp(2j * np.pi * wall / DAY))
    return (
        float(np.angle(harmonic) * 12 / np.pi % 24) if 2 * abs(harmonic) ** 2 > 0.25 * np.var(swing) else None
    )
