"""The clocks that files name: IANA zones, offsets and abbreviations."""

import re
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from ...project.base import timezone_names
from ..tables.vocabulary import words
from .clock_changes import localize, skips_hour

_HOUR = 3600.0
# A zone that uses each pair of abbreviations, and its standard offset in hours.
REGIONS = {
    ("EST", "EDT"): ("America/New_York", -5),
    ("CST", "CDT"): ("America/Chicago", -6),
    ("MST", "MDT"): ("America/Denver", -7),
    ("PST", "PDT"): ("America/Los_Angeles", -8),
    ("AKST", "AKDT"): ("America/Anchorage", -9),
    ("HST", "HDT"): ("America/Adak", -10),
    ("AST", "ADT"): ("America/Halifax", -4),
    ("NST", "NDT"): ("America/St_Johns", -3.5),
    ("GMT", "BST"): ("Europe/London", 0),
    ("WET", "WEST"): ("Europe/Lisbon", 0),
    ("CET", "CEST"): ("Europe/Berlin", 1),
    ("MEZ", "MESZ"): ("Europe/Berlin", 1),
    ("EET", "EEST"): ("Europe/Helsinki", 2),
    ("AEST", "AEDT"): ("Australia/Sydney", 10),
    ("ACST", "ACDT"): ("Australia/Adelaide", 9.5),
    ("NZST", "NZDT"): ("Pacific/Auckland", 12),
}
_OFFSET_HOURS = {"UTC": 0.0, "Z": 0.0, "JST": 9.0, "KST": 9.0, "SGT": 8.0, "HKT": 8.0, "AWST": 8.0} | {
    name: hours + summer for names, (_, hours) in REGIONS.items() for summer, name in enumerate(names)
}


def named_zone(name: str) -> tzinfo | None:
    known = timezone_names().get(name.lower())
    return ZoneInfo(known) if known else None


def fixed_zone(seconds: float) -> tzinfo | None:
    return timezone(timedelta(seconds=round(seconds))) if abs(seconds) <= 14 * _HOUR else None


def offset_seconds(text: str, local: tzinfo) -> float | None:
    """The offset that "-05:00", "GMT+2" or "PDT" stands for. The project's zone settles a shared name."""
    if match := re.fullmatch(r"(?:UTC|GMT)?\s?([-+])(\d\d?):?(\d\d)?", text, re.IGNORECASE):
        seconds = int(match[2]) * _HOUR + int(match[3] or 0) * 60
        return None if seconds > 14 * _HOUR else -seconds if match[1] == "-" else seconds
    for month in (1, 7):
        moment = datetime(2024, month, 15, tzinfo=local)
        if moment.tzname() == text.upper():
            return (moment.utcoffset() or timedelta()).total_seconds()
    hours = _OFFSET_HOURS.get(text.upper())
    return None if hours is None else hours * _HOUR


def zone_in(text: str, wall: np.ndarray, local: tzinfo) -> tzinfo | None:
    for name in re.findall(r"[A-Za-z]+/[\w/+-]+", text):
        if zone := named_zone(name):
            return zone
    if offset := re.search(r"((?:UTC|GMT)\s?[-+]\d\d?(?::?\d\d)?)(\) \w)?", text.upper().replace("−", "-")):
        seconds = offset_seconds(offset[1], local)
        fixed = None if seconds is None else fixed_zone(seconds)
        # "(UTC-06:00) Central Time" gives a region's standard offset, in summer too.
        return local if offset[2] and fixed == standard_time(local, wall) else fixed
    names = [name for name in words(text).upper().split() if len(name) > 1 and name in _OFFSET_HOURS]
    # "West" in a heading is a direction far more often than a summer time.
    if not names or names == ["WEST"]:
        return None
    for pair, (region, _) in REGIONS.items():
        # Europe's markets write "CET" all year for the clock on the wall.
        both = set(pair) <= set(names) or names[0] == pair[0] in ("CET", "EET")
        if both or (names[0] in pair and skips_hour(wall, ZoneInfo(region))):
            return ZoneInfo(region)
    return fixed_zone(offset_seconds(names[0], local) or 0.0)


def standard_time(zone: tzinfo, wall: np.ndarray) -> tzinfo:
    year = pd.Timestamp(wall[0], unit="s").year if len(wall) else 2024
    return timezone(min(datetime(year, m, 15, tzinfo=zone).utcoffset() or timedelta() for m in (1, 7)))


def standard_offset_hours(zone: tzinfo) -> float:
    return (standard_time(zone, np.empty(0)).utcoffset(None) or timedelta()).total_seconds() / _HOUR


def zone_name(zone: tzinfo) -> str | None:
    """An IANA name for the zone. Those of fixed offsets have the sign reversed, and only whole hours."""
    if isinstance(zone, ZoneInfo):
        return zone.key
    hours = standard_offset_hours(zone)
    return timezone_names().get(f"etc/gmt{-hours:+g}" if hours else "utc")


def zone_of_offsets(wall: np.ndarray, offsets: np.ndarray, local: tzinfo) -> tzinfo | None:
    """A zone that would have written these offsets: fixed if they never change."""
    if offsets.min() == offsets.max():
        return fixed_zone(offsets[0])
    some = slice(None, None, len(wall) // 500 + 1)
    for zone in [local, *(ZoneInfo(region) for region, _ in REGIONS.values())]:
        if np.mean(wall[some] - localize(wall[some], zone) == offsets[some]) > 0.95:
            return zone
    return fixed_zone(offsets.min())
