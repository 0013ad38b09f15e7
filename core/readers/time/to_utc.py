"""Wall-clock times to UTC: stated offsets, zone names, and both clock changes."""

import re
from dataclasses import dataclass
from datetime import UTC, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from ..source import Source, quoted
from ..tables.headings import Headings
from ..tables.vocabulary import words
from .clock_changes import (
    clocks_differ,
    ends_keep_old_clock,
    localize,
    passes_repeated_hour_once,
    runs_through_skipped_hour,
    skips_hour,
)
from .wall_clock import DAY, Stamps
from .weather_clock import Columns, always_writes_utc, day_runs_on_utc, is_from_a_service
from .zones import REGIONS, fixed_zone, named_zone, offset_seconds, standard_time, zone_in, zone_of_offsets

_ZONE_FACTS = ("utc offset seconds", "time zone", "timezone", "utc offset", "tz", "zeitzone")
_ABOUT_STAMPS = re.compile(r"(note )?(all )?(times|time ?stamps|dates|hours|hh)\b")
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
    nudge: float = 0.0
    """One second, where the end of an interval is written on the clock that was in force during it."""

    def to_utc(self, stamps: Stamps, rows: np.ndarray) -> np.ndarray:
        """Epoch seconds of one series' rows. Their order tells the passes of a repeated hour apart."""
        wall = stamps.wall[rows]
        utc = localize(wall - self.nudge, self.zone) + self.nudge
        if self.row_offsets is None:
            return utc
        return np.where(np.isnan(self.row_offsets[rows]), utc, wall - self.row_offsets[rows])


def find_clock(stamps: Stamps, columns: Columns, heading: str, headings: Headings, source: Source) -> Clock:
    """An offset in a row wins, then the `timezone` option, then the header, then the project's zone."""
    local, has_reading = source.local_zone, np.zeros(len(stamps.wall), dtype=bool)
    for _, values in columns:
        has_reading |= np.isfinite(values)
    wall = np.unique(stamps.wall[has_reading])
    offsets = _row_offsets(stamps, local, source)
    if offsets is not None and np.isfinite(offsets[has_reading]).all():
        source.inferred["Clock"] = "the offset stated in each row"
        source.stated_zone = (
            zone_of_offsets(stamps.wall, offsets, local) if np.isfinite(offsets).all() else None
        )
        return Clock(UTC, offsets)
    stated = _stated_zone(heading, headings, wall - stamps.ending, local)
    source.stated_zone = None if source.options.timezone else stated
    zone: tzinfo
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
        zone, reason = (
            _unstated_zone(stamps, columns, headings, source),
            "assumed, since the file states none",
        )
    if (counted := _counted_through_change(stamps, zone)) is not None:
        offsets, has_reading = counted, has_reading & np.isnan(counted)
        wall = np.unique(stamps.wall[has_reading])
    ending = stamps.ending or source.options.stamps == "end"
    nudge = float(ending and ends_keep_old_clock(stamps.wall[has_reading], zone))
    if runs_through_skipped_hour(wall - nudge, zone):
        fixed = standard_time(zone, wall)
        source.notice("clock_ignores_daylight_saving", _NO_SKIP, zone=zone, fixed=fixed, option="timezone")
        zone, reason = fixed, "since it does not skip the hour in spring"
    elif passes_repeated_hour_once(stamps.wall[has_reading] - nudge, zone):
        source.notice("clock_change_unseen", _NO_REPEAT, zone=zone, option="timezone")
    if zone is stated and not source.options.timezone:
        _doubt_summer(heading, wall, zone, source)
    source.inferred["Clock"] = f"{zone}, {reason}"
    return Clock(zone, offsets, nudge)


def _unstated_zone(stamps: Stamps, columns: Columns, headings: Headings, source: Source) -> tzinfo:
    local, is_weather, from_service = (
        source.local_zone,
        source.holds == "weather",
        is_from_a_service(headings),
    )
    from_service = from_service or (is_weather and not headings.rows)
    is_utc = always_writes_utc(headings)
    if not (is_weather or from_service or is_utc) or not clocks_differ(stamps.wall, local, UTC):
        return local
    looks_utc = is_weather and day_runs_on_utc(stamps.wall, columns, local)
    if is_utc or (looks_utc and from_service):
        why = "this weather service writes UTC" if is_utc else "its days warm and cool as they would on UTC"
        message = "it states no time zone, but {why}, so it was read on UTC. If it is not, set {option}."
        source.notice("clock_assumed", message, why=why, option="timezone")
        return UTC
    if looks_utc or from_service:
        doubt = (
            "Its days warm and cool as if it were on UTC" if looks_utc else "Weather services often use UTC"
        )
        message = "it states no time zone, so it was read on {zone}. {doubt}: if so, set {option}."
        source.notice("clock_assumed", message, zone=str(local), doubt=doubt, option="timezone")
    return local


def _counted_through_change(stamps: Stamps, zone: tzinfo) -> np.ndarray | None:
    """Offsets for the days on which periods are numbered 1 to 23 or 25, and so keep midnight's clock."""
    if stamps.midnights is None:
        return None
    offsets = np.full(len(stamps.wall), np.nan)
    days = np.unique(stamps.midnights)
    starts, lengths = localize(days, zone), localize(days + DAY, zone) - localize(days, zone)
    for day, start, length in zip(*(array[lengths != DAY] for array in (days, starts, lengths)), strict=True):
        rows = stamps.midnights == day
        elapsed = np.unique(stamps.wall[rows]) - day
        step = np.diff(elapsed).min(initial=3600)
        if elapsed[-1] + step * (not stamps.ending) == length:
            offsets[rows] = day - start
    return offsets if np.isfinite(offsets).any() else None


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
