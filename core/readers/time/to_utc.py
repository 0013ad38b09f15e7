"""Wall-clock times to UTC: stated offsets, zone names, and both clock changes."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from ...project.base import timezone_names
from ..source import Source, quoted
from ..tables.headings import Headings
from ..tables.vocabulary import STATION, words
from .wall_clock import Stamps

_HOUR = 3600.0
# A zone that uses each pair of abbreviations, and its standard offset in hours.
_REGIONS = {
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
    name: hours + summer for names, (_, hours) in _REGIONS.items() for summer, name in enumerate(names)
}
_ZONE_FACTS = ("utc offset seconds", "time zone", "timezone", "utc offset", "tz", "zeitzone")
_ABOUT_STAMPS = re.compile(r"(note )?(all )?(times|time ?stamps|dates|hours|hh)\b")
_STATION_WITHOUT_ZONE = (
    "it states no time zone, so it was read on {zone}. Weather services often use UTC: if this one does, "
    "set {option}."
)
_NO_SKIP = (
    "it has readings in the hour that {zone} skips in spring, so its clock was taken as standard time "
    "({fixed}). If it is another, such as UTC, set {option}."
)
_NO_REPEAT = (
    "the hour that {zone} repeats in autumn appears only once. If the logger ignores daylight saving, set "
    "{option} to its fixed offset, such as Etc/GMT+5 for UTC-5."
)


@dataclass(frozen=True)
class Clock:
    """The clock that a table's stamps were written on."""

    zone: tzinfo
    row_offsets: np.ndarray | None = None
    """Seconds east of UTC where a row states them, otherwise NaN."""

    def to_utc(self, stamps: Stamps, rows: np.ndarray) -> np.ndarray:
        """Epoch seconds of one series' rows. Their order tells the passes of a repeated hour apart."""
        wall = stamps.wall[rows]
        # The end of an interval belongs to the clock that was in force during it.
        nudge = 1.0 if stamps.ending else 0.0
        utc = _localize(wall - nudge, self.zone) + nudge
        if self.row_offsets is None:
            return utc
        return np.where(np.isnan(self.row_offsets[rows]), utc, wall - self.row_offsets[rows])


def find_clock(
    stamps: Stamps, has_reading: np.ndarray, heading: str, headings: Headings, source: Source
) -> Clock:
    """An offset in a row wins, then the `timezone` option, then the header, then the project's zone."""
    local = _named_zone(source.options.timezone or source.default_timezone)
    if local is None:
        raise source.error(f"unknown time zone {quoted(source.default_timezone)}. Use an IANA name.")
    wall = np.unique(stamps.wall[has_reading]) - stamps.ending
    offsets = _row_offsets(stamps, local, source)
    if offsets is not None and np.isfinite(offsets[has_reading]).all():
        source.inferred["Clock"] = "the offset stated in each row"
        return Clock(UTC, offsets)
    stated = _stated_zone(heading, headings, wall, local)
    if source.options.timezone:
        zone, reason = local, "as set"
        if stated and _differ(wall, stated, local):
            source.notice("timezone_overridden", f"it states {stated}, but is read on {local}, as set.")
    elif unsigned := re.search(r"(UTC|GMT) ?(?!0?0:00)\d\d?:\d\d", heading):
        raise source.question(f"the offset {quoted(unsigned[0])} has no sign.", "timezone")
    elif stated:
        zone, reason = stated, "stated in the file"
    elif stamps.yearless or _keeps_standard_time(heading, headings):
        zone, reason = _standard_time(local, wall), f"standard time in {local}, as usual in such files"
    else:
        zone, reason = local, "assumed, since the file states none"
        if _is_weather_record(headings) and _differ(wall, local, UTC):
            source.notice("clock_assumed", _STATION_WITHOUT_ZONE, zone=str(local), option="timezone")
    if _runs_through_skipped_hour(wall, zone):
        fixed = _standard_time(zone, wall)
        source.notice("clock_ignores_daylight_saving", _NO_SKIP, zone=zone, fixed=fixed, option="timezone")
        zone, reason = fixed, "since it does not skip the hour in spring"
    elif _passes_repeated_hour_once(stamps.wall[has_reading] - stamps.ending, zone):
        source.notice("clock_change_unseen", _NO_REPEAT, zone=zone, option="timezone")
    if zone is stated and not source.options.timezone:
        _doubt_summer(heading, wall, zone, source)
    source.inferred["Clock"] = f"{zone}, {reason}"
    return Clock(zone, offsets)


def _keeps_standard_time(heading: str, headings: Headings) -> bool:
    """Weather stations do: some write "LST", and NOAA's are known by their headings."""
    said = words(heading).split() + words(_remarks_on_time(headings)).split()
    return "lst" in said or "hourly dry bulb temperature" in map(words, headings.names)


def _remarks_on_time(headings: Headings) -> str:
    """What the preamble says of the stamps, as in "All times are in UTC" or "HH = hour (UT)"."""
    lines = (", ".join(row)[:300] for row in headings.preamble[:200])
    pattern = r"(?:\bin |\bare |[(,] ?)(UTC?|GMT|LST)\b(?! ?[-+]\d)"
    found = (re.search(pattern, line) for line in lines if _ABOUT_STAMPS.match(words(line)))
    return next((match[1] for match in found if match), "")


def _is_weather_record(headings: Headings) -> bool:
    keys = [*map(words, headings.names), *headings.facts]
    return any(STATION.fullmatch(key) or key.startswith("latitude decimal") for key in keys)


def _doubt_summer(heading: str, wall: np.ndarray, zone: tzinfo, source: Source) -> None:
    """A heading such as "EST" or "CET" is written both for standard time and for the region's clock."""
    names = re.findall(r"[A-Z]+", heading.upper())
    for (standard, summer), (region, hours) in _REGIONS.items():
        if standard in names and summer not in names and standard != "GMT":
            clocks = timezone(timedelta(hours=hours)), ZoneInfo(region)
            other = clocks[zone == clocks[0]]
            if zone in clocks and not _skips_hour(wall, clocks[1]) and _differ(wall, zone, other):
                text = "{name} was read as {zone}, though in summer it may mean {other}. If so, set {option}."
                source.notice("clock_assumed", text, name=standard, zone=zone, other=other, option="timezone")


def _differ(wall: np.ndarray, zone: tzinfo, other: tzinfo) -> bool:
    return bool((_localize(wall, zone) != _localize(wall, other)).any())


def _named_zone(name: str) -> tzinfo | None:
    known = timezone_names().get(name.lower())
    return ZoneInfo(known) if known else None


def _fixed(seconds: float) -> tzinfo | None:
    return timezone(timedelta(seconds=round(seconds))) if abs(seconds) <= 14 * _HOUR else None


def _offset_seconds(text: str, local: tzinfo) -> float | None:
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


def _row_offsets(stamps: Stamps, local: tzinfo, source: Source) -> np.ndarray | None:
    if stamps.zones is None:
        return None
    offsets = np.full(len(stamps.wall), np.nan)
    for code, text in enumerate(stamps.zones.categories):
        rows = (stamps.zones.codes == code) & np.isfinite(stamps.wall)
        if (seconds := _offset_seconds(text, local)) is not None:
            offsets[rows] = seconds
        elif zone := _named_zone(text):
            offsets[rows] = stamps.wall[rows] - _localize(stamps.wall[rows], zone)
        elif text and rows.any() and not source.options.timezone:
            cause = f"its times are marked {quoted(text)}, which is not a known zone."
            raise source.question(cause, "timezone")
    return offsets


def _stated_zone(heading: str, headings: Headings, wall: np.ndarray, local: tzinfo) -> tzinfo | None:
    if zone := _zone_in(heading, wall, local):
        return zone
    for key in _ZONE_FACTS:
        value = headings.facts.get(key, "")[:200]
        if re.fullmatch(r"[-+]?[0-9]{1,6}(\.[0-9]+)?", value):
            if zone := _fixed(float(value) * (1 if "seconds" in key else _HOUR)):
                return zone
        elif zone := _zone_in(value, wall, local):
            return zone
    if _remarks_on_time(headings) in ("UT", "UTC", "GMT"):
        return UTC
    # A table that lists the local offset beside unlabelled times keeps those times in UTC.
    if not heading.strip() and any(words(name).startswith("utc offset") for name in headings.names):
        return UTC
    return None


def _zone_in(text: str, wall: np.ndarray, local: tzinfo) -> tzinfo | None:
    for name in re.findall(r"[A-Za-z]+/[\w/+-]+", text):
        if zone := _named_zone(name):
            return zone
    if offset := re.search(r"((?:UTC|GMT)\s?[-+]\d\d?(?::?\d\d)?)(\) \w)?", text.upper().replace("−", "-")):
        seconds = _offset_seconds(offset[1], local)
        fixed = None if seconds is None else _fixed(seconds)
        # "(UTC-06:00) Central Time" gives a region's standard offset, in summer too.
        return local if offset[2] and fixed == _standard_time(local, wall) else fixed
    names = [name for name in words(text).upper().split() if len(name) > 1 and name in _OFFSET_HOURS]
    # "West" in a heading is a direction far more often than a summer time.
    if not names or names == ["WEST"]:
        return None
    for pair, (region, _) in _REGIONS.items():
        # Europe's markets write "CET" all year for the clock on the wall.
        both = set(pair) <= set(names) or names[0] == pair[0] in ("CET", "EET")
        if both or (names[0] in pair and _skips_hour(wall, ZoneInfo(region))):
            return ZoneInfo(region)
    return _fixed(_offset_seconds(names[0], local) or 0.0)


def _standard_time(zone: tzinfo, wall: np.ndarray) -> tzinfo:
    year = pd.Timestamp(wall[0], unit="s").year if len(wall) else 2024
    return timezone(min(datetime(year, m, 15, tzinfo=zone).utcoffset() or timedelta() for m in (1, 7)))


def _both_passes(wall: np.ndarray, zone: tzinfo) -> tuple[np.ndarray, np.ndarray]:
    """The earlier and later instant of each wall time: equal unless it is repeated, NaN if it is skipped."""
    whole = np.floor(wall)
    naive = pd.DatetimeIndex(whole.astype(np.int64).view("datetime64[s]"))
    passes = []
    for summer in (True, False):
        aware = naive.tz_localize(zone, ambiguous=np.full(len(wall), summer), nonexistent="NaT")
        passes.append(np.where(aware.isna(), np.nan, aware.as_unit("s").asi8 + (wall - whole)))
    return np.minimum(*passes), np.maximum(*passes)


def _localize(wall: np.ndarray, zone: tzinfo) -> np.ndarray:
    if (fixed := zone.utcoffset(None)) is not None:
        return wall - fixed.total_seconds()
    utc, later = _both_passes(wall, zone)
    repeated = np.flatnonzero(later > utc)
    if np.sign(np.diff(wall)).sum() < 0:
        repeated = repeated[::-1]
    for night in np.unique(wall[repeated] // 86_400):
        rows = repeated[wall[repeated] // 86_400 == night]
        steps = np.diff(wall[rows], prepend=-np.inf)
        second = rows[(steps == 0) | np.logical_or.accumulate(steps < 0)]
        utc[second] = later[second]
    skipped = np.isnan(utc)
    utc[skipped] = _both_passes(wall[skipped] - 3 * _HOUR, zone)[0] + 3 * _HOUR
    return utc


def _runs_through_skipped_hour(wall: np.ndarray, zone: tzinfo) -> bool:
    """A lone 02:00 in place of 03:00 is only a stamp written just before the change."""
    if zone.utcoffset(None) is not None:
        return False
    skipped = wall[np.isnan(_both_passes(wall, zone)[0])]
    return bool((skipped % _HOUR > 60).any() or np.isin(skipped + _HOUR, wall).any())


def _skips_hour(wall: np.ndarray, zone: tzinfo) -> bool:
    """Whether sorted wall times jump over the hour that `zone` skips, and are otherwise steady there."""
    utc = _both_passes(wall, zone)[0]
    jumps = np.diff(wall) - np.diff(utc) > 1
    return bool((np.diff(utc)[jumps] <= _HOUR).any() and not np.isnan(utc).any())


def _passes_repeated_hour_once(wall: np.ndarray, zone: tzinfo) -> bool:
    if zone.utcoffset(None) is not None:
        return False
    times = np.unique(wall)
    earlier, later = _both_passes(times, zone)
    inside = wall[np.isin(wall, times[later > earlier])]
    steps = np.diff(inside)
    return bool(len(inside) and ((steps > 0).all() or (steps < 0).all()) and times[-1] > inside.max() + _HOUR)
