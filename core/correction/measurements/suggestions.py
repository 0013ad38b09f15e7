"""Loose matches between series and targets, from the words in names, titles and file names."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache

from ...readers import Kind, Log, Series
from ...readers.tables.units import unit_in_heading, without_unit
from ...readers.tables.vocabulary import COOLING, HEATING, OUTDOOR, SETPOINT, words
from .catalogue import Entry, file_words, without
from .targets import OUTDOOR as OUTDOOR_TARGET
from .targets import Target

# How surely each kind of evidence names a zone.
_WHOLE_NAME, _WHOLE_TITLE, _IN_NAME, _IN_TITLE, _IN_FILE_NAME = 5, 4, 3, 2, 1

_FILLER = re.compile(
    r"\b(temp\w*|air|zone|zn|room|rm|space|mean|avg|average|current|indoor|sensor|climate|thermostat|value"
    r"|present|time step|hourly|t|at|rt)\b"
)
_SERIAL_OR_UNIT = re.compile(r"\w* S/N:? ?\d+|#\d{5,}|[(\[]\W?[CFK][)\]]|°[CF]", re.IGNORECASE)
_WEATHER_STATION = re.compile(r"dry ?bulb|\b2 m\b")

Scored = dict[Target, list[tuple[int, Entry]]]


def loose_matches(
    zones: Sequence[str], entries: Sequence[Entry], matched: Mapping[Target, Sequence[Entry]]
) -> dict[Target, list[Entry]]:
    """For each target not yet `matched`, the unused series that fit it best. Several may fit equally."""
    free = without(entries, *matched.values())
    names = {zone: words(zone) for zone in zones if words(zone)}
    scored: Scored = defaultdict(list)
    for entry in free:
        if entry.series.kind is not Kind.AIR_TEMPERATURE or _in_setpoint_file(entry):
            continue
        score, zone = _zone_of(entry, names, speaks_for_file=_is_main_temperature(entry))
        if score < _WHOLE_NAME and (outdoor_score := _outdoor_score(entry)):
            scored[OUTDOOR_TARGET].append((outdoor_score, entry))
        elif zone is not None:
            scored[Target(zone)].append((score, entry))
    rooms = _best(scored) | {target: list(found) for target, found in matched.items()}
    thermostats = {
        id(entry.log): target.zone
        for target, found in rooms.items()
        for entry in found
        if target.quantity == "temperature" and _is_main_temperature(entry)
    }
    for entry in free:
        if entry.series.kind is Kind.SETPOINT or _in_setpoint_file(entry):
            score, zone = _zone_of(entry, names, speaks_for_file=_in_setpoint_file(entry))
            if zone is None and not _own_words(_name_words(entry)):
                score, zone = _IN_FILE_NAME, thermostats.get(id(entry.log))
            if zone is not None:
                scored[Target(zone, _setpoint_quantity(entry, names.get(zone, "")))].append((score, entry))
    return {target: found for target, found in _best(scored).items() if target not in matched}


def _best(scored: Scored) -> dict[Target, list[Entry]]:
    tops = {target: max(score for score, _ in pairs) for target, pairs in scored.items()}
    return {
        target: [entry for score, entry in scored[target] if score == top] for target, top in tops.items()
    }


def _in_setpoint_file(entry: Entry) -> bool:
    """Whether it is the one series of a file such as "Office setpoint.csv"."""
    alone = len(entry.log.series) == 1 and entry.series.kind.is_temperature
    return alone and SETPOINT.search(_about_file(entry.log)) is not None


def _about_file(log: Log) -> str:
    return f"{words(log.title)} {file_words(log)}"


def _name_words(entry: Entry) -> str:
    name = entry.series.name
    return words(_SERIAL_OR_UNIT.sub(" ", without_unit(name, letters=bool(unit_in_heading(name)))))


@lru_cache(maxsize=8192)
def _own_words(text: str) -> str:
    """What is left of a name without the words for the quantity."""
    for pattern in (SETPOINT, HEATING, COOLING, _FILLER):
        text = pattern.sub(" ", text)
    return " ".join(text.split())


def _zone_of(entry: Entry, names: Mapping[str, str], *, speaks_for_file: bool) -> tuple[int, str | None]:
    """The one zone that the entry names best. "Office 2 temp" names Office 2, not Office."""
    name = _name_words(entry)
    own, context = _own_words(name), words(entry.series.context)
    # Only a file's main series takes its name from the file; a remote sensor does not.
    title, file_name = (words(entry.log.title), file_words(entry.log)) if speaks_for_file else ("", "")
    fits = []
    for zone, text in names.items():
        evidence = (
            (_WHOLE_NAME, bool(own) and own == _own_words(text)),
            (_WHOLE_TITLE, text in (title, context)),
            (_IN_NAME, _contains(name, text)),
            (_IN_TITLE, _contains(title, text) or _contains(context, text)),
            (_IN_FILE_NAME, text == file_name or _contains(file_name, text)),
        )
        if score := next((score for score, holds in evidence if holds), 0):
            fits.append((score, _contains(name, text), len(text), zone))
    fits.sort(reverse=True)
    if not fits or (len(fits) > 1 and fits[0][:3] == fits[1][:3]):
        return 0, None
    return fits[0][0], fits[0][3]


def _contains(text: str, zone: str) -> bool:
    # A zone called "A" or "12" would be found in anything.
    if len(zone) <= 1 + zone.isdigit() or f" {zone} " not in f" {text} ":
        return False
    # "Office 2" and "Office B" are other rooms than "Office".
    return re.match(r"\d{1,3} |[a-su-z] (temp|$)", f" {text} ".partition(f" {zone} ")[2]) is None


def _outdoor_score(entry: Entry) -> int:
    name = words(entry.series.name)
    if OUTDOOR.search(name):
        # "Ambient" is the room as often as the street; it means outdoors only beside other temperatures.
        if "ambient" in name and len(entry.log.temperatures) == 1:
            return 0
        return _IN_NAME if _own_words(OUTDOOR.sub(" ", name)) else _WHOLE_NAME
    if len(entry.log.temperatures) > 1:
        return 0
    about_file = _about_file(entry.log).replace("ambient", "")
    from_station = entry.log.latitude is not None or _WEATHER_STATION.search(name)
    return _IN_FILE_NAME if from_station or OUTDOOR.search(about_file) else 0


def _is_main_temperature(entry: Entry) -> bool:
    """Whether it is its file's only room temperature, or the one that the file's thermostat acts on."""
    return [series.name for series in _main_temperatures(entry.log)] == [entry.series.name]


def _main_temperatures(log: Log) -> list[Series]:
    if len(log.temperatures) > 40:
        return []
    rooms = [series for series in log.temperatures if not OUTDOOR.search(words(series.name))]
    current = [series for series in rooms if "current" in words(series.name)]
    return current or rooms or list(log.temperatures)


def _setpoint_quantity(entry: Entry, zone: str) -> str:
    about_file = _about_file(entry.log) if _in_setpoint_file(entry) else ""
    text = f" {words(entry.series.name)} {about_file} ".replace(f" {zone} ", " ")
    if HEATING.search(text):
        return "heating setpoint"
    return "cooling setpoint" if COOLING.search(text) else "setpoint"
