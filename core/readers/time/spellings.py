"""One written date or time of day, in the spellings that exports use."""

import re
import unicodedata
from datetime import date
from functools import lru_cache
from typing import NamedTuple

NO_YEAR = 0

# English, German, French, Spanish, Italian, Portuguese and Dutch, without accents. Any prefix of three
# letters or more stands for its month.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_FILLER = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*|st|nd|rd|th|er|de|del|of|at|a|um|t|[年月日]")

_CLOCK = r"(\d{1,2})[:h](\d\d?)(?::(\d\d?(?:[.,]\d+)?))?(?:\s*([ap])(?:\.?\s?m\b\.?|$))?"
_STAMP = re.compile(rf"(?:(.*?)[\sT,_@]+(?:-\s)?)??{_CLOCK}(?!\d)\s*(.*)", re.IGNORECASE)
_TIME_OF_DAY = re.compile(
    rf"(?:1899-12-3\d |1900-01-0\d )?{_CLOCK}\s*(?:[-–]\s?\d\d?:\d\d(?::\d\d)?$)?(.*)", re.I
)
_ZONE = re.compile(
    r"\(?(|(?:UTC|GMT)?\s?[-+]\d\d?(?::?\d\d)?|[a-z]{1,5}|[a-z]+/[\w/+-]+)\)?"
    r"(?:\s?[(\[][a-z][^:]*[)\]]|\s[a-z]{3,4}|(?<=[\dZ])\s[a-z][\w/+'-]*)?",
    re.IGNORECASE,
)
# Morning and afternoon as Windows writes them in other languages, before the time or after it.
_HALVES = (
    ("AM", r"dop\.?|vorm\.?|de\.|ap\.|上午|午前|오전|π\.?\s?μ\.?|ص|öö"),
    ("PM", r"odp\.?|pop\.|nachm\.?|du\.|ip\.|下午|午後|오후|μ\.?\s?μ\.?|م|ös"),
)
_FOREIGN_HALF = re.compile(
    r"(?<![a-z])(?:(?P<before>{0})\s*(?P<time>{1})|(?P<clock>{1})\s*(?P<after>{0})(?![a-z]))".format(
        "|".join(pattern for _, pattern in _HALVES), r"\d\d?:\d\d(?::\d\d)?"
    ),
    re.IGNORECASE,
)
_RESPELLINGS = (
    (re.compile(r"^((?:19|20)\d\d)(\d\d)(\d\d)[Tt:_ -](\d\d)(\d\d)(\d\d)(?!\d)"), r"\1-\2-\3 \4:\5:\6"),
    (re.compile(r"^((?:19|20)\d\d)(\d\d)(\d\d)[Tt:_ -](\d\d):?(\d\d)(?!\d)"), r"\1-\2-\3 \4:\5"),
    (re.compile(r"(\d\d,?\s+\d\d?)\.(\d\d)\.(\d\d)$"), r"\1:\2:\3"),
    (re.compile(r"(\d\d,?\s+\d\d?)\.(\d\d)$"), r"\1:\2"),
    (re.compile(r"(\d\d,?\s+\d\d?)\s?([ap]m)$", re.IGNORECASE), r"\1:00 \2"),
    (re.compile(r"^(\d{4}-\d\d-\d\d[T ]\d\d)$"), r"\1:00"),
)


class Stamp(NamedTuple):
    date: str
    seconds: float
    """Since midnight; 86,400 for 24:00."""
    zone: str


def is_month_name(word: str) -> bool:
    return word in _MONTHS


def month_number(cell: str) -> int:
    """From its number or its name; zero if it is neither."""
    if re.fullmatch(r"[0-9]{1,2}(\.0+)?", cell):
        return int(float(cell))
    return _MONTHS.get(_without_accents(cell[:20]).rstrip("."), 0)


def _without_accents(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(c))


def split_stamp(text: str) -> Stamp | None:
    """A date with an optional time and zone, or None. A range counts as its start."""
    if not 5 <= len(text) <= 90 or text.removeprefix("-").replace(".", "", 1).isdigit():
        return None
    return _stamp_in(text)


# Finding a table's layout looks at the same few cells several times.
@lru_cache(maxsize=1024)
def _stamp_in(text: str) -> Stamp | None:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text)
    if (stamp := _split(text)) and (stamp.zone in ("", "Z") or stamp.zone[-1].isdigit()):
        return stamp
    if stamp := _split(_in_english(text)):
        return stamp
    for pattern, spelling in _RESPELLINGS:
        if pattern.search(text):
            return _split(pattern.sub(spelling, text))
    # Without a time beside it, "8/1" or "1.5" is not taken for a date.
    fields = _date_fields(text)
    return Stamp(text, 0.0, "") if fields and len(fields[0]) == 3 and not text.isdigit() else None


def _in_english(text: str) -> str:
    found = _FOREIGN_HALF.search(text)
    if found is None:
        return text
    marker = found["before"] or found["after"]
    half = next(half for half, pattern in _HALVES if re.fullmatch(pattern, marker, re.IGNORECASE))
    return f"{text[: found.start()]}{found['time'] or found['clock']} {half}{text[found.end() :]}"


def _split(text: str) -> Stamp | None:
    match = _STAMP.fullmatch(text)
    if match is None:
        return None
    day, hours, minutes, seconds, half, rest = match.groups("")
    if rest:
        rest = re.sub(r"(^|\s)([-–]|to|bis)\s.*\d:\d\d.*|^/\d{4}-.*", "", rest)
        if not day:
            day, rest = rest, ""
        elif year_last := re.fullmatch(r"(?:(\S+)\s)?((?:19|20)\d\d)", rest):
            day, rest = f"{day} {year_last[2]}", year_last[1] or ""
    since_midnight, zone = _seconds(hours, minutes, seconds, half), _zone(rest)
    if since_midnight is None or zone is None or not _date_fields(day):
        return None
    return Stamp(day, since_midnight, zone)


def split_time_of_day(text: str) -> Stamp | None:
    """A time that has its date in another column, or None."""
    match = _TIME_OF_DAY.fullmatch(_in_english(unicodedata.normalize("NFKC", text[:60])))
    if match is None:
        return None
    hours, minutes, seconds, half, rest = match.groups("")
    since_midnight, zone = _seconds(hours, minutes, seconds, half), _zone(rest)
    return None if since_midnight is None or zone is None else Stamp("", since_midnight, zone)


@lru_cache(maxsize=256)
def _zone(text: str) -> str | None:
    match = _ZONE.fullmatch(text.strip())
    if match is None:
        return None
    return "" if match[1].lower() in ("uhr", "h", "hrs") else match[1]


def _seconds(hours: str, minutes: str, seconds: str, half: str) -> float | None:
    hour, second = int(hours), float(seconds.replace(",", ".") or 0)
    if half and hour <= 12:
        hour = hour % 12 + (12 if half in "pP" else 0)
    if hour > 24 or int(minutes) > 59 or second >= 61:
        return None
    return hour * 3600 + int(minutes) * 60 + second


@lru_cache(maxsize=8192)
def _date_fields(text: str) -> tuple[tuple[str, ...], bool] | None:
    """The two or three numbers of a date, and whether its month was named. A named month comes second."""
    plain = _without_accents(text)
    if compact := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", plain):
        return compact.groups(), False
    if re.search(r"[^\w\s,./'-]", plain):
        return None
    numbers = re.findall(r"\d+", plain)
    words = re.findall(r"[^\W\d_]+", plain)
    months = [_MONTHS[word] for word in words if word in _MONTHS]
    unknown = [word for word in words if word not in _MONTHS and not _FILLER.fullmatch(word)]
    if any(len(number) not in (1, 2, 4) for number in numbers):
        return None
    # One unknown word before a named month is a weekday in some language.
    if months and len(numbers) in (1, 2) and unknown in ([], words[:1]):
        return (numbers[0], str(months[-1]), *numbers[1:]), True
    if not months and not unknown and len(numbers) in (2, 3) and not re.search(r"\d,\d|^-", plain):
        return tuple(numbers), False
    return None


@lru_cache(maxsize=1024)
def calendar_day(text: str, order: str, *, stated: bool = False) -> tuple[int, int, int] | None:
    """Year, month and day of a date read in `order`, or None if there is no such day.

    A date that can be read only one way, such as 2024-01-31, ignores the order. So does 08-Feb-25, unless the
    user `stated` that years come first.
    """
    parsed = _date_fields(text)
    if parsed is None:
        return None
    fields, named = parsed
    if len(fields[0]) == 4:
        order = "ymd"
    elif named and not (stated and order == "ymd"):
        order = "dmy"
    if len(fields) == 2:
        order = order.replace("y", "")
    parts = dict(zip(order, fields, strict=True))
    if len(parts.get("y", "00")) == 1:
        return None
    year, month, day = int(parts.get("y", NO_YEAR)), int(parts["m"]), int(parts["d"])
    if len(parts.get("y", "")) == 2:
        year += 2000 if year < 70 else 1900
    try:
        date(year or 2000, month, day)
    except ValueError:
        return None
    return (year, month, day) if "y" not in parts or 1900 <= year <= 2200 else None
