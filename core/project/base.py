"""What every table of the project file has in common."""

import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from typing import Annotated, Any, get_args
from zoneinfo import available_timezones

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from ..messages import Voice
from ..messages.units import SI, UNITLESS
from .cities import CITIES
from .suggest import did_you_mean


class Table(BaseModel):
    """A frozen table that refuses unknown keys, NaN and infinity."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


def tables_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from tables_in(argument)


def named_files(table: BaseModel) -> dict[str, str]:
    """The names of the data files, by dotted path. They are the keys called `file` or `…_file`.

    A bundled city's name may stand for a file, and then there is none to load or save.
    """
    found: dict[str, str] = {}
    for key in _keys_to_files(type(table)):
        value = getattr(table, key)
        rows = {f"{key}.{at}": row for at, row in enumerate(value)} if type(value) is tuple else {key: value}
        for path, row in rows.items():
            if isinstance(row, BaseModel):
                found |= {f"{path}.{inner}": name for inner, name in named_files(row).items()}
            elif isinstance(row, str) and row not in CITIES:
                found[path] = row
    return found


@cache
def _keys_to_files(kind: type[BaseModel]) -> list[str]:
    return [
        key
        for key, field in kind.model_fields.items()
        if f"_{key}".endswith("_file") or any(map(_keys_to_files, tables_in(field.annotation)))
    ]


@cache
def timezone_names() -> dict[str, str]:
    """IANA time zone names, keyed by their lower-case spelling."""
    return {name.lower(): name for name in sorted(available_timezones()) if name != "localtime"}


def _known_timezone(name: str) -> str:
    known = timezone_names()
    if name.strip().lower() not in known:
        hint = did_you_mean(name, known.values())
        raise ValueError(f'unknown time zone "{name}".{hint} Use an IANA name such as "America/Chicago"')
    return known[name.strip().lower()]


TimezoneName = Annotated[str, AfterValidator(_known_timezone)]


def _date_or_time(raw: Any) -> date:
    # Pydantic would read digits as seconds since 1970, and not keep a date apart from its midnight.
    for kind in (date, datetime):
        with suppress(ValueError):
            raw = kind.fromisoformat(raw.strip().upper()) if isinstance(raw, str) else raw
    if not isinstance(raw, date):
        raise ValueError("give a date such as 2024-01-31, or a time such as 2024-01-31T09:00:00")
    if not 1900 <= raw.year <= 2200:
        raise ValueError(f"the year is {raw.year}. Give a year from 1900 to 2200")
    return raw


Time = Annotated[datetime, BeforeValidator(_date_or_time)]
DateOrTime = Annotated[datetime | date, BeforeValidator(_date_or_time)]


def between(low: float, high: float) -> Any:
    """Field limits for a number. Text and true/false are not numbers."""
    return Field(ge=low, le=high, strict=True)


@dataclass(frozen=True)
class OutOfRange:
    """A value past its limits, in SI. A page gives only the limits, in the unit of the control."""

    in_file: str
    low: float | None
    high: float | None

    def render(self, voice: Voice) -> str:
        if voice.front_end != "page":
            return self.in_file
        unit = voice.control or UNITLESS
        shown = [unit.to_display(limit) for limit in (self.low, self.high) if limit is not None]
        numbers = [format(end, ",.0f" if abs(end) >= 1000 else ".4g") for end in shown]
        ends = " to ".join(f"{number} {unit.label}".strip() for number in numbers)
        bound = "at most" if self.low is None else "at least" if self.high is None else "a value from"
        return f"Give {bound} {ends}{'' if voice.control or voice.units == SI else ', in SI units'}."


_WITHOUT_OVERRIDES = dict.fromkeys([*range(0x202A, 0x202F), *range(0x2066, 0x206A)])
"""Unseen marks that turn the direction of text, and would reverse the figure beside a name."""


def _single_line(text: str) -> str:
    if not text.translate(_WITHOUT_OVERRIDES).strip() or any(
        unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in text
    ):
        raise ValueError("the name is empty or holds a line break or control character. Retype it")
    return text.translate(_WITHOUT_OVERRIDES).strip()


Name = Annotated[str, Field(max_length=120), AfterValidator(_single_line)]
Celsius = Annotated[float, between(-90, 70)]
Share = Annotated[float, between(0, 1)]
Seed = Annotated[int, between(0, 2**32)]
