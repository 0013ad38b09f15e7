"""What a user may state about a data file, in place of what the reader would infer."""

import re
import unicodedata
from functools import lru_cache
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from ..messages import Setting
from .base import Table, TimezoneName

TemperatureUnit = Literal["C", "F", "K", "C/10", "C/100", "C/1000", "F/10", "F/100"]

_SPELLINGS = {
    "C": "°c degc",
    "F": "°f degf",
    "K": "",
    "C/10": "",
    "C/100": "",
    "C/1000": "",
    "F/10": "",
    "F/100": "",
    "W": "",
    "kW": "",
    "MW": "",
    "Btu/h": "btuh",
    "kBtu/h": "kbtuh mbh",
    "MMBtu/h": "",
    "MJ/h": "",
    "GJ/h": "",
    "kcal/h": "",
    "therm/h": "therms/h",
    "ton": "tonsofrefrigeration tonsrefrigeration",
    "Wh": "",
    "kWh": "",
    "MWh": "",
    "GWh": "",
    "Wmin": "wminute",
    "J": "wsec wsecond",
    "kJ": "",
    "MJ": "",
    "GJ": "",
    "Btu": "",
    "kBtu": "",
    "MMBtu": "millionbtu",
    "therm": "thm",
    "Dth": "dekatherm decatherm",
    "ton-h": "tonh tonsh rth trh",
    "kcal": "",
    "Mcal": "",
    "Gcal": "",
    "m3": "nm3 sm3 cubicmeter cubicmetre kubikmeter",
    "ft3": "cf scf cuft cubicfeet",
    "ccf": "hcf hundredcubicfeet",
    "mcf": "",
    "cfh": "scfh ft3/h",
    "m3/h": "cmh m3h nm3/h",
    "m3/s": "",
    "L/s": "lps",
    "cfm": "scfm ft3/min",
    "L/min": "lpm",
    "L/h": "lph",
    "gpm": "gal/min usgpm",
    "gal": "gallon",
    "litre": "liter",
    "kg/s": "",
    "kg/h": "",
    "W/m2": "wm2 wm-2",
    "kW/m2": "",
    "Btu/h/ft2": "btu/hft2 btu/h-ft2",
    "Wh/m2": "whm-2",
    "kWh/m2": "",
    "J/m2": "jm-2",
    "kJ/m2": "",
    "MJ/m2": "",
    "J/cm2": "",
    "m/s": "mps ms-1 meters/s metres/s",
    "km/h": "kph kmh kmph",
    "mph": "mi/h miles/h",
    "kn": "knot kt kts",
    "s": "sec second",
    "min": "minute",
    "h": "",
    "%": "%rh rh% percent",
    "on/off": "",
}
SERIES_UNITS = tuple(_SPELLINGS)
"""The units that a series can be given. "C/10" is tenths of °C."""
_BY_SPELLING = {
    other: unit for unit, others in _SPELLINGS.items() for other in [unit.lower(), *others.split()]
}


_HOUR = r"hours?|hrs?|stunden?|heures?|horas?|or[ae]|uur|timm?(?:e|ar|er)|h"
_SYMBOLS = {
    r"квт|千瓦": "kw",
    r"(?<=kw)[ ·*.-]?(?:ч|год|时|時)": "h",
    r"гкал": "gcal",
    r"(?:watt(?:age)?|vatio)(?:s(?!tund|ec))?": "w",
    r"joules?": "j",
    r"calories?|kalorien?": "cal",
    rf"(?<![a-z])(k|m|g(?! ))(?:ilo|ega|iga)?[ _-]?(?=(?:w|j|cal|btu)(?:{_HOUR})?\b)": r"\1",
    rf"(?:(?<=w)|(?<=ton)|(?<=tons))[ _-]?(?:{_HOUR})\b": "h",
    r"hours?|hrs?": "h",
    r" per ": "/",
}


def in_symbols(text: str) -> str:
    """Lower-case text with its spelt-out prefixes and units as symbols: "kilowatt hours" is "kwh"."""
    for spelt, symbol in _SYMBOLS.items():
        text = re.sub(spelt, symbol, text)
    return text


@lru_cache(maxsize=4096)
def series_unit(text: str) -> str:
    """The one of `SERIES_UNITS` that `text` spells, as "therms", "m³/hr" or "kWatts" do. Empty if none."""
    if text.startswith("mW"):
        return ""  # Milliwatts, or megawatts in the wrong case.
    plain = in_symbols(unicodedata.normalize("NFKC", text[:40]).lower())
    plain = re.sub(r"/sec(ond)?", "/s", re.sub(r"[\s^·.()\[\]_*]|-(?=h|min|sec)", "", plain))
    # "kWth" and "kWh el" add what is measured.
    plain = re.sub(r"^([kmg]wh?)(th|el?|t)$", r"\1", plain)
    return _BY_SPELLING.get(plain) or (
        _BY_SPELLING.get(plain.removesuffix("s"), "") if len(plain) > 3 else ""
    )


def _known_unit(text: str) -> str:
    if unit := series_unit(text):
        return unit
    raise ValueError(f'"{text}" is not a known unit. Use one of {", ".join(SERIES_UNITS)}')


class ReadOptions(Table):
    """Overrides for one data file. An absent key is inferred."""

    timezone: TimezoneName | None = Field(
        default=None, description="Clock of the stamps that carry no offset"
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(
        default=None, description="Order of day, month and year"
    )
    year: int | None = Field(
        default=None, ge=1900, le=2200, description="Year of the first row, if dates lack one"
    )
    unit: TemperatureUnit | None = Field(default=None, description="Unit of the temperatures that state none")
    units: dict[str, Annotated[str, AfterValidator(_known_unit)]] = Field(
        default_factory=dict, description="Series to read in this unit, whatever they state"
    )
    encoding: str | None = Field(default=None, description="Text encoding, such as utf-8 or cp1252")
    separator: Literal[",", ";", "\t", "|", " "] | None = Field(
        default=None, description="Character between cells"
    )
    decimal: Literal[".", ","] | None = Field(default=None, description="Decimal mark")
    sheet: str | None = Field(default=None, description="Sheet of a workbook")
    change_of_value: bool | None = Field(default=None, description="Whether a value holds until the next row")
    stamps: Literal["start", "end"] | None = Field(
        default=None, description="Which end of its interval the time of a meter reading or price marks"
    )
    cumulative: bool | None = Field(default=None, description="Whether energy readings are running totals")
    gas_kwh_per_m3: float | None = Field(
        default=None, ge=1, le=40, description="Heat content of gas that is metered by volume"
    )
    column: str | None = Field(
        default=None, description="Series to use from a weather, price or emissions file"
    )
    price_unit: Literal["per_kwh", "cents_per_kwh", "per_mwh"] | None = Field(
        default=None, description="Unit of a price series"
    )
    emissions_unit: Literal["kg_per_kwh", "g_per_kwh", "kg_per_mwh", "lb_per_mwh"] | None = Field(
        default=None, description="Unit of an emissions series"
    )


def option_setting(key: str) -> Setting:
    """A key of `ReadOptions`, as a message names it."""
    label = {
        "timezone": "clock",
        "units": "series' unit",
        "decimal": "decimal mark",
        "stamps": "meaning of the times",
        "cumulative": "running totals",
        "gas_kwh_per_m3": "heat content of gas",
    }.get(key, key)
    flag = "--series-unit" if key == "units" else "--" + key.replace("_", "-")
    return Setting(key, f"the {label.replace('_', ' ')} in the file's options", flag)
