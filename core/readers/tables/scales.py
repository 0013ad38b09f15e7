"""Which scale temperatures are on, where the file does not say: from the level of its rooms."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from ...messages import listed
from ..series import Kind
from ..source import AmbiguousInput, Source
from .raw_series import RawSeries, Table
from .units import temperature_scale, to_celsius, unit_in_heading
from .vendors import convention_of
from .vocabulary import OUTDOOR, kind_of_name, words

# The usual level of a room on each scale. They do not overlap, so a level names its scale.
ROOM_LEVELS = {"C": (5.0, 38.0), "F": (50.0, 104.0), "K": (270.0, 320.0)}
_METRIC_ZONES = re.compile("Africa|Asia|Australia|Europe|Pacific")
_SENTINELS = (-9999, -999.9, -999, -888.88, -888, -99.99, -99.9, -99, -127, 999, 999.9, 9999, 3276.7, 6553.5)

_FRACTIONS = ("C/10", "C/100", "C/1000", "F/10", "F/100")


def is_sentinel(values: np.ndarray) -> np.ndarray:
    """Numbers that loggers write in place of a missing temperature."""
    far = np.abs(values) >= 99
    return far & (np.isin(values, _SENTINELS) | (np.abs(values) >= 3000)) if far.any() else far


def in_whole_degrees(series: RawSeries, source: Source) -> RawSeries:
    """The series, divided if the options say that it is in tenths or hundredths of a degree."""
    unit = source.options.units.get(series.name)
    if unit is None and source.options.unit and not series.unit:
        kind = kind_of_name(series.name)
        unit = source.options.unit if kind is None or kind.is_temperature else None
    if unit not in _FRACTIONS:
        return series
    codes = np.isin(series.values, (*_SENTINELS, 32767, -32768, 65535))
    return replace(series, values=np.where(codes, np.nan, series.values / int(unit[2:])))


def check_whole_degrees(named: list[RawSeries], source: Source) -> None:
    """Asks if the series named as air temperatures, with no unit, all lie far above any in °C or °F."""
    readings = [values for one in named if len(values := one.values[np.isfinite(one.values)][:4000])]
    readings = [values for values in readings if not np.isin(values, _SENTINELS).all()]

    def is_scaled(values: np.ndarray) -> bool:
        level = np.median(values)
        return bool(level > 130 and not (230 < level < 325 and (values % 1).any()))

    if readings and all(map(is_scaled, readings)):
        cause = (
            f"no unit is stated for {listed(one.name for one in named)}, and a reading such as "
            f"{np.median(readings[0]):g} may be in tenths (C/10) or hundredths of a degree."
        )
        raise source.question(cause, "unit", (*_FRACTIONS, "K"))


def room_scale(values: np.ndarray) -> str | None:
    """The scale on which the values are at the level of a room, if any."""
    level = np.median(values)
    return next((scale for scale, (low, high) in ROOM_LEVELS.items() if low <= level <= high), None)


def looks_like_room(values: np.ndarray, scale: str, *, strictly: bool = False) -> bool:
    """Whether unlabelled values could be a room's: in range, steady, and not a flag or a count."""
    steps = np.diff(values)
    if not len(values) or np.isin(values, (0, 1)).all() or (len(steps) > 3 and (np.abs(steps) == 1).all()):
        return False
    celsius = to_celsius(values, scale)
    low, level, high = np.sort(celsius)[np.rint(np.array([0.05, 0.5, 0.95]) * (len(celsius) - 1)).astype(int)]
    if strictly and (level < 12 or low == high):
        return False
    floor, ceiling = (3, 42) if strictly else (-30, 55)
    steady = len(steps) < 10 or np.count_nonzero(np.abs(np.diff(celsius)) < 6) > 0.75 * len(steps)
    return bool(floor <= low and high <= ceiling and steady)


def looks_like_air(series: RawSeries) -> bool:
    """Air changes by a few percent of its level between readings, and never falls to nothing. A load does."""
    values = sampled_readings(series)
    if len(values) < 10:
        return len(values) > 0
    low, level = np.quantile(values, [0.05, 0.5])
    return bool(low > level / 3 and np.quantile(np.abs(np.diff(values)), 0.75) < 0.08 * level)


def sampled_readings(series: RawSeries) -> np.ndarray:
    """Enough of the valid values to judge by, in runs so that steps between them mean something."""
    values = series.values[np.isfinite(series.values)]
    if len(values) > 4000:
        values = values[(np.arange(20)[:, None] * (len(values) // 20) + np.arange(200)).ravel()]
    return values[~is_sentinel(values)]


def is_outdoor(series: RawSeries) -> bool:
    return OUTDOOR.search(words(series.name)) is not None


def conventional_scale(series: RawSeries) -> str | None:
    if not convention_of(series.name).whole_degrees_are_fahrenheit:
        return None
    return "C" if (sampled_readings(series) % 1).any() else "F"


def preamble_scales(table: Table) -> set[str]:
    entries = [value for key, value in table.facts.items() if re.search(r"\b(units?|einheit)\b", key)]
    return {
        scale for entry in [*entries, unit_in_heading(table.title)] if (scale := temperature_scale(entry))
    }


def shared_scale(
    unstated: list[tuple[RawSeries, Kind | None]], stated: set[str], has_named_rooms: bool, source: Source
) -> str | None:
    """One scale for the series that state none. Rooms decide it, since outdoors 30 is plausible on two."""
    named = [one for one, kind in unstated if kind in (Kind.AIR_TEMPERATURE, Kind.SETPOINT)]
    rooms = [one for one in named if not is_outdoor(one)]
    bare = [
        one
        for one, kind in unstated
        if kind is None
        and (scale := room_scale(sampled_readings(one)))
        and looks_like_room(sampled_readings(one), scale)
    ]
    for voters in (rooms, bare):
        votes = Counter(scale for one in voters if (scale := room_scale(sampled_readings(one)))).most_common()
        tied = len(votes) > 1 and votes[0][1] == votes[1][1]
        if voters is bare and len(stated) == 1 and (tied or has_named_rooms):
            break
        if tied or (voters is rooms and votes and votes[0][0] == "C" and stated == {"F"}):
            raise _ask_unit(voters, source)
        if votes:
            # A lone series near 33 is as likely a frost in °F as a heat wave in °C.
            if votes[0][0] == "C" and not stated and all(_could_be_fahrenheit(one, source) for one in voters):
                raise _ask_unit(voters, source)
            return votes[0][0]
    if len(stated) == 1:
        return next(iter(stated))
    if not named:
        return None
    values = np.concatenate([sampled_readings(one) for one in named])
    if np.median(values) > 200:
        return "K"
    if not rooms and np.quantile(values, 0.98) > 57:
        return "F"
    if any(_could_be_fahrenheit(one, source) for one in named):
        raise _ask_unit(named, source)
    return "C"


def _could_be_fahrenheit(series: RawSeries, source: Source) -> bool:
    values = sampled_readings(series)
    low, level, high = np.quantile(values, [0.02, 0.5, 0.98], method="nearest")
    short = np.ptp(series.wall) < 90 * 86_400
    # Where °F is in use, 20 outdoors in January is a frost as often as it is a mild day.
    month = np.datetime64(int(series.wall[len(series.wall) // 2]), "s").item().month
    outdoors = source.holds == "weather" or is_outdoor(series)
    frost = outdoors and month in (11, 12, 1, 2, 3) and not _METRIC_ZONES.match(source.default_timezone)
    return bool(level > 32 or high > 46 or (short and ((low < 3 and high > 30) or (frost and level > 12))))


def _ask_unit(series: list[RawSeries], source: Source) -> AmbiguousInput:
    names = listed(one.name for one in series)
    return source.question(f"no unit is stated for {names}, and the values fit more than one.", "unit", "CFK")
