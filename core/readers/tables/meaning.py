"""What each raw series measures and in which unit, from its words first and its values second."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import PureWindowsPath

import numpy as np

from ...messages import Wording, listed
from ...project.suggest import did_you_mean
from ..meters.measures import Measure, measure_of
from ..series import Kind
from ..source import AmbiguousInput, Source, quoted
from .column_roles import is_generic
from .raw_series import RawSeries, Table
from .units import UNIT_SYMBOLS, temperature_scale, to_celsius, unit_in_heading
from .vocabulary import OUTDOOR, is_not_air, kind_of_name, words

# The usual level of a room on each scale. They do not overlap, so a level names its scale.
_ROOM_LEVELS = {"C": (5.0, 38.0), "F": (50.0, 104.0), "K": (270.0, 320.0)}
_METRIC_ZONES = re.compile("Africa|Asia|Australia|Europe|Pacific")
_SENTINELS = (-9999, -999.9, -999, -888.88, -888, -99.99, -99.9, -99, -127, 999, 999.9, 9999, 3276.7, 6553.5)


@dataclass(frozen=True)
class Meaning:
    kind: Kind
    scale: str | None = None
    """For a temperature: C, F or K."""
    measure: Measure | None = None
    """For a series that stands for intervals of time."""


def is_sentinel(values: np.ndarray) -> np.ndarray:
    """Numbers that loggers write in place of a missing temperature."""
    return np.isin(values, _SENTINELS) | (np.abs(values) >= 3000)


def interpret(table: Table, source: Source) -> list[Meaning]:
    """The meaning of each series of the table."""
    series, forced = table.series, source.options.units
    for name in forced.keys() - {one.name for one in series}:
        hint = did_you_mean(name, [one.name for one in series])
        flag = Wording(
            "", "", ' For one of several files, write "FILE: SERIES=UNIT".' * (source.holds == "log")
        )
        message = "{option} names the series {name}, which the file does not have.{hint}{flag}"
        raise source.error(message, option="units", name=quoted(name), hint=hint, flag=flag)
    if source.holds in ("price", "emissions"):
        return [_as_rate(one, table, source) for one in series]
    scales = [
        temperature_scale(forced.get(one.name, one.unit).partition("/1")[0]) or _conventional_scale(one)
        for one in series
    ]
    kinds = [_stated_kind(one, scale, table, source) for one, scale in zip(series, scales, strict=True)]
    unstated = [
        (one, kind)
        for one, kind, scale in zip(series, kinds, scales, strict=True)
        if scale is None and (kind is None or kind.is_temperature) and len(_readings(one))
    ]
    stated = {scale for scale in scales if scale} or _preamble_scales(table)
    has_named_rooms = any(
        kind is Kind.AIR_TEMPERATURE and not _is_outdoor(one) for one, kind in zip(series, kinds, strict=True)
    )
    shared = source.options.unit or _shared_scale(unstated, stated, has_named_rooms, source)
    meanings = []
    for one, kind, scale in zip(series, kinds, scales, strict=True):
        if kind is None:
            fits = shared is not None and _passes_for_room(_readings(one), shared, has_named_rooms)
            air = Kind.OTHER_TEMPERATURE if is_not_air(words(one.name)) else Kind.AIR_TEMPERATURE
            kind = air if fits else Kind.OTHER
        if kind.is_temperature:
            is_trend = kind is Kind.OTHER_TEMPERATURE
            meanings.append(Meaning(kind, scale or shared or "C", Measure(kind) if is_trend else None))
        else:
            measure = measure_of(one, kind, table, source)
            meanings.append(Meaning(measure.kind, None, measure))
    _report(series, scales, meanings, stated, source)
    return meanings


def _as_rate(series: RawSeries, table: Table, source: Source) -> Meaning:
    """In a file of prices, nothing is taken for a room by its level."""
    scale = temperature_scale(series.unit)
    kind = _stated_kind(series, scale, table, source) or Kind.OTHER
    return Meaning(kind, None, Measure(kind))


def room_scale(values: np.ndarray) -> str | None:
    """The scale on which the values are at the level of a room, if any."""
    level = np.median(values)
    return next((scale for scale, (low, high) in _ROOM_LEVELS.items() if low <= level <= high), None)


def looks_like_room(values: np.ndarray, scale: str, *, strictly: bool = False) -> bool:
    """Whether unlabelled values could be a room's: in range, steady, and not a flag or a count."""
    steps = np.diff(values)
    if not len(values) or np.isin(values, (0, 1)).all() or (len(steps) > 3 and (np.abs(steps) == 1).all()):
        return False
    celsius = to_celsius(values, scale)
    low, level, high = np.quantile(celsius, [0.05, 0.5, 0.95], method="nearest")
    if strictly and (level < 12 or low == high):
        return False
    floor, ceiling = (3, 42) if strictly else (-30, 55)
    steady = len(steps) < 10 or np.quantile(np.abs(np.diff(celsius)), 0.75) < 6
    return bool(floor <= low and high <= ceiling and steady)


def _passes_for_room(values: np.ndarray, scale: str, strictly: bool) -> bool:
    """Beside a room in °C, a level of 45 is its humidity, and a constant 4 is a code."""
    if not looks_like_room(values, scale, strictly=strictly):
        return False
    level = np.median(to_celsius(values, scale))
    return bool(level <= _ROOM_LEVELS["C"][1] and (np.ptp(values) or level >= _ROOM_LEVELS["C"][0]))


def _readings(series: RawSeries) -> np.ndarray:
    """Enough of the valid values to judge by, in runs so that steps between them mean something."""
    values = series.values[np.isfinite(series.values)]
    if len(values) > 4000:
        values = np.concatenate([run[:200] for run in np.array_split(values, 20)])
    return values[~is_sentinel(values)]


def _is_outdoor(series: RawSeries) -> bool:
    return OUTDOOR.search(words(series.name)) is not None


def _conventional_scale(series: RawSeries) -> str | None:
    """NOAA's station records state no unit: version 1 has whole °F, and version 2 has tenths of °C."""
    if not re.fullmatch(r"hourly ?(dry ?bulb|wet ?bulb|dew ?point) ?temperature", words(series.name)):
        return None
    return "C" if (_readings(series) % 1).any() else "F"


def _stated_kind(series: RawSeries, scale: str | None, table: Table, source: Source) -> Kind | None:
    """The kind that the words and the unit give; None where only the values can tell."""
    if scale is None and series.name in source.options.units:
        return Kind.OTHER
    text = words(series.name)
    kind = kind_of_name(series.name) or kind_of_name(series.context)
    if kind is None and is_generic(series.name):
        file_name = PureWindowsPath(source.name).stem
        kind = kind_of_name(table.title) or kind_of_name(file_name)
        text = words(f"{table.title} {file_name}") if kind is None and scale is None else text
    if kind is Kind.AIR_TEMPERATURE and text.endswith(" temperature") and text.startswith("climate "):
        # Beside current_temperature, a Home Assistant thermostat's temperature is its target.
        kind = kind if text.endswith("current temperature") else Kind.SETPOINT
    if scale is not None:
        if kind is not None and kind.is_temperature:
            return kind
        is_difference = re.search(r"\b(delta|diff|difference|offset|deviation)\b", text)
        if is_difference and series.name not in source.options.units:
            return Kind.OTHER
        return Kind.OTHER_TEMPERATURE if is_not_air(text) else Kind.AIR_TEMPERATURE
    unit = series.unit.lower().replace(" ", "")
    if re.search(r"/[km]wh", unit):
        return Kind.EMISSIONS if re.match(r"(k?g|lbs?|t)(co|/)", unit) else Kind.PRICE
    if re.fullmatch(r"wh?/?m(\^?-?2|²)", unit):
        return Kind.IRRADIANCE
    if unit not in ("", "°", "deg", "degrees", "unit", "units") and (kind is None or kind.is_temperature):
        return Kind.OTHER
    if kind is None and OUTDOOR.search(text):
        return Kind.OTHER_TEMPERATURE if is_not_air(text) else Kind.AIR_TEMPERATURE
    return kind


def _preamble_scales(table: Table) -> set[str]:
    entries = [value for key, value in table.facts.items() if re.search(r"\b(units?|einheit)\b", key)]
    return {
        scale for entry in [*entries, unit_in_heading(table.title)] if (scale := temperature_scale(entry))
    }


def _shared_scale(
    unstated: list[tuple[RawSeries, Kind | None]], stated: set[str], has_named_rooms: bool, source: Source
) -> str | None:
    """One scale for the series that state none. Rooms decide it, since outdoors 30 is plausible on two."""
    named = [one for one, kind in unstated if kind in (Kind.AIR_TEMPERATURE, Kind.SETPOINT)]
    rooms = [one for one in named if not _is_outdoor(one)]
    bare = [
        one
        for one, kind in unstated
        if kind is None and (scale := room_scale(_readings(one))) and looks_like_room(_readings(one), scale)
    ]
    for voters in (rooms, bare):
        votes = Counter(scale for one in voters if (scale := room_scale(_readings(one)))).most_common()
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
    values = np.concatenate([_readings(one) for one in named])
    if np.median(values) > 200:
        return "K"
    if not rooms and np.quantile(values, 0.98) > 57:
        return "F"
    if any(_could_be_fahrenheit(one, source) for one in named):
        raise _ask_unit(named, source)
    return "C"


def _could_be_fahrenheit(series: RawSeries, source: Source) -> bool:
    values = _readings(series)
    low, level, high = np.quantile(values, [0.02, 0.5, 0.98], method="nearest")
    short = np.ptp(series.wall) < 90 * 86_400
    # Where °F is in use, 20 outdoors in January is a frost as often as it is a mild day.
    month = np.datetime64(int(series.wall[len(series.wall) // 2]), "s").item().month
    outdoors = source.holds == "weather" or _is_outdoor(series)
    frost = outdoors and month in (11, 12, 1, 2, 3) and not _METRIC_ZONES.match(source.default_timezone)
    return bool(level > 32 or high > 46 or (short and ((low < 3 and high > 30) or (frost and level > 12))))


def _ask_unit(series: list[RawSeries], source: Source) -> AmbiguousInput:
    names = listed(one.name for one in series)
    return source.question(f"no unit is stated for {names}, and the values fit more than one.", "unit", "CFK")


def _report(
    series: list[RawSeries],
    scales: list[str | None],
    meanings: list[Meaning],
    stated: set[str],
    source: Source,
) -> None:
    assumed = [
        (one, meaning.scale)
        for one, scale, meaning in zip(series, scales, meanings, strict=True)
        if meaning.scale and not scale and meaning.kind is not Kind.OTHER_TEMPERATURE and len(_readings(one))
    ]
    parts = [f"{UNIT_SYMBOLS[scale]} as stated" for scale in sorted({scale for scale in scales if scale})]
    if assumed:
        symbol = UNIT_SYMBOLS[assumed[0][1]]
        parts.append(f"{symbol} as set" if source.options.unit else f"{symbol}, judged from the values")
        # Rooms cannot be mistaken, but outdoor readings on their own can.
        rooms = any(not _is_outdoor(one) and room_scale(_readings(one)) for one, _ in assumed)
        fits_both = assumed[0][1] != "K" and all(np.max(_readings(one)) < 57 for one, _ in assumed)
        if (
            (source.holds == "weather" or not rooms)
            and fits_both
            and stated != {"C"}
            and not source.options.unit
        ):
            names, other = listed(one.name for one, _ in assumed), "°F" if symbol == "°C" else "°C"
            message = "no unit is stated for {names}; {symbol} was assumed. If it is {other}, set {option}."
            source.notice("unit_assumed", message, names=names, symbol=symbol, other=other, option="unit")
    if parts:
        source.inferred["Temperature unit"] = "; ".join(parts)
