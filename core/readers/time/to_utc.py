"""Wall-clock times to UTC: stated offsets, zone names, and both clock changes."""

import re
from dataclasses import dataclass
from datetime import UTC, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from ..source import Source, quoted
from ..tables.headings import Headings
from ..tables.vocabulary import STATION, words
from .clock_changes import (
    clocks_differ,
    localize,
    passes_repeated_hour_once,
    runs_through_skipped_hour,
    skips_hour,
)
from .wall_clock import Stamps
from .zones import REGIONS, fixed_zone, named_zone, offset_seconds, standard_time, zone_in, zone_of_offsets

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
        utc = localize(wall - nudge, self.zone) + nudge
        if self.row_offsets is None:
            return utc
        return np.where(np.isnan(self.row_offsets[rows]), utc, wall - self.row_offsets[rows])


def find_clock(
    stamps: Stamps, has_reading: np.ndarray, heading: str, headings: Headings, source: Source
) -> Clock:
    """An offset in a row wins, then the `timezone` option, then the header, then the project's zone."""
    local = source.local_zone
    wall = np.unique(stamps.wall[has_reading]) - stamps.ending
    offsets = _row_offsets(stamps, local, source)
    if offsets is not None and np.isfinite(offsets[has_reading]).all():
        source.inferred["Clock"] = "the offset stated in each row"
        source.stated_zone = (
            zone_of_offsets(stamps.wall, offsets, local) if np.isfinite(offsets).all() else None
        )
        return Clock(UTC, offsets)
    stated = _stated_zone(heading, headings, wall, local)
    source.stated_zone = None if source.options.timezone else stated
    if source.options.timezone:
        zone, reason = local, "as set"
        if stated and clocks_differ(wall, stated, local):
            source.notice("timezone_overridden", f"it states {stated}, but is read on {local}, as set.")
    elif unsigned := re.search(r"(UTC|GMT) ?(?!0?0:00)\d\d?:\d\d", heading):
        raise source.question(f"the offset {quoted(unsigned[0])} has no sign.", "timezone")
    elif stated:
        zone, reason = stated, "stated in the file"
    elif stamps.yearless or _keeps_standard_time(heading, headings):
        zone, reason = standard_time(local, wall), f"standard time in {local}, as usual in such files"
    else:
        zone, reason = local, "assumed, since the file states none"
        if _is_weather_record(headings) and clocks_differ(wall, local, UTC):
            source.notice("clock_assumed", _STATION_WITHOUT_ZONE, zone=str(local), option="timezone")
    if runs_through_skipped_hour(wall, zone):
        fixed = standard_time(zone, wall)
        source.notice("clock_ignores_daylight_saving", _NO_SKIP, zone=zone, fixed=fixed, option="timezone")
        zone, reason = fixed, "since it does not skip the hour in spring"
    elif passes_repeated_hour_once(stamps.wall[has_reading] - stamps.ending, zone):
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
    for (standard, summer), (region, hours) in REGIONS.items():
        if standard in names and summer not in names and standard != "GMT":
            clocks = timezone(timedelta(hours=hours)), ZoneInfo(region)
            other = clocks[zone == clocks[0]]
            if zone in clocks and not skips_hour(wall, clocks[1]) and clocks_differ(wall, zone, other):
                text = "{name} was read as {zone}, though in summer it may mean {other}. If so, set {option}."
                source.notice("clock_assumed", text, name=standard, zone=zone, other=other, option="timezone")


def _row_offsets(stamps: Stamps, local: tzinfo, source: Source) -> np.ndarray | None:
    if stamps.zones is None:
        return None
    offsets = np.full(len(stamps.wall), np.nan)
    for code, text in enumerate(stamps.zones.categories):
        rows = (stamps.zones.codes == code) & np.isfinite(stamps.wall)
        if (seconds := offset_seconds(text, local)) is not None:
            offsets[rows] = seconds
        elif zone := named_zone(text):
            offsets[rows] = stamps.wall[rows] - localize(stamps.wall[rows], zone)
        elif text and rows.any() and not source.options.timezone:
            cause = f"its times are marked {quoted(text)}, which is not a known zone."
            raise source.question(cause, "timezone")
    return offsets


def _stated_zone(heading: str, headings: Headings, wall: np.ndarray, local: tzinfo) -> tzinfo | None:
    if zone := zone_in(heading, wall, local):
        return zone
    for key in _ZONE_FACTS:
        value = headings.facts.get(key, "")[:200]
        if re.fullmatch(r"[-+]?[0-9]{1,6}(\.[0-9]+)?", value):
            if zone := fixed_zone(float(value) * (1 if "seconds" in key else 3600)):
                return zone
        elif zone := zone_in(value, wall, local):
            return zone
    if _remarks_on_time(headings) in ("UT", "UTC", "GMT"):
        return UTC
    # A table that lists the local offset beside unlabelled times keeps those times in UTC.
    if not heading.strip() and any(words(name).startswith("utc offset") for name in headings.names):
        return UTC
    return None
