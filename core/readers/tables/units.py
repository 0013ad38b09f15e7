"""Units as headings write them, and temperatures in °C."""

import re
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from ...project.read_options import in_symbols, series_unit
from ..meters.units import (
    AIRFLOW_KG_PER_S,
    ENERGY_KWH,
    GAS_M3,
    GAS_M3_PER_H,
    POWER_KW,
    RUNTIME_H,
    WATER_M3_PER_H,
    WIND_M_PER_S,
)
from .vocabulary import ENERGY, EQUIPMENT, OUTDOOR, POWER, RUNTIME, SETPOINT, TEMPERATURE, WIND, words

UNIT_NAMES = {"C": "degC", "F": "degF", "K": "K"}
UNIT_SYMBOLS = {"C": "°C", "F": "°F", "K": "K"}

_PLAIN_FORMS = str.maketrans({"℃": "°C", "℉": "°F", "（": "(", "）": ")", "［": "[", "］": "]", "\xa0": " "})
# The degree sign survives changes of encoding in many shapes.
_DEGREE = r"(?:Â?[°º˚]|[*?\ufffd]|(?<![a-z])(?:deg(?:rees?)?|grad)[\s._-]*)"
_SCALE = r"(c(?:elsius)?|f(?:ahrenheit)?|k(?:elvin)?)"
_WHOLE = re.compile(rf"(?:{_DEGREE}|o)?\s?{_SCALE}", re.IGNORECASE)
_WITHIN = re.compile(
    rf"{_DEGREE}\s?{_SCALE}(?![a-z])|[(\[]\s*o?{_SCALE}\s*[)\]]|(?<![a-z])(celsius|fahrenheit|kelvin)(?![a-z])",
    re.IGNORECASE,
)
_TENTHS = re.compile(
    r"(?:(?:\bin |[(\[])(?:0[.,]1|1/10)|tenths of)\s?(?:°|deg\w*|grad\w*)\s?c(?:elsius)?\b", re.IGNORECASE
)
_TIMED = re.compile(f"{RUNTIME.pattern}|{EQUIPMENT.pattern}")
_OTHER_UNIT = re.compile(
    r"%.{0,4}|[kmg]?(w|wh|va|vah|varh?|j|btu)(\s?/\s?\S+| m-2)?|[mk]?[av]|volts?|amps?|[hk]?pa|m?bar|psi"
    r"|in ?hg|in\.? ?w\.?[cg]\.?|pp[mb]|lux|lx|hz|rpm|cfm|gpm|mph|s|sec|min|h|mm|cm|m|db[am]?|°|deg(rees)?"
    r"|percent|rh|m(illi)?watt[\w -]{0,7}|[\w$€£¢µ³². ]{1,12}/[\w³²^ ]{1,8}",
    re.IGNORECASE,
)


_UNMISTAKABLE = (
    "kW",
    "kWh",
    "Wh",
    "MWh",
    "Btu/h",
    "kBtu/h",
    "kBtu",
    "MMBtu",
    "therm",
    "ccf",
    "ton-h",
    "Gcal",
    "gpm",
    "cfm",
    "W/m2",
)
# Other units count as a word of a name only beside their quantity.
_NAMED_BESIDE = (
    (POWER, {*POWER_KW}),
    (re.compile("watt|joule"), {*POWER_KW, *ENERGY_KWH}),
    (ENERGY, {*ENERGY_KWH, *GAS_M3, *GAS_M3_PER_H}),
    (RUNTIME, {*RUNTIME_H}),
    (WIND, {*WIND_M_PER_S}),
    (re.compile("flow"), {*AIRFLOW_KG_PER_S, *WATER_M3_PER_H}),
)


def temperature_scale(unit: str) -> str | None:
    """C, F or K, if `unit` is that unit and nothing more."""
    match = _WHOLE.fullmatch(_spelt_out(unit).strip("()[] "))
    # "OK" is a status, and kelvins have no degree sign for the o to stand for.
    return match[1][0].upper() if match and match[0].upper() != "OK" else None


def in_tenths(description: str) -> bool:
    """Whether a heading or a legend says that a temperature is in tenths of °C."""
    return _TENTHS.search(_spelt_out(description[:300])) is not None


def is_unit(text: str) -> bool:
    return bool(temperature_scale(text) or _OTHER_UNIT.fullmatch(text.strip("()[] ")) or series_unit(text))


def unit_in_heading(heading: str) -> str:
    """The unit that a heading states, or empty. The letter in "Zone F" is a name, and in "temp_f" a unit."""
    heading = _spelt_out(heading[:300])
    if match := _WITHIN.search(heading):
        return next(scale for scale in match.groups() if scale)[0].upper()
    for candidate in re.findall(r"[(\[]([^()\[\]]+)[)\]]", heading) + re.findall(r",\s*([^\s,(]+)", heading):
        # One letter in brackets may tell rooms apart, as in "Office (A)"; the values then decide.
        unit = candidate.strip()
        is_label = unit.upper() in ("A", "S", "H", "M") and not (
            unit in "sh" and _TIMED.search(words(heading))
        )
        if is_unit(unit) and not temperature_scale(unit) and not is_label:
            return unit
    text = re.sub(r"\b(temp|tmp|air t)([cf])\b", r"\1 \2", words(heading))
    quantity, _, letter = text.rpartition(" ")
    if letter in ("c", "f", "k"):
        for pattern in (TEMPERATURE, SETPOINT, OUTDOOR):
            if any(match.end() == len(quantity) for match in pattern.finditer(quantity)):
                return letter.upper()
    return "%" if "%" in heading else ""


@lru_cache(maxsize=8192)
def unit_in_name(name: str) -> str:
    """As in "main_kwh" or "Usage in kilowatt-hours". A lone letter, as in "Office W", names no unit."""
    if re.search(r"mW|[Mm]illi", name):
        return ""
    expected = {*_UNMISTAKABLE}
    for pattern, units in _NAMED_BESIDE:
        expected.update(units if pattern.search(words(name)) else ())
    tokens = re.sub(r"\b(m|ft) ([23])\b", r"\1\2", in_symbols(words(name))).split()
    spellings = (
        "/".join(tokens[max(end - size, 0) : end]) for end in range(len(tokens), 0, -1) for size in (2, 1)
    )
    return next((unit for unit in map(series_unit, spellings) if unit in expected), "")


def meter_unit_in(cells: Iterable[str]) -> str:
    """The one unit of energy or power that these remarks name, as "Usage in kWh" does and "6 kW" does not."""
    found = set()
    for cell in cells:
        closing = re.search(r"(?:\bin|\ben|[:=]) *(\D.{0,24})$", cell[:300])
        for text in (cell, unit_in_heading(cell), closing[1] if closing else ""):
            if temperature_scale(text) and (len(text) > 1 or text != cell):
                return ""
            found.add(series_unit(text))
    found &= {*POWER_KW, *ENERGY_KWH, *GAS_M3} - {"J"}
    return found.pop() if len(found) == 1 else ""


def without_unit(heading: str, *, letters: bool = True) -> str:
    """A heading less a unit at its end, such as "(°F)", "[C]", "degC" or, with `letters`, "_c"."""
    heading = _spelt_out(heading).strip()
    suffixes = [rf"[(\[]\s*(?:{_DEGREE}|o)?\s?{_SCALE}\s*[)\]]", rf"{_DEGREE}\s?{_SCALE}"]
    suffixes += [rf"[\s,_]{_SCALE}"] * letters
    return re.sub(f"(?:{'|'.join(suffixes)})$", "", heading, flags=re.IGNORECASE).rstrip(" ,_")


def to_celsius(values: np.ndarray, scale: str) -> np.ndarray:
    if scale == "C":
        return values
    # Rounding gives 69.8 °F and 21 °C the same float, so that no later comparison tells them apart.
    return np.round((values - 32) / 1.8 if scale == "F" else values - 273.15, 9)


def _spelt_out(text: str) -> str:
    return re.sub(r"(?<=[a-z])(?=Deg[CFK])", " ", text.translate(_PLAIN_FORMS))
