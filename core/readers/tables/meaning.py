"""What each raw series measures and in which unit, from its words first and its values second."""

import re
from dataclasses import dataclass
from pathlib import PureWindowsPath

import numpy as np

from ...messages import Wording, listed
from ...project.suggest import did_you_mean
from ..meters.measures import Measure, measure_of
from ..series import Kind
from ..source import Source, quoted
from .column_roles import is_generic
from .raw_series import RawSeries, Table
from .scales import (
    ROOM_LEVELS,
    check_whole_degrees,
    conventional_scale,
    is_outdoor,
    looks_like_air,
    looks_like_room,
    preamble_scales,
    room_scale,
    sampled_readings,
    shared_scale,
)
from .units import UNIT_SYMBOLS, meter_unit_in, temperature_scale, to_celsius, unit_in_name, without_unit
from .vendors import convention_of
from .vocabulary import ENERGY, OUTDOOR, POWER, TEMPERATURE, is_not_air, kind_of_name, says, words


@dataclass(frozen=True)
class Meaning:
    kind: Kind
    scale: str | None = None
    """For a temperature: C, F or K."""
    measure: Measure | None = None
    """For a series that stands for intervals of time."""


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
    if source.holds_rates:
        return [_as_rate(one, table, source) for one in series]
    scales = [
        temperature_scale(forced.get(one.name, one.unit).partition("/1")[0]) or conventional_scale(one)
        for one in series
    ]
    kinds = [_stated_kind(one, scale, table, source) for one, scale in zip(series, scales, strict=True)]
    if _is_about_meters(kinds, table, source):
        kinds = [
            Kind.OTHER if kind is None and not looks_like_air(one) else kind
            for one, kind in zip(series, kinds, strict=True)
        ]
    unstated = [
        (one, kind)
        for one, kind, scale in zip(series, kinds, scales, strict=True)
        if scale is None and (kind is None or kind.is_temperature) and len(sampled_readings(one))
    ]
    stated = {scale for scale in scales if scale} or preamble_scales(table)
    has_named_rooms = any(
        kind is Kind.AIR_TEMPERATURE and not is_outdoor(one) for one, kind in zip(series, kinds, strict=True)
    )
    described = list(zip(series, kinds, scales, strict=True))
    if not source.options.unit and not stated:
        named = [
            one
            for one, kind in zip(series, kinds, strict=True)
            if kind in (Kind.AIR_TEMPERATURE, Kind.SETPOINT)
        ]
        check_whole_degrees(
            named or [one for one, kind in unstated if not kind and room_scale(sampled_readings(one))], source
        )
    shared = (source.options.unit or "")[:1] or shared_scale(unstated, stated, has_named_rooms, source)
    rooms = [
        (one, scale or shared)
        for one, kind, scale in described
        if kind is Kind.AIR_TEMPERATURE and not is_outdoor(one)
    ]
    unlike_rooms = _unlike_rooms([one for one, kind, _ in described if kind is None], rooms, shared)
    meanings = []
    for one, kind, scale in described:
        if kind is None:
            fits = shared is not None and _passes_for_room(sampled_readings(one), shared, has_named_rooms)
            air = Kind.OTHER_TEMPERATURE if is_not_air(words(one.name)) else Kind.AIR_TEMPERATURE
            kind = air if fits and one.name not in unlike_rooms else Kind.OTHER
        if kind.is_temperature:
            is_trend = kind is Kind.OTHER_TEMPERATURE
            meanings.append(Meaning(kind, scale or shared or "C", Measure(kind) if is_trend else None))
        else:
            measure = measure_of(one, kind, table, source)
            meanings.append(Meaning(measure.kind, None, measure))
    _report(series, scales, meanings, stated, source)
    return meanings


def _is_about_meters(kinds: list[Kind | None], table: Table, source: Source) -> bool:
    """Whether the file speaks of energy and nowhere of temperature, so that a bare name needs more proof."""
    if source.options.unit or any(kind and kind.is_temperature for kind in kinds):
        return False
    texts = [table.title, PureWindowsPath(source.name).stem, *(one.name for one in table.series)]
    return any(
        says(POWER, words(text)) or says(ENERGY, words(text)) or meter_unit_in([text]) for text in texts
    )


def _as_rate(series: RawSeries, table: Table, source: Source) -> Meaning:
    """In a file of prices, nothing is taken for a room by its level."""
    scale = temperature_scale(series.unit)
    kind = _stated_kind(series, scale, table, source) or Kind.OTHER
    return Meaning(kind, None, Measure(kind))


def _unlike_rooms(
    bare: list[RawSeries], rooms: list[tuple[RawSeries, str | None]], shared: str | None
) -> set[str]:
    """Series with no known word or unit that the named rooms beside them show to be something else.

    "Office xyz" beside "Office temp" is another quantity, and so is a level far above every room's.
    """
    if not bare or not rooms or shared is None:
        return set()
    levels = [
        np.median(to_celsius(values, scale))
        for one, scale in rooms
        if scale and len(values := sampled_readings(one))
    ]
    names = [words(without_unit(one.name)).split() for one, _ in rooms]
    owners = {name[0] for name in names if len(name) > 1 and TEMPERATURE.search(name[-1])}
    spelt = {one.name: words(one.name).split() or [""] for one in bare}
    quantities = {
        name[-1]
        for name in spelt.values()
        if len(name) > 1 and name[0] in owners and name[-1].isalpha() and len(name[-1]) > 1
    }
    return {
        one.name
        for one in bare
        if spelt[one.name][-1] in quantities
        or (
            len(values := sampled_readings(one))
            and np.median(to_celsius(values, shared)) > max(levels, default=np.inf) + 5
        )
    }


def _passes_for_room(values: np.ndarray, scale: str, strictly: bool) -> bool:
    """Beside a room in °C, a level of 45 is its humidity, and a constant 4 is a code."""
    if not looks_like_room(values, scale, strictly=strictly):
        return False
    level = np.median(to_celsius(values, scale))
    return bool(level <= ROOM_LEVELS["C"][1] and (np.ptp(values) or level >= ROOM_LEVELS["C"][0]))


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
    if kind is Kind.AIR_TEMPERATURE:
        kind = convention_of(series.name).kind or kind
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
    if kind is None and unit_in_name(series.name):
        return Kind.OTHER
    if kind is None and OUTDOOR.search(text):
        return Kind.OTHER_TEMPERATURE if is_not_air(text) else Kind.AIR_TEMPERATURE
    return kind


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
        if meaning.scale
        and not scale
        and meaning.kind is not Kind.OTHER_TEMPERATURE
        and len(sampled_readings(one))
    ]
    parts = [f"{UNIT_SYMBOLS[scale]} as stated" for scale in sorted({scale for scale in scales if scale})]
    if assumed:
        symbol = UNIT_SYMBOLS[assumed[0][1]]
        parts.append(f"{symbol} as set" if source.options.unit else f"{symbol}, judged from the values")
        # Rooms cannot be mistaken, but outdoor readings on their own can.
        rooms = any(not is_outdoor(one) and room_scale(sampled_readings(one)) for one, _ in assumed)
        fits_both = assumed[0][1] != "K" and all(np.max(sampled_readings(one)) < 57 for one, _ in assumed)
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
